"""One file, sent to the reader that its content calls for."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from data.readers import hmd
from data.readers.block import Block, described
from data.readers.report import Correction, Report, Unusable
from model.types import InputError

Outcome = tuple[Report, list[Block]]


def failed(report: Report, error: InputError) -> Outcome:
    return replace(
        report, status="skipped" if isinstance(error, Unusable) else "refused", message=str(error)
    ), []


def read_file(name: str, content: bytes, corrections: Mapping[str, Correction]) -> Iterator[Outcome]:
    text = content.decode("latin-1")
    title = hmd.read_title(name, text[:400].split("\n")[0])
    intact = title and hmd.read_intact(Report(name), title, text)
    if not intact:
        raise Unusable(f"{name} is not an HMD text file.")
    yield described(*intact), intact[1]
