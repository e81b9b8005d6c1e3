"""Audited plans, and what each goal makes of one."""

from dataclasses import dataclass
from math import inf

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.audit import audit, keeps_rules
from xl_annual.domain.arrays import Floats, tidy
from xl_annual.domain.errors import AuditError
from xl_annual.domain.money import hour_price, money_unit, penalties_steer
from xl_annual.domain.outcome import Proven, Stage, StageName
from xl_annual.domain.steadiness import raggedness
from xl_annual.domain.verdict import Verdict
from xl_annual.domain.words import sentences
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr

_OUR_FAULT = msgid("This is a fault in xl-annual, not in your workbook: please report it.")


@dataclass(frozen=True, eq=False)
class Plan:
    hours: Floats
    verdict: Verdict
    hair: float  # of money: arithmetic may put a plan this far over a budget
    cost: float  # as the model counts it

    @property
    def total(self) -> float:
        """As results show it: with any penalty that is too faint for the model."""
        return self.verdict.cost.total

    @property
    def change(self) -> float:
        return self.verdict.changes.total

    @property
    def largest_burden(self) -> float:
        return float(self.verdict.changes.burden.max())

    def keeps(self, aim: Aim) -> bool:
        return all(
            used <= most + hair + 1e-9 * most
            for used, most, hair in (
                (self.cost, aim.cost_budget, self.hair),
                (self.change, aim.change_budget, 1e-5),
                (self.largest_burden, aim.burden_cap, 1e-5),
            )
        )


@dataclass(frozen=True, eq=False)
class Attempt:
    """The best plan found for an aim, if any, and a proven bound on its goal."""

    plan: Plan | None
    bound: float = 0.0
    seconds: float = 0.0
    shortfall: float = 0.0  # the hours that contracts were allowed to miss, in all
    calm: Plan | None = (
        None  # a plan that was found on the way, perhaps a trifle dearer, which changes little
    )
    fault: tuple[str, str] | None = None  # what the user may be told, and the details for the log

    @property
    def impossible(self) -> bool:
        return self.bound == inf


def judged(year: Year, hours: Floats) -> Plan:
    """The hours as they would be written, and what the audit makes of them."""
    hours = np.where(year.closed, year.kept, tidy(hours))
    # Only a first plan is judged by its use of temps.
    verdict = audit(year, hours, even_temps=not year.replanning)
    cost = verdict.cost.total if penalties_steer(year.problem) else verdict.cost.money
    return Plan(hours, verdict, 1e-4 * money_unit(year.problem), cost)


def audited(year: Year, hours: Floats) -> Plan:
    plan = judged(year, hours)
    if fault := next((breach for breach in plan.verdict.breaches if not breach.settled), None):
        raise AuditError(
            sentences(
                tr("The plan that was found failed its final check, so it was not written."),
                fault.message,
                tr(_OUR_FAULT),
            )
        )
    return plan


def allowed(year: Year, plan: Plan | None) -> Plan | None:
    """The plan, if it also keeps this year's limits. Its cost and change do not depend on them."""
    return plan if plan is not None and keeps_rules(year, plan.hours) else None


def hours_moved(year: Year, hours: Floats) -> Floats:
    """For each employee: from the previous plan or, in a first plan, from their mean week."""
    start = year.baseline if year.replanning else year.even_hours(hours.sum(axis=1))
    return np.nansum(np.abs(hours - start), axis=1)


def value_of(year: Year, aim: Aim, plan: Plan) -> float:
    match aim.goal:
        case "change":
            return plan.change
        case "largest burden":
            return plan.largest_burden
        case "uneven burdens":
            return float(plan.verdict.changes.burden @ plan.verdict.changes.borne)
        case "irregularity":
            return _irregularity(year, plan)
        case "raggedness":
            return raggedness(year, plan.hours)
        case _:
            return plan.cost


def best_of(year: Year, aim: Aim, *plans: Plan | None) -> Plan | None:
    """The best of the plans that keep the aim's budgets; of equals, the cheapest, and then the first."""
    allowed = [plan for plan in plans if plan is not None and plan.keeps(aim)]
    return min(
        allowed,
        key=lambda plan: (round(value_of(year, aim, plan), 6), round(plan.cost / plan.hair)),
        default=None,
    )


def proven(year: Year, aim: Aim, value: float, bound: float) -> Proven:
    """Solver and audit do their sums apart, so a bound may pass its value by a rounding error only."""
    hair = 0.005 * (hour_price(year.problem) if aim.goal == "cost" else 1.0)
    if bound > value + hair + 1e-6 * value:
        raise AuditError(
            sentences(
                tr(
                    "The proof ({bound:.6g}) contradicts the plan ({value:.6g}), so nothing was written.",
                    bound=bound,
                    value=value,
                ),
                tr(_OUR_FAULT),
            )
        )
    return Proven(value, min(max(bound, 0.0), value))


def stage(name: StageName, year: Year, aim: Aim, plan: Plan, attempt: Attempt) -> Stage:
    burdens = plan.verdict.changes.burden[year.counted.any(axis=1)]
    return Stage(
        name=name,
        goal=proven(
            year, aim, plan.total if aim.goal == "cost" else value_of(year, aim, plan), attempt.bound
        ),
        cost=plan.verdict.cost,
        change=plan.change,
        largest_burden=plan.largest_burden,
        median_burden=float(np.median(burdens)) if len(burdens) else 0.0,
        seconds=attempt.seconds,
        budget=aim.cost_budget + plan.total - plan.cost if aim.cost_budget < inf else None,
    )


def _irregularity(year: Year, plan: Plan) -> float:
    settings, temps = year.problem.settings, plan.verdict.coverage.temps
    staff = hours_moved(year, plan.hours).sum()
    hired = np.abs(temps - temps.mean(axis=0)).sum()
    return float(settings.staff_regularity_weight * staff + settings.temp_regularity_weight * hired)
