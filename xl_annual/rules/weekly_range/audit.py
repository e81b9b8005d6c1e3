"""The rules that a week keeps or breaks on its own."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import apart, figure, flagged_rows, sentences, week_list, week_name
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.easing import MAXIMUM, MINIMUM, STEP
from xl_annual.rules.reach import Reach, as_settled
from xl_annual.rules.stating import likewise, stated_by

_PAST = msgid("{name} has {hours} hours in {week}, which is past and stands at {kept}.")
_FROZEN = msgid("{name} has {hours} hours in {week}, which is frozen and stands at {kept}.")
# For a whole week, and for a part week.
_BELOW = (
    msgid("{name} has {hours} hours in {week}, below the minimum of {limit}."),
    msgid("{name} has {hours} hours in {week}, below the minimum of {limit} for that part week."),
)
_ABOVE = (
    msgid("{name} has {hours} hours in {week}, above the maximum of {limit}."),
    msgid("{name} has {hours} hours in {week}, above the maximum of {limit} for that part week."),
)


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    moved = year.closed & (np.abs(hours - year.kept) > WEEK_TOLERANCE)
    past, terms = np.arange(year.problem.weeks) < year.past_weeks, year.terms
    yield from _rewritten(year, hours, moved & past, "LastWorkedWeek", _PAST)
    yield from _rewritten(year, hours, moved & ~past, "FrozenWeeks", _FROZEN)
    for settled, weeks in as_settled(year, hours):
        yield from _time_off(year, hours, weeks, settled)
        yield from _beyond(year, hours, weeks, settled, MINIMUM, -1, terms.min_weekly_hours)
        yield from _beyond(year, hours, weeks, settled, MAXIMUM, 1, terms.max_weekly_hours)
    yield from _steps(year, hours)


def _rewritten(year: Year, hours: Floats, flags: Flags, rule: str, words: str) -> Iterator[Breach]:
    for i, weeks in flagged_rows(flags):
        name, week = year.problem.staff[i].name, week_name(weeks[0], year.problem.settings)
        now, kept = apart(hours[i, weeks[0] - 1], year.kept[i, weeks[0] - 1])
        message = tr(words, name=name, hours=now, week=week, kept=kept)
        yield Breach(rule, name, weeks, sentences(message, likewise(year, weeks, weeks[0])))


def _time_off(year: Year, hours: Floats, judged: Flags, settled: bool) -> Iterator[Breach]:
    employed = year.attendance.employed
    flags = judged & (year.attendance.share == 0) & (np.abs(hours) > year.clock_tolerance + WEEK_TOLERANCE)
    if not flags.any():
        return
    joined = np.logical_or.accumulate(employed, axis=1)
    for rule, words, where in (
        ("Leave", msgid("{name} has {hours} hours in {weeks}, while on leave."), employed),
        ("First week", msgid("{name} has {hours} hours in {weeks}, before joining."), ~joined),
        ("Last week", msgid("{name} has {hours} hours in {weeks}, after leaving."), joined & ~employed),
    ):
        for i, weeks in flagged_rows(flags & where):
            name, total = year.problem.staff[i].name, figure(hours[i, np.array(weeks) - 1].sum())
            message = tr(words, name=name, hours=total, weeks=week_list(weeks, year.problem.settings))
            yield Breach(rule, name, weeks, message, settled)


def _beyond(
    year: Year, hours: Floats, judged: Flags, settled: bool, rule: str, sign: int, whole: Floats
) -> Iterator[Breach]:
    share = year.attendance.share
    limit = whole * share
    excess = np.where(judged & (share > 0), sign * (hours - limit) - year.clock_tolerance, 0.0)
    for i, weeks in flagged_rows(excess > WEEK_TOLERANCE):
        name, worst = year.problem.staff[i].name, int(excess[i].argmax())
        has, allowed = apart(hours[i, worst], limit[i, worst])
        words = (_ABOVE if sign > 0 else _BELOW)[int(share[i, worst] < 1)]
        message = tr(
            words, name=name, hours=has, week=week_name(worst + 1, year.problem.settings), limit=allowed
        )
        message = sentences(message, likewise(year, weeks, worst + 1))
        yield Breach(stated_by(year, i, rule, worst), name, weeks, message, settled)


def _steps(year: Year, hours: Floats) -> Iterator[Breach]:
    if (step := year.step) is None:
        return
    off_step = np.abs(hours - step * np.round(hours / step)) > WEEK_TOLERANCE
    for i, weeks in flagged_rows(off_step & ~year.closed):
        name = year.problem.staff[i].name
        message = tr(
            "{name} has {hours} hours in {week}, which is not a multiple of {step}.",
            name=name,
            hours=figure(hours[i, weeks[0] - 1], 6),
            week=week_name(weeks[0], year.problem.settings),
            step=figure(np.broadcast_to(step, hours.shape)[i, weeks[0] - 1], 6),
        )
        yield Breach(STEP, name, weeks, sentences(message, likewise(year, weeks, weeks[0])))
