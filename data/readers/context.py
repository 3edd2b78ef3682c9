"""What titles, names and corrections say of figures whose rows and columns are silent."""

from dataclasses import dataclass

from data.readers import hmd
from data.readers.records import Key
from data.readers.report import QUANTITIES, ROLES, UNDATED, Correction, Role
from data.readers.vocabulary import Meaning
from model.types import Sex


@dataclass
class Context:
    """What serves a figure whose row and column are silent, and the assumptions made on the way."""

    correction: Correction
    title: hmd.Title | None
    hints: list[tuple[str, Meaning]]
    assumptions: dict[str, None]

    def assume(self, text: str) -> None:
        self.assumptions[text] = None

    def quantity(self) -> Role | None:
        if stated := self.correction.quantity or (self.title and self.title.quantity):
            return stated
        for where, said in self.hints:
            if said.role and said.role in QUANTITIES:
                self.assume(f"The figures are read as “{ROLES[said.role]}”, from {where}.")
                return said.role
        return None

    def sex(self) -> Sex:
        if stated := self.correction.sex or (self.title and self.title.sex):
            return stated
        # "Total" in a title is as likely to be about something else.
        for where, said in sorted(self.hints, key=lambda hint: hint[1].sex == "both" and not hint[1].exact):
            if said.sex:
                self.assume(f"The sex is read as {said.sex}, from {where}.")
                return said.sex
        self.assume("No sex is stated, so the figures are read as those of both sexes together.")
        return "both"

    def year(self, period: tuple[int, int] | None) -> int:
        if period is None and self.correction.year:
            return self.correction.year
        for where, said in self.hints:
            if period is None and said.period:
                period = said.period
                self.assume(f"The year is read as {sum(period) // 2}, from {where}.")
        if period is None:
            self.assume(f"No year is stated, so it is given as {UNDATED}.")
            return UNDATED
        if period[0] != period[1]:
            self.assume("A period of several years is filed under its middle year.")
        return sum(period) // 2

    def factor(self, key: Key) -> float:
        """What turns a figure into a rate per person, or into a number of people."""
        rate = key.role in ("mx", "qx")
        if rate and self.correction.per:
            return 1 / self.correction.per
        titled = (said.scale for _, said in self.hints if said.role == key.role or (rate and not said.role))
        scale = key.scale or next(filter(None, titled), None)
        if not scale or key.role in ("lx", "ex"):
            return 1
        self.assume(f"“{ROLES[key.role]}” is read {'per' if rate else 'in units of'} {scale:,.0f}.")
        return 1 / scale if rate else scale
