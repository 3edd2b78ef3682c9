"""A table's runs by age, stacked by year into blocks of counts or rates."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, cast

import numpy as np

from data.readers import limits
from data.readers.block import Block, Content
from data.readers.cells import shown
from data.readers.context import Context
from data.readers.figures import Run, place, whose
from data.readers.merge import implausible
from data.readers.probabilities import from_survivors, to_rates
from data.readers.records import Key
from data.readers.report import Report, Role, Unusable
from model.types import Floats, InputError, Sex

_RESCALE = "if the figures are per 100, 1,000 or 100,000, say so in the heading or choose their scale"


class _Stack(NamedTuple):
    name: str
    role: Role
    sex: Sex
    ages: tuple[int, ...]
    closing: bool


def to_blocks(report: Report, found: Mapping[Key, Run], context: Context) -> list[Block]:
    file, title = report.key, context.title
    names = _names(found, context)
    limits.check_count(file, len(set(names.values())), limits.POPULATIONS, "populations")
    stacks: dict[_Stack, dict[int, Run]] = defaultdict(dict)
    for key, run in found.items():
        role = "january" if title and key.role == "population" else key.role
        stack = _Stack(names[key], role, key.sex or context.sex(), run.ages, key.closing and role == "january")
        year = context.year(key.period) - stack.closing
        if earlier := stacks[stack].get(year):
            raise InputError(
                f"{place(file, run.figures[0])}: the figures{whose(key)} repeat those of line "
                f"{earlier.figures[0].line}: keep one table for each year and sex."
            )
        scaled = run.values * context.factor(key)
        stacks[stack][year] = Run(run.ages, scaled, run.figures)
    blocks = []
    for stack, by_year in stacks.items():
        years = sorted(by_year)
        own = [by_year[year] for year in years]
        if stack.role == "ex":
            continue
        values = np.array([run.values for run in own])
        if np.isnan(values).all():
            context.assume(f"The {own[0].figures[0].field.label} is empty, and is not used.")
            continue
        if not title:
            _check(file, stack, own, values, context)
        ages, content = np.array(stack.ages), cast(Content, "december" if stack.closing else stack.role)
        if stack.role in ("qx", "lx"):
            expectancy = stacks.get(stack._replace(role="ex"), {})
            last_ex = np.array([expectancy[year].values[-1] if year in expectancy else np.nan for year in years])
            qx = from_survivors(values) if stack.role == "lx" else values
            values, extrapolated = to_rates(ages, np.clip(qx, 0, 1), stack.sex, last_ex)
            content = "table"
            if extrapolated:
                context.assume(f"The death rate from age {ages[-1]} is extrapolated from the age before.")
        elif title and title.content == "table":
            content = "table"
        release = title.release if title else None
        blocks.append(
            Block(report, stack.name, content, stack.sex, np.array(years), ages, values, bool(title), release)
        )
    if not blocks:
        raise Unusable(f"{file} has no figures of deaths, population, rates or survivors below its headings.")
    return blocks


def _names(found: Mapping[Key, Run], context: Context) -> dict[Key, str]:
    """The first column of names, and whichever others tell the populations apart."""
    distinct = {key.names for key in found}
    columns = [set(column) for column in zip(*distinct, strict=True)]
    given = (context.correction.name or "").strip() or (context.title.name if context.title else "")
    telling = [i for i, column in enumerate(columns) if len(column) > 1 or (i == 0 and not given)]
    periods = {(key.names, key.period) for key in found if key.period}
    # Where 1920–22 and 1921 would share a year, the length of the period sets them apart.
    crowded = len({(names, sum(period) // 2) for names, period in periods}) < len(periods)
    names = {}
    for key in found:
        span = key.period[1] - key.period[0] + 1 if key.period else 1
        parts = [given, *(key.names[i] for i in telling), f"{span}-year periods" if crowded and span > 1 else ""]
        names[key] = ", ".join(filter(None, parts))
    return names


def _check(file: str, stack: _Stack, own: list[Run], values: Floats, context: Context) -> None:
    def refuse(wrong: np.ndarray, problem: str) -> None:
        if wrong.any():
            row, column = np.argwhere(wrong)[0]
            figure = own[row].figures[column]
            raise InputError(f"{place(file, figure)}: {shown(figure.cell) or 'the empty cell'} {problem}.")

    missing = np.isnan(values)
    if stack.role == "qx":
        missing[:, -1] = False
        refuse(values > 1 + 1e-9, f"gives a probability above 1: {_RESCALE}")
    if missing.any(axis=1).all():
        refuse(missing, "leaves an age group without a figure: fill it in, with 0 if there were none")
    if missing.any():
        row, column = np.argwhere(missing)[0]
        context.assume(f"Missing figures, the first on line {own[row].figures[column].line}, stay missing.")
    if stack.role == "lx":
        refuse(values[:, :1] == 0, "leaves nobody to survive: start lx at 1 or 100,000")
        if not own[0].figures[0].field.said.exact:
            unround = ~np.isclose(np.log10(values[:, :1]), np.log10(values[:, :1]).round(), atol=1e-9, rtol=0)
            refuse(unround & ~missing[:, :1], "is not a round start: if these are survivors, head them “lx”")
        rising = np.diff(values, axis=1, prepend=values[:, :1]) > 0
        refuse(rising, "is more survivors than at the age before: correct it, or check that the column is lx")
    if stack.role == "mx" and not context.correction.per and implausible(np.array(stack.ages), values):
        refuse(values > 1, f"is too high for a death rate per person: {_RESCALE}")
    if not own[0].figures[-1].age.open:
        context.assume(f"The last age group is read as open: {stack.ages[-1]} and over.")
