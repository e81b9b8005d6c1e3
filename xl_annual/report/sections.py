"""The lines of the summary and their proofs. They name nobody, so that they can be handed round."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xl_annual.domain.dates import date_in_words
from xl_annual.domain.money import allowance
from xl_annual.domain.outcome import Outcome, Proven, Stage, StageName, Status
from xl_annual.domain.public_holidays import public_holidays
from xl_annual.domain.verdict import Cost, Verdict
from xl_annual.domain.words import figure, n_employees, n_hours, n_weeks, sentences, week_list
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, number, term, tr, trn
from xl_annual.report import figures, holidays, weeks
from xl_annual.report.announcing import announcing
from xl_annual.report.cautions import cautions, is_far
from xl_annual.report.figures import NOT_REACHED
from xl_annual.report.past_years import past_year_lines
from xl_annual.report.words import (
    Line,
    Writer,
    basis_of,
    change_in,
    change_unit,
    cost_proof,
    gap_percent,
    in_proportion,
    money_in,
    percent,
    proof,
    proven_range,
)
from xl_annual.rules.together import rules_in_force
from xl_annual.stages.axes import frozen_for_all

# By whether the table varies rules, and whether there is a previous plan.
_WITHIN_BUDGET = {
    (False, True): msgid("They cost at most {budget} more than having no limits."),
    (True, True): msgid("They cost at most {budget} more than the rules as set with no limits."),
    (True, False): msgid("They cost at most {budget} more than the rules as set."),
}
_COMPARED = {
    (False, True): msgid("More than having no limits: {scale}."),
    (True, True): msgid("Compared with the rules as set and no limits: {scale}."),
    (True, False): msgid("Compared with the rules as set: {scale}."),
}


def sections(outcome: Outcome, *, staffing: bool = True) -> dict[str, list[Line]]:
    """The lines under each heading. `staffing` adds the year's hours, which show absence."""
    money, verdict = money_in(outcome.year.problem.settings), outcome.verdict
    found = {
        tr("Read this first"): list(cautions(outcome, staffing=staffing)),
        tr("Cost"): list(_costs(outcome, money)),
        tr("Change"): list(_changes(outcome, verdict)) if verdict and outcome.year.replanning else [],
        tr("Whether to announce it"): list(announcing(outcome, money, staffing=staffing)),
        tr("If demand came as in past years"): list(past_year_lines(outcome, money)),
        tr("Holidays"): list(holidays.lines(outcome, money)),
        tr("Negotiation"): list(_negotiation(outcome, money)),
        tr("The year"): list(_year(outcome)) if staffing else [],
        tr("Rules in force"): [Line(label, "", rule) for label, rule in rules_in_force(outcome.year)],
    }
    return {heading: lines for heading, lines in found.items() if lines}


def _costs(outcome: Outcome, money: Writer) -> Iterator[Line]:
    problem, verdict = outcome.year.problem, outcome.verdict
    free, limited = outcome.stage("free"), outcome.stage("limited")
    if not outcome.year.replanning and verdict is None:
        if not outcome.reasons:
            yield replace(
                _least(outcome, "least cost", tr("Least cost as set"), money), key=True, technical=False
            )
        return
    if basis := basis_of(outcome.year):
        yield Line(tr("What is counted"), "", basis)
    if not outcome.year.replanning:
        cost = weeks.plan_of(outcome)[1].cost
        scale = tr("That is {proportion}.", proportion=in_proportion(problem, cost.money, 0.0))
        yield Line(tr("The plan"), money(cost.money), scale, key=True, proof=_penalty(cost, money))
        yield from _charges(cost, money)
        yield _least(outcome, "least cost", tr("Least cost found"), money)
        return
    if outcome.keep:
        yield _doing_nothing(outcome, outcome.keep, money)
    if verdict:
        cost, remark = verdict.cost, _saving(outcome, money)
        yield Line(tr("The new plan"), money(cost.money), remark, key=True, proof=_penalty(cost, money))
        yield from _charges(verdict.cost, money)
    yield _least(outcome, "free", tr("Least cost with no limits"), money)
    if limited or verdict:
        yield _least(outcome, "limited", tr("Least cost within the limits"), money)
    if free and (price := figures.price_of_limits(outcome)):
        scale = tr("That is {proportion}.", proportion=in_proportion(problem, price.amount, free.goal.value))
        remark = sentences(
            scale if price.amount > 0 else "", tr("It may be nothing.") if price.within_gap else ""
        )
        proven = proven_range(price.at_least, price.at_most, money)
        yield Line(tr("What the limits cost"), money(price.amount), remark, key=True, proof=proven)
    share, amount = problem.settings.cost_margin, problem.settings.cost_margin_amount
    if verdict and limited and (share or amount) and outcome.stage("cost margin"):
        spent, most = verdict.cost.total - limited.cost.total, allowance(limited.cost.total, share, amount)
        yield Line(
            tr("Spent on changing less"), money(spent), tr("The cost margin allows {most}.", most=money(most))
        )


