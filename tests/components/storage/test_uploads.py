"""One contract, for files and for Redis."""

import re
from datetime import UTC, datetime, timedelta

import pytest

from components.storage import Gone, Receipt, StorageError, UploadStore
from components.storage.envelope import HEAD_SIZE
from components.storage.folder import FolderShelf
from components.storage.seal import digest
from model.types import InputError


@pytest.fixture(params=["folder", "redis"])
def shelf(request, tmp_path):
    """Each call gives a new view of the same storage, as a restart or another replica has."""
    if request.param == "folder":
        return lambda capacity=10**6: FolderShelf(tmp_path / "uploads", capacity, 30)
    link = request.getfixturevalue("link")
    from components.storage.redis_shelf import RedisShelf

    return lambda capacity=10**6: RedisShelf(link(), capacity)


@pytest.fixture
def store(shelf):
    return lambda days=30, capacity=10**6: UploadStore(shelf(capacity), days)


def assert_gone(uploads, token, key="key"):
    for ask in uploads.get, uploads.check, uploads.expires, lambda token: uploads.delete(token, key):
        with pytest.raises(Gone, match="expired or been deleted: uploads are kept for 30 days"):
            ask(token)


def overwrite(shelf, token, stored):
    name = digest(token).hex()
    shelf.remove(name)
    shelf.add(name, stored, datetime.now(UTC).timestamp() + 600)


def test_errors_are_for_the_user():
    assert issubclass(Gone, InputError) and issubclass(StorageError, InputError)


@pytest.mark.parametrize("payload", [b"", b"a\r\nb\x1a\x00" * 50_000], ids=["empty", "binary"])
def test_an_upload_outlives_the_store_that_took_it(store, payload):
    before = datetime.now(UTC) - timedelta(seconds=1)
    token, _ = store().put(payload)
    later = store(days=1)
    later.check(token)
    assert later.get(token) == payload
    assert before <= later.expires(token) - timedelta(days=30) <= datetime.now(UTC) + timedelta(seconds=1)


def test_tokens_say_nothing_of_the_content(store):
    secrets = [*store().put(b"same"), *store().put(b"same")]
    assert len(set(secrets)) == 4
    assert all(re.fullmatch("[a-z0-9]{32}", secret) for secret in secrets)


def test_only_the_owner_deletes(store):
    token, key = store().put(b"mine")
    other = store().put(b"theirs")
    for wrong in token, other.owner_key, "", None, "\ud800":
        with pytest.raises(StorageError, match="only from the browser that made it"):
            store().delete(token, wrong)
    assert store().get(token) == b"mine"
    store().delete(token, key)
    assert_gone(store(), token, key)
    assert store().get(other.token) == b"theirs"


def test_an_unknown_token_is_gone(store):
    assert_gone(store(), "0" * 32)


@pytest.mark.parametrize("token", ["", "../lock", "*", "A" * 32, "a" * 33, "a" * 32 + "\n", "٣" * 32, None])
def test_a_malformed_token_never_reaches_the_shelf(token):
    assert_gone(UploadStore(None, 30), token)


def test_an_expired_upload_is_gone_and_frees_its_room(store, until):
    brief = store(days=1e-9, capacity=1500)
    token, key = brief.put(bytes(1000))

    def fits():
        try:
            return store(capacity=1500).put(bytes(1000))
        except StorageError:
            return False

    until(fits)
    assert_gone(store(), token, key)


def test_past_the_cap_a_new_upload_is_refused_and_none_is_evicted(store, together):
    capacity = 5 * (1000 + HEAD_SIZE)
    answers = together(12, lambda _: store(capacity=capacity).put(bytes(1000)))
    kept = [answer for answer in answers if isinstance(answer, Receipt)]
    assert len(kept) == 5
    assert sum("space for uploads is full" in str(answer) for answer in answers) == 7
    assert all(store().get(token) == bytes(1000) for token, _ in kept)
    store().delete(*kept[0])
    store(capacity=capacity).put(bytes(1000))


def test_an_upload_that_could_never_fit_says_so(store):
    with pytest.raises(StorageError, match="larger than the 1 MB"):
        store().put(bytes(10**6))


def test_the_number_of_uploads_is_capped(store, shelf, monkeypatch):
    monkeypatch.setattr(f"{type(shelf()).__module__}.MOST_UPLOADS", 1)
    store().put(b"")
    with pytest.raises(StorageError, match="full"):
        store().put(b"")


def test_damage_never_gives_wrong_bytes(store, shelf):
    uploads, raw = store(), shelf()
    token, _ = uploads.put(b"1917,37.2")
    good = raw.read(digest(token).hex())
    swapped = raw.read(digest(uploads.put(b"1917,48.6").token).hex())
    flipped = [good[:at] + bytes([good[at] ^ 128]) + good[at + 1 :] for at in range(0, len(good), 3)]
    for bad in *flipped, good[:2], good[:50], good[:-1], good + b"0", swapped:
        overwrite(raw, token, bad)
        with pytest.raises(StorageError, match="damaged"):
            uploads.get(token)


def test_another_format_is_named(store, shelf):
    token, _ = store().put(b"mine")
    overwrite(shelf(), token, b"WTU2" + bytes(200))
    with pytest.raises(StorageError, match="another version"):
        store().get(token)


def test_storage_holds_neither_secret(store, shelf):
    receipt = store().put(b"mine")
    stored = shelf().read(digest(receipt.token).hex())
    assert not any(secret.encode() in stored or bytes.fromhex(secret) in stored for secret in receipt)


def test_uploads_wait_out_a_redis_restart(link, server):
    from components.storage.redis_shelf import RedisShelf

    uploads = UploadStore(RedisShelf(link(), 10**6), 30)
    token, key = uploads.put(b"before")
    assert server.client.ttl(f"wartables:upload:{digest(token).hex()}") > 29 * 24 * 3600
    server.stop()
    with pytest.raises(StorageError, match="could not be saved: the server's storage is out of reach"):
        uploads.put(b"during")
    for ask in uploads.get, uploads.check, lambda token: uploads.delete(token, key):
        with pytest.raises(StorageError, match="out of reach"):
            ask(token)
    server.start()
    assert uploads.get(token) == b"before"
    assert uploads.get(uploads.put(b"after").token) == b"after"


def test_a_refusal_by_redis_is_logged_without_the_upload(link, server, caplog):
    from components.storage.redis_shelf import RedisShelf

    uploads = UploadStore(RedisShelf(link(pause=3600), 10**6), 30)
    token, _ = uploads.put(b"mine")
    server.client.config_set("min-replicas-to-write", 1)
    with pytest.raises(StorageError, match="storage refused"):
        uploads.put(b"private")
    assert "NOREPLICAS" in caplog.text and "WTU" not in caplog.text
    assert uploads.get(token) == b"mine"
