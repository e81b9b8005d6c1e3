"""Bare week numbers in an export are likely the calendar's, where the workbook's are the plan's."""

from xl_annual.importing.export import Export
from xl_annual.languages import tr
from xl_annual.workbook.reading.text import letters, vocabulary

_BY_CALENDAR = vocabulary("kw, kalenderwoche")


def settle_week_numbers(export: Export, index: int | None) -> None:
    """`index` is the column of weeks, or None where they are the headers."""
    calendar = export.basis.calendar
    cells = export.header.cells if index is None else export.column(index)

    def is_bare(cell: object) -> bool:
        return (isinstance(cell, float) and cell <= 53) or (
            isinstance(cell, str) and cell.isdecimal() and len(cell) < 3
        )

    if not calendar.is_shifted or not any(map(is_bare, cells)):
        return
    header = "" if index is None else letters(str(export.header.cells[index]))
    if index is not None and header in _BY_CALENDAR:
        export.fill(index, [f"KW {float(str(cell)):g}" if is_bare(cell) else cell for cell in cells])
    elif header in ("", "week", "weeknumber", "semaine", "woche", "semana", "date"):
        export.log.remark(
            None,
            tr(
                "Its week numbers were read as the plan's, which begins with {week}.",
                week=calendar.in_words([1]),
            ),
            tr("If they are calendar weeks, write them as W01 or 2027-W01."),
        )