def _charges(cost: Cost, money: Writer) -> Iterator[Line]:
    for heading, amount in cost.charges.items():
        if round(amount, 2):
            yield Line(tr(heading), money(amount), tr("Part of the plan's cost."))


def _penalty(cost: Cost, money: Writer) -> str:
    if round(cost.penalty, 2) == 0:
        return ""
    return tr(
        "The search counts it as {total}: {penalty} is skill penalty, which nobody pays.",
        total=money(cost.total),
        penalty=number(cost.penalty, ",.2f"),
    )


def _doing_nothing(outcome: Outcome, keep: Verdict, money: Writer) -> Line:
    broken = sum(breach.rule != "Demand" for breach in figures.broken_by_doing_nothing(outcome))
    if figures.covers_demand(keep):
        cost, remark = money(keep.cost.money), tr("Keeping the previous hours under the new demand.")
    else:
        cost, remark = tr("no price"), tr("Keeping the previous hours cannot cover demand.")
    if broken:
        remark += " " + trn(
            "It would break the rules in {count} case.", "It would break the rules in {count} cases.", broken
        )
    penalty = _penalty(keep.cost, money) if figures.covers_demand(keep) else ""
    return Line(tr("Doing nothing"), cost, remark, key=True, proof=penalty)


def _saving(outcome: Outcome, money: Writer) -> str:
    if outcome.keep is None or (saving := figures.saving(outcome)) is None:
        return ""
    if not round(saving, 2):
        return tr("The same as doing nothing.")
    difference = abs(saving)
    scale = in_proportion(outcome.year.problem, difference, outcome.keep.cost.money)
    if saving > 0:
        return tr("{difference} less than doing nothing: {scale}.", difference=money(difference), scale=scale)
    return tr("{difference} more than doing nothing: {scale}.", difference=money(difference), scale=scale)


def _least(outcome: Outcome, name: StageName, label: str, money: Writer) -> Line:
    stage = outcome.stage(name)
    if stage is None:
        return Line(label, tr(NOT_REACHED), technical=True)
    proven = cost_proof(outcome.year.problem, stage.goal)
    return Line(label, money(stage.cost.total), proof=proven, technical=True)


def _out_of(part: float, whole: float) -> str:
    return tr("{part} of {whole}", part=number(part, ","), whole=number(whole, ","))


def _changes(outcome: Outcome, verdict: Verdict) -> Iterator[Line]:
    year, changes = outcome.year, verdict.changes
    change = change_in(year.problem.settings)
    people = _out_of(int(np.count_nonzero(changes.weeks)), len(changes.weeks))
    yield Line(tr("People whose hours change"), people, key=True)
    changed = _out_of(changes.weeks.sum(), year.counted.sum())
    yield Line(tr("Weeks that change"), changed, tr("Out of everyone's open working weeks."), key=True)
    yield Line(tr("Total change"), change(changes.total), proof=_change_proof(outcome, change))
    if outcome.stages:
        yield from (replace(line, technical=True) for line in _burdens(outcome, change))
    since = weeks.moves_since_first_plan(year, weeks.plan_of(outcome)[0])
    if since is not None:
        remark = tr(
            "In {weeks} of {employees}.",
            weeks=n_weeks((since != 0).sum()),
            employees=n_employees(since.any(axis=1).sum()),
        )
        yield Line(tr("Moved since the first plan"), n_hours(np.abs(since).sum()), remark)


def _change_proof(outcome: Outcome, change: Writer) -> str:
    stage = figures.change_stage(outcome)
    if stage is None:
        return tr("The search for the least change within the cost margin was not reached.")
    if outcome.stage("fair") is None:
        return proof(stage.goal, change)
    before, goal = _before_fair(change(stage.change)), stage.goal
    if goal.gap == 0:
        proven = tr("That is proven to be the best possible.")
    else:
        proven = tr(
            "That is proven within {gap} of the best, which is at least {bound}.",
            gap=gap_percent(goal.gap),
            bound=change(goal.bound),
        )
    return f"{before} {proven}"


def _before_fair(amount: str) -> str:
    return tr("Before the fair stage: {amount}.", amount=amount)


