"""What it would cost to keep the previous hours for four more weeks, and replan then."""

import threading
from dataclasses import replace

import numpy as np

from xl_annual.audit import audit
from xl_annual.domain.outcome import Waiting
from xl_annual.domain.year import Year, year_of
from xl_annual.languages import msgid
from xl_annual.stages.axes import frozen_for_all
from xl_annual.stages.deals import plan_under
from xl_annual.stages.plans import Plan, proven
from xl_annual.stages.prices import COST, least_cost
from xl_annual.stages.run import Run
from xl_annual.stages.solving import Solver

WEEKS = 4


def waiting(run: Run, solver: Solver, year: Year, least: Plan) -> Waiting:
    """`least` is the cheapest plan within the limits today."""
    later = _later(year)
    kept = audit(later, later.kept, even_temps=False)
    lost = range(year.closed_weeks + 1, frozen_for_all(later) + 1)
    if short := sorted({w for b in kept.breaches if b.rule == "Demand" for w in b.weeks if w in lost}):
        return Waiting(WEEKS, "impossible", uncovered=tuple(short))
    # Running out of time here takes nothing from the plan, so it must not be reported as a stop.
    solver = replace(solver, clock=replace(solver.clock, ran_out=threading.Event()), brief=True, hasty=True)
    known = [plan for hours in (later.kept, least.hours) if (plan := plan_under(later, hours))]
    attempt = least_cost(solver, later, known)
    run.note(msgid("pricing a later replan"), attempt)
    if attempt.plan is None:
        return Waiting(WEEKS, "impossible" if attempt.impossible else "not found")
    before = {(breach.rule, breach.employee) for breach in least.verdict.breaches}
    broken = sum((breach.rule, breach.employee) not in before for breach in attempt.plan.verdict.breaches)
    return Waiting(WEEKS, "solved", proven(later, COST, attempt.plan.total, attempt.bound), broken)


def _later(year: Year) -> Year:
    """The weeks in between are worked as planned. It pays for their demand, as today's replan does."""
    problem, actuals = year.problem, year.problem.actuals
    if actuals is not None:
        actuals = np.where(np.arange(problem.weeks) < year.past_weeks, actuals, np.nan)
    problem = replace(problem, actuals=actuals, deals=()).with_settings(
        last_worked_week=year.past_weeks + WEEKS
    )
    return replace(year_of(problem, replanning=True), closed_weeks=year.closed_weeks)
