"""Stages 0 to 2: what doing nothing costs, what a free replan costs, and what the limits add."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from xl_annual.algebra.aim import Aim
from xl_annual.audit import audit
from xl_annual.domain.money import trifle
from xl_annual.domain.outcome import Stage, StageName
from xl_annual.domain.settings import field_of
from xl_annual.domain.verdict import Verdict
from xl_annual.domain.year import Year
from xl_annual.feasibility import shortfalls
from xl_annual.languages import msgid
from xl_annual.rules.together import without_limits
from xl_annual.stages.deals import known_plans
from xl_annual.stages.plans import Attempt, Plan, allowed, best_of, stage
from xl_annual.stages.run import Run, side_by_side
from xl_annual.stages.setbacks import attempted
from xl_annual.stages.solving import Solver

COST = Aim("cost")


@dataclass(frozen=True, eq=False)
class Prices:
    year: Year  # with the shortfalls that the rules force
    known: tuple[
        Plan, ...
    ]  # plans at hand, the previous one first if it keeps the rules. Each may break a limit.
    free: Attempt
    limited: Attempt

    @property
    def limited_year(self) -> Year:
        """With the shortfalls that the limits force too."""
        return with_shortfall_of(self.year, self.limited)

    @property
    def keep(self) -> Verdict:
        return audit(self.limited_year, self.year.kept)

    @property
    def stages(self) -> list[Stage]:
        named: dict[StageName, Attempt] = {"free": self.free, "limited": self.limited}
        named = named if self.year.replanning else {"least cost": self.limited}
        return [stage(name, self.year, COST, a.plan, a) for name, a in named.items() if a.plan is not None]


def with_shortfall_of(year: Year, attempt: Attempt) -> Year:
    if attempt.plan is None or not attempt.shortfall:
        return year
    return year.with_terms(shortfall=attempt.plan.verdict.balances.unworked)


def under(year: Year, **limits: float | None) -> Year:
    """The same year under other limits on changes, named as in the workbook."""
    return year.with_settings(**{field_of(name): value for name, value in limits.items()})


def cheapest_allowed(year: Year, plans: Sequence[Plan]) -> Plan | None:
    return next((plan for plan in sorted(plans, key=lambda plan: plan.cost) if allowed(year, plan)), None)


def worth_keeping(year: Year, known: Sequence[Plan], best: Plan, margin: float = 0.0) -> Plan | None:
    """The previous plan, if it is valid and moving hours would save too little: nothing, or only penalty."""
    if not known or known[0].verdict.changes.hours.any():
        return None
    kept, little = known[0], trifle(year.problem, known[0].cost)
    no_more_money = kept.verdict.cost.money <= best.verdict.cost.money + margin + best.hair
    return allowed(year, kept) if no_more_money or kept.cost <= best.cost + margin + little else None


def or_kept(year: Year, known: Sequence[Plan], attempt: Attempt) -> Attempt:
    kept = worth_keeping(year, known, attempt.plan) if attempt.plan and year.replanning else None
    return replace(attempt, plan=kept) if kept else attempt


def within_limits(
    solver: Solver, year: Year, known: Sequence[Plan], search: Callable[[Solver, Year, Plan | None], Attempt]
) -> Attempt:
    """The least cost under the year's limits, and with any shortfall that they force."""
    attempt = _tried(solver, year, known, search)
    if not attempt.impossible or not year.replanning:
        return attempt
    eased = shortfalls.under_the_limits(year, solver.clock)
    if solver.clock.stopped():
        return Attempt(None)
    return (
        _tried(solver, eased, known, search)
        if (eased.terms.shortfall > year.terms.shortfall).any()
        else attempt
    )


def cheapest(solver: Solver, year: Year, start: Plan | None) -> Attempt:
    return solver.best(year, COST, start)


def least_cost(solver: Solver, year: Year, known: Sequence[Plan]) -> Attempt:
    """Stage 2 alone, or a first plan's least cost, with any shortfall that such a run would excuse."""
    attempt = _tried(solver, year, known, cheapest)
    if not attempt.impossible:
        return attempt
    eased = shortfalls.under_the_rules(year, solver.clock)
    if solver.clock.stopped():
        return Attempt(None)
    may_help = year.replanning or eased.terms.shortfall.any()
    return within_limits(solver, eased, known, cheapest) if may_help else attempt


def prices_of(run: Run, share: float, year: Year, known: tuple[Plan, ...] | None = None) -> Prices:
    """Takes `share` of the time left, or all of it if that finds no plan."""
    known = known_plans(year) if known is None else known
    prices = _prices(run.solver.part(share), year, known)
    if prices.free.impossible:
        year = shortfalls.under_the_rules(year, run.solver.clock)
        if run.solver.clock.stopped():
            return Prices(year, known, Attempt(None), Attempt(None))
        if year.terms.shortfall.any():
            prices = _prices(run.solver.part(share), year, known)
    if run.stopped and any(a.plan is None and not a.impossible for a in (prices.free, prices.limited)):
        prices = _prices(run.solver, year, known)
    run.note(msgid("finding the least cost"), prices.free, prices.limited)
    return replace(prices, known=(*known, *filter(None, [prices.limited.calm])))


def _prices(solver: Solver, year: Year, known: tuple[Plan, ...]) -> Prices:
    unlimited, other = replace(year, problem=without_limits(year.problem)), solver.fork()
    if unlimited.problem.settings == year.problem.settings:
        limited = _tried(solver, year, known, _cheapest_and_calm)
        return Prices(year, known, replace(limited, seconds=0.0), limited)
    free, limited = side_by_side(
        solver.clock,
        lambda: _tried(other, unlimited, known, cheapest),
        lambda: within_limits(solver, year, known, _cheapest_and_calm),
    )
    if free.impossible:
        return Prices(year, known, free, free)
    if limited.shortfall > free.shortfall:
        return Prices(year, known, free, limited)
    # A limit can never save money, so each stage may borrow from the other.
    limited = replace(limited, plan=best_of(year, COST, limited.plan, allowed(year, free.plan)))
    free = replace(free, plan=best_of(year, COST, free.plan, limited.plan))
    return Prices(year, known, free, replace(limited, bound=max(limited.bound, free.bound)))


def _tried(
    solver: Solver, year: Year, known: Sequence[Plan], search: Callable[[Solver, Year, Plan | None], Attempt]
) -> Attempt:
    start = cheapest_allowed(year, known)
    return replace(
        attempted(lambda: search(solver, year, start), start), shortfall=year.terms.shortfall.sum()
    )


def _cheapest_and_calm(solver: Solver, year: Year, start: Plan | None) -> Attempt:
    cheap = solver.draft(year, COST, None if start is None else start.hours)
    if not (year.problem.settings.hours_step and year.replanning) or cheap.solution.hours is None:
        return solver.finish(cheap, start)
    # Another rounding might never match this one's cost, which is stage 3's budget. So the plan to round is
    # one that already changes little.
    later = solver.part(1, brief=True).following(cheap)
    calm = later.draft(year, Aim("change", cheap.value), cheap.solution.hours)
    plan = solver.rounded_cheaply(calm, cheap)
    attempt = solver.finish(cheap, best_of(year, COST, plan, start), rounded=solver.near_enough(cheap, plan))
    return replace(attempt, calm=plan)
