import io
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data.readers import ROLES, Correction, limits, read_files, read_pasted, read_paths
from model.types import InputError


def changed(sample, line, column, value):
    rows = sample.long()
    rows[line - 1][column] = value
    return rows


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        (3, -4, "table.csv, line 6, column 'Deaths': -4 is negative"),
        (3, "many", "line 6, column 'Deaths': 'many' is not a number"),
        (4, 0, "deaths but no exposure for males aged 15 in 2019"),
        (2, "10-14", "line 6: age 10 is repeated from line 5 for males in 2019"),
        (2, "14-19", "line 6: the group from age 14 overlaps the one from 10"),
        (2, "teens", "line 6: 'teens' is not an age"),
        (1, "mal", "line 6: 'mal' is not a sex"),
        (0, "19", "line 6: '19' is not a year"),
    ],
)
def test_a_faulty_cell_is_named(sample, column, value, message):
    assert message in sample.read(changed(sample, 6, column, value)).problems[0]


@pytest.mark.parametrize("bare", [False, True])
@pytest.mark.parametrize("index", range(19))
def test_any_missing_age_group_is_named(sample, index, bare):
    rows = sample.long(sample.ages if bare else None)
    del rows[1 + index]
    expected = f"age group from {sample.ages[index]} is missing" if index else "ages below 1 are missing"
    assert expected in sample.read(rows).problems[0]


def test_an_empty_cell_stays_missing(sample):
    (series,) = sample.read(changed(sample, 6, 3, "..")).checked().series
    assert series.complete_years("male") == [2020]
    assert "Figures are missing for males in 2019." in series.notes


def test_an_ambiguous_mark_is_asked_about(sample):
    content = sample.text(changed(sample, 6, 3, "1.234"), ";")
    assert "line 6, column 'Deaths': '1.234' may be 1.234 or 1234" in sample.read(content).problems[0]
    assert sample.read(content, decimal=",").series[0].deaths["male"][0, 4] == 1234


def test_files_that_are_wrong_as_a_whole(sample):
    swapped = [["Year", "Sex", "Age", "Population", "Deaths"], *sample.long()[1:]]
    cases = {
        "no rows below its headings": b"Year,Sex,Age,Deaths,Exposure\n",
        "a saved web page": b"<!DOCTYPE html><html><form>Password</form></html>",
        "deaths but no exposure": [row[:4] for row in sample.long()],
        "more deaths than people": swapped,
        "too high for a death rate": sample.by_age(["Age", "mx"], sample.mx() * 1000),
        "probability above 1": sample.by_age(["Age", "qx"], sample.mx() * 1000),
        "not a round start": sample.by_age(["Age", "Lx"], range(99_519, 99_500, -1)),
        "more survivors than": sample.by_age(["Age", "lx"], range(1, 20)),
        "beyond the last heading": sample.text(sample.long()).replace(b"250017", b"250,017"),
        "damaged or cut short": sample.zip({"a.csv": sample.text(sample.long())})[:-40],
        "holds no deaths": sample.zip({"a.pdf": b"%PDF", "b.pdf": b"%PDF"}),
    }
    for message, content in cases.items():
        assert message in sample.read(content).problems[0]


def test_two_files_that_disagree_are_refused(sample):
    files = [("a.csv", sample.text(sample.long())), ("b.csv", sample.text(changed(sample, 6, 3, 1)))]
    assert [series.name for series in read_files(files).series] == ["a", "b"]
    (problem,) = read_files(files, {name: Correction(name="One") for name, _ in files}).problems
    assert "give different figures for males aged 15 in 2019" in problem


def test_limits(sample):
    far = '<table:table-cell table:number-columns-repeated="900" office:value-type="float" office:value="1"/>'
    sheet = sample.xlsx({"Data": [["Age"], [1]]})
    with zipfile.ZipFile(io.BytesIO(sheet)) as archive:
        parts = {name: archive.read(name).replace(b'r="A2"', b'r="ALL200000"') for name in archive.namelist()}
    cases = [
        ("300,000 rows", b"1,2\n" * (limits.ROWS + 1)),
        ("1,000 columns", b"1," * limits.COLUMNS + b"1"),
        ("3,000,000 cells", (b"1," * 900 + b"\n") * 4000),
        ("2,000 files", sample.zip(dict.fromkeys(map(str, range(limits.MEMBERS + 1)), ""))),
        ("3,000,000 cells", sample.zip(parts)),
        (
            "3,000,000 cells",
            sample.ods([], f'<table:table-row table:number-rows-repeated="9000">{far}</table:table-row>'),
        ),
    ]
    for message, content in cases:
        assert f"limit of {message}" in sample.read(content).problems[0]


