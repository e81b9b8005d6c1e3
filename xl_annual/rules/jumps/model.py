"""The rule on jumps between open weeks. A closed week narrows the next one's range instead."""

from collections.abc import Iterator

import numpy as np
from pyomo.core import ConcreteModel, Constraint

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.domain.steps import step_down
from xl_annual.rules.jumps.inputs import JUMP
from xl_annual.rules.jumps.terms import first_open, largest_jumps


def weekly_jump(m: ConcreteModel) -> None:
    """-`MaxWeeklyJump` <= hours - those of the week before <= `MaxWeeklyJump`."""
    parameters(m, "follows max_jump", m.weeks)

    def rule(m: ConcreteModel, t: int) -> object:
        return -m.max_jump[t], m.follows[t] * (m.hours[t] - m.hours[t - 1]), m.max_jump[t]

    m.weekly_jump = Constraint(range(1, len(m.weeks)), rule=rule)


def parts(solve: Solve) -> Iterator[Part]:
    if (year := solve.year).has(JUMP.name):
        jump = largest_jumps(year)
        follows = np.isfinite(jump) & ~year.closed & ~first_open(year)
        yield Part(
            weekly_jump, {"follows": follows, "max_jump": step_down(np.where(follows, jump, 0.0), solve.step)}
        )
