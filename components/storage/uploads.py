"""Visitors' uploads: read by whoever holds the token, deleted by whoever holds the owner key."""

import re
import secrets
import time
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple, Protocol

from components.storage.envelope import HEAD_SIZE, Head, read_head, read_payload, wrap
from components.storage.errors import Gone, StorageError
from components.storage.seal import digest

DAY = 24 * 3600
# Shelves measure every upload before they add one, so the number is capped as well as the bytes.
MOST_UPLOADS = 10_000

_TOKEN = re.compile("[0-9a-f]{32}")


class Receipt(NamedTuple):
    """`token` goes into share links. `owner_key` stays in the uploader's browser."""

    token: str
    owner_key: str


class Shelf(Protocol):
    """Where envelopes lie. Each method raises StorageError if the shelf cannot be used."""

    capacity: int

    def add(self, name: str, envelope: bytes, expires: float) -> bool:
        """Store all of it, or store nothing and return False if there is no room."""

    def read(self, name: str, size: int | None = None) -> bytes | None:
        """The envelope or its first `size` bytes; None if there is none."""

    def remove(self, name: str) -> None: ...


class UploadStore:
    """Immutable payloads, each kept for `days`. Shelves see only a digest of the token."""

    def __init__(self, shelf: Shelf, days: float) -> None:
        self.days = days
        self._shelf = shelf

    @property
    def lifetime(self) -> str:
        """How long uploads are kept, in words: "30 days"."""
        return f"{self.days:g} day{'' if self.days == 1 else 's'}"

    def put(self, payload: bytes) -> Receipt:
        receipt = Receipt(secrets.token_hex(16), secrets.token_hex(16))
        name, expires = self._name(receipt.token), time.time() + self.days * DAY
        if HEAD_SIZE + len(payload) > self._shelf.capacity:
            raise StorageError(
                f"This upload is larger than the {self._shelf.capacity / 1e6:g} MB that the server "
                "keeps for all uploads, so it was not saved."
            )
        if not self._shelf.add(name, wrap(name, payload, expires, digest(receipt.owner_key)), expires):
            raise StorageError(
                "The server's space for uploads is full, so this one was not saved: "
                "delete an earlier upload or try again later."
            )
        return receipt

    def get(self, token: str) -> bytes:
        return read_payload(*self._open(token, None))

    def check(self, token: str) -> None:
        """Raise Gone unless the upload is still held. Reads its head alone."""
        self._open(token, HEAD_SIZE)

    def expires(self, token: str) -> datetime:
        head, _ = self._open(token, HEAD_SIZE)
        return datetime.fromtimestamp(head.expires, UTC)

    def delete(self, token: str, owner_key: str) -> None:
        head, _ = self._open(token, HEAD_SIZE)
        if not isinstance(owner_key, str) or not secrets.compare_digest(digest(owner_key), head.owner):
            raise StorageError("An upload can be deleted only from the browser that made it.")
        self._shelf.remove(self._name(token))

    def _open(self, token: str, size: int | None) -> tuple[Head, bytes]:
        name = self._name(token)
        stored = self._shelf.read(name, size)
        if stored is None:
            raise self._gone()
        head = read_head(name, stored)
        if head.expires <= time.time():
            with suppress(StorageError):
                self._shelf.remove(name)
            raise self._gone()
        return head, stored

    def _name(self, token: str) -> str:
        if not isinstance(token, str) or not _TOKEN.fullmatch(token):
            raise self._gone()
        return digest(token).hex()

    def _gone(self) -> Gone:
        return Gone(f"This upload has expired or been deleted: uploads are kept for {self.lifetime}.")
