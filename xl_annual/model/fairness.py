"""An employee's burden: the change that they bear per open working week."""

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.domain.year import Year
from xl_annual.model.aim import Aim
from xl_annual.model.stencil import Data, parameters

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


def data(year: Year, aim: Aim) -> Data:
    working, cap = year.counted.sum(axis=1), aim.burden_cap
    return {
        "max_own_change": np.inf if aim.own_changes is None else aim.own_changes,
        "working_weeks": working,
        "band_width": working * cap / BANDS if np.isfinite(cap) else 0.0,
    }
