"""Stages 0 to 2: what doing nothing costs, what a free replan costs, and what the limits add."""

from dataclasses import dataclass, replace

from xl_annual.domain.audit import audit, breaches
from xl_annual.domain.outcome import Stage, StageName
from xl_annual.domain.settings import LIMITS, field_of
from xl_annual.domain.verdict import Verdict
from xl_annual.domain.year import Year
from xl_annual.model.aim import Aim
from xl_annual.stages.plans import Attempt, Plan, best_of, stage
from xl_annual.stages.run import side_by_side
from xl_annual.stages.solving import Solver

COST = Aim("cost")


@dataclass(frozen=True, eq=False)
class Prices:
    year: Year
    keep: Verdict
    free: Attempt
    limited: Attempt

    @property
    def stages(self) -> list[Stage]:
        named: dict[StageName, Attempt] = {"free": self.free, "limited": self.limited}
        return [stage(name, self.year, COST, a.plan, a) for name, a in named.items() if a.plan is not None]


def under(year: Year, **limits: float | None) -> Year:
    """The same year under other limits on changes, named as in the workbook."""
    return replace(year, problem=year.problem.with_settings(**{field_of(k): v for k, v in limits.items()}))


def allowed(year: Year, plan: Plan | None) -> Plan | None:
    """The plan, if it also keeps this year's limits. Its cost and change do not depend on them."""
    return plan if plan is not None and all(breach.settled for breach in breaches(year, plan.hours)) else None


def prices_of(solver: Solver, year: Year) -> Prices:
    keep = audit(year, year.kept)
    kept = Plan(year.kept, keep) if keep.passed else None
    unlimited = under(year, **dict.fromkeys(LIMITS))
    if unlimited.problem.settings == year.problem.settings:
        limited = _limited(solver, year, kept)
        return Prices(year, keep, replace(limited, seconds=0.0), limited)
    other = solver.fork()
    free, limited = side_by_side(
        solver.clock, lambda: other.best(unlimited, COST, kept), lambda: _limited(solver, year, kept)
    )
    # A limit can never save money, so each stage may borrow from the other.
    if not year.problem.settings.hours_step:
        limited = replace(limited, plan=best_of(year, COST, limited.plan, allowed(year, free.plan)))
    free = replace(free, plan=best_of(year, COST, free.plan, limited.plan))
    return Prices(year, keep, free, replace(limited, bound=max(limited.bound, free.bound)))


def _limited(solver: Solver, year: Year, kept: Plan | None) -> Attempt:
    cheap = solver.draft(year, COST, None if kept is None else kept.hours)
    if not year.problem.settings.hours_step or cheap.solution.hours is None:
        return solver.finish(cheap, kept)
    # Another rounding might never match this one's cost, which is stage 3's budget. So the plan to round is
    # one that already changes little.
    calm = solver.part(1, brief=True).draft(year, Aim("change", cheap.solution.value), cheap.solution.hours)
    plan = solver.rounded(calm)
    return solver.finish(cheap, best_of(year, COST, plan, kept), rounded=plan is not None)
