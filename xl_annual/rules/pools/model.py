"""The year's hours above the usual week, and the weeks that differ from it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.algebra.aim import Aim
from xl_annual.algebra.changed import is_changed
from xl_annual.algebra.ladder import at_least, more_than
from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.algebra.weeks import if_away
from xl_annual.domain.arrays import SUM_TOLERANCE, snapped
from xl_annual.domain.steps import sum_down
from xl_annual.domain.year import Year
from xl_annual.rules.pools.terms import Pools, pools_of


def pool_of_hours(m: ConcreteModel, b: Any) -> None:
    """The hours above the usual week add up to at most `MaxPoolHours`."""
    parameters(b, "usual least most", m.weeks)
    parameters(b, "pool")
    b.drawn = Var(m.weeks, bounds=lambda b, t: (b.least[t], b.most[t]))
    b.above_usual = Constraint(m.weeks, rule=lambda b, t: b.drawn[t] >= m.hours[t] - b.usual[t])
    b.in_all = Constraint(expr=sum(b.drawn.values()) <= b.pool)


def pool_of_weeks(m: ConcreteModel, b: Any) -> None:
    """At most `MaxFlexibleWeeks` weeks are above or below the usual week."""
    parameters(b, "most")
    holiday = if_away(m, b, "is_below")
    b.count = Constraint(expr=sum(is_changed(m, b)) - sum(map(holiday, m.weeks)) <= b.most)


def measures_moves(year: Year, aim: Aim) -> bool:
    """With few flexible weeks, a plan must be made calm while it is made cheap."""
    return (pools := pools_of(year)) is not None and bool(np.isfinite(pools.weeks).any())


def parts(solve: Solve) -> Iterator[Part]:
    if (pools := pools_of(solve.year)) is None:
        return
    if np.isfinite(pools.hours).any():
        yield _hours(solve, pools)
    if np.isfinite(pools.weeks).any():
        yield _weeks(solve, pools)


def _hours(solve: Solve, pools: Pools) -> Part:
    year, weeks, has = solve.year, solve.weeks, np.isfinite(pools.hours)[:, None]
    ever, still, kept, settled = (
        pools.drawn(hours).sum(axis=1)
        for hours in (solve.reach.bottom, solve.reach.least, year.kept, year.kept * year.closed)
    )
    # What the audit would pass must not be proven impossible.
    pool = np.maximum(pools.hours, snapped(pools.hours, kept, SUM_TOLERANCE))
    pool = settled + sum_down(pool - settled, year.sum_step)
    data = {
        "usual": np.where(has, np.minimum(pools.usual, weeks.high), weeks.high),
        "least": pools.drawn(weeks.low) * has,
        "most": pools.drawn(weeks.high) * has,
        "pool": np.where(
            year.closed.any(axis=1) & (ever <= pools.hours + SUM_TOLERANCE), np.maximum(pool, still), pool
        ),
    }
    return Part(pool_of_hours, data, (), "pool")


def _weeks(solve: Solve, pools: Pools) -> Part:
    year, reach = solve.year, solve.reach
    counted = (year.attendance.share == 1) & np.isfinite(pools.weeks)[:, None]
    ever, still = (
        pools.must_differ(year, ends).sum(axis=1)
        for ends in ((reach.low, reach.high), (reach.least, reach.most))
    )
    rungs = {
        "raised": more_than(year, np.where(counted, pools.usual + year.clock_tolerance, np.inf)),
        "level": at_least(np.where(counted, pools.usual - year.clock_tolerance, -np.inf)),
    }
    most = np.where(ever <= pools.weeks, np.maximum(pools.weeks, still), pools.weeks)
    data = {"most": most, "is_below": counted & (pools.usual > 0)}
    return Part(pool_of_weeks, data, (), "flexible", rungs, ("count",), holds_weeks=True)
