"""One more question after a table: the least cost under the inputs as they now stand."""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE
from xl_annual.domain.control import Control
from xl_annual.domain.money import leeway
from xl_annual.domain.outcome import Proven
from xl_annual.domain.problem import Deal, Problem
from xl_annual.domain.quote import Answer, Quote
from xl_annual.domain.year import Year, year_of
from xl_annual.languages import tr
from xl_annual.rules.holidays.choice import choice_of
from xl_annual.stages.axes import frozen_for_all
from xl_annual.stages.deals import agreed, counted_as_agreed, plan_under, question
from xl_annual.stages.holidays import with_holidays
from xl_annual.stages.memory import Memory
from xl_annual.stages.plans import Attempt, allowed, proven
from xl_annual.stages.prices import COST, least_cost, or_kept, with_shortfall_of
from xl_annual.stages.run import Run, running


def what_if(
    problem: Problem,
    control: Control | None = None,
    memory: Memory | None = None,
    before: Quote | None = None,
) -> Answer:
    """Stage 2 alone or, with no previous plan, the least cost. `before` is the deal to compare with."""
    memory, replanning = memory or Memory(), problem.previous_plan is not None
    with running(problem, control) as run:
        run = replace(run, solver=replace(run.solver, bases=memory.bases, one_of_many=True))
        run.progress(tr("Finding the least cost"), 0.05)
        usual = _with_holidays_as_negotiated(problem)
        year = _counted_like(year_of(usual or _placed(run, problem), replanning=replanning), before)
        attempt = _least(run, year, memory)
        if attempt.impossible and (usual or year.closed_weeks < frozen_for_all(year)):
            # Only what makes deals comparable may be in the way, and a run of its own is free of that.
            year = year_of(_placed(run, problem), replanning=replanning)
            attempt = _least(run, year, memory)
        if attempt.plan is None or attempt.fault:
            raise run.failure(year.problem, attempt, replanning=replanning)
        shown = agreed(year)
        is_kept = shown is not None and np.allclose(shown.hours, attempt.plan.hours, rtol=0, atol=1e-6)
        return Answer(
            Quote(replace(year.problem, deals=()), _cost(year, attempt), year.closed_weeks),
            before and _on_the_footing_of(run, year, before, memory),
            None if is_kept else Deal((question(year),), attempt.plan.hours),
            year.closed_weeks < frozen_for_all(year),
            float(attempt.plan.verdict.balances.unworked.sum()) if attempt.shortfall else 0.0,
            run.stopped,
        )


def _least(run: Run, year: Year, memory: Memory) -> Attempt:
    shown, settled = agreed(year), memory.settled(year)
    if settled and settled.plan and (again := plan_under(year, settled.plan.hours)):
        return replace(settled, plan=again, bound=max(settled.bound, memory.bound(year, settled.shortfall)))
    floor = memory.bound(year, 0.0)
    kept = plan_under(year, year.kept) if year.replanning else None
    known = [*filter(None, [kept, shown]), *memory.starts(year, floor)]
    attempt = least_cost(run.solver, replace(year, problem=replace(year.problem, deals=())), known)
    if (found := attempt.plan) is not None:
        attempt = or_kept(with_shortfall_of(year, attempt), [kept] if kept else [], attempt)
        attempt = replace(attempt, bound=max(attempt.bound, memory.bound(year, attempt.shortfall)))
        # One question has one figure, unless the first was cut short. Only the audit vouches for a deal.
        lenient = year.with_terms(shortfall=year.terms.hours_due.clip(0)) if attempt.shortfall else year
        if shown and allowed(lenient, shown) and shown.cost <= found.cost + leeway(year.problem, found.cost):
            attempt = replace(attempt, plan=shown, bound=min(attempt.bound, shown.cost))
    memory.learn(year, question(year), attempt, is_final=not run.stopped)
    return attempt


def _cost(year: Year, attempt: Attempt) -> Proven:
    assert attempt.plan is not None
    return proven(year, COST, attempt.plan.total, attempt.bound)


def _placed(run: Run, problem: Problem) -> Problem:
    replanning = problem.previous_plan is not None
    return with_holidays(run, problem, replanning=replanning, wishes=replanning).problem


def _with_holidays_as_negotiated(problem: Problem) -> Problem | None:
    """A first plan finds its deals again by the weeks of holiday that they all have."""
    if problem.previous_plan is not None or not problem.deals:
        return None
    choice = choice_of(problem, replanning=False)
    if choice is None or choice.is_made:
        return None
    theirs = choice.free & np.all([deal.hours <= WEEK_TOLERANCE for deal in problem.deals], axis=0)
    return choice.problem_with(theirs) if (theirs.sum(axis=1) == choice.count).all() else None


def _counted_like(year: Year, before: Quote | None) -> Year:
    """Freezing a week must not seem to save what its demand costs, so the two deals count the same weeks."""
    counted = counted_as_agreed(year)
    if before is None or not _has_the_same_past(year, before) or before.closed_weeks >= counted.closed_weeks:
        return counted
    return counted if agreed(counted) else replace(year, closed_weeks=before.closed_weeks)


def _has_the_same_past(year: Year, before: Quote) -> bool:
    then, now = before.problem, year.problem
    if (then.previous_plan is not None) != year.replanning or then.weeks != now.weeks:
        return False
    return not year.replanning or then.settings.last_worked_week == now.settings.last_worked_week


def _on_the_footing_of(run: Run, year: Year, before: Quote, memory: Memory) -> Quote | None:
    if not _has_the_same_past(year, before):
        return None
    if before.closed_weeks == year.closed_weeks:
        return before
    then = year_of(before.problem, replanning=True)
    if then.closed_weeks < year.closed_weeks:
        return None
    then = replace(then, closed_weeks=year.closed_weeks)
    attempt = _least(run, then, memory)
    return Quote(before.problem, _cost(then, attempt), then.closed_weeks) if attempt.plan else None