def test_size_limits(sample, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MB)
    monkeypatch.setattr(limits, "UPLOAD_BYTES", limits.MB)
    assert "unpacks to 2.0 MB" in sample.read(sample.zip({"a": bytes(2 * limits.MB)})).problems[0]
    with pytest.raises(InputError, match="The upload unpacks to"):
        read_files([(name, sample.zip({name: bytes(700_000)})) for name in "ab"])
    with pytest.raises(InputError, match=r"The upload is 2\.0 MB"):
        read_files([("a", bytes(2 * limits.MB))])


def test_names_in_a_zip_are_not_paths(sample, tmp_path, monkeypatch):
    inner = tmp_path / "inner"
    inner.mkdir()
    monkeypatch.chdir(inner)
    (inner / "a.zip").write_bytes(sample.zip({"../out.csv": sample.text(sample.long())}))
    sample.check(read_paths(["a.zip"]))
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.zip", "inner"]


def assert_sound(reading):
    assert reading.series or reading.problems
    for series in reading.series:
        assert series.ages[0] == 0
        assert (np.diff(series.ages) > 0).all()
        for values in (*series.deaths.values(), *series.exposure.values()):
            assert values.shape == (len(series.years), len(series.ages))
            assert not ((values < 0) | np.isinf(values)).any()


TELLING = [
    "", ".", "0", "1", "1e308", "1e-320", "0,5", "1.234", "-1", "85+", "<1", "<0", "0-200", "4-Jan", "2019",
    "1914-", "Total", "Age", "Year", "Sex", "male", "mx", "qx", "lx", "Lx", "ex", "n", "Deaths", "Exposure",
    "Country", "value", "measure", "AgeEnd", "Population 1 January", "per 1000", '"', "²", "٣",
]  # fmt: skip
CELLS = st.one_of(st.sampled_from(TELLING), st.text(max_size=6), st.floats())
CORRECTIONS = st.fixed_dictionaries(
    {},
    optional={
        "roles": st.dictionaries(st.integers(-1, 6), st.sampled_from(list(ROLES)), max_size=2),
        "decimal": st.sampled_from(".,"),
        "per": st.sampled_from([1, 1000]),
        "encoding": st.sampled_from(["utf-8", "cp1251", "utf-16", "hex", "what", "\0"]),
    },
)


@settings(max_examples=300)
@given(
    st.sampled_from(["long", "mx", "qx", "lx"]),
    st.lists(st.tuples(st.integers(0, 19), st.integers(0, 4), CELLS), max_size=4),
    st.sampled_from(",;\t "),
    st.just({}) | CORRECTIONS,
)
def test_any_edited_table_gives_a_result_or_a_refusal(sample, layout, edits, delimiter, correction):
    columns = {"mx": sample.mx(), "qx": sample.mx(), "lx": range(19, 0, -1)}
    rows = sample.long() if layout == "long" else sample.by_age(["Age", layout], columns[layout])
    for line, column, value in edits:
        rows[line][column % len(rows[line])] = value
    assert_sound(sample.read(sample.text(rows, delimiter), **correction))


@settings(max_examples=200)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=8), st.just({}) | CORRECTIONS)
def test_any_grid_gives_a_result_or_a_refusal(sample, rows, correction):
    assert_sound(sample.read(sample.text(rows), **correction))
    read_pasted(sample.text(rows).decode())


@pytest.fixture(scope="module")
def intact(sample):
    rates = sample.hmd("Death rates (period 1x1)", {1900: 0.1})
    return [b"", b"\xd0\xcf\x11\xe0", rates, sample.zip({"a": rates}), sample.xlsx({"A": sample.long()})]


@settings(max_examples=200)
@given(st.integers(0, 4), st.floats(0, 1), st.binary(max_size=20), st.booleans())
def test_any_damaged_file_gives_a_result_or_a_refusal(sample, intact, which, where, noise, cut):
    content = intact[which]
    start = int(where * len(content))
    assert_sound(sample.read(content[:start] + noise + (b"" if cut else content[start + len(noise) :])))
