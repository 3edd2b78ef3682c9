"""The format of the built-in data files: `# key: value` lines, then a CSV table."""

import csv
import gzip
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from model.types import Floats, Ints, Sex

FOLDER = Path(__file__).parent
FORMAT = "1"


@dataclass(frozen=True, eq=False)
class Sheet:
    """A file's sources and its cells, as text."""

    sources: tuple[str, ...]
    columns: list[str]
    rows: list[list[str]]

    def by_year(self, sex: Sex) -> tuple[Ints, Floats]:
        """For a table that starts `year,sex`: one sex's years and other columns. An empty cell is NaN."""
        rows = [row for row in self.rows if row[1] == sex]
        figures = [[float(cell or "nan") for cell in row[2:]] for row in rows]
        return np.array([int(row[0]) for row in rows]), np.array(figures)


def read_sheet(path: Path) -> Sheet:
    content = path.read_bytes()
    lines = (gzip.decompress(content) if path.suffix == ".gz" else content).decode().splitlines()
    if lines[:1] != [f"# format: {FORMAT}"]:
        raise ValueError(f"{path.name} is not in format {FORMAT} of the built-in data.")
    sources = tuple(line.removeprefix("# source: ") for line in lines if line.startswith("# source: "))
    columns, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return Sheet(sources, columns, rows)


def write_sheet(path: Path, about: str, sheet: Sheet) -> None:
    notes = [f"format: {FORMAT}", f"about: {about}", *(f"source: {source}" for source in sheet.sources)]
    rows: Iterable[Sequence[str]] = [sheet.columns, *sheet.rows]
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(f"# {note}\n" for note in notes)
        csv.writer(file, lineterminator="\n").writerows(rows)
