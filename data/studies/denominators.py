"""A denominators study: men by age, those away in the forces, and the deaths at home."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from data.studies.parts import Name, Part, Source, Text
from model.series import Series
from model.types import InputError

MOST_GROUPS = 30
LARGEST_COUNT = 1_000_000_000
Count = Annotated[float, Field(ge=0, le=LARGEST_COUNT)]
Column = tuple[Count, ...]
ServiceName = Literal["inducted", "army", "navy", "marines"]
SERVICES: tuple[ServiceName, ...] = get_args(ServiceName)


class Service(Part):
    """The men who joined in all, and the percentage of them in each age group."""

    men: Count
    percent: Column


class Published(Part):
    """The figures of Sydenstricker and King (1920) by age group: Tables VI, VII and VIII, in that order.

    `rate_uncorrected` is by each group's first age, since only some of that column can be read.
    """

    withdrawn: Column = ()
    rate_uncorrected: dict[int, Count] = Field(default_factory=dict)
    rate_civil: Column = ()
    rate_implied: Column = ()
    relative_uncorrected: Column = ()
    relative_civil: Column = ()
    relative_implied: Column = ()
    relative_canvassed: Column = ()


class DenominatorStudy(Part):
    """`deaths` are those from the `cause` in `months`. `normal_rates` are of the `other_deaths`, and 0 for none."""

    version: Literal[1] = 1
    kind: Literal["denominators"] = "denominators"
    place: Name
    event: Name
    cause: Name
    months: int = Field(ge=1, le=12)
    ages: tuple[Annotated[int, Field(ge=0, le=130)], ...] = Field(min_length=2, max_length=MOST_GROUPS)
    population: Column = Field(min_length=1)
    deaths: Column = Field(min_length=1)
    other_deaths: Column = ()
    normal_rates: Column = ()
    services: dict[ServiceName, Service] = Field(min_length=1)
    published: Published = Published()
    sources: tuple[Source, ...] = ()
    notes: tuple[Text, ...] = ()

    @model_validator(mode="after")
    def _one_figure_a_group(self) -> Self:
        if any(age >= following for age, following in pairwise(self.ages)):
            raise ValueError("ages must rise")
        for name, column in (*self, *self.published):
            listed = isinstance(column, tuple) and name not in ("sources", "notes")
            if listed and len(column) not in (0, len(self.ages)):
                raise ValueError(f"{name} needs one figure for each of the {len(self.ages)} age groups")
        for name, service in self.services.items():
            if len(service.percent) != len(self.ages) or abs(sum(service.percent) - 100) > 0.5:
                raise ValueError(f"{name} needs one percentage for each age group, and they must add up to 100")
        return self

    def choose_series(self, available: Sequence[Series]) -> Series:
        raise InputError(f"The study of {self.place} holds one period's deaths, and has no life tables.")
