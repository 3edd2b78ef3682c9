"""The balancing equations: conscription, death and discharge, cohort by cohort (equations 3 and 9 to 14)."""

from dataclasses import dataclass

import numpy as np

from model.flows.setting import Civilians
from model.gamma import gamma_density, gamma_slopes
from model.settings import Settings
from model.types import Floats
from model.war import War

# Migration's level is in units of this share of the men of military age, which keeps it near 1.
_MIGRATION_UNIT = 0.01
# The peak and spread that migration starts from.
MIGRATION_SHAPE = (25.0, 10.0)


@dataclass(frozen=True, eq=False)
class Flows:
    """Years × cohorts, aligned with `Civilians`. For every cell,

        start + conscripts − discharges − deaths = end.

    `usual` is the part of `deaths` that the ordinary risk alone would bring. `unexplained` is the net
    inflow of civilians that the army and the fitted migration cannot supply: it closes their balance.
    """

    start: Floats
    conscripts: Floats
    discharges: Floats
    deaths: Floats
    usual: Floats
    end: Floats
    migration: Floats
    unexplained: Floats
    excess_risk: Floats


@dataclass(frozen=True, eq=False)
class Slopes:
    """Derivatives of the flows, with the parameters on a last axis. Deaths are summed over cohorts."""

    start: Floats
    end: Floats
    migration: Floats
    deaths: Floats
    usual: Floats


