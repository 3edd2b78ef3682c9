"""The built-in series, assembled from the official tables and the headline figures."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from data.builtin.files import FOLDER, Sheet, read_sheet
from data.builtin.recipes import Recipe, headline_file, recipe_for
from model.rebuild_population import Totals, rebuild_people
from model.rebuild_rates import AGES, FIGURES, bend, pattern, rates_from_chances, stationary
from model.series import Rates, Series
from model.types import Floats, Ints, Sex

_REGISTERED = "Registered deaths over the whole population: the military deaths are estimated and left out."


@cache
def rebuilt_series(name: str) -> Series:
    """A built-in series by name. Every caller shares it, so its arrays are read-only."""
    return frozen(assemble(name, FOLDER))


def assemble(name: str, folder: Path) -> Series:
    """The series from the headline figures under `folder`."""
    recipe = recipe_for(name)
    table = read_sheet(FOLDER / "tables" / f"{recipe.table}.csv")
    blank = Series(
        recipe.country, np.array(recipe.years), AGES, {}, {}, coverage=recipe.coverage, counted=False
    )
    if recipe.kind == "published":
        published = {sex: rates_from_chances(table.by_year(sex)[1], sex) for sex in recipe.sexes}
        return replace(_uncounted(blank, published), label="published", source=recipe.credit)

    source = f"Rebuilt from {recipe.credit}, with headline figures from the Human Mortality Database"
    blank = replace(blank, label="rebuilt", source=source)
    sheet = read_sheet(folder / headline_file(name))
    years = sheet.by_year("male")[0]
    headlines = {sex: sheet.by_year(sex)[1] for sex in recipe.sexes}
    official = {sex: _official(table, sex, years) for sex in recipe.sexes}
    if recipe.kind == "war":
        return _counted(replace(blank, years=years), recipe, official, headlines).select(recipe.years)
    rates = {sex: bend(official[sex], headlines[sex]).mx for sex in recipe.sexes}
    for part in (assemble(other, folder) for other in recipe.spliced):
        for sex, mx in rates.items():
            mx[part.years - recipe.first] = part.deaths[sex] / part.exposure[sex]
    return _uncounted(blank, rates)


def frozen(series: Series) -> Series:
    blocks = (series.deaths, series.exposure, series.population)
    for values in (series.years, series.ages, *(values for block in blocks for values in block.values())):
        values.flags.writeable = False
    return series


def _official(table: Sheet, sex: Sex, years: Ints) -> Rates:
    if sex == "both":
        male, female = (_official(table, one, years).mx for one in ("male", "female"))
        return Rates(AGES, (male + female) / 2, sex)
    return Rates(AGES, pattern(*table.by_year(sex), years), sex)


def _uncounted(blank: Series, rates: dict[Sex, Floats]) -> Series:
    exposure = {sex: stationary(Rates(AGES, mx, sex)) for sex, mx in rates.items()}
    return replace(blank, deaths={sex: mx * exposure[sex] for sex, mx in rates.items()}, exposure=exposure)


def _counted(
    blank: Series, recipe: Recipe, official: dict[Sex, Rates], headlines: dict[Sex, Floats]
) -> Series:
    deaths, exposure, population = {}, {}, {}
    for sex, rates in official.items():
        figures, counts = np.split(headlines[sex], [len(FIGURES)], axis=1)
        totals = Totals(*counts.T)
        totals = replace(totals, serving=totals.serving * np.isin(blank.years, recipe.years))
        people = rebuild_people(bend(rates, figures), totals, recipe.call_up)
        # The forces take the fit, so the deaths of an age stay with the civilians who remain.
        selected = replace(rates, mx=rates.mx * people.exposure / people.civilian_exposure)
        exposure[sex] = people.civilian_exposure
        deaths[sex] = bend(selected, figures).mx * exposure[sex]
        population[sex] = np.where(totals.serving[:, None] > 0, np.nan, people.population)
    notes = () if recipe.coverage == "civilian" else (_REGISTERED,)
    return replace(blank, deaths=deaths, exposure=exposure, population=population, counted=True, notes=notes)
