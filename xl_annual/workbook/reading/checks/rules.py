"""Hands the inputs to each family of rules to check, and checks what belongs to none."""

from collections.abc import Mapping, Sequence

from xl_annual.domain.money import penalties_steer
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules import FAMILIES
from xl_annual.rules.review import Review, Scope
from xl_annual.workbook.reading.log import BAD, Log, some
from xl_annual.workbook.reading.negotiation import Negotiation
from xl_annual.workbook.reading.records import Cells, Locator, Record
from xl_annual.workbook.wording import axis_name


def check_rules(
    scopes: Sequence[Scope],
    tables: Mapping[str, Sequence[Record]],
    negotiation: Negotiation,
    weeks: int | None,
    log: Log,
    *,
    limits: bool,
    axes: bool,
) -> None:
    """With `axes`, a limit that the negotiation table varies needs its other half too."""
    review = Review(
        scopes=scopes,
        tables=tables,
        weeks=weeks,
        limits_matter=limits,
        varied=negotiation.varies,
        axes_unread=BAD in (negotiation.rows.axis, negotiation.columns.axis),
        axes_matter=axes,
        quoted=some,
        report_error=log.error,
        remark=log.remark,
    )
    for family in FAMILIES:
        family.check(review)


def remark_on_rules(year: Year, locator: Locator, log: Log) -> None:
    for family in FAMILIES:
        for cell, message, remedy in family.readings(year):
            log.remark(locator.locate(cell), message, remedy)


def check_negotiation(negotiation: Negotiation, log: Log, *, required: bool, first: bool) -> None:
    sides = {"NegotiationRows": negotiation.rows, "NegotiationColumns": negotiation.columns}
    empty = [name for name, side in sides.items() if side.axis is None]
    place = negotiation.rows.place or negotiation.columns.place
    if len(empty) == 1:
        message = tr("The negotiation table needs two axes, but {axis} has no values.", axis=empty[0])
        log.error(sides[empty[0]].place or place, message, tr("Fill it in, or clear the other one."))
    elif required and empty and not negotiation.margins and not log.errors:
        remedy = tr(
            "Fill in NegotiationRows and NegotiationColumns for a table, or TradeOffMargins for a curve."
        )
        if first:
            remedy = tr("Fill in NegotiationRows and NegotiationColumns with two rules, and values to try.")
        log.error(place, tr("There is nothing to negotiate."), remedy)
    if not first:
        return
    for side in sides.values():
        if side.axis and side.lever and side.lever.needs_previous_plan:
            log.error(
                side.place,
                tr(
                    "{name} is about changes to a plan, but PreviousPlan is empty.",
                    name=axis_name(side.axis.limit),
                ),
                tr("Vary a rule such as MaxWeeklyHours, or plan the year and adopt that plan first."),
            )
    if negotiation.margins:
        log.remark(
            negotiation.margins_place,
            tr("With no previous plan there is no change to trade against cost, so no curve is drawn."),
        )


def check_penalties(problem: Problem, cells: Cells, log: Log) -> None:
    weight = problem.settings.penalty_weight
    if weight and any(skill.penalty for skill in problem.skills) and not penalties_steer(problem):
        log.remark(
            cells.place("PenaltyWeight"),
            tr(
                "At a PenaltyWeight of {weight:g}, the penalties in Skills are too small beside the rates "
                "to steer anyone's hours.",
                weight=weight,
            ),
            tr("If they should, raise PenaltyWeight in step with the rates."),
        )
