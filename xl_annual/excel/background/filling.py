"""Shows a negotiation table in the open workbook as it fills, and puts the old one back if it never ends."""

from dataclasses import dataclass, replace

from xl_annual.excel.background import delivery, run_folder
from xl_annual.excel.background.ticket import Ticket
from xl_annual.excel.live import cells
from xl_annual.excel.live.connection import Book, Whereabouts
from xl_annual.excel.live.source import LiveSource, formulas_in
from xl_annual.languages import tr
from xl_annual.workbook.drawing.results import layout
from xl_annual.workbook.reading.settings import format_version
from xl_annual.workbook.reading.source import Area


@dataclass(frozen=True)
class Replaced:
    """What the table's sheet held."""

    location: str
    area: Area  # as far down and across as a table may clear
    rows: cells.Rows
    names: dict[str, str]
    was_visible: bool


class Filling:
    def __init__(self, run: run_folder.Run, ticket: Ticket) -> None:
        self._run, self._ticket = run, ticket
        self._shown: dict[bool, layout.Block] | None = None
        self._old: Replaced | None = None
        self._older = self._is_refused = False
        self._height = self._width = 0  # of all that may be on the sheet

    def update(self) -> None:
        """Safe to repeat after a failure. One write replaces every figure, so old and new never mix."""
        blocks = None if self._is_refused else self._run.load("filling")
        if blocks is None or blocks == self._shown:
            return
        book = self._ticket.home.book()
        if (old := self._old or self._begin(LiveSource(book), blocks[False])) is None:
            self._is_refused = True
            return
        block, sheet = blocks[self._older], book.sheets[old.area.sheet]
        self._height = max(self._height, len(block.rows))
        self._width = max(self._width, len(block.rows[0]))
        rows = [*block.rows, *[[None] * self._width] * (self._height - len(block.rows))]
        rows[0] = [*rows[0], *[None] * (self._width - len(rows[0]))]
        cells.write(sheet, old.area.top, old.area.left, rows)
        if self._shown is None or block.widths != self._shown[self._older].widths:
            delivery.size(sheet, replace(block, heights=()))
        if self._shown is None:
            source = LiveSource(book)
            for name in old.names.keys() & {name.name for name in source.names() if name.scope is None}:
                book.names[name].delete()
            if not sheet.visible:
                sheet.visible = True
            delivery.show(source, old.area.sheet)
        self._shown = blocks

    def _begin(self, source: LiveSource, block: layout.Block) -> Replaced | None:
        """None where the result will not be written into this workbook either."""
        title = source.directory.title(layout.TABLE)
        if not delivery.can_take_a_table(source) or source.is_protected(Area(title, 1, 1, 2, 2)):
            return None
        area = delivery.cleared(replace(block, sheet=title))
        rows = _contents(source, used) if (used := source.used(area)) else []
        own = {name.name: name.refers_to for name in source.names() if name.scope is None}
        names = {
            name: own[name]
            for name in (layout.HEAT_MAP, *layout.DEAL_GRIDS)
            if name in own and (named := source.area(name)) and named.overlaps(area)
        }
        visible = bool(source.sheets[title.casefold()].visible)
        self._older = format_version(source.directory) < layout.PLAIN_SINCE
        self._height, self._width = len(rows), max(map(len, rows), default=0)
        self._run.store("replaced", old := Replaced(self._ticket.home.location, area, rows, names, visible))
        self._old = old
        return old


def is_unfinished(source: LiveSource) -> bool:
    """Whether the table's sheet shows one that is filling, or was when the workbook was saved."""
    sheet = source.sheets.get(source.directory.title(layout.TABLE).casefold())
    return sheet is not None and sheet.range(layout.STATUS_CELL).value == tr(layout.FILLING)


def put_back(book: Book, run: run_folder.Run) -> str:
    """Unless the finished table has taken its place. Returns what the user must be told."""
    old: Replaced | None = run.load("replaced")
    if old is None or old.location != Whereabouts.of(book).location:
        return ""
    source, said = LiveSource(book), ""
    if is_unfinished(source):
        sheet, present = source.sheets[old.area.sheet.casefold()], {name.name for name in source.names()}
        used = source.used(old.area) or old.area
        for name in old.names.keys() - present:
            book.names.add(name, old.names[name])
        blank = [None] * (used.right - used.left + 1)
        rows = [*old.rows, *[blank] * (used.bottom - used.top + 1 - len(old.rows))]
        cells.write(sheet, used.top, used.left, [[*row, *blank[len(row) :]] for row in rows])
        if not old.was_visible:
            sheet.visible = False
        said = tr("The negotiation table was not finished, so its sheet is back as it was.")
    run.drop("replaced")
    return said


def _contents(source: LiveSource, area: Area) -> cells.Rows:
    rows = zip(source.stored_values(area), formulas_in(source.range(area)), strict=True)
    return [
        [
            cells.Formula(text) if text[:1] == "=" and text != value else value
            for value, text in zip(*row, strict=True)
        ]
        for row in rows
    ]
