"""Money, shares and proofs in an analyst's words."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from xl_annual.domain.outcome import Outcome, Proven
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import Settings
from xl_annual.domain.words import figure, listed, percent, week_list
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, number, tr, trn
from xl_annual.report.figures import is_negligible, rules_allow_no_plan, share_of
from xl_annual.rules.cover.terms import Ways
from xl_annual.stages.axes import frozen_for_all

Writer = Callable[[float], str]

_STOPS = {
    "time limit": msgid(
        "The run reached its time limit: this is the best so far, and stages may be missing."
    ),
    "cancelled": msgid("The run was cancelled: this is the best so far, and stages may be missing."),
}
_RUNS = {
    "plan": msgid("Plan for {weeks}."),
    "replan": msgid("Replan of {weeks}."),
    "negotiate": msgid("Prices for replanning {weeks}."),
}
_RUNS_WITH_NO_WEEK = {
    "plan": msgid("Plan for a year with no open week."),
    "replan": msgid("Replan of a year with no open week."),
    "negotiate": msgid("Prices for replanning a year with no open week."),
}
_MEASURES = {"weeks": msgid("weeks"), "hours": msgid("hours"), "weighted hours": msgid("weighted hours")}


@dataclass(frozen=True)
class Line:
    label: str
    figure: str
    remark: str = ""
    key: bool = False  # what a reader in a hurry should see
    proof: str = ""  # for the sheet Accuracy, and not the summary
    technical: bool = False  # and so is the whole line


def _rounded(amount: float) -> float:
    """Halves go away from zero, as they do in the cells that show the same figure."""
    return round(amount + math.copysign(1e-9, amount), 2) + 0.0


def money_in(settings: Settings) -> Writer:
    return lambda amount: f"{number(_rounded(amount), ',.2f')} {settings.currency or ''}".strip()


def change_in(settings: Settings) -> Writer:
    def write(change: float) -> str:
        n, count = figure(_rounded(change)), round(float(change), 2) if math.isfinite(change) else 2
        if settings.change_measure == "weeks":
            return trn("{n} week", "{n} weeks", count, n=n)
        if settings.change_measure == "hours":
            return trn("{n} hour", "{n} hours", count, n=n)
        return trn("{n} weighted hour", "{n} weighted hours", count, n=n)

    return write


def change_unit(settings: Settings) -> str:
    return tr(_MEASURES[settings.change_measure])


def gap_percent(gap: float) -> str:
    """Rounded up, so that a plan is never said to be closer to the best than is proven."""
    return percent(max(math.ceil(gap * 10_000 - 1e-9), gap > 0) / 10_000)


def proof(goal: Proven, write: Writer) -> str:
    if goal.gap == 0:
        return tr("Proven to be the best possible.")
    return tr(
        "Proven within {gap} of the best, which is at least {bound}.",
        gap=gap_percent(goal.gap),
        bound=write(goal.bound),
    )


def proven_range(at_least: float, at_most: float, money: Writer) -> str:
    least, most = money(at_least), money(at_most)
    if least == most:
        return ""
    if at_least <= 1e-6 < at_most:
        return tr("Proven to lie between {least} and {most}, so it may be nothing.", least=least, most=most)
    return tr("Proven to lie between {least} and {most}.", least=least, most=most)


def cost_proof(problem: Problem, cost: Proven) -> str:
    money = money_in(problem.settings)
    if cost.gap == 0 or not is_negligible(problem, cost.value):
        return proof(cost, money)
    return tr("Proven within {amount} of the best.", amount=money(max(cost.value - cost.bound, 0.01)))


def in_proportion(problem: Problem, difference: float, cost: float) -> str:
    """A difference from `cost`, for each employee and as a share."""
    each = money_in(problem.settings)(difference / len(problem.staff))
    share = share_of(problem, difference, cost)
    if share is None:
        return tr("{each} for each employee", each=each)
    if not problem.settings.wage_bill:
        return tr("{each} for each employee, or {share}", each=each, share=percent(share))
    if 0 < share < 5e-5:
        return tr("{each} for each employee, or under 0.01% of the wage bill", each=each)
    return tr("{each} for each employee, or {share} of the wage bill", each=each, share=percent(share))


def setback_warning(outcome: Outcome) -> str:
    steps = listed([tr(setback.step) for setback in outcome.setbacks])
    return tr(
        "xl-annual met a fault of its own while {steps}, and went on with what it had. Every "
        "plan in this result has passed the check of the rules, but a better one may exist.",
        steps=steps,
    )


def stop_warning(outcome: Outcome) -> str:
    if outcome.stopped is None:
        return ""
    return tr(_STOPS[outcome.stopped])


def no_plan_as_set(outcome: Outcome | None) -> str:
    if outcome and rules_allow_no_plan(outcome):
        return tr("The rules as set allow no plan.")
    return tr("The limits as set allow no plan.")


def basis_of(year: Year) -> str:
    """Empty unless costs count demand in weeks that are frozen for everyone."""
    if year.closed_weeks == frozen_for_all(year):
        return ""
    counted = tr(
        "As in a table of FrozenWeeks, costs count temps and shortage from {week} on, frozen or not.",
        week=week_list([year.closed_weeks + 1], year.problem.settings),
    )
    return f"{counted} {opening_basis(year)}".strip()


def opening_basis(year: Year) -> str:
    linked = Ways.of(year.problem.tasks).link_weeks
    return tr("Opening stock and backlog are taken as those when that week starts.") if linked else ""


def run_line(outcome: Outcome) -> str:
    """Which run this was, for the top of a sheet."""
    year = outcome.year
    weeks = range(frozen_for_all(year) + 1, year.problem.weeks + 1)
    if outcome.command == "negotiate" and not year.replanning:
        run = tr("Prices for planning {weeks}.", weeks=week_list(weeks, year.problem.settings))
    elif weeks:
        run = tr(_RUNS[outcome.command], weeks=week_list(weeks, year.problem.settings))
    else:
        run = tr(_RUNS_WITH_NO_WEEK[outcome.command])
    return f"{run} {stop_warning(outcome)}".strip()
