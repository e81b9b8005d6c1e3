"""The rules over many weeks.

A breach is settled when the rule could have been kept with the whole year open, the closed weeks have put
that out of reach, and the open weeks add as little as they can.
"""

from collections.abc import Iterator

import numpy as np

from xl_annual.audit.balances import hours_owed, least_hours, least_hours_now, most_hours
from xl_annual.audit.measures import rolling_windows, strong_weeks, weak_weeks
from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.verdict import Balances, Breach
from xl_annual.domain.words import apart, counted, figure, stated_by, term, week_list, week_numbers
from xl_annual.domain.year import Year


def yearly_breaches(year: Year, hours: Floats, balances: Balances) -> Iterator[Breach]:
    least, least_now = least_hours(year), least_hours_now(year)
    yield from _hours_short(year, hours, balances)
    # Closed weeks need not be on the step, so whether a sum could have been kept is judged without it.
    unrounded = year.terms.min_weekly_hours * year.attendance.share
    yield from _overtime(year, hours, balances, unrounded, least_now)
    yield from _rolling_average(year, hours, unrounded, least_now)
    yield from _strong_weeks(year, balances, least, least_now)
    yield from _weak_weeks(year, balances, least, least_now)


def overtime_rule(year: Year, i: int) -> str:
    """The name or column that sets this employee's cap on overtime."""
    settings, cap = year.problem.settings, stated_by(year, i, "Max overtime hours")
    share = settings.max_overtime_share
    if share is not None and share * year.terms.annual_hours[i] <= year.terms.max_overtime[i]:
        return "MaxOvertimeShare"
    return "Annual hours" if settings.max_overtime_hours is None and cap == "MaxOvertimeHours" else cap


def _hours_short(year: Year, hours: Floats, balances: Balances) -> Iterator[Breach]:
    if year.problem.settings.unworked_hour_cost is not None:
        return
    for i in np.flatnonzero(balances.unworked > SUM_TOLERANCE):
        employee = year.problem.staff[i]
        total, annual = apart(hours[i].sum() + balances.credited[i], year.terms.hours_due[i])
        credits = ", credits included" if balances.credited[i] else ""
        owed = "due after the hours carried over" if year.terms.carried_over[i] else "contracted"
        message = f"{employee.name} has {total} hours in the year{credits}, short of the {annual} {owed}."
        if settled := bool(balances.unworked[i] <= year.terms.shortfall[i] + SUM_TOLERANCE):
            message += f" The {counted(balances.unworked[i], 'hour')} missing can no longer be worked."
        shortfall = float(balances.unworked[i]) * settled
        yield Breach("Annual hours", employee.name, (), message, settled, shortfall)


def _overtime(year: Year, hours: Floats, balances: Balances, least: Floats, now: Floats) -> Iterator[Breach]:
    closed = year.closed_weeks
    over = hours[:, closed:].sum(axis=1) - most_hours(year, hours_owed(year, hours[:, :closed]))
    at_first = hours_owed(year, hours[:, :0]) + year.terms.max_overtime
    keepable = (closed > 0) & (least.sum(axis=1) <= at_first + SUM_TOLERANCE)
    settled = keepable & (hours.sum(axis=1) <= now.sum(axis=1) + SUM_TOLERANCE)
    for i in np.flatnonzero(over > SUM_TOLERANCE).tolist():
        name = year.problem.staff[i].name
        overtime, cap = apart(balances.overtime[i], year.terms.max_overtime[i])
        message = f"{name} has {overtime} hours of overtime, above the {cap} allowed."
        yield Breach(overtime_rule(year, i), name, (), message, bool(settled[i]))


def _rolling_average(year: Year, hours: Floats, least: Floats, now: Floats) -> Iterator[Breach]:
    settings, present = year.problem.settings, year.attendance
    if not settings.average_weeks or settings.max_average_hours is None:
        return
    windows = rolling_windows(
        present.share, settings.average_weeks, settings.leave_in_average, present.employed, year.terms.fte
    )
    sums, limit = windows.sums(hours), windows.full_time * settings.max_average_hours + SUM_TOLERANCE
    broken = windows.limited & (sums > limit)
    if not broken.any():
        return
    begun = windows.order[:, : sums.shape[1]] < year.closed_weeks
    unavoidable = begun & (windows.sums(least) <= limit) & (sums <= windows.sums(now) + SUM_TOLERANCE)
    # Only what is past is forgiven: no open week may use the clock's tolerance.
    broken &= ~unavoidable | (sums > limit + windows.sums(np.broadcast_to(year.clock_tolerance, hours.shape)))
    allowed = settings.max_average_hours * windows.full_time / windows.size
    for settled, flags in ((True, broken & unavoidable), (False, broken & ~unavoidable)):
        for i in np.flatnonzero(flags.any(axis=1)).tolist():
            name, averages = year.problem.staff[i].name, sums[i] / windows.size[i]
            worst = int(np.where(flags[i], averages - allowed[i], -np.inf).argmax())
            average, most = apart(averages[worst], allowed[i, worst])
            where = week_list((windows.columns(i, worst) + 1).tolist(), settings)
            message = f"{name} averages {average} hours over {where}, above the {most} allowed."
            if flags[i].sum() > 1:
                message += f" That is the worst of {flags[i].sum()} such windows."
            columns = np.concatenate([windows.columns(i, w) for w in np.flatnonzero(flags[i]).tolist()])
            yield Breach("MaxAverageHours", name, tuple((np.unique(columns) + 1).tolist()), message, settled)


def _strong_weeks(year: Year, balances: Balances, least: Floats, now: Floats) -> Iterator[Breach]:
    terms, count = year.terms, balances.strong.sum(axis=1)
    for i in np.flatnonzero(count > terms.max_strong_weeks).tolist():
        name, threshold, most = (
            year.problem.staff[i].name,
            year.strong_above[i],
            terms.max_strong_weeks[i],
        )
        ever, still = (
            strong_weeks(row[i], threshold, year.attendance.share[i]).sum() for row in (least, now)
        )
        message = (
            f"{name} has {counted(count[i], 'strong week')} of more than "
            f"{term(year, terms.strong_week_hours, i)} hours, above the {figure(most)} allowed."
        )
        settled = bool(ever <= most and count[i] <= still)
        yield Breach("MaxStrongWeeks", name, week_numbers(balances.strong[i]), message, settled)


def _weak_weeks(year: Year, balances: Balances, least: Floats, now: Floats) -> Iterator[Breach]:
    terms, count = year.terms, balances.weak.sum(axis=1)
    for i in np.flatnonzero(count < terms.min_weak_weeks).tolist():
        name, threshold, fewest = (
            year.problem.staff[i].name,
            year.weak_up_to[i],
            terms.min_weak_weeks[i],
        )
        ever, still = (weak_weeks(row[i], threshold, year.attendance.share[i]).sum() for row in (least, now))
        message = (
            f"{name} has {counted(count[i], 'weak week')} of "
            f"{term(year, terms.weak_week_hours, i)} hours or fewer, short of the {figure(fewest)} required."
        )
        settled = bool(ever >= fewest and count[i] >= still)
        yield Breach("MinWeakWeeks", name, week_numbers(balances.weak[i]), message, settled)
