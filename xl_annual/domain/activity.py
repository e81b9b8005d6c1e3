"""From demand as it is typed, by day or month and in sales or visits, to hours by week."""

from datetime import date, timedelta

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.contracts import by_week, working_days
from xl_annual.domain.dates import day_of, days_between, days_of_year, flagged, weekdays
from xl_annual.domain.problem import Activity, Moment, Problem
from xl_annual.domain.time_off import all_leave, has_times


def demand_of(problem: Problem, activity: Activity) -> Floats:
    """Weeks by tasks. `Fixed hours` are those of a whole week, so a week with closed days has its part."""
    units = activity.figures if activity.period == "week" else by_week(daily(problem, activity).T).T
    per_unit = [1.0 if task.hours_per_unit is None else task.hours_per_unit for task in problem.tasks]
    fixed = [task.fixed_hours or 0.0 for task in problem.tasks]
    is_open = by_week(open_days(problem)) / _open_weekdays(problem).sum()
    return np.round(units * per_unit + np.outer(is_open, fixed), 6)


def daily(problem: Problem, activity: Activity) -> Floats:
    """Days by tasks. A week's or a month's figure is spread evenly over its open days."""
    is_open, year = open_days(problem), days_of_year(problem.settings, problem.weeks)
    spread = np.zeros((len(is_open), activity.figures.shape[1]))
    for row, figures in zip(activity.rows, activity.figures, strict=True):
        days = days_of_row(problem, activity.period, row)
        inside = flagged(days, problem.weeks) & flagged(year, problem.weeks)
        outside = [day not in year for day in days] & _open_weekdays(problem)[
            weekdays(problem.settings, days)
        ]
        # Work that is asked for while nobody is in must not vanish.
        over = inside & is_open if (inside & is_open).any() else inside
        spread[over] = figures / max(over.sum() + outside.sum() * (activity.period == "month"), 1)
    return spread


def days_of_row(problem: Problem, period: str, row: Moment) -> range:
    first = day_of(problem.settings, row)
    if period == "month" and isinstance(row, date):
        return range(first, day_of(problem.settings, (row + timedelta(31)).replace(day=1)))
    return range(first, first + (7 if period == "week" else 1))


def open_days(problem: Problem) -> Flags:
    """The days of the year that are someone's working days, and on which the firm is not closed."""
    settings, weeks = problem.settings, problem.weeks
    is_open = _open_weekdays(problem)[weekdays(settings, range(7 * weeks))]
    for leave in all_leave(problem):
        if leave.employee is None and leave.part_of_day is None and not has_times(leave):
            is_open &= ~flagged(days_between(settings, weeks, leave.start, leave.end), weeks)
    return is_open & flagged(days_of_year(settings, weeks), weeks)


def _open_weekdays(problem: Problem) -> Flags:
    patterns = {
        (row.working_days, row.agreement): row for person in problem.staff for row in person.contracts
    }
    days = [day for contract in patterns.values() for day in working_days(problem.settings, contract)]
    return np.isin(np.arange(7), days or range(problem.settings.working_days))
