"""Start the real command on a free loopback port, and stop it again."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@contextmanager
def serve(*arguments, command=(sys.executable, str(ROOT / "app.py")), cwd=None, **environment):
    """Yields the server's address, without its last slash."""
    options = {"stdout": subprocess.PIPE, "text": True, "cwd": cwd, "env": os.environ | environment}
    with subprocess.Popen([*command, "--port", "0", *map(str, arguments)], **options) as process:
        try:
            greeting = process.stdout.readline()
            assert greeting.startswith("War Tables is at "), greeting
            yield greeting.split()[-1].rstrip("/")
        finally:
            process.terminate()
