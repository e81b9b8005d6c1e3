"""How far an employee's hours move from one week to the next, for the steadiest plan."""

from collections.abc import Iterator

from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.domain.steadiness import BANDS, links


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


def parts(solve: Solve) -> Iterator[Part]:
    if solve.aim.goal == "raggedness":
        this_week, week_before = links(solve.year)
        yield Part(
            raggedness, {"this_week": this_week, "week_before": week_before, "can_jump": this_week > 0}
        )
