"""The built-in series against the HMD's files."""

from dataclasses import astuple

import numpy as np
import pytest

from data.builtin import rebuilt_error, rebuilt_series
from data.builtin.comparison import differences, observed_series, war_study
from data.builtin.files import FOLDER, read_sheet
from data.builtin.recipes import RECIPES, headline_file
from data.builtin.refresh import REBUILT, main, refresh
from data.readers import read_paths
from model.adjust import adjust
from model.lifetable import life_table
from model.series import Rates

WARS = [name for name, recipe in RECIPES.items() if recipe.kind == "war"]
TARGET = 0.6
# The series, year and column of the one figure that misses the target.
MISS = ("france-ww1", 1919, 0)


@pytest.fixture(scope="module")
def loaded(shared):
    return read_paths([shared / "hmd"]).series


@pytest.fixture(scope="module")
def refreshed(loaded, tmp_path_factory):
    folder = tmp_path_factory.mktemp("builtin")
    return folder, refresh(loaded, folder)


@pytest.mark.parametrize("name", WARS)
def test_total_e0_sd_and_disparity_are_near_the_observed_in_every_war_year(name, loaded):
    years, gaps = differences(name, rebuilt_series(name), loaded)
    misses = {(name, years[row], column) for row, column in np.argwhere(np.abs(gaps) > TARGET).tolist()}
    assert misses <= {MISS}


@pytest.mark.xfail(strict=True, reason="the rebuilt France spreads the civilian peak at ages 20–21 too widely")
def test_total_e0_of_france_in_1919_is_near_the_observed(loaded):
    name, year, column = MISS
    years, gaps = differences(name, rebuilt_series(name), loaded)
    assert abs(gaps[years.index(year), column]) <= TARGET


@pytest.mark.parametrize("name", REBUILT)
def test_the_stored_figures_are_what_a_refresh_gives(name, refreshed):
    """After a change to a model or a study, run `python -m data.builtin.refresh` again."""
    folder, errors = refreshed
    assert read_sheet(folder / headline_file(name)).rows == read_sheet(FOLDER / headline_file(name)).rows
    assert astuple(rebuilt_error(name)) == pytest.approx(astuple(errors[name]), abs=0.005)


def cohort_losses(long, short):
    """The years lost by the men born in 1890–1900, with the long rates raised as the model raises them."""
    study = war_study("england-wales-ww1")
    outcome = adjust(short, study.war, study.settings)
    civilian = np.array([long.rates(year, "male").mx for year in range(1890, 1996)])
    total = civilian.copy()
    for year in study.war.years:
        total[year - 1890] *= outcome.total.rates(year, "male").mx / outcome.civilian.rates(year, "male").mx
    ages = np.arange(96)
    diagonals = np.arange(11)[:, None] + ages, ages
    before, after = (life_table(Rates(ages, mx[diagonals], "male")).ex[:, 0] for mx in (civilian, total))
    return before - after


def test_the_worst_hit_cohort_loses_about_as_much_as_observed(loaded):
    whole = observed_series(RECIPES["england-wales-long"], loaded)
    observed = cohort_losses(whole, war_study("england-wales-ww1").choose_series(loaded))
    rebuilt = cohort_losses(rebuilt_series("england-wales-long"), rebuilt_series("england-wales-ww1"))
    assert 1890 + rebuilt.argmax() in (1895, 1896, 1897)
    assert rebuilt.max() == pytest.approx(observed.max(), abs=0.5)


def test_a_refresh_without_the_files_names_the_series_and_writes_nothing(tmp_path, shared, capsys):
    files = [str(file) for file in (shared / "hmd").glob("BEL.*")]
    with pytest.raises(SystemExit) as stop:
        main([*files, "--into", str(tmp_path)])
    assert stop.value.code == 2
    assert "England and Wales, Civilian" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
