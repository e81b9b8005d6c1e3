"""The rule on jumps between open weeks. A closed week narrows the next one's range instead."""

from collections.abc import Iterator

import numpy as np
from pyomo.core import ConcreteModel, Constraint

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.algebra.weeks import if_away
from xl_annual.domain.steps import step_down
from xl_annual.rules.jumps.inputs import JUMP
from xl_annual.rules.jumps.terms import first_open, largest_jumps


def weekly_jump(m: ConcreteModel) -> None:
    """-`MaxWeeklyJump` <= hours - those of the week before <= `MaxWeeklyJump`."""
    parameters(m, "follows max_jump", m.weeks)

    holiday = if_away(m, m, "beyond_the_jump")

    def rule(m: ConcreteModel, t: int, way: int) -> object:
        lower = t - 1 if way > 0 else t
        return way * m.follows[t] * (m.hours[t] - m.hours[t - 1]) <= m.max_jump[t] + holiday(lower)

    m.weekly_jump = Constraint(range(1, len(m.weeks)), (-1, 1), rule=rule)


def parts(solve: Solve) -> Iterator[Part]:
    if (year := solve.year).has(JUMP.name):
        jump = largest_jumps(year)
        follows = np.isfinite(jump) & ~year.closed & ~first_open(year)
        most = step_down(np.where(follows, jump, 0.0), solve.step)
        least = np.where(follows, most, np.inf).min(axis=1, keepdims=True)
        beyond = np.maximum(solve.weeks.high.max(axis=1, keepdims=True) - least, 0.0) + 0 * most
        yield Part(weekly_jump, {"follows": follows, "max_jump": most, "beyond_the_jump": beyond})
