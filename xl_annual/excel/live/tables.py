"""Writes an input table in an open workbook, and keeps what that replaces."""

from dataclasses import replace
from functools import partial
from itertools import count, islice

from xl_annual.domain.declaration import Table
from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel.live import cells
from xl_annual.excel.live.amendment import Amendment
from xl_annual.excel.live.cells import Rows
from xl_annual.excel.live.source import LiveSource, area_of
from xl_annual.languages import sheet_name, tr
from xl_annual.workbook.reading.source import Area


def make_sure_of_room(source: LiveSource, table: Table, old: Area, new: Area) -> None:
    if source.is_protected(new):
        raise XlAnnualError(
            tr("The sheet {sheet} is protected. Unprotect it, and click again.", sheet=old.sheet)
        )
    if source.definition(table.name)[0].has_totals:
        raise XlAnnualError(
            tr("Turn off the total row of the table {table}, and click again.", table=table.name)
        )
    for gained in (replace(new, top=old.bottom + 1), replace(new, left=old.right + 1)):
        if gained.top > gained.bottom or gained.left > gained.right:
            continue
        taken = [
            area.place for area in source.directory.fences if area.overlaps(gained) and not area.overlaps(old)
        ]
        if used := source.used(gained):
            rows = enumerate(source.values(used), used.top)
            filled = (
                (r, c) for r, row in rows for c, value in enumerate(row, used.left) if value is not None
            )
            taken += [Area(new.sheet, r, c, r, c).place for r, c in islice(filled, 1)]
        if taken:
            raise XlAnnualError(
                tr(
                    "{table} needs the cells {cells}, but {obstacle} is in the way. Move what is there, and "
                    "click again.",
                    table=table.name,
                    cells=new.address,
                    obstacle=taken[-1],
                )
            )


def add_table(amendment: Amendment, table: Table, height: int, width: int) -> Area:
    """On a new sheet, for a workbook that lacks it."""
    book, taken = amendment.source.book, {*amendment.source.sheets, *amendment.new_sheets}
    label = sheet_name(table.label)
    titles = (f"{label} {number}" if number > 1 else label for number in count(1))
    area = Area(next(title for title in titles if title.casefold() not in taken), 1, 1, height, width)
    amendment.add_sheet(area.sheet)
    amendment.step(
        lambda: book.names.add(table.name, f"={cells.reference(area)}"),
        lambda: book.names[table.name].delete(),
    )
    return area


def resize(amendment: Amendment, table: Table, old: Area, new: Area) -> None:
    """Clears the cells that it gives up."""
    source = amendment.source
    name, definition = source.definition(table.name)
    if name.is_table:
        before = area_of(definition.range, new.sheet)
        amendment.step(
            lambda: definition.resize(source.range(new)),
            lambda: definition.resize(source.range(before)),
            within=new,
        )
    else:
        point = partial(setattr, definition, "refers_to")
        amendment.step(partial(point, f"={cells.reference(new)}"), partial(point, name.refers_to))
    for rest in (replace(old, top=new.bottom + 1), replace(old, left=new.right + 1)):
        if rest.top <= rest.bottom and rest.left <= rest.right:
            amendment.clear(rest)


def archive(amendment: Amendment, title: str, rows: Rows) -> None:
    """Adds rows, the first of them a heading, under those that the sheet already keeps."""
    source, title = amendment.source, sheet_name(title)
    top = source.last_cell(title)[0] + 2 if title.casefold() in source.sheets else 1

    def set_off() -> None:
        sheet = source.sheets[title.casefold()]
        sheet.range(f"A{top}").font.bold = True
        sheet.range("A1").column_width = 32

    amendment.add_sheet(title)
    amendment.write(title, top, 1, rows)
    amendment.step(set_off)
