"""Which contract holds for each person on each day, and what a day is worth under it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.domain.dates import SHORT_WEEKDAYS, days_between, days_of_year, flagged, weekdays
from xl_annual.domain.problem import Employee
from xl_annual.domain.settings import Settings

# A week is this many parts. Every number of working days divides it, so sums of days are exact.
PARTS = 420.0


def working_days(settings: Settings, contract: Employee) -> list[int]:
    """0 is Monday."""
    if contract.working_days is None:
        return list(range(settings.under(contract.agreement, "WorkingDays")))
    return [SHORT_WEEKDAYS.index(day) for day in contract.working_days.split()]


def by_contract(staff: Sequence[Employee], value: Callable[[Employee], Any], width: int = 0) -> NDArray[Any]:
    """Staff by contracts. Whoever has fewer than the others has their last one repeated."""
    width = width or max(len(employee.contracts) for employee in staff)
    rows = ([value(contract) for contract in employee.contracts] for employee in staff)
    return np.array([row + row[-1:] * (width - len(row)) for row in rows])


def by_week(daily: Floats | Flags) -> Floats:
    return daily.reshape(*daily.shape[:-1], -1, 7).sum(axis=-1, dtype=float)


@dataclass(frozen=True, eq=False)
class Contracts:
    in_force: Integers  # staff by days; between contracts it is the last one, and before any the first
    employed: Flags  # staff by days
    parts: Floats  # staff by days: of a week, and 0 on a day not worked
    usual: Floats  # the same, had they been employed all year
    pattern: Floats  # staff by contracts by weekdays: the same, for any week of that contract
    annual: Floats  # staff by contracts; 0 where there is none
    size: Floats  # staff by contracts: against the first
    span: Floats  # staff by contracts: the part of the year

    def daily(self, values: NDArray[Any]) -> NDArray[Any]:
        """From staff by contracts to staff by days."""
        return np.take_along_axis(values, self.in_force, axis=1)

    def split(self, daily: Floats) -> Floats:
        """Staff by contracts by weeks."""
        return np.stack([by_week(daily * (self.in_force == k)) for k in range(self.annual.shape[1])], axis=1)


def contracts_of(settings: Settings, staff: Sequence[Employee], weeks: int, width: int) -> Contracts:
    def pattern_of(contract: Employee) -> list[float]:
        days = working_days(settings, contract)
        return [PARTS / len(days) * (day in days) for day in range(7)]

    in_force, employed = np.zeros((len(staff), 7 * weeks), np.int64), np.zeros((len(staff), 7 * weeks), bool)
    for i, employee in enumerate(staff):
        for k, contract in enumerate(employee.contracts):
            days = days_between(settings, weeks, contract.first_week, contract.last_week)
            employed[i, days.start : days.stop] = True
            in_force[i, days.start :] = k
    pattern, weekday = by_contract(staff, pattern_of, width), weekdays(settings, range(7 * weeks))
    usual = pattern[np.arange(len(staff))[:, None], in_force, weekday]
    parts = usual * employed
    whole_year = pattern @ np.bincount(weekday, flagged(days_of_year(settings, weeks), weeks), 7)
    worked = np.column_stack([(parts * (in_force == k)).sum(axis=1) for k in range(width)])
    span = worked / np.maximum(whole_year, 1.0)

    fte = by_contract(staff, lambda c: np.nan if c.fte is None else c.fte, width)
    typed = by_contract(staff, lambda c: np.nan if c.annual_hours is None else c.annual_hours, width)
    full_time = by_contract(staff, lambda c: settings.under(c.agreement, "FullTimeHours") or 0.0, width)
    prorated = full_time * np.nan_to_num(fte, nan=1.0) * span
    exists = np.arange(width) < np.array([len(employee.contracts) for employee in staff])[:, None]
    annual = np.where(np.isnan(typed), prorated, typed) * exists
    # Where no FTE says how much larger or smaller a later contract is, its hours do.
    rate = np.where(np.isnan(fte).all(axis=1, keepdims=True), annual / np.maximum(span, 1e-9), fte)
    rate = np.nan_to_num(rate, nan=1.0)
    size = np.divide(rate, rate[:, :1], out=np.ones(rate.shape), where=(rate > 0) & (rate[:, :1] > 0))

    # Two contracts' days in one week never make more than a week.
    parts *= np.repeat(PARTS / np.maximum(by_week(parts), PARTS), 7, axis=1)
    return Contracts(in_force, employed, parts, usual, pattern, annual, size, span)
