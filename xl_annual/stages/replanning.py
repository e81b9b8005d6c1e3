"""Replans the open weeks, in stages 0 to 5."""

from xl_annual.domain.control import Control
from xl_annual.domain.outcome import Outcome, Stage
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import Year, year_of
from xl_annual.model.aim import Aim
from xl_annual.stages.change import fair, least_change
from xl_annual.stages.plans import Attempt, Plan, best_of, stage
from xl_annual.stages.prices import COST, prices_of
from xl_annual.stages.run import Run, running, side_by_side
from xl_annual.stages.solving import USUAL_GAP, Solver

SLIVER = 5e-5  # of the cost: a twentieth of the usual gap
WORTH_IT = 0.9  # of the change


def replan(problem: Problem, control: Control | None = None) -> Outcome:
    year, settings = year_of(problem, replanning=True), problem.settings
    with running(problem, control) as run:
        run.progress("Finding the least cost, with and without the limits", 0.05)
        prices = prices_of(run.solver.part(0.5), year)
        if prices.limited.plan is None and not prices.limited.impossible:
            prices = prices_of(run.solver, year)
        plan, stages = prices.limited.plan, prices.stages
        if plan is None:
            raise run.failure(problem, replanning=True, impossible=prices.limited.impossible)

        if not run.solver.clock.stopped():
            run.progress("Finding the least change", 0.4)
            plan = _least_changes(run, year, plan, stages)
            if settings.fairness_margin is not None and not run.solver.clock.stopped():
                run.progress("Spreading the changes fairly", 0.7)
                budget = stages[-1].budget or 0.0
                aim = Aim("largest burden", budget, plan.change * (1 + settings.fairness_margin))
                attempt = fair(run.solver, year, aim, plan, stages[-1].goal.bound)
                plan = attempt.plan or plan
                stages.append(stage("fair", year, aim, plan, attempt))
        return Outcome(
            command="replan",
            year=year,
            stages=tuple(stages),
            hours=plan.hours,
            verdict=plan.verdict,
            keep=prices.keep,
            stopped=run.stopped,
            seconds=run.seconds,
        )


def _least_changes(run: Run, year: Year, limited: Plan, stages: list[Stage]) -> Plan:
    """Adds stages 3 and 4, and gives the plan of stage 4."""
    settings = year.problem.settings
    solver = run.solver.part(1 if settings.fairness_margin is None else 0.6)
    tight, loose = Aim("change", limited.cost), Aim("change", limited.cost * (1 + settings.cost_margin))
    if loose.cost_budget == tight.cost_budget:
        third = least_change(solver, year, tight.cost_budget, limited)
        if calmer := _for_a_sliver(solver, year, stages[-1], third):
            limited, third = calmer
            tight = loose = Aim("change", limited.cost)
            stages[-1] = stage(
                "limited", year, COST, limited, Attempt(limited, stages[-1].goal.bound, stages[-1].seconds)
            )
        fourth = Attempt(third.plan, third.bound)
    else:
        other = solver.fork()
        third, fourth = side_by_side(
            solver.clock,
            lambda: least_change(other, year, tight.cost_budget, limited, cheapest=False),
            lambda: least_change(solver, year, loose.cost_budget, limited),
        )
    # A plan within the smaller budget is within the larger, and a bound for the larger holds for the smaller.
    third = Attempt(
        best_of(year, tight, third.plan, fourth.plan), max(third.bound, fourth.bound), third.seconds
    )
    plan = best_of(year, loose, fourth.plan, third.plan) or limited
    stages.append(stage("least change", year, tight, third.plan or limited, third))
    stages.append(stage("cost margin", year, loose, plan, fourth))
    return plan


def _for_a_sliver(solver: Solver, year: Year, limited: Stage, third: Attempt) -> tuple[Plan, Attempt] | None:
    """A plan to stand as stage 2's, if a cost well within that stage's gap spares people much change.

    With no margin, the last cent of stage 2's cost could otherwise double what everyone bears.
    """
    target, cost = year.problem.settings.target_gap, limited.goal
    budget = min(cost.value * (1 + SLIVER), cost.bound * (1 + target))
    if third.plan is None or third.bound >= WORTH_IT * third.plan.change:
        return None
    if target < USUAL_GAP or budget <= cost.value or solver.clock.stopped():
        return None
    eased = least_change(solver, year, budget, third.plan)
    if eased.plan is None or eased.plan.change >= WORTH_IT * third.plan.change:
        return None
    return eased.plan, Attempt(eased.plan, eased.bound, third.seconds + eased.seconds)
