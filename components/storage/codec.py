"""Results as bytes, without pickle.

A value becomes a JSON tree followed by the raw bytes of its arrays. JSON's scalars stand for themselves,
and everything else is a list that begins with a tag. Decoding imports nothing and calls no constructor
that the bytes name.
"""

import json
import struct
import sys
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

_HEAD = struct.Struct(">4sI")
_FORMAT = b"WTR1"
# Booleans, integers, floats and text: never objects, whose bytes are pointers.
_ARRAY_KINDS = "biufU"


def encode(value: object) -> bytes:
    """Raises TypeError for a value that would not come back as it went in."""
    raw = bytearray()
    tree = json.dumps(_pack(value, raw), separators=(",", ":")).encode()
    return _HEAD.pack(_FORMAT, len(tree)) + tree + raw


def decode(data: bytes) -> Any:
    """The value, with read-only arrays. Raises ValueError for bytes that this version cannot read."""
    try:
        version, length = _HEAD.unpack_from(data)
        if version != _FORMAT:
            raise ValueError("the format is unknown")
        end = _HEAD.size + length
        return _unpack(json.loads(data[_HEAD.size : end]), memoryview(data)[end:])
    except (struct.error, TypeError, OverflowError, RecursionError, SyntaxError) as error:
        raise ValueError("the entry is malformed") from error


def _pack(item: Any, raw: bytearray) -> Any:
    kind = type(item)
    if item is None or kind in (bool, int, float, str):
        return item
    if kind in (list, tuple):
        return [kind.__name__, *(_pack(member, raw) for member in item)]
    if isinstance(item, Mapping):
        return ["dict", *([_pack(key, raw), _pack(member, raw)] for key, member in item.items())]
    if kind is bytes:
        return ["bytes", *_append(raw, item)]
    if (kind is np.ndarray or isinstance(item, np.generic)) and item.dtype.kind in _ARRAY_KINDS:
        tag, array = "array" if kind is np.ndarray else "scalar", np.asarray(item)
        return [tag, array.dtype.str, array.shape, *_append(raw, array.tobytes())]
    if _model_class(kind.__module__, kind.__qualname__) is kind:
        members = {field.name: _pack(getattr(item, field.name), raw) for field in fields(item)}
        return ["model", kind.__module__, kind.__qualname__, members]
    raise TypeError(
        f"Cannot cache this {kind.__module__}.{kind.__qualname__}: a result holds only dataclasses of "
        "the model package, arrays of numbers or text, tuples, bytes and JSON-like values."
    )


def _append(raw: bytearray, data: bytes) -> tuple[int, int]:
    raw.extend(data)
    return len(raw) - len(data), len(raw)


def _unpack(node: Any, raw: memoryview) -> Any:
    match node:
        case None | int() | float() | str():
            return node
        case ["list", *items]:
            return [_unpack(item, raw) for item in items]
        case ["tuple", *items]:
            return tuple(_unpack(item, raw) for item in items)
        case ["dict", *pairs]:
            return {_unpack(key, raw): _unpack(member, raw) for key, member in pairs}
        case ["bytes", start, end]:
            return bytes(raw[start:end])
        case ["array" | "scalar" as tag, str(dtype), shape, start, end] if np.dtype(dtype).kind in _ARRAY_KINDS:
            array = np.frombuffer(raw[start:end], dtype).reshape(shape).copy()
            array.flags.writeable = False
            return array if tag == "array" else array[()]
        case ["model", str(module), str(name), dict(members)]:
            kind = _model_class(module, name)
            if kind is None or members.keys() != {field.name for field in fields(kind)}:
                raise ValueError(f"{module}.{name} is not a model class with these fields")
            instance: object = object.__new__(kind)
            for field, member in members.items():
                object.__setattr__(instance, field, _unpack(member, raw))
            return instance
    raise ValueError("the entry is malformed")


def _model_class(module: str, name: str) -> type | None:
    """The allow-list: dataclasses defined in a module of `model` that is already imported."""
    if module.partition(".")[0] != "model" or module not in sys.modules:
        return None
    kind = vars(sys.modules[module]).get(name)
    return kind if isinstance(kind, type) and is_dataclass(kind) and kind.__module__ == module else None
