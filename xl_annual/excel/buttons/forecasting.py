"""Forecast: shows what History says of the year, and asks whether that is to be Demand."""

from xl_annual.domain.errors import InputError, XlAnnualError
from xl_annual.excel import folders
from xl_annual.excel.buttons import drafts
from xl_annual.excel.buttons.showing import bring_into_sight
from xl_annual.excel.jobs import new_path
from xl_annual.excel.live import cells, sight
from xl_annual.excel.live.connection import Book, ask, open_file, quiet, say, turn_to
from xl_annual.excel.live.source import LiveSource
from xl_annual.forecasting.forecast import Forecast
from xl_annual.importing.draft import Draft
from xl_annual.importing.forecast import NoHistoryError, propose_forecast
from xl_annual.importing.proposal import Proposal
from xl_annual.languages import tr
from xl_annual.workbook.drawing.results.forecast_sheet import forecast_page, write_forecast
from xl_annual.workbook.names.history import FORECAST_FIGURES, HISTORY
from xl_annual.workbook.names.topics import TOPICS
from xl_annual.workbook.output import write_whole
from xl_annual.workbook.reading.reader import Basis, open_directory
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.reading.typed import typed_layout


def forecast(book: Book) -> None:
    source = LiveSource(book)
    basis = Basis(open_directory(source))
    try:
        offer = propose_forecast(basis)
    except NoHistoryError:
        _offer_history(source, basis)
        return
    if not offer.proposal.changes_nothing:
        drafts.make_sure_of_room(source, offer.proposal.draft)
    _show(source, offer.forecast)
    text = "\n".join(offer.lines())
    if len(text) > drafts.LONGEST_QUESTION:
        text = "\n".join([*offer.lines(0), tr("The forecast's sheet lists things to check.")])
    if offer.proposal.changes_nothing:
        say(book.app, text)
    elif ask(book.app, f"{text}\n\n" + tr("Put this forecast into Demand?")):
        _, notes = drafts.write(source, offer.proposal, lambda: _read_again(book))
        done = tr("Demand has the forecast. Plan or replan, and save the workbook to keep this.")
        say(book.app, "\n\n".join([done, *notes]))


def _offer_history(source: LiveSource, basis: Basis) -> None:
    """Brings the empty table into sight, headed with the tasks."""
    if source.area(HISTORY.name) and not basis.directory.area_of(HISTORY.name):
        raise XlAnnualError(
            tr(
                "A forecast needs the name History, which this workbook has for a table with no task in "
                "its header. Rename that in Formulas > Name Manager, and click again."
            )
        )
    draft = Draft(HISTORY, typed_layout(basis, HISTORY))
    draft.reshape(HISTORY, ["Week", *basis.tasks.roll.names])
    drafts.make_sure_of_room(source, draft)
    title, _ = drafts.write(source, Proposal("", draft, [], ()))
    with sight.if_allowed():
        bring_into_sight(source, TOPICS["forecast"])
    _bring_up(source, title)
    say(
        source.book.app,
        tr(
            "A forecast needs past activity. On the sheet {sheet}, fill in at least a year of it: a row for "
            "each week, such as 2025-W07, or for each day, in the units of Demand. Then click Forecast "
            "again.\n\nSettings has cells for growth, and for years or weeks to leave out.",
            sheet=title,
        ),
    )


def _show(source: LiveSource, forecast: Forecast) -> None:
    """A chart cannot be added to an open workbook, so one that lacks the sheet gets a file beside it."""
    figures, book = source.area(FORECAST_FIGURES), source.book
    if figures is None or source.is_protected(figures):
        path = new_path(folders.documents(), book.name, tr("forecast"))
        open_file(book.app, write_whole(path, lambda to: write_forecast(to, forecast), rescue=True))
        return
    block, sheet = forecast_page(forecast).block(), source.sheets[figures.sheet.casefold()]
    with quiet(book.app):
        cells.clear(sheet, Area(figures.sheet, block.clear.top, 1, figures.bottom, figures.right))
        cells.write(sheet, block.clear.top, 1, block.rows)
    _bring_up(source, figures.sheet)


def _bring_up(source: LiveSource, title: str) -> None:
    sheet = source.sheets[title.casefold()]
    sheet.visible = True
    turn_to(sheet)


def _read_again(book: Book) -> None:
    book.app.calculate()
    try:
        is_there = propose_forecast(Basis(open_directory(LiveSource(book)))).proposal.changes_nothing
    except InputError:
        is_there = False
    if not is_there:
        raise XlAnnualError(tr("{table} does not read as it was written.", table="Demand"))
