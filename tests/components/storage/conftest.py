import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from model.outcome import Fit, Match, Outcome
from model.series import Series
from tests.servers import wait_until


@pytest.fixture
def server(redis_server):
    return redis_server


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
