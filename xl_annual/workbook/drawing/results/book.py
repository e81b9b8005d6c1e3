"""Which sheets a run fills, and the three places that they go: a file, the template, an open workbook."""

from collections.abc import Sequence
from pathlib import Path

from xl_annual.domain.errors import Finding
from xl_annual.domain.outcome import Outcome
from xl_annual.languages import speaking
from xl_annual.workbook.contents import contents_of
from xl_annual.workbook.drawing.inputs import draw_inputs
from xl_annual.workbook.drawing.kept import deal_plans, draw_kept, kept_by
from xl_annual.workbook.drawing.results import (
    accuracy_sheet,
    calendars,
    charts,
    deal_grids,
    heat_map,
    layout,
    negotiation_sheets,
    notes_sheet,
    plan_sheets,
    summary_sheet,
    week_sheets,
)
from xl_annual.workbook.drawing.results.drawing import draw
from xl_annual.workbook.drawing.results.layout import Block
from xl_annual.workbook.drawing.results.page import Page
from xl_annual.workbook.drawing.styles import Book, Styles, open_book

_DESIGNS = (
    summary_sheet.SUMMARY,
    week_sheets.HOURS,
    week_sheets.CHANGES,
    week_sheets.BALANCES,
    calendars.HOLIDAYS,
    calendars.TEAMS,
    plan_sheets.PEOPLE,
    plan_sheets.COVERAGE,
    charts.CHARTS,
    plan_sheets.COSTS,
    heat_map.TABLE,
    negotiation_sheets.CURVE,
    negotiation_sheets.PRICES,
    accuracy_sheet.ACCURACY,
    notes_sheet.NOTES,
)


def write_result(
    path: Path, outcome: Outcome, readings: Sequence[Finding] = (), preset: Sequence[Sequence[object]] = ()
) -> None:
    """The result sheets, and then the inputs as they were read, so that the file can be run again."""
    with speaking(outcome.year.problem.settings.language), open_book(path) as (book, styles):
        for page in _pages(outcome, readings):
            if page.is_wanted:
                draw(book, styles, page.design, page)
        draw_inputs(book, styles, contents_of(outcome.year.problem, preset))
        draw_kept(book, deal_plans(outcome.year.problem) | kept_by(outcome))
        book.worksheets()[0].activate()


def draw_empty_results(book: Book, styles: Styles) -> None:
    """Each waits out of sight until a run has something to put on it."""
    for design in _DESIGNS:
        draw(book, styles, design).hide()


def result_blocks(outcome: Outcome, readings: Sequence[Finding] = (), *, older: bool = False) -> list[Block]:
    """What to write into the sheets of `draw_empty_results`. The module `layout` says how."""
    return [page.block() for page in _pages(outcome, readings, live=True, older=older)]


def _pages(
    outcome: Outcome, readings: Sequence[Finding], *, live: bool = False, older: bool = False
) -> list[Page]:
    pages = [summary_sheet.summary_page(outcome, older=older)]
    if outcome.verdict:
        pages += [
            week_sheets.hours_page(outcome),
            week_sheets.changes_page(outcome),
            week_sheets.balances_page(outcome),
            calendars.holidays_page(outcome),
            calendars.teams_page(outcome),
            plan_sheets.people_page(outcome),
            plan_sheets.coverage_page(outcome),
            charts.charts_page(outcome),
            plan_sheets.costs_page(outcome),
        ]
    pages += negotiation_sheets.negotiation_pages(outcome, older=older)
    if older:
        _add_proofs_below({page.design.sheet: page for page in pages}, outcome)
    else:
        pages += accuracy_sheet.accuracy_pages(outcome, apart=live)
    return [*pages, notes_sheet.notes_page(outcome, readings)]


def _add_proofs_below(pages: dict[str, Page], outcome: Outcome) -> None:
    accuracy_sheet.add_proofs(pages[layout.SUMMARY], outcome)
    if outcome.verdict:
        accuracy_sheet.add_stages(pages[layout.COSTS], outcome)
    if outcome.table:
        pages[layout.TABLE].skip()
        deal_grids.add_reference(pages[layout.TABLE], outcome)
        deal_grids.add_named_grids(pages[layout.TABLE], outcome, outcome.table)
