"""What each rule costs: the saving from easing it by one step, with everything else as set."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from xl_annual.domain.money import leeway
from xl_annual.domain.outcome import RulePrice
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import field_of
from xl_annual.domain.year import Year, year_of
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Basis
from xl_annual.stages.plans import Attempt, Plan, judged
from xl_annual.stages.prices import COST
from xl_annual.stages.run import Run
from xl_annual.stages.setbacks import attempted
from xl_annual.stages.solving import Solver

# One step is an hour, a week, a point of overtime share, or a working day's worth of overtime.
STEPS = {
    "MinWeeklyHours": -1,
    "MaxWeeklyHours": 1,
    "MaxOvertimeShare": 0.01,
    "MaxOvertimeHours": 8,
    "MaxAverageHours": 1,
    "StrongWeekHours": 1,
    "MaxStrongWeeks": 1,
    "WeakWeekHours": 1,
    "MinWeakWeeks": -1,
    "MaxWeeklyJump": 1,
    "MaxChangedWeeks": 1,
    "MaxWeeklyChange": 1,
    "MaxMeanChange": 1,
    "MaxWeightedMeanChange": 1,
    "MaxWindowMeanChange": 1,
    "MaxNewStrongWeeks": 1,
}


def rule_prices(run: Run, year: Year, limited: Attempt, progress: Callable[[float], None]) -> list[RulePrice]:
    solver, problem, base = run.solver, year.problem, limited.plan
    edits = list(_easings(year))
    if base is None or not edits:
        return []
    seconds = solver.clock.seconds_left * min(1.0, 2 * solver.workers.width / len(edits))
    # Shortfalls stay as they are, so that a price is that of the rule and of nothing else.
    years = [
        year_of(e.apply(problem), replanning=True).with_terms(shortfall=year.terms.shortfall) for e in edits
    ]
    # No small saving can be proven against a cost whose own gap is wide.
    wide = base.cost - limited.bound > leeway(problem, base.cost)
    jobs = [(eased, base, dict(solver.bases), wide, solver.clock, seconds) for eased in years]
    solved = solver.workers.run(_eased, jobs, solver.clock, lambda done: progress(done / len(jobs)))
    run.note("pricing each rule", *filter(None, solved))
    prices = []
    for edit, eased in zip(edits, solved, strict=True):
        before = getattr(problem.settings, field_of(edit.name))
        price = RulePrice(edit.name, before, edit.value or 0, (edit,), run.unsolved(eased or Attempt(None)))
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


def _easings(year: Year) -> Iterator[Edit]:
    settings = year.problem.settings
    for rule, step in STEPS.items():
        before = getattr(settings, field_of(rule))
        if before is None or (after := max(round(before + step, 9), 0)) == before:
            continue
        edit = Edit(rule, after)
        terms = year_of(edit.apply(year.problem), replanning=False).terms
        no_rate = (
            any(e.contracts[-1].overtime_cost is None for e in year.problem.staff)
            and settings.overtime_cost is None
        )
        # An eased rule must still make sense: overtime needs a price, and no week can be weak and strong.
        unpriced = no_rate and rule.startswith("MaxOvertime")
        if not unpriced and (terms.weak_week_hours <= terms.strong_week_hours).all():
            yield edit


def _eased(
    year: Year, base: Plan, bases: dict[str, Basis | None], hasty: bool, clock: Clock, seconds: float
) -> Attempt:
    if clock.stopped():
        return Attempt(None)
    # Easing can tighten: with a lower minimum, a rule that is already broken asks more of the open weeks.
    again = judged(year, base.hours)
    start, solver = (
        again if again.verdict.passed else None,
        Solver(clock.at_most(seconds), brief=True, hasty=hasty, bases=bases),
    )
    return attempted(lambda: solver.best(year, COST, start), start)
