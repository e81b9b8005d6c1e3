"""Plans a year: least cost, then the most regular plan at that cost."""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.control import Control
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import Year, year_of
from xl_annual.model.aim import Aim
from xl_annual.stages.overtime import balances_of, evenly_shared
from xl_annual.stages.plans import Attempt, best_of, stage
from xl_annual.stages.run import running
from xl_annual.stages.solving import Draft, Solver

SHARINGS = 3


def plan(problem: Problem, control: Control | None = None) -> Outcome:
    year, cost = year_of(problem, replanning=False), Aim("cost")
    with running(problem, control) as run:
        solver = run.solver
        run.progress("Finding the least cost", 0.05)
        cheap = solver.part(0.7).draft(year, cost)
        if cheap.solution.hours is None and not cheap.solution.impossible:
            cheap = solver.draft(year, cost)
        if cheap.solution.hours is None:
            raise run.failure(problem, replanning=False, impossible=cheap.solution.impossible)

        run.progress("Making the weeks regular", 0.4)
        regular = _most_regular(solver, year, cheap.solution.hours, cheap.solution.value)
        # Rounding comes last, so the regular plan, once on the step, is also what the least cost is.
        chosen = solver.rounded(regular)
        least = solver.finish(cheap, chosen, rounded=chosen is not None)
        if least.plan is None:
            raise run.failure(problem, replanning=False, impossible=least.impossible)
        aim = replace(regular.aim, cost_budget=least.plan.cost)
        attempt = Attempt(best_of(year, aim, chosen), regular.solution.bound)
        if problem.settings.hours_step:
            run.progress("Putting the hours on the step", 0.9)
            # Rounding has moved the budget and the overtime, so the proof must be made again.
            aim = replace(aim, balances=balances_of(year, least.plan.hours))
            again = solver.part(1, brief=True).draft(year, aim, least.plan.hours)
            attempt = solver.finish(again, least.plan, rounded=least.plan is chosen)
        result = attempt.plan or least.plan

        stages = [
            stage("least cost", year, cost, least.plan, replace(least, seconds=regular.began - cheap.began))
        ]
        if attempt.plan is not None:
            seconds = run.seconds - stages[0].seconds
            stages.append(stage("most regular", year, aim, result, replace(attempt, seconds=seconds)))
        return Outcome(
            command="plan",
            year=year,
            stages=tuple(stages),
            hours=result.hours,
            verdict=result.verdict,
            stopped=run.stopped,
            seconds=run.seconds,
        )


def _most_regular(solver: Solver, year: Year, cheapest: Floats, budget: float) -> Draft:
    """Keeps each employee's overtime, once it is shared as evenly as the budget allows."""
    caps, start = year.terms.max_overtime, cheapest
    shares = evenly_shared(year, balances_of(year, start), caps)
    regular = solver.part(0.7, brief=True).draft(year, Aim("irregularity", budget, balances=shares), start)
    if regular.solution.hours is not None or solver.clock.stopped():
        return regular
    for _ in range(SHARINGS):
        even = solver.part(0.3, brief=True).draft(
            year, Aim("uneven overtime", budget, balances=shares), start
        )
        if even.solution.hours is None:
            break
        start = even.solution.hours
        # Whoever could not take their share keeps what they took, and the rest is shared again.
        taken = balances_of(year, start)
        full = taken < shares - SUM_TOLERANCE
        if not full.any():
            break
        caps = np.where(full, np.maximum(taken, 0), caps)
        shares = evenly_shared(year, taken, caps)
    aim = Aim("irregularity", budget, balances=balances_of(year, start))
    return replace(solver.part(1, brief=True).draft(year, aim, start), began=regular.began)
