"""The one-page summary. It names nobody, so that it can be handed round."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.dates import date_in_words
from xl_annual.domain.money import allowance
from xl_annual.domain.outcome import Outcome, Proven, Stage, StageName
from xl_annual.domain.public_holidays import public_holidays
from xl_annual.domain.verdict import Cost, Verdict
from xl_annual.domain.words import counted, figure, week_list
from xl_annual.report import figures, weeks
from xl_annual.report.cautions import cautions, is_far
from xl_annual.report.figures import NOT_REACHED
from xl_annual.report.rules import rules_in_force
from xl_annual.report.words import (
    Line,
    Writer,
    change_in,
    cost_proof,
    gap_percent,
    in_proportion,
    money_in,
    percent,
    proof,
)


def sections(outcome: Outcome, *, staffing: bool = True) -> dict[str, list[Line]]:
    """The lines under each heading. `staffing` adds the year's hours, which show absence."""
    money, verdict = money_in(outcome.year.problem.settings), outcome.verdict
    found = {
        "Read this first": list(cautions(outcome, staffing=staffing)),
        "Cost": list(_costs(outcome, money)),
        "Change": list(_changes(outcome, verdict)) if verdict and outcome.year.replanning else [],
        "Negotiation": list(_negotiation(outcome, money)),
        "The year": list(_year(outcome)) if staffing else [],
        "Rules in force": [Line(label, "", rule) for label, rule in rules_in_force(outcome.year)],
    }
    return {heading: lines for heading, lines in found.items() if lines}


def _costs(outcome: Outcome, money: Writer) -> Iterator[Line]:
    problem, verdict = outcome.year.problem, outcome.verdict
    free, limited = outcome.stage("free"), outcome.stage("limited")
    if not outcome.year.replanning:
        cost = weeks.plan_of(outcome)[1].cost
        remark = f"That is {in_proportion(problem, cost.total, 0.0)}. {_split(cost, money)}"
        yield Line("The plan", money(cost.total), remark, key=True)
        yield _least(outcome, "least cost", "Least cost found", money)
        return
    if outcome.keep:
        yield _doing_nothing(outcome, outcome.keep, money)
    if verdict:
        remark = f"{_saving(outcome, verdict.cost.total, money)} {_split(verdict.cost, money)}"
        yield Line("The new plan", money(verdict.cost.total), remark.strip(), key=True)
    yield _least(outcome, "free", "Least cost with no limits", money)
    if limited or verdict:
        yield _least(outcome, "limited", "Least cost within the limits", money)
    if free and (price := figures.price_of(outcome, limited.goal if limited else None)):
        remark = f"That is {in_proportion(problem, price.amount, free.goal.value)}. " * (price.amount > 0)
        if money(price.at_least) != money(price.at_most):
            remark += f"Proven to lie between {money(price.at_least)} and {money(price.at_most)}"
            remark += ", so it may be nothing." if price.within_gap else "."
        yield Line("What the limits cost", money(price.amount), remark.strip(), key=True)
    share, amount = problem.settings.cost_margin, problem.settings.cost_margin_amount
    if verdict and limited and (share or amount) and outcome.stage("cost margin"):
        spent, most = verdict.cost.total - limited.cost.total, allowance(limited.cost.total, share, amount)
        yield Line("Spent on changing less", money(spent), f"The cost margin allows {money(most)}.")


def _split(cost: Cost, money: Writer) -> str:
    if round(cost.penalty, 2) == 0:
        return "All of it is money."
    return f"Money is {money(cost.money)}; the other {cost.penalty:,.2f} is skill penalty, which nobody pays."


def _doing_nothing(outcome: Outcome, keep: Verdict, money: Writer) -> Line:
    broken = sum(breach.rule != "Demand" for breach in figures.broken_by_doing_nothing(outcome))
    if figures.covers_demand(keep):
        cost, remark = money(keep.cost.total), "Keeping the previous hours under the new demand."
    else:
        cost, remark = "no price", "Keeping the previous hours cannot cover demand."
    if broken:
        remark += f" It would break the rules in {counted(broken, 'case')}."
    return Line("Doing nothing", cost, remark, key=True)


