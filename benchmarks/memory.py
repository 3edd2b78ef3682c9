"""A server process's memory over 5,000 different scenarios. Needs Linux."""

import os
from pathlib import Path
from urllib.parse import urlencode

import numpy as np

from benchmarks.classroom import FIRST
from benchmarks.common import WARS, report
from tests.servers import ask, serve


def _children_megabytes() -> float:
    children = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
    pages = max(int(Path(f"/proc/{child}/statm").read_text().split()[1]) for child in children)
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def main() -> None:
    rng = np.random.default_rng(1)
    with serve() as address:
        for count in range(1, 5001):
            ask(address, urlencode({"study": WARS[count % len(WARS)], "toll": rng.uniform(0.5, 2)}), FIRST)
            if count in (1, 500, 1000, 2500, 5000):
                report(f"Resident after {count:,} scenarios", f"{_children_megabytes():.0f} MB", "300 MB, and flat")
