"""What a run has made of the holidays that were not booked."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.outcome import Outcome, WindowPrice
from xl_annual.domain.words import figure, n_employees, n_weeks, sentences, week_numbers
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.report.words import Line, Writer, proven_range
from xl_annual.rules.holidays.choice import published_weeks
from xl_annual.rules.holidays.inputs import DAYS_A_WEEK
from xl_annual.rules.holidays.terms import (
    booked_weeks,
    entitlement_of,
    proposed_in,
    proposed_weeks,
    wished_weeks,
)

ODD_DAYS = msgid("Odd days")


def days(year: Year) -> dict[str, Floats]:
    """For each employee, in days of a five-day week. Empty if nobody has an entitlement."""
    if (entitlement := entitlement_of(year)) is None:
        return {}
    proposed = proposed_weeks(year).sum(axis=1)
    weeks = {
        msgid("Days due"): entitlement.due,
        msgid("Days booked"): entitlement.booked,
        msgid("Days proposed"): proposed,
        ODD_DAYS: (entitlement.due - entitlement.booked - proposed) * entitlement.has,
    }
    return {heading: (DAYS_A_WEEK * each).round(2) + 0.0 for heading, each in weeks.items()}


def wishes(year: Year) -> tuple[Flags, Flags]:
    """The wished weeks that are not booked already, and those of them that are proposed."""
    wished = wished_weeks(year) & ~booked_weeks(year)
    return wished, wished & proposed_in(year)


def released(year: Year) -> Flags:
    return published_weeks(year) & ~proposed_in(year)


def price_of_wishes(outcome: Outcome) -> float | None:
    least = outcome.stage("least cost")
    if least is None or outcome.verdict is None or not wishes(outcome.year)[0].any():
        return None
    return max(outcome.verdict.cost.total - least.cost.total, 0.0)


def lines(outcome: Outcome, money: Writer) -> Iterator[Line]:
    year, proposed = outcome.year, proposed_in(outcome.year)
    if not (counted := days(year)):
        return
    where = tr("The holiday calendar shows them.") if outcome.verdict and proposed.any() else ""
    held = "" if outcome.command == "plan" else tr("Every figure here is for these same weeks.")
    whom = tr("Not booked yet, for {employees}.", employees=n_employees(proposed.any(axis=1).sum()))
    remark = sentences(whom, where, held) if proposed.any() else tr("No whole week is left to place.")
    yield Line(tr("Holiday proposed"), n_weeks(proposed.sum()), remark, key=True)
    if year.replanning:
        if count := released(year).sum():
            yield Line(
                tr("Proposed weeks released"),
                n_weeks(count),
                tr("Other weeks have been booked in their place."),
            )
        if count := (proposed & ~published_weeks(year)).sum():
            yield Line(tr("Newly proposed"), n_weeks(count), tr("The previous plan had hours in them."))
    if odd := counted[ODD_DAYS].clip(0).sum():
        remark = tr("Left of entitlements after whole weeks. The plan does not place them.")
        yield Line(tr(ODD_DAYS), figure(odd, 1), remark)
    wished, granted = wishes(year)
    if wished.any() and outcome.verdict:
        none = wished.any(axis=1) & ~granted.any(axis=1)
        remark = (
            tr("None is granted to {employees}.", employees=n_employees(none.sum())) if none.any() else ""
        )
        yield Line(
            tr("Wished weeks granted"),
            tr("{part} of {whole}", part=granted.sum(), whole=wished.sum()),
            remark,
        )
    if (price := price_of_wishes(outcome)) is not None:
        yield Line(
            tr("What the wishes cost"), money(price), tr("The plan, less the least cost found without them.")
        )
    for window in outcome.window_prices:
        yield _window(window, money)


def _window(price: WindowPrice, money: Writer) -> Line:
    label = tr("What {window} costs", window=price.window)
    if price.amount is None or price.at_least is None or price.at_most is None:
        return Line(label, tr("not found"))
    unsure = tr("It may be nothing.") if price.at_least <= 0 < round(price.amount, 2) else ""
    remark = sentences(tr("Against the least cost with no such window."), unsure)
    return Line(label, money(price.amount), remark, proof=proven_range(price.at_least, price.at_most, money))


def record(outcome: Outcome) -> dict[str, Any] | None:
    """For programs."""
    year = outcome.year
    if not (counted := days(year)):
        return None
    (wished, granted), gone = wishes(year), released(year)
    people = zip(year.problem.staff, proposed_in(year), gone, counted[ODD_DAYS], strict=True)
    return {
        "people": [
            {
                "employee": e.name,
                "proposed": week_numbers(new),
                "released": week_numbers(old),
                "odd_days": odd,
            }
            for e, new, old, odd in people
        ],
        "weeks_wished": np.count_nonzero(wished),
        "weeks_granted": np.count_nonzero(granted),
        "price_of_wishes": price_of_wishes(outcome),
        "window_prices": [vars(price) for price in outcome.window_prices],
    }
