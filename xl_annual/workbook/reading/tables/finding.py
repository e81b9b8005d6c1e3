"""From a table's name to its header and rows."""

from dataclasses import replace

from xl_annual.domain.declaration import Table
from xl_annual.languages import msgid, number, term, tr
from xl_annual.workbook.names import (
    CLOCK,
    FORMAT_VERSION,
    MAX_CLOCK_ROWS,
    MAX_DEMAND_ROWS,
    MAX_EMPLOYEES,
    MAX_ROWS,
    MAX_RULE_ROWS,
    MAX_TABLE_CELLS,
    MAX_TASKS,
    OF_RULES,
)
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.formats import apply_formats
from xl_annual.workbook.reading.log import BAD, Log, known, refusal
from xl_annual.workbook.reading.settings import format_version
from xl_annual.workbook.reading.tables.block import Block, fetch
from xl_annual.workbook.reading.tables.body import body_of
from xl_annual.workbook.reading.tables.extra_columns import check_header
from xl_annual.workbook.reading.tables.headers import Header, Recognise, find_header
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll

_ROWS = msgid("{table} is too large: the limit is {most} rows.")
_EMPLOYEES = msgid("{table} is too large: the limit is {most} employees.")
_VALUES = msgid("{table} is too large: the limit is {most} values.")
_MOST_ROWS = {
    "Staff": (MAX_EMPLOYEES, _EMPLOYEES),
    "Tasks": (MAX_TASKS, msgid("{table} is too large: the limit is {most} tasks.")),
    "Demand": (MAX_DEMAND_ROWS, _ROWS),
    "TradeOffMargins": (MAX_TABLE_CELLS, msgid("{table} is too large: the limit is {most} margins.")),
    **dict.fromkeys(OF_RULES, (MAX_RULE_ROWS, _ROWS)),
}


def fetch_table(directory: Directory, table: Table, log: Log) -> Block | None:
    """None if the workbook has no such table, BAD if its name cannot be followed."""
    target = directory.find(table.name, log)
    if target is None or target is BAD:
        return None if target is None else BAD
    if target.area is None:
        log.error(
            None,
            tr("The name {name} holds one value.", name=table.name),
            tr("Point it at the table, header included."),
        )
        return BAD
    block = fetch(directory, target.area, *_limit(table))
    block.has_translations, block.languages = directory.has_translations, directory.languages
    if target.has_totals:
        block.rows = [row for row in block.rows if row[0] != target.area.bottom]
    return block


def _limit(table: Table) -> tuple[int, str]:
    by_shape = {"by week": (MAX_EMPLOYEES, _EMPLOYEES), "axis": (MAX_TABLE_CELLS, _VALUES)}
    most, too_many = _MOST_ROWS.get(table.name) or by_shape.get(table.shape, (MAX_ROWS, _ROWS))
    most = MAX_CLOCK_ROWS if table is CLOCK else most
    return most, tr(too_many, table=table.name, most=number(most, ","))


def lay_out(
    directory: Directory,
    table: Table,
    log: Log,
    recognise: Recognise | None = None,
    staff: Roll | None = None,
) -> Layout | None:
    """None if the table is absent or empty, BAD if reported. Nobody in `staff` is taken for totals."""
    return lay_out_block(directory, table, fetch_table(directory, table, log), log, recognise, staff)


def lay_out_block(
    directory: Directory,
    table: Table,
    block: Block | None,
    log: Log,
    recognise: Recognise | None = None,
    staff: Roll | None = None,
) -> Layout | None:
    if block and not known(block):
        return BAD
    header = find_header(table, block, recognise) if block else None
    wanted = ", ".join(term(column.name) for column in table.columns if column.required)
    if block and header:
        set_older_columns_aside(directory, table, header)
        layout = Layout(table, block, header, block.rows[header.position + 1 :])
        used = [*header.declared.values()]
        if recognise:
            used += [
                j for j, cell in layout.other_columns() if cell is not None and recognise(cell) is not None
            ]
        layout.rows = body_of(layout, used, staff, log)
        if layout.rows:
            most, too_many = _limit(table)
            if len(layout.rows) > most:
                raise refusal(too_many, tr("Split it over several workbooks."), block.area.place)
            check_header(layout, log)
            format_columns(directory, layout, used)
            return layout
    elif block and any(block.area.top <= number <= block.area.bottom for number, _ in block.rows):
        log.error(
            block.area.place,
            tr("{table} has no header row.", table=table.name),
            tr("Head its columns with: {columns}.", columns=wanted),
        )
        return BAD
    if not table.required:
        return None
    if block:
        log.error(
            block.area.place,
            tr("{table} has no rows.", table=table.name),
            " ".join([tr("Fill it in."), tr(table.help)]),
        )
    else:
        remedy = tr(
            "Give that name to a range or an Excel table with the columns: {columns}.", columns=wanted
        )
        log.error(None, tr("The workbook has no table named {name}.", name=table.name), remedy)
    return BAD


def set_older_columns_aside(directory: Directory, table: Table, header: Header) -> None:
    """A column that was the user's own must not become a rule when xl-annual is updated."""
    for column in table.columns:
        is_there = column.since > 1 and column.name in header.declared
        if is_there and format_version(directory, FORMAT_VERSION) < column.since:
            header.predating[header.declared.pop(column.name)] = column.name


def format_columns(directory: Directory, layout: Layout, used: list[int]) -> None:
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
