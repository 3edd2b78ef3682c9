import numpy as np
import pytest

from data.builtin import baseline_countries, baseline_series, baseline_years
from model.lifetable import life_table
from model.types import InputError


def test_the_countries_and_years():
    countries = baseline_countries()
    assert (len(countries), countries["NAM"], countries["GBR"]) == (187, "Namibia", "United Kingdom")
    assert list(countries.values()) == sorted(countries.values())
    assert baseline_years() == tuple(range(1950, 2031, 10))


def test_single_ages_keep_the_published_groups():
    series = baseline_series("UKR", 2020)
    deaths, people = (values[0] for values in series.counts("male"))
    assert (series.name, series.label, series.sexes) == ("Ukraine", "published", ("male", "female", "both"))
    assert series.single_ages and series.counted
    assert (people[:5].sum(), people[20:25].sum()) == pytest.approx((995_781, 1_078_644.5))
    assert deaths[0] / people[0] == pytest.approx(0.0064597)
    assert deaths[20:25].sum() / people[20:25].sum() == pytest.approx(0.0010287)
    assert series.population["female"][0, :5].sum() == pytest.approx(935_298)


@pytest.mark.parametrize(("code", "year"), [("MCO", 1950), ("KIR", 1950), ("QAT", 2020), ("KHM", 1980), ("JPN", 2030)])
def test_tiny_and_uneven_populations_give_life_tables(code, year):
    series = baseline_series(code, year)
    for sex in series.sexes:
        rates = series.rates(year, sex)
        assert np.isfinite(series.counts(sex)).all() and (rates.mx > 0).all()
        assert 30 < life_table(rates).ex[0] < 92


def test_a_projection_says_so():
    assert "projection" in baseline_series("KEN", 2030).notes[-1]
    assert "projection" not in " ".join(baseline_series("KEN", 2020).notes)


@pytest.mark.parametrize(("code", "year", "cause"), [("XXX", 2020, "three-letter"), ("KEN", 2021, "2020, 2030")])
def test_an_unknown_country_or_year_is_refused(code, year, cause):
    with pytest.raises(InputError, match=cause):
        baseline_series(code, year)
