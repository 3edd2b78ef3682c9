import re

import numpy as np
import pytest

from data.readers import read_files, read_paths
from model.lifetable import life_table
from model.types import InputError

DEATHS, EXPOSURE = "Deaths (period 1x1)", "Exposure to risk (period 1x1)"
RATES, POPULATION = "Death rates (period 1x1)", "Population size (abridged)"


def one(*contents):
    (series,) = read_files([(f"{i}.txt", content) for i, content in enumerate(contents)]).checked().series
    return series


def test_a_folder_gives_one_series_for_each_population(hmd_reading):
    assert [(s.name, s.coverage, s.counted, s.years[0], s.years[-1]) for s in hmd_reading.series] == [
        ("Belgium", "unstated", True, 1841, 2018),
        ("England and Wales, Civilian National Population", "civilian", True, 1841, 2020),
        ("England and Wales, Total Population", "total", True, 1841, 2020),
        ("France, Civilian Population", "civilian", True, 1816, 2020),
        ("France, Total Population", "total", True, 1816, 2020),
        ("Iceland", "unstated", True, 1838, 2016),
        ("Italy", "unstated", True, 1872, 2014),
        ("Sweden", "unstated", True, 1751, 2017),
        ("The United States of America", "unstated", False, 1933, 2013),
    ]
    assert {r.status for r in hmd_reading.reports if "E0per" in r.file} == {"skipped"}


def test_observed_figures(hmd_reading):
    belgium, civilian, total, _, france, iceland, *_ = hmd_reading.series
    assert life_table(civilian.rates(1917, "male")).ex[0] == pytest.approx(48.6, abs=0.05)
    assert life_table(total.rates(1917, "male")).ex[0] == pytest.approx(37.2, abs=0.05)
    assert "18 May 2022" in civilian.source
    assert set(belgium.years) - set(belgium.complete_years("male")) == set(range(1914, 1919))
    assert france.population["male"][france.row(1914), 0] == 282_800
    assert np.isnan(france.population["male"][france.row(2020)]).all()
    assert len(iceland.complete_years("both")) == len(iceland.years)


@pytest.mark.parametrize(
    "file", ["GBRTENW.mltper_1x1.txt", "ITA.mltper_1x1.txt", "SWE.fltper_1x1.txt", "USA.fltper_5x1.txt"]
)
def test_printed_rates_give_the_printed_life_expectancy(shared, file):
    path = shared / "hmd" / file
    printed = {int(r[0]): float(r[-1]) for r in map(str.split, path.read_text().splitlines()[3:]) if r[1] == "0"}
    (series,) = read_paths([path]).series
    (sex,) = series.sexes
    ours = {year: life_table(series.rates(year, sex)).ex[0] for year in series.complete_years(sex)}
    assert ours == pytest.approx(printed, abs=0.02)


def test_an_abridged_table_in_the_older_layout(hmd_reading):
    rates = hmd_reading.series[-1].rates(2013, "female", open_age=110)
    assert (rates.ages[:3].tolist(), len(rates.ages)) == ([0, 1, 5], 24)
    assert rates.mx[-1] == pytest.approx(0.66944)
    assert life_table(hmd_reading.series[-1].rates(1933, "female")).ex[0] == pytest.approx(62.78, abs=0.02)


def test_a_zip_in_any_order_gives_the_same(shared, sample, hmd_reading):
    paths = sorted((shared / "hmd").glob("ITA.*"), reverse=True)
    members = {f"ITA/STATS/{i}.txt": path.read_bytes() for i, path in enumerate(paths)}
    zipped, loose = one(sample.zip(members)), hmd_reading.series[6]
    assert (zipped.name, zipped.source, zipped.notes) == (loose.name, loose.source, loose.notes)
    np.testing.assert_array_equal(zipped.exposure["male"], loose.exposure["male"])


def test_rates_alone_survive_the_ages_that_nobody_reached(shared, hmd_reading):
    (series,) = read_paths([shared / "hmd" / "ISL.Mx_1x1.txt"]).series
    assert not series.counted
    assert len(series.complete_years("male")) == len(series.years)
    np.testing.assert_allclose(series.rates(1900, "male").mx[:80], hmd_reading.series[5].rates(1900, "male").mx[:80])


