"""Whether a replan is worth announcing: what it saves, whom it moves, and what waiting would cost."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from xl_annual.domain.money import leeway
from xl_annual.domain.outcome import Outcome, Proven, Waiting
from xl_annual.domain.verdict import Verdict
from xl_annual.domain.words import n_employees, n_hours, sentences, week_list, week_numbers
from xl_annual.languages import tr, trn
from xl_annual.report import figures
from xl_annual.report.words import Line, Writer, proven_range

_NAMED = 5  # categories

Advice = Literal["uncovered", "broken", "no", "wait", "weigh"]


class Rise(NamedTuple):
    amount: float
    at_least: float  # the true rise is proven to lie between these two
    at_most: float


def announcing(outcome: Outcome, money: Writer, *, staffing: bool) -> Iterator[Line]:
    """Without `staffing`, it does not say which categories move."""
    verdict, label = outcome.verdict, tr("Worth announcing")
    if verdict is None or not outcome.year.replanning:
        return
    if not verdict.changes.hours.any():
        yield Line(label, tr("nothing to announce"), tr("The replan moves nobody's hours."), key=True)
        return
    saving = figures.saving(outcome)
    yield Line(label, *_answer(outcome, verdict, saving, money), key=True)
    if saving is not None:
        yield Line(tr("What it saves"), money(saving), tr("Against doing nothing, if demand comes as typed."))
    yield _moved(outcome, verdict, staffing=staffing)
    if outcome.waiting:
        heading = tr("Waiting {weeks} more weeks", weeks=outcome.waiting.weeks)
        figure, remark, proof = _waiting(outcome, outcome.waiting, money)
        yield Line(heading, figure, remark, proof=proof)


def cost_of_waiting(outcome: Outcome) -> Rise | None:
    """The least cost within the limits then, less that of today. Both pay for the same weeks."""
    today, later = outcome.stage("limited"), outcome.waiting and outcome.waiting.cost
    return _difference(later, today.goal) if today and later else None


def _difference(later: Proven, today: Proven) -> Rise:
    return Rise(later.value - today.value, later.bound - today.value, later.value - today.bound)


def advice(outcome: Outcome, verdict: Verdict) -> Advice:
    """On a replan that moves hours."""
    if (saving := figures.saving(outcome)) is None:
        return "uncovered"
    if figures.broken_by_doing_nothing(outcome):
        return "broken"
    little = leeway(outcome.year.problem, verdict.cost.total)
    if saving <= little:
        return "no"
    wait = cost_of_waiting(outcome)
    can_wait = wait and outcome.waiting and not outcome.waiting.broken and wait.amount <= little
    return "wait" if can_wait else "weigh"


def _answer(outcome: Outcome, verdict: Verdict, saving: float | None, money: Writer) -> tuple[str, str]:
    found = advice(outcome, verdict)
    if saving is None:
        return tr("yes"), tr("The previous hours cannot cover demand.")
    if found == "broken":
        return tr("yes"), tr("The previous hours would break the rules.")
    if found == "no":
        return tr("no"), tr("It moves hours, and saves next to nothing.")
    rate = tr(
        "It saves {money} for each hour that it moves.", money=money(saving / verdict.changes.hours.sum())
    )
    if found == "wait":
        return tr("it can wait"), sentences(rate, tr("A later replan can save about as much."))
    return tr("if the saving is worth it"), sentences(rate, tr("Weigh that against the upset."))


def _moved(outcome: Outcome, verdict: Verdict, *, staffing: bool) -> Line:
    year, changes = outcome.year, verdict.changes
    movers = np.flatnonzero(changes.hours)
    remark = tr(
        "By {hours} in all, from {week} on.",
        hours=n_hours(changes.hours.sum()),
        week=week_list(week_numbers(np.abs(changes.by_week).sum(axis=0) > 0)[:1], year.problem.settings),
    )
    if staffing and len(year.problem.categories) > 1:
        counts = Counter(year.problem.staff[i].contracts[-1].category for i in movers).most_common()
        parts = [tr("{category}: {count}", category=name, count=count) for name, count in counts[:_NAMED]]
        if others := sum(count for _, count in counts[_NAMED:]):
            parts.append(tr("others: {count}", count=others))
        remark += f" {', '.join(parts)}."
    return Line(tr("Whom it moves"), n_employees(len(movers)), remark)


def _waiting(outcome: Outcome, waiting: Waiting, money: Writer) -> tuple[str, str, str]:
    if waiting.uncovered:
        weeks = week_list(waiting.uncovered, outcome.year.problem.settings)
        return tr("impossible"), tr("The previous hours cannot cover demand in {weeks}.", weeks=weeks), ""
    if waiting.status == "impossible":
        return tr("impossible"), tr("By then no plan can meet the rules and the limits."), ""
    if (wait := cost_of_waiting(outcome)) is None:
        return tr("no price"), tr("A short search found no plan for then, though one may exist."), ""
    said = [tr("What the least cost rises by if the previous hours stand until a replan then.")]
    said += [tr("It may be nothing.")] * bool(wait.at_least <= 0 < round(wait.amount, 2))
    if waiting.broken:
        said.append(
            trn(
                "By then the rules would be broken in {count} more case, which has no price.",
                "By then the rules would be broken in {count} more cases, which have no price.",
                waiting.broken,
            )
        )
    return money(wait.amount), sentences(*said), proven_range(wait.at_least, wait.at_most, money)
