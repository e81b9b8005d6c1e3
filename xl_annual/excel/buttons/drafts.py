"""Writes a draft into its table. Only the cells that change are written, so formulas stay."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from itertools import groupby
from typing import Any

from xl_annual.excel.live import sight, tables
from xl_annual.excel.live.amendment import Action, Amendment
from xl_annual.excel.live.source import LiveSource
from xl_annual.importing.draft import Draft
from xl_annual.importing.proposal import ARCHIVE, Proposal
from xl_annual.workbook.drawing.styles import DATE, width_for
from xl_annual.workbook.reading.log import shown
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.wording import worded_headers

LONGEST_QUESTION = 1000  # a message box cuts off the rest


def make_sure_of_room(source: LiveSource, draft: Draft) -> None:
    old, new = _areas(source, draft)
    if old and new:
        tables.make_sure_of_room(source, draft.table, old, new)


def write(source: LiveSource, proposal: Proposal, check: Action | None = None) -> tuple[str, list[str]]:
    """Returns the table's sheet, and what the user should be told besides."""
    amendment = Amendment(source)
    if rows := proposal.archive():
        tables.archive(amendment, ARCHIVE, [list(map(_plain, row)) for row in rows])
    sheet = _write(amendment, proposal.draft, *_areas(source, proposal.draft))
    notes = amendment.carry_out(check)
    with sight.if_allowed():
        sight.show_sheet(source.sheets[sheet.casefold()])
    return sheet, notes


def _areas(source: LiveSource, draft: Draft) -> tuple[Area | None, Area | None]:
    """The table from its header down, before and after."""
    if (layout := draft.layout) is None:
        named = source.area(draft.table.name)
        old = named and replace(named, bottom=named.top, right=named.left)
    else:
        area = layout.block.area
        last = max(
            n
            for n, _ in [
                (layout.header.row, []),
                *layout.rows,
                *(r for r in layout.block.rows if r[0] <= area.bottom),
            ]
        )
        old = replace(area, top=layout.header.row, bottom=last, right=area.left + len(draft.old.headers) - 1)
    if old is None:
        return None, None
    bottom = (old.top if draft.reshaped else old.bottom) + len(draft.added)
    return old, replace(old, bottom=max(bottom, old.top + 1), right=old.left + len(draft.headers) - 1)


def _write(amendment: Amendment, draft: Draft, old: Area | None, new: Area | None) -> str:
    """Returns the table's sheet."""
    source = amendment.source
    if old is None or new is None:
        new = tables.add_table(amendment, draft.table, 1 + len(draft.added), len(draft.headers))
    else:
        named = source.area(draft.table.name) or old
        spare = min(named.bottom, source.last_cell(old.sheet)[0]) if not draft.reshaped else 0
        tables.resize(
            amendment,
            draft.table,
            old,
            replace(new, top=min(named.top, new.top), bottom=max(new.bottom, spare)),
        )
    numbers = [number for number, _ in draft.layout.rows] if draft.layout else []
    columns = defaultdict[int, dict[int, Any]](dict)  # the cells to write, by row
    if draft.reshaped:
        amendment.clear(replace(new, top=new.top + 1))
    else:
        for i in draft.dropped:
            amendment.clear(replace(new, top=numbers[i], bottom=numbers[i]))
        for i, edited in draft.edited.items():
            for j in edited:
                columns[j][numbers[i]] = draft.rows[i][j]
    added = draft.added
    for j in {j for row in added for j, value in enumerate(row) if value is not None}:
        below = enumerate(added, new.bottom + 1 - len(added))
        columns[j].update((number, row[j] if j < len(row) else None) for number, row in below)
    first = 0 if draft.reshaped else len(draft.old.headers)
    headers = worded_headers(draft.table, draft.headers)
    amendment.write(new.sheet, new.top, new.left + first, [headers[first:]])
    for j, column in columns.items():
        for top, values in _runs(column):
            _format(
                amendment, Area(new.sheet, top, new.left + j, top + len(values) - 1, new.left + j), values
            )
            amendment.write(new.sheet, top, new.left + j, [[value] for value in values])
        if draft.table.shape == "list":
            header = Area(new.sheet, new.top, new.left + j, new.top, new.left + j)
            width = width_for([headers[j]], 22 if j == 0 else 17) if j >= first else None
            amendment.step(partial(_show_column, source, header, width))
    return new.sheet


def _show_column(source: LiveSource, header: Area, width: float | None) -> None:
    """Only a new column is given a width."""
    with sight.if_allowed():
        sight.show_columns(source.range(header))
        if width:
            source.range(header).column_width = width


def _runs(column: dict[int, Any]) -> Iterator[tuple[int, list[Any]]]:
    """Cells under each other that can share a format."""
    ordered = enumerate(sorted(column.items()))
    for _, run in groupby(ordered, lambda at: (at[1][0] - at[0], isinstance(at[1][1], date))):
        numbers, values = zip(*(cell for _, cell in run), strict=True)
        yield numbers[0], list(values)


def _format(amendment: Amendment, area: Area, values: list[Any]) -> None:
    if isinstance(values[0], date):
        amendment.show_as(area, DATE + " hh:mm" * any(isinstance(v, datetime) for v in values))
    elif any(isinstance(value, int | float) for value in values):
        amendment.show_as_numbers(area)


def _plain(value: object) -> object:
    return (
        shown(value) if isinstance(value, timedelta) else float(value) if isinstance(value, float) else value
    )
