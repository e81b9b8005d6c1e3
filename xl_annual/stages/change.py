"""Stages 3 to 5: the least change within a budget, and spreading it fairly."""

import time
from collections.abc import Sequence
from dataclasses import replace

from xl_annual.algebra.aim import Aim
from xl_annual.domain.money import hour_price, leeway, penalties_steer
from xl_annual.domain.outcome import WIDE_GAP
from xl_annual.domain.year import Year
from xl_annual.model.build import build
from xl_annual.solver.solve import largest_at_least
from xl_annual.stages.plans import Attempt, Plan, allowed, audited, best_of
from xl_annual.stages.prices import worth_keeping
from xl_annual.stages.solving import USUAL_GAP, Draft, Solver
from xl_annual.stages.ties import calmest

SLIVER = 5e-5  # of the cost: a twentieth of the usual gap
WORTH_IT = 0.9  # of the change
MANY = 160  # employees, whose largest burden would take long to lower directly
NEAR_BURDEN = 1.024  # times the bound on the largest
NEAR = (0.004, 0.015)  # above the bound on change


def at_margin(
    solver: Solver, year: Year, limited: Plan, margin: float, known: Sequence[Plan], *, firm: bool = False
) -> Attempt:
    """Stage 4, for a margin in money. Unless it is `firm`, a trifle more may be spent to move far less."""
    if kept := worth_keeping(year, known, limited, margin):
        return Attempt(kept)
    aim = Aim("change", limited.cost + margin)
    known = [plan for plan in known if allowed(year, plan)]
    start = best_of(year, aim, limited, *known)
    attempt = least_change(solver, year, aim.cost_budget, start or limited)
    exact = year.problem.settings.target_gap < USUAL_GAP
    if firm or exact or margin >= hour_price(year.problem) or solver.clock.stopped():
        return attempt
    return _for_a_trifle(solver, year, limited, margin, attempt, known)


def least_change(solver: Solver, year: Year, budget: float, start: Plan, *, cheapest: bool = True) -> Attempt:
    """With `cheapest`, the cheapest of the plans that change equally little."""
    aim, settings = Aim("change", budget), year.problem.settings
    if not start.verdict.changes.hours.any():
        return Attempt(start)
    if settings.change_measure == "weeks":
        # Counting weeks is slow and can dead-end, and a plan that moves few hours moves few weeks too.
        in_hours = year.with_settings(change_measure="hours")
        calm = solver.part(0.3, brief=True).fork().best(in_hours, aim, audited(in_hours, start.hours)).plan
        start = best_of(year, aim, start, calm and audited(year, calm.hours)) or start
    attempt = _searched_twice(solver, year, aim, start)
    plan = attempt.plan or start
    # With hours as the measure, a plan that uses its whole budget could only be cheaper by changing more.
    spent = plan.cost >= budget * (1 - (settings.target_gap if settings.hours_step else 1e-9))
    if not cheapest or (spent and settings.change_measure != "weeks") or solver.clock.stopped():
        return attempt
    cheaper = solver.part(1, brief=True).best(year, Aim("cost", change_budget=plan.change), plan)
    return Attempt(best_of(year, aim, plan, cheaper.plan), attempt.bound, attempt.seconds + cheaper.seconds)


def fair(solver: Solver, year: Year, aim: Aim, start: Plan, least: float) -> Attempt:
    """Lowers the largest burden, then evens out the rest below it. `least` is a bound on the total change."""
    if not start.change:
        return Attempt(start)
    near = Attempt(None, least / max(year.counted.sum(), 1))  # nobody can bear less than the mean
    if len(year.kept) > MANY:
        near = _under_one_cap(solver.part(0.5, brief=True), year, aim, start, near.bound)
        if near.plan is not None:
            return near
    lowest = solver.part(0.6, brief=True).best(year, aim, start)
    plan = lowest.plan or start
    lowest = replace(lowest, bound=max(lowest.bound, near.bound), seconds=near.seconds + lowest.seconds)
    if plan.largest_burden >= start.largest_burden - 1e-9:
        plan = start
    if not plan.largest_burden or solver.clock.stopped():
        return replace(lowest, plan=plan)
    even = replace(aim, goal="uneven burdens", burden_cap=plan.largest_burden)
    rest = solver.part(1, brief=True).best(year, even, plan)
    return Attempt(rest.plan or plan, lowest.bound, lowest.seconds + rest.seconds)


