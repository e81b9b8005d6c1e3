"""Whose hours are tied, and the range that suits a whole team."""

from collections.abc import Iterable

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Integers, snapped
from xl_annual.domain.teams import Teams
from xl_annual.domain.year import Year
from xl_annual.rules.reach import Range

TEAM = "Team"


def ties_of(year: Year) -> Teams | None:
    return None if TEAM in year.off else year.teams


def circles_of(year: Year) -> Integers:
    """A number for each employee. Those who share one can only be planned together."""
    teams = ties_of(year)
    return np.arange(len(year.kept)) if teams is None else teams.circle


def with_mates(year: Year, flags: Flags) -> Flags:
    circles = circles_of(year)
    return np.isin(circles, circles[flags])


def in_batches(year: Year, employees: Iterable[int], size: int) -> list[Integers]:
    """These employees and their team-mates, about so many at a time, with no team cut."""
    circles, batches = circles_of(year), [list[int]()]
    for circle in dict.fromkeys(circles[list(employees)].tolist()):
        batches += [[]] * (len(batches[-1]) >= size)
        batches[-1] += np.flatnonzero(circles == circle).tolist()
    return [np.array(batch) for batch in batches if batch]


def in_whole_teams(year: Year, employees: Integers) -> Integers:
    """Without those who have a team-mate outside them."""
    return employees[~with_mates(year, ~np.isin(np.arange(len(year.kept)), employees))[employees]]


def narrow(year: Year, hours: Range) -> Range:
    if (teams := ties_of(year)) is None:
        return hours
    low, high = hours
    return (
        snapped(teams.across(low, np.fmax), low, WEEK_TOLERANCE),
        snapped(teams.across(high, np.fmin), high, WEEK_TOLERANCE),
    )
