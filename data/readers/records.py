"""The rows of a table, sorted into figures by population, quantity, sex and year."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from data.readers.ages import AgeGroup, age_or_none, parse_age
from data.readers.cells import MISSING, Cell, fold, is_number, parse_period, shown
from data.readers.columns import FIGURES, Field, choose
from data.readers.header import Header, Rows, at, filled, title_line
from data.readers.limits import OLDEST_AGE
from data.readers.report import QUANTITIES, Ignored, Role
from data.readers.vocabulary import Meaning, is_note, is_total, is_unknown, meaning, parse_sex
from model.types import InputError, Sex

_BOUNDS: tuple[Role, ...] = ("age", "age_end", "width")
_LABELS: tuple[Role, ...] = ("name", "year", "year_end", "sex", "measure")
_UNBOUNDED = MISSING | {"inf", "+", "open", "∞", "-1", "99", "999"}


class Key(NamedTuple):
    """What a run of figures by age is. None is what neither its rows nor its column say."""

    names: tuple[str, ...]
    role: Role
    sex: Sex | None
    period: tuple[int, int] | None
    scale: float | None
    closing: bool


class Figure(NamedTuple):
    age: AgeGroup
    line: int
    field: Field
    cell: Cell


@dataclass
class Records:
    figures: dict[Key, list[Figure]] = field(default_factory=lambda: defaultdict(list))
    ignored: list[Ignored] = field(default_factory=list)
    assumptions: dict[str, None] = field(default_factory=dict)


class _Skip(Exception):
    """A row that holds no figures for an age group. The argument says what it is."""


def collect(key: str, rows: Rows, header: Header, fields: Sequence[Field]) -> Records:
    reader = _RowReader(rows, header, fields)
    for line, row in enumerate(rows[header.body :], header.body + 1):
        if row.count("") == len(row):
            continue
        try:
            reader.read(line, row)
        except _Skip as reason:
            reader.records.ignored.append(Ignored(line, shown(title_line(row)), str(reason)))
        except InputError as error:
            raise InputError(f"{key}, line {line}: {error}") from error
    return reader.records


class _RowReader:
    """Reads rows in order, remembering the year, sex and name that a table writes once for several."""

    def __init__(self, rows: Rows, header: Header, fields: Sequence[Field]) -> None:
        self.records = Records()
        self.width = len(fields)
        self.place = {one.role: one.index for one in fields}
        self.names = [one.index for one in fields if one.role == "name"]
        self.figures = [one for one in fields if one.role in FIGURES]
        self.across = {one.index: parse_age(one.column.age) for one in self.figures if one.column.age}
        # Tables side by side each have a column of ages, under the same heading.
        lowest = [fold(cells[-1]) if cells else "" for cells in header.headings]
        heading = lowest[self.place["age"]] if "age" in self.place else None
        self.twins = [
            one.index for one in fields if (one.role, one.said.role, lowest[one.index]) == ("ignore", "age", heading)
        ]
        self.headings = {tuple(map(fold, filled(row))) for row in rows[header.top : header.body]}
        self.bounds = [self.place.get(role) for role in _BOUNDS]
        self.labels = [one.index for one in fields if one.role in _LABELS]
        self.runs: dict[tuple, list[list[Figure]]] = {}
        self.above: dict[int, Cell] = {}
        self.section = self.caption = Meaning()
        self.age, self.period, self.sex = cache(_age), cache(parse_period), cache(parse_sex)
        body = rows[header.body :]
        labels = list(dict.fromkeys(self.cell(row, "measure") for row in body)) if "measure" in self.place else []
        labels = sorted(labels[:500], key=lambda label: shown(label).swapcase())
        said = [meaning(label) for label in labels]
        self.measures = dict(zip(labels, zip(choose(said, set()), said, strict=True), strict=True))
        sexes = {self.cell(row, "sex") for row in body} if "sex" in self.place else set()
        codes = {fold(cell) for cell in sexes}
        # Beside H for hombres, M is mujeres.
        self.spanish = {"h", "m"} <= codes
        if codes & {"1", "2"}:
            self.records.assumptions["Sex 1 is read as male and 2 as female."] = None

    def cell(self, row: Sequence[Cell], role: Role) -> Cell:
        return at(row, self.place[role]) if role in self.place else ""

    def read(self, line: int, row: Sequence[Cell]) -> None:
        if len(row) < self.width:
            row = [*row, *[""] * (self.width - len(row))]
        beyond = [cell for cell in row[self.width :] if cell != "" and is_number(cell)]
        if beyond and (self.across or self.age(self.cell(row, "age"), "", "")):
            raise InputError(
                f"{shown(beyond[0])!r} lies beyond the last heading: give its column a heading, or put "
                "numbers that hold the delimiter in quotation marks."
            )
        age = self.age(*["" if index is None else row[index] for index in self.bounds])
        if self.across:
            if not any(is_number(row[one.index]) for one in self.figures) or self.repeats(row):
                self.explain(row)
        elif age is None:
            self.explain(row)
        for twin in self.twins:
            if self.age(row[twin], "", "") != self.age(self.cell(row, "age"), "", ""):
                raise InputError("the tables side by side are at different ages: give each a sheet of its own.")
        labels = (self.section, *[self.carried(row, index) for index in self.labels])
        if labels not in self.runs:
            self.runs[labels] = [self.records.figures[key] for key in self.keys(row)]
        for one, run in zip(self.figures, self.runs[labels], strict=True):
            index = one.column.index
            run.append(Figure(age or self.across[index], line, one, row[index]))

    def keys(self, row: Sequence[Cell]) -> list[Key]:
        """What each of the row's figures is."""
        period, closing = self.row_period(row)
        sex = self.row_sex(row)
        names = tuple(unicodedata.normalize("NFC", shown(self.carried(row, index))) for index in self.names)
        role, said = None, Meaning()
        if "measure" in self.place and any(one.role == "value" for one in self.figures):
            role, said = self.measures.get(self.carried(row, self.place["measure"]), ("ignore", said))
            if role not in QUANTITIES:
                raise _Skip("a measure that is not used")
        if "year_end" in self.place and period and (end := self.period(self.cell(row, "year_end"))):
            period = (period[0], max(period[0], end[1]))
        return [
            Key(
                names,
                role if role and one.role == "value" else one.role,
                # "Total deaths" beside a column of sexes is the total over something else.
                (sex if one.said.sex == "both" else None) or one.said.sex or sex or said.sex,
                period or one.said.period or self.section.period,
                one.said.scale or said.scale,
                closing,
            )
            for one in self.figures
        ]

    def carried(self, row: Sequence[Cell], index: int) -> Cell:
        """The cell, or the last one above it where it is empty."""
        cell = at(row, index)
        if cell != "":
            self.above[index] = cell
        elif index in self.above:
            self.records.assumptions["An empty year, sex or name is read as the one above it."] = None
        return self.above.get(index, "")

    def row_period(self, row: Sequence[Cell]) -> tuple[tuple[int, int] | None, bool]:
        if "year" not in self.place:
            return None, False
        cell = self.carried(row, self.place["year"])
        period = self.period(cell)
        if period is None:
            if is_total(cell):
                raise _Skip("a total")
            raise InputError(f"{shown(cell)!r} is not a year: write it with four digits.")
        return period, isinstance(cell, str) and cell.endswith(("-", "–", "−"))

    def row_sex(self, row: Sequence[Cell]) -> Sex | None:
        if "sex" not in self.place:
            return self.section.sex
        cell = self.carried(row, self.place["sex"])
        sex = "female" if self.spanish and cell in ("m", "M") else self.sex(cell)
        if sex is None:
            if is_unknown(cell):
                raise _Skip("sex unknown")
            raise InputError(f"{shown(cell)!r} is not a sex: write male, female or both.")
        return sex

    def begin(self, caption: Meaning) -> None:
        """Start a section: a bare year or sex does so, and so does a title with the headings below it."""
        self.section = Meaning(sex=caption.sex or self.section.sex, period=caption.period or self.section.period)

    def repeats(self, row: Sequence[Cell]) -> bool:
        return tuple(map(fold, filled(row))) in self.headings

    def explain(self, row: Sequence[Cell]) -> None:
        """Skip a row that has no age, with the reason, or refuse it if it looks like one that should."""
        cells, age = filled(row), self.cell(row, "age")
        if self.repeats(row):
            self.begin(self.caption)
            raise _Skip("the headings again")
        self.caption = Meaning() if is_note(cells[0]) else meaning(title_line(row))
        if len(cells) == 1 and self.caption.exact and (self.caption.sex or self.caption.period):
            self.begin(self.caption)
            raise _Skip("the heading of a section")
        values = [at(row, one.index) for one in self.figures]
        if is_note(cells[0]) or not any(map(is_number, values)):
            raise _Skip("a note")
        if is_unknown(age):
            raise _Skip("age unknown")
        if is_total(age) or ((age == "" or fold(age) in MISSING) and any(map(is_total, cells))):
            raise _Skip("a total")
        if len(cells) < len(self.figures) + 1 and age != "" and not re.search(r"\d", shown(age)):
            raise _Skip("a note")
        parse_age(age)
        raise InputError("the end or the width of its age group is not a whole number of years: correct it.")


def _age(cell: Cell, end: Cell, width: Cell) -> AgeGroup | None:
    """The age group, with the end or the width that another column gives to a lone first age."""
    age = age_or_none(cell)
    if age is None or age != AgeGroup(age.start) or (end == "" and width == ""):
        return age
    bound = fold(width if width != "" else end)
    if bound in _UNBOUNDED and not (bound == "99" and width == ""):
        return AgeGroup(age.start, open=True)
    if not (match := re.fullmatch(r"(\d{1,4})([.,]0+)?", bound)):
        return None
    last = age.start + int(match[1]) - 1 if width != "" else int(match[1])
    return AgeGroup(age.start, open=True) if last > OLDEST_AGE else AgeGroup(age.start, last, exact=width != "")
