"""What can be said of the previous plan without solving."""

from xl_annual.audit import breaches
from xl_annual.domain.problem import Problem
from xl_annual.domain.verdict import Breach
from xl_annual.domain.year import year_of
from xl_annual.rules.holidays.choice import as_published


def previous_plan_breaches(problem: Problem) -> tuple[Breach, ...]:
    """The rules that would be broken by keeping the previous plan, with actuals and leave as they now are."""
    if problem.previous_plan is None:
        return ()
    if problem.settings.last_worked_week is None:
        problem = problem.with_settings(last_worked_week=0)
    year = year_of(as_published(problem, replanning=True), replanning=True)
    return breaches(year, year.kept)
