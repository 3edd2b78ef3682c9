"""Checksums that tie stored bytes to the key they were stored under."""

from hashlib import sha256

SEAL_SIZE = sha256().digest_size


def digest(text: str) -> bytes:
    return sha256(text.encode(errors="surrogatepass")).digest()


def seal(key: str, body: bytes) -> bytes:
    return sha256(digest(key) + body).digest() + body


def unseal(key: str, sealed: bytes) -> bytes:
    """The body. Raises ValueError if it has changed or was sealed for another key."""
    body = sealed[SEAL_SIZE:]
    if seal(key, body) != sealed:
        raise ValueError("the checksum does not match")
    return body
