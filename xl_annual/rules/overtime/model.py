"""Each tier's hours, and what its factor adds to the plain cost of overtime."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.algebra.ladder import Rung, above
from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.settings import WEEK_HOURS
from xl_annual.domain.steps import step_down, step_up
from xl_annual.rules.balance.terms import corridor_of
from xl_annual.rules.overtime.terms import Tiers, weekly_tiers, yearly_tiers


def by_the_year(m: ConcreteModel, b: Any, tiers: int) -> None:
    """A tier's hours >= the overtime that was not paid by the week - its threshold."""
    parameters(b, "above price most", range(tiers))
    b.hours = Var(range(tiers), bounds=lambda b, k: (0, b.most[k]))
    yearly = m.overtime - sum(m.paid_weekly.values())
    b.beyond = Constraint(range(tiers), rule=lambda b, k: b.hours[k] >= yearly - b.above[k])
    m.cost.expr += sum(b.price[k] * b.hours[k] for k in range(tiers))


def by_the_week(m: ConcreteModel, b: Any, tiers: int) -> None:
    """A tier's hours >= the week's - its threshold. Those of the lowest tier are overtime at once."""
    parameters(b, "above price least most", range(tiers), m.weeks)
    b.hours = Var(range(tiers), m.weeks, bounds=lambda b, k, t: (b.least[k, t], b.most[k, t]))
    b.beyond = Constraint(
        range(tiers), m.weeks, rule=lambda b, k, t: b.hours[k, t] >= m.hours[t] - b.above[k, t]
    )
    m.cost.expr += sum(b.price[at] * b.hours[at] for at in b.hours)
    for t in m.weeks:
        m.paid_weekly[t].expr += b.hours[0, t]


def in_whole_steps(m: ConcreteModel, b: Any, tiers: int) -> None:
    """Between the two steps around a threshold, a tier's hours rise in a line from the one to the other.

    Every plan on the step keeps this. Without it the relaxation sits on the threshold, where no plan can.
    """
    parameters(b, "slope step_below", range(tiers), m.weeks)
    paid = m.weekly_tiers.hours
    b.rounded = Constraint(
        range(tiers),
        m.weeks,
        rule=lambda b, k, t: paid[k, t] >= b.slope[k, t] * (m.hours[t] - b.step_below[k, t]),
    )


def and_no_more(m: ConcreteModel, b: Any) -> None:
    """A week below the threshold has no overtime, and one above it none that it did not work."""
    parameters(b, "binds threshold low room", m.weeks)
    on, paid = above(m, b, "paid"), m.paid_weekly
    b.only_above = Constraint(m.weeks, rule=lambda b, t: b.binds[t] * paid[t] <= b.room[t] * on[t])

    def rule(b: Any, t: int) -> object:
        return b.binds[t] * (m.hours[t] - paid[t]) >= b.low[t] + (b.threshold[t] - b.low[t]) * on[t]

    b.only_worked = Constraint(m.weeks, rule=rule)


def parts(solve: Solve) -> Iterator[Part]:
    year, weeks = solve.year, solve.weeks
    by_week, by_year, rate = weekly_tiers(year), yearly_tiers(year), year.terms.overtime_cost / solve.money
    if count := len(by_year.above):
        endless = WEEK_HOURS * year.problem.weeks
        data = {
            "above": np.minimum(by_year.above, endless),
            "price": by_year.rise * rate,
            "most": np.isfinite(by_year.above) * endless,
        }
        yield Part(by_the_year, _by_person(data), (count,), "yearly_tiers")
    if count := len(by_week.above):
        data = {
            "above": np.minimum(by_week.above, weeks.high),
            "price": by_week.rise * rate[:, None],
            "least": by_week.hours_in(weeks.low),
            "most": by_week.hours_in(weeks.high),
        }
        yield Part(by_the_week, _by_person(data), (count,), "weekly_tiers")
        yield from _on_the_step(solve, data["above"])
        yield from _exactly(solve, by_week, by_year)


def _by_person(data: dict[str, Floats]) -> dict[str, Floats]:
    return {name: values.swapaxes(0, 1) for name, values in data.items()}


def _on_the_step(solve: Solve, thresholds: Floats) -> Iterator[Part]:
    odd = (step_up(thresholds, solve.step) - thresholds) * solve.year.is_open
    if solve.step is not None and (odd > WEEK_TOLERANCE).any():
        data = {
            "slope": (odd > WEEK_TOLERANCE) * odd / solve.step,
            "step_below": step_down(thresholds, solve.step),
        }
        yield Part(in_whole_steps, _by_person(data), (len(thresholds),), "weekly_steps")


def _exactly(solve: Solve, by_week: Tiers, by_year: Tiers) -> Iterator[Part]:
    """Only where false weekly overtime would dodge a dearer yearly tier, or a barred balance."""
    weeks, corridor, threshold = solve.weeks, corridor_of(solve.year), by_week.above[0]
    gains = by_week.rise[0] < by_year.rise.sum(axis=0)[:, None] - 1e-9
    if corridor is not None:
        gains |= (np.isfinite(corridor.ahead).any(axis=1) & ~corridor.pays)[:, None]
    if (binds := gains & (weeks.high > threshold) & solve.year.is_open).any():
        edge = np.where(binds, np.maximum(threshold, weeks.low), np.inf)
        cap, floor = step_down(edge, solve.step), step_up(edge, solve.step)
        data = {
            "binds": binds,
            "threshold": np.where(binds, threshold, 0.0),
            "low": np.where(binds, np.minimum(weeks.low, threshold), 0.0),
            "room": np.where(binds, weeks.high - threshold, 0.0),
        }
        rung = Rung(
            np.where(binds, step_down(threshold, solve.step), np.inf), cap, np.where(binds, floor, -np.inf)
        )
        yield Part(and_no_more, data, (), "weekly_exactly", {"paid": rung}, ("only_above", "only_worked"))
