"""Reads the two axes of the negotiation table, and the margins of the trade-off curve."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from xl_annual.domain.declaration import Table
from xl_annual.domain.errors import Place
from xl_annual.domain.problem import Axis
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.words import figure
from xl_annual.languages import spellings, tr
from xl_annual.stages.axes import Lever
from xl_annual.workbook.names import (
    MAX_TABLE_CELLS,
    NEGOTIATION_COLUMNS,
    NEGOTIATION_ROWS,
    NO_LIMIT,
    TRADE_OFF_MARGINS,
)
from xl_annual.workbook.reading.axis_names import AxisNames
from xl_annual.workbook.reading.columns import means_no_limit, read_column
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.formats import apply_formats
from xl_annual.workbook.reading.lists import read_records
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.numerals import numeral
from xl_annual.workbook.reading.tables.block import Block, Row
from xl_annual.workbook.reading.tables.body import report_strays
from xl_annual.workbook.reading.tables.finding import fetch_table
from xl_annual.workbook.reading.weeks import Calendar
from xl_annual.workbook.wording import axis_name


@dataclass
class Side:
    """An axis, with the cell that names what it varies. `axis` is None if absent and BAD if reported."""

    axis: Axis | None = None
    place: Place | None = None
    lever: Lever | None = None
    places: dict[float | None, Place] = field(default_factory=dict)  # of its values


@dataclass
class Negotiation:
    rows: Side = field(default_factory=Side)
    columns: Side = field(default_factory=Side)
    margins: tuple[float, ...] = ()
    margins_place: Place | None = None

    def varies(self, limit: str) -> Place | None:
        """The cell that makes `limit` an axis."""
        sides = (self.rows, self.columns)
        return next((s.place for s in sides if s.axis and known(s.axis) and s.axis.limit == limit), None)


def read_negotiation(directory: Directory, rule_rows: Sequence[RuleRow], log: Log) -> Negotiation:
    names = AxisNames(rule_rows)
    rows, columns = (_side(directory, table, names, log) for table in (NEGOTIATION_ROWS, NEGOTIATION_COLUMNS))
    if rows.axis and columns.axis and known(rows.axis, columns.axis):
        if rows.axis.limit == columns.axis.limit:
            message = tr(
                "The rows and the columns of the table both vary {limit}.", limit=axis_name(rows.axis.limit)
            )
            log.error(columns.place, message, tr("Choose another limit for one of them."))
        if (size := len(rows.axis.values) * len(columns.axis.values)) > MAX_TABLE_CELLS:
            message = tr(
                "The negotiation table would have {size} cells. The limit is {most}.",
                size=figure(size),
                most=MAX_TABLE_CELLS,
            )
            log.error(rows.place, message, tr("Try fewer values."))
    records = read_records(directory, TRADE_OFF_MARGINS, Calendar(), log)
    margins: dict[float, int] = {}
    for record in [] if records is BAD else records:
        if known(margin := record["Margin"]) and margins.setdefault(margin, record.row) != record.row:
            log.error(
                record.place("Margin"),
                tr("This margin is in row {row} too.", row=margins[margin]),
                tr("Delete one."),
            )
    return Negotiation(rows, columns, tuple(margins), records[0].place("Margin") if margins else None)


def _side(directory: Directory, table: Table, names: AxisNames, log: Log) -> Side:
    block = fetch_table(directory, table, log)
    if block is None or block is BAD:
        return Side(None if block is None else BAD)
    area = block.area
    filled = [row for row in block.rows if area.top <= row[0] <= area.bottom]
    used = {j for _, values in filled for j, value in enumerate(values[: block.width]) if value is not None}
    if not used:
        return Side(None, area.place)
    texts = sorted(
        (number < area.top, i, j, value)
        for i, (number, values) in enumerate(block.rows[:30])
        for j, value in enumerate(values[: block.width])
        if number <= area.bottom and isinstance(value, str)
    )
    # No further than the first, since a text that names nothing is sought in every language.
    found = next(((i, j) for _, i, j, text in texts if names.find(text)), None)
    position, j = found or (block.rows.index(filled[0]), min(used))
    number, values = block.rows[position]
    place, typed = block.place(number, j), values[j] if j < len(values) else None
    rows = _values_below(block, table, position, j, log)
    if not rows:
        if len(used) > 1 and found:
            log.error(
                place,
                tr("{table} has no values under its limit.", table=table.name),
                tr("Put them in one column."),
            )
            return Side(BAD, place)
        return Side(None, place)
    if not found:
        log.error(place, *names.fault(table, typed))
        return Side(BAD, place)
    limit = names.find(str(typed)) or ""
    lever = names.levers[limit]
    if typed not in (limit, axis_name(limit)):
        log.read_as(place, typed, axis_name(limit))
    box = replace(area, top=rows[0][0], bottom=rows[-1][0], right=area.left + j)
    apply_formats(directory.source, box, rows, [j], weekly=False)
    cells = [None if values[j] in spellings(NO_LIMIT) else values[j] for _, values in rows]
    first: dict[float | None, int] = {}
    # On an axis "none" is a blank, for a cap as for a limit.
    spec = replace(names.spec(limit), name=limit, required=False, is_limit=True)
    read = read_column(spec, cells, lambda i: block.place(rows[i][0], j), log, Calendar())
    for value, (row, values) in zip(read, rows, strict=True):
        if value is None and lever.spec.required and not lever.spec.may_be_blank:
            message = tr("{name} cannot be blank, so this value cannot be tried.", name=axis_name(limit))
            log.error(block.place(row, j), message, tr("Type a number, or delete it."))
        elif value is not BAD and first.setdefault(value, row) != row:
            log.error(
                block.place(row, j),
                tr("{value} is in row {row} too.", value=shown(values[j]), row=first[value]),
                tr("Delete one."),
            )
    return Side(Axis(limit, tuple(first)), place, lever, {v: block.place(row, j) for v, row in first.items()})


def _values_below(block: Block, table: Table, position: int, index: int, log: Log) -> list[Row]:
    rows, strays, end = [], [], block.area.bottom
    for number, values in block.rows[position + 1 :]:
        cell = values[index] if index < len(values) else None
        if cell is None:
            continue
        is_value = not isinstance(cell, str) or means_no_limit(cell) or numeral(cell) is not None
        if number <= end or (number == end + 1 and is_value):
            rows.append((number, values))
            if number > end:
                end = number
                message = tr(
                    "This value lies just below the range named {table}, and was read with it.",
                    table=table.name,
                )
                log.remark(block.place(number, index), message)
        elif is_value or number == end + 1:
            strays.append(number)
    report_strays(block, table, strays, log)
    return rows
