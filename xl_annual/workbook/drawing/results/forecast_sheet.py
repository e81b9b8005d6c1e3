"""The sheet that shows a forecast beside its history, says how it was made, and how far to trust it."""

from itertools import zip_longest
from pathlib import Path

from xlsxwriter.utility import xl_range

from xl_annual.forecasting.forecast import Forecast
from xl_annual.forecasting.trials import MOST_YEARS
from xl_annual.languages import msgid, sheet_name, tr
from xl_annual.report import forecast as told
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.charts import series, weekly_chart
from xl_annual.workbook.drawing.results.design import RIGHT, STATUS_ROW, Columns, Design
from xl_annual.workbook.drawing.results.drawing import draw
from xl_annual.workbook.drawing.results.page import Page, lines_of
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, open_book
from xl_annual.workbook.names import MAX_WEEKS
from xl_annual.workbook.names.history import FORECAST_FIGURES

SHEET = "Forecast"

_HEADERS = (msgid("Repeating the year before"), msgid("Moved by this year"), msgid("Error in the total"))
_LINE = 122  # letters
_WIDTH = 5  # columns of words and tables; the chart's figures stand to their right
_HEADER, _BELOW_CHART, _PRINTED = 5, 25, 75  # rows
_WEEK = _WIDTH + 3  # the column, from 1
_WEEKS = layout.Area(_HEADER, _WEEK, _HEADER + 53 * MOST_YEARS + MAX_WEEKS, _WEEK + 5)


def _draw(book: Book, styles: Styles, sheet: Sheet, page: Page | None) -> None:
    """A template's chart must fit any forecast. That of a file is cut to its own."""
    rows = [row[_WEEK:] for row in page.rows[_HEADER - 1 :]] if page else []
    years = [row[0] for row in rows if row and isinstance(row[0], float)]
    _days(sheet, years)
    chart = weekly_chart(
        book,
        tr("History and forecast"),
        {"num_format": "yyyy", "major_unit": 1, "major_unit_type": "years"},
        {"min": None, "name": tr("Hours a week"), "num_format": look.COUNT},
    )
    lines = (
        (tr("History"), look.NAVY, "solid"),
        (tr("Left out"), look.RULE, "solid"),
        (tr("Forecast at the time"), look.GREEN, "square_dot"),
        (tr("Forecast"), look.ORANGE, "solid"),
    )
    for column, (name, colour, dash) in enumerate(lines, _WEEK + 1):
        if page and not any(row and row[column - _WEEK] is not None for row in rows):
            continue
        line = series(name, SHEET, range(_HEADER, _WEEKS.bottom), _WEEKS.right, column, colour, dash)
        line["line"]["width"] = 1.25
        chart.add_series(line)
    chart.set_size({"width": 880, "height": 370})
    options = {"object_position": 3, "description": tr("Hours of work by week, in the past and as forecast")}
    sheet.insert_chart(_HEADER - 1, 1, chart, options)
    sheet.print_area(0, 1, _PRINTED, _WIDTH)
    book.define_name(FORECAST_FIGURES, _WEEKS.reference(sheet_name(SHEET)))


def _days(sheet: Sheet, years: list[float]) -> None:
    """Each week's date, for the chart's axis, in a hidden column that a run leaves alone."""
    sheet.set_column(_WEEKS.right, _WEEKS.right, None, None, {"hidden": True})
    for at, row in enumerate(range(_HEADER, _WEEKS.bottom)):
        latest = f"MAX(1900,{xl_range(_HEADER, _WEEK, row, _WEEK)})"
        known = int((years[min(at, len(years) - 1)] - 1900) * 365.25) + 2 if years else 2
        sheet.write_formula(row, _WEEKS.right, f"=INT(({latest}-1900)*365.25)+2", None, known)


FORECAST = Design(
    sheet=SHEET,
    title=msgid("Forecast from History"),
    columns=(
        Columns(22),
        Columns(25, RIGHT, _WIDTH - 1, holds=_HEADERS),
        Columns(3),
        Columns(10, RIGHT, 2),
        Columns(19, RIGHT, 4, holds=(msgid("Forecast at the time"),)),
    ),
    letters=marks.HEADER + marks.HEADING + marks.KEY + marks.COUNT + marks.SHARE + marks.FINE,
    notes_to=4,
    landscape=False,
    one_page=True,
    extras=_draw,
)


def draw_forecast(book: Book, styles: Styles, forecast: Forecast | None) -> None:
    """Without a forecast, the sheet waits out of sight."""
    sheet = draw(book, styles, FORECAST, forecast_page(forecast) if forecast else None)
    if forecast is None:
        sheet.hide()
    else:
        sheet.activate()


def write_forecast(path: Path, forecast: Forecast) -> None:
    with open_book(path) as (book, styles):
        draw_forecast(book, styles, forecast)


def forecast_page(forecast: Forecast) -> Page:
    first, *rest = lines_of(told.trust(forecast), _LINE)
    page = Page(FORECAST, first)
    page.note(" ".join(rest))
    page.skip_to(_BELOW_CHART)
    if remarks := list(told.remarks(forecast)):
        page.heading(tr("Check these"), _WIDTH)
        _say(page, *remarks)
        page.skip()
    page.heading(tr("How it was made"), _WIDTH)
    _say(page, *(tr("{step}: {what}", step=step, what=what) for step, what in told.method(forecast)))
    if forecast.trials:
        page.skip()
        page.heading(tr("The error that the same method would have made"), _WIDTH)
        _say(
            page,
            tr(
                "Each year was forecast from the years before it, with no growth. A total above 0 was too "
                "high. The error in a week is the hours missed either way, as a share of those that came."
            ),
        )
        errors = told.errors(forecast)
        page.table(errors, dict.fromkeys(list(errors)[2:], marks.SHARE))
    page.skip()
    page.heading(tr("The year's totals, in the units of Demand"), _WIDTH)
    totals = told.totals(forecast)
    page.table(totals, dict(zip(totals, marks.TEXT + 2 * marks.COUNT + marks.SHARE, strict=False)))
    weeks, timeline = Page(FORECAST, ""), told.timeline(forecast)
    weeks.skip_to(_HEADER)
    weeks.table(timeline, dict(zip(timeline, marks.TEXT + marks.FINE + 4 * marks.COUNT, strict=True)))
    _set_beside(page, weeks)
    return page


def _say(page: Page, *texts: str) -> None:
    for text in texts:
        page.say(text, _LINE)


def _set_beside(page: Page, other: Page) -> None:
    above, rows = _HEADER - STATUS_ROW, []
    for left, right in zip_longest(page.rows[above:], other.rows[above:], fillvalue=[None]):
        letters = str(left[0] or "").ljust(_WEEK - 2, marks.NONE) + str(right[0] or "")
        rows.append([letters, *left[1:], *[None] * (_WEEK - 1 - len(left)), *right[1:]])
    page.rows[above:] = rows