def _saving(outcome: Outcome, cost: float, money: Writer) -> str:
    keep = figures.keep_cost(outcome)
    if keep is None:
        return ""
    if money(keep) == money(cost):
        return "The same as doing nothing."
    difference = abs(keep - cost)
    than = "less" if cost < keep else "more"
    scale = in_proportion(outcome.year.problem, difference, keep)
    return f"{money(difference)} {than} than doing nothing: {scale}."


def _least(outcome: Outcome, name: StageName, label: str, money: Writer) -> Line:
    stage = outcome.stage(name)
    if stage is None:
        return Line(label, NOT_REACHED)
    return Line(label, money(stage.cost.total), cost_proof(outcome.year.problem, stage.goal))


def _changes(outcome: Outcome, verdict: Verdict) -> Iterator[Line]:
    year, changes = outcome.year, verdict.changes
    change = change_in(year.problem.settings)
    people = f"{np.count_nonzero(changes.weeks):,} of {len(changes.weeks):,}"
    yield Line("People whose hours change", people, key=True)
    changed = f"{changes.weeks.sum():,} of {year.counted.sum():,}"
    yield Line("Weeks that change", changed, "Out of everyone's open working weeks.", key=True)
    yield Line("Total change", change(changes.total), _change_proof(outcome, change))
    if outcome.stages:
        yield from _burdens(outcome, change)
    since = weeks.moves_since_first_plan(year, weeks.plan_of(outcome)[0])
    if since is not None:
        who = f"{counted((since != 0).sum(), 'week')} of {counted(since.any(axis=1).sum(), 'employee')}"
        yield Line("Moved since the first plan", counted(np.abs(since).sum(), "hour"), f"In {who}.")


def _change_proof(outcome: Outcome, change: Writer) -> str:
    stage = figures.change_stage(outcome)
    if stage is None:
        return "The search for the least change within the cost margin was not reached."
    if outcome.stage("fair") is None:
        return proof(stage.goal, change)
    return f"Before the fair stage: {change(stage.change)}. {proof(stage.goal, change, 'That is proven')}"


def _burdens(outcome: Outcome, change: Writer) -> Iterator[Line]:
    last, unit = outcome.stages[-1], outcome.year.problem.settings.change_measure
    before: Stage | None = figures.change_stage(outcome) if last.name == "fair" else None
    largest, median = f"One person's change, in {unit} for each open working week.", ""
    if before:
        largest += f" {proof(last.goal, lambda burden: figure(burden, 3))}"
        largest += f" Before the fair stage: {figure(before.largest_burden, 3)}."
        median = f"Before the fair stage: {figure(before.median_burden, 3)}."
    yield Line("Largest burden", figure(last.largest_burden, 3), largest)
    yield Line("Median burden", figure(last.median_burden, 3), median)
    if before:
        added = last.change - before.change
        allowed = percent(outcome.year.problem.settings.fairness_margin or 0)
        share = f" ({percent(added / before.change)})" if before.change else ""
        remark = f"Added to the total change{share}. The margin allows {allowed}."
        yield Line("What fairness cost", change(added), remark)


def _negotiation(outcome: Outcome, money: Writer) -> Iterator[Line]:
    settings = outcome.year.problem.settings
    if outcome.table:
        cells = [cell for row in outcome.table.cells for cell in row]
        costs = [cell.cost for cell in cells if cell.cost]
        others = [
            f"{count} {status}."
            for status in ("impossible", "out of time", "not found")
            if (count := sum(cell.status == status for cell in cells))
        ]
        remark = " ".join([*others, _worst_cost_gap(outcome, costs, money)])
        yield Line("Pairs of limits priced", f"{len(costs)} of {len(cells)}", remark.strip(), key=True)
        prices = [price for cost in costs if (price := figures.price_of(outcome, cost))]
        if prices and (budget := figures.budget_of(outcome)) is not None:
            remark = f"They cost at most {money(budget)} more than having no limits."
            yield Line(
                "Pairs within the budget", str(sum(bool(p.affordable) for p in prices)), remark, key=True
            )
        if prices and (free := outcome.stage("free")):
            dearest = max(prices, key=lambda price: price.amount)
            scale = in_proportion(outcome.year.problem, dearest.amount, free.goal.value)
            remark = f"More than having no limits: {scale}."
            remark += " The gap cannot tell it from nothing." * dearest.within_gap
            yield Line("The dearest pair", money(dearest.amount), remark)
    if outcome.curve:
        firm = {p.margin: p.change for p in outcome.curve if p.change and not is_far(p.change)}
        points = sorted((margin, moved.value) for margin, moved in firm.items())
        change = change_in(settings)
        remark = "".join(
            f"A margin of {percent(margin)} needs a change of {change(moved)}. "
            for margin, moved in dict.fromkeys(points[:1] + points[-1:])
        )
        remark += _worst_gap([moved.gap for moved in firm.values()])
        yield Line("Points on the trade-off curve", f"{len(points)} of {len(outcome.curve)}", remark)
    if outcome.reasons:
        yield Line(
            "The limits as set", "impossible", "No plan can meet them, so there is no curve.", key=True
        )
    if outcome.rule_prices:
        saving = f"{sum(not price.within_gap for price in outcome.rule_prices)} of {len(outcome.rule_prices)}"
        yield Line("Rules worth easing", saving, "Easing one of these by a step is proven to lower the cost.")


