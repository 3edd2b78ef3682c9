"""One population's deaths and exposures by year, age and sex."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from model.types import SEXES, Floats, InputError, Ints, Label, Sex

Coverage = Literal["civilian", "total", "unstated"]

DEFAULT_OPEN_AGE = 95
# Below this age an empty group is a hole in the data, not the end of the table.
YOUNGEST_TAIL = 60
# From age 80, a last group is as good as empty if it has fewer deaths than this and they imply more years left
# than that. A tenth of a death in a small country would otherwise give the oldest centuries to live.
FEW_DEATHS, LONGEST_TAIL = 5, 12


@dataclass(frozen=True, eq=False)
class Rates:
    """Death rates along the last axis of `mx`. Groups start at `ages`, and the last is open."""

    ages: Ints
    mx: Floats
    sex: Sex


@dataclass(frozen=True, eq=False)
class Series:
    """A mortality surface. Every array is years × ages, and NaN marks what is missing.

    `years` rise and may have gaps. Age groups start at `ages`, and the last is open. `population` is
    the count on 1 January within the territory of the year that then begins (the HMD's `1914+`).

    Where only rates are known, `counted` is false and `exposure` is the life table's stationary
    population: the rates are right, and the counts mean nothing.
    """

    name: str
    years: Ints
    ages: Ints
    deaths: Mapping[Sex, Floats]
    exposure: Mapping[Sex, Floats]
    population: Mapping[Sex, Floats] = field(default_factory=dict)
    coverage: Coverage = "unstated"
    counted: bool = True
    label: Label = "observed"
    source: str = ""
    notes: tuple[str, ...] = ()

    @property
    def sexes(self) -> tuple[Sex, ...]:
        """The sexes that `counts` can give."""
        held = set(self.deaths)
        if self.counted and {"male", "female"} <= held:
            held.add("both")
        return tuple(sex for sex in SEXES if sex in held)

    @property
    def single_ages(self) -> bool:
        return bool(np.all(np.diff(self.ages) == 1))

    def counts(self, sex: Sex) -> tuple[Floats, Floats]:
        """Deaths and exposure. Both sexes are the sum of the two, unless the series gives its own."""
        if sex in self.deaths:
            return self.deaths[sex], self.exposure[sex]
        if sex not in self.sexes:
            raise InputError(f"sex must be {' or '.join(self.sexes)} for {self.name}, not {sex}.")
        return self.deaths["male"] + self.deaths["female"], self.exposure["male"] + self.exposure["female"]

    def row(self, year: int) -> int:
        """The index of a year."""
        index = int(np.searchsorted(self.years, year))
        if index == len(self.years) or self.years[index] != year:
            raise InputError(
                f"{self.name} has no figures for {year}: its years are {self.years[0]} to {self.years[-1]}."
            )
        return index

    def select(self, years: Sequence[int]) -> "Series":
        """The same series for the given years alone."""
        rows = [self.row(year) for year in years]

        def take(block: Mapping[Sex, Floats]) -> dict[Sex, Floats]:
            return {sex: values[rows] for sex, values in block.items()}

        return replace(
            self,
            years=self.years[rows],
            deaths=take(self.deaths),
            exposure=take(self.exposure),
            population=take(self.population),
        )

    def held(self, year: int, years: Sequence[int]) -> "Series":
        """A what-if in which one year stands for each of `years`."""
        return replace(self.select([year] * len(years)), years=np.array(years), label="what-if")

    def complete_years(self, sex: Sex) -> list[int]:
        """The years in which no figure is missing."""
        deaths, exposure = self.counts(sex)
        return [int(year) for year in self.years[np.isfinite(deaths + exposure).all(axis=1)]]

    def rates(self, year: int, sex: Sex, open_age: int = DEFAULT_OPEN_AGE) -> Rates:
        """One year's rates, pooled from the open age."""
        deaths, exposure = self.counts(sex)
        row = self.row(year)
        try:
            return pool(self.ages, deaths[row], exposure[row], sex, open_age)
        except InputError as error:
            raise InputError(f"{self.name}, {year}, {sex}: {error}") from error


def pool(ages: Ints, deaths: Floats, exposure: Floats, sex: Sex, open_age: int = DEFAULT_OPEN_AGE) -> Rates:
    """Rates from counts, with everything from `open_age` pooled into the last group.

    The open age is lowered until the last group holds deaths and every group holds people; the
    result's last age tells where it ended up. Stacked rows of counts share one open age.
    """
    missing = ~np.isfinite(deaths + exposure).reshape(-1, len(ages)).all(axis=0)
    if missing.any():
        raise InputError(f"the death rate at age {ages[missing][0]} is missing.")
    empty = (exposure <= 0).reshape(-1, len(ages)).any(axis=0)
    if (empty & (ages < YOUNGEST_TAIL)).any():
        raise InputError(f"nobody is exposed at age {ages[empty][0]}, so it has no death rate.")
    deaths_from, exposure_from = tail_sum(deaths), tail_sum(exposure)
    closable = can_close(ages, exposure, deaths_from, exposure_from) & (ages <= open_age)
    candidates = np.flatnonzero(closable.reshape(-1, len(ages)).all(axis=0))
    if not candidates.size:
        raise InputError(f"no age group up to {open_age} holds deaths, so no life table can be built.")
    last = candidates[-1]
    closed = deaths[..., :last] / exposure[..., :last]
    opened = deaths_from[..., last] / exposure_from[..., last]
    return Rates(ages[: last + 1], np.concatenate([closed, opened[..., None]], axis=-1), sex)


def can_close(ages: Ints, exposure: Floats, deaths_from: Floats, exposure_from: Floats) -> np.ndarray:
    """The ages at which each row's last group may start, given the counts from each age upwards."""
    empty = exposure <= 0
    scant = (ages >= 80) & (deaths_from < FEW_DEATHS) & (exposure_from > LONGEST_TAIL * deaths_from)
    return (deaths_from > 0) & (exposure_from > 0) & ~scant & (empty.cumsum(axis=-1) == empty)


def tail_sum(values: Floats) -> Floats:
    """The sum from each age upwards."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]
