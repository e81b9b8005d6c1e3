"""Turns rows of leave into the part of each day that is holiday or absence, and what it earns."""

from dataclasses import dataclass
from datetime import datetime, time
from operator import methodcaller

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.contracts import PARTS, Contracts, by_contract
from xl_annual.domain.dates import day_of, days_between, days_of_year, weekdays
from xl_annual.domain.problem import HOLIDAY, PUBLIC_HOLIDAY, Leave, Problem
from xl_annual.domain.public_holidays import public_holidays

AFTERNOON, END_OF_MORNING, END_OF_DAY = time(12), time(14), time(23, 59)


@dataclass(frozen=True, eq=False)
class TimeOff:
    """Staff by days. All but the last two are parts of the day."""

    holiday: Floats
    booked: Floats  # against the entitlement
    public: Floats
    absent: Floats
    as_planned: Floats  # of `absent`; its credit is not known here
    as_mean: Floats  # credited as the mean week
    rated: Floats  # the other credits: a weekly rate, times the part of the day
    highest: Floats  # of those rates

    def credit(self, mean_week: Floats) -> Floats:
        """Like `rated`. A day under two absences is credited once, at the higher rate."""
        highest = np.maximum(self.highest, mean_week * (self.as_mean > 0))
        return np.minimum(self.rated + self.as_mean * mean_week, (self.absent - self.as_planned) * highest)


def all_leave(problem: Problem) -> list[Leave]:
    """Closures and public holidays too. A row that is repeated counts once."""
    closures = (closure.leave for closure in (*public_holidays(problem), *problem.closures))
    return list(dict.fromkeys([*closures, *problem.leave]))


def has_times(leave: Leave) -> bool:
    return isinstance(leave.start, datetime) or isinstance(leave.end, datetime)


def time_off(problem: Problem, contracts: Contracts, mean_week: Floats) -> TimeOff:
    """`mean_week` is staff by days. It says how long a day is, which matters only to leave with times."""
    holiday, public, replacing, absent, planned, mean, rated, highest, paid = np.zeros((9, *mean_week.shape))
    public_paid = np.zeros(mean_week.shape)  # these two where LeaveKinds credits holiday
    row = {employee.name: i for i, employee in enumerate(problem.staff)}
    day_length = mean_week * contracts.parts / PARTS
    # Public holidays come first, so that a total is spread over the other days.
    for leave in all_leave(problem):
        days, kind = (
            days_between(problem.settings, problem.weeks, leave.start, leave.end),
            problem.kind_of(leave),
        )
        rows = slice(row[leave.employee], row[leave.employee] + 1) if leave.employee in row else slice(None)
        at = rows, slice(days.start, days.stop)
        part = _part_of_days(problem, leave, days, day_length[at])
        if leave.employee is not None and leave.employee not in row:
            is_in = methodcaller("is_in", leave.employee)
            part = part * contracts.daily(by_contract(problem.staff, is_in, contracts.annual.shape[1]))[at]
        if kind.counts_as == "holiday":
            holiday[at] += part
            if leave.kind == PUBLIC_HOLIDAY:
                public[at] += part
            continue
        absent[at] += part
        paid[at] += part * (leave.kind == HOLIDAY)
        public_paid[at] += part * (leave.kind == PUBLIC_HOLIDAY)
        replacing[at] += part * bool(kind.replaces_holiday)
        if kind.counts_as == "no credit":
            continue
        if leave.total_hours is not None:
            inside = (contracts.parts[at] * np.minimum(part, 1 - np.minimum(public[at], 1))).sum(axis=1)
            length = (inside + _outside_the_year(problem, leave, contracts, rows)) / PARTS
            rate = np.divide(leave.total_hours, length, out=np.zeros(len(length)), where=length > 0)[:, None]
        elif leave.hours is not None:
            rate = np.array(leave.hours)
        else:
            (planned if kind.counts_as == "as planned" else mean)[at] += part
            continue
        rated[at] += part * rate
        highest[at] = np.maximum(highest[at], rate * (part > 0))
    holiday = np.minimum(np.minimum(holiday, 1), np.maximum(1 - replacing, public))
    public = np.minimum(public + public_paid, 1)
    booked = np.maximum(np.minimum(holiday + paid + public_paid, 1) - public, 0)
    if problem.proposed is not None:
        placed = np.repeat(problem.proposed, 7, axis=1)
        counts_as = problem.kind_of(Leave(None, 1, 1)).counts_as
        if counts_as == "holiday":
            holiday = np.maximum(holiday, placed)
        else:
            absent, mean = absent + placed, mean + placed * (counts_as != "no credit")
    absent = np.minimum(absent, 1 - holiday)
    return TimeOff(holiday, booked, public, absent, np.minimum(planned, absent), mean, rated, highest)


def _part_of_days(problem: Problem, leave: Leave, days: range, day_length: Floats) -> Floats:
    part = np.full(day_length.shape, leave.part_of_day or 1.0)
    if leave.part_of_day is not None or not has_times(leave) or not days:
        return part
    start, end = leave.start, leave.end
    if isinstance(start, datetime) and isinstance(end, datetime):
        hours = (end - start).total_seconds() / 3600
        if start.date() == end.date() and end.time() < END_OF_DAY:
            return hours / np.maximum(day_length, hours)
    # Nobody has said when the working day begins or ends, so a day is cut at noon.
    if isinstance(start, datetime) and start.time() >= AFTERNOON and day_of(problem.settings, start) in days:
        part[:, 0] -= 0.5
    if isinstance(end, datetime) and end.time() <= END_OF_MORNING and day_of(problem.settings, end) in days:
        part[:, -1] -= 0.5
    return part


def _outside_the_year(problem: Problem, leave: Leave, contracts: Contracts, rows: slice) -> Floats:
    settings, year = problem.settings, days_of_year(problem.settings, problem.weeks)
    last = year[-1] if leave.end is None else day_of(settings, leave.end, last=True)
    before, after = range(day_of(settings, leave.start), year.start), range(year.stop, last + 1)
    first_pattern, last_pattern = contracts.pattern[rows, 0], contracts.pattern[rows, -1]
    days = np.hstack(
        [first_pattern[:, weekdays(settings, before)], last_pattern[:, weekdays(settings, after)]]
    )
    return days.sum(axis=1) * (leave.part_of_day or 1.0)
