"""Judges whether team-mates have one timetable."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import apart, flagged_rows, sentences, week_name
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.reach import Reach, as_settled
from xl_annual.rules.stating import likewise
from xl_annual.rules.teams.terms import TEAM, ties_of


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    """Those with fewer hours than a team-mate are named. Past weeks are each member's own."""
    if (teams := ties_of(year)) is None:
        return
    # A member's hours are written to a tolerance, which weighs more the shorter their week is.
    shared = teams.across(hours - 2 * WEEK_TOLERANCE)
    differs = (shared - hours > 2 * WEEK_TOLERANCE) & (np.arange(year.problem.weeks) >= year.past_weeks)
    for settled, judged in as_settled(year, hours):
        for i, weeks in flagged_rows(judged & differs):
            name, t = year.problem.staff[i].name, weeks[0] - 1
            has, due = apart(hours[i, t], teams.across(hours)[i, t])
            message = tr(
                "{name} has {hours} hours in {week}, where a colleague's timetable in {team} gives {due}.",
                name=name,
                hours=has,
                week=week_name(t + 1, year.problem.settings),
                team=teams.names[teams.number[i, t]],
                due=due,
            )
            yield Breach(TEAM, name, weeks, sentences(message, likewise(year, weeks, t + 1)), settled)
