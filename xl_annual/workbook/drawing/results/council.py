"""The export for the works council. It is built from totals alone, so there is nothing in it to hide."""

from pathlib import Path

from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, tr
from xl_annual.report.groups import SMALLEST_GROUP, category_totals
from xl_annual.report.listings import without_unused
from xl_annual.report.public_names import with_public_names
from xl_annual.workbook.drawing.results.drawing import draw
from xl_annual.workbook.drawing.results.negotiation_sheets import negotiation_pages
from xl_annual.workbook.drawing.results.page import RIGHT, Columns, Design, Page
from xl_annual.workbook.drawing.results.plan_sheets import MOST_FIGURES, add_totals
from xl_annual.workbook.drawing.results.text_sheets import summary_page
from xl_annual.workbook.drawing.styles import open_book

_HEADER_ROW = 7
_CATEGORIES = Design(
    sheet="Categories",
    title=msgid("Totals by category"),
    columns=(Columns(24, fits=True), Columns(14, RIGHT, MOST_FIGURES)),
    notes_to=5,
    header_lines=2,
    columns_a_page=20,
    headers=(_HEADER_ROW,),
    pinned=(_HEADER_ROW, _HEADER_ROW),
)


def write_council_export(path: Path, outcome: Outcome) -> None:
    """No name, pay rate or reason for absence is written anywhere in the file."""
    outcome = with_public_names(outcome)
    pages = [summary_page(outcome, anonymous=True), *negotiation_pages(outcome, anonymous=True)]
    with open_book(path, title=tr("Annualised hours: for the works council")) as (book, styles):
        for page in (*pages, _categories_page(outcome)):
            draw(book, styles, page.design, page)


def _categories_page(outcome: Outcome) -> Page:
    page, totals = Page(_CATEGORIES, outcome), without_unused(outcome.year, category_totals(outcome))
    if outcome.verdict is None and outcome.keep is None:
        page.note(tr("No totals are given: these are prices for a year that has no plan yet."))
        return page
    if not totals:
        page.note(
            tr("No totals are given: they need a plan for at least {fewest} people.", fewest=SMALLEST_GROUP)
        )
        return page
    if outcome.verdict:
        page.note(tr("For the whole year, under the new plan."))
    else:
        page.note(tr("For the whole year, under the previous plan."))
    page.note(
        tr(
            "Categories of fewer than {fewest} people are pooled, so that nobody can be picked out.",
            fewest=SMALLEST_GROUP,
        )
    )
    page.skip_to(_HEADER_ROW)
    page.table(totals)
    add_totals(page, totals, tr("Everyone"))
    return page
