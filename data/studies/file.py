"""Read study files of every kind."""

from data.studies.war import WarStudy
from data.toml import parse, validate
from model.types import InputError

Study = WarStudy
_KINDS: dict[str, type[Study]] = {"war": WarStudy}


def read_study(content: bytes, name: str) -> Study:
    fields = parse(content, name)
    schema = _KINDS.get(str(fields.get("kind")))
    if schema is None:
        raise InputError(f"{name} is not a study: its kind must be {' or '.join(_KINDS)}.")
    return validate(schema, fields, name)
