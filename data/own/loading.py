"""Add, correct and remove files. Each change gives a new collection, and leaves the old one as it was."""

import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from data.own.collection import Collection, pack, unpack
from data.readers import Correction, Report, limits, read_files
from data.readers.populations import unique
from data.readers.sources import ZIP_MARK, printable
from model.types import InputError

LONGEST_READING = 60
LARGEST_FIGURES = 64 * limits.MB
_REFUSED = 3


def add(before: Collection, files: Sequence[tuple[str, bytes]]) -> Collection:
    """A file takes the place of a refused one of the same name. Files that give nothing to correct are not kept."""
    limits.check_count("The upload", len(files), limits.MEMBERS, "files")
    after, added = before, []
    for given, content in files:
        name = printable(given)[-120:].replace("/", " ") or "Unnamed"
        if after.files.get(name) == content:
            continue
        if name in before.files and name not in added and not _populations(before.reports_of(name)):
            after = _without(after, name)
        added.append(name := unique(name, set(after.names)))
        after = replace(after, names=(*after.names, name), files={**after.files, name: content})
    if not added:
        raise InputError("These files are loaded already." if files else "Choose at least one file.")
    after = _read_apart(after)
    reports = [report for name in added for report in after.reports_of(name)]
    if not any(report.populations or report.columns or report.years for report in reports):
        raise InputError(max(reports, key=lambda report: report.status == "refused").message)
    # A new file that contradicts an earlier one would take the earlier series with it.
    spoilt = {report.key: report.message for report in after.reports if report.status == "refused"}
    for report in before.reports:
        if report.populations and report.key in spoilt:
            raise InputError(f"Nothing was added. {spoilt[report.key]}")
    return after


def correct(before: Collection, key: str, correction: Correction) -> Collection:
    if not any(report.key == key for name in before.files for report in before.reports_of(name)):
        raise InputError("That file is not among those that can be corrected.")
    return _read_apart(replace(before, corrections={**before.corrections, key: correction}))


def remove(before: Collection, name: str) -> Collection:
    if name not in before.names:
        raise InputError("That file is not among those loaded.")
    return _read_apart(_without(before, name))


def _without(collection: Collection, name: str) -> Collection:
    gone = {report.key for report in collection.reports_of(name)}
    return Collection(
        collection.series,
        tuple(report for report in collection.reports if report.key not in gone),
        tuple(other for other in collection.names if other != name),
        {other: content for other, content in collection.files.items() if other != name},
        {key: one for key, one in collection.corrections.items() if key not in gone},
    )


def _populations(reports: Sequence[Report]) -> set[str]:
    return {name for report in reports for name in report.populations}


def read(collection: Collection) -> Collection:
    """Read the files that are kept, and put their series beside the settled ones."""
    reading = read_files(list(collection.files.items()), collection.corrections)
    fresh = replace(collection, reports=reading.reports)
    settling = [name for name in fresh.files if _settled(fresh, name)]
    renewed = _populations([report for name in settling for report in fresh.reports_of(name)])
    earlier = {name: collection.reports_of(name) for name in collection.names if name not in collection.files}
    # A new download of a population takes the place of the old one. Any other namesake gets a number.
    earlier = {name: reports for name, reports in earlier.items() if not _populations(reports) <= renewed}
    kept = [report for reports in earlier.values() for report in reports]
    series = {one.name: one for one in collection.series if one.name in _populations(kept) - renewed}
    names = {}
    for one in reading.series:
        names[one.name] = unique(one.name, series)
        series[names[one.name]] = replace(one, name=names[one.name])
    reports = [replace(one, populations=tuple(names[name] for name in one.populations)) for one in reading.reports]
    result = Collection(
        tuple(series[name] for name in sorted(series)),
        (*kept, *reports),
        tuple(name for name in collection.names if name in earlier or name in collection.files),
        {name: content for name, content in collection.files.items() if name not in settling},
        collection.corrections,
    )
    limits.check_size("What is loaded", result.size, LARGEST_FIGURES, "takes")
    return result


def _settled(collection: Collection, name: str) -> bool:
    """A faultless zip from the HMD leaves nothing to correct or to join, so its figures alone are stored."""
    reports = collection.reports_of(name)
    own = _populations(reports)
    others = [report for other in collection.files if other != name for report in collection.reports_of(other)]
    return (
        collection.files[name].startswith(ZIP_MARK)
        and bool(own)
        and own.isdisjoint(_populations(others))
        and not any(report.status == "refused" or report.kind == "table" for report in reports)
    )


def _read_apart(collection: Collection) -> Collection:
    """`read` in a process of its own, which can be stopped, and does not hold the server's interpreter lock."""
    limits.check_size(
        "With the files already loaded, this", sum(map(len, collection.files.values())), limits.UPLOAD_BYTES
    )
    path = os.pathsep.join(filter(None, (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH"))))
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", "data.own.loading"],
            input=pack(collection),
            capture_output=True,
            timeout=LONGEST_READING,
            env={**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
        )
    except subprocess.TimeoutExpired as error:
        raise InputError(f"Reading took more than {LONGEST_READING} seconds: load fewer files at once.") from error
    if done.returncode == _REFUSED:
        raise InputError(done.stdout.decode())
    if done.returncode:
        raise RuntimeError(f"The reader stopped with status {done.returncode}: {done.stderr.decode(errors='replace')}")
    return unpack(done.stdout)


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(pack(read(unpack(sys.stdin.buffer.read()))))
    except InputError as refusal:
        sys.stdout.buffer.write(str(refusal).encode(errors="replace"))
        sys.exit(_REFUSED)
