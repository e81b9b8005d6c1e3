"""Which weeks of holiday stand, which are still to choose, and one way to choose them with no solver."""

from dataclasses import dataclass, replace

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import Year, year_of
from xl_annual.rules.holidays.terms import (
    NOISE,
    Window,
    booked_weeks,
    entitlement_of,
    is_in_force,
    longest_run,
    proposed_in,
    windows_of,
    wished_weeks,
)
from xl_annual.rules.reach import running_sums


@dataclass(frozen=True, eq=False)
class Choice:
    """Staff by weeks."""

    year: Year  # with no week proposed
    fixed: Flags  # proposed, whatever is chosen
    free: Flags
    count: Integers  # of the free weeks, for each employee
    published: Flags  # those that the previous plan proposed, and that can still be had
    runs: tuple[Integers, ...]  # for each window and employee: as much of its run as can be had
    example: Flags  # has those runs, and spreads the rest

    @property
    def is_made(self) -> bool:
        return not self.free.any()

    def problem_with(self, chosen: Flags) -> Problem:
        return replace(self.year.problem, proposed=self.fixed | chosen)


def choice_of(problem: Problem, *, replanning: bool) -> Choice | None:
    if not is_in_force(problem):
        return None
    year = year_of(replace(problem, proposed=None), replanning=replanning)
    entitlement, windows = entitlement_of(year), windows_of(year)
    assert entitlement is not None
    published = _still_to_be_had(year)
    # The past stands. Of the other weeks, the open ones are released first, and then the latest frozen.
    fixed = published & (np.arange(problem.weeks) < year.past_weeks)
    fixed |= published & year.closed & (published.cumsum(axis=1) <= entitlement.to_place[:, None])
    left, later = np.maximum(entitlement.to_place - fixed.sum(axis=1), 0), published & ~year.closed
    keeps_all = (left >= later.sum(axis=1))[:, None]
    fixed |= later & keeps_all
    free = np.where(keeps_all, _possible(year, windows) & ~year.closed & ~fixed, later)
    count = np.minimum(np.maximum(entitlement.to_place - fixed.sum(axis=1), 0), free.sum(axis=1))
    forced = (count == free.sum(axis=1))[:, None]
    fixed, free, count = fixed | (free & forced), free & ~forced & (count > 0)[:, None], count * ~forced[:, 0]
    runs, example = _one_way(booked_weeks(year) | fixed, free, count, windows)
    return Choice(year, fixed, free, count, published, runs, example)


def as_published(problem: Problem, *, replanning: bool) -> Problem:
    """For judging the previous plan without a solve."""
    choice = choice_of(problem, replanning=replanning)
    return problem if choice is None else choice.problem_with(choice.example & choice.published)


def as_planned(problem: Problem, hours: Floats) -> Problem:
    """With the weeks that these hours leave off, as NaN, although they have working days."""
    if not is_in_force(problem):
        return problem
    year = year_of(replace(problem, proposed=None), replanning=False)
    entitlement = entitlement_of(year)
    assert entitlement is not None
    return replace(problem, proposed=np.isnan(hours) & (year.attendance.share > 0) & entitlement.has[:, None])


def _is_intact(year: Year) -> Flags:
    """At most a public holiday shortens it."""
    return (year.attendance.share > 0) & (year.attendance.share + year.attendance.public > 1 - NOISE)


def _possible(year: Year, windows: list[Window]) -> Flags:
    whole, wanted = year.attendance.share == 1, wished_weeks(year).copy()
    for window in windows:
        room = longest_run(window.weeks & ((whole & ~year.closed) | booked_weeks(year)))
        wanted |= window.weeks & (room < window.in_a_row)[:, None]
    return whole | (wanted & _is_intact(year))


def published_weeks(year: Year) -> Flags:
    """Those that the previous plan proposed, unless leave has taken the whole week since."""
    problem, entitlement = year.problem, entitlement_of(year)
    if not year.replanning or problem.previous_plan is None or entitlement is None:
        return np.zeros(year.kept.shape, bool)
    off = np.isnan(problem.previous_plan) & ((year.attendance.share > 0) | proposed_in(year))
    # Someone with no row has joined since. A week with no days on record was booked, and is cancelled.
    off &= ~off.all(axis=1, keepdims=True) & entitlement.has[:, None]
    off &= True if problem.planned_days is None else problem.planned_days != 0
    return off


def _still_to_be_had(year: Year) -> Flags:
    actuals, is_past = year.problem.actuals, np.arange(year.problem.weeks) < year.past_weeks
    worked = np.zeros(year.kept.shape, bool) if actuals is None else actuals > WEEK_TOLERANCE
    return published_weeks(year) & np.where(is_past, ~worked, _is_intact(year))


def _one_way(
    away: Flags, free: Flags, count: Integers, windows: list[Window]
) -> tuple[tuple[Integers, ...], Flags]:
    chosen, left, crowd = np.zeros(free.shape, bool), count.copy(), away.sum(axis=0).astype(float)
    runs = tuple(np.minimum(longest_run(away & window.weeks), window.in_a_row) for window in windows)
    for window, run in zip(windows, runs, strict=True):
        for i in np.flatnonzero((run < window.in_a_row) & (count > 0)):
            had = away[i] | chosen[i]
            for length in range(window.in_a_row[i], run[i], -1):
                fits, more, crowded = running_sums(
                    np.array([window.weeks[i] & (had | free[i]), ~had, crowd * ~had]), length
                )
                if len(starts := np.flatnonzero((fits == length) & (more <= left[i]))):
                    start = starts[np.lexsort((crowded[starts], more[starts]))[0]]
                    new = ~had & np.isin(np.arange(len(had)), range(start, start + length))
                    chosen[i] |= new
                    crowd += new
                    left[i], run[i] = left[i] - new.sum(), length
                    break
    for i in np.flatnonzero(left):
        weeks = np.flatnonzero(free[i] & ~chosen[i])
        weeks = weeks[np.argsort(crowd[weeks], kind="stable")[: left[i]]]
        chosen[i, weeks] = True
        crowd[weeks] += 1
    return runs, chosen
