"""Results that replicas share through Redis. Whatever goes wrong there is a miss."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flask_caching.backends import RedisCache
from redis import RedisError
from redis.lock import Lock

from components.storage.codec import decode
from components.storage.redis_link import RedisLink
from components.storage.seal import digest, seal, unseal

log = logging.getLogger(__name__)

SHARED_BYTES = 128_000_000
MOST_ENTRIES = 1000
LARGEST_ENTRY = 4_000_000
LIFETIME = 24 * 3600
LEASE = 10.0
POLL = 0.01

# Store an entry, then walk the index from the newest and drop those that no longer fit. Sizes are
# measured each time, so there is no running total for an expiry or a crash to put wrong.
_STORE = """
local index, key = KEYS[1], KEYS[2]
local lifetime, bytes, entries = ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4])
redis.call('SET', key, ARGV[1], 'EX', lifetime)
redis.call('LREM', index, 0, key)
redis.call('LPUSH', index, key)
redis.call('EXPIRE', index, lifetime)
for place, name in ipairs(redis.call('LRANGE', index, 0, -1)) do
    bytes = bytes - redis.call('STRLEN', name)
    if bytes < 0 or place > entries then
        redis.call('DEL', name)
        redis.call('RPOP', index)
    end
end
"""


class _Verbatim:
    """Takes the place of the backend's serializer, which would unpickle whatever Redis holds."""

    @staticmethod
    def loads(value: bytes | None) -> bytes | None:
        return value


class BoundedRedisCache(RedisCache):
    """flask-caching's Redis backend, holding plain bytes within a budget. The oldest go first."""

    serializer: Any = _Verbatim()

    def __init__(self, link: RedisLink, capacity: int) -> None:
        super().__init__(link.client, key_prefix="wartables:result:")
        self._store = link.client.register_script(_STORE)
        self._capacity = capacity

    def set(self, key: str, value: Any, timeout: object = None) -> bool:
        if len(value) > min(LARGEST_ENTRY, self._capacity):
            return False
        keys = ["wartables:results", f"{self.key_prefix}{key}"]
        self._store(keys, [value, LIFETIME, self._capacity, MOST_ENTRIES])
        return True


class SharedResults:
    """One replica takes a lease on a key and computes. The others wait, for `lease` seconds at most."""

    def __init__(self, link: RedisLink, capacity: int = SHARED_BYTES, lease: float = LEASE) -> None:
        self.link = link
        self._cache = BoundedRedisCache(link, capacity)
        self._lease = lease

    def fetch(self, key: str, produce: Callable[[], bytes]) -> Any:
        """The decoded result: from Redis, or else from `produce`, and then stored for the others."""
        name = digest(key).hex()
        lease = self.link.client.lock(f"wartables:lease:{name}", timeout=self._lease, blocking=False)
        try:
            with suppress(RedisError):
                if box := self._wait(name, lease):
                    return box[0]
            data = produce()
            with suppress(RedisError), self.link.guard():
                self._cache.set(name, seal(name, data))
            return decode(data)
        finally:
            if lease.local.token:
                with suppress(RedisError), self.link.guard():
                    lease.release()

    def _wait(self, name: str, lease: Lock) -> tuple[Any] | None:
        """The boxed result, or None when it is this replica's turn to compute."""
        deadline = time.monotonic() + self._lease
        while not (box := self._read(name)) and time.monotonic() < deadline:
            with self.link.guard():
                taken = lease.acquire()
            if taken:
                # The last holder may have finished between the read and the lease.
                return self._read(name)
            time.sleep(POLL)
        return box

    def _read(self, name: str) -> tuple[Any] | None:
        try:
            with self.link.guard():
                sealed = self._cache.get(name)
            return None if sealed is None else (decode(unseal(name, sealed)),)
        except ValueError as error:
            log.info("A shared result is unreadable and will be computed again: %s", error)
            return None
