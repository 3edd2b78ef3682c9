"""A table of any layout, read into blocks."""

from dataclasses import dataclass, replace

from data.readers import hmd
from data.readers.block import Block, described
from data.readers.cells import shown
from data.readers.columns import FIGURES, Field, check_distinct, find_fields
from data.readers.context import Context
from data.readers.figures import runs, settle_decimal
from data.readers.header import Header, Rows, filled, find_header, title_line
from data.readers.populations import stem
from data.readers.records import collect
from data.readers.report import Correction, Ignored, Report, Role, Unusable
from data.readers.stacking import to_blocks
from data.readers.vocabulary import is_note, meaning


def survey(report: Report, rows: Rows, correction: Correction) -> "Table":
    """Find the headings. This much can be shown of any table, whatever is wrong below them."""
    header = find_header(rows)
    fields = find_fields(rows, header, correction.roles)
    titles = [(line, title_line(row)) for line, row in enumerate(rows[: header.top], 1) if filled(row)]
    report = replace(
        report,
        kind=report.kind or "table",
        columns=tuple(field.column for field in fields),
        ignored=tuple(Ignored(line, shown(text), "a title") for line, text in titles),
    )
    return Table(report, rows, header, fields, [text for _, text in titles], correction)


@dataclass(frozen=True)
class Table:
    report: Report
    rows: Rows
    header: Header
    fields: list[Field]
    titles: list[str]
    correction: Correction

    def read(self, delimiter: str) -> tuple[Report, list[Block]]:
        report, file = self.report, self.report.key
        context = self._context()
        quantity = self._check_usable(context)
        records = collect(file, self.rows, self.header, self.fields)
        if not records.figures:
            raise Unusable(f"{file} has no rows of deaths, population, rates or survivors below its headings.")
        context.assumptions |= records.assumptions
        records.figures = {
            key._replace(role=quantity) if key.role == "value" and quantity else key: figures
            for key, figures in records.figures.items()
        }
        decimal = self.correction.decimal
        mark, doubt = (decimal, "") if decimal else settle_decimal(file, records.figures, delimiter)
        if doubt:
            context.assume(doubt)
        blocks = to_blocks(report, runs(file, records, mark), context)
        report = replace(
            report,
            kind=context.title.kind if context.title else report.kind,
            columns=tuple(
                replace(column, role=quantity) if column.role == "value" and quantity else column
                for column in report.columns
            ),
            ignored=tuple(sorted([*report.ignored, *records.ignored], key=lambda row: row.line)),
            assumptions=(*report.assumptions, *context.assumptions),
            decimal=mark,
        )
        report = described(report, blocks)
        return report, [replace(block, origin=report) for block in blocks]

    def _context(self) -> Context:
        file = self.report.key
        title = next(filter(None, (hmd.read_title(file, line) for line in self.titles)), None)
        titles = [meaning(text) for text in self.titles if not is_note(text)]
        # A bare year or sex outranks a title that every sheet may share, and the main title its subtitles.
        hints = [("the sheet's name", meaning(self.report.sheet))]
        hints += [("the title", said) for said in reversed(titles) if said.exact]
        hints += [("the title", said) for said in titles if not said.exact]
        hints.sort(key=lambda hint: not hint[1].exact)
        hints.append(("the file's name", meaning(stem(self.report.file))))
        return Context(self.correction, title, [] if title else hints, {})

    def _check_usable(self, context: Context) -> Role | None:
        """The quantity in columns that name none."""
        file, roles = self.report.key, {field.role for field in self.fields}
        if not any(map(filled, self.rows[self.header.body :])):
            raise Unusable(f"{file} has no rows below its headings.")
        if "age" not in roles and not self.header.ages_across:
            raise Unusable(f"{file} has no column of ages: head one “Age”, or choose it among the columns.")
        unnamed = "value" in roles and "measure" not in roles
        quantity = context.quantity() if unnamed else None
        if roles.isdisjoint(FIGURES) or (unnamed and quantity in (None, "ex")):
            raise Unusable(
                f"{file} does not say that it holds deaths, exposure, population, mx, qx or lx: name them in "
                "its headings, or choose what the columns are."
            )
        check_distinct(file, self.fields)
        return quantity
