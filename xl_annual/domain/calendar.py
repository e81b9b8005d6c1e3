"""Turns leave, given by weeks or by dates, into the part of each week that can be worked."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.problem import HOLIDAY, Leave, Problem


@dataclass(frozen=True, eq=False)
class Attendance:
    """Staff by weeks, except `mean_week`, which has one figure for each employee."""

    employed: Flags
    share: Floats  # of the week's working days that are left: 0 is leave, 1 a whole week
    absent: Floats  # share of the week lost to absence other than holiday
    credited: Floats
    mean_week: Floats


def week_start(year_start: date, week: int) -> date:
    return year_start + timedelta(weeks=week - 1)


def weeks_of_leave(leave: Leave, year_start: date | None) -> slice:
    """The columns of the weeks that it touches."""
    first, last = _day(leave.start, 0, year_start), _day(leave.end, 6, year_start)
    return slice(max(first // 7, 0), max(last // 7 + 1, 0))


def attendance(problem: Problem) -> Attendance:
    settings, weeks = problem.settings, problem.weeks
    first_day = settings.year_start.weekday() if settings.year_start else 0
    working = (np.arange(7 * weeks) + first_day) % 7 < settings.working_days
    number = np.arange(1, weeks + 1)
    employed = np.array(
        [(number >= (e.first_week or 1)) & (number <= (e.last_week or weeks)) for e in problem.staff]
    )
    row = {employee.name: i for i, employee in enumerate(problem.staff)}

    def days(start: int | date, end: int | date) -> slice:
        return slice(
            max(_day(start, 0, settings.year_start), 0), max(_day(end, 6, settings.year_start) + 1, 0)
        )

    def by_week(daily: Flags | Floats) -> Floats:
        return daily.reshape(*daily.shape[:-1], weeks, 7).sum(axis=-1) / settings.working_days

    due = np.repeat(employed, 7, axis=1) & working
    for leave in problem.leave:
        if leave.kind == HOLIDAY:
            due[row[leave.employee], days(leave.start, leave.end)] = False
    due_weeks = by_week(due).sum(axis=1)
    annual = np.array([employee.annual_hours for employee in problem.staff], dtype=float)
    mean_week = np.divide(annual, due_weeks, out=np.zeros(len(annual)), where=due_weeks > 0)

    away = np.zeros_like(due)
    rates: dict[int, Floats] = {}
    for leave in problem.leave:
        if leave.kind != HOLIDAY:
            i, span = row[leave.employee], days(leave.start, leave.end)
            away[i, span] = True
            rate = rates.setdefault(i, np.zeros(7 * weeks))
            # A day under two absences is credited once.
            rate[span] = np.maximum(rate[span], mean_week[i] if leave.hours is None else leave.hours)
    credited = np.zeros(employed.shape)
    for i, rate in rates.items():
        credited[i] = by_week(rate * due[i])
    return Attendance(employed, by_week(due & ~away), by_week(due & away), credited, mean_week)


def days_at_work(problem: Problem) -> Floats:
    return np.round(attendance(problem).share * problem.settings.working_days, 6)


def _day(moment: int | date, day_of_week: int, year_start: date | None) -> int:
    if not isinstance(moment, date):
        return 7 * (moment - 1) + day_of_week
    if year_start is None:
        raise ValueError("Leave by dates needs YearStart.")
    return (moment - year_start).days
