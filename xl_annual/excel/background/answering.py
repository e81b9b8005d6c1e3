"""Keeps the plan behind a what-if among the workbook's deals, so that a plan or replan honours its figure."""

import contextlib
from dataclasses import replace

from xl_annual.domain.quote import Answer
from xl_annual.excel.live import cells, problems_sheet
from xl_annual.excel.live.connection import Book
from xl_annual.excel.live.source import LiveSource
from xl_annual.workbook import names
from xl_annual.workbook.drawing.kept import deal_plans
from xl_annual.workbook.reading.source import Area


def keep(book: Book, answer: Answer) -> None:
    """The table's deals may run to thousands of rows, so this one goes below them. It is safe to repeat."""
    source, table = LiveSource(book), names.DEAL_PLANS
    with contextlib.suppress(Exception):  # a protected list must not cost the deal
        problems_sheet.withdraw(source)
    if answer.deal is None:
        return
    header, *rows = deal_plans(replace(answer.quote.problem, deals=(answer.deal,)))[table.name]
    if (area := source.area(table.name)) is None:
        sheet, area = (
            cells.sheet_named(book, table.label, hidden=True),
            Area(table.label, 1, 1, 1, len(header)),
        )
        cells.write(sheet, 1, 1, [header])
    else:
        sheet = source.sheets[area.sheet.casefold()]
    # No earlier plan has a number as high as this row's.
    cells.write(sheet, area.bottom + 1, area.left, [[area.bottom + 1, *row[1:]] for row in rows])
    target = f"={cells.reference(replace(area, bottom=area.bottom + len(rows)))}"
    if any(name.name == table.name and name.scope is None for name in source.names()):
        book.names[table.name].refers_to = target
    else:
        book.names.add(table.name, target)
