"""Tells a table's rows from its totals, headings and notes, and takes in rows typed just below it."""

import math
import re
from datetime import timedelta

from xl_annual.domain.declaration import Table
from xl_annual.languages import tr
from xl_annual.workbook.names import CLOSURES, PLAN_HOURS, STAFF
from xl_annual.workbook.reading.log import Log
from xl_annual.workbook.reading.numerals import numeral
from xl_annual.workbook.reading.tables.block import Block, Row
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll, is_dash, vocabulary, words

_TOTAL_WORD = (
    r"(?:sub ?|sous )?tota(?:ls?|ux|le[sn]?|al|lt)|(?:gesamt|zwischen)?(?:summe|ergebnis)|(?:ins)?gesamt"
)
_WITH_TOTAL = re.compile(rf"(?:{_TOTAL_WORD})(?: .*)?|.* (?:{_TOTAL_WORD})")
# Some are surnames too, so these count only on their own.
_ALONE = vocabulary("sum, somme, suma, soma, average, mean, moyenne, razem, итого, всего, 合計, 合计")


def is_total(content: object) -> bool:
    if not isinstance(content, str) or len(content) > 80:
        return False
    return words(content) in _ALONE or content.strip() == "Σ" or bool(_WITH_TOTAL.fullmatch(words(content)))


def body_of(layout: Layout, used: list[int], staff: Roll | None, log: Log) -> list[Row]:
    """The rows to read. `used` are the indexes of the columns that will be."""
    block, header, name = layout.block, layout.header, layout.table.name
    header_again = block.rows[header.position][1][: len(header.cells)]  # after a page break
    body: list[Row] = []
    strays: list[int] = []
    end, required = block.area.bottom, 1 if layout.table is CLOSURES else 2
    for row in layout.rows:
        number, values = row
        filled = sum(values[j] is not None for j in used if j < len(values))
        if not filled or values[: len(header_again)] == header_again:
            continue
        remark = ""
        if layout.table is STAFF and number <= end and filled == 1:
            required = 1  # where a name alone is a person, one below the table is no mere note
        if number > end + 1:
            strays += (
                [number] if filled > 1 or len(used) == 1 or (layout.table is STAFF and required == 1) else []
            )
        elif number == header.row + 1 and _is_units([values[j] if j < len(values) else None for j in used]):
            remark = tr("This row of {table} was taken for units, and not read.", table=name)
        elif _is_totals(layout, row, used, body, staff):
            ours = layout.table is PLAN_HOURS
            remark = "" if ours else tr("This row of {table} was taken for totals, and not read.", table=name)
            end = max(end, number)
        elif number > end and filled < min(required, len(used)):
            strays.append(number)
        elif filled > 1 and all((number, j) in block.merged_from for j in sorted(used)[1:]):
            remark = tr("This merged row of {table} was taken for a heading, and not read.", table=name)
        else:
            body.append(row)
            if number > end:
                remark = tr(
                    "This row lies just below the range named {table}, and was read with it.", table=name
                )
                end = number
        if remark:
            log.remark(block.place(number, used[0]), remark)
    report_strays(block, layout.table, strays, log)
    read = {number for number, _ in body} if block.merges else set()
    for merge in block.merges:
        if merge.top in read:
            message = tr(
                "The value in the merged cells {address} was read for each of them.", address=merge.address
            )
            log.remark(merge.place, message, sort="merged")
    return body


def report_strays(block: Block, table: Table, rows: list[int], log: Log) -> None:
    if rows:
        if len(rows) == 1:
            message = tr("This row was not read, being outside the range named {table}.", table=table.name)
        else:
            message = tr(
                "This row and others after it were not read, being outside the range named {table}.",
                table=table.name,
            )
        log.remark(block.place(rows[0], 0), message, tr("If that is data, move it up into the table."))


def _is_units(cells: list[object]) -> bool:
    """Whether the row names nobody and no week, and has only dashes and units such as (h) or €/h."""
    texts = [cell for cell in cells if cell is not None]
    return (cells[0] is None or is_dash(cells[0])) and all(
        isinstance(text, str)
        and not any(map(str.isdigit, text))
        and (is_dash(text) or words(text) == "date" or numeral(f"1 {text.strip('()[] ')}") is not None)
        for text in texts
    )


def _is_totals(layout: Layout, row: Row, used: list[int], above: list[Row], staff: Roll | None) -> bool:
    number, values = row
    declared, table = layout.header.declared, layout.table
    naming = (c.name for c in table.columns if c.kind == "name" and (c.required or c.name == "Category"))
    keys = [declared[name] for name in naming if name in declared]
    keys = keys or used[:1]
    own = [j for j in keys if j < len(values) and (number, j) not in layout.block.merged_from]
    labels = [values[j] for j in own if values[j] is not None]
    if labels:
        label = labels[0]
        if len(labels) > 1 or not is_total(label):
            return False
        if table.name == "Tasks":
            # A task may well be called Total, and has no second name column to show that it is one.
            return bool(above) and _adds_up(layout, row, [j for j in used if j not in keys], above)
        return staff is None or staff.find(label, label) is None
    if any(map(is_total, values)):
        return True
    return len(above) > 1 and any(map(_size, values)) and _adds_up(layout, row, used, above)


def _adds_up(layout: Layout, row: Row, columns: list[int], above: list[Row]) -> bool:
    """Whether this is the last row, and whatever it has in `columns` is the sum of the rows above."""
    number, values = row
    return number == layout.rows[-1][0] and all(
        math.isclose(_size(values[j]), sum(_size(v[j]) for _, v in above if j < len(v)), rel_tol=1e-4)
        for j in columns
        if j < len(values) and values[j] is not None
    )


def _size(content: object) -> float:
    if isinstance(content, timedelta):
        return content / timedelta(days=1)
    return content if isinstance(content, float) else 0
