"""The sheets that account for a plan: its people, its coverage and its costs."""

from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, tr
from xl_annual.report import listings
from xl_annual.report.listings import Listing
from xl_annual.report.words import basis_of, change_unit
from xl_annual.rules.cover.terms import Ways
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.design import RIGHT, Columns, Design
from xl_annual.workbook.drawing.results.page import Page, finite, mark_for

_HEADER_ROW = 7
_MOST_CATEGORIES = 1000
MOST_FIGURES = 50 + names.MAX_RULE_ROWS  # each kind of week has a column
_AMOUNT = {**RIGHT, "num_format": look.MONEY}

PEOPLE = Design(
    sheet=layout.PEOPLE,
    title=msgid("A line for each employee"),
    columns=(
        Columns(22),
        Columns(16),
        Columns(14.5, RIGHT, MOST_FIGURES),
    ),
    header_lines=3,
    columns_a_page=22,
    notes_to=5,
    headers=(_HEADER_ROW,),
    pinned=(_HEADER_ROW, _HEADER_ROW),
)
COVERAGE = Design(
    sheet=layout.COVERAGE,
    title=msgid("Coverage by task and week, in hours"),
    columns=(
        Columns(18),
        Columns(7, RIGHT),
        Columns(12, {**RIGHT, "num_format": look.DATE}),  # the week's date, or else its state
        Columns(12, RIGHT, 3),
        Columns(14, RIGHT, 6 + _MOST_CATEGORIES),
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
    title=msgid("Costs by kind"),
    columns=(Columns(27), Columns(20, _AMOUNT), Columns(15, _AMOUNT, 8)),
    one_page=True,
)


def people_page(outcome: Outcome) -> Page:
    page, people = Page(PEOPLE, outcome), listings.without_unused(outcome.year, listings.people(outcome))
    if "Carried forward" in people:
        page.note(
            tr(
                "In hours, Worked + Remaining + Credited = Contract − Carried over + Overtime − Unworked + "
                "Carried forward (into next year), to within one step."
            )
        )
    elif "Carried over" in people:
        page.note(
            tr(
                "In hours, Worked + Remaining + Credited = Contract − Carried over + Overtime − "
                "Unworked, to within one step."
            )
        )
    else:
        page.note(
            tr(
                "In hours, Worked + Remaining + Credited = Contract + Overtime − Unworked, to within one "
                "step."
            )
        )
    if outcome.year.replanning:
        measure = change_unit(outcome.year.problem.settings)
        page.note(
            tr(
                "Change borne is in {measure}. Burden is that change divided by the open working weeks.",
                measure=measure,
            )
        )
    page.skip_to(_HEADER_ROW)
    page.table(people, {"Burden": marks.FINE})
    add_totals(page, people, tr("Everyone"))
    return page


def add_totals(page: Page, listing: Listing, label: str) -> None:
    summed = {marks.NUMBER: marks.TOTAL, marks.COUNT: marks.TOTAL_COUNT}
    kinds = {
        name: None if name == "Burden" else summed.get(mark_for(values)) for name, values in listing.items()
    }
    totals = [sum(listing[name]) if mark else None for name, mark in kinds.items()]
    page.add([label, *totals[1:]], "".join(mark or marks.KEY for mark in kinds.values()))


def translated(listing: Listing, *columns: str) -> Listing:
    return listing | {column: [tr(word) for word in listing[column]] for column in columns}


def _what_adds_up(ways: Ways) -> str:
    sources = [tr("Staff"), tr("Temps"), *[tr("Subcontracted")] * ways.subcontracting, tr("Shortage")]
    uses = [tr("Demand"), *[tr("the rise in Stock")] * ways.stock, *[tr("the fall in Backlog")] * ways.delay]
    balance = tr("{sources} − Idle = {uses}.", sources=" + ".join(sources), uses=" + ".join(uses))
    if ways.link_weeks:
        return " ".join([balance, tr("Levels are those at the week's end.")])
    return " ".join([balance, tr("Staff is the categories' hours times their efficiency.")])


def coverage_page(outcome: Outcome) -> Page:
    page = Page(COVERAGE, outcome)
    page.note(_what_adds_up(Ways.of(outcome.year.problem.tasks)))
    if basis := basis_of(outcome.year):
        page.note(basis)
    elif outcome.year.closed_weeks:
        page.note(
            tr("Past and frozen weeks show the cheapest use of their hours, and add nothing to the cost.")
        )
    page.skip_to(_HEADER_ROW)
    headers = {
        listings.HOURS_OF.format(category=name): tr(listings.HOURS_OF, category=name)
        for name in outcome.year.problem.categories
    }
    page.table(translated(listings.coverage(outcome, totals=True), "State"), headers=headers)
    return page


def costs_page(outcome: Outcome) -> Page:
    page, currency = Page(COSTS, outcome), outcome.year.problem.settings.currency
    page.note(tr("Costs are in {currency}.", currency=currency) if currency else "")
    page.skip()
    costs = {
        header: column
        for header, column in listings.costs(outcome).items()
        if header not in listings.STAGES.values()
    }
    page.add([tr(header) for header in costs], marks.HEADER)
    for kind, *amounts in listings.rows_of(costs):
        is_sum = kind == "Money"
        page.add(
            [tr("Total") if is_sum else tr(kind), *map(finite, amounts)],
            marks.TOTAL if is_sum else marks.NUMBER,
        )
        if is_sum:  # what follows is no money
            break
    return page
