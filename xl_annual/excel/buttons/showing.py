"""Show: brings a topic's sheets, columns and settings into sight."""

from dataclasses import replace

from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel.live import sight
from xl_annual.excel.live.connection import Book, native, quiet, say, turn_to
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import sheet_name, term, tr
from xl_annual.workbook import names
from xl_annual.workbook.names.topics import Topic, topic_named
from xl_annual.workbook.reading.log import Log, known, some
from xl_annual.workbook.reading.reader import open_directory
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.reading.tables.finding import fetch_table, set_older_columns_aside
from xl_annual.workbook.reading.tables.headers import find_header


def show(book: Book, topic: str) -> None:
    source = LiveSource(book)
    open_directory(source)
    first, lacking = bring_into_sight(source, topic_named(topic))
    if first:
        turn_to(source.sheets[first.sheet.casefold()])
    if lacking:
        say(
            book.app,
            tr(
                "This workbook lacks {things}. Upgrade makes a copy that has all that is missing.",
                things=some(lacking),
            ),
        )


def bring_into_sight(source: LiveSource, topic: Topic) -> tuple[Area | None, list[str]]:
    """Returns the first thing shown, and what the workbook lacks."""
    area_of = source.directory.area_of
    headers = {table: _headers(source, table) for table in {table for table, _ in topic.columns}}
    tables = {sheet_name(name): area_of(name) for name in topic.tables}
    columns = [(term(header), headers[table].get(header)) for table, header in topic.columns]
    settings = {name: area_of(name) for name in topic.settings}
    wanted = [*tables.items(), *columns, *settings.items()]
    found = [area for _, area in wanted if area]
    with quiet(source.book.app):
        for title in dict.fromkeys(area.sheet for area in found):
            sheet = source.sheets[title.casefold()]
            try:
                sight.show_sheet(sheet)
                for area in (area for _, area in columns if area and area.sheet == title):
                    sight.show_columns(source.range(area))
                for area in (area for area in settings.values() if area and area.sheet == title):
                    sight.show_rows(source.range(area))
            except Exception as error:
                raise XlAnnualError(
                    _refusal(title, native(sheet, "ProtectContents", "protect_contents"))
                ) from error
    return next(iter(found), None), [name for name, area in wanted if not area]


def _refusal(title: str, is_protected: bool) -> str:
    if is_protected:
        return tr("The sheet {sheet} is protected. Unprotect it, and click again.", sheet=title)
    return tr(
        "Excel would not show the sheet {sheet}. If the workbook is protected, unprotect it and click again.",
        sheet=title,
    )


def _headers(source: LiveSource, name: str) -> dict[str, Area]:
    table = names.TABLES[name]
    block = fetch_table(source.directory, table, Log(name))
    if not block or not known(block) or not (header := find_header(table, block, None)):
        return {}
    set_older_columns_aside(source.directory, table, header)
    row = replace(block.area, top=header.row, bottom=header.row)
    return {
        column: replace(row, left=row.left + j, right=row.left + j) for column, j in header.declared.items()
    }
