"""From an aim to an audited plan and its bound."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import inf

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.domain.arrays import Floats
from xl_annual.domain.money import hour_price, leeway, money_unit, rates_of
from xl_annual.domain.outcome import FAR_GAP, WIDE_GAP
from xl_annual.domain.settings import Settings
from xl_annual.domain.year import Year
from xl_annual.model.build import build
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Basis
from xl_annual.solver.program import Program
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.solve import MODEST, put_on_step, solve
from xl_annual.solver.steps import branch_on_steps
from xl_annual.solver.whole import branch_from, is_quick
from xl_annual.solver.workers import Workers
from xl_annual.stages.plans import Attempt, Plan, audited, best_of, proven, value_of

USUAL_GAP = Settings.target_gap
RESERVES = 5  # tries at leaving room in a budget for the rounding
NODES, TINY_NODES = 20, 200  # of an exact search for a cost, and for anything in a tiny year
ROOM = 0.7  # of the gap on cost, that a later goal may use up before the rounding
SAME = 0.05  # of the gap: bounds that differ by less are one
PENNIES = 0.02  # of an hour's price: at the usual gap, a cost this near its bound is not worth more search


@dataclass(frozen=True, eq=False)
class Draft:
    """A solve before its hours are put on the step."""

    year: Year
    aim: Aim
    program: Program
    solution: Solution
    began: float

    @property
    def value(self) -> float:
        return self.solution.value * self.program.unit

    @property
    def bound(self) -> float:
        return self.solution.bound * self.program.unit


@dataclass(frozen=True)
class Solver:
    """Each solve starts from the basis of the last one with the same goal. Use one solver on one thread."""

    clock: Clock
    workers: Workers = field(default_factory=Workers)
    brief: bool = False  # the plan is only a way to a later one, so it is not worth a long search
    bases: dict[str, Basis | None] = field(default_factory=dict)
    hasty: bool = False  # nor any branching
    one_of_many: bool = False  # a cell or a rule's price, which need only be the same figure as a replan's
    enough: float = inf  # if the relaxation proves this cost, the start will do
    spare: float = 0.0  # money

    def part(self, share: float, *, brief: bool = False) -> "Solver":
        return replace(self, clock=self.clock.part(share), brief=brief)

    def fork(self) -> "Solver":
        return replace(self, bases=dict(self.bases))

    def easing(self, year: Year, tighter: Sequence[Attempt]) -> "Solver":
        """For a start that is proven under tighter rules. If easing them leaves its bound, it will do."""
        gap = year.problem.settings.target_gap
        bounds = [a.bound for a in tighter if a.plan and a.plan.cost - a.bound <= gap * a.plan.cost]
        return replace(self, enough=max(bounds, default=inf) * (1 - SAME * gap))

    def following(self, cheap: Draft) -> "Solver":
        """For a later goal at that cost. A trifle more will do where groups or steps could never match it."""
        settings = cheap.year.problem.settings
        if not settings.hours_step and cheap.program.employees <= MODEST:
            return self
        gap = settings.target_gap * cheap.value
        return replace(self, spare=max(cheap.bound + ROOM * gap - cheap.value, SAME * gap))

    def best(self, year: Year, aim: Aim, start: Plan | None = None) -> Attempt:
        """`start` must keep the rules and the aim's budgets. The result is never worse."""
        return self.finish(self.draft(year, aim, None if start is None else start.hours), start)

    def draft(self, year: Year, aim: Aim, hint: Floats | None = None, *, bound_only: bool = False) -> Draft:
        """With `bound_only`, there is no plan in it, unless an exact search may follow and needs one."""
        began, program, search = time.perf_counter(), build(year, aim), self.search(year, aim)
        if bound_only and not (search.persist or is_quick(program, 2)):
            search = replace(search, enough=0.0)
        solution = solve(program, search, hint, self.bases.get(aim.goal))
        self.bases[aim.goal] = solution.basis
        draft = Draft(year, aim, program, solution, began)
        if self._left_wide(draft):
            branch_from(program, self.search(year, aim), solution)
        return draft

    def _left_wide(self, draft: Draft) -> bool:
        """A least cost outside its gap would let a later replan move hours for no new reason."""
        problem = draft.year.problem
        if draft.aim.goal != "cost" or self.brief or self.hasty or problem.settings.hours_step:
            return False
        wide = draft.solution.hours is not None and draft.value - draft.bound > leeway(problem, draft.value)
        return wide and is_quick(draft.program, 3) and not draft.program.counts_changes

    def finish(self, draft: Draft, start: Plan | None = None, *, rounded: bool = False) -> Attempt:
        """With `rounded`, the start is this draft's rounding, and only an exact search may replace it."""
        plan = best_of(draft.year, draft.aim, None if rounded else self._within_budget(draft), start)
        if plan is None and self._has_nothing_else(draft):
            plan = best_of(draft.year, draft.aim, replace(self, clock=Clock(), hasty=True).rounded(draft))
        attempt = Attempt(plan, draft.bound, shortfall=draft.year.terms.shortfall.sum())
        if draft.year.problem.settings.hours_step and self._worth_an_exact_search(draft, plan):
            attempt = self._exactly(draft, attempt, light=is_quick(draft.program, 0))
        return replace(_checked(draft, attempt), seconds=time.perf_counter() - draft.began)

    def _has_nothing_else(self, draft: Draft) -> bool:
        """A stop has cut short the rounding of a run's first plan, which is worth waiting for."""
        is_first = draft.aim.goal == "cost" and not (self.brief or self.hasty or self.one_of_many)
        return is_first and self.clock.stopped()

    def rescued(self, draft: Draft, attempt: Attempt) -> Attempt:
        """A tight budget can leave a rounded plan far from its bound. Searches again, if that is quick."""
        year, plan = draft.year, attempt.plan
        if plan is None or self.brief or not year.problem.settings.hours_step or is_quick(draft.program, 0):
            return attempt
        value = value_of(year, draft.aim, plan)
        effort = sum(min(draft.value, value) < (1 - gap) * value for gap in (FAR_GAP, 4 * FAR_GAP))
        if not effort or not is_quick(draft.program, effort):
            return attempt
        attempt = _checked(draft, self._exactly(draft, attempt, light=False))
        return replace(attempt, seconds=time.perf_counter() - draft.began)

    def _exactly(self, draft: Draft, attempt: Attempt, *, light: bool) -> Attempt:
        year, aim, plan = draft.year, draft.aim, attempt.plan
        step, start = year.problem.settings.hours_step or 0.0, None if plan is None else plan.hours
        nodes = TINY_NODES if light else NODES if aim.goal == "cost" else 1
        exact = branch_on_steps(draft.program, step, self.search(year, aim), start, nodes=nodes, light=light)
        if exact.hours is not None:
            plan = best_of(year, aim, plan, audited(year, exact.hours))
        if plan is not None and exact.impossible:
            return attempt
        return replace(attempt, plan=plan, bound=max(attempt.bound, exact.bound * draft.program.unit))

    def rounded(self, draft: Draft) -> Plan | None:
        """The draft as a plan. Putting it on the step may take it over its budgets."""
        hours, step = draft.solution.hours, draft.year.problem.settings.hours_step
        if hours is not None and step:
            hours = put_on_step(draft.program, hours, step, self.search(draft.year, draft.aim))
        return None if hours is None else audited(draft.year, hours)

    def near_enough(self, cheap: Draft, plan: Plan | None) -> bool:
        """Whether a plan rounded for some later goal is as cheap as this draft's own rounding need be."""
        search, unit = self.search(cheap.year, cheap.aim), cheap.program.unit
        return plan is not None and search.met(plan.cost / unit, cheap.solution.value)

    def rounded_cheaply(self, draft: Draft, cheap: Draft) -> Plan | None:
        """The draft as a plan. If that misses the gap on cost, the same hours are rounded for cost alone."""
        plan, search = self.rounded(draft), self.search(cheap.year, cheap.aim)
        if plan is None or search.met(plan.cost / cheap.program.unit, cheap.solution.bound):
            return plan
        return best_of(cheap.year, cheap.aim, plan, self.rounded(replace(cheap, solution=draft.solution)))

    def _worth_an_exact_search(self, draft: Draft, plan: Plan | None) -> bool:
        year, aim, search = draft.year, draft.aim, self.search(draft.year, draft.aim)
        if plan is None:
            return not (draft.solution.impossible or self.hasty)
        value = value_of(year, aim, plan)
        if search.met(value / draft.program.unit, draft.solution.bound):
            return False
        cost = aim.goal == "cost"
        wide = value - draft.bound > (leeway(year.problem, value) if cost else WIDE_GAP * value)
        effort = (wide + (not self.one_of_many)) * (cost and not self.brief)
        return search.persist or (
            (cost or (wide and not self.brief)) and not self.hasty and is_quick(draft.program, effort)
        )

    def _within_budget(self, draft: Draft) -> Plan | None:
        """Rounding costs a little. When that overruns a budget, aims lower by more than the overrun."""
        aim, plan, problem = draft.aim, self.rounded(draft), draft.year.problem
        for tries in range(RESERVES):
            if plan is None or plan.keeps(aim) or self.clock.stopped():
                break
            # A reserve smaller than the worth of one step can round to the very same plan.
            steps = tries * (problem.settings.hours_step or 0.0)
            cost, change = plan.cost - aim.cost_budget, plan.change - aim.change_budget
            reserve = 1.5 * cost + steps * float(np.median(rates_of(problem)))
            lower = replace(
                draft.aim,
                cost_budget=draft.aim.cost_budget - (reserve if cost > 0 else 0),
                change_budget=draft.aim.change_budget - (1.5 * change + steps if change > 0 else 0),
            )
            draft = replace(self, hasty=True).draft(draft.year, lower, draft.solution.hours)
            plan = self.rounded(draft)
        return plan

    def search(self, year: Year, aim: Aim) -> Search:
        problem, gap, slack = year.problem, year.problem.settings.target_gap, 0.0
        asked = gap < USUAL_GAP
        if aim.goal == "cost":
            slack = min(PENNIES * gap / USUAL_GAP, 1.0) * hour_price(problem) / money_unit(problem)
        else:
            # Near the least cost, a sliver of money buys a lot of change, so a finer gap would mean nothing.
            gap = max(gap, min(10 * gap, 0.01)) * (2 if aim.goal == "irregularity" else 1)
        before_steps = bool(problem.settings.hours_step) and aim.goal == "cost"
        patience = 0 if self.brief and not asked else Search.patience
        # Among lumpy weeks, this is the one search that can spread the burden.
        sweeps = Search.sweeps if patience else int(aim.goal == "uneven burdens")
        hasty = self.hasty and not asked
        search = Search(self.clock, gap, patience, asked, self.workers, slack, hasty, before_steps, sweeps)
        search = replace(search, spare=self.spare / money_unit(problem))
        spared = aim.goal == "cost" and not asked
        return replace(search, enough=self.enough / money_unit(problem)) if spared else search


def _checked(draft: Draft, attempt: Attempt) -> Attempt:
    year, aim = draft.year, draft.aim
    if aim.goal == "uneven burdens":
        # The model's bands only come near the squares that a plan is judged by.
        return replace(attempt, bound=0.0)
    if attempt.plan is None:
        return attempt
    if aim.goal == "irregularity" and year.teams and isinstance(step := year.whole_step, np.ndarray):
        # A member's total may move by a step, and with it the mean week that the plan is judged by.
        moved = (step * year.teams.is_member).max(axis=1).sum()
        attempt = replace(
            attempt, bound=attempt.bound - year.problem.settings.staff_regularity_weight * moved
        )
    assert attempt.plan is not None
    return replace(attempt, bound=proven(year, aim, value_of(year, aim, attempt.plan), attempt.bound).bound)