class Army:
    """The flows as a function of the parameters.

    These are b₀ for each year with a tally, then migration's level k₀, peak and spread for each year that
    has migration. b₀ is scaled to be the added chance of death at the worst age.
    """

    def __init__(self, people: Civilians, war: War, settings: Settings) -> None:
        self.people = people
        years = np.array(people.years)
        # A cohort's mean exact age during the year, the paper's t − y.
        self.ages = people.ages + 1
        assert settings.peak is not None and settings.spread is not None
        curve = gamma_density(self.ages, settings.peak, settings.spread)
        curve = curve + settings.weight2 * gamma_density(self.ages, settings.peak2, settings.spread2)
        self.curve = curve / curve.max()
        self.fighting = np.flatnonzero(np.isin(years, list(war.deaths)))
        self.migrating = np.flatnonzero((years > war.end.year) | settings.migration)
        self.size = len(self.fighting) + 3 * len(self.migrating)
        self._unit = _MIGRATION_UNIT * people.start[0].sum()

        # Net conscription stops with the war, and nobody is called up past the oldest age.
        self._recruiting = (years <= war.end.year)[:, None] & (self.ages <= war.ages[1])
        # Equation 12: all are home by the closing year. So is a cohort that outgrows the army.
        self._leaving = np.zeros(people.start.shape, dtype=bool)
        self._leaving[:, -1] = True
        self._leaving[-1] |= war.closing_year is not None
        # The part of the year that a conscript or a discharged man spends in his new state (13, 14). In the
        # last year discharge follows the armistice, so it spares nobody the risk of war.
        at_war = np.array([np.ptp(war.window(year)) for year in years])
        last = (years == war.end.year) & (at_war < 1)
        self._served = at_war / 2
        self._released = np.where(last, (1 - at_war) / 2, 0.5)
        self._spared = np.where(last, 0.0, 0.5)

        # Equation 3 gives soldiers the civilians' ordinary risk. In a year when that alone would exceed
        # their reported deaths it cannot hold, and their ordinary risk is scaled down to the tally.
        self.health = np.ones(len(years))
        no_migration = np.tile([0, *MIGRATION_SHAPE], len(self.migrating))
        self.neutral = np.concatenate([np.zeros(len(self.fighting)), no_migration])
        usual = self.run(self.neutral)[0].usual[self.fighting].sum(axis=1)
        self.tallies = np.array([war.deaths[year] for year in years[self.fighting]], dtype=float)
        lighter = (self.tallies > 0) & (self.tallies < usual)
        self.health[self.fighting[lighter]] = self.tallies[lighter] / usual[lighter]

    def split(self, parameters: Floats) -> tuple[Floats, Floats]:
        """b₀ by year, and migration's (level, peak, spread) by year."""
        return parameters[: len(self.fighting)], parameters[len(self.fighting) :].reshape(-1, 3)

    def run(self, parameters: Floats) -> tuple[Flows, Slopes]:
        """Roll the army forward from nobody, carrying the exact derivatives along."""
        people, shape = self.people, self.people.start.shape
        excess = np.zeros(shape)
        excess[self.fighting] = self.split(parameters)[0][:, None] * self.curve
        migration, d_migration = self._migration(parameters)

        # Equations 13 and 14, with the sign that balances. `moved` is conscripts, or minus discharges.
        net = people.missing + migration
        joining = net > 0
        part = np.where(joining, self._served[:, None], self._released[:, None])
        gain = np.where(joining & ~self._recruiting, 0.0, 1 / (1 - part * people.risk))
        wanted = net * gain
        war_part = np.where(joining, 0.5, self._spared[:, None])
        risk = people.risk * self.health[:, None]
        stay = 1 - risk - excess
        arrive = 1 - part * risk - war_part * excess
        depart = 1 - self._released[:, None] * risk - self._spared[:, None] * excess

        start, free_end = np.zeros(shape), np.zeros(shape)
        for t in range(shape[0]):
            if t:
                start[t, 1:] = np.maximum(free_end[t - 1, :-1], 0) * people.territory[t]
            free_end[t] = np.where(self._leaving[t], -1.0, start[t] * stay[t] + wanted[t] * arrive[t])
        # Nobody can leave who is not there: where the stock would turn negative, the last man goes home.
        emptied = free_end < 0
        end = np.maximum(free_end, 0)
        moved = np.where(emptied, -start * stay / depart, wanted)
        part = np.where(emptied, self._released[:, None], part)
        war_part = np.where(emptied, self._spared[:, None], war_part)
        usual, exposed = risk * (start + part * moved), start + war_part * moved

        # The same steps for the derivatives. Each b₀ acts directly on its own year alone.
        own = np.arange(len(self.fighting))
        d_end = d_migration * (gain * arrive)[..., None]
        d_end[self.fighting, :, own] -= exposed[self.fighting] * self.curve
        d_start = np.zeros(d_end.shape)
        for t in range(shape[0]):
            if t:
                d_start[t, 1:] = d_end[t - 1, :-1] * people.territory[t]
                d_end[t] += d_start[t] * stay[t, :, None]
            d_end[t, emptied[t]] = 0
        by_start, by_migration = np.where(emptied, -stay / depart, 0.0), np.where(emptied, 0.0, gain)
        by_level = np.where(emptied, exposed / depart, 0.0)[self.fighting] * self.curve

        def total(on_start: Floats, on_moved: Floats) -> Floats:
            """The derivative of Σ (on_start · start + on_moved · moved), for fixed coefficients."""
            slope = ((on_start + on_moved * by_start)[:, None] @ d_start)[:, 0]
            slope += ((on_moved * by_migration)[:, None] @ d_migration)[:, 0]
            slope[self.fighting, own] += (on_moved[self.fighting] * by_level).sum(axis=1)
            return slope

        d_usual = total(risk, risk * part)
        d_deaths = d_usual + total(excess, excess * war_part)
        d_deaths[self.fighting, own] += exposed[self.fighting] @ self.curve
        flows = Flows(
            start=start,
            conscripts=np.maximum(moved, 0),
            discharges=np.maximum(-moved, 0),
            deaths=usual + excess * exposed,
            usual=usual,
            end=end,
            migration=migration,
            unexplained=moved * (1 - part * people.risk) - net,
            excess_risk=excess,
        )
        return flows, Slopes(d_start, d_end, d_migration, d_deaths, d_usual)

    def _migration(self, parameters: Floats) -> tuple[Floats, Floats]:
        """Equation 9, M = k₀ G₃, and its derivatives."""
        level, peak, spread = self.split(parameters)[1].T[..., None]
        curve = self._unit * gamma_density(self.ages, peak, spread)
        migration = np.zeros(self.people.start.shape)
        migration[self.migrating] = level * curve
        slopes = np.zeros((*migration.shape, self.size))
        columns = len(self.fighting) + 3 * np.arange(len(self.migrating))
        slopes[self.migrating, :, columns] = curve
        for offset, slope in enumerate(gamma_slopes(self.ages, peak, spread), start=1):
            slopes[self.migrating, :, columns + offset] = level * curve * slope
        return migration, slopes
