"""An employee's weekly hours: the range, and the move up or down from a pivot.

The pivot is the previous plan when change is measured, the mean week when regularity is, and otherwise the
bottom of the range, which leaves one variable for the week.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Expression, Var

from xl_annual.algebra.stencil import Data, parameters
from xl_annual.domain.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class Weeks:
    """Staff by weeks, within the limits on changes. A closed week's range is its settled hours."""

    low: Floats
    high: Floats
    pivot: Floats
    measured: Flags  # the weeks whose move from the pivot counts


def weekly_range(m: ConcreteModel) -> None:
    """low <= hours <= high, where hours = pivot + up - down."""
    parameters(m, "pivot least_up most_up least_down most_down", m.weeks)
    m.up = Var(m.weeks, bounds=lambda m, t: (m.least_up[t], m.most_up[t]))
    m.down = Var(m.weeks, bounds=lambda m, t: (m.least_down[t], m.most_down[t]))
    m.hours = Expression(m.weeks, rule=lambda m, t: m.pivot[t] + m.up[t] - m.down[t])


def may_be_away(m: ConcreteModel) -> None:
    """Only while holidays are placed: 1 in a week that is chosen as one."""
    parameters(m, "is_free", m.weeks)
    m.away = Var(m.weeks, bounds=lambda m, t: (0, m.is_free[t]))


def if_away(m: ConcreteModel, b: Any, name: str, *index: Any) -> Callable[..., Any]:
    """Gives `m.away[t]` times the parameter of that name, at `t` or at the index that follows it."""
    if not hasattr(m, "away"):
        return lambda t, *at: 0
    parameters(b, name, *(index or [m.weeks]))
    return lambda t, *at: b.component(name)[at or t] * m.away[t]


def moved_hours(m: ConcreteModel) -> None:
    """Hours up plus hours down from the pivot, plain and with increases weighted."""
    parameters(m, "counts", m.weeks)
    parameters(m, "increase_weight")
    m.moved = Expression(expr=sum(m.counts[t] * (m.up[t] + m.down[t]) for t in m.weeks))
    m.weighted = Expression(
        expr=sum(m.counts[t] * (m.increase_weight * m.up[t] + m.down[t]) for t in m.weeks)
    )


def data(weeks: Weeks, increase_weight: Floats) -> Data:
    return {
        "counts": weeks.measured,
        "increase_weight": increase_weight,
        "pivot": weeks.pivot,
        "least_up": np.maximum(weeks.low - weeks.pivot, 0),
        "most_up": np.maximum(weeks.high - weeks.pivot, 0),
        "least_down": np.maximum(weeks.pivot - weeks.high, 0),
        "most_down": np.maximum(weeks.pivot - weeks.low, 0),
    }
