"""Weak, ordinary and strong weeks, each week written as the convex hull of its three kinds.

A week that is not weak is `busy`. Each switch unlocks the hours up to the next kind's cap.
"""

from dataclasses import dataclass

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.year import Year
from xl_annual.model.stencil import Data, parameters
from xl_annual.model.weeks import Weeks, step_down, step_up


@dataclass(frozen=True, eq=False)
class Kinds:
    """Staff by weeks. The caps lie within the week's range."""

    weak_cap: Floats
    ordinary_cap: Floats
    can_be_weak: Flags
    must_be_strong: Flags


def kinds_of(year: Year, weeks: Weeks) -> Kinds:
    settings, terms = year.problem.settings, year.terms
    whole = year.attendance.share >= 1
    weak = np.where(whole & (terms.min_weak_weeks > 0)[:, None], year.weak_up_to, -np.inf)
    ruled = settings.max_strong_weeks is not None or settings.max_new_strong_weeks is not None
    strong = np.where(whole & ruled, year.strong_above, np.inf)
    weak, strong = (np.where(weeks.is_open, step_down(h, settings.hours_step), h) for h in (weak, strong))
    return Kinds(
        weak_cap=np.clip(weak, weeks.low, weeks.high),
        ordinary_cap=np.clip(strong, weeks.low, weeks.high),
        can_be_weak=weeks.low <= weak + WEEK_TOLERANCE,
        must_be_strong=weeks.low > strong + WEEK_TOLERANCE,
    )


def week_kinds(m: ConcreteModel) -> None:
    """A week moves up no further than its kind allows, and down at least as far as its kind demands."""
    parameters(m, "least_busy most_busy least_strong most_strong", m.weeks)
    parameters(m, "weak_up ordinary_up weak_down ordinary_down", m.weeks)
    m.busy = Var(m.weeks, bounds=lambda m, t: (m.least_busy[t], m.most_busy[t]))
    m.strong = Var(m.weeks, bounds=lambda m, t: (m.least_strong[t], m.most_strong[t]))

    def mix(t: int, weak: object, ordinary: object, strong: object) -> object:
        return weak * (1 - m.busy[t]) + ordinary * (m.busy[t] - m.strong[t]) + strong * m.strong[t]

    m.strong_is_busy = Constraint(m.weeks, rule=lambda m, t: m.strong[t] <= m.busy[t])
    m.up_by_kind = Constraint(
        m.weeks, rule=lambda m, t: m.up[t] <= mix(t, m.weak_up[t], m.ordinary_up[t], m.most_up[t])
    )
    m.down_by_kind = Constraint(
        m.weeks, rule=lambda m, t: m.down[t] >= mix(t, m.weak_down[t], m.ordinary_down[t], m.least_down[t])
    )


def weak_weeks(m: ConcreteModel) -> None:
    """At least `MinWeakWeeks` weeks are weak."""
    parameters(m, "fewest_weak")
    m.weak_weeks = Constraint(expr=sum(1 - m.busy[t] for t in m.weeks) >= m.fewest_weak)


def strong_weeks(m: ConcreteModel) -> None:
    """At most `MaxStrongWeeks` weeks are strong."""
    parameters(m, "max_strong")
    m.strong_weeks = Constraint(expr=sum(m.strong.values()) <= m.max_strong)


def new_strong_weeks(m: ConcreteModel) -> None:
    """At most `MaxNewStrongWeeks` weeks are strong that were not."""
    parameters(m, "was_not_strong", m.weeks)
    parameters(m, "max_new_strong")
    m.new_strong_weeks = Constraint(
        expr=sum(m.was_not_strong[t] * m.strong[t] for t in m.weeks) <= m.max_new_strong
    )


def data(year: Year, weeks: Weeks, kinds: Kinds) -> Data:
    terms, new_strong = year.terms, year.problem.settings.max_new_strong_weeks
    fewest_weak, max_strong, closed = terms.min_weak_weeks, terms.max_strong_weeks, year.closed_weeks
    if closed:
        # What the closed weeks have used up cannot be asked of the open ones.
        whole = year.attendance.share >= 1
        reachable = (whole & (weeks.least <= year.weak_up_to + WEEK_TOLERANCE)).sum(axis=1)
        unavoidable = (whole & (weeks.least > year.strong_above + WEEK_TOLERANCE)).sum(axis=1)
        least = step_up(terms.min_weekly_hours, year.problem.settings.hours_step)
        possible = (whole & (least <= year.weak_up_to + WEEK_TOLERANCE)).sum(axis=1) >= fewest_weak
        fewest_weak = np.where(possible, np.minimum(fewest_weak, reachable), fewest_weak)
        possible = (whole & (least > year.strong_above + WEEK_TOLERANCE)).sum(axis=1) <= max_strong
        max_strong = np.maximum(max_strong, possible * unavoidable)
    return {
        "least_busy": ~kinds.can_be_weak,
        "most_busy": ~kinds.can_be_weak | (weeks.high > kinds.weak_cap),
        "least_strong": kinds.must_be_strong,
        "most_strong": kinds.must_be_strong | (weeks.high > kinds.ordinary_cap),
        "weak_up": np.maximum(kinds.weak_cap - weeks.pivot, 0),
        "ordinary_up": np.maximum(kinds.ordinary_cap - weeks.pivot, 0),
        "weak_down": np.maximum(weeks.pivot - kinds.weak_cap, 0),
        "ordinary_down": np.maximum(weeks.pivot - kinds.ordinary_cap, 0),
        "fewest_weak": fewest_weak,
        "max_strong": max_strong,
        "was_not_strong": year.baseline <= year.strong_above + WEEK_TOLERANCE,
        "max_new_strong": np.inf if new_strong is None else new_strong,
    }
