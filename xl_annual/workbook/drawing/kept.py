"""What a run leaves on hidden sheets for later runs: the days behind a plan, and the plans behind deals."""

from collections.abc import Iterator

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from xl_annual.domain.arrays import DECIMALS
from xl_annual.domain.calendar import days_at_work
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.problem import Deal, Problem
from xl_annual.workbook import names
from xl_annual.workbook.drawing.styles import Book, put_row
from xl_annual.workbook.reading.source import LAST_ROW

Kept = dict[str, list[list[object]]]  # each table's rows, header first, by its name


def kept_by(outcome: Outcome) -> Kept:
    problem = outcome.year.problem
    if outcome.hours is None:
        return deal_plans(problem)
    days = zip(problem.staff, days_at_work(problem).tolist(), strict=True)
    header: list[object] = ["Employee", *range(1, problem.weeks + 1)]
    return {names.PLAN_DAYS.name: [header, *([employee.name, *row] for employee, row in days)]}


def deal_plans(problem: Problem) -> Kept:
    """A row for each plan, and then one for each employee whom it moves."""
    if not problem.deals:
        return {}
    rows: list[list[object]] = [[column.name for column in names.DEAL_PLANS.columns]]
    for number, deal in enumerate(problem.deals, 1):
        if len(rows) + len(problem.staff) < LAST_ROW:
            rows += _deal_rows(problem, number, deal)
    return {names.DEAL_PLANS.name: rows}


def _deal_rows(problem: Problem, number: int, deal: Deal) -> Iterator[list[object]]:
    yield [number, " ".join(deal.questions), None, None]
    for i in np.flatnonzero(~np.isnan(deal.hours).any(axis=1)).tolist():
        # One text for the year: a cell for each week would make a large table slow to save and to open.
        hours = " ".join(f"{week:.{DECIMALS + 3}g}" for week in deal.hours[i].tolist())
        yield [number, None, problem.staff[i].name, hours]


def draw_kept(book: Book, kept: Kept) -> None:
    for name, rows in kept.items():
        sheet = book.add_worksheet(names.KEPT[name].label)
        sheet.hide()
        for number, row in enumerate(rows):
            put_row(sheet, number, 0, row)
        cells = xl_range_abs(0, 0, len(rows) - 1, len(rows[0]) - 1)
        book.define_name(name, f"={quote_sheetname(sheet.name)}!{cells}")
