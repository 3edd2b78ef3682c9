"""The role of each column, from its headings, its content and the user's corrections."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from data.readers.ages import age_or_none
from data.readers.cells import MISSING, Cell, fold, is_number, shown
from data.readers.header import Header, Rows, at, filled
from data.readers.report import QUANTITIES, Column, Role
from data.readers.vocabulary import Meaning, meaning
from model.types import InputError

FIGURES: tuple[Role, ...] = (*QUANTITIES, "value")
_SINGLE: tuple[Role, ...] = ("age", "age_end", "width", "year", "year_end", "sex", "measure")
# The sets of quantities that a table is read by, best first.
_PREFERRED: tuple[tuple[set[Role], set[Role]], ...] = (
    ({"deaths", "exposure"}, {"january"}),
    ({"deaths", "population"}, {"january"}),
    ({"deaths", "mx"}, {"january"}),
    ({"mx"}, {"january"}),
    ({"qx"}, {"ex"}),
    ({"lx"}, {"ex"}),
    ({"exposure"}, {"january"}),
    (set(), {"deaths", "population", "january"}),
)


@dataclass(frozen=True)
class Field:
    """A column with all that its headings say."""

    column: Column
    said: Meaning

    @property
    def index(self) -> int:
        return self.column.index

    @property
    def role(self) -> Role:
        return self.column.role

    @property
    def label(self) -> str:
        return f"column {self.column.heading or self.index + 1!r}"


def find_fields(rows: Rows, header: Header, roles: Mapping[int, Role]) -> list[Field]:
    sample = list(islice((row for row in rows[header.body :] if len(filled(row)) > 1), 12))
    contents = [filled([at(row, index) for row in sample]) for index in range(len(header.headings))]
    said = [_combined(cells) for cells in header.headings]
    ages: dict[int, str] = {}
    for index, cells in enumerate(header.headings):
        if index in roles:
            said[index] = replace(said[index], role=roles[index], exact=True, symbol="")
        elif index == header.age_column:
            said[index] = Meaning("age", exact=True)
        else:
            said[index] = _by_content(said[index], contents[index])
        if header.ages_across and cells and age_or_none(cells[-1]):
            ages[index] = shown(cells[-1])
            said[index] = Meaning(roles.get(index, "value"), exact=True)
        elif header.ages_across and said[index].role in FIGURES:
            said[index] = Meaning("ignore")
    chosen = [one.role or "ignore" for one in said] if ages else choose(said, set(roles))
    for role in _SINGLE:
        rivals = [index for index, own in enumerate(chosen) if own == role]
        rivals.sort(key=lambda index: (index not in roles, index != header.age_column, not said[index].exact))
        for index in rivals[1:]:
            chosen[index] = "ignore"
    fields = []
    for index, (cells, one, role) in enumerate(zip(header.headings, said, chosen, strict=True)):
        figures = role in FIGURES
        column = Column(
            index,
            " ".join(map(shown, cells)),
            role,
            one.sex if figures else None,
            sum(one.period) // 2 if figures and one.period else None,
            ages.get(index),
            tuple(shown(at(row, index)) for row in sample[:3]),
        )
        fields.append(Field(column, one))
    return fields


def choose(said: Sequence[Meaning], fixed: set[int]) -> list[Role]:
    """Which of a table's quantities to read. Those in `fixed` are the user's, and their rivals yield."""
    held = {one.role for one in said}
    tabled = not held.isdisjoint({"qx", "lx"})
    roles: list[Role] = []
    for one in said:
        role = one.role or "ignore"
        if one.symbol in ("ex", "e") and tabled:
            role = "ex"
        elif role in ("deaths", "exposure", "population") and not one.exact:
            role = "ignore" if tabled or (one.symbol and "mx" in held) else role
        roles.append(role)
    asked = {roles[index] for index in range(len(roles)) if index in fixed} & set(QUANTITIES)
    options = [needed | extra for needed, extra in _PREFERRED if needed <= set(roles)]
    kept = next((option for option in options if asked <= option), options[0] | asked)
    # Beside named quantities, columns that name none are something else.
    bare = kept.isdisjoint(roles) or any(role == "value" and index in fixed for index, role in enumerate(roles))
    roles = [role if role not in FIGURES or role in kept or (role == "value" and bare) else "ignore" for role in roles]
    dated = {role for role, one in zip(roles, said, strict=True) if one.period}
    best: dict[tuple, int] = {}
    for index in sorted(range(len(said)), key=lambda index: (index not in fixed, not said[index].exact)):
        one, role = said[index], roles[index]
        if role not in FIGURES:
            continue
        first = best.setdefault((role, one.sex, one.period), index)
        outranked = (first in fixed, said[first].exact) > (index in fixed, one.exact)
        # The second lx of a life table is its Lx, and a column with no year among years is their total.
        spare = (role == "lx" and first != index) or (role in dated and not one.period)
        if outranked or (spare and index not in fixed):
            roles[index] = "ignore"
    return roles


def check_distinct(key: str, fields: Sequence[Field]) -> None:
    seen: dict[tuple, Field] = {}
    for field in fields:
        if field.role in FIGURES:
            first = seen.setdefault((field.role, field.said.sex, field.said.period, field.column.age), field)
            if first is not field:
                raise InputError(
                    f"{key}: {first.label} and {field.label} seem to hold the same thing: remove one, or "
                    "mark it as not used."
                )


def _combined(cells: Sequence[Cell]) -> Meaning:
    """The meaning of headings stacked above one column. The lowest that speaks decides."""
    parts = [meaning(cell) for cell in reversed(cells)]
    named = [part for part in parts if part.role]
    named.sort(key=lambda part: (part.role == "value", not (part.exact or part.symbol)))
    lead = named[0] if named else Meaning(exact=bool(parts) and parts[0].exact)
    if parts and parts[0].role is None and not parts[0].exact and not str(cells[-1]).startswith(("(", "[")):
        lead = replace(lead, exact=False)
    return replace(
        lead,
        sex=next((part.sex for part in parts if part.sex), None),
        period=next((part.period for part in parts if part.period), None),
        scale=next((part.scale for part in parts if part.scale), None),
    )


def _by_content(said: Meaning, cells: Sequence[Cell]) -> Meaning:
    numeric = sum(is_number(cell) or fold(cell) in MISSING for cell in cells) >= len(cells) / 2
    if said.symbol == "n" and cells and sum(fold(cell) in ("1", "4", "5", "10") for cell in cells) > len(cells) / 2:
        return Meaning("width", exact=True)
    if said.role == "population" and not any(map(is_number, cells)) and not numeric:
        return Meaning("name")
    if said.role is None and said.exact and numeric and (said.sex or said.period):
        return replace(said, role="value")
    if said.role in FIGURES and not said.exact and not numeric:
        return Meaning()
    return said
