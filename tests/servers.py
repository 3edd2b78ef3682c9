"""The real command and a real Redis, each on a free loopback port, and what a page would ask of them."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest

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


def ask(address, query, panels=(), path="", lane="now"):
    """What the page's own callback sends, and the reply that it gets. The lane `page` asks for the layout."""
    source, target, prop = (
        ("address", "page", "children") if lane == "page" else (f"ask-{lane}", f"answer-{lane}", "data")
    )
    value = {"path": path, "query": query, "turn": 1, "panels": panels, "controls": lane == "now"}
    body = {
        "output": f"{target}.{prop}",
        "outputs": {"id": target, "property": prop},
        "inputs": [{"id": source, "property": "data", "value": value}],
        "changedPropIds": [f"{source}.data"],
    }
    headers = {"Content-Type": "application/json"}
    reply = fetch(Request(f"{address}/_dash-update-component", json.dumps(body).encode(), headers))
    return json.loads(reply)["response"][target][prop]


def fetch(request):
    """Straight to loopback, whatever proxy the environment names."""
    with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
        return response.read()


def wait_until(condition):
    """Poll until the condition holds. The deadline only keeps a failure from hanging the run."""
    deadline = time.monotonic() + 30
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.005)
    return result


class RedisServer:
    """A redis-server of the test's own, on a free loopback port, with the documented configuration."""

    def __init__(self, folder):
        redis = pytest.importorskip("redis")
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.folder = folder
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)
        self._error = redis.ConnectionError

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--appendonly", "yes"]
        self.process = subprocess.Popen(["redis-server", *options], cwd=self.folder, stdout=subprocess.DEVNULL)
        wait_until(self._answers)

    def stop(self):
        self.process.terminate()
        self.process.wait()

    def _answers(self):
        assert self.process.poll() is None, "redis-server did not start"
        try:
            return self.client.info("server")["process_id"] == self.process.pid and self.client.ping()
        except self._error:
            return False