def test_exposure_from_populations_keeps_to_one_territory(sample):
    population = sample.hmd(POPULATION, {1913: 100, "1914-": 120, "1914+": 80, 1915: 90})
    series = one(sample.hmd(DEATHS, {1913: 2, 1914: 2, 1915: 2}), population)
    np.testing.assert_array_equal(series.exposure["male"][:, 30], [110, 85, np.nan])
    np.testing.assert_array_equal(series.population["male"][:, 30], [100, 80, 90])
    assert series.notes[0].startswith("Exposure in 1913–1914 is the mean of the populations")


def test_exposure_from_rates_where_nobody_died(sample):
    deaths = np.where(np.arange(111) == 9, 0.0, 2.0)
    files = sample.hmd(DEATHS, {1900: deaths}), sample.hmd(RATES, {1900: deaths / 200})
    assert one(*files).exposure["male"][0, 8:11].tolist() == [200, 200, 200]
    with_population = one(*files, sample.hmd(POPULATION, {1900: 180, 1901: 190}))
    assert with_population.exposure["male"][0, 8:11].tolist() == [200, 185, 200]


def test_the_newer_release_wins_and_missing_stays_missing(sample):
    old = sample.hmd(DEATHS, {1900: 1, 1901: 1}, date="01 Jan 2010")
    series = one(sample.hmd(DEATHS, {1900: 3, 1901: np.nan}), sample.hmd(EXPOSURE, {1900: 50, 1901: 50}), old)
    np.testing.assert_array_equal(series.deaths["female"][:, 0], [3, np.nan])


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: re.sub(r" +", " ", text).encode(),
        lambda text: re.sub(r" +", "\t", text).encode(),
        lambda text: re.sub(r"  +", ";", text).replace(".", ",").encode("utf-8-sig"),
        lambda text: re.sub(r"  +", ",", text).upper().encode(),
    ],
)
def test_files_saved_again(sample, resave):
    deaths = sample.hmd(DEATHS, {1913: 2.5, 1914: 3.5}, name="Far and Away, Total Population")
    people = sample.hmd(POPULATION, {1913: 100, "1914-": 120, "1914+": 80}, name="Far and Away, Total Population")
    series = one(*(resave(content.decode()) for content in (deaths, people)))
    assert (series.name.lower(), series.coverage) == ("far and away, total population", "total")
    assert (series.deaths["male"][1, 110], series.exposure["male"][0, 5]) == (3.5, 110)


def test_what_we_do_not_use_is_skipped_in_a_folder_and_refused_by_name(sample, tmp_path):
    others = {
        "cohort.txt": sample.hmd("Death rates (cohort 1x1)", {1900: 0.1}),
        "lexis.txt": sample.hmd("Deaths (Lexis triangle)", {1900: 1}),
        "decades.txt": sample.hmd("Deaths (period 1x10)", {1900: 1}),
        "input.txt": b"PopName,Area,Year,Sex,Age,AgeInterval,RefCode,Deaths,LDB\nXX,1,1900,m,0,1,1,5,1\n",
        "notes.pdf": b"%PDF-1.4",
        "readme.txt": b"Read the protocol of 2017 first.",
        "lonely.txt": sample.hmd(DEATHS, {1900: 1}, name="Elsewhere"),
    }
    for name, content in {**others, "rates.txt": sample.hmd(RATES, {1900: 0.1})}.items():
        (tmp_path / name).write_bytes(content)
    reading = read_paths([tmp_path])
    assert [series.name for series in reading.series] == ["Nowhere"]
    assert sum(report.status == "skipped" for report in reading.reports) == len(others)
    for name in [*others, "absent.txt"]:
        with pytest.raises(InputError, match=name):
            read_paths([tmp_path / name, tmp_path / "rates.txt"])


def test_a_download_cut_short_is_refused(sample):
    content = sample.hmd(RATES, {1900: 0.1, 1901: 0.1})
    cut = b"\n".join(content.split(b"\n")[:-30])
    assert "the age group from 82 is missing" in sample.read(cut).problems[0]
