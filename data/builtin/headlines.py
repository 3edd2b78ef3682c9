"""The few figures a year that the project keeps from an observed series."""

from dataclasses import fields

import numpy as np

from data.builtin.files import Sheet
from data.builtin.recipes import Recipe
from model.rebuild_population import MILITARY_AGES, Totals
from model.rebuild_rates import FIGURES, headline_figures
from model.series import Series
from model.stocks import territory_factor
from model.types import Floats, InputError, Sex
from model.war import War

HMD = (
    "HMD. Human Mortality Database. Max Planck Institute for Demographic Research, University of California, "
    "Berkeley, and French Institute for Demographic Studies. CC BY 4.0."
)
ABOUT = "Life expectancy at birth, and the chances of dying at ages 0-1, 1-15 and 15-40."
ABOUT_TOTALS = (
    " Then, on 1 January: all people, those under 1, those aged 18 to 45, those of them all who are not"
    " civilians, and the factor of a change of territory."
)
_FORMATS = (".3f", ".5f", ".5f", ".5f", ".0f", ".0f", ".0f", ".0f", ".4f")


def rate_sheet(recipe: Recipe, observed: Series) -> Sheet:
    return _sheet(recipe, observed, {sex: _figures(recipe, observed, sex) for sex in recipe.sexes})


def war_sheet(recipe: Recipe, observed: Series, whole: Series, war: War) -> Sheet:
    """`observed` leaves out the military deaths, and `whole` is the population with its soldiers."""
    blocks = {
        sex: np.hstack([_figures(recipe, observed, sex), _totals(recipe, observed, whole, war, sex)])
        for sex in recipe.sexes
    }
    return _sheet(recipe, observed, blocks)


def _figures(recipe: Recipe, observed: Series, sex: Sex) -> Floats:
    return np.array([headline_figures(observed.rates(year, sex)) for year in recipe.years])


def _totals(recipe: Recipe, observed: Series, whole: Series, war: War, sex: Sex) -> Floats:
    """The columns of `Totals`. Those serving follow from their person-years, by S(t+1) = 2E(t) − S(t)."""
    civilians, everyone = observed.select(recipe.years), whole.select(recipe.years)
    people = everyone.population.get(sex)
    if people is None or not np.isfinite(people).all():
        raise InputError(f"{whole.name} needs its population file, for {recipe.first} to {recipe.last}.")
    away = (everyone.exposure[sex] - civilians.exposure[sex]).sum(axis=1)
    territory = [territory_factor(observed, war, year) for year in recipe.years]
    serving = np.zeros(len(away))
    for year in range(war.start.year + 1, min(war.closing_year or recipe.last, recipe.last) + 1):
        row = year - recipe.first
        if away[row] > 0 and year != war.closing_year:
            serving[row] = max(2 * away[row - 1] - serving[row - 1], 0) * territory[row]
    sums = people.sum(axis=1), people[:, 0], people[:, MILITARY_AGES].sum(axis=1)
    return np.column_stack([*np.round(sums, -2), np.round(serving, -2), territory])


def _sheet(recipe: Recipe, observed: Series, blocks: dict[Sex, Floats]) -> Sheet:
    rows = [
        [str(year), sex, *map(format, figures, _FORMATS)]
        for sex, block in blocks.items()
        for year, figures in zip(recipe.years, block, strict=True)
    ]
    columns = ["year", "sex", *FIGURES, *(field.name for field in fields(Totals))]
    return Sheet((HMD, f"{observed.name}: {observed.source}."), columns[: len(rows[0])], rows)
