"""In place of the firm: what some colleagues must give between them while they trade hours."""

from functools import lru_cache

from pyomo.core import ConcreteModel, Constraint, Set, Var

from xl_annual.algebra.aim import Aim, Room
from xl_annual.algebra.stencil import Data, Stencil, parameters
from xl_annual.domain.money import money_unit
from xl_annual.domain.year import Year
from xl_annual.model import firm


def keep_within_room(m: ConcreteModel, categories: int) -> None:
    """Each week's hours stay in their range, and the weeks that are short of staff lose none in all."""
    parameters(m, "least_hours most_hours is_short", m.weeks)
    parameters(m, "hours_when_short")
    m.category_hours = Var(m.weeks, range(categories))

    def rule(m: ConcreteModel, t: int) -> object:
        return m.least_hours[t], sum(m.category_hours[t, :]), m.most_hours[t]

    m.weekly_room = Constraint(m.weeks, rule=rule)
    given = sum(m.is_short[t] * m.category_hours[t, j] for t, j in m.category_hours)
    m.short_weeks = Constraint(expr=given >= m.hours_when_short)


def uneven_temps(m: ConcreteModel) -> object:
    """The weighted distance of each week's hours from those that would leave temps at their mean."""
    parameters(m, "temp_weight even_hours", m.weeks)
    m.off_even = Var(m.weeks, bounds=(0, None))
    m.distance = Constraint(
        m.weeks,
        [-1, 1],
        rule=lambda m, t, sign: sign * (sum(m.category_hours[t, :]) - m.even_hours[t]) <= m.off_even[t],
    )
    return sum(m.temp_weight[t] * m.off_even[t] for t in m.weeks)


@lru_cache(maxsize=16)
def stencil_of(open_weeks: int, categories: int, with_temps: bool) -> Stencil:
    m = ConcreteModel()
    m.weeks = Set(initialize=range(open_weeks))
    firm.staff_totals(m)
    keep_within_room(m, categories)
    parameters(m, "max_cost max_moved")
    m.cost_budget = Constraint(expr=m.staff_cost <= m.max_cost)
    m.moved_budget = Constraint(expr=m.staff_moved + (uneven_temps(m) if with_temps else 0) <= m.max_moved)
    firm.change_budget(m)
    return Stencil(m)


def colleagues_of(year: Year, aim: Aim, room: Room) -> tuple[Stencil, Data]:
    is_open = slice(year.closed_weeks, None)
    with_temps = bool(room.temp_weight.any())
    temps = {"temp_weight": room.temp_weight[is_open], "even_hours": room.even_hours[is_open]}
    return stencil_of(len(room.hours[is_open]), len(year.problem.categories), with_temps), {
        **(temps if with_temps else {}),
        "least_hours": (room.hours - room.fewer)[is_open],
        "most_hours": (room.hours + room.more)[is_open],
        "is_short": room.is_short[is_open],
        "hours_when_short": (room.hours * room.is_short)[is_open].sum(),
        "max_cost": aim.cost_budget / money_unit(year.problem),
        "max_moved": room.moved + room.uneven_temps(room.hours),
        "max_change": aim.change_budget,
    }
