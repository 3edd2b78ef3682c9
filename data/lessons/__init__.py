"""Lessons: versioned TOML files that step through scenarios. See docs/using.md."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import Field

from data.studies.parts import Name, Part, Text
from data.toml import parse, validate


class Step(Part):
    """`text` and `question` may name computed figures in braces. `controls` are the keys to let students move."""

    title: Name
    query: Text
    chart: Name
    text: Text
    question: Text
    controls: tuple[Name, ...] = ()


class Lesson(Part):
    version: Literal[1]
    kind: Literal["lesson"]
    title: Name
    summary: Text
    order: int = 100
    steps: tuple[Step, ...] = Field(min_length=1, max_length=50)


def read_lesson(content: bytes, name: str) -> Lesson:
    return validate(Lesson, parse(content, name), name)


@cache
def builtin_lessons() -> Mapping[str, Lesson]:
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return {file.stem: read_lesson(file.read_bytes(), file.name) for file in files}
