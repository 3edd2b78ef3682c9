import json
import pickle
import struct
import sys
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.storage.codec import decode, encode
from model.outcome import Match

VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.binary(),
    lambda inner: st.lists(inner) | st.lists(inner).map(tuple) | st.dictionaries(st.text() | st.integers(), inner),
    max_leaves=12,
)


@dataclass(frozen=True)
class Stranger:
    value: int = 0


def assert_same(left, right):
    assert type(left) is type(right)
    if is_dataclass(left):
        for field in fields(left):
            assert_same(getattr(left, field.name), getattr(right, field.name))
    elif isinstance(left, dict):
        assert_same(list(left.items()), list(right.items()))
    elif isinstance(left, list | tuple):
        for pair in zip(left, right, strict=True):
            assert_same(*pair)
    elif isinstance(left, np.ndarray):
        np.testing.assert_array_equal(left, right, strict=True)
    else:
        assert repr(left) == repr(right)


def entry(tree, raw=b""):
    text = json.dumps(tree).encode()
    return b"WTR1" + struct.pack(">I", len(text)) + text + raw


def test_an_outcome_comes_back_exactly(outcome):
    assert_same(decode(encode(outcome)), outcome)


@given(VALUES)
def test_plain_values_come_back_exactly(value):
    assert_same(decode(encode(value)), value)


@pytest.mark.parametrize(
    "value",
    [
        np.array([np.nan, np.inf, -0.0]),
        np.arange(12).reshape(3, 4).T[::2],
        np.empty((0, 3)),
        np.array(2.5),
        np.array([True, False]),
        np.array(["male", "female"]),
        np.int64(3),
        np.bool_(True),
        np.str_("male"),
        np.str_(""),
        {np.int64(1917): 1, (1, 2): 2},
        ["array", "<f8", [1], 0, 8],
    ],
    ids=repr,
)
def test_awkward_values_come_back_exactly(value):
    assert_same(decode(encode(value)), value)


@pytest.mark.parametrize("value", [Stranger(), Match, np.array([None]), np.ma.array([1]), {1}, print])
def test_other_values_are_refused_by_name(value):
    with pytest.raises(TypeError, match=type(value).__name__):
        encode([value])


@pytest.mark.parametrize(
    "data",
    [
        b"",
        pickle.dumps(1),
        encode(1).replace(b"WTR1", b"WTR2"),
        encode(np.arange(4))[:-8],
        entry(["model", __name__, "Stranger", {"value": 1}]),
        entry(["model", "model.types", "InputError", {}]),
        entry(["model", "model.absent", "Match", {}]),
        entry(["model", "model.outcome", "Match", {"year": 1917}]),
        entry(["array", "|O", [1], 0, 8], bytes(8)),
        entry(["array", "no such type", [1], 0, 8], bytes(8)),
        entry(["dict", [["list"], 1]]),
    ],
    ids=lambda data: repr(data[:50]),
)
def test_foreign_bytes_are_refused(data):
    modules = set(sys.modules)
    with pytest.raises(ValueError):
        decode(data)
    assert set(sys.modules) == modules


@given(st.data())
def test_damage_raises_nothing_but_value_error(data):
    damaged = bytearray(encode({"a": Match(1917, 1.0, 2.0), 1: np.arange(3)}))
    damaged[data.draw(st.integers(0, len(damaged) - 1))] = data.draw(st.integers(0, 255))
    with suppress(ValueError):
        decode(bytes(damaged))
