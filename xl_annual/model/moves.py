"""The hours that an employee's weeks move, and the limits on their means."""

import numpy as np
from numpy.typing import ArrayLike
from pyomo.core import ConcreteModel, Constraint, Expression

from xl_annual.domain.arrays import Flags
from xl_annual.domain.year import Year
from xl_annual.model.stencil import Data, parameters


def moved_hours(m: ConcreteModel) -> None:
    """Hours up plus hours down from the pivot, plain and with increases weighted."""
    parameters(m, "counts", m.weeks)
    parameters(m, "increase_weight")
    m.moved = Expression(expr=sum(m.counts[t] * (m.up[t] + m.down[t]) for t in m.weeks))
    m.weighted = Expression(
        expr=sum(m.counts[t] * (m.increase_weight * m.up[t] + m.down[t]) for t in m.weeks)
    )


def mean_change(m: ConcreteModel) -> None:
    """Hours moved <= `MaxMeanChange` times the open working weeks."""
    parameters(m, "max_moved")
    m.mean_change = Constraint(expr=m.moved <= m.max_moved)


def weighted_mean_change(m: ConcreteModel) -> None:
    """Weighted hours moved <= `MaxWeightedMeanChange` times the open working weeks."""
    parameters(m, "max_weighted")
    m.weighted_mean_change = Constraint(expr=m.weighted <= m.max_weighted)


def window_mean_change(m: ConcreteModel, length: int) -> None:
    """Hours moved in any `ChangeWindowWeeks` open weeks <= `MaxWindowMeanChange` times that many."""
    parameters(m, "max_window_moved")

    def rule(m: ConcreteModel, start: int) -> object:
        window = range(start, start + length)
        return sum(m.counts[t] * (m.up[t] + m.down[t]) for t in window) <= m.max_window_moved

    # A window that reaches into closed weeks lies within the first open one, so it adds nothing.
    m.window_mean_change = Constraint(range(len(m.weeks) - length + 1), rule=rule)


def window_length(year: Year) -> int:
    """0 when the limit is off, or the open weeks hold no whole window."""
    settings = year.problem.settings
    length = settings.change_window_weeks or 0
    fits = length <= year.problem.weeks - year.closed_weeks
    return length if year.replanning and fits and settings.max_window_mean_change is not None else 0


def data(year: Year, counts: Flags) -> Data:
    settings, working = year.problem.settings, counts.sum(axis=1)

    def total(mean: float | None) -> ArrayLike:
        return np.inf if mean is None or not year.replanning else mean * working

    return {
        "counts": counts,
        "increase_weight": settings.increase_weight,
        "max_moved": total(settings.max_mean_change),
        "max_weighted": total(settings.max_weighted_mean_change),
        "max_window_moved": (settings.max_window_mean_change or 0.0) * window_length(year),
    }
