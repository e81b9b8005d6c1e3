"""Plans a year: least cost, the most regular plan at that cost, and the steadiest of those."""

import time
from dataclasses import replace

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.control import Control
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.money import hour_price, trifle
from xl_annual.domain.outcome import WIDE_GAP, Outcome, Stage
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import Year, year_of
from xl_annual.feasibility import shortfalls
from xl_annual.languages import msgid, tr
from xl_annual.stages import ties
from xl_annual.stages.deals import agreed
from xl_annual.stages.holidays import accounted, unproven, with_holidays
from xl_annual.stages.overtime import balances_of, evenly_shared, narrowed, reach_of
from xl_annual.stages.plans import Attempt, Plan, allowed, best_of, stage, value_of
from xl_annual.stages.prices import COST
from xl_annual.stages.run import Run, running
from xl_annual.stages.setbacks import attempted
from xl_annual.stages.solving import Draft, Solver


def plan(problem: Problem, control: Control | None = None) -> Outcome:
    with running(problem, control) as run:
        placed = with_holidays(run, problem, replanning=False)
        try:
            outcome, cheapest = _planned(run, placed.problem, placed.plan, brief=placed.is_rough)
        except ImpossibleError as error:
            raise unproven(placed, error) from None
        outcome = accounted(run, outcome, placed, cheapest)
        return replace(outcome, stopped=run.stopped, setbacks=tuple(run.setbacks), seconds=run.seconds)


def _planned(run: Run, problem: Problem, known: Plan | None, *, brief: bool) -> tuple[Outcome, Plan]:
    run.progress(tr("Finding the least cost"), 0.05)
    year = year_of(problem, replanning=False)
    deal = agreed(year)
    known = best_of(year, COST, deal, known)
    cheap = _cheapest(run, replace(year, problem=replace(problem, deals=())), known, brief=brief)
    year, cheap_seconds = cheap.year, run.seconds

    run.progress(tr("Making the weeks regular"), 0.3)
    regular = attempted(lambda: _most_regular(run.solver.part(0.8), cheap), None)
    run.note(msgid("making the weeks regular"), regular)
    # Rounding comes last, so the regular plan, once on the step, is also what the least cost is.
    rounded = run.solver.near_enough(cheap, regular.plan)
    # Once a figure has been shown, the plan may cost no more than that.
    start = best_of(year, COST, regular.plan, allowed(year, known))
    least = attempted(lambda: run.solver.finish(cheap, start, rounded=rounded), start)
    run.note(msgid("finding the least cost"), least)
    if least.plan is None:
        raise run.failure(problem, least, replanning=False)
    if (
        year.teams
        and not deal
        and regular.plan
        and regular.plan.cost <= least.plan.cost + trifle(problem, least.plan.cost)
    ):
        # A team cannot trade its way back to even weeks from another rounding.
        least = replace(least, plan=regular.plan)
    assert least.plan is not None
    result = least.plan
    stages: list[Stage] = []

    if problem.settings.hours_step:
        run.progress(tr("Putting the hours on the step"), 0.6)
    if problem.settings.hours_step or not result.keeps(Aim("cost", cheap.value)):
        regular = attempted(lambda: _regular_again(run, year, result, result is regular.plan), result)
        run.note(msgid("making the weeks regular"), regular)
    aim = Aim("irregularity", result.cost)
    if most_regular := best_of(year, aim, regular.plan):
        seconds = run.seconds - cheap_seconds
        stages.append(stage("most regular", year, aim, most_regular, replace(regular, seconds=seconds)))
    result = _steadiest(run, year, most_regular or result, result.cost, stages)
    # Where cost follows the weeks, a later stage may save a trifle by the way.
    cheapest = result if result.cost < least.plan.cost - SUM_TOLERANCE * hour_price(problem) else least.plan
    return Outcome(
        command="plan",
        year=year,
        stages=(
            stage("least cost", year, COST, cheapest, replace(least, seconds=cheap_seconds)),
            *stages,
        ),
        hours=result.hours,
        verdict=result.verdict,
    ), cheapest


