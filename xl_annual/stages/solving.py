"""From an aim to an audited plan and its bound."""

import time
from dataclasses import dataclass, field, replace

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.settings import Settings
from xl_annual.domain.year import Year
from xl_annual.model.aim import Aim
from xl_annual.model.build import build
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Basis
from xl_annual.solver.program import Program
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.solve import put_on_step, solve
from xl_annual.solver.steps import branch_on_steps
from xl_annual.solver.workers import Workers
from xl_annual.stages.plans import Attempt, Plan, audited, best_of, value_of

USUAL_GAP = Settings.target_gap
RESERVES = 5  # tries at leaving room in a budget for the rounding


@dataclass(frozen=True, eq=False)
class Draft:
    """A solve before its hours are put on the step."""

    year: Year
    aim: Aim
    program: Program
    solution: Solution
    began: float


@dataclass(frozen=True)
class Solver:
    """Each solve starts from the basis of the last one with the same goal. Use one solver on one thread."""

    clock: Clock
    workers: Workers = field(default_factory=Workers)
    brief: bool = False  # the plan is only a way to a later one, so it is not worth a long search
    bases: dict[str, Basis | None] = field(default_factory=dict)

    def part(self, share: float, *, brief: bool = False) -> "Solver":
        return replace(self, clock=self.clock.part(share), brief=brief)

    def fork(self) -> "Solver":
        return replace(self, bases=dict(self.bases))

    def best(self, year: Year, aim: Aim, start: Plan | None = None) -> Attempt:
        """`start` must keep the rules and the aim's budgets. The result is never worse."""
        return self.finish(self.draft(year, aim, None if start is None else start.hours), start)

    def draft(self, year: Year, aim: Aim, hint: Floats | None = None) -> Draft:
        began, program = time.perf_counter(), build(year, aim)
        solution = solve(program, self._search(year, aim), hint, self.bases.get(aim.goal))
        self.bases[aim.goal] = solution.basis
        return Draft(year, aim, program, solution, began)

    def finish(self, draft: Draft, start: Plan | None = None, *, rounded: bool = False) -> Attempt:
        """With `rounded`, the start is this draft's rounding, and only an exact search may replace it."""
        year, aim, bound = draft.year, draft.aim, draft.solution.bound
        plan = best_of(year, aim, None if rounded else self._within_budget(draft), start)
        step, search = year.problem.settings.hours_step, self._search(year, aim)
        value = np.inf if plan is None else value_of(year, aim, plan)
        if step and not Solution(value=value, bound=bound).within(search.gap):
            exact = branch_on_steps(draft.program, step, search, None if plan is None else plan.hours)
            if exact.hours is not None:
                plan = best_of(year, aim, plan, audited(year, exact.hours))
            if plan is None or not exact.impossible:
                bound = max(bound, exact.bound)
        return Attempt(plan, bound, time.perf_counter() - draft.began)

    def rounded(self, draft: Draft) -> Plan | None:
        """The draft as a plan. Putting it on the step may take it over its budgets."""
        hours, step = draft.solution.hours, draft.year.problem.settings.hours_step
        if hours is not None and step:
            hours = put_on_step(draft.program, hours, step, self._search(draft.year, draft.aim))
        return None if hours is None else audited(draft.year, hours)

    def _within_budget(self, draft: Draft) -> Plan | None:
        """Rounding costs a little. When that overruns a budget, aims lower by more than the overrun."""
        aim, plan = draft.aim, self.rounded(draft)
        problem, rates = draft.year.problem, [float(draft.year.terms.overtime_cost.max())]
        rates += [rate or 0.0 for task in problem.tasks for rate in (task.temp_cost, task.shortage_cost)]
        for tries in range(RESERVES):
            if plan is None or plan.keeps(aim) or self.clock.stopped():
                break
            # A reserve smaller than the worth of one step can round to the very same plan.
            steps = tries * (problem.settings.hours_step or 0.0)
            cost, change = plan.cost - aim.cost_budget, plan.change - aim.change_budget
            lower = replace(
                draft.aim,
                cost_budget=draft.aim.cost_budget - (1.5 * cost + steps * max(rates) if cost > 0 else 0),
                change_budget=draft.aim.change_budget - (1.5 * change + steps if change > 0 else 0),
            )
            draft = replace(self, brief=True).draft(draft.year, lower, draft.solution.hours)
            plan = self.rounded(draft)
        return plan

    def _search(self, year: Year, aim: Aim) -> Search:
        settings = year.problem.settings
        gap = settings.target_gap
        if aim.goal not in ("cost", "shortfall"):
            # Near the least cost, a sliver of money buys a lot of change, so a finer gap would mean nothing.
            gap = max(gap, min(10 * gap, 0.01)) * (2 if aim.goal == "irregularity" else 1)
        asked = settings.target_gap < USUAL_GAP
        patience = 0 if self.brief and not asked else Search.patience
        return Search(self.clock, gap, patience, asked, self.workers)
