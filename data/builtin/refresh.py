"""Compute the headline figures and the measured errors from HMD files: python -m data.builtin.refresh FOLDER"""

import argparse
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from data.builtin.comparison import measure_error, observed_series, war_study
from data.builtin.errors import RebuiltError
from data.builtin.files import FOLDER, Sheet, write_sheet
from data.builtin.headlines import ABOUT, ABOUT_TOTALS, HMD, rate_sheet, war_sheet
from data.builtin.recipes import RECIPES
from data.builtin.series import assemble
from data.readers import read_paths
from model.registered import remove_military
from model.series import Series
from model.types import InputError

REBUILT = tuple(name for name, recipe in RECIPES.items() if recipe.kind != "published")
_ABOUT_ERRORS = "The largest absolute error of each rebuilt series against the observed one, in years."


def refresh(loaded: Sequence[Series], folder: Path) -> dict[str, RebuiltError]:
    """Write `headlines/` and `errors.csv` under `folder`. Nothing is written if a series is missing."""
    sheets = {name: _headlines(name, loaded) for name in REBUILT}
    for name, sheet in sheets.items():
        about = ABOUT + ABOUT_TOTALS if RECIPES[name].kind == "war" else ABOUT
        write_sheet(folder / "headlines" / f"{name}.csv", about, sheet)
    errors = {name: measure_error(name, assemble(name, folder), loaded) for name in REBUILT}
    rows = [
        [name, *(f"{gap:.3f}" for gap in (e.e0, e.sd, e.edagger)), str(e.first_year), str(e.last_year)]
        for name, e in errors.items()
    ]
    columns = ["series", *(field.name for field in fields(RebuiltError))]
    write_sheet(folder / "errors.csv", _ABOUT_ERRORS, Sheet((HMD,), columns, rows))
    return errors


def _headlines(name: str, loaded: Sequence[Series]) -> Sheet:
    recipe = RECIPES[name]
    observed = observed_series(recipe, loaded)
    if recipe.kind != "war":
        return rate_sheet(recipe, observed)
    study = war_study(name)
    if study.series.holds:
        observed = remove_military(observed, study.war)
    return war_sheet(recipe, observed, observed_series(recipe, loaded, soldiers=True), study.war)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m data.builtin.refresh", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER", help="HMD files, zips or folders")
    parser.add_argument("--into", type=Path, default=FOLDER, help="where to write (default: data/builtin)")
    options = parser.parse_args(arguments)
    try:
        errors = refresh(read_paths(options.paths).series, options.into)
    except InputError as error:
        parser.exit(2, f"{error}\n")
    for name, gap in errors.items():
        print(f"{name:20} e0 {gap.e0:.2f}  sd {gap.sd:.2f}  edagger {gap.edagger:.2f}")


if __name__ == "__main__":
    main()
