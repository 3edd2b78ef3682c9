"""Runs of cells by age, checked and turned into numbers."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from data.readers.ages import first_fault, subtotals
from data.readers.block import PEOPLE
from data.readers.cells import LARGEST, decimal_mark, is_ambiguous, parse_number, shown
from data.readers.records import Figure, Key, Records
from data.readers.report import Ignored
from model.types import Floats, InputError


@dataclass(frozen=True, eq=False)
class Run:
    """One quantity by age, with the cell that each value came from."""

    ages: tuple[int, ...]
    values: Floats
    figures: list[Figure]


def place(file: str, figure: Figure) -> str:
    return f"{file}, line {figure.line}, {figure.field.label}"


def settle_decimal(file: str, figures: Mapping[Key, list[Figure]], delimiter: str) -> tuple[str, str]:
    """The decimal mark, and the assumption behind it where no cell shows it."""

    def cells() -> Iterable[Figure]:
        return (figure for run in figures.values() for figure in run if isinstance(figure.cell, str))

    if mark := decimal_mark(figure.cell for figure in cells()):
        return mark, ""
    doubtful = [figure for figure in cells() if not str(figure.cell).isdigit() and is_ambiguous(figure.cell)]
    if not doubtful:
        return ".", ""
    first = str(doubtful[0].cell)
    used, other = (",", ".") if "," in first else (".", ",")
    if delimiter == ",":
        return ".", ""
    # Whole numbers that gain a mark just when they reach four digits are grouped in thousands.
    written = [shown(figure.cell) for run in figures.values() for figure in run]
    whole = [len(text) for text in written if text.isdigit()]
    rates = any(key.role in ("mx", "qx") for key in figures)
    survivors = all(key.role == "lx" for key in figures)
    if (whole or survivors) and max(whole, default=0) <= 3 and not rates:
        return (other, f"{first} is read as {re.sub(r'[.,]', '', first)}: the mark is taken to group thousands.")
    if rates:
        return used, ""
    try:
        parse_number(first)
    except InputError as error:
        raise InputError(f"{place(file, doubtful[0])}: {error}") from error
    return used, ""


def runs(file: str, records: Records, decimal: str) -> dict[Key, Run]:
    """Every run in order of age, without its subtotals. Each must cover every age once."""
    found = {}
    faults: dict[tuple, tuple[int, str] | None] = {}
    dropped: dict[int, Ignored] = {}
    for key, figures in records.figures.items():
        if sums := subtotals([figure.age for figure in figures]):
            for figure in (figure for figure in figures if figure.age in sums):
                dropped[figure.line] = Ignored(figure.line, f"From age {figure.age.start}", "a subtotal")
            figures = [figure for figure in figures if figure.age not in sums]
        figures.sort(key=lambda figure: figure.age.start)
        groups = tuple(figure.age for figure in figures)
        if groups not in faults:
            faults[groups] = first_fault(groups)
        if fault := faults[groups]:
            raise InputError(_fault(file, key, figures, *fault))
        values = np.array([_value(file, figure, decimal) for figure in figures])
        found[key] = Run(tuple(group.start for group in groups), values, figures)
    records.ignored += dropped.values()
    _check_alike(file, found)
    return found


def whose(key: Key) -> str:
    sex = f" for {PEOPLE[key.sex]}" if key.sex else ""
    names = ", ".join(filter(None, key.names))
    return sex + (f" in {key.period[0]}" if key.period else "") + (f" ({names})" if names else "")


def _fault(file: str, key: Key, figures: list[Figure], index: int, problem: str) -> str:
    fix = "add a row for every age group"
    if "repeated" in problem:
        problem += f" from line {figures[index - 1].line}"
        fix = "remove one, or mark the column that tells them apart as the year, sex or name"
    elif "overlaps" in problem:
        fix = "keep one group for each age"
    return f"{file}, line {figures[index].line}: {problem}{whose(key)}: {fix}."


def _value(file: str, figure: Figure, decimal: str) -> float:
    cell = figure.cell
    if isinstance(cell, str) and cell.isascii() and cell.replace(decimal, "", 1).isdigit():
        value = float(cell.replace(",", "."))
        if value <= LARGEST:
            return value if value > 1 / LARGEST**2 else 0.0
    try:
        value = parse_number(cell, decimal)
    except InputError as error:
        raise InputError(f"{place(file, figure)}: {error}") from error
    if value < 0:
        raise InputError(f"{place(file, figure)}: {shown(cell)} is negative: correct it.")
    # What is smaller than any real rate would overflow as a divisor.
    return 0.0 if value <= 1 / LARGEST**2 else value


def _check_alike(file: str, found: Mapping[Key, Run]) -> None:
    """A run that lacks an age of its fellows must show that it means to: by ranges, or by an open group."""
    known: dict[tuple, set[int]] = {}
    for key, run in found.items():
        known.setdefault((key.names, key.role), set()).update(run.ages)
    for key, run in found.items():
        last = run.figures[-1].age
        ranged = any(figure.age.last is not None for figure in run.figures[:2])
        closed = last.open or (key.role == "qx" and run.values[-1] == 1)
        for age in sorted(known[key.names, key.role].difference(run.ages)):
            if (age < last.start and not ranged) or (age > max(last.start, last.last or 0) and not closed):
                index = min(int(np.searchsorted(run.ages, age)), len(run.ages) - 1)
                raise InputError(_fault(file, key, run.figures, index, f"the age group from {age} is missing"))
