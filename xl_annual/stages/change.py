"""Stages 3 to 5: the least change within a budget, and spreading it fairly."""

from dataclasses import replace

from xl_annual.domain.year import Year
from xl_annual.model.aim import Aim
from xl_annual.stages.plans import Attempt, Plan, audited, best_of
from xl_annual.stages.solving import Solver


def least_change(solver: Solver, year: Year, budget: float, start: Plan, *, cheapest: bool = True) -> Attempt:
    """With `cheapest`, the cheapest of the plans that change equally little."""
    aim = Aim("change", budget)
    if year.problem.settings.change_measure == "weeks":
        # Counting weeks is slow and can dead-end, and a plan that moves few hours moves few weeks too.
        in_hours = replace(year, problem=year.problem.with_settings(change_measure="hours"))
        calm = solver.part(0.3, brief=True).fork().best(in_hours, aim, audited(in_hours, start.hours)).plan
        start = best_of(year, aim, start, calm and audited(year, calm.hours)) or start
    attempt = solver.best(year, aim, start)
    plan, settings = attempt.plan or start, year.problem.settings
    # With hours as the measure, a plan that uses its whole budget could only be cheaper by changing more.
    spent = plan.cost >= budget * (1 - (settings.target_gap if settings.hours_step else 1e-9))
    if not cheapest or (spent and settings.change_measure != "weeks") or solver.clock.stopped():
        return attempt
    cheaper = solver.part(1, brief=True).best(year, Aim("cost", change_budget=plan.change), plan)
    return Attempt(best_of(year, aim, plan, cheaper.plan), attempt.bound, attempt.seconds + cheaper.seconds)


def fair(solver: Solver, year: Year, aim: Aim, start: Plan, least: float) -> Attempt:
    """Lowers the largest burden, then evens out the rest below it. `least` is a bound on the total change."""
    lowest = solver.part(0.6, brief=True).best(year, aim, start)
    plan = lowest.plan or start
    # Nobody can bear less than the mean, which is all the proof that a staff solved in groups has.
    lowest = replace(lowest, bound=max(lowest.bound, least / max(year.counted.sum(), 1)))
    if plan.largest_burden >= start.largest_burden - 1e-9:
        plan = start
    if not plan.largest_burden or solver.clock.stopped():
        return replace(lowest, plan=plan)
    even = replace(aim, goal="uneven burdens", burden_cap=plan.largest_burden)
    rest = solver.part(1, brief=True).best(year, even, plan)
    return Attempt(rest.plan or plan, lowest.bound, lowest.seconds + rest.seconds)
