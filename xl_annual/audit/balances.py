"""Each employee's account of hours for the year."""

import numpy as np

from xl_annual.audit.measures import strong_weeks, weak_weeks
from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Floats
from xl_annual.domain.verdict import Balances
from xl_annual.domain.year import Year


def balances_of(year: Year, hours: Floats) -> Balances:
    share = year.attendance.share
    owed = hours_owed(year, hours[:, : year.closed_weeks])
    planned = hours[:, year.closed_weeks :].sum(axis=1)
    return Balances(
        worked=hours[:, : year.past_weeks].sum(axis=1),
        remaining=hours[:, year.past_weeks :].sum(axis=1),
        credited=year.attendance.credited.sum(axis=1),
        overtime=_excess(planned - owed),
        # The odd part of a step is let go.
        unworked=_excess(step_down(owed, year.problem.settings.hours_step) - planned),
        strong=strong_weeks(hours, year.strong_above, share),
        weak=weak_weeks(hours, year.weak_up_to, share),
    )


def hours_owed(year: Year, closed_hours: Floats) -> Floats:
    """What the contract leaves for the other weeks, after credits and `closed_hours`."""
    return year.terms.hours_due - year.attendance.credited.sum(axis=1) - closed_hours.sum(axis=1)


def most_hours(year: Year, owed: Floats) -> Floats:
    """What is owed and the overtime allowed. Reaching the next step is allowed even where overtime is not."""
    return np.maximum(owed + year.terms.max_overtime, step_up(owed, year.problem.settings.hours_step))


def least_hours(year: Year) -> Floats:
    """The fewest hours that each week could have, were it open."""
    least = year.terms.min_weekly_hours * year.attendance.share
    return step_up(least, year.problem.settings.hours_step)


def least_hours_now(year: Year) -> Floats:
    """The closed weeks as they stand, then the fewest hours that the open ones can come down to."""
    settings, closed = year.problem.settings, year.closed_weeks
    least = np.hstack([year.kept[:, :closed], least_hours(year)[:, closed:]])
    if settings.max_weekly_jump is None or not closed:
        return least
    top, jump = step_down(year.terms.max_weekly_hours, settings.hours_step), year.max_jump
    for t, follows in enumerate(year.in_a_row.T[closed:], closed):
        lowest = np.minimum(step_up(least[:, t - 1] - jump[:, t], settings.hours_step), top[:, t])
        least[:, t] = np.where(follows, np.maximum(least[:, t], lowest), least[:, t])
    return least


def step_down(hours: Floats, step: float | None) -> Floats:
    return step * np.floor((hours + WEEK_TOLERANCE) / step) if step else hours


def step_up(hours: Floats, step: float | None) -> Floats:
    return step * np.ceil((hours - WEEK_TOLERANCE) / step) if step else hours


def _excess(hours: Floats) -> Floats:
    return np.where(hours > SUM_TOLERANCE, hours, 0.0)
