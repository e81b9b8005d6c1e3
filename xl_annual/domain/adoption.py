"""Makes a new plan the one that the next replan starts from."""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.calendar import attendance, days_at_work
from xl_annual.domain.problem import Problem
from xl_annual.domain.publication import credits_to_record


def adopted(problem: Problem, plan_hours: Floats, plan_days: Floats | None = None) -> Problem:
    """`plan_hours` becomes the previous plan. The first published plan is set once, and then kept.

    `plan_days` are the days that it was made for, if leave may have been edited since.
    """
    first = next(plan for plan in (problem.first_plan, problem.previous_plan, plan_hours) if plan is not None)
    days = days_at_work(problem)
    if plan_days is not None:
        days = np.where(np.isnan(plan_days), days, plan_days)
    # Proposed weeks shorten the year, and so lengthen the mean week that absence may earn.
    proposed = np.isnan(plan_hours) & (days > 0)
    credits = credits_to_record(problem, attendance(replace(problem, proposed=proposed)))
    return replace(
        problem,
        proposed=None,
        previous_plan=plan_hours.copy(),
        planned_days=days,
        planned_credits=credits,
        first_plan=first.copy(),
        deals=(),
    )
