"""An employee's burden: the change that they bear per open working week."""

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.domain.year import Year
from xl_annual.model.stencil import Data, parameters

BANDS = 12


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


def data(year: Year, cap: float) -> Data:
    working = year.counted.sum(axis=1)
    return {"working_weeks": working, "band_width": working * cap / BANDS if np.isfinite(cap) else 0.0}
