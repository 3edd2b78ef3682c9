import shutil
import socket
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from model.outcome import Fit, Match, Outcome
from model.series import Series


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


@pytest.fixture
def server(tmp_path_factory):
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not on PATH")
    server = RedisServer(tmp_path_factory.mktemp("redis"))
    server.start()
    yield server
    server.process.kill()
    server.process.wait()


@pytest.fixture
def link(server):
    """Makes links that a busy test machine will not time out, and that retry at once."""
    from components.storage.redis_link import RedisLink

    return lambda timeout=20, pause=0: RedisLink(server.url, timeout, pause)


@pytest.fixture
def until():
    return wait_until


@pytest.fixture
def together():
    """Runs `job(0)` to `job(count - 1)` in threads that start at once. Gives each result or exception."""

    def run(count, job):
        barrier = threading.Barrier(count)

        def start(index):
            barrier.wait()
            return job(index)

        with ThreadPoolExecutor(count) as pool:
            futures = [pool.submit(start, index) for index in range(count)]
        return [future.exception() or future.result() for future in futures]

    return run


@pytest.fixture
def outcome():
    random = np.random.default_rng(1)
    years, ages = np.arange(1901, 1931), np.arange(111)

    def series(name):
        deaths, exposure = ({"male": random.random((30, 111))} for _ in range(2))
        return Series(name, years, ages, deaths, exposure, notes=("λ₁ – a note",))

    fit = Fit(
        converged=True,
        evaluations=12,
        deaths=(Match(1917, 1.5, np.float64(1.25)), Match(None, 2.0, 2.5, (20, 24))),
        terms={"lambda1": 0.1},
        shapes={1917: (18.0, 12.0)},
        risk={1917: random.random(111)},
    )
    return Outcome(series("civilian"), series("total"), series("naive"), years[13:18], fit)
