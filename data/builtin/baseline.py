"""Peacetime baselines for any country, from the UN's World Population Prospects 2024."""

from functools import cache, lru_cache

import numpy as np

from data.builtin.files import FOLDER, Sheet, read_sheet
from data.builtin.series import frozen
from model.series import Series
from model.types import Floats, InputError, Ints, Sex
from model.ungroup import split

LAST_ESTIMATED_YEAR = 2023

_SOURCE = "United Nations, World Population Prospects 2024 (CC BY 3.0 IGO)"
_NOTES = (
    "Single ages are estimated from the UN's five-year groups, whose people and death rates they keep.",
    "The UN's one population figure for the year serves both as the exposure and as the count on 1 January.",
)
_PROJECTED = "{year} is the UN's medium projection, not an estimate."


@cache
def _world() -> Sheet:
    return read_sheet(FOLDER / "tables" / "world.csv.gz")


def baseline_countries() -> dict[str, str]:
    """Names by ISO 3166 three-letter code, in alphabetical order of name."""
    return dict(sorted({(row[0], row[1]) for row in _world().rows}, key=lambda country: country[1]))


def baseline_years() -> tuple[int, ...]:
    """Every tenth year. Those after `LAST_ESTIMATED_YEAR` are projections."""
    return tuple(sorted({int(row[2]) for row in _world().rows}))


@lru_cache(maxsize=256)
def baseline_series(code: str, year: int) -> Series:
    """One year of a country, at single ages from 0 to an open group at 100."""
    rows = [row for row in _world().rows if row[0] == code]
    if not rows:
        raise InputError(f"There is no baseline for {code!r}: give a country's three-letter code, such as KEN.")
    by_sex = {row[3]: row for row in rows if row[2] == str(year)}
    if not by_sex:
        raise InputError(f"The baseline year must be one of {', '.join(map(str, baseline_years()))}, not {year}.")
    deaths: dict[Sex, Floats] = {}
    people: dict[Sex, Floats] = {}
    for sex in ("male", "female"):
        count = split(*_groups(by_sex[sex], "n"))
        starts, rates = _groups(by_sex[sex], "m")
        deaths[sex] = split(starts, rates * np.add.reduceat(count, starts), count)[None]
        people[sex] = count[None]
    notes = _NOTES if year <= LAST_ESTIMATED_YEAR else (*_NOTES, _PROJECTED.format(year=year))
    years, ages = np.array([year]), np.arange(len(count))
    return frozen(
        Series(rows[0][1], years, ages, deaths, people, people, label="published", source=_SOURCE, notes=notes)
    )


def _groups(row: list[str], letter: str) -> tuple[Ints, Floats]:
    """The first ages and the figures of the columns named by a letter and an age."""
    cells = zip(_world().columns[4:], row[4:], strict=True)
    figures = {int(column[1:]): float(cell) for column, cell in cells if column[0] == letter}
    return np.array(list(figures)), np.array(list(figures.values()))
