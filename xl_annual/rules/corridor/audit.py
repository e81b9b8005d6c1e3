"""Judges each week against its corridor."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import figure, flagged_rows, sentences, week_name
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.corridor.inputs import CORRIDOR
from xl_annual.rules.corridor.terms import corridor_of
from xl_annual.rules.reach import Reach, as_settled
from xl_annual.rules.stating import likewise


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    if not year.has(CORRIDOR.name):
        return
    low, high = corridor_of(year)
    outside = (np.maximum(low - hours, hours - high) > year.clock_tolerance + WEEK_TOLERANCE) & (
        year.attendance.share > 0
    )
    for settled, judged in as_settled(year, hours):
        for i, weeks in flagged_rows(judged & outside):
            name, t = year.problem.staff[i].name, weeks[0] - 1
            message = tr(
                "{name} has {hours} hours in {week}, "
                "outside the corridor of {low} to {high} around their mean week.",
                name=name,
                hours=figure(hours[i, t]),
                week=week_name(t + 1, year.problem.settings),
                low=figure(low[i, t]),
                high=figure(high[i, t]),
            )
            yield Breach(
                CORRIDOR.name, name, weeks, sentences(message, likewise(year, weeks, t + 1)), settled
            )
