"""Makes a new plan the one that the next replan starts from."""

from dataclasses import replace

from xl_annual.domain.arrays import Floats
from xl_annual.domain.problem import Problem


def adopted(problem: Problem, plan_hours: Floats) -> Problem:
    """`plan_hours` becomes the previous plan. The first published plan is set once, and then kept."""
    first = next(plan for plan in (problem.first_plan, problem.previous_plan, plan_hours) if plan is not None)
    return replace(problem, previous_plan=plan_hours.copy(), first_plan=first.copy())
