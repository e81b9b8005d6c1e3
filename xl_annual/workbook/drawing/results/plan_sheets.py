"""The sheets that account for a plan: its people, its coverage and its costs."""

from xl_annual.domain.outcome import Outcome, StageName
from xl_annual.report import figures, listings
from xl_annual.report.listings import Listing
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.page import (
    FIRST_COLUMN,
    RIGHT,
    Columns,
    Design,
    Page,
    finite,
    mark_for,
)

_HEADER_ROW = 7
_MOST_CATEGORIES = 1000
_AMOUNT = {**RIGHT, "num_format": look.MONEY}
_STAGES: dict[StageName, str] = {
    "least cost": "the cheapest plan that keeps the rules.",
    "most regular": "the most even weeks at that cost.",
    "steadiest": "of those, the smallest jumps from week to week. Its bound is for trades among colleagues.",
    "free": "the least cost with no limits on changes.",
    "limited": "the least cost within the limits.",
    "least change": "the least change at that cost.",
    "cost margin": "the least change when the cost may rise by the margin.",
    "fair": "the change spread evenly, within both margins.",
}

PEOPLE = Design(
    sheet=layout.PEOPLE,
    title="A line for each employee",
    columns=(
        Columns(22, fits=True),
        Columns(16, fits=True),
        Columns(13.5, RIGHT, 3),
        Columns(11.5, RIGHT, 12),
        Columns(16, RIGHT, 2),
    ),
    header_lines=2,
    notes_to=5,
    headers=(_HEADER_ROW,),
    pinned=(_HEADER_ROW, _HEADER_ROW),
)
COVERAGE = Design(
    sheet=layout.COVERAGE,
    title="Coverage by task and week, in hours",
    columns=(
        Columns(18, fits=True),
        Columns(7, RIGHT),
        Columns(12, {**RIGHT, "num_format": look.DATE}),  # the week's date, or else its state
        Columns(12, RIGHT, 6),
        Columns(14, RIGHT, _MOST_CATEGORIES),
    ),
    notes_to=5,
    headers=(_HEADER_ROW,),
    pinned=(_HEADER_ROW, _HEADER_ROW),
    header_lines=2,
    landscape=False,
    columns_a_page=14,
)
COSTS = Design(
    sheet=layout.COSTS,
    title="Costs by kind and by stage",
    columns=(Columns(27), Columns(20, _AMOUNT), Columns(15, _AMOUNT, 8)),
    one_page=True,
)


def people_page(outcome: Outcome) -> Page:
    page, people = Page(PEOPLE, outcome), listings.people(outcome)
    due = "Contract − Carried over" if "Carried over" in people else "Contract"
    page.note(f"In hours, Worked + Remaining + Credited = {due} + Overtime − Unworked, to within one step.")
    if outcome.year.replanning:
        measure = outcome.year.problem.settings.change_measure
        page.note(f"Change borne is in {measure}. Burden is that change divided by the open working weeks.")
    page.skip_to(_HEADER_ROW)
    page.table(people, {"Burden": marks.FINE})
    add_totals(page, people, "Everyone")
    return page


def add_totals(page: Page, listing: Listing, label: str) -> None:
    summed = {marks.NUMBER: marks.TOTAL, marks.COUNT: marks.TOTAL_COUNT}
    kinds = {
        name: None if name == "Burden" else summed.get(mark_for(values)) for name, values in listing.items()
    }
    totals = [sum(listing[name]) if mark else None for name, mark in kinds.items()]
    page.add([label, *totals[1:]], "".join(mark or marks.KEY for mark in kinds.values()))


def coverage_page(outcome: Outcome) -> Page:
    page = Page(COVERAGE, outcome)
    page.note(
        "Staff + Temps + Shortage − Idle = Demand. Staff is the categories' hours times their efficiency."
    )
    if outcome.year.closed_weeks:
        page.note("Past and frozen weeks show the cheapest use of their hours, and add nothing to the cost.")
    page.skip_to(_HEADER_ROW)
    page.table(listings.coverage(outcome, totals=True))
    return page


def costs_page(outcome: Outcome) -> Page:
    page = Page(COSTS, outcome)
    currency = outcome.year.problem.settings.currency
    page.note(f"{f'Costs are in {currency}. ' if currency else ''}A cost is money plus the skill penalty.")
    page.skip()
    page.add(["Key figures", None], marks.HEADER)
    for name, value in figures.named_figures(outcome).items():
        page.add([names.RESULTS[name].label, finite(value)], marks.TEXT + marks.TOTAL)
        page.name(name, page.next_row - 1, 1, FIRST_COLUMN + 1)

    page.skip()
    costs = listings.costs(outcome)
    page.add(list(costs), marks.HEADER)
    for kind, *amounts in listings.rows_of(costs):
        page.add([kind, *map(finite, amounts)], marks.TOTAL if kind in ("Money", "Total") else marks.NUMBER)

    page.skip()
    letters = {"Gap": marks.GAP, "Largest burden": marks.FINE, "Median burden": marks.FINE}
    page.table(listings.stages(outcome), letters)
    page.skip()
    page.note(
        "Bound, or floor: the stage is proven unable to go lower. Gap: the most that it could still fall."
    )
    for stage in outcome.stages:
        page.note(f"{stage.name.capitalize()}: {_STAGES[stage.name]}")
    return page
