"""An employee's weekly hours: the range, and the move up or down from a pivot.

The pivot is the previous plan when change is measured, the mean week when regularity is, and otherwise the
bottom of the range, which leaves one variable for the week.
"""

from dataclasses import dataclass

import numpy as np
from pyomo.core import ConcreteModel, Expression, Var

from xl_annual.domain.arrays import DECIMALS, SUM_TOLERANCE, WEEK_TOLERANCE, Flags, Floats, snapped
from xl_annual.domain.year import Year
from xl_annual.model.stencil import Data, parameters


@dataclass(frozen=True, eq=False)
class Weeks:
    """Staff by weeks. A closed week's range is its settled hours."""

    is_open: Flags  # open, and at least partly worked
    least: Floats  # the fewest hours that the rules allow, before any limit on changes
    low: Floats
    high: Floats
    pivot: Floats


def step_down(hours: Floats, step: float | None) -> Floats:
    """Also drops the noise of arithmetic, so that equal figures compare as equal."""
    return np.round(np.floor((hours + WEEK_TOLERANCE) / step) * step if step else hours, DECIMALS)


def step_up(hours: Floats, step: float | None) -> Floats:
    return -step_down(-hours, step) + 0.0


def sum_down(hours: Floats, step: float | None) -> Floats:
    """For a cap on many weeks, which the audit judges less finely than one week."""
    return step_down(hours + 0.98 * SUM_TOLERANCE, step) if step else hours


def minimum_hours(year: Year) -> Floats:
    """The least that each week could have had, were it open and free of the step."""
    return year.terms.min_weekly_hours * year.attendance.share


def weeks_of(year: Year, pivot: Floats | None) -> Weeks:
    """`MaxWeeklyChange` is folded into the range. `pivot` is NaN where no move is measured."""
    settings, share = year.problem.settings, year.attendance.share
    step, closed = settings.hours_step, np.arange(year.problem.weeks) < year.closed_weeks
    least = np.where(closed, year.kept, step_up(minimum_hours(year), step))
    high = np.where(closed, year.kept, step_down(year.terms.max_weekly_hours * share, step))
    if settings.max_weekly_jump is not None and year.closed_weeks:
        _follow_closed_weeks(year, year.max_jump, least, high)
    low = least
    if settings.max_weekly_change is not None:
        low = np.fmax(low, step_up(year.baseline - settings.max_weekly_change, step))
        high = np.fmin(high, step_down(year.baseline + settings.max_weekly_change, step))
    low = snapped(low, high, WEEK_TOLERANCE)
    pivot = low if pivot is None else np.where(np.isnan(pivot), low, pivot)
    return Weeks(~closed & (share > 0), least, low, high, pivot)


def _follow_closed_weeks(year: Year, jump: Floats, least: Floats, high: Floats) -> None:
    """Open weeks leave the last closed one a jump at a time. If it is out of range, they start nearest."""
    step, first, in_a_row = year.problem.settings.hours_step, year.closed_weeks, year.in_a_row
    for t in range(first, year.problem.weeks):
        who = in_a_row[:, t]
        least[who, t] = np.maximum(
            least[who, t], np.minimum(step_up(least[who, t - 1] - jump[who, t], step), high[who, t])
        )
        if t == first:
            high[who, t] = np.minimum(
                high[who, t], np.maximum(step_down(high[who, t - 1] + jump[who, t], step), least[who, t])
            )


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
