"""Counts of people by year, age and sex, typed or pasted from a spreadsheet."""

import math
import re
from dataclasses import dataclass, field
from itertools import pairwise

from data.readers import AgeGroup, decimal_mark, parse_age, parse_number, parse_sex, read_pasted
from data.readers.ages import age_or_none
from data.readers.cells import fold, is_ambiguous, is_number, shown
from model.types import InputError, Sex

MOST_ROWS = 4000
_TOTAL = re.compile(r"(grand )?(totals?|sum|all( ages| years)?)\b")
_SPACED_PAIR = re.compile(r"^ *(\d{4}):? +(\d{1,3}(?: \d{3})+) *\r?$", re.MULTILINE)
Place = tuple[int | None, Sex]


class SeveralColumns(InputError):
    """The user must say which of `headings` holds the figures."""

    def __init__(self, headings: list[str]) -> None:
        super().__init__("This table has several columns of figures: choose the one to use.")
        self.headings = headings


@dataclass
class Pasted:
    """A table's rows of figures. `notes` say what was assumed and what was left out."""

    headings: list[str]
    rows: list[list[str]]
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, text: str) -> "Pasted":
        rows = read_pasted(_with_tabs(text))
        if len(rows) > MOST_ROWS:
            raise InputError(f"This table has more than {MOST_ROWS:,} rows.")
        used = [index for index, cells in enumerate(zip(*rows, strict=True)) if any(cells)]
        table = cls([""] * len(used), [])
        for row in ([row[index] for index in used] for row in rows):
            words = [cell for cell in row if cell]
            figures = any(map(is_number, words))
            if row == table.headings:
                continue
            if not table.rows and not figures and len(words) > 1 and not re.match(r"[<\d]", words[0]):
                table.headings = row
            elif (len(words) == 1 and not figures and not age_or_none(words[0])) or _is_total(row):
                table.notes.append(f"Left out: “{shown(' '.join(words))[:60]}”.")
            else:
                table.rows.append(row)
        if not table.rows or len(used) < 2:
            raise InputError("Give one row for each year or age, with its figure beside it.")
        return table

    def column(self, index: int) -> list[str]:
        return [row[index] for row in self.rows]

    def counts(self, indices: list[int]) -> list[list[float]]:
        """The figures of some columns. These are people, so where nothing else tells, 1,234 is over a thousand."""
        cells = [row[index] for row in self.rows for index in indices]
        mark = decimal_mark(cells)
        if mark is None and (unsure := next(filter(is_ambiguous, cells), None)):
            mark = "." if "," in unsure else ","
            self.notes.append(f"{unsure} is read as {parse_number(unsure, mark):.0f}.")
        return [[_count(row, index, mark) for row in self.rows] for index in indices]

    def chosen(self, indices: list[int], heading: str) -> int:
        """The one column of figures among these."""
        if not indices:
            raise InputError("This table has no column of figures.")
        names = [self.headings[index] or f"Column {index + 1}" for index in indices]
        if len(indices) > 1 and heading not in names:
            raise SeveralColumns(names)
        if len(indices) > 1:
            self.notes.append(f"Only the column “{heading}” is used.")
        return indices[names.index(heading) if len(indices) > 1 else 0]


def by_year(text: str, heading: str = "") -> tuple[dict[int, float], list[str]]:
    """Years down a column, or across a row."""
    # With one figure to a row, a space within it can only set off thousands.
    table = Pasted.of(_SPACED_PAIR.sub(lambda pair: f"{pair[1]} {pair[2].replace(' ', '')}", text))
    first = table.rows[0]
    if len(table.rows) == 2 and len(first) > 2 and all(map(_is_year, first[1:])):
        table = Pasted(["", ""], [list(pair) for pair in zip(*table.rows, strict=True)][not _is_year(first[0]) :])
    columns = range(len(table.headings))
    when = next((i for i in columns if fold(table.headings[i]) == "year"), None)
    if when is None:
        when = next((i for i in columns if all(map(_is_year, table.column(i)))), 0)
    years = [_year(cell) for cell in table.column(when)]
    if repeated := [year for year in years if years.count(year) > 1]:
        raise InputError(f"{repeated[0]} is given twice: keep one row for each year.")
    (counts,) = table.counts([table.chosen([i for i in columns if i != when], heading)])
    return dict(sorted(zip(years, counts, strict=True))), table.notes


