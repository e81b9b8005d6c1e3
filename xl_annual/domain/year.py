"""The facts of one run as arrays: each person's terms, the hours already settled, the plan to compare with.

No rule is judged here. The model and the audit each do that on their own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers, snapped, tidy
from xl_annual.domain.calendar import Attendance, attendance
from xl_annual.domain.problem import Problem
from xl_annual.domain.publication import planned_share, rescaled

LONG_ABSENCE = 4  # whole weeks in a row


@dataclass(frozen=True, eq=False)
class Terms:
    """One figure for each employee, with their own values in place of the general ones."""

    category: Integers  # index into Problem.categories
    annual_hours: Floats
    min_weekly_hours: Floats
    max_weekly_hours: Floats
    max_overtime: Floats
    overtime_cost: Floats
    weak_week_hours: Floats  # -inf: no week is weak
    strong_week_hours: Floats  # inf: no week is strong
    min_weak_weeks: Floats  # prorated; 0 when the rule is off
    max_strong_weeks: Floats  # prorated; inf when the rule is off
    shortfall: Floats  # hours of the contract that no longer fit; 0 until a search has found them


@dataclass(frozen=True, eq=False)
class Year:
    """Week arrays are staff by weeks, and week 1 is column 0."""

    problem: Problem
    replanning: bool
    terms: Terms
    attendance: Attendance
    past_weeks: int
    closed_weeks: int  # past and frozen; also the column of the first open week
    baseline: Floats  # the previous plan after forced changes; NaN where no change is counted
    kept: Floats  # the hours if nothing is done; in closed weeks every plan has these

    @property
    def counted(self) -> Flags:
        """The open working weeks in which a change counts toward limits and measures."""
        return ~np.isnan(self.baseline)

    @property
    def in_a_row(self) -> Flags:
        """The whole working weeks that follow another. Only those can jump."""
        whole = self.attendance.share == 1
        return whole & np.pad(whole[:, :-1], ((0, 0), (1, 0)))

    def with_terms(self, **changes: Any) -> "Year":
        return replace(self, terms=replace(self.terms, **changes))

    def with_settings(self, **changes: Any) -> "Year":
        """For settings that no term is derived from, such as the limits on changes."""
        return replace(self, problem=self.problem.with_settings(**changes))

    def among(self, employees: Sequence[int] | Integers) -> "Year":
        """These employees alone, on the same terms."""
        rows = list(employees)
        problem = self.problem.among(rows)
        terms, present = (
            {name: values[rows] for name, values in vars(part).items()}
            for part in (self.terms, self.attendance)
        )
        terms["category"] = np.array([problem.categories.index(e.category) for e in problem.staff])
        return replace(
            self,
            problem=problem,
            terms=Terms(**terms),
            attendance=Attendance(**present),
            baseline=self.baseline[rows],
            kept=self.kept[rows],
        )


def year_of(problem: Problem, *, replanning: bool) -> Year:
    """A first plan ignores the previous plan, the actuals and the limits on changes."""
    present = attendance(problem)
    terms = _terms(problem, present)
    share, settings = present.share, problem.settings
    low, high = terms.min_weekly_hours[:, None] * share, terms.max_weekly_hours[:, None] * share
    even = np.clip(present.mean_week[:, None] * share, low, high)
    if settings.hours_step:
        step = settings.hours_step
        even = step * np.minimum(np.floor(high / step + 1e-9), np.ceil(even / step - 1e-9))
    if not replanning:
        return Year(problem, False, terms, present, 0, 0, np.full(share.shape, np.nan), even)
    if problem.previous_plan is None or settings.last_worked_week is None:
        raise ValueError("Replanning needs PreviousPlan and LastWorkedWeek.")

    past = min(settings.last_worked_week, problem.weeks)
    closed = min(past + settings.frozen_weeks, problem.weeks)
    # No hours in a week that must have some: it was leave when the plan was made.
    previous = np.where((problem.previous_plan <= WEEK_TOLERANCE) & (low > 0), np.nan, problem.previous_plan)
    baseline = rescaled(problem, present, previous, closed)
    in_part = (share < 1) | (planned_share(problem, present) < 1)
    if settings.hours_step:
        # A forced change must leave an open week on the step, or no limit of 0 could be met.
        step, is_open = settings.hours_step, np.arange(problem.weeks) >= closed
        low = np.where(is_open, step * np.ceil(low / step - 1e-9), low)
        high = np.where(is_open, step * np.floor(high / step + 1e-9), high)
    baseline = _plain(np.where(in_part, np.clip(baseline, low, high), baseline), terms)
    kept = np.where(np.isnan(baseline), even, baseline)
    # A zero in a closed week is a fact, not a gap.
    kept[:, :closed][problem.previous_plan[:, :closed] <= WEEK_TOLERANCE] = 0.0
    if problem.actuals is not None:
        actual = problem.actuals[:, :past]
        kept[:, :past] = np.where(np.isnan(actual), kept[:, :past], _plain(actual, terms))
    baseline[share == 0] = np.nan
    baseline[:, :closed] = np.nan
    return Year(problem, True, terms, present, past, closed, baseline, kept)


def _plain(hours: Floats, terms: Terms) -> Floats:
    """Typed hours that cannot be told from a threshold lie on it, for the model and the audit alike."""
    hours = tidy(hours)
    for edge in (
        terms.min_weekly_hours,
        terms.max_weekly_hours,
        terms.weak_week_hours,
        terms.strong_week_hours,
    ):
        hours = snapped(hours, edge[:, None], WEEK_TOLERANCE)
    return hours


def _weak_weeks_due(problem: Problem, present: Attendance) -> Floats:
    """Prorated for the weeks not employed and for long absence. No absence makes the count unreachable."""
    away = (present.share == 0) & (present.absent > 0)
    lost = np.zeros(len(away))
    for i in np.flatnonzero(away.sum(axis=1) >= LONG_ABSENCE):
        # Holiday does not end a spell; a day at work does.
        spells = np.bincount(np.cumsum(present.share[i] > 0), away[i])
        lost[i] = spells[spells >= LONG_ABSENCE].sum()
    span = (present.employed.sum(axis=1) - lost) / problem.weeks
    due = np.floor((problem.settings.min_weak_weeks or 0) * span + 1e-9)
    had_room = (np.isclose(present.share + present.absent, 1)).sum(axis=1) >= due
    return np.where(had_room, np.minimum(due, (present.share == 1).sum(axis=1)), due)


def _terms(problem: Problem, present: Attendance) -> Terms:
    settings, staff = problem.settings, problem.staff

    def own(field: str, blank: float) -> Floats:
        general = getattr(settings, field)
        values = (getattr(employee, field) for employee in staff)
        return np.array(
            [v if v is not None else blank if general is None else general for v in values], float
        )

    annual = np.array([employee.annual_hours for employee in staff], dtype=float)
    overtime = own("max_overtime_hours", np.inf)
    if settings.max_overtime_share is not None:
        overtime = np.minimum(overtime, settings.max_overtime_share * annual)
    span = present.employed.sum(axis=1) / problem.weeks
    strong_weeks = np.full(len(staff), np.inf)
    if settings.max_strong_weeks is not None:
        strong_weeks = np.ceil(settings.max_strong_weeks * span - 1e-9)
    index = {category: j for j, category in enumerate(problem.categories)}
    return Terms(
        category=np.array([index[employee.category] for employee in staff], dtype=np.int64),
        annual_hours=annual,
        min_weekly_hours=own("min_weekly_hours", 0.0),
        max_weekly_hours=own("max_weekly_hours", np.inf),
        max_overtime=np.where(np.isinf(overtime), 0.0, overtime),
        overtime_cost=own("overtime_cost", 0.0),
        weak_week_hours=own("weak_week_hours", -np.inf),
        strong_week_hours=own("strong_week_hours", np.inf),
        min_weak_weeks=_weak_weeks_due(problem, present),
        max_strong_weeks=strong_weeks,
        shortfall=np.zeros(len(staff)),
    )
