"""Uploads as files in a private folder, which several processes may share."""

import errno
import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from components.storage.envelope import HEAD_SIZE, read_head
from components.storage.errors import StorageError
from components.storage.uploads import DAY, MOST_UPLOADS

log = logging.getLogger(__name__)

LOCK_TIMEOUT = 10.0
SWEEP_EVERY = 3600.0


class FolderShelf:
    """Writers take turns under a file lock, so the cap is exact. Readers need none: files appear whole."""

    def __init__(self, folder: Path, capacity: int, days: float) -> None:
        self.capacity = capacity
        self._folder = folder
        self._days = days
        self._next_sweep = 0.0

    def add(self, name: str, envelope: bytes, expires: float) -> bool:
        with self._explained("saved"):
            self._folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._folder.mkdir(mode=0o700, exist_ok=True)
            self._folder.chmod(0o700)
            with FileLock(self._folder / "lock", timeout=LOCK_TIMEOUT, mode=0o600):
                sizes = self._sweep()
                if len(sizes) >= MOST_UPLOADS or sum(sizes) + len(envelope) > self.capacity:
                    return False
                self._write(self._path(name), envelope)
                return True

    def read(self, name: str, size: int | None = None) -> bytes | None:
        if time.time() >= self._next_sweep:
            with suppress(OSError):
                self._sweep()
        with self._explained("read"):
            try:
                with self._path(name).open("rb") as file:
                    return file.read(size)
            except FileNotFoundError:
                return None

    def remove(self, name: str) -> None:
        with self._explained("deleted"):
            self._path(name).unlink(missing_ok=True)

    def _path(self, name: str) -> Path:
        return self._folder / f"{name}.upload"

    def _write(self, path: Path, envelope: bytes) -> None:
        # One name serves all writers, so a crash leaves one partial file, which the next writer clears.
        partial = self._folder / "partial"
        partial.unlink(missing_ok=True)
        try:
            with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                file.write(envelope)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)

    def _sweep(self) -> list[int]:
        """Delete what has expired, and return the sizes of the rest."""
        now = time.time()
        self._next_sweep = now + SWEEP_EVERY
        sizes = []
        for path in self._folder.glob("*.upload"):
            # Another process may delete the file first, and Windows cannot delete one that is being read.
            with suppress(FileNotFoundError, PermissionError):
                if self._expiry(path) <= now:
                    path.unlink()
                else:
                    sizes.append(path.stat().st_size)
        return sizes

    def _expiry(self, path: Path) -> float:
        """A file whose head cannot be read is kept for the usual time from when it was written."""
        try:
            with path.open("rb") as file:
                return read_head(path.stem, file.read(HEAD_SIZE)).expires
        except (StorageError, OSError):
            return path.stat().st_mtime + self._days * DAY

    @contextmanager
    def _explained(self, done: str) -> Iterator[None]:
        """The visitor gets the cause, and the log gets the path."""
        try:
            yield
        except OSError as error:
            log.warning("An upload could not be %s in %s: %s", done, self._folder, error)
            if isinstance(error, TimeoutError):
                cause = "the server is busy saving others, so try again in a moment"
            elif error.errno in (errno.ENOSPC, errno.EDQUOT):
                cause = "the server's disk is full"
            else:
                cause = f"the server cannot use its folder for uploads ({error.strerror or 'disk error'})"
            raise StorageError(f"The upload could not be {done}: {cause}.") from error
