"""Mortality files to series: the HMD's text files and zips, delimited text, and workbooks."""

from data.readers.reading import read_files, read_paths
from data.readers.report import ROLES, UNDATED, Column, Correction, Ignored, Reading, Report, Role

__all__ = [
    "ROLES",
    "UNDATED",
    "Column",
    "Correction",
    "Ignored",
    "Reading",
    "Report",
    "Role",
    "read_files",
    "read_paths",
]