def _cheapest(run: Run, year: Year, known: Plan | None, *, brief: bool) -> Draft:
    def draft(solver: Solver) -> Draft:
        start = allowed(year, known)
        return solver.draft(year, COST, None if start is None else start.hours)

    cheap = draft(run.solver.part(0.7, brief=brief))
    if cheap.solution.impossible:
        year = shortfalls.under_the_rules(year, run.solver.clock)
        if year.terms.shortfall.any() or run.solver.clock.stopped():
            cheap = draft(run.solver.part(0.7))
    if run.stopped and cheap.solution.hours is None and not cheap.solution.impossible:
        cheap = draft(run.solver)
    if cheap.solution.hours is None:
        raise run.failure(year.problem, Attempt(None, cheap.bound), replanning=False)
    return cheap


def _most_regular(solver: Solver, cheap: Draft) -> Attempt:
    """Keeps each employee's overtime, once it is shared as evenly as the budget allows."""
    year, start, reach = cheap.year, cheap.solution.hours, reach_of(cheap.year)
    assert start is not None

    def draft(aim: Aim, share: float, hint: Floats) -> Draft:
        later = solver.part(share, brief=True).following(cheap)
        return later.draft(year, replace(aim, cost_budget=cheap.value), hint)

    shares = evenly_shared(year, balances_of(year, start), *reach)
    regular = draft(Aim("irregularity", balances=shares), 0.7, start)
    if regular.solution.hours is None and not solver.clock.stopped():
        for _ in range(ties.ROUNDS):
            even = draft(Aim("uneven overtime", balances=shares), 0.3, start).solution.hours
            start = start if even is None else even
            taken = balances_of(year, start)
            if even is None or np.abs(taken - shares).max() <= SUM_TOLERANCE:
                break
            reach = narrowed(reach, shares, taken)
            shares = evenly_shared(year, taken, *reach)
        regular = draft(Aim("irregularity", balances=balances_of(year, start)), 1, start)
    elif (hours := regular.solution.hours) is not None and not year.problem.settings.hours_step:
        # A list may leave a total beside its share. Weeks are regular around the mean that they do have.
        taken = balances_of(year, hours)
        if np.abs(taken - shares).max() > 10 * SUM_TOLERANCE:
            again = draft(Aim("irregularity", balances=taken), 1, hours)
            if again.solution.hours is None:
                return Attempt(solver.rounded(regular))
            regular = again
    return Attempt(solver.rounded(regular), regular.bound)


def _regular_again(run: Run, year: Year, cheapest: Plan, is_regular: bool) -> Attempt:
    """Rounding or groups have moved the budget and the overtime, so the proof must be made again."""
    solver, start = run.solver.part(0.7), ties.even_overtime(run.solver, year, cheapest)
    aim = Aim("irregularity", cheapest.cost, balances=balances_of(year, start.hours))
    again = replace(solver, hasty=True).draft(year, aim, start.hours, bound_only=is_regular)
    attempt = solver.finish(again, start, rounded=is_regular)
    if attempt.plan is None or attempt.bound >= (1 - WIDE_GAP) * value_of(year, aim, attempt.plan):
        return attempt
    calm = best_of(year, aim, attempt.plan, ties.calmest(solver, year, attempt.plan))
    return solver.rescued(again, replace(attempt, plan=calm))


def _steadiest(run: Run, year: Year, regular: Plan, budget: float, stages: list[Stage]) -> Plan:
    if run.solver.clock.stopped():
        return regular
    run.progress(tr("Making the weeks steady"), 0.8)
    began = time.perf_counter()
    even = run.improved(
        msgid("sharing strong weeks"), regular, lambda: ties.even_long_weeks(run.solver, year, regular)
    )
    steady = attempted(lambda: ties.steadiest(run.solver, year, even), even)
    run.note(msgid("making the weeks steady"), steady)
    steady, result = replace(steady, seconds=time.perf_counter() - began), steady.plan or even
    stages.append(stage("steadiest", year, Aim("raggedness", budget), result, steady))
    return result