def _burdens(outcome: Outcome, change: Writer) -> Iterator[Line]:
    last, unit = outcome.stages[-1], change_unit(outcome.year.problem.settings)
    before: Stage | None = figures.change_stage(outcome) if last.name == "fair" else None
    largest, median = tr("One person's change, in {unit} for each open working week.", unit=unit), ""
    if before:
        largest += f" {proof(last.goal, lambda burden: figure(burden, 3))}"
        largest += f" {_before_fair(figure(before.largest_burden, 3))}"
        median = _before_fair(figure(before.median_burden, 3))
    yield Line(tr("Largest burden"), figure(last.largest_burden, 3), largest)
    yield Line(tr("Median burden"), figure(last.median_burden, 3), median)
    if before:
        added = last.change - before.change
        allowed = percent(outcome.year.problem.settings.fairness_margin or 0)
        if before.change:
            remark = tr("Added to the total change ({share}).", share=percent(added / before.change))
        else:
            remark = tr("Added to the total change.")
        remark += " " + tr("The margin allows {allowed}.", allowed=allowed)
        yield Line(tr("What fairness cost"), change(added), remark)


def _negotiation(outcome: Outcome, money: Writer) -> Iterator[Line]:
    settings = outcome.year.problem.settings
    if outcome.table:
        cells = [cell for row in outcome.table.cells for cell in row]
        costs = [cell.cost for cell in cells if cell.cost]
        others = list(_unpriced(Counter(cell.status for cell in cells)))
        proven = _worst_cost_gap(outcome, costs, money)
        of_rules = outcome.table.of_rules
        label = tr("Pairs of values priced") if of_rules else tr("Pairs of limits priced")
        yield Line(label, _out_of(len(costs), len(cells)), sentences(*others), key=True, proof=proven)
        prices = [price for cost in costs if (price := figures.cell_price(outcome, cost))]
        if prices and (budget := figures.budget_of(outcome)) is not None:
            remark = tr(_WITHIN_BUDGET[of_rules, outcome.year.replanning], budget=money(budget))
            yield Line(
                tr("Pairs within the budget"), str(sum(bool(p.affordable) for p in prices)), remark, key=True
            )
        prices.sort(key=lambda price: -price.amount)
        if prices and of_rules:
            yield _pair(outcome, tr("The cheapest pair"), prices[-1], money)
        if prices:
            yield _pair(outcome, tr("The dearest pair"), prices[0], money)
    if outcome.curve:
        firm = {p.margin: p.change for p in outcome.curve if p.change and not is_far(p.change)}
        points = sorted((margin, moved.value) for margin, moved in firm.items())
        change = change_in(settings)
        remark = "".join(
            tr(
                "A margin of {margin} needs a change of {change}.",
                margin=percent(margin),
                change=change(moved),
            )
            + " "
            for margin, moved in dict.fromkeys(points[:1] + points[-1:])
        )
        drawn, proven = _out_of(len(points), len(outcome.curve)), _worst_gap([m.gap for m in firm.values()])
        yield Line(tr("Points on the trade-off curve"), drawn, remark.strip(), proof=proven)
    if figures.rules_allow_no_plan(outcome):
        remark = tr("No plan can meet them, so the table has costs but no prices.")
        yield Line(tr("The rules as set"), tr("impossible"), remark, key=True)
    elif outcome.reasons:
        yield Line(
            tr("The limits as set"),
            tr("impossible"),
            tr("No plan can meet them, so there is no curve."),
            key=True,
        )
    if outcome.rule_prices:
        if worth := sum(not price.within_gap for price in outcome.rule_prices):
            remark = tr("Easing one of these by a step is proven to lower the cost.")
        else:
            remark = tr("No rule is proven to lower the cost when it alone is eased by a step.")
        yield Line(tr("Rules worth easing"), _out_of(worth, len(outcome.rule_prices)), remark)


def _pair(outcome: Outcome, label: str, price: figures.Price, money: Writer) -> Line:
    free = figures.reference(outcome)
    scale = in_proportion(outcome.year.problem, price.amount, free.goal.value if free else 0.0)
    remark = tr(_COMPARED[figures.is_of_rules(outcome), outcome.year.replanning], scale=scale)
    if price.within_gap:
        remark += " " + tr("It may be nothing.")
    return Line(label, money(price.amount), remark)


def _unpriced(cells: Counter[Status]) -> Iterator[str]:
    if count := cells["impossible"]:
        yield trn("{count} impossible.", "{count} impossible.", count)
    if count := cells["out of time"]:
        yield trn("{count} out of time.", "{count} out of time.", count)
    if count := cells["not found"]:
        yield trn("{count} not found.", "{count} not found.", count)


