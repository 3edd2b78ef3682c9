"""Where a table's headings are, and what its titles say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from data.readers.ages import age_or_none
from data.readers.cells import Cell, is_number, shown
from data.readers.report import QUANTITIES
from data.readers.vocabulary import Meaning, is_total, meaning

Rows = Sequence[Sequence[Cell]]

_SEARCHED = 60
_DEEPEST = 4
_AGES_ACROSS = 5


@dataclass(frozen=True)
class Header:
    """Each column's headings from the top down. Titles are the rows before `top`; figures start at `body`."""

    top: int
    body: int
    headings: list[list[Cell]]
    age_column: int | None = None
    ages_across: bool = False


def at(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def find_header(rows: Rows) -> Header:
    """By the heading of the ages; else by a row or a column of ages; else the first full row."""
    head = rows[:_SEARCHED]
    for exact in (True, False):
        for index, row in enumerate(head):
            for column, cell in enumerate(row):
                said = meaning(cell) if isinstance(cell, str) and 0 < len(cell) < 60 else Meaning()
                if (said.role, said.exact) == ("age", exact) and (header := _from_age(rows, index, column)):
                    return header
    for index, row in enumerate(head):
        starts = [age.start for age in map(age_or_none, filled(row)) if age]
        labelled = any(isinstance(cell, str) and not is_number(cell) for cell in filled(row))
        if len(starts) >= _AGES_ACROSS and labelled and starts[0] == 0 and starts == sorted(set(starts)):
            return Header(index, index + 1, _stack(rows, index, index + 1), ages_across=True)
    widest = max((len(filled(row)) for row in head), default=0)
    for index, row in enumerate(head):
        for column, cell in enumerate(row[:8]):
            if len(filled(row)) > widest / 2 and cell != "" and _ages_start(rows, index, column):
                above = [at for at in range(index) if filled(rows[at])]
                if above and len(filled(rows[above[-1]])) >= max(1, len(filled(row)) - 1):
                    top = _top(rows, above[-1], column)
                    return Header(top, above[-1] + 1, _stack(rows, top, above[-1] + 1), column)
                return Header(index, index, [[] for _ in row], column)
    index = next((index for index, row in enumerate(head) if len(filled(row)) > widest / 2), 0)
    if rows and all(map(is_number, filled(rows[index]))):
        return Header(index, index, [[] for _ in rows[index]])
    return Header(index, index + 1, _stack(rows, index, index + 1))


def title_line(row: Sequence[Cell]) -> str:
    """A line of prose put together again, after a delimiter has cut it into cells."""
    cells = [shown(cell) for cell in filled(row)]
    return (", " if any(" " in cell for cell in cells) else " ").join(cells)


def _from_age(rows: Rows, index: int, column: int) -> Header | None:
    """The header around an age heading, if ages follow closely below it."""
    below = [line for line in range(index + 1, min(len(rows), index + 12)) if filled(rows[line])]
    # A title that mentions age, above the real heading, is not the header.
    if below and len(filled(rows[index])) == 1 and meaning(at(rows[below[0]], column)).role == "age":
        return None
    if not any(age_or_none(at(rows[line], column)) for line in below):
        return None
    body = index + 1
    for line in below[: _DEEPEST - 1]:
        cell = at(rows[line], column)
        others = [other for place, other in enumerate(rows[line]) if place != column and other != ""]
        if age_or_none(cell) or is_total(cell) or not others or not all(map(_is_heading, others)):
            break
        if len(others) == 1 and cell == "" and _is_section(others[0]) and len(filled(rows[index])) > 2:
            break
        body = line + 1
    if body == index + 1 and len(filled(rows[index])) == 1:
        top = _top(rows, index, column)
        return Header(top, body, _stack(rows, top, body), column) if top < index else None
    top = _top(rows, index, column)
    return Header(top, body, _stack(rows, top, body), column)


def _is_heading(cell: Cell) -> bool:
    return not is_number(cell) or bool(re.fullmatch(r"(1[5-9]|2[01])\d\d", shown(cell)))


def _is_section(cell: Cell) -> bool:
    said = meaning(cell)
    return said.exact and said.role is None


def _top(rows: Rows, index: int, column: int) -> int:
    """The first of the rows above a heading that spread years, sexes or quantities over the columns."""
    top = index
    for line in range(index - 1, max(index - _DEEPEST, -1), -1):
        row = rows[line]
        if not filled(row):
            continue
        over = [meaning(cell) for cell in filled(row[column + 1 :])]
        beside = [meaning(cell) for cell in filled(row[: column + 1])]
        spreads = all((said.exact and said.role is None) or said.role in QUANTITIES for said in over)
        if not (over and spreads and all(said.exact and said.role not in QUANTITIES for said in beside)):
            break
        if len(over) == 1 and not beside and not over[0].exact:
            break
        top = line
    return top


def _stack(rows: Rows, top: int, body: int) -> list[list[Cell]]:
    """An upper heading holds for the columns to its right, as a merged cell does, until the next."""
    lines = [row for row in rows[top:body] if filled(row)]
    width = max((place + 1 for row in lines for place, cell in enumerate(row) if cell != ""), default=0)
    headings: list[list[Cell]] = [[] for _ in range(width)]
    for depth, row in enumerate(lines):
        held: Cell = ""
        for place in range(width):
            cell = at(row, place)
            if cell != "":
                said = meaning(cell)
                held = cell if said.role is None or said.role in QUANTITIES else ""
            elif any(at(lower, place) != "" for lower in lines[depth + 1 :]):
                cell = held
            if cell != "":
                headings[place].append(cell)
    return headings


def _ages_start(rows: Rows, index: int, column: int) -> bool:
    """Whether a column runs 0, 1, … or 0–4, 5–9, … from this row."""
    ages = [age_or_none(at(row, column)) for row in rows[index : index + 4]]
    starts = [age.start for age in ages if age]
    return starts in ([0, 1, 2, 3], [0, 1, 5, 10], [0, 5, 10, 15], [0, 1, 5, 15], [0, 10, 20, 30])
