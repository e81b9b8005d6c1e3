"""The limits on changes, and the change that the later stages lower."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.algebra.aim import Aim
from xl_annual.algebra.changed import is_changed, unchanged_band
from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.year import Year
from xl_annual.rules.changes.inputs import MEAN, WEEKLY, WEEKS, WEIGHTED
from xl_annual.rules.changes.terms import in_all, windows_of
from xl_annual.rules.reach import Range


def mean_changes(m: ConcreteModel) -> None:
    """Hours moved <= `MaxMeanChange` times the open working weeks, and likewise weighted hours."""
    parameters(m, "max_moved max_weighted")
    m.mean_change = Constraint(expr=m.moved <= m.max_moved)
    m.weighted_mean_change = Constraint(expr=m.weighted <= m.max_weighted)


def window_mean_change(m: ConcreteModel, b: Any, length: int) -> None:
    """Hours moved in any `ChangeWindowWeeks` open weeks <= `MaxWindowMeanChange` times that many."""
    parameters(b, "most")

    def rule(b: Any, start: int) -> object:
        return sum(m.counts[t] * (m.up[t] + m.down[t]) for t in range(start, start + length)) <= b.most

    # A window that reaches into closed weeks lies within the first open one, so it adds nothing.
    b.moved = Constraint(range(len(m.weeks) - length + 1), rule=rule)


def changed_weeks(m: ConcreteModel, b: Any, is_measure: bool) -> None:
    """At most `MaxChangedWeeks` weeks move by more than the tolerance."""
    parameters(b, "most")
    b.weeks = Var(bounds=(0, b.most))
    b.count = Constraint(expr=sum(is_changed(m, b)) <= b.weeks)
    if is_measure:
        m.change = Expression(expr=b.weeks)


def change_in_hours(m: ConcreteModel, is_weighted: bool) -> None:
    m.change = Expression(expr=m.weighted if is_weighted else m.moved)


def limit(year: Year, hours: Range) -> Range:
    """`MaxWeeklyChange` is folded into the range."""
    if not year.has(WEEKLY):
        return hours
    most, step = year.latest(WEEKLY, np.inf)[:, None], year.step
    low, high = step_up(year.baseline - most, step), step_down(year.baseline + most, step)
    return np.fmax(hours[0], low), np.fmin(hours[1], high)


def measures_moves(year: Year, aim: Aim) -> bool:
    limits = any(map(year.has, (MEAN, WEIGHTED, WEEKS))) or any(windows_of(year))
    return year.replanning and (aim.measures_change or limits)


def parts(solve: Solve) -> Iterator[Part]:
    year, measure = solve.year, solve.year.problem.settings.change_measure
    yield Part(mean_changes, {"max_moved": in_all(year, MEAN), "max_weighted": in_all(year, WEIGHTED)})
    for length, most in windows_of(year):
        yield Part(window_mean_change, {"most": most * length}, (length,), f"window_{length}")
    in_weeks = measure == "weeks" and solve.aim.measures_change
    if not in_weeks:
        yield Part(change_in_hours, {}, (measure == "weighted hours",))
    if in_weeks or (year.replanning and year.has(WEEKS)):
        most = year.latest(WEEKS, np.inf)
        yield Part(
            changed_weeks,
            {"most": np.minimum(most, year.problem.weeks)},
            (in_weeks,),
            "changed",
            unchanged_band(solve, year.counted & (in_weeks | np.isfinite(most))[:, None]),
            counts=("count",),
            counts_changes=True,
        )
