"""The sheets of an Excel or OpenDocument workbook.

The library lays every sheet out in full, so two distant cells could claim gigabytes. Each sheet's
extent is therefore measured in the file before the library sees it.
"""

import io
import re
import string
import struct
from collections.abc import Iterator

from data.readers import limits, sources
from data.readers.cells import Cell
from data.readers.report import Unusable
from model.types import InputError

OLE_MARK = b"\xd0\xcf\x11\xe0"
_REFERENCE = re.compile(rb"""r\s*=\s*["']([A-Za-z]{1,9}+\d{1,12}+)["'](?![^<>]*+(?<=/)>)""")
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")
_XLSX_ROW = re.compile(rb"<(?:\w+:)?row[\s>/]")
_XLSX_ROW_NUMBER = re.compile(rb"""\sr\s*=\s*["'](\d{1,12})["']""")
_XLSX_UNPLACED = re.compile(rb"c(?<=[<:]c)(?=[\s>/])(?![^<>]*?\sr\s*=)")
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)")
_ODS_REPEAT = re.compile(rb"""-repeated\s*=\s*["']\+?(\d{1,18})""")
# BIFF8's DIMENSIONS record: the first and last row and column of a sheet.
_XLS_EXTENT = re.compile(rb"\x00\x02\x0e\x00(.{12})\x00\x00", re.DOTALL)


def read_sheets(name: str, content: bytes) -> Iterator[tuple[str, list[list[Cell]]]]:
    """Each sheet's name and rows. Dates become ISO text."""
    _check_extent(name, content)
    from python_calamine import CalamineWorkbook, PasswordError

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        limits.check_count(name, len(book.sheet_names), limits.SHEETS, "sheets")
        cells = 0
        for title in book.sheet_names:
            sheet = book.get_sheet_by_name(title)
            height, width = (sheet.end[0] + 1, sheet.end[1] + 1) if sheet.end else (0, 0)
            limits.check_shape(name, height, width)
            cells += height * width
            limits.check_count(name, cells, limits.CELLS, "cells")
            rows = sheet.to_python(skip_empty_area=False)
            yield sources.printable(title), [[_cell(value) for value in row] for row in rows]
    except (InputError, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise InputError(f"{name} is protected by a password: save it without one.") from error
    # A panic in the library's Rust code arrives as a BaseException.
    except BaseException as error:
        raise Unusable(f"{name} is not a workbook that can be read: save it again as .xlsx or CSV.") from error


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()


def _check_extent(name: str, content: bytes) -> None:
    if content.startswith(OLE_MARK):
        claims = (struct.unpack("<IIHH", record) for record in _XLS_EXTENT.findall(content))
        extents = [(rows, columns) for _, rows, _, columns in claims if rows <= 2**16 and columns <= 2**8]
    else:
        archive = sources.open_zip(name, content)
        if not sources.is_workbook(archive):
            raise Unusable(f"{name} is a zip inside a zip: unpack it and load it by itself.")
        if "xl/workbook.bin" in archive.namelist():
            raise Unusable(f"{name} is a binary workbook: save it as .xlsx.")
        limits.check_size(name, sources.unpacked_size(archive), limits.WORKBOOK_BYTES, "unpacks to")
        extents = []
        for entry in archive.infolist():
            part = sources.unpack(name, archive, entry)
            if b"sheetData" in part:
                extents.append(_xlsx_extent(name, part))
            elif b"table:table" in part:
                extents += _ods_extents(name, part)
    for rows, columns in extents:
        limits.check_shape(name, rows, columns)
    limits.check_count(name, sum(rows * columns for rows, columns in extents), limits.CELLS, "cells")


def _xlsx_extent(name: str, xml: bytes) -> tuple[int, int]:
    """From the cells that hold something: the dimension that a sheet declares need not be true."""
    limits.check_count(name, xml.count(b"<"), 4 * limits.CELLS, "parts")
    letters: set[bytes] = set()
    rows = start = 0
    while start < len(xml):
        end = xml.find(b"<", start + limits.MB) % (len(xml) + 1)
        found = b" ".join(_REFERENCE.findall(xml, start, end)).upper()
        letters.update(found.translate(None, string.digits.encode()).split())
        numbers = set(found.translate(None, string.ascii_uppercase.encode()).split())
        rows = max([rows, *map(int, numbers)])
        start = end
    columns = max(map(_column_number, letters), default=0)
    limits.check_shape(name, rows, columns)
    if _XLSX_UNPLACED.search(xml):
        # Cells without a reference follow on from the one before.
        lines = _XLSX_ROW.split(xml, limits.ROWS + 1)
        rows = max([rows, len(lines) - 1, *map(int, _XLSX_ROW_NUMBER.findall(xml))])
        limits.check_count(name, rows, limits.ROWS, "rows")
        columns += max(sum(1 for _ in _XLSX_CELL.finditer(line)) for line in lines)
    return rows, columns


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _ods_extents(name: str, xml: bytes) -> list[tuple[int, int]]:
    """Rows and cells may be marked as repeated. Empty ones count only if something follows them."""
    extents: list[tuple[int, int]] = []
    row = column = 0
    for match in _ODS_TAG.finditer(xml):
        tag, attributes = match.groups()
        repeat = _ODS_REPEAT.search(attributes) if b"-repeated" in attributes else None
        count = int(repeat[1]) if repeat else 1
        if tag == b"table" or not extents:
            extents.append((0, 0))
            limits.check_count(name, len(extents), limits.SHEETS, "sheets")
            row = column = 0
        elif tag == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes or b"formula" in attributes:
                extents[-1] = (row, max(column, extents[-1][1]))
    return extents
