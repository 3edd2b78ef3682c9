"""Studies: versioned TOML files that name a population, an event and their sources."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from data.studies.file import Study, read_study


@cache
def builtin_studies() -> Mapping[str, Study]:
    """Every study file in this folder, by its name."""
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return {file.stem: read_study(file.read_bytes(), file.name) for file in files}


__all__ = ["Study", "builtin_studies", "read_study"]
