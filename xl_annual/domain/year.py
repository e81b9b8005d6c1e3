"""The facts of one run as arrays: each person's terms, the hours already settled, the plan to compare with.

No rule is judged here. The model and the audit each do that on their own.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers, snapped, tidy
from xl_annual.domain.attendance import Attendance, Unplaced
from xl_annual.domain.calendar import attendance
from xl_annual.domain.contracts import by_contract
from xl_annual.domain.personal import at_the_end, over_the_year, under_each_contract
from xl_annual.domain.problem import Problem
from xl_annual.domain.publication import planned_weight, rescaled
from xl_annual.domain.settings import APPLIES_TO, SCALES, RuleRow
from xl_annual.domain.steps import Step, common_step
from xl_annual.domain.teams import Teams, teams_of
from xl_annual.domain.terms import Terms, categories_by_week, terms_of

Fact = TypeVar("Fact")


@dataclass(frozen=True, eq=False)
class Year:
    """Week arrays are staff by weeks, and week 1 is column 0."""

    problem: Problem
    replanning: bool
    terms: Terms
    attendance: Attendance
    past_weeks: int
    closed_weeks: int  # past or frozen for everyone; demand is met, and paid for, from this column on
    closed: Flags  # past or frozen for that person
    baseline: Floats  # the previous plan after forced changes; NaN where no change is counted
    kept: Floats  # the hours if nothing is done; in closed weeks every plan has these
    off: frozenset[str] = frozenset()  # settings and rows that are taken as blank, to see what they do
    rations: Mapping[str, Floats] = field(default_factory=dict)  # lower caps on some counts of weeks
    unplaced: Unplaced | None = None  # only in the model that places holidays

    @cached_property
    def facts(self) -> dict[str, Any]:
        return {}

    @property
    def counted(self) -> Flags:
        """The open working weeks in which a change counts toward limits and measures."""
        return ~np.isnan(self.baseline)

    @property
    def is_open(self) -> Flags:
        """Open, and at least partly worked."""
        return ~self.closed & (self.attendance.share > 0)

    @property
    def in_a_row(self) -> Flags:
        """The whole working weeks that follow another under the same contract. Only those can jump."""
        whole, mix = self.attendance.share == 1, self.attendance.mix
        return whole & np.pad(whole[:, :-1] & ~np.diff(mix, axis=2).any(axis=1), ((0, 0), (1, 0)))

    @cached_property
    def teams(self) -> Teams | None:
        return teams_of(self.problem, self.attendance, self.terms.fte)

    @cached_property
    def step(self) -> Step:
        """Of each week's hours. A team's are on `HoursStep`, so its members' are on their part of it."""
        return _step_of(self.problem, self.teams)

    @property
    def whole_step(self) -> Step:
        """Were each week whole."""
        step = self.problem.settings.hours_step
        return step * self.teams.size if step and self.teams else step

    @cached_property
    def sum_step(self) -> Step:
        """Of any sum of a person's open weeks."""
        if not isinstance(self.step, np.ndarray):
            return self.step
        return np.where(self.is_open.any(axis=1), common_step(self.step, self.is_open), self.step.max(axis=1))

    @cached_property
    def clock_tolerance(self) -> Floats:
        """How far a week's hours may miss a plan or a threshold unremarked."""
        return np.outer(self.latest("ClockTolerance", 0.0), np.arange(self.problem.weeks) < self.past_weeks)

    @property
    def span(self) -> Floats:
        """The part of the year in which each person is employed."""
        return self.attendance.span.sum(axis=1)

    def weekly(self, name: str, blank: float, *, scaled: bool = True) -> Floats:
        """A setting for each person and week."""
        return self.attendance.blended(self._by_contract(name, blank, scaled))

    def yearly(self, name: str, blank: float, *, scaled: bool = True) -> Floats:
        """A setting for each person's year, over all their contracts."""
        return over_the_year(self.attendance, self._by_contract(name, blank, scaled))

    def latest(self, name: str, blank: Any, *, scaled: bool = False) -> Any:
        """An array of a setting for each person, under their last contract."""
        if name in self.off:
            return np.full(len(self.kept), blank)
        return at_the_end(self.problem, name, blank, scaled=scaled)

    def by_main_contract(self, name: str, blank: float) -> Floats:
        """A setting that cannot be blended, for each person and week."""
        return self.attendance.of_most_days(self._by_contract(name, blank, False))

    def _by_contract(self, name: str, blank: float, scaled: bool) -> Floats:
        if name in self.off:
            return np.full(self.attendance.span.shape, blank)
        return under_each_contract(self.problem, self.attendance, name, blank, scaled=scaled)

    def has(self, name: str) -> bool:
        return name not in self.off and self.problem.settings.is_set(name)

    def rows(self, table: str) -> list[RuleRow]:
        return [row for row in self.problem.settings.rows(table) if row.key not in self.off]

    def under(self, row: RuleRow) -> Flags:
        """The weeks to which a row of a rule table applies."""
        if (whom := row[APPLIES_TO]) is None:
            return np.ones(self.kept.shape, bool)
        width = self.attendance.mix.shape[1]
        return self.attendance.of_most_days(by_contract(self.problem.staff, lambda c: c.is_in(whom), width))

    def hours_of(self, row: RuleRow, column: str, blank: float) -> Floats:
        """A row's figure in hours, for each person and whole week."""
        if row[column] is None:
            return np.full(self.kept.shape, blank)
        return np.round(row[column] * (self.terms.fte ** (row[SCALES] is not False)), 9)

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
            closed=self.closed[rows],
            baseline=self.baseline[rows],
            kept=self.kept[rows],
            rations={key: caps[rows] for key, caps in self.rations.items()},
        )


