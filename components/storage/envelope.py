"""The stored form of an upload: a short head that can be checked by itself, then the payload."""

import struct
from hashlib import sha256
from typing import NamedTuple

from components.storage.errors import StorageError
from components.storage.seal import SEAL_SIZE, seal, unseal

_MAGIC = b"WTU"
_FORMAT = _MAGIC + b"1"
_FIELDS = struct.Struct(">d32s32s")
_DAMAGED = "This upload was damaged in storage and cannot be used: load the files again."

HEAD_SIZE = len(_FORMAT) + SEAL_SIZE + _FIELDS.size


class Head(NamedTuple):
    """When the upload expires, in Unix time, and the SHA-256 of its owner key and of its payload."""

    expires: float
    owner: bytes
    checksum: bytes


def wrap(name: str, payload: bytes, expires: float, owner: bytes) -> bytes:
    return _FORMAT + seal(name, _FIELDS.pack(expires, owner, sha256(payload).digest())) + payload


def read_head(name: str, stored: bytes) -> Head:
    """The head, from the first `HEAD_SIZE` bytes or more."""
    version = stored[: len(_FORMAT)]
    if version != _FORMAT:
        if version.startswith(_MAGIC) and version[len(_MAGIC) :].isdigit():
            raise StorageError("This upload was stored by another version of War Tables: load it again.")
        raise StorageError(_DAMAGED)
    try:
        return Head(*_FIELDS.unpack(unseal(name, stored[len(_FORMAT) : HEAD_SIZE])))
    except (ValueError, struct.error) as error:
        raise StorageError(_DAMAGED) from error


def read_payload(head: Head, stored: bytes) -> bytes:
    payload = stored[HEAD_SIZE:]
    if sha256(payload).digest() != head.checksum:
        raise StorageError(_DAMAGED)
    return payload
