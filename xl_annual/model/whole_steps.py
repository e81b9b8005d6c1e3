"""Tells the relaxation that hours come in whole steps, which tightens its bounds and eases rounding."""

from collections.abc import Iterator

import numpy as np
from pyomo.core import ConcreteModel, Constraint

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import Data, parameters
from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.year import Year
from xl_annual.rules.cover.model import not_from_staff
from xl_annual.rules.cover.terms import Ways


def whole_steps(m: ConcreteModel, skills: tuple[tuple[int, int], ...], ways: Ways) -> None:
    """A category that stops a step short of meeting a task alone leaves the odd part of it to others.

    Every plan on the step keeps this: it is the mixed-integer rounding of `cover_demand`.
    """
    parameters(m, "odd_per_hour hours_to_meet", m.weeks, m.skills)

    def rule(m: ConcreteModel, t: int, own: int) -> object:
        j, k = skills[own]
        others = sum(m.efficiency[s] * m.assigned[t, s] for s in m.skills if s != own and skills[s][1] == k)
        short = m.hours_to_meet[t, own] - m.category_hours[t, j]
        return others + not_from_staff(m, ways, t, k) >= m.odd_per_hour[t, own] * short

    m.whole_steps = Constraint(m.weeks, m.skills, rule=rule)


def on_the_step(year: Year) -> Flags:
    """Weeks by categories: False where someone's part of a team's hours may lie between two steps."""
    found = np.ones((year.problem.weeks, len(year.problem.categories)), bool)
    if year.teams is not None:
        i, t = np.nonzero(year.teams.scale != 1)
        found[t, year.terms.category[i, t]] = False
    return found


def data(demand: Floats, efficiency: Floats, step: float) -> Data:
    """`demand` is weeks by skills. Give none where stock or delay can make up the odd part."""
    below = step_down(demand / np.maximum(efficiency, 1e-9), step)
    odd = np.where(efficiency > 0, demand - efficiency * below, 0.0)
    odd[odd < 1e-4] = 0.0
    return {"odd_per_hour": odd / step, "hours_to_meet": np.where(odd > 0, below + step, 0.0)}


def off_the_pivot(m: ConcreteModel) -> None:
    """A week whose pivot lies between two steps moves at least up to the one, or down to the other."""
    parameters(m, "to_step_above to_step_below", m.weeks)

    def rule(m: ConcreteModel, t: int) -> object:
        above, below = m.to_step_above[t], m.to_step_below[t]
        return below * m.up[t] + above * m.down[t] >= above * below

    m.off_the_pivot = Constraint(m.weeks, rule=rule)


def parts(solve: Solve) -> Iterator[Part]:
    if (step := solve.step) is not None:
        pivot = solve.weeks.pivot
        above, below = step_up(pivot, step) - pivot, pivot - step_down(pivot, step)
        between = solve.year.is_open & (np.minimum(above, below) > 1e-3)
        yield Part(off_the_pivot, {"to_step_above": above * between, "to_step_below": below * between})
