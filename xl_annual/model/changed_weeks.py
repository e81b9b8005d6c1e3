"""Counts the weeks that move by more than the tolerance.

Crossing into another kind of week is a change too. Saying so is what makes the relaxation tight.
"""

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.year import Year
from xl_annual.model.stencil import Data, parameters
from xl_annual.model.week_kinds import Kinds
from xl_annual.model.weeks import Weeks, step_down, step_up


def changed_weeks(m: ConcreteModel) -> None:
    """A week leaves its band only when `raised` or `lowered`, and at most `MaxChangedWeeks` do."""
    parameters(m, "can_raise free_up raised_up busy_up strong_up busy_raises strong_raises", m.weeks)
    parameters(m, "can_lower free_down lowered_down calm_down weak_further weak_lowers calm_lowers", m.weeks)
    parameters(m, "surely_changed max_changed")
    m.raised = Var(m.weeks, bounds=lambda m, t: (0, m.can_raise[t]))
    m.lowered = Var(m.weeks, bounds=lambda m, t: (0, m.can_lower[t]))
    m.changed = Var(bounds=(0, m.max_changed))

    def rise(m: ConcreteModel, t: int) -> object:
        unlocked = m.raised_up[t] * m.raised[t] + m.busy_up[t] * m.busy[t] + m.strong_up[t] * m.strong[t]
        return m.up[t] <= m.free_up[t] + unlocked

    def fall(m: ConcreteModel, t: int) -> object:
        by_kind = m.calm_down[t] * (1 - m.strong[t]) + m.weak_further[t] * (1 - m.busy[t])
        return m.down[t] <= m.free_down[t] + m.lowered_down[t] * m.lowered[t] + by_kind

    def crossing_up(m: ConcreteModel, t: int) -> object:
        return m.busy_raises[t] * m.busy[t] + m.strong_raises[t] * m.strong[t] <= m.raised[t]

    def crossing_down(m: ConcreteModel, t: int) -> object:
        return m.weak_lowers[t] * (1 - m.busy[t]) + m.calm_lowers[t] * (1 - m.strong[t]) <= m.lowered[t]

    m.rise = Constraint(m.weeks, rule=rise)
    m.fall = Constraint(m.weeks, rule=fall)
    m.crossing_up = Constraint(m.weeks, rule=crossing_up)
    m.crossing_down = Constraint(m.weeks, rule=crossing_down)
    m.changed_weeks = Constraint(
        expr=m.surely_changed + sum(m.raised[t] + m.lowered[t] for t in m.weeks) <= m.changed
    )


def band(year: Year, weeks: Weeks) -> tuple[Floats, Floats, Floats]:
    """The hours that leave each week unchanged, and each employee's weeks that have no such hours.

    Those weeks are counted beforehand, so their band is the whole range, as for weeks that do not count.
    """
    settings = year.problem.settings
    bottom = np.fmax(weeks.low, step_up(year.baseline - settings.change_tolerance, settings.hours_step))
    top = np.fmin(weeks.high, step_down(year.baseline + settings.change_tolerance, settings.hours_step))
    surely = bottom > top + WEEK_TOLERANCE / 2
    # Stretching the band to the pivot adds no step to it, and lets a week that has not moved be unchanged.
    pivot = np.clip(year.baseline, weeks.low, weeks.high)
    bottom, top = np.fmin(bottom, pivot), np.fmax(top, pivot)
    return np.where(surely, weeks.low, bottom), np.where(surely, weeks.high, top), surely.sum(axis=1)


def data(year: Year, weeks: Weeks, kinds: Kinds) -> Data:
    bottom, top, surely = band(year, weeks)
    weak, ordinary, low, high = kinds.weak_cap, kinds.ordinary_cap, weeks.low, weeks.high
    busy_free = kinds.can_be_weak & (high > weak)
    strong_free = ~kinds.must_be_strong & (high > ordinary)
    busy_above, strong_above = busy_free & (weak >= top), strong_free & (ordinary >= top)
    weak_below, calm_below = busy_free & (weak < bottom), strong_free & (ordinary < bottom)
    busy_up = busy_above * (ordinary - weak)
    strong_up = strong_above * (high - ordinary)
    weak_further = weak_below * (weak - low)
    calm_down = calm_below * (ordinary - np.where(weak_below, weak, low))
    limit = year.problem.settings.max_changed_weeks
    return {
        "can_raise": high > top,
        "free_up": np.maximum(top - weeks.pivot, 0),
        "raised_up": high - top - busy_up - strong_up,
        "busy_up": busy_up,
        "strong_up": strong_up,
        "busy_raises": busy_above,
        "strong_raises": strong_above & ~busy_above,
        "can_lower": low < bottom,
        "free_down": np.maximum(weeks.pivot - bottom, 0),
        "lowered_down": bottom - low - weak_further - calm_down,
        "calm_down": calm_down,
        "weak_further": weak_further,
        "calm_lowers": calm_below,
        "weak_lowers": weak_below & ~calm_below,
        "surely_changed": surely,
        "max_changed": year.problem.weeks if limit is None else limit,
    }
