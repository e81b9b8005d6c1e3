"""The summary: three sentences, whether to trust them, any warning, a chart, and then the figures."""

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, sheet_name, tr
from xl_annual.report.accuracy import trust
from xl_annual.report.groups import weekly_hours
from xl_annual.report.opening import opening
from xl_annual.report.sections import sections
from xl_annual.report.words import Line
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.charts import weekly_chart
from xl_annual.workbook.drawing.results.design import RIGHT, Columns, Design
from xl_annual.workbook.drawing.results.page import Page, finite
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles
from xl_annual.workbook.names import MAX_WEEKS

_LINE, _REMARK = 112, 72  # letters across the sheet, and across its last column
_CHART_ROW, _CHART_ROWS = 50, 16  # the rows above it that a run does not need are hidden
_DATA = 5  # the chart's figures lie in its own first rows, from this hidden column on; A is 0


def _draw(book: Book, styles: Styles, sheet: Sheet, page: Page | None) -> None:
    if page and page.width <= _DATA:
        return
    row = _CHART_ROW
    chart, title = weekly_chart(book, tr("Hours by week")), sheet_name(layout.SUMMARY)
    for at, (colour, dash) in enumerate(((look.BLUE, "solid"), (look.ORANGE, "dash")), row):
        if page is None or len(page.rows[at + 1 - page.top]) > _DATA:
            chart.add_series(
                {
                    "name": [title, at, _DATA],
                    "categories": [title, row - 1, _DATA + 1, row - 1, _DATA + MAX_WEEKS],
                    "values": [title, at, _DATA + 1, at, _DATA + MAX_WEEKS],
                    "line": {"color": colour, "width": 2, "dash_type": dash},
                }
            )
    chart.set_size({"width": 860, "height": 20 * _CHART_ROWS - 4})
    sheet.insert_chart(row - 1, 1, chart, {"object_position": 2, "description": tr("Hours by week")})


SUMMARY = Design(
    sheet=layout.SUMMARY,
    title=msgid("Annualised hours: summary"),
    columns=(Columns(28), Columns(24, RIGHT), Columns(72, {"indent": 1}), Columns(0, count=2 + MAX_WEEKS)),
    letters=marks.FOR_WORDS,
    notes_to=3,
    landscape=False,
    one_page=True,
    extras=_draw,
)


def summary_page(outcome: Outcome, *, older: bool = False, anonymous: bool = False) -> Page:
    page = Page(SUMMARY, outcome)
    page.skip()
    for sentence in opening(outcome, staffing=not anonymous):
        page.say(sentence, _LINE, marks.KEY_RUNS_ON)
    page.skip()
    is_sound, line = trust(outcome, advise=not anonymous)
    page.say(line, _LINE, "" if is_sound else marks.WARNING)
    found = sections(outcome, staffing=not anonymous)
    heading = tr("Read this first")
    _section(page, heading, found.pop(heading, []), marks.WARNING)
    if not older and (lines := _lines(outcome, anonymous)):
        page.skip()
        page.fold_to(_CHART_ROW)
        _chart(page, lines)
    for heading, figures in found.items():
        _section(page, heading, figures, marks.KEY)
    return page


def _section(page: Page, heading: str, lines: list[Line], key: str) -> None:
    if lines := [line for line in lines if not line.technical]:
        page.skip()
        page.heading(heading, 3)
    for line in lines:
        page.paragraph([line.label, line.figure], line.remark, _REMARK, key if line.key else marks.TEXT)


def _lines(outcome: Outcome, anonymous: bool) -> list[tuple[str, Floats]]:
    """The staff's hours and the demand. A council sees no input, and no hours that are withheld."""
    year, verdict = outcome.year, outcome.verdict or outcome.keep
    name = tr("Staff, as planned") if outcome.verdict else tr("Staff, under the previous plan")
    if anonymous:
        hours = np.sum([weeks for _, weeks in weekly_hours(outcome)], axis=0)
        return [(name, hours)] if np.nansum(hours) else []
    demand = (tr("Demand"), year.problem.demand.sum(axis=1))
    if verdict is None:
        return [(tr("Staff, in even weeks"), year.kept.sum(axis=0)), demand]
    return [(name, verdict.coverage.staff.sum(axis=1)), demand]


def _chart(page: Page, lines: list[tuple[str, Floats]]) -> None:
    aside = [None] * (_DATA - 1)
    page.add([*aside, None, *np.minimum(np.arange(1, MAX_WEEKS + 1), len(lines[0][1])).tolist()], "")
    for name, hours in lines:
        page.add([*aside, name, *map(finite, hours.round(6).tolist())], "")
    page.skip_to(_CHART_ROW + _CHART_ROWS)
