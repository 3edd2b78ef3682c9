"""A war study: a population, what was reported of its war, and the settings to start from."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, Self

from pydantic import Field, model_validator

from data.studies.parts import Name, Origin, Part, Source, Text, Year
from model.series import Series
from model.settings import Settings
from model.war import War


class TollRange(Part):
    """The published range of the toll, as multiples of the study's tally."""

    low: float = Field(ge=0, le=1)
    high: float = Field(ge=1, le=3)
    source: Text


class WarStudy(Part):
    """`years` are the first and last to show, and `year` the one to open on."""

    version: Literal[1] = 1
    kind: Literal["war"] = "war"
    place: Name
    event: Name
    years: tuple[Year, Year]
    year: Year
    series: Origin
    long_series: Name | None = None
    war: War
    settings: Settings = Settings()
    toll_range: TollRange | None = None
    sources: tuple[Source, ...] = ()
    notes: tuple[Text, ...] = ()

    @model_validator(mode="after")
    def _years_hold_the_war(self) -> Self:
        first, last = self.years
        if not first <= self.war.years[0] <= self.war.years[-1] <= last <= first + 60:
            raise ValueError("years must hold the whole war, and span 60 at most")
        if not first <= self.year <= last:
            raise ValueError(f"year must be from {first} to {last}")
        return self

    @property
    def span(self) -> range:
        return range(self.years[0], self.years[1] + 1)

    def choose_series(self, available: Sequence[Series]) -> Series:
        """The observed series if it is loaded and can carry the model, and otherwise the study's own."""
        usable = [series for series in available if series.counted and series.ages[0] == 0]
        series = self.series.loaded(usable, self.span) or self.series.fallback(self.span)
        series = series.select(self.span)
        if not series.single_ages:
            from model.ungroup import ungroup

            series = replace(ungroup(series), coverage=series.coverage)
        return series
