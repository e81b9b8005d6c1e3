"""Exact answers to "can these rules be met?", for explaining why no plan exists."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.errors import StoppedError
from xl_annual.domain.year import Year
from xl_annual.model.build import build
from xl_annual.model.firm import firm_of
from xl_annual.rules.cover.audit import cheapest_coverage
from xl_annual.rules.cover.terms import Ways
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Lp
from xl_annual.solver.program import Program
from xl_annual.solver.search import Search
from xl_annual.solver.solve import is_large, put_on_step, solve
from xl_annual.solver.steps import branch_on_steps
from xl_annual.solver.whole import solve_whole


def stuck_employees(year: Year, among: Iterable[int], clock: Clock) -> list[int]:
    """Those for whom it is proven that no hours keep their own rules and limits, whatever the demand.

    A team is stuck as a whole.
    """
    program = build(year, Aim("cost")).untied()
    program = replace(program, cost=np.zeros(len(program.cost)))
    step, search = year.problem.settings.hours_step, Search(clock)
    owners = np.unique(program.keeper[list(among)])
    stuck = [owner for owner in owners if _stuck(program.among(np.array([owner]))[0], step, search)]
    return np.flatnonzero(np.isin(program.keeper, stuck)).tolist()


def _stuck(alone: Program, step: float | None, search: Search) -> bool:
    found = solve_whole(alone, search)
    hours = found.hours
    if hours is None or not step:
        return found.impossible
    return (
        put_on_step(alone, hours, step, search) is None
        and branch_on_steps(alone, step, search, None).impossible
    )


def least_unmet_demand(year: Year, stop: Callable[[], bool] = lambda: False) -> Floats:
    """Weeks by tasks: the unmet demand of the plan found that leaves least. Nobody may be stuck."""
    aim, search, step = Aim("unmet demand"), Search(Clock(also=stop)), year.problem.settings.hours_step
    program = build(year, aim)
    found = solve(program, search)
    if found.value > SUM_TOLERANCE > found.bound and is_large(program):
        # Groups can leave a sliver that the staff as a whole would cover.
        found = solve_whole(program, search, found.hours)
    hours = found.hours
    if hours is not None and step:
        hours = put_on_step(program, hours, step, search)
        exact = branch_on_steps(program, step, search, hours).hours
        hours = hours if exact is None else exact
    if stop():
        raise StoppedError
    if hours is None:
        raise ValueError("Some employee has no plan at all, so demand cannot be judged.")
    if Ways.of(year.problem.tasks).link_weeks:
        # The model may show the lack in any week that stock or delay reaches. The audit shows where it is.
        short = cheapest_coverage(year, hours, even_temps=False).uncovered
        return short * (short > 1e-6) * (np.arange(len(short)) >= year.closed_weeks)[:, None]
    point = Lp(program.holding(hours).with_kinds_of(hours), Clock()).solve()
    if point is None:
        raise ArithmeticError("The hours that were found do not fit their own model.")
    firm, _ = firm_of(year, aim)
    short = point[-firm.width :][firm.columns["shortage"]].reshape(-1, len(year.problem.tasks))
    return np.pad(np.where(short > 1e-6, short, 0.0), ((year.closed_weeks, 0), (0, 0)))
