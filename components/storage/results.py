"""Compute each result once, however many ask for it."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, Any, TypeVar

from components.storage.codec import decode, encode
from components.storage.memory import MemoryCache

if TYPE_CHECKING:
    from components.storage.redis_results import SharedResults

T = TypeVar("T")

LOCAL_BYTES = 48_000_000


class ResultCache:
    """Results in this process's memory and, if `shared` is given, in Redis behind it.

    `computations` counts the calls that this cache has made to a `compute`, failed ones included.
    """

    def __init__(self, capacity: int = LOCAL_BYTES, shared: "SharedResults | None" = None) -> None:
        self.computations = 0
        self._local = MemoryCache(capacity)
        self._shared = shared
        self._flights: dict[str, tuple[int, Future[Any]]] = {}
        self._lock = threading.Lock()

    def get_or_compute(self, key: str, compute: Callable[[], T]) -> T:
        """The result for `key`, which must name everything that the result depends on.

        Callers share one copy: its arrays are read-only, and its dicts and lists must be left alone.
        `compute` may ask for other keys. If it raises, so do all who wait for it, and nothing is kept.
        """
        me = threading.get_ident()
        with self._lock:
            # Values are boxed, because a backend says None for a miss and None is a result too.
            if (box := self._local.get(key)) is not None:
                return box[0]
            leading = key not in self._flights
            leader, flight = self._flights.setdefault(key, (me, Future()))
        if not leading:
            if leader == me:
                raise RecursionError(f"The computation of {key!r} asks for its own result.")
            return flight.result()
        try:
            value = self._fetch(key, compute)
            self._local.set(key, (value,))
            flight.set_result(value)
            return value
        except BaseException as error:
            flight.set_exception(error)
            raise
        finally:
            with self._lock:
                del self._flights[key]

    def status(self) -> dict[str, int | str]:
        """Figures for a health check. They hold no key, address or password."""
        return {
            "entries": len(self._local),
            "bytes": self._local.used,
            "capacity": self._local.capacity,
            "computations": self.computations,
            "redis": self._shared.link.state() if self._shared else "off",
        }

    def _fetch(self, key: str, compute: Callable[[], T]) -> T:
        """A fresh result goes through the codec too, so that it equals what any replica would read."""

        def produce() -> bytes:
            with self._lock:
                self.computations += 1
            return encode(compute())

        return self._shared.fetch(key, produce) if self._shared else decode(produce())
