"""Life expectancy and six measures of lifespan variation (Vigezzi and others 2022)."""

from typing import Literal, get_args

import numpy as np

from model.lifetable import LifeTable, next_age
from model.types import Floats

Measure = Literal["e0", "sd", "cv", "edagger", "entropy", "gini_abs", "gini"]
MEASURES: tuple[Measure, ...] = get_args(Measure)


def measures(table: LifeTable) -> dict[Measure, Floats]:
    """All seven, with deaths at z = x + a.

    sd² = Σ d (z − e₀)², e† = Σ d e(z), and the absolute Gini is half the mean difference between two
    lifespans, Σ d z (1 − 2 l + d). Each relative measure is its absolute one over e₀.
    """
    dx, spans = table.dx, table.lifespans
    e0 = table.ex[..., 0]
    sd = np.sqrt(np.sum(dx * (spans - e0[..., None]) ** 2, axis=-1))
    edagger = np.sum(dx * years_lost(table), axis=-1)
    gini_abs = np.maximum(np.sum(dx * spans * (1 - 2 * table.lx + dx), axis=-1), 0)
    return dict(zip(MEASURES, (e0, sd, sd / e0, edagger, edagger / e0, gini_abs, gini_abs / e0), strict=True))


def years_lost(table: LifeTable) -> Floats:
    """e(x + a): remaining life expectancy at death, interpolated between ages."""
    return table.ex + table.ax * expectancy_slope(table)


def expectancy_slope(table: LifeTable) -> Floats:
    """The change in e per year of age across each group, and 0 in the open one."""
    return (next_age(table.ex, table.ex[..., -1]) - table.ex) / np.maximum(table.widths, 1)
