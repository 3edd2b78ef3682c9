from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.readers import read_paths
from model.lifetable import life_table
from model.series import Series
from model.ungroup import split, ungroup

FIVES = np.array([0, 1, *range(5, 111, 5)])


def grouped(series):
    def sums(block):
        return {sex: np.add.reduceat(values, FIVES, axis=1) for sex, values in block.items()}

    return replace(
        series,
        ages=FIVES,
        deaths=sums(series.deaths),
        exposure=sums(series.exposure),
        population=sums(series.population),
    )


def errors(series, other, sex, years):
    return [life_table(other.rates(y, sex)).ex[0] - life_table(series.rates(y, sex)).ex[0] for y in years]


@pytest.fixture
def smooth():
    ages = np.arange(111)
    mx = 0.02 / (ages + 0.3) ** 1.2 + 0.0005 + 0.00004 * np.exp(0.09 * ages)
    exposure = np.tile(1e5 * np.exp(mx / 2 - np.cumsum(mx)), (2, 1))
    years = np.array([2000, 2001])
    return Series("Made up", years, ages, {"male": exposure * mx}, {"male": exposure}, {"male": exposure})


def test_a_smooth_schedule_is_recovered(smooth):
    single = ungroup(grouped(smooth))
    np.testing.assert_allclose(single.rates(2000, "male").mx, smooth.rates(2000, "male").mx, rtol=0.05)
    np.testing.assert_allclose(grouped(single).population["male"], grouped(smooth).population["male"])
    assert "estimated" in single.notes[-1]
    assert ungroup(single) is single


def test_a_missing_group_stays_missing(smooth):
    smooth.deaths["male"][1, 22] = np.nan
    deaths = ungroup(grouped(smooth)).deaths["male"]
    assert np.argwhere(np.isnan(deaths)).tolist() == [[1, age] for age in range(20, 25)]


@given(
    st.lists(st.tuples(st.integers(1, 20), st.just(0) | st.floats(1e-3, 1e9)), min_size=2, max_size=12), st.booleans()
)
def test_totals_are_kept_and_stay_positive(groups, with_exposure):
    widths, counts = np.array(groups).T
    ages = np.cumsum([0, *widths[:-1]]).astype(int)
    single = split(ages, counts, split(ages, counts[::-1]) if with_exposure else None)
    np.testing.assert_allclose(np.add.reduceat(single, ages), counts, rtol=1e-9)
    np.testing.assert_array_equal(single > 0, np.repeat(counts > 0, np.append(np.diff(ages), 1)))


@pytest.mark.parametrize("code", ["GBRCENW", "GBRTENW"])
def test_life_expectancy_survives_grouping_in_every_year(shared, code):
    (series,) = read_paths((shared / "hmd").glob(f"{code}.*_1x1.txt")).series
    single = ungroup(grouped(series))
    for sex in ("male", "female"):
        assert np.abs(errors(series, single, sex, series.years)).max() < 0.1


def test_an_abridged_life_table_keeps_its_life_expectancy(shared):
    (series,) = read_paths([shared / "hmd" / "USA.fltper_5x1.txt"]).series
    single = ungroup(series)
    assert (single.counted, single.ages.tolist()) == (False, list(range(111)))
    assert np.abs(errors(series, single, "female", series.years)).max() < 0.1


def test_italian_men_in_both_wars(shared):
    (series,) = read_paths(shared / "hmd" / f"ITA.{kind}_1x1.txt" for kind in ("Deaths", "Mx")).series
    years = [*range(1915, 1920), *range(1940, 1946)]
    assert np.abs(errors(series, ungroup(grouped(series)), "male", years)).max() < 0.1
