"""A bound for a large staff, where the goal is one column that all share, such as the largest burden.

Each group gets a copy of the column. The copies' mean is never above their largest, and at prices on the
firm's rows each group can lower its own alone. Groups look alike, so little is lost.
"""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats, dot
from xl_annual.solver.clock import Clock
from xl_annual.solver.groups import Group, Groups
from xl_annual.solver.lp import WEEK, Lp
from xl_annual.solver.program import FIRM, Program
from xl_annual.solver.split import relaxed

OVERRUN = 100.0  # of the goal, for each unit of a budget
SCALE = 1e4  # the prices are tiny, and HiGHS's tolerances are for costs near 1


def bound_on_the_largest(groups: Groups, known: Floats) -> float:
    """`known` is a point that keeps the program's rules. Any prices would give a bound."""
    program, clock = groups.program, groups.search.clock
    weights = {group: group.program.employees / program.employees for group in groups.members}
    prices, limits = _prices(groups, known, weights), program.row_upper[groups.firm_rows]
    cost, jobs = -prices @ program.rows[groups.firm_rows], []
    for group, weight in weights.items():
        alone = group.program.untied()
        jobs.append((replace(alone, cost=SCALE * (weight * alone.cost + group.part_of(cost))), clock))
    of_staff = sum(-np.inf if least is None else least for least in groups.each(_least, jobs)) / SCALE
    gains, tied = (program.owner == FIRM) & (cost < 0), prices != 0
    most = np.minimum(program.upper[gains], WEEK * program.employees)
    return of_staff + dot(cost[gains], most) + dot(prices[tied], limits[tied])


def _prices(groups: Groups, known: Floats, weights: dict[Group, float]) -> Floats:
    """The mean of those at which each group meets its own part of demand and of the budgets."""
    program, rows = groups.program, groups.firm_rows
    jobs = [
        (groups.share_of(g, known, weight), OVERRUN, groups.search.clock) for g, weight in weights.items()
    ]
    found = [answer[1] for answer in groups.each(relaxed, jobs) if answer is not None]
    prices = np.mean(found or [np.zeros(len(rows))], axis=0) / len(weights)
    prices = np.where(program.row_lower[rows] > -np.inf, prices, np.minimum(prices, 0))
    return prices * np.isfinite(program.row_upper[rows])


def _least(part: Program, clock: Clock) -> float | None:
    lp = Lp.lean(part, clock)
    return None if lp.solve() is None else lp.floor()
