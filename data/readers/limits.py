"""How much the readers take. Each limit is checked before the work that it bounds."""

from model.types import InputError

MB = 2**20
UPLOAD_BYTES = 64 * MB
FILE_BYTES = 64 * MB
UNPACKED_BYTES = 400 * MB
WORKBOOK_BYTES = 50 * MB
MEMBERS = 2_000
SHEETS = 300
ROWS = 300_000
COLUMNS = 1_000
CELLS = 3_000_000
POPULATIONS = 1_000
OLDEST_AGE = 130


def check_size(name: str, size: int, limit: int, verb: str = "is") -> None:
    if size > limit:
        raise InputError(
            f"{name} {verb} {size / MB:,.1f} MB, above the limit of {limit / MB:,.0f} MB: "
            "keep only the tables that you need."
        )


def check_count(name: str, count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"{name} has more than the limit of {limit:,} {things}: keep only those that you need.")


def check_shape(name: str, rows: int, columns: int) -> None:
    check_count(name, rows, ROWS, "rows")
    check_count(name, columns, COLUMNS, "columns")
    check_count(name, rows * columns, CELLS, "cells")
