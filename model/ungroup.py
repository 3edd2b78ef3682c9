"""Single ages from age groups, by a penalised composite link model (Rizzi, Gampe and Eilers 2015)."""

from dataclasses import replace

import numpy as np

from model.series import Series
from model.types import Floats, InputError, Ints

# Counts are scaled to this mean, so that the fit does not depend on the size of the population.
_MEAN_COUNT = 1e4
SMOOTHING = 100.0
# Keeps the equations regular where too few groups hold anything to fix a level and a slope.
_RIDGE = 1e-6
_STEPS = 60
_TOLERANCE = 1e-5
_NOTE = "Single ages are estimated from age groups by a penalised composite link model."


def split(ages: Ints, counts: Floats, exposure: Floats | None = None, smoothing: float = SMOOTHING) -> Floats:
    """One count for each age from `ages[0]` to `ages[-1]`, which stays the open group.

    The groups' counts are Poisson with mean C (e · exp η), where C sums ages into groups and e is the
    single-age `exposure`, or 1. The fit penalises the squared second differences of η, and each group is
    then scaled to its own total. So totals are kept, every age of a group that holds anything is
    positive, and a missing group stays missing.
    """
    if (counts < 0).any():
        raise InputError("Counts below zero cannot be split into single ages.")
    widths = np.diff(ages)
    group = np.repeat(np.arange(len(widths)), widths)
    if (widths == 1).all():
        return counts.astype(float)
    closed = counts[:-1]
    known = np.isfinite(closed)
    offset = np.ones(len(group)) if exposure is None else np.nan_to_num(exposure[:-1])
    exposed = np.bincount(group, offset) > 0
    offset = np.where(exposed[group], offset, 1.0)
    fitted = known & exposed
    shape = offset
    if closed[fitted].sum() > 0:
        link = (group == np.flatnonzero(fitted)[:, None]) * offset
        penalty = smoothing * _roughness(ages[0] + np.arange(len(group)), exposure is not None)
        shape = offset * np.exp(_fit(link, closed[fitted], penalty))
    return np.append(shape / np.bincount(group, shape)[group] * closed[group], counts[-1])


def ungroup(series: Series) -> Series:
    """The series in single ages. Each group keeps its deaths and its exposure, and the last stays open."""
    if series.single_ages:
        return series
    ages = series.ages
    deaths, exposure = {}, {}
    for sex in series.deaths:
        exposure[sex] = np.array([split(ages, row) for row in series.exposure[sex]])
        deaths[sex] = np.array(
            [split(ages, *rows) for rows in zip(series.deaths[sex], exposure[sex], strict=True)]
        )
    return replace(
        series,
        ages=np.arange(ages[0], ages[-1] + 1),
        deaths=deaths,
        exposure=exposure,
        population={
            sex: np.array([split(ages, row) for row in rows]) for sex, rows in series.population.items()
        },
        notes=(*series.notes, _NOTE),
    )


def _roughness(ages: Ints, rates: bool) -> Floats:
    """The penalty matrix DᵀD of second differences."""
    differences = np.diff(np.eye(len(ages)), 2, axis=0)
    return differences.T @ differences


def _fit(link: Floats, counts: Floats, penalty: Floats) -> Floats:
    """η by Fisher scoring, from the groups' own levels, in steps of at most 1."""
    counts = counts * (_MEAN_COUNT / counts.mean())
    centres = link @ np.arange(link.shape[1]) / link.sum(axis=1)
    eta = np.interp(np.arange(link.shape[1]), centres, np.log((counts + 0.5) / link.sum(axis=1)))
    regular = penalty + _RIDGE * np.eye(len(eta))
    for _ in range(_STEPS):
        parts = link * np.exp(eta)
        means = parts.sum(axis=1)
        shares = parts / means[:, None]
        step = np.linalg.solve(parts.T @ shares + regular, shares.T @ (counts - means) - penalty @ eta)
        largest = np.abs(step).max()
        eta += step / max(1.0, largest)
        if largest < _TOLERANCE:
            break
    return np.maximum(eta - eta.max(), -200)
