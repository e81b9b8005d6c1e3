"""The facts of one run as arrays: each person's terms, the hours already settled, the plan to compare with.

No rule is judged here. The model and the audit each do that on their own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers, snapped, tidy
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.calendar import attendance
from xl_annual.domain.problem import Problem
from xl_annual.domain.publication import planned_weight, rescaled
from xl_annual.domain.terms import Terms, categories_by_week, terms_of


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
        """The whole working weeks that follow another under the same contract. Only those can jump."""
        whole, mix = self.attendance.share == 1, self.attendance.mix
        return whole & np.pad(whole[:, :-1] & ~np.diff(mix, axis=2).any(axis=1), ((0, 0), (1, 0)))

    @property
    def max_jump(self) -> Floats:
        return (self.problem.settings.max_weekly_jump or 0.0) * self.terms.fte

    @property
    def clock_tolerance(self) -> Floats:
        """For each week: how far its hours may miss a plan or a threshold unremarked."""
        return np.where(
            np.arange(self.problem.weeks) < self.past_weeks, self.problem.settings.clock_tolerance, 0.0
        )

    @property
    def weak_up_to(self) -> Floats:
        return self.terms.weak_week_hours + self.clock_tolerance

    @property
    def strong_above(self) -> Floats:
        return self.terms.strong_week_hours + self.clock_tolerance

    def even_hours(self, totals: Floats) -> Floats:
        """Each person's total, spread evenly over their days at work."""
        weight = self.attendance.weight
        return (totals / np.maximum(weight.sum(axis=1), 1e-9))[:, None] * weight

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
        terms["category"] = categories_by_week(problem, Attendance(**present))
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
    terms = terms_of(problem, present)
    share, settings = present.share, problem.settings
    low, high = terms.min_weekly_hours * share, terms.max_weekly_hours * share
    even = np.clip(present.mean_week * share, low, high)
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
    in_part = (share < 1) | (planned_weight(problem, present) != present.weight)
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
        kept[:, :past] = np.where(np.isnan(problem.actuals), kept, _plain(problem.actuals, terms))[:, :past]
    baseline[share == 0] = np.nan
    baseline[:, :closed] = np.nan
    return Year(problem, True, terms, present, past, closed, baseline, kept + 0.0)  # never -0


def _plain(hours: Floats, terms: Terms) -> Floats:
    """Typed hours that cannot be told from a threshold lie on it, for the model and the audit alike."""
    hours = tidy(hours)
    for edge in (
        terms.min_weekly_hours,
        terms.max_weekly_hours,
        terms.weak_week_hours,
        terms.strong_week_hours,
    ):
        hours = snapped(hours, edge, WEEK_TOLERANCE)
    return hours
