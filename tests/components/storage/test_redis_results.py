import pickle
import signal
import threading

import numpy as np
import pytest

from components.storage import ResultCache, StorageError, UploadStore

pytest.importorskip("redis")

from components.storage import redis_results
from components.storage.redis_results import SharedResults
from components.storage.redis_shelf import RedisShelf
from components.storage.seal import digest


@pytest.fixture
def replica(link):
    return lambda **options: ResultCache(shared=SharedResults(link(), **options))


def stored(key, kind="result"):
    return f"wartables:{kind}:{digest(key).hex()}"


def test_replicas_share_a_result_that_expires(replica, server, outcome):
    replica().get_or_compute("key", lambda: outcome)
    other = replica().get_or_compute("key", pytest.fail)
    np.testing.assert_array_equal(other.total.deaths["male"], outcome.total.deaths["male"])
    assert other.fit.deaths == outcome.fit.deaths
    assert not server.client.exists(stored("key", "lease"))
    assert all(server.client.ttl(key) > 0 for key in server.client.scan_iter())


def test_thirty_threads_on_three_replicas_cost_one_computation(replica, server, together, until):
    replicas = [replica(lease=60) for _ in range(3)]

    def compute():
        until(lambda: server.client.info("commandstats")["cmdstat_set"]["calls"] > 6)
        return None

    assert together(30, lambda index: replicas[index % 3].get_or_compute("key", compute)) == [None] * 30
    assert sum(cache.computations for cache in replicas) == 1


def test_a_failure_frees_the_lease_and_stores_nothing(replica, server):
    with pytest.raises(ZeroDivisionError):
        replica().get_or_compute("key", lambda: 1 / 0)
    assert server.client.keys() == []


def test_a_replica_that_died_with_the_lease_is_not_awaited_for_ever(replica, server):
    server.client.set(stored("key", "lease"), "another's")
    assert replica(lease=0.05).get_or_compute("key", lambda: 42) == 42
    assert server.client.get(stored("key", "lease")) == b"another's"


def test_a_computation_may_outlast_its_lease(replica, server, until):
    def compute():
        return until(lambda: not server.client.exists(stored("key", "lease")))

    assert replica(lease=0.02).get_or_compute("key", compute) is True


@pytest.mark.parametrize("damage", ["altered", "cut", "empty", "swapped", "pickle", "list"])
def test_a_bad_entry_is_a_miss_and_is_replaced(replica, server, damage):
    replica().get_or_compute("key", lambda: 48.6)
    replica().get_or_compute("other", lambda: 37.2)
    good = server.client.getdel(stored("key"))
    if damage == "list":
        server.client.rpush(stored("key"), good)
    else:
        bad = {
            "altered": good.replace(b"48.6", b"48.7"),
            "cut": good[:-2],
            "empty": b"",
            "swapped": server.client.get(stored("other")),
            "pickle": b"!" + pickle.dumps(37.2),
        }
        server.client.set(stored("key"), bad[damage])
    assert replica().get_or_compute("key", lambda: 48.6) == 48.6
    assert replica().get_or_compute("key", pytest.fail) == 48.6


def test_results_are_bounded_and_never_evict_an_upload(replica, server, link):
    uploads = UploadStore(RedisShelf(link(), 10**6), 30)
    token, _ = uploads.put(b"mine")
    cache = replica(capacity=55_000)
    for index in range(40):
        cache.get_or_compute(str(index), lambda: bytes(10_000))
    cache.get_or_compute("too large", lambda: bytes(60_000))
    assert set(server.client.keys("wartables:result:*")) == {stored(str(i)).encode() for i in range(35, 40)}
    assert server.client.llen("wartables:results") == 5
    assert uploads.get(token) == b"mine"


def test_small_results_are_bounded_in_number(replica, server, monkeypatch):
    monkeypatch.setattr(redis_results, "MOST_ENTRIES", 3)
    cache = replica()
    for key in "abcdef":
        cache.get_or_compute(key, lambda: 1)
    assert len(server.client.keys("wartables:result:*")) == 3


def test_results_flow_while_redis_stops_and_returns(replica, server, together, until):
    cache, done = replica(), threading.Event()

    def operate():
        try:
            for step, state in ((server.stop, "down"), (server.start, "up")):
                goal = cache.computations + 20
                until(lambda goal=goal: cache.computations > goal)
                step()
                assert cache.status()["redis"] == state
        finally:
            done.set()

    def ask(user):
        for index in range(20_000):
            assert cache.get_or_compute(f"{user} {index}", lambda index=index: index) == index
            if done.wait(0.002):
                return

    assert together(5, lambda user: ask(user) if user else operate()) == [None] * 5
    cache.get_or_compute("after", lambda: 42)
    assert replica().get_or_compute("after", pytest.fail) == 42


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="a process cannot be suspended here")
def test_a_hung_redis_is_tried_once_and_then_left_alone(link, server, monkeypatch):
    hung = link(timeout=0.05, pause=3600)
    cache, uploads = ResultCache(shared=SharedResults(hung)), UploadStore(RedisShelf(hung, 1000), 30)
    server.process.send_signal(signal.SIGSTOP)
    assert cache.get_or_compute("first", lambda: 1) == 1
    for client in hung.client, hung.bulk:
        monkeypatch.setattr(client, "execute_command", lambda *_, **__: pytest.fail("Redis was asked"))
    assert cache.get_or_compute("second", lambda: 2) == 2
    assert cache.status()["redis"] == "down"
    with pytest.raises(StorageError, match="out of reach"):
        uploads.put(b"new")


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="a process cannot be suspended here")
def test_the_breaker_closes_by_itself(link, server, until, caplog):
    hung = link(timeout=0.1, pause=0.05)
    server.process.send_signal(signal.SIGSTOP)
    assert hung.state() == hung.state() == "down"
    server.process.send_signal(signal.SIGCONT)
    until(lambda: hung.state() == "up")
    assert len(caplog.records) == 2


def test_a_full_redis_still_serves_what_it_holds(link, server):
    full = link(pause=3600)
    uploads = UploadStore(RedisShelf(full, 1000), 30)
    token, key = uploads.put(b"mine")
    server.client.config_set("maxmemory", 1)
    assert ResultCache(shared=SharedResults(full)).get_or_compute("key", lambda: 42) == 42
    with pytest.raises(StorageError, match="full"):
        uploads.put(b"new")
    assert uploads.get(token) == b"mine"
    uploads.delete(token, key)


def test_status_reports_a_redis_that_could_evict_uploads(replica, server):
    server.client.config_set("maxmemory", "1gb")
    assert replica().status()["redis"] == "up"
    server.client.config_set("maxmemory-policy", "volatile-lru")
    assert replica().status()["redis"] == "evicting"
