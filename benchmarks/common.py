"""What the benchmarks share: random settings, a clock and the report's lines."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

WARS = [f"{place}-{war}" for place in ("england-wales", "italy", "france") for war in ("ww1", "ww2")]


def random_settings(rng: np.random.Generator) -> dict[str, Any]:
    """Anywhere in the allowed ranges. One lambda in ten is 0."""
    lambdas = {f"lambda{n}": 0.0 if rng.random() < 0.1 else 10 ** rng.uniform(-2, 3) for n in range(1, 5)}
    shape = {"peak": rng.uniform(16, 45), "spread": rng.uniform(2, 25), "toll": rng.uniform(0, 3)}
    return {**lambdas, **shape, "migration": int(rng.integers(2))}


def milliseconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return 1000 * (time.perf_counter() - start)


def report(what: str, figure: str, target: str = "") -> None:
    print(f"{what:<52}{figure:<58}{target and 'target ' + target}", flush=True)


def spread(times: list[float]) -> str:
    return "median {:.0f} ms, 95th percentile {:.0f}, worst {:.0f}".format(*np.percentile(times, [50, 95, 100]))
