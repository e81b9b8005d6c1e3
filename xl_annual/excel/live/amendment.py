"""The one way to write to a user's inputs: all of it is read back, and undone if any of it differs."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import groupby
from numbers import Real

from xl_annual.domain.errors import Place, XlAnnualError
from xl_annual.excel.error_messages import explained, logger
from xl_annual.excel.live import cells
from xl_annual.excel.live.cells import Formula, Rows
from xl_annual.excel.live.connection import quiet
from xl_annual.excel.live.number_formats import GENERAL, local_format, set_format
from xl_annual.excel.live.source import LiveSource, Values, formulas_in, stored_values_in
from xl_annual.languages import tr
from xl_annual.workbook.reading.formats import converter, from_serial
from xl_annual.workbook.reading.source import Area, CellError

Action = Callable[[], object]


@dataclass(frozen=True)
class _Step:
    do: Action
    undo: Action | None


class Amendment:
    """Collects writes. Nothing reaches Excel before `carry_out`."""

    def __init__(self, source: LiveSource) -> None:
        self.source = source
        self.new_sheets: set[str] = set()  # in lower case
        self._steps: list[_Step] = []
        self._reaches: dict[str, Area] = {}  # by sheet, around all that is touched there
        self._wanted = defaultdict[str, dict[tuple[int, int], object]](dict)

    def write(self, sheet: str, top: int, left: int, rows: Rows) -> None:
        """Short rows are filled up with empty cells."""
        if width := max(map(len, rows), default=0):
            area = Area(sheet, top, left, top + len(rows) - 1, left + width - 1)
            self._want(area, [[*row, *[None] * (width - len(row))] for row in rows])
            self.step(lambda: cells.write(self.source.sheets[sheet.casefold()], top, left, rows), within=area)

    def clear(self, area: Area) -> None:
        self._want(area, [[None] * (area.right - area.left + 1)] * (area.bottom - area.top + 1))
        self.step(lambda: cells.clear(self.source.sheets[area.sheet.casefold()], area), within=area)

    def show_as(self, area: Area, code: str) -> None:
        """`code` is General, or a date with or without hh:mm."""
        for part, old in self._formats(area):
            if old != code:
                self._reformat(part, code)

    def show_as_numbers(self, area: Area) -> None:
        """37.5 in a cell that shows hours and minutes would be 37.5 days, and week 3 a date in 1900."""
        for part, old in self._formats(area):
            convert = converter(old, self.source.date1904)
            if old == "@" or (convert and isinstance(convert(1.0), date | timedelta)):
                self._reformat(part, GENERAL)

    def add_sheet(self, title: str) -> None:
        """Unless the workbook has it."""
        key, sheets = title.casefold(), self.source.sheets
        if key not in sheets and key not in self.new_sheets:
            self.new_sheets.add(key)
            self.step(
                lambda: sheets.update({key: cells.sheet_named(self.source.book, title)}),
                lambda: sheets.pop(key).delete(),
            )

    def step(self, do: Action, undo: Action | None = None, *, within: Area | None = None) -> None:
        """Any other change. What it does to the cells `within` is undone without `undo`."""
        self._steps.append(_Step(do, undo))
        if within:
            old = self._reaches.get(within.sheet, within)
            corners = min(old.top, within.top), min(old.left, within.left)
            ends = max(old.bottom, within.bottom), max(old.right, within.right)
            self._reaches[within.sheet] = Area(within.sheet, *corners, *ends)

    def carry_out(self, check: Action | None = None) -> list[str]:
        """Returns what the user should be told besides. If `check` raises, all is undone too."""
        source, done = self.source, []
        present = [area for area in self._reaches.values() if area.sheet.casefold() not in self.new_sheets]
        with quiet(source.book.app):
            notes = [
                tr("The filter on the sheet {sheet} was cleared.", sheet=area.sheet)
                for area in present
                if cells.show_all(source.sheets[area.sheet.casefold()])
            ]
            before = {area: self._contents(area) for area in present}
            try:
                for step in self._steps:
                    step.do()
                    done.append(step)
                if place := next(self._differences(), None):
                    raise XlAnnualError(tr("{cell} does not read as it was written.", cell=place))
                if check:
                    check()
            except Exception as error:
                raise XlAnnualError(f"{explained(error)}\n\n{self._undo(done, before)}") from error
        return notes

    def _want(self, area: Area, rows: Rows) -> None:
        self._wanted[area.sheet].update(
            ((r, c), value) for r, row in enumerate(rows, area.top) for c, value in enumerate(row, area.left)
        )

    def _formats(self, area: Area) -> Iterator[tuple[Area, str]]:
        """Blocks of one format. Excel only says whether a block has several, so one that has is halved."""
        code = GENERAL if area.sheet.casefold() in self.new_sheets else self.source.number_format(area)
        if code is not None or (area.top, area.left) == (area.bottom, area.right):
            yield area, code or GENERAL
        elif area.left < area.right and self.source.number_format(replace(area, bottom=area.top)) is None:
            middle = (area.left + area.right) // 2
            yield from self._formats(replace(area, right=middle))
            yield from self._formats(replace(area, left=middle + 1))
        else:
            middle = (area.top + area.bottom) // 2
            yield from self._formats(replace(area, bottom=middle))
            yield from self._formats(replace(area, top=middle + 1))

    def _reformat(self, area: Area, code: str) -> None:
        def give(local: str) -> None:
            set_format(self.source.range(area), local)

        old = None if area.sheet.casefold() in self.new_sheets else local_format(self.source.range(area))
        self.step(
            partial(give, self.source.dialect.local(code)), partial(give, old) if old else None, within=area
        )

    def _differences(self) -> Iterator[Place]:
        for sheet, wanted in self._wanted.items():
            area = self._reaches[sheet]
            held = stored_values_in(self.source.range(area))
            for (r, c), value in wanted.items():
                if not _is_held_as(value, held[r - area.top][c - area.left], self.source.date1904):
                    yield Area(sheet, r, c, r, c).place

    def _contents(self, area: Area) -> Values:
        """What would have to be written to get these cells again."""
        block = self.source.range(area)
        return [
            [
                Formula(typed)
                if isinstance(held, CellError) or (typed[:1] == "=" and typed != held)
                else held
                for typed, held in zip(*pair, strict=True)
            ]
            for pair in zip(formulas_in(block), stored_values_in(block), strict=True)
        ]

    def _undo(self, done: list[_Step], before: dict[Area, Values]) -> str:
        """Returns how it went, in words."""
        try:
            for step in reversed(done):
                if step.undo:
                    step.undo()
            for area, old in before.items():
                self._put_back(area, old)
            if all(self._contents(area) == old for area, old in before.items()):
                return tr("Nothing was changed: your workbook is as it was.")
        except Exception:
            logger.exception("An amendment could not be undone")
        return tr("The change could not be undone. Close the workbook without saving, and open it again.")

    def _put_back(self, area: Area, old: Values) -> None:
        """Only the cells that differ, since those between them may be locked or hold an array formula."""
        spans = [_runs(was, now) for was, now in zip(old, self._contents(area), strict=True)]
        sheet = self.source.sheets[area.sheet.casefold()]
        for runs, alike in groupby(range(len(old)), spans.__getitem__):
            rows = list(alike)
            for first, end in runs:
                cells.write(sheet, area.top + rows[0], area.left + first, [old[i][first:end] for i in rows])


def _runs(was: list[object], now: list[object]) -> list[tuple[int, int]]:
    """Where each stretch of cells that differ starts, and where it has ended."""
    stretches = (list(run) for same, run in groupby(range(len(was)), lambda j: was[j] == now[j]) if not same)
    return [(run[0], run[-1] + 1) for run in stretches]


def _is_held_as(wanted: object, held: object, date1904: bool) -> bool:
    if isinstance(wanted, Formula):
        return True
    if isinstance(wanted, CellError):
        return isinstance(held, CellError)
    if wanted is None or wanted == "" or wanted != wanted:
        return held is None
    if isinstance(wanted, date):
        moment = wanted if isinstance(wanted, datetime) else datetime.combine(wanted, time())
        return isinstance(held, float) and abs(from_serial(held, date1904) - moment) <= timedelta(seconds=1)
    if isinstance(wanted, Real) and isinstance(held, float):
        return math.isclose(wanted, held, rel_tol=1e-12)
    # A table turns the numbers in its header into text, and Excel has its own line breaks.
    text = f"{wanted:g}" if isinstance(wanted, float) else str(wanted)[: cells.LONGEST_TEXT]
    return isinstance(held, str | bool) and text.split() == str(held).split()
