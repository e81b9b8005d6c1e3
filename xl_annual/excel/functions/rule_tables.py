"""Tells a function's tables of rules apart by their headers, so that they may come in any order."""

from collections.abc import Sequence
from typing import Any

import xlwings as xw

from xl_annual.domain.declaration import Table, rule_table
from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel.functions.sources import Arguments, place_of
from xl_annual.excel.live.connection import Range
from xl_annual.languages import tr
from xl_annual.workbook import names
from xl_annual.workbook.reading.log import Log
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.reading.tables.block import Block, fetch
from xl_annual.workbook.reading.tables.finding import lay_out
from xl_annual.workbook.reading.tables.headers import find_header

# With these, the longest function has 24 arguments: a line of VBA cannot be continued more often.
SLOTS = tuple(f"rules_{number}" for number in range(1, 11))

_SHARED = {column.name for column in rule_table("", "", "").columns}


def rule_tables_in(source: Arguments, given: Sequence[Any]) -> dict[str, Range]:
    """By workbook name. Refuses to leave out one of the workbook's that has rows."""
    found: dict[str, Range] = {}
    for slot, cells in zip(SLOTS, given, strict=False):
        if cells is None:
            continue
        if not isinstance(cells, xw.Range):
            raise XlAnnualError(tr("{name} must be given as a range of cells.", name=slot))
        if cells.sheet.book.name != source.book.name:
            raise XlAnnualError(tr("All the ranges must be in one workbook."))
        name = _recognised(source, place_of(cells), slot)
        if name in found:
            raise XlAnnualError(tr("The table {table} is given twice. Give it once.", table=name))
        found[name] = cells
    for area in filter(None, map(source.area, names.OF_RULES.keys() - found)):
        source.look_at(area)
    left_out = [
        f"{name}[#All]"
        for name, table in names.OF_RULES.items()
        if name not in found and lay_out(source.directory, table, Log(name)) is not None
    ]
    if left_out:
        raise XlAnnualError(
            tr(
                "The formula leaves out rules of this workbook. Add {tables} from the argument {slot} on.",
                tables=", ".join(left_out),
                slot=SLOTS[0],
            )
        )
    return found


def _recognised(source: Arguments, area: Area, slot: str) -> str:
    unknown = tr(
        "{name} is no table of rules. Give one of these, with its header: {tables}.",
        name=slot,
        tables=", ".join(names.OF_RULES),
    )
    block = fetch(source.directory, area, names.MAX_RULE_ROWS, unknown)
    # The other tables take part, since Staff has many of the headers of Agreements.
    fits = {name: _fit(table, block) for name, table in names.TABLES.items() if table.shape == "list"}
    best = [name for name, fit in fits.items() if fit and fit == max(fits.values())]
    if len(best) > 1:
        best = [name for name in best if _starts_alike(source.area(name), area)] or best
    match [name for name in best if name in names.OF_RULES]:
        case []:
            raise XlAnnualError(unknown)
        case [name]:
            return name
    raise XlAnnualError(
        tr(
            "The header of {name} fits several tables: {tables}. Give it more of its columns.",
            name=slot,
            tables=", ".join(best),
        )
    )


def _fit(table: Table, block: Block) -> int:
    header = find_header(table, block, None)
    columns = set(header.declared) if header else set()
    complete = all(column.name in columns for column in table.columns if column.required)
    return len(columns) if complete and columns - _SHARED else 0


def _starts_alike(named: Area | None, area: Area) -> bool:
    return named is not None and (named.sheet, named.top, named.left) == (area.sheet, area.top, area.left)
