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

# Keep the upload just written if the total still fits, and otherwise take it back. The two steps share a
# transaction: passing a large payload through Lua would stall Redis for longer than its clients wait.
_ADMIT = """
local index, key, bytes, places = KEYS[1], KEYS[2], tonumber(ARGV[1]), tonumber(ARGV[2])
redis.call('SADD', index, key)
for _, name in ipairs(redis.call('SMEMBERS', index)) do
    local size = redis.call('STRLEN', name)
    if size == 0 then redis.call('SREM', index, name) else bytes, places = bytes - size, places - 1 end
end
if bytes >= 0 and places >= 0 then return 1 end
redis.call('DEL', key)
redis.call('SREM', index, key)
return 0
"""


class RedisShelf:
    """One key an upload, which Redis expires, and an index by which the total is measured."""

    def __init__(self, link: RedisLink, capacity: int) -> None:
        self.capacity = capacity
        self._link = link

    def add(self, name: str, envelope: bytes, expires: float) -> bool:
        milliseconds = max(1, math.ceil((expires - time.time()) * 1000))
        with self._explained("saved"):
            # Find a hung Redis with the short timeout, before committing to the long one.
            self._link.client.ping()
            transaction = self._link.bulk.pipeline()
            transaction.set(_PREFIX + name, envelope, px=milliseconds)
            transaction.eval(_ADMIT, 2, _INDEX, _PREFIX + name, self.capacity, MOST_UPLOADS)
            try:
                return bool(transaction.execute()[-1])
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
            # A transaction's error begins by quoting its command, and with it the visitor's data.
            reason = str(error).rpartition("caused error: ")[2]
            log.warning("An upload could not be %s in Redis: %s", done, reason)
            raise StorageError(f"The upload could not be {done}: the server's storage refused.") from error
        except RedisError as error:
            raise StorageError(
                f"The upload could not be {done}: the server's storage is out of reach, so try again in a minute."
            ) from error
