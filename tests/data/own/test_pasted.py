import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data.own.pasted import by_age, by_year
from model.types import InputError


@pytest.mark.parametrize(
    "text",
    [
        "1915 84413\n1916 146792",
        "1915 84,413\n1916 146,792",
        "1915: 84 413\n1916: 146 792",
        "Year Military deaths\n1915 84,413\n1916 146,792\nTotal 231,205",
        "Year,Deaths\r\n1916,146792\r\n\r\n1915,84413\r\n",
        "1915, 84413\n1916, 146792",
        'Year,Deaths\n1915,"84,413"\n1916,"146,792"',
        "Table 2\nAnno;Morti\n1915;84.413\n1916;146.792\nTotal;231.205\nSource: Mortara",
        "Year\t1915\t1916\nDeaths\t84413\t146792",
        "Deaths\tYear\n84413\t1915\n146792\t1916",
    ],
)
def test_years_as_people_type_and_paste_them(text):
    assert by_year(text)[0] == {1915: 84413, 1916: 146792}


@pytest.mark.parametrize(
    "text",
    [
        "0-14 10 20\n15+ 30 40",
        "age males females\n0-14 10 20\n15+ 30 40",
        "Age\tWomen\tMen\tTotal\n0–14\t20\t10\t30\n15 and over\t40\t30\t70\nTotal\t60\t40\t100",
        "Sex;Age;Killed\nF;15;40\nM;0;10\nF;0;20\nM;15;30\nTotal;0;30\nTotal;15;70\nM;Total;40",
        "0\tm\t10\n15\tm\t30\n0\tf\t20\n15\tf\t40",
    ],
)
def test_ages_and_sexes_in_any_layout(text):
    assert by_age(text)[0] == {(None, "male"): {0: 10, 15: 30}, (None, "female"): {0: 20, 15: 40}}


def test_two_typed_figures_are_not_taken_for_thousands():
    assert by_age("0 10 200\n15 30 400")[0] == {(None, "male"): {0: 10, 15: 30}, (None, "female"): {0: 200, 15: 400}}


def test_ages_outside_the_written_groups_get_nobody_and_it_is_said():
    tables, notes = by_age("20-29 5\n40-49 7")
    assert tables == {(None, "both"): {20: 5, 30: 0, 40: 7, 50: 0}}
    assert notes == ["Nobody is counted from age 30 to 39.", "Nobody is counted from age 50."]


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (by_year, "1915 5\n1915 6", "1915 is given twice"),
        (by_year, "5000", "one row for each year"),
        (by_year, "1915\t5\n1916\t", "needs a count"),
        (by_year, "1915\t5\t6", "several columns"),
        (by_year, "1915\tabout 5000\n1916\t7", "not a number"),
        (by_year, "1915-16\tmany\n1917\t7", "not a year"),
        (by_age, "20-39 5\n30-49 6", "overlaps"),
        (by_age, "20 5%\n30 6%", "needs a count"),
    ],
)
def test_a_fault_is_named(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*"\t\t\n\n ,;.-+05", "1915", "20", "Total", "sex", "age", "year", "male", "f"])))
def test_any_text_gives_counts_or_a_refusal(parts):
    for read in (by_year, by_age):
        try:
            assert read("".join(parts))[0]
        except InputError as error:
            assert str(error).endswith(".")
