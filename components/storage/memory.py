"""A flask-caching backend for one process, bounded by bytes.

The library's own SimpleCache counts entries, not bytes, and unpickles on every hit.
"""

import sys
import threading
from collections import OrderedDict
from dataclasses import fields, is_dataclass
from typing import Any

from flask_caching.backends.base import BaseCache

# What the dictionary and its bookkeeping spend on an entry.
_ENTRY_BYTES = 200


class MemoryCache(BaseCache):
    """Holds the values themselves, and drops the least recently used. Nothing expires."""

    def __init__(self, capacity: int) -> None:
        super().__init__(default_timeout=0)
        self.capacity = capacity
        self.used = 0
        self._entries: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        self._lock = threading.RLock()

    def __len__(self) -> int:
        return len(self._entries)

    def has(self, key: str) -> bool:
        return key in self._entries

    def get(self, key: str) -> Any:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def set(self, key: str, value: Any, timeout: object = None) -> bool:
        size = _ENTRY_BYTES + footprint(key) + footprint(value)
        with self._lock:
            self.delete(key)
            if size > self.capacity:
                return False
            while self.used + size > self.capacity:
                self.delete(next(iter(self._entries)))
            self._entries[key] = value, size
            self.used += size
            return True

    def delete(self, key: str) -> bool:
        with self._lock:
            _, size = self._entries.pop(key, (None, 0))
            self.used -= size
            return size > 0


def footprint(value: Any) -> int:
    """The bytes that a decoded value holds. Its arrays own their data, so `getsizeof` counts it."""
    size = sys.getsizeof(value)
    if isinstance(value, list | tuple):
        return size + sum(map(footprint, value))
    if isinstance(value, dict):
        return size + sum(map(footprint, value)) + sum(map(footprint, value.values()))
    if is_dataclass(value):
        return size + footprint([getattr(value, field.name) for field in fields(value)])
    return size
