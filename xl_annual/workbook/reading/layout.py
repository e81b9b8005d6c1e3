"""Tells a table's header and rows from the titles, totals and notes around them."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from xl_annual.domain.errors import Place
from xl_annual.workbook.declaration import Table
from xl_annual.workbook.names import MAX_EMPLOYEES, MAX_ROWS, MAX_TABLE_CELLS, MAX_TASKS, MAX_WEEKS
from xl_annual.workbook.reading.block import Block, Row, fetch
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.formats import apply_formats
from xl_annual.workbook.reading.headers import Header, Recognise, find_header
from xl_annual.workbook.reading.log import BAD, Log, refusal, shown
from xl_annual.workbook.reading.source import CellError
from xl_annual.workbook.reading.text import letters, nearest, words

_TOTALS = (
    "totals?|totaux|totale[sn]?|totaal|totalt|sub ?totals?|sous total|sum|summe|somme|suma|soma|"
    "gesamt|insgesamt"
    "|gesamtsumme|gesamtergebnis|zwischensumme|ergebnis|average|moyenne|razem|итого|всего|合計|合计"
)
_TOTAL = re.compile(rf"(?:{_TOTALS})(?: .*)?|.* (?:{_TOTALS})")
_MOST_ROWS = {"Staff": (MAX_EMPLOYEES, "employees"), "Tasks": (MAX_TASKS, "tasks"), "Demand": (MAX_WEEKS, "weeks"),
              "TradeOffMargins": (MAX_TABLE_CELLS, "margins")}  # fmt: skip


@dataclass
class Layout:
    table: Table
    block: Block
    header: Header
    rows: list[Row]

    def cells(self, index: int) -> list[Any]:
        return [values[index] if index < len(values) else None for _, values in self.rows]

    def places(self, index: int) -> Callable[[int], Place]:
        return lambda i: self.block.place(self.rows[i][0], index)

    def header_place(self, index: int = 0) -> Place:
        return self.block.place(self.header.row, index)

    def other_columns(self) -> list[tuple[int, object]]:
        """The index and header of each column that is not a declared one."""
        cells, taken = self.header.cells, set(self.header.declared.values())
        width = max(len(cells), min(self.block.width, max((len(v) for _, v in self.rows), default=0)))
        return [(j, cells[j] if j < len(cells) else None) for j in range(width) if j not in taken]

    def has_content(self, index: int) -> bool:
        return any(cell is not None for cell in self.cells(index))


def is_total(content: object) -> bool:
    return isinstance(content, str) and len(content) < 80 and bool(_TOTAL.fullmatch(words(content)))


def fetch_table(directory: Directory, table: Table, log: Log) -> Block | None:
    """None if the workbook has no such table, BAD if its name cannot be followed."""
    target = directory.find(table.name, log)
    if target is None or target is BAD:
        return target  # type: ignore[return-value]
    if target.area is None:
        log.error(None, f"The name {table.name} holds one value.", "Point it at the table, header included.")
        return BAD
    block = fetch(directory, target.area, *_limit(table))
    if target.has_totals:
        block.rows = [row for row in block.rows if row[0] != target.area.bottom]
    return block


def _limit(table: Table) -> tuple[int, str]:
    by_shape = {"by week": (MAX_EMPLOYEES, "employees"), "axis": (MAX_TABLE_CELLS, "values")}
    most, what = _MOST_ROWS.get(table.name) or by_shape.get(table.shape, (MAX_ROWS, "rows"))
    return most, f"{table.name} is too large: the limit is {most:,} {what}."


def lay_out(
    directory: Directory,
    table: Table,
    log: Log,
    recognise: Recognise | None = None,
    is_name: Callable[[object], bool] = lambda _: False,
) -> Layout | None:
    """None if the table is absent or empty, BAD if it has been reported. `is_name` spares a Mr Total."""
    block = fetch_table(directory, table, log)
    if block is BAD:
        return BAD
    header = find_header(table, block, recognise) if block else None
    wanted = ", ".join(column.name for column in table.columns if column.required)
    if block and header:
        layout = Layout(table, block, header, block.rows[header.position + 1 :])
        used = [*header.declared.values()]
        if recognise:
            used += [
                j for j, cell in layout.other_columns() if cell is not None and recognise(cell) is not None
            ]
        layout.rows = _body(layout, used, log, is_name)
        if layout.rows:
            most, too_many = _limit(table)
            if len(layout.rows) > most:
                raise refusal(too_many, "Split it over several workbooks.", block.area.place)
            _check_header(layout, log)
            _apply_formats(directory, layout, used)
            return layout
    elif block and any(block.area.top <= number <= block.area.bottom for number, _ in block.rows):
        log.error(block.area.place, f"{table.name} has no header row.", f"Head its columns with: {wanted}.")
        return BAD
    if not table.required:
        return None
    if block:
        log.error(block.area.place, f"{table.name} has no rows.", f"Fill it in. {table.help}")
    else:
        remedy = f"Give that name to a range or an Excel table with the columns: {wanted}."
        log.error(None, f"The workbook has no table named {table.name}.", remedy)
    return BAD


def _apply_formats(directory: Directory, layout: Layout, used: list[int]) -> None:
    width, area = max(used) + 1, layout.block.area
    for _, values in layout.rows:
        values.extend([None] * (width - len(values)))
    box = replace(area, top=layout.rows[0][0], bottom=layout.rows[-1][0], right=area.left + width - 1)
    weekly = layout.table.shape == "by week"
    names = list(layout.header.declared.values()) if weekly else []
    if weekly:
        apply_formats(
            directory.source, replace(box, right=area.left + max(names)), layout.rows, names, weekly=False
        )
    apply_formats(directory.source, box, layout.rows, [j for j in used if j not in names], weekly=weekly)


def _body(layout: Layout, used: list[int], log: Log, is_name: Callable[[object], bool]) -> list[Row]:
    block, header, table = layout.block, layout.header, layout.table
    keys = [header.declared[c.name] for c in table.columns if c.kind == "name" and c.name in header.declared]
    keys = keys or [min(header.declared.values())]
    body: list[Row] = []
    strays: list[int] = []
    end = block.area.bottom
    for number, values in layout.rows:
        cells = [values[j] if j < len(values) else None for j in used]
        filled = len(cells) - cells.count(None)
        if not filled or values[: len(header.cells)] == block.rows[header.position][1][: len(header.cells)]:
            continue  # nothing of ours, or the header again after a page break
        place = block.place(number, used[0])
        if number > end + 1:
            strays += [number] if filled > 1 or len(used) == 1 else []
        elif _is_totals(layout, (number, values), keys, used, body, is_name):
            log.remark(place, f"This row of {table.name} was taken for totals, and not read.")
            end = max(end, number)
        elif number > end and filled < min(2, len(used)):
            strays.append(number)
        elif filled > 1 and all((number, j) in block.merged_from for j in sorted(used)[1:]):
            log.remark(place, f"This merged row of {table.name} was taken for a heading, and not read.")
        else:
            if number > end:
                log.remark(
                    place, f"This row lies just below the range named {table.name}, and was read with it."
                )
                end = number
            body.append((number, values))
    if strays:
        report_strays(block, table, strays, log)
    for merge in block.merges:
        if body and merge.top >= body[0][0] and merge.top <= body[-1][0]:
            log.remark(
                merge.place, f"The value in the merged cells {merge.address} was read for each of them."
            )
    return body


def report_strays(block: Block, table: Table, rows: list[int], log: Log) -> None:
    count = "This row lies" if len(rows) == 1 else f"{len(rows):,} rows from here on lie"
    log.remark(
        block.place(rows[0], 0),
        f"{count} below the range named {table.name}, and not read.".replace(
            "and not", "and was not" if len(rows) == 1 else "and were not"
        ),
        "If that is data, move it up into the table.",
    )


def _is_totals(
    layout: Layout,
    row: Row,
    keys: list[int],
    used: list[int],
    above: list[Row],
    is_name: Callable[[object], bool],
) -> bool:
    number, values = row
    labels = [
        values[j]
        for j in keys
        if j < len(values) and values[j] is not None and (number, j) not in layout.block.merged_from
    ]
    if len(labels) > 1:
        return False
    if labels:
        if layout.table.name == "Tasks":
            return (
                bool(above) and isinstance(labels[0], str) and bool(re.fullmatch(_TOTALS, words(labels[0])))
            )
        return is_total(labels[0]) and not is_name(labels[0])
    if any(map(is_total, values)):
        return True
    # With no label at all, only the last row can be one, and only if it adds up.
    figures = [j for j in used if j < len(values) and values[j] is not None]
    return (
        len(above) > 1
        and row[0] == layout.rows[-1][0]
        and all(
            math.isclose(_size(values[j]), sum(_size(v[j]) for _, v in above if j < len(v)), rel_tol=1e-4)
            and _size(values[j])
            for j in figures
        )
    )


def _size(content: object) -> float:
    return (
        content.total_seconds()
        if isinstance(content, timedelta)
        else content
        if isinstance(content, float)
        else 0
    )


def _check_header(layout: Layout, log: Log) -> None:
    table, header = layout.table, layout.header
    for name, j in header.declared.items():
        cell = header.cells[j]
        if not isinstance(cell, str) or letters(cell) != letters(name):
            log.remark(layout.header_place(j), f"This column of {table.name} was read as {name}.")
        if j >= layout.block.width:
            report_beside(layout, j, log)
    if table.shape != "list":
        return
    for name, j in header.repeated:
        first = layout.header_place(header.declared[name])
        log.error(
            layout.header_place(j),
            f"{table.name} has a column for {name} in {first.cell} too.",
            "Rename one.",
        )
    absent = [column.name for column in table.columns if column.name not in header.declared]
    absent = _check_other_columns(layout, absent, log)
    for name in absent:
        if table.column(name).required:
            log.error(
                layout.header_place(), f"{table.name} has no column {name}.", "Add it, or correct its header."
            )


def _check_other_columns(layout: Layout, absent: Sequence[str], log: Log) -> list[str]:
    """Reports the columns that are not read, and returns those of `absent` that none is a slip for."""
    repeated, left = {j for _, j in layout.header.repeated}, list(absent)
    for j, cell in layout.other_columns():
        if j in repeated or j >= layout.block.width or not layout.has_content(j):
            continue
        meant = nearest(cell, left, 0.84) if isinstance(cell, str) else None
        # "Weekly hours" is a payroll's own column, not a slip for "Min weekly hours".
        if meant and not set(words(str(cell)).split()) < set(words(meant).split()):
            left.remove(meant)
            log.error(
                layout.header_place(j),
                f"{shown(cell)} is not a column of {layout.table.name}. Did you mean {meant}?",
                "Correct the header. If it is a column of your own, name it less alike.",
            )
        else:
            report_unused(layout, j, cell, log)
    return left


def report_unused(layout: Layout, index: int, cell: object, log: Log) -> None:
    place, name = layout.header_place(index), layout.table.name
    if isinstance(cell, CellError):
        log.error(place, f"A header of {name} is a formula with no usable value.", "Type the header.")
    else:
        log.remark(
            place, f"The column {'with no header' if cell is None else shown(cell)} of {name} was not read."
        )


def report_beside(layout: Layout, index: int, log: Log) -> None:
    message = f"This column lies just beside the range named {layout.table.name}, and was read with it."
    log.remark(layout.header_place(index), message)
