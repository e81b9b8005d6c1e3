"""How far an employee's hours move from one week to the next: the rule on that, and the steadiest plan."""

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.domain.steadiness import BANDS, links
from xl_annual.domain.year import Year
from xl_annual.model.stencil import Data, parameters
from xl_annual.model.weeks import step_down


def weekly_jump(m: ConcreteModel) -> None:
    """Holds between whole open weeks. A closed week narrows the next one's range instead."""
    parameters(m, "follows max_jump", m.weeks)

    def rule(m: ConcreteModel, t: int) -> object:
        return -m.max_jump[t], m.follows[t] * (m.hours[t] - m.hours[t - 1]), m.max_jump[t]

    m.weekly_jump = Constraint(range(1, len(m.weeks)), rule=rule)


def raggedness(m: ConcreteModel) -> None:
    """Each jump, up or down, is cut into bands that weigh more and more, much as its square would."""
    parameters(m, "this_week week_before can_jump", m.weeks)
    later, bands = range(1, len(m.weeks)), range(len(BANDS))
    m.jump = Var(later, (1, -1), bands, bounds=lambda m, t, way, k: (0, BANDS[k][0] * m.can_jump[t]))

    def rule(m: ConcreteModel, t: int) -> object:
        jump = m.this_week[t] * m.hours[t] - m.week_before[t] * m.hours[t - 1]
        return jump == sum(way * m.jump[t, way, k] for way in (1, -1) for k in bands)

    m.jump_in_bands = Constraint(later, rule=rule)
    m.raggedness = Expression(expr=sum(BANDS[k][1] * m.jump[t, way, k] for t, way, k in m.jump))


def data(year: Year) -> Data:
    settings, (this_week, week_before) = year.problem.settings, links(year)
    return {
        "follows": year.in_a_row & (np.arange(year.problem.weeks) > year.closed_weeks),
        "max_jump": step_down(year.max_jump, settings.hours_step),
        "this_week": this_week,
        "week_before": week_before,
        "can_jump": this_week > 0,
    }
