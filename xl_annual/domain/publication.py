"""What has become of the published hours, now that leave has been entered or cancelled."""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.calendar import Attendance, attendance, weeks_of_leave
from xl_annual.domain.problem import HOLIDAY, Leave, Problem


def planned_share(problem: Problem, present: Attendance) -> Floats:
    """The part of each week that the previous plan was made for.

    With no record of it, absence is taken as new, and so is a whole week of holiday that has hours.
    """
    assert problem.previous_plan is not None
    guess = present.share + present.absent
    guess = np.where((guess == 0) & (problem.previous_plan > WEEK_TOLERANCE), 1.0, guess)
    if problem.planned_days is None:
        return guess
    recorded = np.minimum(problem.planned_days / problem.settings.working_days, 1.0)
    return np.where(recorded > 0, recorded, guess)


def days_lost(problem: Problem, present: Attendance) -> Flags:
    """The published weeks that have lost days since."""
    if problem.previous_plan is None:
        return np.zeros(present.share.shape, bool)
    return (planned_share(problem, present) > present.share + 1e-9) & (problem.previous_plan > WEEK_TOLERANCE)


def rescaled(problem: Problem, present: Attendance, previous: Floats, closed_weeks: int) -> Floats:
    """Days lost since publication take their part of the week's hours, and days won back add theirs."""
    planned, step = planned_share(problem, present), problem.settings.hours_step
    differs = (np.abs(planned - present.share) > 1e-9) & ~np.isnan(previous)
    hours = np.where(differs, previous * present.share / np.maximum(planned, 1e-9), previous)
    if not step:
        return hours
    differs[:, :closed_weeks] = False
    # Rounding the running total keeps many lost days from adding up to a whole step.
    steps = np.floor(np.where(differs, hours, 0.0).cumsum(axis=1) / step + 0.5 - 1e-9)
    return np.where(differs, np.diff(steps, axis=1, prepend=0.0) * step, hours)


def new_leave(problem: Problem, present: Attendance) -> list[Leave]:
    """The rows of leave that the previous plan did not allow for."""
    lost, row = days_lost(problem, present), {e.name: i for i, e in enumerate(problem.staff)}
    if not lost.any():
        return []
    # Where absence accounts for a week's lost days, a holiday in that week is an old one.
    beyond_absence = planned_share(problem, present) > present.share + present.absent + 1e-9
    found = []
    for leave in problem.leave:
        i, weeks = row[leave.employee], weeks_of_leave(leave, problem.settings.year_start)
        fresh = lost[i] & present.employed[i] & (beyond_absence[i] if leave.kind == HOLIDAY else True)
        if fresh[weeks].any():
            found.append(leave)
    return found


def without_new_leave(problem: Problem) -> Problem:
    new = set(new_leave(problem, attendance(problem)))
    return replace(problem, leave=tuple(leave for leave in problem.leave if leave not in new))
