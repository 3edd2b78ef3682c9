"""Read and write study files."""

import tomllib

from pydantic import ValidationError

from data.studies.war import WarStudy
from model.types import InputError

Study = WarStudy


def read_study(content: bytes, name: str) -> Study:
    return WarStudy.model_validate(tomllib.loads(content.decode()))
