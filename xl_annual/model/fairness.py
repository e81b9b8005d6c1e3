"""An employee's burden: the change that they bear per open working week."""

from collections.abc import Iterator

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters

BANDS = 12


def own_change(m: ConcreteModel) -> None:
    """change <= the employee's own cap, which later stages use to keep what the fair stage won."""
    parameters(m, "max_own_change")
    m.own_change = Constraint(expr=m.change <= m.max_own_change)


def largest_burden(m: ConcreteModel) -> None:
    """burden <= `largest`, which is one variable for the whole staff."""
    parameters(m, "working_weeks")
    m.largest = Var(bounds=(0, None))
    m.largest_burden = Constraint(expr=m.change <= m.working_weeks * m.largest)


def even_burdens(m: ConcreteModel) -> None:
    """burden <= the cap, cut into bands that weigh more and more, much as its square would."""
    parameters(m, "band_width")
    m.band = Var(range(BANDS), bounds=(0, m.band_width))
    m.burden_in_bands = Constraint(expr=m.change <= sum(m.band.values()))
    m.unevenness = Expression(expr=sum((2 * k + 1) / BANDS * m.band[k] for k in range(BANDS)))


def parts(solve: Solve) -> Iterator[Part]:
    aim, working = solve.aim, solve.year.counted.sum(axis=1)
    yield Part(own_change, {"max_own_change": np.inf if aim.own_changes is None else aim.own_changes})
    if aim.goal == "largest burden":
        yield Part(largest_burden, {"working_weeks": working})
    if aim.burden_cap < np.inf:
        yield Part(even_burdens, {"band_width": working * aim.burden_cap / BANDS})
