"""The premiums on a replan's changes, and the caps on their number."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.algebra.aim import Aim
from xl_annual.algebra.changed import is_changed, unchanged_band
from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.domain.year import Year
from xl_annual.rules.notice.inputs import ADDED, PER_MONTH, PER_WEEK, REMOVED
from xl_annual.rules.notice.terms import Tier, months_of, tiers_of


def moved_hours(m: ConcreteModel, b: Any) -> None:
    """Each hour up or down from the previous plan has its week's price."""
    parameters(b, "added removed", m.weeks)
    m.cost.expr += sum(b.added[t] * m.up[t] + b.removed[t] * m.down[t] for t in m.weeks)


def added_above(m: ConcreteModel, b: Any) -> None:
    """The hours that are paid for >= those added - those that are free."""
    parameters(b, "free most", m.weeks)
    parameters(b, "price")
    b.hours = Var(m.weeks, bounds=lambda b, t: (0, b.most[t]))
    b.beyond = Constraint(m.weeks, rule=lambda b, t: b.hours[t] >= m.up[t] - b.free[t])
    m.cost.expr += b.price * sum(b.hours.values())


def changed_weeks(m: ConcreteModel, b: Any) -> None:
    """Each of the row's weeks that changes has its price, and at most `Most changed weeks` do."""
    parameters(b, "price most")
    b.weeks = Var(bounds=(0, b.most))
    b.count = Constraint(expr=sum(is_changed(m, b)) <= b.weeks)
    m.cost.expr += b.price * b.weeks


def changed_months(m: ConcreteModel, b: Any, months: tuple[int, ...]) -> None:
    """A month is changed when any of the row's weeks in it is, and then has its price."""
    parameters(b, "price")
    changed = is_changed(m, b)
    b.months = Var(range(months[-1] + 1), bounds=(0, 1))
    b.count = Constraint(m.weeks, rule=lambda b, t: changed[t] <= b.months[months[t]])
    m.cost.expr += b.price * sum(b.months.values())


def measures_moves(year: Year, aim: Aim) -> bool:
    return bool(tiers_of(year))


def parts(solve: Solve) -> Iterator[Part]:
    if not (tiers := tiers_of(solve.year)):
        return

    def prices(column: str, among: list[Tier]) -> Any:
        return sum((tier.weeks * (tier.row[column] or 0.0) / solve.money for tier in among), 0.0)

    plain = [tier for tier in tiers if tier.row["Added above"] is None]
    yield Part(moved_hours, {"added": prices(ADDED, plain), "removed": prices(REMOVED, tiers)}, (), "notice")
    for n, tier in enumerate(tiers):
        yield from _of_row(solve, tier, f"notice_{n}") if tier.weeks.any() else ()


def _of_row(solve: Solve, tier: Tier, block: str) -> Iterator[Part]:
    row, weeks, count = tier.row, solve.weeks, solve.year.problem.weeks
    if row[ADDED] and row["Added above"] is not None:
        free = np.where(tier.weeks, tier.free_up_to, np.maximum(weeks.high, weeks.pivot))
        data = {
            "free": free - weeks.pivot,
            "most": np.maximum(weeks.high - free, 0.0),
            "price": row[ADDED] / solve.money,
        }
        yield Part(added_above, data, (), f"{block}_above")
    band = unchanged_band(solve, tier.weeks)
    if row[PER_WEEK] or tier.most < count:
        data = {"price": (row[PER_WEEK] or 0.0) / solve.money, "most": min(tier.most, count)}
        yield Part(changed_weeks, data, (), f"{block}_weeks", band, ("count",))
    if row[PER_MONTH]:
        months = tuple(months_of(solve.year).tolist())
        yield Part(
            changed_months,
            {"price": row[PER_MONTH] / solve.money},
            (months,),
            f"{block}_months",
            band,
            ("count",),
        )
