"""Uploads in Redis, shared by replicas."""

import logging
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from redis import RedisError, ResponseError
from redis.exceptions import OutOfMemoryError

from components.storage.errors import StorageError
from components.storage.redis_link import RedisLink
from components.storage.uploads import MOST_UPLOADS

log = logging.getLogger(__name__)

_PREFIX = "wartables:upload:"
_INDEX = "wartables:uploads"

# Measure what is held and add one upload if it fits, in one step. SET is the first write, because a
# full Redis refuses a script only until the script has written something.
_ADD = """
local index, key, envelope = KEYS[1], KEYS[2], ARGV[1]
local bytes, places, gone = tonumber(ARGV[3]), tonumber(ARGV[4]), {}
for _, name in ipairs(redis.call('SMEMBERS', index)) do
    local size = redis.call('STRLEN', name)
    if size == 0 then gone[#gone + 1] = name else bytes, places = bytes - size, places - 1 end
end
if #envelope > bytes or places < 1 then return 0 end
redis.call('SET', key, envelope, 'PX', ARGV[2])
redis.call('SADD', index, key)
for _, name in ipairs(gone) do redis.call('SREM', index, name) end
return 1
"""


class RedisShelf:
    """One key an upload, which Redis expires, and an index by which the total is measured."""

    def __init__(self, link: RedisLink, capacity: int) -> None:
        self.capacity = capacity
        self._link = link
        self._add = link.bulk.register_script(_ADD)

    def add(self, name: str, envelope: bytes, expires: float) -> bool:
        milliseconds = max(1, math.ceil((expires - time.time()) * 1000))
        with self._explained("saved"):
            # Find a hung Redis with the short timeout, before committing to the long one.
            self._link.client.ping()
            try:
                keys = [_INDEX, _PREFIX + name]
                return bool(self._add(keys, [envelope, milliseconds, self.capacity, MOST_UPLOADS]))
            except OutOfMemoryError:
                log.warning("Redis refused an upload because it has reached its maxmemory.")
                return False

    def read(self, name: str, size: int | None = None) -> bytes | None:
        with self._explained("read"):
            stored = self._link.client.getrange(_PREFIX + name, 0, -1 if size is None else size - 1)
        return cast(bytes, stored) or None

    def remove(self, name: str) -> None:
        with self._explained("deleted"):
            self._link.client.delete(_PREFIX + name)

    @contextmanager
    def _explained(self, done: str) -> Iterator[None]:
        try:
            with self._link.guard():
                yield
        except ResponseError as error:
            log.warning("An upload could not be %s in Redis: %s", done, error)
            raise StorageError(f"The upload could not be {done}: the server's storage refused.") from error
        except RedisError as error:
            raise StorageError(
                f"The upload could not be {done}: the server's storage is out of reach, "
                "so try again in a minute."
            ) from error
