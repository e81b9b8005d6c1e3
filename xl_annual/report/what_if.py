"""The answer to a what-if, in words."""

from collections.abc import Iterator
from dataclasses import fields

from xl_annual.domain.likeness import alike
from xl_annual.domain.problem import Problem
from xl_annual.domain.quote import Answer, Quote
from xl_annual.domain.words import n_hours, sentences, week_list
from xl_annual.languages import tr
from xl_annual.report.labels import cell_label, cell_value, rule_label
from xl_annual.report.words import cost_proof, money_in, proven_range
from xl_annual.stages.axes import levers

_CENT = 0.005
_LISTED = 6  # changes
# These decide no cost, or follow from what is listed.
_ASIDE = {"negotiation_rows", "negotiation_columns", "trade_off_margins", "history", "activity", "proposed"}


def answer_text(answer: Answer) -> str:
    now, before = answer.quote, answer.before
    cost = money_in(now.problem.settings)(now.cost.value)
    parts = [
        sentences(
            tr("With the inputs as they now stand, the least cost is {cost}.", cost=cost),
            cost_proof(now.problem, now.cost),
        )
    ]
    if before is None:
        parts.append(tr("There is no earlier table or what-if of these weeks to compare it with."))
    else:
        parts += [_difference(now, before), _changed(before.problem, now.problem)]
    return "\n\n".join(filter(None, [*parts, sentences(*_cautions(answer))]))


def _difference(now: Quote, before: Quote) -> str:
    """Each figure may still fall to its bound, so only a difference beyond both gaps is stated as one."""
    money = money_in(now.problem.settings)
    more, then = now.cost.value - before.cost.value, money(before.cost.value)
    least, most = now.cost.bound - before.cost.value, now.cost.value - before.cost.bound
    if not any(_changes(before.problem, now.problem)):
        return tr("Nothing has changed since the last deal, at {cost}.", cost=then)
    if least >= _CENT:
        said = tr("That is {amount} more than the last deal, at {cost}.", amount=money(more), cost=then)
        return sentences(said, proven_range(least, most, money))
    if most <= -_CENT:
        said = tr("That is {amount} less than the last deal, at {cost}.", amount=money(-more), cost=then)
        return sentences(said, proven_range(-most, -least, money))
    if most - least < _CENT:
        return tr("That is the same as the last deal.")
    return tr(
        "No difference from the last deal, at {cost}, is proven, so do not bargain over it. The truth lies "
        "between {saving} less and {extra} more.",
        cost=then,
        saving=money(max(-least, 0.0)),
        extra=money(max(most, 0.0)),
    )


def _changed(then: Problem, now: Problem) -> str:
    lines = [f"• {change}" for change in _changes(then, now)]
    more = ["• …"] * (len(lines) > _LISTED)
    return "\n".join([tr("Changed since then:"), *lines[:_LISTED], *more]) if lines else ""


def _changes(then: Problem, now: Problem) -> Iterator[str]:
    earlier = dict(levers(then.settings.rule_rows))
    for name, lever in levers(now.settings.rule_rows):
        if name not in earlier or earlier[name].cell != lever.cell:
            continue
        old, new = lever.cell.now(then), lever.cell.now(now)
        if old != new and all(value is None or isinstance(value, int | float) for value in (old, new)):
            values = " → ".join(cell_value(now, lever.cell, value) for value in (old, new))
            yield tr("{row}: {rule}", row=cell_label(now, lever.cell), rule=values)
            then = lever.set_to(then, new)
    others = {
        each.name for each in fields(now) if not alike(getattr(then, each.name), getattr(now, each.name))
    }
    if "demand" in others:
        yield rule_label("Demand")
    if others - {"demand", *_ASIDE}:
        yield tr("Other inputs")


def _cautions(answer: Answer) -> Iterator[str]:
    problem = answer.quote.problem
    if answer.counts_frozen_weeks:
        first = week_list([answer.quote.closed_weeks + 1], problem.settings)
        yield tr("Every cost here counts temps and shortage from {week} on, frozen or not.", week=first)
    if answer.unworked:
        yield tr("Contracts can no longer be completed: {hours} go unworked.", hours=n_hours(answer.unworked))
    if problem.previous_plan is None and problem.proposed is not None and problem.proposed.any():
        yield tr("The proof holds for the weeks of holiday that were proposed.")
