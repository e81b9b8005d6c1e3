"""New workbook and Open example."""

from xl_annual.excel import folders
from xl_annual.excel.connection import Book, open_file
from xl_annual.excel.jobs import new_path
from xl_annual.presets import preset_named
from xl_annual.workbook.drawing.template import write_template
from xl_annual.workbook.output import write_whole


def open_new(book: Book, preset: str | None) -> None:
    path = new_path(folders.documents(), "Annual hours", preset_named(preset).title if preset else "blank")
    open_file(
        book.app, write_whole(path, lambda scratch: write_template(scratch, preset=preset), rescue=True)
    )


def open_example(book: Book) -> None:
    path = new_path(folders.documents(), "Annual hours", "example")
    open_file(book.app, write_whole(path, lambda scratch: write_template(scratch, example=True), rescue=True))
