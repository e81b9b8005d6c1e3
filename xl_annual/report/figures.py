"""The headline figures of a run, and what limits on changes cost."""

from dataclasses import dataclass
from math import inf

from xl_annual.domain.money import allowance, hour_price
from xl_annual.domain.outcome import Outcome, Proven, Stage
from xl_annual.domain.problem import Problem
from xl_annual.domain.verdict import Breach, Verdict
from xl_annual.languages import msgid

NOT_REACHED = msgid("not reached")
UNCOVERED = msgid("cannot cover demand")

_CENT = 0.005  # less than this shows as 0.00
_NOISE = 1e-6
_ABSURD = 10.0  # a share beyond this says only that its base is small


def is_negligible(problem: Problem, cost: float) -> bool:
    """Cost is only overtime and temps, so it can be less than one hour for each employee."""
    return cost < hour_price(problem) * len(problem.staff)


def share_of(problem: Problem, difference: float, cost: float) -> float | None:
    """Of the wage bill or, without one, of the cost. None where that is too small to be a base."""
    if problem.settings.wage_bill:
        return difference / problem.settings.wage_bill
    return None if is_negligible(problem, cost) or abs(difference) > _ABSURD * cost else difference / cost


@dataclass(frozen=True)
class Price:
    """How far a cost lies above the reference. Under easier rules the price may be negative."""

    amount: float
    each: float  # for each employee
    share: float | None
    at_least: float  # the true price is proven to lie between these two
    at_most: float
    affordable: bool | None  # None when no budget is set

    @property
    def within_gap(self) -> bool:
        """True when a price shows, but the proofs leave open whether there is one."""
        return self.at_least <= _NOISE and self.at_most >= -_NOISE and abs(self.amount) >= _CENT


def reference(outcome: Outcome) -> Stage | None:
    """What prices are measured from: the least cost under the rules as set, with no limits on changes."""
    return outcome.stage("free") or outcome.stage("least cost")


def rules_allow_no_plan(outcome: Outcome) -> bool:
    """As they are set, and whatever the limits on changes. Only a table of rules goes on from there."""
    return bool(outcome.reasons) and reference(outcome) is None


def is_of_rules(outcome: Outcome) -> bool:
    return outcome.table is not None and outcome.table.of_rules


def budget_of(outcome: Outcome) -> float | None:
    """What the limits may add to the cost, in money."""
    settings, free = outcome.year.problem.settings, reference(outcome)
    share, amount = settings.negotiation_budget, settings.negotiation_budget_amount
    if free is None or (share is None and amount is None):
        return None
    return allowance(free.goal.value, share, amount)


def price_of(outcome: Outcome, cost: Proven | None, *, signed: bool = False) -> Price | None:
    problem, stage, budget = outcome.year.problem, reference(outcome), budget_of(outcome)
    if stage is None or cost is None:
        return None
    free = stage.goal
    # A limit can cost less only by leaving contract hours unworked, which is no saving.
    floor = -inf if signed else 0.0
    amount = max(cost.value - free.value, floor)
    amount = 0.0 if -_NOISE < amount < 0 else amount
    return Price(
        amount,
        amount / len(problem.staff),
        share_of(problem, amount, free.value),
        at_least=max(cost.bound - free.value, floor),
        at_most=max(cost.value - free.bound, floor),
        affordable=None if budget is None else amount <= budget + _NOISE,
    )


def cell_price(outcome: Outcome, cost: Proven | None) -> Price | None:
    return price_of(outcome, cost, signed=is_of_rules(outcome))


def price_of_limits(outcome: Outcome) -> Price | None:
    """Of those that are set."""
    limited = outcome.stage("limited")
    return price_of(outcome, limited.goal if limited else None)


def table_costs(outcome: Outcome) -> list[Proven]:
    return [cell.cost for row in outcome.table.cells for cell in row if cell.cost] if outcome.table else []


def covers_demand(verdict: Verdict) -> bool:
    """Where it does not, its cost leaves the missing hours out and is no fair comparison."""
    return all(breach.rule != "Demand" for breach in verdict.breaches)


def keep_cost(outcome: Outcome) -> float | None:
    keep = outcome.keep
    return keep.cost.total if keep and covers_demand(keep) else None


def saving(outcome: Outcome) -> float | None:
    """In money, against doing nothing."""
    keep, verdict = outcome.keep, outcome.verdict
    return keep.cost.money - verdict.cost.money if keep and verdict and covers_demand(keep) else None


def _settled(outcome: Outcome) -> list[Breach]:
    verdict = outcome.verdict or outcome.keep
    return [breach for breach in verdict.breaches if breach.settled] if verdict else []


def already_broken(outcome: Outcome) -> list[Breach]:
    return [breach for breach in _settled(outcome) if not breach.shortfall]


def shortfalls(outcome: Outcome) -> list[Breach]:
    """The contracts that can no longer be completed."""
    return [breach for breach in _settled(outcome) if breach.shortfall]


def broken_by_doing_nothing(outcome: Outcome) -> list[Breach]:
    return [breach for breach in outcome.keep.breaches if not breach.settled] if outcome.keep else []


def change_stage(outcome: Outcome) -> Stage | None:
    """The stage that proves the least change within the cost margin."""
    settings = outcome.year.problem.settings
    no_margin = not (settings.cost_margin or settings.cost_margin_amount)
    return outcome.stage("cost margin") or (outcome.stage("least change") if no_margin else None)


def named_figures(outcome: Outcome) -> dict[str, float | str]:
    """The single-cell results by their workbook names. Words stand where there is no figure."""
    if outcome.verdict is None:
        return {}
    free, limited, change = outcome.stage("free"), outcome.stage("limited"), change_stage(outcome)
    # A floor under the cost with no limits is also one under the cost with them.
    least = outcome.stage("least cost") or limited or free
    figures: dict[str, float | str] = {
        "PlanCost": outcome.verdict.cost.total,
        "CostBound": least.goal.bound if least else NOT_REACHED,
    }
    if outcome.command == "replan":
        keep = keep_cost(outcome)
        figures |= {
            "KeepCost": keep if keep is not None else UNCOVERED if outcome.keep else NOT_REACHED,
            "FreeCost": free.cost.total if free else NOT_REACHED,
            "LimitedCost": limited.cost.total if limited else NOT_REACHED,
            "PlanChange": outcome.verdict.changes.total,
            "ChangeBound": change.goal.bound if change else NOT_REACHED,
        }
    return figures
