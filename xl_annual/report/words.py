"""Money, shares and proofs in an analyst's words."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from xl_annual.domain.outcome import Outcome, Proven
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import Settings
from xl_annual.domain.words import figure, listed, percent, week_list
from xl_annual.report.figures import is_negligible, share_of

Writer = Callable[[float], str]

_STOPS = {"time limit": "reached its time limit", "cancelled": "was cancelled"}


@dataclass(frozen=True)
class Line:
    label: str
    figure: str
    remark: str = ""
    key: bool = False  # what a reader in a hurry should see


def _rounded(amount: float) -> float:
    """Halves go away from zero, as they do in the cells that show the same figure."""
    return round(amount + math.copysign(1e-9, amount), 2) + 0.0


def money_in(settings: Settings) -> Writer:
    return lambda amount: f"{_rounded(amount):,.2f} {settings.currency or ''}".strip()


def change_in(settings: Settings) -> Writer:
    unit = settings.change_measure
    return lambda change: f"{figure(_rounded(change))} {unit[:-1] if figure(change) == '1' else unit}"


def gap_percent(gap: float) -> str:
    """Rounded up, so that a plan is never said to be closer to the best than is proven."""
    return percent(max(math.ceil(gap * 10_000 - 1e-9), gap > 0) / 10_000)


def proof(goal: Proven, write: Writer, opening: str = "Proven") -> str:
    if goal.gap == 0:
        return f"{opening} to be the best possible."
    return f"{opening} within {gap_percent(goal.gap)} of the best, which is at least {write(goal.bound)}."


def cost_proof(problem: Problem, cost: Proven) -> str:
    money = money_in(problem.settings)
    if cost.gap == 0 or not is_negligible(problem, cost.value):
        return proof(cost, money)
    return f"Proven within {money(max(cost.value - cost.bound, 0.01))} of the best."


def in_proportion(problem: Problem, difference: float, cost: float) -> str:
    """A difference from `cost`, for each employee and as a share."""
    each = f"{money_in(problem.settings)(difference / len(problem.staff))} for each employee"
    share = share_of(problem, difference, cost)
    if share is None:
        return each
    if not problem.settings.wage_bill:
        return f"{each}, or {percent(share)}"
    return f"{each}, or {'under 0.01%' if 0 < share < 5e-5 else percent(share)} of the wage bill"


def setback_warning(outcome: Outcome) -> str:
    steps = listed([setback.step for setback in outcome.setbacks])
    return (
        f"xl-annual met a fault of its own while {steps}, and went on with what it had. "
        "Every plan in this result has passed the check of the rules, but a better one may exist."
    )


def stop_warning(outcome: Outcome) -> str:
    if outcome.stopped is None:
        return ""
    return f"The run {_STOPS[outcome.stopped]}: this is the best so far, and stages may be missing."


def run_line(outcome: Outcome) -> str:
    """Which run this was, for the top of a sheet."""
    year = outcome.year
    weeks = range(year.closed_weeks + 1, year.problem.weeks + 1)
    span = week_list(weeks, year.problem.settings) if weeks else "a year with no open week"
    opening = {"plan": "Plan for", "replan": "Replan of", "negotiate": "Prices for replanning"}
    return f"{opening[outcome.command]} {span}. {stop_warning(outcome)}".strip()
