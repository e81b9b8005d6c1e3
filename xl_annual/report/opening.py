"""The three sentences that open a summary: what it costs, what it takes, and what to do."""

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.verdict import Verdict
from xl_annual.domain.words import n_employees, n_hours, percent, week_name
from xl_annual.languages import msgid, tr, trn
from xl_annual.report import figures, weeks
from xl_annual.report.announcing import Advice, advice
from xl_annual.report.cautions import is_far
from xl_annual.report.labels import easing
from xl_annual.report.words import Writer, change_in, money_in

_ADVICE: dict[Advice, str] = {
    "uncovered": msgid("Hand out the notices, and adopt the new plan."),
    "broken": msgid("Hand out the notices, and adopt the new plan."),
    "no": msgid("Keep the previous hours: the change would save next to nothing."),
    "wait": msgid("There is no hurry to announce it: a later replan can save about as much."),
    "weigh": msgid("If the saving is worth that upset, hand out the notices and adopt the new plan."),
}


def opening(outcome: Outcome, *, staffing: bool = True) -> list[str]:
    """Without `staffing` it is for the works council: no hours that show absence, and no orders."""
    money, verdict = money_in(outcome.year.problem.settings), outcome.verdict
    if verdict is None:
        said = [_present_deal(outcome, money), _other_deals(outcome, money), _to_bargain(outcome, money)]
    elif outcome.year.replanning:
        said = [_against_nothing(outcome, verdict, money), _who_moves(outcome, verdict)]
        said.append(_to_announce(outcome, verdict))
    else:
        staff = n_employees(len(outcome.year.problem.staff))
        cost = tr(
            "The plan for {employees} costs {cost} on top of wages.",
            employees=staff,
            cost=money(verdict.cost.money),
        )
        said = [cost, *[_needs(outcome, verdict)] * staffing, _to_adopt(outcome, verdict)]
    return [*said[:-1], _first_of_all(outcome) or said[-1]] if staffing else said[:-1]


def _first_of_all(outcome: Outcome) -> str:
    if outcome.stopped == "time limit":
        return tr("The search ran out of time, so give it longer and run again before you decide.")
    if outcome.stopped:
        return tr("The search was cancelled, so let it finish before you decide.")
    if outcome.verdict and (short := figures.shortfalls(outcome)):
        return tr(
            "Before you announce anything, agree with {employees} on the contract hours that no longer fit.",
            employees=n_employees(len(short)),
        )
    return ""


def _by_week(outcome: Outcome, hours: Floats) -> Floats:
    """Over all tasks, in the weeks that are paid for."""
    totals = hours.sum(axis=1).round(2)
    totals[: outcome.year.closed_weeks] = 0.0
    return totals


def _week(outcome: Outcome, index: np.intp) -> str:
    return week_name(int(index) + 1, outcome.year.problem.settings)


def _needs(outcome: Outcome, verdict: Verdict) -> str:
    coverage, overtime = verdict.coverage, round(verdict.balances.overtime.sum(), 2)
    if (unmet := _by_week(outcome, coverage.shortage)).any():
        return tr(
            "It leaves {hours} of demand unmet, with the peak in {week}.",
            hours=n_hours(unmet.sum()),
            week=_week(outcome, unmet.argmax()),
        )
    if (outside := _by_week(outcome, coverage.temps + coverage.subcontracted)).any():
        return tr(
            "It needs {overtime} of overtime and {hours} of outside help, with the peak in {week}.",
            overtime=n_hours(overtime),
            hours=n_hours(outside.sum()),
            week=_week(outcome, outside.argmax()),
        )
    if overtime:
        return tr("It needs {overtime} of overtime, and no outside help.", overtime=n_hours(overtime))
    return tr("It needs no overtime and no outside help.")


def _to_adopt(outcome: Outcome, verdict: Verdict) -> str:
    coverage = verdict.coverage
    if _by_week(outcome, coverage.shortage).any():
        return tr("Decide whether that demand can go unmet before you adopt the plan.")
    if (outside := _by_week(outcome, coverage.temps + coverage.subcontracted)).any():
        return tr(
            "Hand out the notices, adopt the plan, and book that help from {week} on.",
            week=_week(outcome, (outside > 0).argmax()),
        )
    return tr("Hand out the notices, and adopt the plan.")


