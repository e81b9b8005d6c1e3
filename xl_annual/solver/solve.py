"""The solver's front door."""

from dataclasses import replace

from xl_annual.domain.arrays import Floats
from xl_annual.solver.lp import Basis, OutOfTimeError
from xl_annual.solver.program import Program
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.steps import round_hours
from xl_annual.solver.whole import solve_whole

GRACE = 1.0  # seconds


def solve(
    program: Program, search: Search, start: Floats | None = None, basis: Basis | None = None
) -> Solution:
    return solve_whole(program, search, start, basis)


def put_on_step(program: Program, hours: Floats, step: float, search: Search) -> Floats | None:
    """A plan that cannot be rounded is of no use, so rounding may run on a little after the clock stops."""
    try:
        return round_hours(program, hours, step, replace(search, clock=search.clock.with_grace(GRACE)))
    except OutOfTimeError:
        return None
