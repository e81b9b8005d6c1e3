"""Who shares a timetable with whom, week by week."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xl_annual.domain.arrays import DECIMALS, Flags, Floats, Integers
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.contracts import by_contract
from xl_annual.domain.problem import Problem

NO_TEAM = -1


@dataclass(frozen=True, eq=False)
class Teams:
    """Staff by weeks."""

    names: tuple[str, ...]
    number: Integers  # index into `names`; NO_TEAM too in a week that is not worked
    size: Floats  # a member's hours in a whole week for each of the team's; 1 for anyone else
    scale: Floats  # and in this week

    @property
    def is_member(self) -> Flags:
        return self.number != NO_TEAM

    def timetables(self, hours: Floats, pick: np.ufunc = np.fmax) -> Floats:
        """Teams by weeks: the most, or the least, that the hours of its members stand for. NaN for none."""
        table = np.full((len(self.names) + 1, hours.shape[1]), np.nan)
        pick.at(table, (self.number, np.arange(hours.shape[1])), hours / self.scale)
        return table[:-1]

    def across(self, hours: Floats, pick: np.ufunc = np.fmax) -> Floats:
        """Those timetables as each member's hours. Other weeks keep theirs."""
        shared = self.timetables(hours, pick)[self.number, np.arange(hours.shape[1])] * self.scale
        return np.where(self.is_member, shared.round(DECIMALS), hours)

    @cached_property
    def circle(self) -> Integers:
        """For each employee, the first of those whom teams link them to. A move links two teams."""
        first = np.arange(len(self.number))
        for team in range(len(self.names)):
            linked = np.isin(first, first[(self.number == team).any(axis=1)])
            first[linked] = first[linked].min(initial=len(first))
        return first


def teams_of(problem: Problem, present: Attendance, fte: Floats) -> Teams | None:
    names = tuple(dict.fromkeys(c.team for employee in problem.staff for c in employee.contracts if c.team))
    if not names:
        return None
    index: dict[str | None, int] = {name: k for k, name in enumerate(names)}
    number = by_contract(problem.staff, lambda c: index.get(c.team, NO_TEAM), present.mix.shape[1])
    number = np.where(present.share > 0, present.of_most_days(number), NO_TEAM)
    size = np.where(number == NO_TEAM, 1.0, fte)
    return Teams(names, number, size, np.where(number == NO_TEAM, 1.0, size * present.share))