def _against_nothing(outcome: Outcome, verdict: Verdict, money: Writer) -> str:
    cost, saving = money(verdict.cost.money), figures.saving(outcome)
    if outcome.keep and saving is None:
        return tr("The previous hours cannot cover demand, and the new plan costs {cost}.", cost=cost)
    if figures.broken_by_doing_nothing(outcome):
        return tr("The previous hours would break the rules, and the new plan costs {cost}.", cost=cost)
    if saving is None:
        return tr("The new plan costs {cost}.", cost=cost)
    if not round(saving, 2):
        return tr("The new plan costs {cost}, the same as doing nothing.", cost=cost)
    amount = money(abs(saving))
    if saving > 0:
        return tr(
            "The new plan costs {cost}, which is {amount} less than doing nothing.", cost=cost, amount=amount
        )
    return tr(
        "The new plan costs {cost}, which is {amount} more than doing nothing.", cost=cost, amount=amount
    )


def _who_moves(outcome: Outcome, verdict: Verdict) -> str:
    changes = verdict.changes
    if changes.hours.any():
        return tr(
            "It moves {hours} in all, for {employees}, from {week} on.",
            hours=n_hours(changes.hours.sum()),
            employees=n_employees(int(np.count_nonzero(changes.hours))),
            week=_week(outcome, changes.by_week.any(axis=0).argmax()),
        )
    if weeks.forced_moves(outcome).any():
        return tr("It changes hours only where leave, absence, joining or leaving forces it.")
    return tr("It changes nobody's hours.")


def _to_announce(outcome: Outcome, verdict: Verdict) -> str:
    if verdict.changes.hours.any():
        return tr(_ADVICE[advice(outcome, verdict)])
    if weeks.forced_moves(outcome).any():
        return tr("Adopt the new plan, and tell only those whose hours had to change.")
    return tr("There is nothing to announce.")


def _present_deal(outcome: Outcome, money: Writer) -> str:
    if figures.rules_allow_no_plan(outcome):
        return tr("The rules as set allow no plan.")
    if outcome.reasons:
        return tr("The limits as set allow no plan.")
    if least := outcome.stage("least cost"):
        return tr("With the rules as set, the year's plan costs {cost}.", cost=money(least.goal.value))
    if (price := figures.price_of_limits(outcome)) is None:
        return tr("No price was found for the present limits on changes.")
    if price.within_gap or not round(price.amount, 2):
        return tr("The present limits on changes cost at most {price}.", price=money(price.at_most))
    return tr("The present limits on changes cost {price} more than having none.", price=money(price.amount))


def _other_deals(outcome: Outcome, money: Writer) -> str:
    if costs := sorted(cost.value for cost in figures.table_costs(outcome)):
        if money(costs[0]) == money(costs[-1]):
            return tr("Every deal that was priced costs the same.")
        return tr(
            "Of the {count} deals that were priced, the dearest costs {amount} more than the cheapest.",
            count=len(costs),
            amount=money(costs[-1] - costs[0]),
        )
    points = sorted((p.margin, p.change.value) for p in outcome.curve if p.change and not is_far(p.change))
    if len(points) < 2:
        return tr("No other deals could be compared with it.")
    (least, before), (most, after), change = points[0], points[-1], change_in(outcome.year.problem.settings)
    return tr(
        "Allowing {most} extra cost instead of {least} takes the change from {before} to {after}.",
        most=percent(most),
        least=percent(least),
        before=change(before),
        after=change(after),
    )


def _to_bargain(outcome: Outcome, money: Writer) -> str:
    costs = figures.table_costs(outcome)
    if outcome.reasons:
        if costs:
            return tr("Agree on one of the deals that have a figure in the table.")
        return tr("Ease the rules that collide, and run again.")
    if worth := [price for price in outcome.rule_prices if not price.within_gap]:
        best = max(worth, key=lambda price: price.at_least or 0.0)
        rule, before, after = easing(outcome.year.problem, best)
        return tr(
            "Bargain first over “{rule}”: going from {before} to {after} saves at least {saving}.",
            rule=rule,
            before=before,
            after=after,
            saving=money(best.at_least or 0.0),
        )
    if within := sum(bool(p and p.affordable) for p in (figures.cell_price(outcome, c) for c in costs)):
        return trn(
            "Offer the {count} deal that is within the budget.",
            "Offer one of the {count} deals that are within the budget.",
            within,
        )
    if costs:
        return tr("Choose from the table the deal whose price is worth paying.")
    if any(point.change for point in outcome.curve):
        return tr("Choose from the curve how much to pay for less change.")
    return tr("Fill in the values to compare, or allow more time, and run again.")
