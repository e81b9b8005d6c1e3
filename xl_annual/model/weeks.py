"""An employee's weekly hours: the range, and the move up or down from a pivot.

The pivot is the previous plan when change is measured, the mean week when regularity is, and otherwise the
bottom of the range, which leaves one variable for the week.
"""

from dataclasses import dataclass

import numpy as np
from pyomo.core import ConcreteModel, Expression, Var

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.year import Year
from xl_annual.model.stencil import Data, parameters

SLACK = 1e-9


@dataclass(frozen=True, eq=False)
class Weeks:
    """Staff by weeks. A closed week's range is its settled hours."""

    is_open: Flags  # open, and at least partly worked
    least: Floats  # the weekly minimum, before any limit on changes
    low: Floats
    high: Floats
    pivot: Floats


def step_down(hours: Floats, step: float | None) -> Floats:
    return np.floor(hours / step + SLACK) * step if step else hours


def step_up(hours: Floats, step: float | None) -> Floats:
    return np.ceil(hours / step - SLACK) * step if step else hours


def minimum_hours(year: Year) -> Floats:
    """The least that each week could have had, were it open and free of the step."""
    return year.terms.min_weekly_hours[:, None] * year.attendance.share


def weeks_of(year: Year, pivot: Floats | None) -> Weeks:
    """`MaxWeeklyChange` is folded into the range. `pivot` is NaN where no move is measured."""
    settings, share = year.problem.settings, year.attendance.share
    step = settings.hours_step
    least = low = step_up(minimum_hours(year), step)
    high = step_down(year.terms.max_weekly_hours[:, None] * share, step)
    if settings.max_weekly_change is not None:
        low = np.fmax(low, step_up(year.baseline - settings.max_weekly_change, step))
        high = np.fmin(high, step_down(year.baseline + settings.max_weekly_change, step))
    closed = np.arange(year.problem.weeks) < year.closed_weeks
    least, low, high = (np.where(closed, year.kept, hours) for hours in (least, low, high))
    pivot = low if pivot is None else np.where(np.isnan(pivot), low, pivot)
    return Weeks(~closed & (share > 0), least, low, high, pivot)


def weekly_range(m: ConcreteModel) -> None:
    """low <= hours <= high, where hours = pivot + up - down."""
    parameters(m, "pivot least_up most_up least_down most_down", m.weeks)
    m.up = Var(m.weeks, bounds=lambda m, t: (m.least_up[t], m.most_up[t]))
    m.down = Var(m.weeks, bounds=lambda m, t: (m.least_down[t], m.most_down[t]))
    m.hours = Expression(m.weeks, rule=lambda m, t: m.pivot[t] + m.up[t] - m.down[t])


def data(weeks: Weeks) -> Data:
    return {
        "pivot": weeks.pivot,
        "least_up": np.maximum(weeks.low - weeks.pivot, 0),
        "most_up": np.maximum(weeks.high - weeks.pivot, 0),
        "least_down": np.maximum(weeks.pivot - weeks.high, 0),
        "most_down": np.maximum(weeks.pivot - weeks.low, 0),
    }
