"""What was reported about a war: its dates and its tallies."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Literal

import numpy as np

from model.series import Series
from model.types import Floats, InputError, Sex


@dataclass(frozen=True)
class Strength:
    """Men under arms, on 1 January, at mid-year or over the year. `by_age` is by each group's first age."""

    year: int
    men: float
    when: Literal["january", "mid-year", "mean"] = "mid-year"
    by_age: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class CivilianDeaths:
    """Civilians killed in one year. `by_age` maps each group's first age to its deaths.

    Within a group they fall on everyone alike (`population`) or follow the usual deaths (`mortality`).
    """

    year: int
    sex: Sex
    by_age: Mapping[int, float]
    pattern: Literal["population", "mortality"] = "population"


@dataclass(frozen=True)
class War:
    """The inputs of both war models.

    `deaths` and `female_deaths` are military deaths by year; `deaths_by_age` are the men's over the whole
    war, by each group's first age. `ages` are the youngest and oldest soldiers. `closing_year` is the first
    1 January with a peacetime count: the army is home by then, and intercensal survival closes on it.
    `closed_borders` are the first and last years in which the allocation model allows no migration, and
    `territory_changes` the years at whose start the series changes the area that it covers.
    """

    start: date
    end: date
    deaths: Mapping[int, float] = field(default_factory=dict)
    female_deaths: Mapping[int, float] = field(default_factory=dict)
    deaths_by_age: Mapping[int, float] = field(default_factory=dict)
    strength: tuple[Strength, ...] = ()
    civilian_deaths: tuple[CivilianDeaths, ...] = ()
    ages: tuple[int, int] = (18, 60)
    closing_year: int | None = None
    closed_borders: tuple[int, int] | None = None
    territory_changes: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if self.end < self.start:
            raise InputError(f"The war cannot end ({self.end}) before it starts ({self.start}).")
        tallies = [self.deaths, self.female_deaths, self.deaths_by_age]
        tallies += [entry.by_age for entry in self.strength] + [entry.by_age for entry in self.civilian_deaths]
        tallies += [{entry.year: entry.men} for entry in self.strength]
        for tally in tallies:
            for key, count in tally.items():
                if not 0 <= count < 1e10:
                    raise InputError(f"A count must be from 0 to ten billion, but that for {key} is {count}.")
        if not 15 <= self.ages[0] < self.ages[1] <= 75:
            raise InputError("The soldiers' ages must rise, and lie between 15 and 75.")
        if self.years[0] < self.start.year:
            raise InputError(f"Deaths are given for {self.years[0]}, before the war starts.")
        if len(self.years) > 30 or (self.closing_year or 0) > self.years[0] + 40:
            raise InputError("A war can last 30 years at most, and must close within 40 of its start.")
        if self.closing_year is not None and self.closing_year <= self.years[-1]:
            raise InputError(f"The closing year must come after the war's last year, {self.years[-1]}.")

    @property
    def years(self) -> range:
        """Every year with fighting or with deaths from it."""
        tallied = [*self.deaths, *self.female_deaths, *(entry.year for entry in self.civilian_deaths)]
        return range(min([self.start.year, *tallied]), max([self.end.year, *tallied]) + 1)

    def window(self, year: int) -> tuple[float, float]:
        """The part of a year at war, as two fractions of it. A year after the end counts whole."""
        days = date(year, 12, 31).timetuple().tm_yday
        first = (self.start.timetuple().tm_yday - 1) / days if year == self.start.year else 0.0
        last = self.end.timetuple().tm_yday / days if year == self.end.year else 1.0
        return first, last

    def upper_share(self, year: int) -> float:
        """The share of a cohort's war deaths in its upper Lexis triangle, before the birthday."""
        return 1 - sum(self.window(year)) / 2


def soldiers_sex(series: Series) -> Sex:
    """The part of a series that holds the men."""
    for sex in ("male", "both"):
        if sex in series.deaths:
            return sex
    raise InputError(f"{series.name} has no figures for men, so military deaths cannot be added to it.")


def age_groups(starts: Mapping[int, float], ages: Floats) -> Floats:
    """A 0/1 matrix of groups × ages. Ages below the first group belong to it, and the last group is open."""
    index = np.maximum(np.searchsorted(sorted(starts), ages, side="right") - 1, 0)
    return (index == np.arange(len(starts))[:, None]).astype(float)


def group_limits(starts: Mapping[int, float], oldest: int) -> list[tuple[int, int]]:
    """The first and last age of each group."""
    firsts = sorted(starts)
    return [(first, max(first, after - 1)) for first, after in pairwise([*firsts, oldest + 1])]
