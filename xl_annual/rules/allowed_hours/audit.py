"""Judges whether each week's hours lie in one of its rows."""

from collections.abc import Iterator

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import figure, flagged_rows, sentences, week_name
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.allowed_hours.inputs import ALLOWED_HOURS
from xl_annual.rules.allowed_hours.terms import as_typed, rows_of, spans_of
from xl_annual.rules.allowed_hours.words import allowed_in
from xl_annual.rules.reach import Reach, as_settled
from xl_annual.rules.stating import likewise


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    if (spans := spans_of(year)) is None:
        return
    slack, share = year.clock_tolerance + WEEK_TOLERANCE, year.attendance.share
    fits = ((hours >= spans.low - slack) & (hours <= spans.high + slack)).any(axis=0)
    # A closed week need not be on the step, and a day lost from it may have scaled rounded hours.
    slack = slack + (0.0 if year.step is None else year.step) * (share < 1)
    for row in rows_of(year):
        low, high = (end * share for end in as_typed(year, row))
        fits |= year.closed & year.under(row) & (hours >= low - slack) & (hours <= high + slack)
    for settled, judged in as_settled(year, hours):
        for i, weeks in flagged_rows(judged & spans.listed & ~fits):
            name, t = year.problem.staff[i].name, weeks[0] - 1
            message = tr(
                "{name} has {hours} hours in {week}, where the hours allowed are {allowed}.",
                name=name,
                hours=figure(hours[i, t], 4),
                week=week_name(t + 1, year.problem.settings),
                allowed=allowed_in(spans, i, t),
            )
            yield Breach(
                ALLOWED_HOURS.name, name, weeks, sentences(message, likewise(year, weeks, t + 1)), settled
            )
