"""Draws a workbook again in today's format: its inputs as they are typed, and the user's own sheets."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xl_annual.domain.errors import InputError, XlAnnualError
from xl_annual.forecasting.forecast import Forecast
from xl_annual.languages import language, msgid, tr
from xl_annual.workbook import names
from xl_annual.workbook.contents import Content, Contents, table_contents
from xl_annual.workbook.drawing.input_tables import draw_plan
from xl_annual.workbook.drawing.kept import Kept, draw_kept
from xl_annual.workbook.drawing.results.layout import RESULT_SHEETS, SINCE
from xl_annual.workbook.drawing.styles import Book, Styles, put_typed, width_for
from xl_annual.workbook.drawing.template import write_contents
from xl_annual.workbook.names.history import FORECAST_FIGURES
from xl_annual.workbook.output import safe_names
from xl_annual.workbook.reading import read_file, read_source
from xl_annual.workbook.reading.cells import plain_row
from xl_annual.workbook.reading.log import Log
from xl_annual.workbook.reading.reader import Basis, open_directory
from xl_annual.workbook.reading.settings import format_version
from xl_annual.workbook.reading.source import Area, Workbook
from xl_annual.workbook.reading.typed import as_typed, content_in_english, typed_contents, typed_layout

WHAT_A_COPY_HOLDS = msgid(
    "It has the inputs, any plan still to adopt, and your own sheets, all as values. "
    "Formulas, formatting and other results stay in the old workbook, which is unchanged."
)
_TO_ADOPT = msgid("Plan to adopt")


@dataclass(frozen=True)
class Copy:
    contents: Contents
    plan: Content | None  # PlanHours
    kept: Kept
    own: dict[str, list[list[Any]]]  # the rows of each sheet that is not ours
    forecast: Forecast | None = None

    def write(self, path: Path) -> None:
        write_contents(path, self.contents, self._finish, forecast=self.forecast)

    def _finish(self, book: Book, styles: Styles) -> None:
        if self.plan:
            draw_plan(
                book, styles, replace(names.PLAN_HOURS, label=_TO_ADOPT), self.plan, self.contents.dates
            )
        draw_kept(book, self.kept)
        ours = [sheet.name for sheet in book.worksheets()]
        for title, rows in zip(safe_names([*ours, *self.own])[len(ours) :], self.own.values(), strict=True):
            sheet = book.add_worksheet(title)
            sheet.set_column(0, 0, width_for((row[0] for row in rows[:500] if len(row) > 1), least=14))
            sheet.set_column(1, max(1, *map(len, rows)), 14)
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    put_typed(sheet, styles, r, c, value)


def copy_of(workbook: Workbook, basis: Basis, **replacing: Content) -> Copy:
    contents, kept = typed_contents(basis, **replacing), Kept()
    for name in names.KEPT:
        if area := basis.directory.area_of(name):
            kept[name] = _rows(workbook, area)
    try:
        layout = typed_layout(basis, names.PLAN_HOURS)
    except InputError:  # a stale result gets in nobody's way
        layout = None
    plan = None
    if layout and layout.rows:
        # A result has totals beside its weeks.
        typed, width = content_in_english(layout.table, as_typed(layout), basis), 1 + layout.header.varying
        plan = Content(typed.headers[:width], [row[:width] for row in typed.rows])
    return Copy(contents, plan, {name: rows for name, rows in kept.items() if rows}, _own(workbook, basis))


def is_up_to_date(workbook: Workbook, wanted: str | None = None) -> bool:
    directory = open_directory(workbook)
    return format_version(directory) == names.FORMAT_VERSION and {language(), wanted or language()} == {
        directory.drawn_in
    }


def write_upgraded(path: Path, workbook: Workbook, wanted: str | None = None) -> None:
    """Where the inputs can be read, the new workbook is read back, and must say the same.

    It is in the `wanted` language, or else in the one that the old workbook asks for.
    """
    copy = copy_of(workbook, Basis(open_directory(workbook)))
    code = wanted or language()
    settings = {**copy.contents.settings, names.LANGUAGE.name: code}
    replace(copy, contents=replace(copy.contents, settings=settings)).write(path)
    try:
        before = read_source(workbook, "plan").problem.with_settings(language=code)
    except InputError:
        return
    try:
        after = read_file(path, "plan").problem
    except InputError:
        after = None
    if after is None or (before.settings, table_contents(before)) != (after.settings, table_contents(after)):
        raise XlAnnualError(
            tr("A copy of this workbook would not read the same, so none was made. It still works as it is.")
        )


def _own(workbook: Workbook, basis: Basis) -> dict[str, list[list[Any]]]:
    areas = map(basis.directory.area_of, (*names.SETTINGS, *names.TABLES, FORECAST_FIGURES))
    ours = {area.sheet.casefold() for area in areas if area}
    if basis.directory.find(names.FORMAT_VERSION_NAME, Log("")):
        drawn = ("Start", names.PRESET_SHEET, _TO_ADOPT, *RESULT_SHEETS)
        version = format_version(basis.directory)
        ours |= {basis.directory.title(title).casefold() for title in drawn if version >= SINCE.get(title, 1)}
    titles = [t for t in workbook.titles() if t.casefold() not in ours and not t.startswith("xl-annual ")]
    sheets = {title: _rows(workbook, Area(title, 1, 1, *workbook.last_cell(title))) for title in titles}
    return {title: rows for title, rows in sheets.items() if rows}


def _rows(workbook: Workbook, area: Area) -> list[list[Any]]:
    rows = [plain_row(row) for row in workbook.values(area)]
    while rows and not rows[-1]:
        rows.pop()
    return rows
