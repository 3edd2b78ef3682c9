import math

import pytest

from data.readers import AgeGroup, decimal_mark, parse_age, parse_number, read_pasted
from model.types import InputError


@pytest.mark.parametrize(
    ("text", "value"),
    [("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1 234", 1234), ("1’234’567", 1234567), ("0,123", 0.123),
     ("1e+05", 1e5), ("−3", -3), ("12*", 12), ("2.5%", 0.025), ("1,234,567", 1234567)],
)  # fmt: skip
def test_numbers(text, value):
    assert parse_number(text) == value


def test_numbers_that_need_more():
    assert math.isnan(parse_number("n/a"))
    assert parse_number("1,234", decimal_mark(["1,234", "7.5"])) == 1234
    for text in ("1,234", "1 2", "inf", "1_000", "1e99"):
        with pytest.raises(InputError, match=text):
            parse_number(text)


@pytest.mark.parametrize(
    ("group", "texts"),
    [
        (AgeGroup(7), ["7", "7.0", "07", "7 years", "Age 7", "Y7"]),
        (AgeGroup(0, 0, exact=True), ["<1", "< 1 year", "Under 1", "Y_LT1", "unter 1 Jahr", "moins d'1 an"]),
        (AgeGroup(5, 9), ["5-9", "05–09", "5 to 9 years", "Y5-9", "5_9", "5 à 9 ans", "'5-9", '="5-9"']),
        (AgeGroup(5, 9, exact=True), ["[5,10)", "5 bis unter 10 Jahre", "5-<10"]),
        (AgeGroup(85, open=True), ["85+", "85 +", "85 and over", "85 years or older", "≥85", ">84", "Y_GE85"]),
        (AgeGroup(85, open=True), ["85 y más", "85 ans et plus", "85 u. mehr", "85-", "[85,Inf)", "85plus"]),
    ],
)
def test_ages(group, texts):
    assert {text: parse_age(text) for text in texts} == dict.fromkeys(texts, group)


@pytest.mark.parametrize("text", ["", "2019", "9-5", "1.5", "-3", "old"])
def test_what_is_no_age(text):
    with pytest.raises(InputError, match="is not an age"):
        parse_age(text)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1914\t26,886\r\n\r\n1915\r\n", [["1914", "26,886"], ["1915", ""]]),
        ("Deaths\n26,886\n1 234\n", [["Deaths"], ["26,886"], ["1 234"]]),
        ("1914,288\n1915,332", [["1914", "288"], ["1915", "332"]]),
        ("1914; 2,5\n1915; 3,5", [["1914", "2,5"], ["1915", "3,5"]]),
        ("1914 26,886\n1915 126,886", [["1914", "26,886"], ["1915", "126,886"]]),
        ("", []),
    ],
)
def test_pasted(text, rows):
    assert read_pasted(text) == rows
