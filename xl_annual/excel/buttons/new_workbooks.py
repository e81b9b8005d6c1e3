"""The buttons that open a new workbook: New workbook, Open example, Next year and Upgrade."""

from functools import partial

from xl_annual.excel import folders
from xl_annual.excel.jobs import new_path
from xl_annual.excel.live.connection import Book, ask, open_file, say
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import language, msgid, number, speaking, tr
from xl_annual.next_year import next_year
from xl_annual.presets import language_of, preset_named
from xl_annual.workbook.copying import WHAT_A_COPY_HOLDS, is_up_to_date, write_upgraded
from xl_annual.workbook.drawing.template import write_inputs, write_template
from xl_annual.workbook.output import write_whole
from xl_annual.workbook.reading import read_source


def open_new(book: Book, preset: str | None) -> None:
    """In the preset's language, or else in Excel's."""
    code = language_of(preset) or language()
    with speaking(code):
        label = tr(preset_named(preset).title) if preset else tr("blank")
        path = new_path(folders.documents(), tr("Annual hours"), label)
    write = partial(write_template, preset=preset, language=code)
    open_file(book.app, write_whole(path, write, rescue=True))


def open_example(book: Book, name: str | None = None) -> None:
    path = new_path(folders.documents(), tr("Annual hours"), tr("example"))
    write = partial(write_template, example=name or True, language=language())
    open_file(book.app, write_whole(path, write, rescue=True))


def open_next_year(book: Book) -> None:
    inputs = read_source(LiveSource(book), "close")
    coming, if_paid = next_year(inputs.problem), next_year(inputs.problem, overtime_paid=True)
    both = zip(coming.problem.staff, if_paid.problem.staff, strict=True)
    if ahead := sum((one.carried_over or 0) - (other.carried_over or 0) for one, other in both):
        if any((person.carried_over or 0) > 0 for person in if_paid.problem.staff):
            words = msgid(
                "Staff end the year {hours} hours further ahead than the rules carry forward. Carry these "
                "too?\n\nYes: they work that much less. No: these hours are paid as overtime."
            )
        else:
            words = msgid(
                "Staff end the year {hours} hours ahead in all. Carry these into next year?\n\nYes: they "
                "work that much less. No: the hours are paid as overtime, and only hours behind are carried."
            )
        question = tr(words, hours=number(ahead, ",.2f"))
        coming = coming if ask(book.app, question) else if_paid
    path = new_path(folders.documents(), book.name, tr("next year"))
    saved = write_whole(
        path, lambda scratch: write_inputs(scratch, coming.problem, inputs.preset), rescue=True
    )
    say(book.app, "\n\n".join([tr("Saved as:\n{file}", file=saved), *coming.notes]))
    open_file(book.app, saved)


def open_upgraded(book: Book) -> None:
    source = LiveSource(book)
    if is_up_to_date(source):
        say(book.app, tr("This workbook is up to date."))
        return
    path = new_path(folders.documents(), book.name, tr("upgraded"))
    saved = write_whole(path, lambda scratch: write_upgraded(scratch, source), rescue=True)
    say(book.app, tr("Saved as:\n{file}", file=saved) + f"\n\n{tr(WHAT_A_COPY_HOLDS)}")
    open_file(book.app, saved)