def once_a_year(work_out: Callable[[Year], Fact]) -> Callable[[Year], Fact]:
    """Remembers the answer for as long as that year lives. Nobody may change it."""
    name = f"{work_out.__module__}.{work_out.__name__}"

    @wraps(work_out)
    def remembered(year: Year) -> Fact:
        if name not in year.facts:
            year.facts[name] = work_out(year)
        return year.facts[name]

    return remembered


def year_of(problem: Problem, *, replanning: bool, present: Attendance | None = None) -> Year:
    """A first plan ignores the previous plan, the actuals and the limits on changes."""
    present = present or attendance(problem)
    terms = terms_of(problem, present)
    share, settings, teams = present.share, problem.settings, teams_of(problem, present, terms.fte)
    step = _step_of(problem, teams)
    low, high = terms.min_weekly_hours * share, terms.max_weekly_hours * share
    even = np.clip(present.mean_week * share, low, high)
    if step is not None:
        even = step * np.minimum(np.floor(high / step + 1e-9), np.ceil(even / step - 1e-9))
    if not replanning:
        return Year(problem, False, terms, present, 0, 0, share < 0, np.full(share.shape, np.nan), even)
    if problem.previous_plan is None or settings.last_worked_week is None:
        raise ValueError("Replanning needs PreviousPlan and LastWorkedWeek.")

    past = min(settings.last_worked_week, problem.weeks)
    closed = np.arange(problem.weeks) < past + at_the_end(problem, "FrozenWeeks", 0)[:, None]
    if teams:
        longest = np.zeros(len(closed), np.int64)
        np.maximum.at(longest, teams.circle, closed.sum(axis=1))
        closed = np.arange(problem.weeks) < longest[teams.circle, None]
    # No hours in a week that must have some: it was leave when the plan was made.
    previous = np.where((problem.previous_plan <= WEEK_TOLERANCE) & (low > 0), np.nan, problem.previous_plan)
    baseline = rescaled(problem, present, previous, closed | teams.is_member if teams else closed)
    in_part = (share < 1) | (planned_weight(problem, present) != present.weight)
    if step is not None:
        # A forced change must leave an open week on the step, or no limit of 0 could be met.
        low = np.where(closed, low, step * np.ceil(low / step - 1e-9))
        high = np.where(closed, high, step * np.floor(high / step + 1e-9))
    baseline = _plain(np.where(in_part, np.clip(baseline, low, high), baseline), terms)
    kept = np.where(np.isnan(baseline), teams.across(baseline), baseline) if teams else baseline
    kept = np.where(np.isnan(kept), even, kept)
    # A zero in a closed week is a fact, not a gap.
    kept[closed & (problem.previous_plan <= WEEK_TOLERANCE)] = 0.0
    if problem.actuals is not None:
        kept[:, :past] = np.where(np.isnan(problem.actuals), kept, _plain(problem.actuals, terms))[:, :past]
    baseline[closed | (share == 0)] = np.nan
    for_all = int(closed.all(axis=0).sum())
    return Year(problem, True, terms, present, past, for_all, closed, baseline, kept + 0.0)  # never -0


def _step_of(problem: Problem, teams: Teams | None) -> Step:
    step = problem.settings.hours_step
    return step * teams.scale if step and teams else step or None


def _plain(hours: Floats, terms: Terms) -> Floats:
    """Typed hours that cannot be told from an end of the range lie on it, for the model and the audit."""
    hours = snapped(tidy(hours), terms.min_weekly_hours, WEEK_TOLERANCE)
    return snapped(hours, terms.max_weekly_hours, WEEK_TOLERANCE)
