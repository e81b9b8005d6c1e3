"""The rules that one week keeps or breaks on its own."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.audit.words import apart, figure, stated_by, week_list, week_numbers
from xl_annual.domain.verdict import Breach
from xl_annual.domain.year import Year


def weekly_breaches(year: Year, hours: Floats) -> Iterator[Breach]:
    column = np.arange(year.problem.weeks)
    closed = column < year.closed_weeks
    moved = closed & (np.abs(hours - year.kept) > WEEK_TOLERANCE)
    past = column < year.past_weeks
    yield from _rewritten(year, hours, moved & past, "LastWorkedWeek", "past")
    yield from _rewritten(year, hours, moved & ~past, "FrozenWeeks", "frozen")
    for settled, weeks in ((True, closed & ~moved), (False, ~closed | moved)):
        yield from _time_off(year, hours, weeks, settled)
        yield from _weekly_range(year, hours, weeks, settled)
    yield from _steps(year, hours, ~closed)


def flagged_rows(flags: Flags) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each row that has a flag, with the numbers of its flagged weeks."""
    for i in np.flatnonzero(flags.any(axis=1)):
        yield int(i), week_numbers(flags[i])


def _rewritten(year: Year, hours: Floats, flags: Flags, rule: str, kind: str) -> Iterator[Breach]:
    for i, weeks in flagged_rows(flags):
        name = year.problem.staff[i].name
        now, kept = apart(hours[i, weeks[0] - 1], year.kept[i, weeks[0] - 1])
        message = f"{name} has {now} hours in week {weeks[0]}, which is {kind} and stands at {kept}."
        yield Breach(rule, name, weeks, message + _likewise(weeks, weeks[0]))


def _time_off(year: Year, hours: Floats, judged: Flags, settled: bool) -> Iterator[Breach]:
    employed = year.attendance.employed
    flags = judged & (year.attendance.share == 0) & (np.abs(hours) > WEEK_TOLERANCE)
    if not flags.any():
        return
    joined = np.logical_or.accumulate(employed, axis=1)
    for rule, when, where in (
        ("Leave", "while on leave", employed),
        ("First week", "before joining", ~joined),
        ("Last week", "after leaving", joined & ~employed),
    ):
        for i, weeks in flagged_rows(flags & where):
            name, total = year.problem.staff[i].name, figure(hours[i, np.array(weeks) - 1].sum())
            yield Breach(
                rule, name, weeks, f"{name} has {total} hours in {week_list(weeks)}, {when}.", settled
            )


def _weekly_range(year: Year, hours: Floats, judged: Flags, settled: bool) -> Iterator[Breach]:
    share, terms = year.attendance.share, year.terms
    for column, side, sign, whole in (
        ("Min weekly hours", "below the minimum", -1, terms.min_weekly_hours),
        ("Max weekly hours", "above the maximum", 1, terms.max_weekly_hours),
    ):
        limit = whole[:, None] * share
        excess = np.where(judged & (share > 0), sign * (hours - limit), 0.0)
        for i, weeks in flagged_rows(excess > WEEK_TOLERANCE):
            employee, worst = year.problem.staff[i], int(excess[i].argmax())
            has, allowed = apart(hours[i, worst], limit[i, worst])
            part = " for that part week" if share[i, worst] < 1 else ""
            message = f"{employee.name} has {has} hours in week {worst + 1}, {side} of {allowed}{part}."
            message += _likewise(weeks, worst + 1)
            yield Breach(stated_by(employee, column), employee.name, weeks, message, settled)


def _steps(year: Year, hours: Floats, judged: Flags) -> Iterator[Breach]:
    step = year.problem.settings.hours_step
    if not step:
        return
    for i, weeks in flagged_rows(judged & (np.abs(hours - step * np.round(hours / step)) > WEEK_TOLERANCE)):
        name, has = year.problem.staff[i].name, figure(hours[i, weeks[0] - 1], 6)
        message = f"{name} has {has} hours in week {weeks[0]}, which is not a multiple of {figure(step, 6)}."
        yield Breach("HoursStep", name, weeks, message + _likewise(weeks, weeks[0]))


def _likewise(weeks: tuple[int, ...], shown: int) -> str:
    others = [week for week in weeks if week != shown]
    return f" The same rule is broken in {week_list(others)}." if others else ""
