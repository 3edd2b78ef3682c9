"""Panels are computed one at a time, those on someone's screen first.

Threads that compute at once only pass the interpreter's lock back and forth, and all finish late.
"""

import itertools
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Queue:
    """First come, first served within each rank. After `patience` seconds a request goes ahead regardless."""

    def __init__(self, patience: float = 2.0) -> None:
        self._patience = patience
        self._changed = threading.Condition()
        self._waiting: list[tuple[int, int]] = []
        self._arrivals = itertools.count()
        self._running = 0

    @contextmanager
    def turn(self, rank: int) -> Iterator[None]:
        with self._changed:
            ticket = rank, next(self._arrivals)
            self._waiting.append(ticket)
            self._changed.wait_for(lambda: not self._running and min(self._waiting) == ticket, self._patience)
            self._waiting.remove(ticket)
            self._running += 1
        try:
            yield
        finally:
            with self._changed:
                self._running -= 1
                self._changed.notify_all()