def _under_one_cap(solver: Solver, year: Year, aim: Aim, start: Plan, mean: float) -> Attempt:
    """Groups that lower their own largest burdens cannot help each other. Under a cap, prices let them."""
    began = time.perf_counter()
    bound = max(mean, largest_at_least(build(year, aim), solver.search(year, aim), start.hours))
    even = replace(aim, goal="uneven burdens", burden_cap=min(NEAR_BURDEN * bound, start.largest_burden))
    # In haste, so that a cap which proves too low sets off no exact search of the whole staff.
    plan = replace(solver, hasty=True).finish(solver.draft(year, even, start.hours), start).plan
    return Attempt(plan, bound, time.perf_counter() - began)


def _searched_twice(solver: Solver, year: Year, aim: Aim, start: Plan) -> Attempt:
    """A budget with no room for rounding leaves only the start, which may be a plan that ignored change."""
    draft = solver.draft(year, aim, start.hours)
    attempt = solver.finish(draft, start)
    plan = attempt.plan or start
    if attempt.bound >= (1 - WIDE_GAP) * plan.change or year.problem.settings.change_measure == "weeks":
        return attempt
    plan = best_of(year, aim, plan, _from_the_other_side(solver, draft)) or plan
    if attempt.bound < (1 - WIDE_GAP) * plan.change:
        plan = best_of(year, aim, plan, calmest(solver, year, plan)) or plan
    return solver.rescued(draft, replace(attempt, plan=plan))


def _from_the_other_side(solver: Solver, draft: Draft) -> Plan | None:
    """The cheapest plan that changes a little more than the bound. It often leaves room for rounding."""
    solver = solver.part(0.5, brief=True).fork()
    for extra in NEAR if draft.bound else ():
        aim = Aim("cost", change_budget=draft.bound * (1 + extra))
        cheap = solver.draft(draft.year, aim, draft.solution.hours)
        if cheap.value <= draft.aim.cost_budget and (plan := solver.rounded(cheap)) and plan.keeps(draft.aim):
            return plan
    return None


def _for_a_trifle(
    solver: Solver, year: Year, limited: Plan, margin: float, attempt: Attempt, known: Sequence[Plan]
) -> Attempt:
    """With no margin to speak of, some penalty or the last cent could double what everyone bears."""
    problem, plan, budget = year.problem, attempt.plan or limited, limited.cost + margin
    enough, hasty = WORTH_IT * plan.change, replace(solver.part(0.5).fork(), hasty=True)
    if plan.change and penalties_steer(problem):
        aim = Aim("change", limited.verdict.cost.money + margin)
        draft = hasty.draft(year.with_settings(penalty_weight=0.0), aim, plan.hours)
        if draft.value < enough and (in_money := hasty.finish(draft).plan):
            known = [*known, audited(year, in_money.hours)]
    calm = best_of(year, Aim("change", limited.cost + leeway(problem, limited.cost)), *known)
    if calm is not None and calm.change < enough:
        again = least_change(solver.part(1, brief=True), year, max(calm.cost, budget), calm)
    elif attempt.bound < enough and not problem.settings.hours_step:
        again = least_change(solver, year, budget + SLIVER * limited.cost, plan)
    else:
        return attempt
    if again.plan is None or again.plan.change >= enough:
        return attempt
    if again.plan.change and worth_keeping(year, known, again.plan):
        return attempt  # the trifle would be the whole saving, and hours would move for nothing
    return replace(again, seconds=attempt.seconds + again.seconds)
