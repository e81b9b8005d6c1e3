"""The rules that a week keeps or breaks on its own, or beside the week before."""

from collections.abc import Iterator

import numpy as np

from xl_annual.audit.balances import least_hours_now, step_down
from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import apart, figure, stated_by, week_list, week_name, week_numbers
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
    yield from _jumps(year, hours)


def flagged_rows(flags: Flags) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each row that has a flag, with the numbers of its flagged weeks."""
    for i in np.flatnonzero(flags.any(axis=1)):
        yield int(i), week_numbers(flags[i])


def _rewritten(year: Year, hours: Floats, flags: Flags, rule: str, kind: str) -> Iterator[Breach]:
    for i, weeks in flagged_rows(flags):
        name = year.problem.staff[i].name
        now, kept = apart(hours[i, weeks[0] - 1], year.kept[i, weeks[0] - 1])
        message = f"{name} has {now} hours in {_week(year, weeks[0])}, which is {kind} and stands at {kept}."
        yield Breach(rule, name, weeks, message + _likewise(year, weeks, weeks[0]))


def _time_off(year: Year, hours: Floats, judged: Flags, settled: bool) -> Iterator[Breach]:
    employed = year.attendance.employed
    flags = judged & (year.attendance.share == 0) & (np.abs(hours) > year.clock_tolerance + WEEK_TOLERANCE)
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
            message = f"{name} has {total} hours in {week_list(weeks, year.problem.settings)}, {when}."
            yield Breach(rule, name, weeks, message, settled)


def _weekly_range(year: Year, hours: Floats, judged: Flags, settled: bool) -> Iterator[Breach]:
    share, terms = year.attendance.share, year.terms
    for column, side, sign, whole in (
        ("Min weekly hours", "below the minimum", -1, terms.min_weekly_hours),
        ("Max weekly hours", "above the maximum", 1, terms.max_weekly_hours),
    ):
        limit = whole * share
        excess = np.where(judged & (share > 0), sign * (hours - limit), 0.0)
        for i, weeks in flagged_rows(excess > year.clock_tolerance + WEEK_TOLERANCE):
            employee, worst = year.problem.staff[i], int(excess[i].argmax())
            has, allowed = apart(hours[i, worst], limit[i, worst])
            part = " for that part week" if share[i, worst] < 1 else ""
            message = (
                f"{employee.name} has {has} hours in {_week(year, worst + 1)}, {side} of {allowed}{part}."
            )
            message += _likewise(year, weeks, worst + 1)
            yield Breach(stated_by(year, i, column, worst), employee.name, weeks, message, settled)


def _steps(year: Year, hours: Floats, judged: Flags) -> Iterator[Breach]:
    step = year.problem.settings.hours_step
    if not step:
        return
    for i, weeks in flagged_rows(judged & (np.abs(hours - step * np.round(hours / step)) > WEEK_TOLERANCE)):
        name, has = year.problem.staff[i].name, figure(hours[i, weeks[0] - 1], 6)
        where = _week(year, weeks[0])
        message = f"{name} has {has} hours in {where}, which is not a multiple of {figure(step, 6)}."
        yield Breach("HoursStep", name, weeks, message + _likewise(year, weeks, weeks[0]))


def _jumps(year: Year, hours: Floats) -> Iterator[Breach]:
    settings, closed = year.problem.settings, year.closed_weeks
    if settings.max_weekly_jump is None:
        return
    most = year.max_jump
    jumps = np.abs(np.diff(hours, axis=1, prepend=0.0)) * year.in_a_row
    # Each of two past weeks may be off by the tolerance.
    broken, unavoidable = (
        jumps > most + 2 * year.clock_tolerance + WEEK_TOLERANCE,
        np.zeros(hours.shape, bool),
    )
    unavoidable[:, :closed] = True
    if 0 < closed < year.problem.weeks:
        # The last closed week may lie where no open week can follow. The nearest hours then have to do.
        lowest = least_hours_now(year)[:, closed]
        highest = np.minimum(hours[:, closed - 1] + most[:, closed], year.terms.max_weekly_hours[:, closed])
        highest = np.maximum(step_down(highest, settings.hours_step), lowest)
        unavoidable[:, closed] = (
            np.abs(np.clip(hours[:, closed], lowest, highest) - hours[:, closed]) <= WEEK_TOLERANCE
        )
    for settled, flags in ((True, broken & unavoidable), (False, broken & ~unavoidable)):
        for i, weeks in flagged_rows(flags):
            name, worst = year.problem.staff[i].name, int((jumps[i] * flags[i]).argmax())
            size, allowed = apart(jumps[i, worst], most[i, worst])
            where = f"from week {worst} to {_week(year, worst + 1)}"
            message = f"{name} jumps by {size} hours {where}, above the {allowed} allowed."
            yield Breach("MaxWeeklyJump", name, weeks, message + _likewise(year, weeks, worst + 1), settled)


def _week(year: Year, week: int) -> str:
    return week_name(week, year.problem.settings)


def _likewise(year: Year, weeks: tuple[int, ...], shown: int) -> str:
    others = [week for week in weeks if week != shown]
    return f" The same rule is broken in {week_list(others, year.problem.settings)}." if others else ""
