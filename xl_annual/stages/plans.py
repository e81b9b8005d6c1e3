"""Audited plans, and what each goal makes of one."""

from dataclasses import dataclass
from math import inf

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.audit import audit
from xl_annual.domain.errors import AuditError
from xl_annual.domain.outcome import Proven, Stage, StageName
from xl_annual.domain.verdict import Verdict
from xl_annual.domain.year import Year
from xl_annual.model.aim import Aim

DECIMALS = 9  # enough to keep every rule, and few enough to drop the noise of arithmetic


@dataclass(frozen=True, eq=False)
class Plan:
    hours: Floats
    verdict: Verdict

    @property
    def cost(self) -> float:
        return self.verdict.cost.total

    @property
    def change(self) -> float:
        return self.verdict.changes.total

    @property
    def largest_burden(self) -> float:
        return float(self.verdict.changes.burden.max())

    def keeps(self, aim: Aim) -> bool:
        return all(
            used <= allowed + 1e-5 + 1e-9 * allowed
            for used, allowed in (
                (self.cost, aim.cost_budget),
                (self.change, aim.change_budget),
                (self.largest_burden, aim.burden_cap),
            )
        )


@dataclass(frozen=True, eq=False)
class Attempt:
    """The best plan found for an aim, if any, and a proven bound on its goal."""

    plan: Plan | None
    bound: float = 0.0
    seconds: float = 0.0

    @property
    def impossible(self) -> bool:
        return self.bound == inf


def audited(year: Year, hours: Floats) -> Plan:
    """The hours as they will be written, once the audit has passed them."""
    hours = np.round(hours, DECIMALS) + 0.0
    hours[:, : year.closed_weeks] = year.kept[:, : year.closed_weeks]
    verdict = audit(year, hours)
    if not verdict.passed:
        fault = next(breach for breach in verdict.breaches if not breach.settled)
        raise AuditError(
            f"The plan that was found failed its final check, so it was not written. {fault.message} "
            "This is a fault in xl-annual, not in your workbook: please report it."
        )
    return Plan(hours, verdict)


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
        case _:
            return plan.cost


def best_of(year: Year, aim: Aim, *plans: Plan | None) -> Plan | None:
    """The best of the plans that keep the aim's budgets; of equals, the cheapest, and then the first."""
    allowed = [plan for plan in plans if plan is not None and plan.keeps(aim)]
    return min(
        allowed, key=lambda plan: (round(value_of(year, aim, plan), 6), round(plan.cost, 6)), default=None
    )


def proven(value: float, bound: float) -> Proven:
    """Solver and audit do their sums apart, so a bound may pass its value by a rounding error only."""
    if bound > value + 1e-3 + 1e-6 * value:
        raise AuditError(
            f"The proof ({bound:.6g}) contradicts the plan ({value:.6g}), so nothing was written. "
            "This is a fault in xl-annual, not in your workbook: please report it."
        )
    return Proven(value, min(max(bound, 0.0), value))


def stage(name: StageName, year: Year, aim: Aim, plan: Plan, attempt: Attempt) -> Stage:
    burdens = plan.verdict.changes.burden[year.counted.any(axis=1)]
    return Stage(
        name=name,
        goal=proven(value_of(year, aim, plan), attempt.bound),
        cost=plan.verdict.cost,
        change=plan.change,
        largest_burden=plan.largest_burden,
        median_burden=float(np.median(burdens)) if len(burdens) else 0.0,
        seconds=attempt.seconds,
        budget=aim.cost_budget if aim.cost_budget < inf else None,
    )


def _irregularity(year: Year, plan: Plan) -> float:
    settings, share, temps = year.problem.settings, year.attendance.share, plan.verdict.coverage.temps
    mean = plan.hours.sum(axis=1) / np.maximum(share.sum(axis=1), 1e-9)
    staff = np.abs(plan.hours - mean[:, None] * share).sum()
    hired = np.abs(temps - temps.mean(axis=0)).sum()
    return float(settings.staff_regularity_weight * staff + settings.temp_regularity_weight * hired)
