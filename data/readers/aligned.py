"""Text in fixed columns, read as one array of bytes. This is several times faster than splitting lines."""

import re

import numpy as np
from numpy.typing import NDArray

from model.types import Floats

Bytes = NDArray[np.uint8]

_SPACE, _POINT, _ZERO, _NEWLINE = b" .0\n"
_LONGEST_LINE = 200
_MOST_DIGITS = 15


def columns(text: str) -> list[Bytes] | None:
    """Each column as lines × characters, or None unless the lines can be laid under one another."""
    length = text.find("\n") + 1
    if 1 < length <= _LONGEST_LINE and text.count("\n") * length != len(text):
        text = _straightened(text)
    if not 1 < length <= _LONGEST_LINE or len(text) % length or not text.isascii():
        return None
    lines = np.frombuffer(text.encode("ascii"), np.uint8).reshape(-1, length)
    if (lines[:, -1] != _NEWLINE).any():
        return None
    edges = np.flatnonzero(np.diff(lines.max(axis=0) > _SPACE, prepend=False))
    return [lines[:, start:end] for start, end in edges.reshape(-1, 2)]


def _straightened(text: str) -> str:
    """Short lines with their last fields moved to end where the first line's do. Two labels stay put."""
    first, *others = text.split("\n")
    ends = [word.end() for word in re.finditer(r"\S+", first)]

    def straighten(line: str) -> str:
        words = list(re.finditer(r"\S+", line))
        if not len(words) == len(ends) > 2:
            return line
        result = line[: words[1].end()]
        for word, end in zip(words[2:], ends[2:], strict=True):
            result += f" {word[0]}".rjust(end - len(result))
        return result

    return "\n".join([first, *(straighten(line) if len(line) < len(first) else line for line in others)])


def labels(column: Bytes) -> list[str]:
    return [line.tobytes().decode().strip() for line in column]


def numbers(column: Bytes) -> Floats | None:
    """Unsigned decimals, with NaN for a lone point, or None if the column holds anything else."""
    characters = np.ascontiguousarray(column.T)
    digits = characters - np.uint8(_ZERO)
    is_digit, is_point, is_space = digits < 10, characters == _POINT, characters == _SPACE
    words = (is_space[:-1] & ~is_space[1:]).sum(axis=0, dtype=np.uint8) + ~is_space[0]
    if (
        len(characters) > _MOST_DIGITS
        or not (is_digit | is_point | is_space).all()
        or (is_point.sum(axis=0, dtype=np.uint8) > 1).any()
        or (words != 1).any()
    ):
        return None
    whole, places = np.zeros(len(column)), np.zeros(len(column), dtype=np.uint8)
    past_point = np.zeros(len(column), dtype=bool)
    for digit, present, point in zip(digits * is_digit, is_digit, is_point, strict=True):
        whole *= present * np.uint8(9) + np.uint8(1)
        whole += digit
        places += present & past_point
        past_point |= point
    return np.where(is_digit.any(axis=0), whole / (10.0 ** np.arange(_MOST_DIGITS))[places], np.nan)
