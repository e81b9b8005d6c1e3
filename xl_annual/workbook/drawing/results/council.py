"""The export for the works council. It is built from totals alone, so there is nothing in it to hide."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, speaking, tr
from xl_annual.report.groups import SMALLEST_GROUP, category_totals, weekly_hours
from xl_annual.report.listings import Listing, without_unused
from xl_annual.report.public_names import with_public_names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import marks
from xl_annual.workbook.drawing.results.accuracy_sheet import accuracy_pages
from xl_annual.workbook.drawing.results.calendars import TEAMS
from xl_annual.workbook.drawing.results.design import RIGHT, Columns, Design
from xl_annual.workbook.drawing.results.drawing import draw
from xl_annual.workbook.drawing.results.negotiation_sheets import negotiation_pages
from xl_annual.workbook.drawing.results.page import Page
from xl_annual.workbook.drawing.results.plan_sheets import MOST_FIGURES, add_totals
from xl_annual.workbook.drawing.results.summary_sheet import summary_page
from xl_annual.workbook.drawing.results.week_sheets import first_that_fits, grid
from xl_annual.workbook.drawing.styles import open_book
from xl_annual.workbook.names import MAX_WEEKS

_HEADER_ROW = 7
_CATEGORIES = Design(
    sheet="Categories",
    title=msgid("Totals by category"),
    columns=(Columns(24), Columns(14, RIGHT, MOST_FIGURES)),
    notes_to=5,
    header_lines=2,
    columns_a_page=20,
    headers=(_HEADER_ROW,),
    pinned=(_HEADER_ROW, _HEADER_ROW),
)


_BY_WEEK = replace(
    TEAMS,
    sheet="Hours by category",
    title=msgid("Hours by category"),
    columns=(Columns(24), Columns(10, {**RIGHT, "num_format": look.HOURS}, MAX_WEEKS)),
    letters=marks.HEADER + marks.MUTED + marks.TOTAL,
    legend="",
)
_WITHHELD = "–"


def write_council_export(path: Path, outcome: Outcome) -> None:
    """No name, pay rate or reason for absence is written anywhere in the file."""
    with speaking(outcome.year.problem.settings.language):
        outcome = with_public_names(outcome)
        summary = summary_page(outcome, anonymous=True)
        pages = [summary, *negotiation_pages(outcome, anonymous=True)]
        if totals := without_unused(outcome.year, category_totals(outcome)):
            pages += [_categories_page(outcome, totals), _weeks_page(outcome)]
        else:
            summary.skip()
            summary.note(_why_no_totals(outcome))
        pages += accuracy_pages(outcome, anonymous=True)
        with open_book(path, title=tr("Annualised hours: for the works council")) as (book, styles):
            for page in pages:
                if page.is_wanted:
                    draw(book, styles, page.design, page)


def _why_no_totals(outcome: Outcome) -> str:
    if outcome.verdict is None and outcome.keep is None:
        return tr("No totals are given: these are prices for a year that has no plan yet.")
    return tr("No totals are given: they need a plan for at least {fewest} people.", fewest=SMALLEST_GROUP)


def _page(design: Design, outcome: Outcome) -> Page:
    page = Page(design, outcome)
    if outcome.verdict:
        page.note(tr("For the whole year, under the new plan."))
    else:
        page.note(tr("For the whole year, under the previous plan."))
    return page


def _weeks_page(outcome: Outcome) -> Page:
    page, groups = _page(_BY_WEEK, outcome), weekly_hours(outcome)
    hours = np.array([weeks for _, weeks in groups])
    # With a total, what is withheld could be worked out.
    hours = np.vstack([hours, hours.sum(axis=0)])
    cells, withheld = hours.astype(object), np.isnan(hours)
    cells[withheld] = _WITHHELD
    if withheld.any():
        page.note(tr("A dash withholds a figure from which the hours of one or two people could be told."))
    letters = first_that_fits(
        (withheld, marks.MUTED), (np.arange(len(hours))[:, None] == len(groups), marks.TOTAL)
    )
    grid(
        page,
        outcome,
        cells,
        letters,
        rows=(tr("Category"), [*(label for label, _ in groups), tr("Everyone")]),
    )
    return page


def _categories_page(outcome: Outcome, totals: Listing) -> Page:
    page = _page(_CATEGORIES, outcome)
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
