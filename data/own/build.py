"""From a filled form to a study that carries its own series."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from pydantic import ValidationError

from data.own.form import FieldError, Form, Reader, about
from data.own.population import BASELINE_YEAR, YEARS_AFTER, chosen_series, for_war
from data.studies.parts import Origin, Source, Table
from data.studies.war import WarStudy
from model.series import Coverage, Series
from model.settings import ModelName, Settings
from model.types import InputError
from model.war import CivilianDeaths, Strength, War

_COVERAGE: dict[str, Coverage] = {"registered": "unstated", "civilian": "civilian", "total": "total"}
_TABLES = {
    "deaths": "Military deaths by year",
    "female_deaths": "Military deaths of women",
    "deaths_by_age": "Military deaths by age",
    "strength": "Army strength",
    "people": "Population by age",
    "civilians": "Civilian deaths by year",
    "civilians_by_age": "Civilian deaths by age",
}


def what_if(country: str, military: str, civilians: str, year: str = "", pattern: str = "population") -> Form:
    """The form for one year of war in a country of the UN's baseline."""
    year = year or str(BASELINE_YEAR)
    tolls = {"deaths": military.strip(), "civilians": civilians.strip()}
    fields = {name: f"{year}\t{toll}" for name, toll in tolls.items() if toll}
    return Form.model_validate({"population": f"un:{country}", "baseline_year": year, "pattern": pattern, **fields})


def build(reader: Reader, available: Sequence[Series]) -> tuple[WarStudy, str]:
    """The study, and which model it uses and why."""
    form = reader.form
    yearly = {name: reader.yearly(name) for name in ("deaths", "female_deaths", "strength", "civilians")}
    aged = {name: reader.aged(name) for name in ("deaths_by_age", "civilians_by_age")}
    series, held = chosen_series(reader, available)
    war = _war(reader, yearly, aged)
    if held is None and not form.holds:
        raise FieldError("holds", "Say whether this series already holds the war's deaths.")
    coverage = "unstated" if held is not None else _COVERAGE[form.holds]
    if held is not None and (war.closing_year or war.closed_borders):
        name = "closing_year" if war.closing_year else "closed_borders"
        raise FieldError(name, "One year stands for all, so there is no later count to close on: leave this empty.")
    series = replace(for_war(reader, series, held, war.years, war.closing_year), coverage=coverage)
    model, reason = pick_model(war, coverage)
    if war.female_deaths and not (war.deaths and "female" in series.deaths and model == "allocation"):
        message = "Women's military deaths need the men's, a series by sex, and the allocation model: leave them out."
        raise FieldError("female_deaths", message)
    last = int(series.years[-1])
    # The models follow soldiers by single age, so they stop short of the series' open group.
    with about("ages"):
        war = replace(war, ages=(war.ages[0], min(war.ages[1], int(series.ages[-1]) - 1 - (model == "flows"))))
    if model == "flows" and war.closing_year is None and last > war.years[-1]:
        war = replace(war, closing_year=min(last, war.years[-1] + YEARS_AFTER))
    serving = range(war.years[0], war.closing_year or war.years[-1] + 1)
    # A count on 1 January closes the year before.
    outside = [entry.year for entry in war.strength if entry.year - (entry.when == "january") not in serving]
    if outside and model == "flows":
        raise FieldError("strength", f"The count for {outside[0]} falls before the war or after the army is home.")

    tolls = {year: war.deaths.get(year, 0.0) for year in war.years}
    for entry in war.civilian_deaths:
        tolls[entry.year] += sum(entry.by_age.values())
    citation = form.source.strip() or "Entered by the author of this study"
    event = form.event.strip() or ("What-if" if held is not None else "Own study")
    try:
        study = WarStudy(
            place=form.place.strip() or series.name[:120],
            event=f"{event[:95]}, on a {held} baseline" if held else event,
            years=(int(series.years[0]), last),
            year=max(tolls, key=tolls.__getitem__),
            series=Origin(table=Table.of(series)),
            war=war,
            settings=Settings(model=model),
            sources=tuple(
                Source(what=what, citation=citation, label="published" if form.source.strip() else "what-if")
                for name, what in _TABLES.items()
                if name in reader.echo
            ),
            notes=(reason,),
        )
    except ValidationError as error:
        raise InputError(
            f"This study cannot be built: {error.errors()[0]['msg'].removeprefix('Value error, ')}."
        ) from error
    return study, reason


