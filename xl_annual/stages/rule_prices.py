"""What each rule costs: the saving from easing it by one step, with everything else as set."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf

from xl_annual.domain.money import leeway
from xl_annual.domain.outcome import RulePrice
from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.year import Year, year_of
from xl_annual.languages import msgid
from xl_annual.rules import FAMILIES
from xl_annual.rules.together import cell_name, rule_cells
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Basis
from xl_annual.stages.plans import Attempt, judged
from xl_annual.stages.prices import COST
from xl_annual.stages.run import Run
from xl_annual.stages.setbacks import attempted
from xl_annual.stages.solving import Solver


def rule_prices(run: Run, year: Year, limited: Attempt, progress: Callable[[float], None]) -> list[RulePrice]:
    solver, problem, base = run.solver, year.problem, limited.plan
    edits = list(_easings(problem))
    if base is None or not edits:
        return []
    seconds = solver.clock.seconds_left * min(1.0, 2 * solver.workers.width / len(edits))
    # Shortfalls stay as they are, so that a price is that of the rule and of nothing else.
    years = [
        replace(
            year_of(edit.apply(problem), replanning=year.replanning), closed_weeks=year.closed_weeks
        ).with_terms(shortfall=year.terms.shortfall)
        for edit in edits
    ]
    # No small saving can be proven against a cost whose own gap is wide.
    wide = base.cost - limited.bound > leeway(problem, base.cost)
    jobs = [(eased, limited, dict(solver.bases), wide, solver.clock, seconds) for eased in years]
    solved = solver.workers.run(_eased, jobs, solver.clock, lambda done: progress(done / len(jobs)))
    run.note(msgid("pricing each rule"), *filter(None, solved))
    prices = []
    for edit, eased in zip(edits, solved, strict=True):
        before, rule = edit.now(problem) or 0, cell_name(problem, edit)
        price = RulePrice(rule, before, edit.value or 0, (edit,), run.unsolved(eased or Attempt(None)))
        if eased is not None and eased.impossible:
            price = replace(price, status="impossible")
        elif eased is not None and eased.plan is not None:
            price = replace(
                price,
                status="solved",
                saving=max(base.cost - eased.plan.cost, 0.0),
                at_least=max(min(limited.bound, base.cost) - eased.plan.cost, 0.0),
                at_most=max(base.cost - min(eased.bound, eased.plan.cost), 0.0),
            )
        prices.append(price)
    return prices


def _easings(problem: Problem) -> Iterator[Edit]:
    for cell, spec in rule_cells(problem):
        if not spec.step or cell.value is None:
            continue
        after = min(
            max(round(cell.value + spec.eases * spec.step, 9), spec.minimum or 0), spec.maximum or inf
        )
        edit = replace(cell, value=after)
        if after != cell.value and all(family.makes_sense(edit.apply(problem)) for family in FAMILIES):
            yield edit


def _eased(
    year: Year, base: Attempt, bases: dict[str, Basis | None], hasty: bool, clock: Clock, seconds: float
) -> Attempt:
    if clock.stopped() or base.plan is None:
        return Attempt(None)
    # Easing can tighten: with a lower minimum, a rule that is already broken asks more of the open weeks.
    again = judged(year, base.plan.hours)
    start, solver = (
        again if again.verdict.passed else None,
        Solver(clock.at_most(seconds), brief=True, hasty=hasty, bases=bases),
    )
    solver = solver.easing(year, [replace(base, plan=start)])
    return attempted(lambda: solver.best(year, COST, start), start)