def _worst_cost_gap(outcome: Outcome, costs: list[Proven], money: Writer) -> str:
    if not any(cost.gap and figures.is_negligible(outcome.year.problem, cost.value) for cost in costs):
        return _worst_gap([cost.gap for cost in costs])
    most = max(0.01, *(cost.value - cost.bound for cost in costs))
    return tr("Each figure is proven within {gap} of the best.", gap=money(most))


def _worst_gap(gaps: list[float]) -> str:
    if not gaps:
        return ""
    if max(gaps) == 0:
        return tr("Each figure is proven to be the best possible.")
    return tr("Each figure is proven within {gap} of the best.", gap=gap_percent(max(gaps)))


def _year(outcome: Outcome) -> Iterator[Line]:
    year, problem, settings = outcome.year, outcome.year.problem, outcome.year.problem.settings
    past, frozen = range(1, year.past_weeks + 1), range(year.past_weeks + 1, frozen_for_all(year) + 1)
    closed = [tr("Past: {weeks}.", weeks=week_list(past, settings))] if past else []
    if frozen:
        closed.append(tr("Frozen: {weeks}.", weeks=week_list(frozen, settings)))
    start = []
    if settings.year_start:
        start = [tr("Week 1 begins on {year_start}.", year_start=date_in_words(settings.year_start))]
    if settings.year_start and settings.year_end:
        first, last = date_in_words(settings.year_start), date_in_words(settings.year_end)
        start = [
            tr(
                "From {first} to {last}, in weeks that start on {weekday}.",
                first=first,
                last=last,
                weekday=term(settings.week_starts_on),
            )
        ]
    yield Line(tr("Employees"), number(len(problem.staff), ","))
    yield Line(tr("Weeks"), str(problem.weeks), " ".join(start + closed))
    if (longer := year.closed[:, frozen_for_all(year) :]).any():
        end = frozen_for_all(year) + int(longer.any(axis=0).sum())
        remark = tr(
            "Agreements differ in their notice. The longest runs to {week}.", week=week_list([end], settings)
        )
        yield Line(tr("Frozen for longer"), n_employees(longer.any(axis=1).sum()), remark)
    if settings.public_holidays:
        remark = tr(
            "Those of {region}. Nobody works on them. Notes lists them.", region=settings.public_holidays
        )
        yield Line(tr("Public holidays"), str(len(public_holidays(problem))), remark)
    if outcome.verdict:
        yield from _hours(outcome.verdict, year)
    if year.past_weeks:
        yield Line(
            tr("Blank actuals"),
            number(weeks.blank_actuals(year), ","),
            tr("Past working weeks taken as planned."),
        )
    if outcome.verdict and (forced := (weeks.forced_moves(outcome) != 0).sum()):
        remark = tr("From leave, absence, joining or leaving. They count toward no limit. See Notes.")
        yield Line(tr("Forced changes"), n_weeks(forced), remark)
    if broken := figures.already_broken(outcome):
        remark = tr("Past or frozen weeks made these unavoidable. See Notes.")
        yield Line(
            tr("Rules already broken"), trn("{count} case", "{count} cases", len(broken)), remark, key=True
        )


def _hours(verdict: Verdict, year: Year) -> Iterator[Line]:
    closed = year.closed_weeks
    balances, coverage = verdict.balances, verdict.coverage
    when = tr("In the open weeks.") if closed else ""
    if closed < frozen_for_all(year):
        when = tr("From {week} on.", week=week_list([closed + 1], year.problem.settings))
    for label, hours, remark, always in (
        (tr("Overtime"), balances.overtime, tr("Over the whole year."), True),
        (tr("Temps"), coverage.temps[closed:], when, True),
        (tr("Subcontracted"), coverage.subcontracted[closed:], when, False),
        (tr("Idle"), coverage.idle[closed:], tr("Staff hours beyond demand.") + f" {when}", True),
        (tr("Demand left unmet"), coverage.shortage[closed:], when, False),
        (tr("Unworked"), balances.unworked, tr("Contract hours that are not worked."), False),
        (tr("Credited"), balances.credited, tr("Absence that counts toward the contract."), False),
    ):
        if always or round(hours.sum(), 2):
            yield Line(label, n_hours(hours.sum()), remark.strip())
    for label, level in ((tr("Largest stock"), coverage.stock), (tr("Largest backlog"), coverage.backlog)):
        by_week = level[closed:].sum(axis=1).round(2)
        if by_week.any():
            week = week_list([closed + 1 + int(by_week.argmax())], year.problem.settings)
            yield Line(label, n_hours(by_week.max()), tr("At the end of {week}.", week=week))