def by_age(text: str, heading: str = "") -> tuple[dict[Place, dict[int, float]], list[str]]:
    """Counts by each group's first age, for each year and sex. Sexes may be down a column or across the top."""
    table = Pasted.of(text)
    free = list(range(len(table.headings)))

    def take(*words: str, fits: bool = False) -> int | None:
        found = [i for i in free if re.sub(r"[\W_]", "", fold(table.headings[i])) in words]
        found += [i for i in free if fits and all(parse_sex(c) and not is_number(c) for c in table.column(i))]
        return free.pop(free.index(found[0])) if found else None

    who, when = take("sex", "gender", fits=True), take("year")
    if when is None and len(free) > 2 and all(map(_is_year, table.column(free[0]))):
        when = free.pop(0)
    age = take("age", "ages", "agegroup", "agestart", "x")
    age = free.pop(0) if age is None else age
    sexes = {index: sex for index in free if (sex := parse_sex(table.headings[index]))}
    if who is None and len(free) == 2 and not any(table.headings):
        sexes = {free[0]: "male", free[1]: "female"}
        table.notes.append("The two columns are read as males, then females.")
    elif who is not None or len(sexes) != len(free) or len(set(sexes.values())) != len(free) or not free:
        index = table.chosen(free, heading)
        sexes = {index: sexes.get(index, "both")}
    found: dict[Place, list[tuple[AgeGroup, float]]] = {}
    for sex, counts in zip(sexes.values(), table.counts(list(sexes)), strict=True):
        for row, count in zip(table.rows, counts, strict=True):
            own = sex if who is None else parse_sex(row[who])
            if own is None:
                raise InputError(f"“{shown(row[who or 0])}” is not a sex: write male, female or both.")
            found.setdefault((None if when is None else _year(row[when]), own), []).append((parse_age(row[age]), count))
    for year in {year for year, sex in found if sex == "both"}:
        if (year, "male") in found and (year, "female") in found:
            del found[year, "both"]
            table.notes.append("The figures for both sexes are left out, since each sex is given.")
        elif (year, "male") in found or (year, "female") in found:
            raise InputError("Give males and females, or both sexes together, but not one sex and the total.")
    return {place: _groups(rows, table.notes) for place, rows in found.items()}, list(dict.fromkeys(table.notes))


def _groups(rows: list[tuple[AgeGroup, float]], notes: list[str]) -> dict[int, float]:
    """Ages that no written range covers get a group of their own, with nobody in it."""
    rows = sorted(rows, key=lambda row: row[0].start)
    counts = {group.start: count for group, count in rows}
    groups = [group for group, _ in rows]
    # Some offices write 5–10 for 5–9.
    shared = any(one.last == after.start for one, after in pairwise(groups))
    for one, after in pairwise(groups):
        if one.start == after.start:
            raise InputError(f"Age {one.start} is given twice: keep one row for each age group.")
        if one.open or (one.last or 0) > after.start:
            raise InputError(f"The group from age {after.start} overlaps the one from {one.start}.")
    for one, following in zip(groups, [*(group.start for group in groups[1:]), math.inf], strict=True):
        if one.last is not None and (end := one.last + (one.exact or not shared)) < following:
            counts[end] = 0
            notes.append(f"Nobody is counted from age {end}{f' to {following - 1}' * (following < math.inf)}.")
    return dict(sorted(counts.items()))


def _with_tabs(text: str) -> str:
    """Typed rows are split at spaces, so that the comma in `1915 84,413` is not taken for a separator."""
    lines = [line.strip() for line in text.lstrip("\ufeff").splitlines()]
    figures = [line for line in lines if line[:1].isdigit()]
    if re.search(r'[\t;|"]', text) or not figures or not all(re.match(r"[^\s,]+ +[\d-]", line) for line in figures):
        return text
    return "\n".join(map(_split_typed, lines))


def _split_typed(line: str) -> str:
    heading = re.fullmatch(r"(?i)(years?|ages?|sex)\b.*", line)
    if not heading and not re.search(r"\s\d[\d,.]*$", line):
        return line
    if heading and not all(map(parse_sex, line.split()[-2:])):
        return "\t".join(line.split(maxsplit=1))
    return re.sub(r":?\s+", "\t", line)


def _is_total(row: list[str]) -> bool:
    """A row of sums. `Total` as the sex of a row with an age and a figure is not one."""
    labels = [index for index, cell in enumerate(row) if _TOTAL.match(fold(cell))]
    if not labels:
        return False
    others = [cell for index, cell in enumerate(row) if index not in labels and cell]
    aged = len(others) > 1 and any(age_or_none(cell) and not cell.isdigit() for cell in others[:-1])
    return not (aged or (labels[0] > 0 and age_or_none(row[0]) is not None and len(others) > 1))


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"[12][,. ]?\d{3}([.,]0+)?\*?", fold(cell)))


def _year(cell: str) -> int:
    year = int(re.sub(r"\D", "", fold(cell))[:4]) if _is_year(cell) else 0
    if not 1000 <= year <= 2200:
        raise InputError(f"“{shown(cell)}” is not a year: start each row with one, such as 1915.")
    return year


def _count(row: list[str], index: int, mark: str | None) -> float:
    value = parse_number(row[index], mark)
    if not 0 <= value < 1e10 or row[index].endswith("%"):
        raise InputError(f"The row “{shown(' '.join(row))[:60]}” needs a count of people, from 0 to ten billion.")
    return value