def _worst_cost_gap(outcome: Outcome, costs: list[Proven], money: Writer) -> str:
    if not any(cost.gap and figures.is_negligible(outcome.year.problem, cost.value) for cost in costs):
        return _worst_gap([cost.gap for cost in costs])
    most = max(0.01, *(cost.value - cost.bound for cost in costs))
    return f"Each figure is proven within {money(most)} of the best."


def _worst_gap(gaps: list[float]) -> str:
    if not gaps:
        return ""
    if max(gaps) == 0:
        return "Each figure is proven to be the best possible."
    return f"Each figure is proven within {gap_percent(max(gaps))} of the best."


def _year(outcome: Outcome) -> Iterator[Line]:
    year, problem, settings = outcome.year, outcome.year.problem, outcome.year.problem.settings
    spans = {"Past": range(year.past_weeks), "Frozen": range(year.past_weeks, year.closed_weeks)}
    closed = [
        f"{state}: {week_list((week + 1 for week in span), settings)}."
        for state, span in spans.items()
        if span
    ]
    start = [f"Week 1 begins on {settings.year_start}."] if settings.year_start else []
    if settings.year_start and settings.year_end:
        dates = " to ".join(map(date_in_words, (settings.year_start, settings.year_end)))
        start = [f"From {dates}, in weeks that start on {settings.week_starts_on}."]
    yield Line("Employees", f"{len(problem.staff):,}")
    yield Line("Weeks", str(problem.weeks), " ".join(start + closed))
    if settings.public_holidays:
        remark = f"Those of {settings.public_holidays}. Nobody works on them. Notes lists them."
        yield Line("Public holidays", str(len(public_holidays(problem))), remark)
    if outcome.verdict:
        yield from _hours(outcome.verdict, year.closed_weeks)
    if year.past_weeks:
        yield Line("Blank actuals", f"{weeks.blank_actuals(year):,}", "Past working weeks taken as planned.")
    if outcome.verdict and (forced := (weeks.forced_moves(outcome) != 0).sum()):
        remark = "From leave, absence, joining or leaving. They count toward no limit. See Notes."
        yield Line("Forced changes", counted(forced, "week"), remark)
    if broken := figures.already_broken(outcome):
        remark = "Past or frozen weeks made these unavoidable. See Notes."
        yield Line("Rules already broken", counted(len(broken), "case"), remark, key=True)


def _hours(verdict: Verdict, closed: int) -> Iterator[Line]:
    balances, coverage = verdict.balances, verdict.coverage
    when = "In the open weeks." if closed else ""
    for label, hours, remark, always in (
        ("Overtime", balances.overtime, "Over the whole year.", True),
        ("Temps", coverage.temps[closed:], when, True),
        ("Idle", coverage.idle[closed:], f"Staff hours beyond demand. {when}", True),
        ("Demand left unmet", coverage.shortage[closed:], when, False),
        ("Unworked", balances.unworked, "Contract hours that are not worked.", False),
        ("Credited", balances.credited, "Absence that counts toward the contract.", False),
    ):
        if always or round(hours.sum(), 2):
            yield Line(label, counted(hours.sum(), "hour"), remark.strip())
