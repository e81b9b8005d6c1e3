"""What has become of the published hours, now that leave or a contract has been entered or cancelled."""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, snapped
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.dates import days_between
from xl_annual.domain.problem import Employee, Leave, Problem


def planned_weight(problem: Problem, present: Attendance) -> Floats:
    """The `weight` of each week that the previous plan was made for.

    With no record of it, absence is taken as new, and so is a whole week of holiday that has hours.
    """
    assert problem.previous_plan is not None
    guess = present.share + present.absent
    guess = np.where((guess == 0) & (problem.previous_plan > WEEK_TOLERANCE), 1.0, guess) * present.size
    if problem.planned_days is None:
        return guess
    recorded = snapped(problem.planned_days / present.days[:, None], present.weight, 1e-6)
    return np.where((recorded > 0) & ~np.isnan(problem.previous_plan), recorded, guess)


def days_lost(problem: Problem, present: Attendance) -> Flags:
    """The published weeks that have lost days since."""
    if problem.previous_plan is None:
        return np.zeros(present.share.shape, bool)
    return (planned_weight(problem, present) > present.weight + 1e-9) & (
        problem.previous_plan > WEEK_TOLERANCE
    )


def lost_beyond_absence(problem: Problem, present: Attendance) -> Flags:
    """The weeks that have lost more since publication than their absence accounts for."""
    return planned_weight(problem, present) > (present.share + present.absent) * present.size + 1e-6


def rescaled(problem: Problem, present: Attendance, previous: Floats, exact: Flags) -> Floats:
    """Days lost since publication take their part of the week's hours, and days won back add theirs.

    The result is put on the step, except in the `exact` weeks.
    """
    planned, step = planned_weight(problem, present), problem.settings.hours_step
    differs = (np.abs(planned - present.weight) > 1e-9) & ~np.isnan(previous)
    hours = np.where(differs, previous * present.weight / np.maximum(planned, 1e-9), previous)
    if not step:
        return hours
    differs &= ~exact
    # Rounding the running total keeps many lost days from adding up to a whole step.
    steps = np.floor(np.where(differs, hours, 0.0).cumsum(axis=1) / step + 0.5 - 1e-9)
    return np.where(differs, np.diff(steps, axis=1, prepend=0.0) * step, hours)


def credit_as_planned(problem: Problem, present: Attendance) -> Floats:
    """Absence that the previous plan already allowed for keeps the credit that it had then."""
    away, published = present.as_planned, published_rates(problem, present)
    earlier = np.full(away.shape, np.nan) if problem.planned_credits is None else problem.planned_credits
    new = np.zeros(away.shape)
    if problem.previous_plan is not None:
        new = np.clip(planned_weight(problem, present) / present.size - present.share, 0, away)
    # A past week's hours have since been replaced by actuals, so its record comes first.
    new = np.where(np.isnan(published) | (np.isclose(new, away) & ~np.isnan(earlier)), 0.0, new)
    return new * np.nan_to_num(published) + (away - new) * np.where(
        np.isnan(earlier), present.mean_week, earlier
    )


def published_rates(problem: Problem, present: Attendance) -> Floats:
    """The previous plan's hours, as for whole weeks. NaN where it has none."""
    if problem.previous_plan is None:
        return np.full(present.share.shape, np.nan)
    planned = planned_weight(problem, present) / present.size
    return np.where(planned > 0, problem.previous_plan / np.maximum(planned, 1e-9), np.nan)


def credits_to_record(problem: Problem, present: Attendance) -> Floats | None:
    """What a new plan must not make anyone forget: the rates of absence so far, and of the weeks past."""
    if not any(kind.counts_as == "as planned" for kind in problem.leave_kinds):
        return None
    rates = published_rates(problem, present)
    if problem.planned_credits is not None:
        rates = np.where(np.isnan(problem.planned_credits), rates, problem.planned_credits)
    rates[:, problem.settings.last_worked_week or 0 :] = np.nan
    away = present.as_planned
    rates = np.where(away > 0, credit_as_planned(problem, present) / np.maximum(away, 1e-9), rates)
    return None if np.isnan(rates).all() else rates.round(9)


def concerns(leave: Leave, employee: Employee) -> bool:
    return any(contract.is_in(leave.employee) for contract in employee.contracts)


def weeks_of_leave(problem: Problem, leave: Leave) -> slice:
    """The columns of the weeks that it touches."""
    days = days_between(problem.settings, problem.weeks, leave.start, leave.end)
    return slice(days.start // 7, -(-days.stop // 7)) if days else slice(0)


def new_leave(problem: Problem, present: Attendance) -> list[Leave]:
    """The rows of leave, and the closures, that the previous plan did not allow for."""
    lost, row = (
        days_lost(problem, present) & present.employed,
        {e.name: i for i, e in enumerate(problem.staff)},
    )
    if problem.previous_plan is None or not lost.any():
        return []
    # Where absence accounts for a week's lost days, a holiday in that week is an old one.
    booked, planned = lost & lost_beyond_absence(problem, present), problem.previous_plan > WEEK_TOLERANCE
    found = []
    for leave in (*problem.leave, *(closure.leave for closure in problem.closures)):
        if leave.employee in row:
            rows = [row[leave.employee]]
        else:
            rows = [i for i, employee in enumerate(problem.staff) if concerns(leave, employee)]
        weeks = weeks_of_leave(problem, leave)
        fresh = (booked if problem.is_holiday(leave) else lost)[rows, weeks].sum(axis=0)
        # One person's new day off does not make the week's closure new.
        if (2 * fresh > planned[rows, weeks].sum(axis=0)).any():
            found.append(leave)
    return found


def without_new_leave(problem: Problem, present: Attendance) -> Problem:
    new = set(new_leave(problem, present))
    return replace(
        problem,
        leave=tuple(leave for leave in problem.leave if leave not in new),
        closures=tuple(closure for closure in problem.closures if closure.leave not in new),
    )
