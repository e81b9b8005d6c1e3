"""Each person's entitlement, what is left of it, and the windows and wishes, in weeks."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.domain.dates import weeks_between
from xl_annual.domain.personal import under_each_contract, value_for
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.year import Year, once_a_year
from xl_annual.rules.holidays.inputs import DAYS_A_WEEK, HOLIDAY_DAYS, IN_A_ROW, MOST_AWAY, WINDOWS

NOISE = 1e-6  # weeks


@dataclass(frozen=True, eq=False)
class Entitlement:
    """Weeks, for each employee."""

    has: Flags
    due: Floats
    booked: Floats

    @property
    def to_place(self) -> Integers:
        return np.floor(np.maximum(self.due - self.booked, 0.0) + NOISE).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Window:
    row: RuleRow
    weeks: Flags  # staff by weeks: in it, for those to whom it applies
    in_a_row: Integers  # for each employee
    most_away: float


def is_in_force(problem: Problem) -> bool:
    contracts = (contract for employee in problem.staff for contract in employee.contracts)
    return any(value_for(problem.settings, contract, HOLIDAY_DAYS.name) is not None for contract in contracts)


@once_a_year
def entitlement_of(year: Year) -> Entitlement | None:
    if not is_in_force(year.problem):
        return None
    present = year.attendance
    days = under_each_contract(year.problem, present, HOLIDAY_DAYS.name, np.nan, scaled=False)
    due = np.nansum(days * present.span, axis=1) / DAYS_A_WEEK
    return Entitlement(np.isfinite(days).sum(axis=1) > 0, due, present.holiday.sum(axis=1))


def proposed_in(year: Year) -> Flags:
    proposed = year.problem.proposed
    return np.zeros(year.kept.shape, bool) if proposed is None else proposed


def booked_weeks(year: Year) -> Flags:
    """The whole ones."""
    return (year.attendance.share == 0) & (year.attendance.holiday > 0) & ~proposed_in(year)


def proposed_weeks(year: Year) -> Floats:
    """What each proposed week takes from the entitlement."""
    return proposed_in(year) * (1 - year.attendance.public - year.attendance.holiday)


def longest_run(weeks: Flags) -> Integers:
    count = weeks.cumsum(axis=1)
    return (count - np.maximum.accumulate(np.where(weeks, 0, count), axis=1)).max(axis=1)


@once_a_year
def windows_of(year: Year) -> list[Window]:
    if (entitlement := entitlement_of(year)) is None:
        return []
    problem, windows = year.problem, []
    part_year = np.where(year.span < 1 - NOISE, np.floor(entitlement.due + NOISE), np.inf)
    for row in year.rows(WINDOWS.name):
        season = weeks_between(problem.settings, problem.weeks, row["From"], row["To"])
        weeks = year.under(row) & year.attendance.employed & season
        in_a_row = np.minimum(np.minimum(row[IN_A_ROW] or 0, part_year), longest_run(weeks)) * entitlement.has
        most = np.inf if row[MOST_AWAY] is None else row[MOST_AWAY]
        windows.append(Window(row, weeks, in_a_row.astype(np.int64), most))
    return windows


@once_a_year
def wished_weeks(year: Year) -> Flags:
    problem, wished = year.problem, np.zeros(year.kept.shape, bool)
    rows = {employee.name: i for i, employee in enumerate(problem.staff)}
    for wish in (wish for wish in problem.holiday_wishes if wish.employee in rows):
        weeks = weeks_between(problem.settings, problem.weeks, wish.start, wish.end or wish.start)
        wished[rows[wish.employee]] |= weeks
    return wished & year.attendance.employed