def pick_model(war: War, coverage: Coverage) -> tuple[ModelName, str]:
    if not war.deaths:
        return (
            "allocation",
            "No model is fitted: there are no military deaths, and the civilians' are counted as given.",
        )
    if coverage == "civilian":
        check = "the army's strength checks them" if war.strength else "with no army strength, nothing checks them"
        unused = " Deaths by age serve only the other model." if war.deaths_by_age else ""
        return "flows", (
            "The population flows model is used, because the series leaves the soldiers out of its population: "
            f"the missing men are taken to be the army, and {check}.{unused}"
        )
    shape = "fitted to the deaths by age" if war.deaths_by_age else "that is assumed, since no deaths by age are given"
    unused = " Army strength is not used: that needs a series of civilians." if war.strength else ""
    return "allocation", (
        "The allocation model is used, because the population includes the soldiers: each year's military deaths "
        f"are spread over ages by a gamma curve {shape}.{unused}"
    )


def _war(reader: Reader, yearly: dict[str, dict[int, float]], aged: dict[str, dict]) -> War:
    form, by_age = reader.form, aged["civilians_by_age"]
    deaths = yearly["deaths"] if any(yearly["deaths"].values()) else {}
    if not (deaths or any(yearly["civilians"].values()) or by_age):
        raise FieldError("deaths", "Give some military deaths, some civilian deaths, or both.")
    dated = [*yearly["deaths"], *yearly["female_deaths"], *yearly["civilians"], *(year for year, _ in by_age if year)]
    start, end = reader.day("start", last=False), reader.day("end", last=True)
    if start is None and not dated:
        raise FieldError("start", "Say when the war starts.")
    start = start or date(min(dated), 1, 1)
    end = end or date(max([start.year, *dated]), 12, 31)
    with about("end" if end < start else "start"):
        war = War(start, end, deaths, yearly["female_deaths"])
        war = replace(war, civilian_deaths=_civilians(reader, war, yearly["civilians"], by_age))
    men = aged["deaths_by_age"]
    if men and (
        len(men) > 1 or not deaths or next(iter(men))[1] == "female" or not any(next(iter(men.values())).values())
    ):
        raise FieldError(
            "deaths_by_age", "Give one count of men for each age over the whole war, and their deaths by year."
        )
    strength = tuple(Strength(year, count, form.strength_when) for year, count in yearly["strength"].items() if count)
    war = replace(war, deaths_by_age=next(iter(men.values()), {}), strength=strength)
    with about("ages"):
        war = replace(war, ages=reader.pair("ages", "18-60") or war.ages)
    if outside := [age for age, count in war.deaths_by_age.items() if count and age > war.ages[1]]:
        raise FieldError("ages", f"Deaths are given from age {outside[0]}, above the oldest soldiers' {war.ages[1]}.")
    war = replace(war, deaths_by_age={age: count for age, count in war.deaths_by_age.items() if age <= war.ages[1]})
    with about("closing_year"):
        borders = reader.pair("closed_borders", "1915-1918")
        return replace(war, closing_year=reader.year("closing_year"), closed_borders=borders)


def _civilians(reader: Reader, war: War, totals: dict[int, float], tables: dict) -> tuple[CivilianDeaths, ...]:
    """A table by age with no years is the pattern of the yearly totals, or else the toll of the whole war."""
    pattern = reader.form.pattern
    if not tables:
        return tuple(CivilianDeaths(year, "both", {0: count}, pattern) for year, count in totals.items() if count)
    if any(year for year, _ in tables):
        if totals:
            raise FieldError("civilians", "The table by age has its own years: leave this empty.")
        return tuple(CivilianDeaths(year, sex, counts, pattern) for (year, sex), counts in tables.items())
    whole = sum(sum(counts.values()) for counts in tables.values())
    if not whole:
        raise FieldError("civilians_by_age", "This table holds no deaths.")
    if totals:
        shares = {year: count / whole for year, count in totals.items()}
        reader.echo["civilians_by_age"] += " It is scaled to the deaths of each year."
    else:
        lengths = {year: war.window(year)[1] - war.window(year)[0] for year in range(war.start.year, war.end.year + 1)}
        shares = {year: length / sum(lengths.values()) for year, length in lengths.items()}
        reader.echo["civilians_by_age"] += " It is spread evenly over the war." * (len(shares) > 1)
    return tuple(
        CivilianDeaths(year, sex, {age: count * share for age, count in counts.items()}, pattern)
        for year, share in shares.items()
        for (_, sex), counts in tables.items()
    )
