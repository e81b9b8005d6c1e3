"""The native charts.

A template's chart has a fixed range, and must fit any length of year. So its weeks are on an axis of dates,
which ends at the largest value, and the range's spare cells repeat the last week.
"""

from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from xl_annual.domain.arrays import Floats
from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, sheet_name, tr
from xl_annual.report import weeks
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.design import FIRST_COLUMN, RIGHT, STATUS_ROW, Columns, Design
from xl_annual.workbook.drawing.results.page import Page
from xl_annual.workbook.drawing.results.week_sheets import HEADER_ROW
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, put
from xl_annual.workbook.names import MAX_EMPLOYEES, MAX_WEEKS

# Rows and columns count from 0 here, as in XlsxWriter.
_PICKER = (3, 2)
_TOP = 6
_WEEK, _DEMAND, _STAFF, _WITH_TEMPS, _BEFORE, _AFTER = range(4, 10)
_SHOWN_WEEK, _SHOWN_BEFORE, _SHOWN_AFTER = range(10, 13)
# Below the longest year, since older workbooks have formulas to the right: a header, two rows by which
# their charts place each line's label at its peak, and the weeks.
_MORE = _TOP + MAX_WEEKS + 1
_LINES = {
    "subcontracted": (msgid("Subcontracted"), look.GREY),
    "stock": (msgid("Stock"), look.BLUE),
    "backlog": (msgid("Backlog"), look.RED),
}
_CHOOSE = msgid("Choose an employee:")
_SIZE = {"width": 860, "height": 330}


def weekly_chart(
    book: Book, title: str, x: dict[str, Any] | None = None, y: dict[str, Any] | None = None
) -> Any:
    weeks = {"name": tr("Week"), "num_format": "0", "major_unit": 4, "major_unit_type": "days"}
    axis = {"date_axis": True, "position_axis": "on_tick", "min": None} | (x or weeks)
    chart = line_chart(book, title, axis, y or {"name": tr("Hours"), "num_format": look.COUNT}, kind="line")
    # XlsxWriter always lets Excel choose the kind of axis, and for plain numbers that would be text.
    write_auto = chart._write_auto
    chart._write_auto = lambda _: write_auto("0")
    return chart


def line_chart(book: Book, title: str, x: dict[str, Any], y: dict[str, Any], kind: str = "scatter") -> Any:
    chart = book.add_chart({"type": kind} | ({"subtype": "straight"} if kind == "scatter" else {}))
    chart.set_title({"name": title, "name_font": {"size": 12, "color": look.NAVY}})
    plain = {"name_font": {"bold": False}, "line": {"color": look.GREY}, "min": 0}
    chart.set_x_axis(plain | x)
    chart.set_y_axis(plain | {"major_gridlines": {"visible": True, "line": {"color": look.PALE_GREY}}} | y)
    chart.set_legend({"position": "bottom"})
    chart.set_chartarea({"border": {"color": look.RULE}})
    chart.show_hidden_data()
    return chart


def series(name: str, sheet: str, rows: range, x: int, y: int, colour: str, dash: str) -> dict[str, Any]:
    return {
        "name": name,
        "categories": [sheet_name(sheet), rows[0], x, rows[-1], x],
        "values": [sheet_name(sheet), rows[0], y, rows[-1], y],
        "line": {"color": colour, "width": 2, "dash_type": dash},
    }


def _draw(book: Book, styles: Styles, sheet: Sheet, page: Page | None) -> None:
    compared = page is None or book.get_worksheet_by_name(sheet_name(layout.CHANGES)) is not None
    _picker(sheet, styles, page)
    _lookups(sheet, page, compared)
    rows = range(_TOP, _TOP + MAX_WEEKS)
    demand = weekly_chart(book, tr("Demand against capacity"))
    for name, column, colour, dash in (
        (tr("Demand"), _DEMAND, look.NAVY, "solid"),
        (tr("Staff"), _STAFF, look.ORANGE, "dash"),
        (tr("Staff and temps"), _WITH_TEMPS, look.GREEN, "round_dot"),
    ):
        demand.add_series(series(name, layout.CHARTS, rows, _SHOWN_WEEK, column, colour, dash))
    _other_ways(demand, page)
    person = weekly_chart(
        book, tr("The chosen employee, before and after") if compared else tr("The chosen employee")
    )
    if compared:
        person.add_series(
            series(tr("Before"), layout.CHARTS, rows, _SHOWN_WEEK, _SHOWN_BEFORE, look.GREY, "dash")
        )
    name = tr("After") if compared else tr("Hours")
    person.add_series(series(name, layout.CHARTS, rows, _SHOWN_WEEK, _SHOWN_AFTER, look.BLUE, "solid"))
    for chart, row, description in (
        (person, 5, tr("One employee's hours by week")),
        (demand, 23, tr("Demand and capacity by week")),
    ):
        chart.set_size(_SIZE)
        sheet.insert_chart(row, 1, chart, {"object_position": 3, "description": description})
    sheet.print_area(0, 1, 42, 3)


def _other_ways(chart: Any, page: Page | None) -> None:
    """Labelled on the line, since the template's legend would name them for firms that have none."""
    title, first = sheet_name(layout.CHARTS), len(chart.series)
    categories = {"categories": [title, _TOP, _SHOWN_WEEK, _TOP + MAX_WEEKS - 1, _SHOWN_WEEK]}
    for at, (name, colour) in enumerate(_LINES.values()):
        if page and _cell(page, _MORE + 2, _DEMAND + at) is None:
            continue
        line = series(tr(name), layout.CHARTS, _weeks_below(0), _WEEK, _DEMAND + at, colour, "solid")
        peak = series(tr(name), layout.CHARTS, _weeks_below(at), _WEEK, _BEFORE, colour, "solid")
        label = {"series_name": True, "position": "above", "font": {"color": colour, "bold": True}}
        chart.add_series(line | categories)
        chart.add_series(peak | categories | {"line": {"none": True}, "data_labels": label})
    chart.set_legend({"position": "bottom", "delete_series": list(range(first, len(chart.series)))})


def _weeks_below(years: int) -> range:
    """A hidden column has a year of rows for each line's label, empty but for its peak."""
    return range(_MORE + 3 + years * MAX_WEEKS, _MORE + 3 + (years + 1) * MAX_WEEKS)


def _column_of(sheet: str) -> str:
    cells = xl_range_abs(HEADER_ROW, 1, HEADER_ROW + MAX_EMPLOYEES - 1, 1)
    return f"{quote_sheetname(sheet_name(sheet))}!{cells}"


def _picker(sheet: Sheet, styles: Styles, page: Page | None) -> None:
    style = styles(num_format=look.TEXT, bg_color=look.PALE_YELLOW, border=1, border_color=look.RULE)
    put(sheet, *_PICKER, _cell(page, *_PICKER), style)
    staff = _column_of(layout.HOURS)
    source = f"=OFFSET({staff},0,0,MAX(1,COUNTA({staff})),1)"
    sheet.data_validation(*_PICKER, *_PICKER, {"validate": "list", "source": source})


def _lookups(sheet: Sheet, page: Page | None, compared: bool) -> None:
    """Formulas that follow the picker. Past the year's end they repeat its last week, which draws nothing."""
    sheet.set_column(_BEFORE, _SHOWN_AFTER, None, None, {"hidden": True})

    def hours(source: str, found_in: str, row: int) -> str:
        cells = xl_range_abs(0, 2, HEADER_ROW + MAX_EMPLOYEES - 1, 1 + MAX_WEEKS)
        grid = f"{quote_sheetname(sheet_name(source))}!{cells}"
        return f"IF({found_in}*K{row + 1}=0,0,N(INDEX({grid},{found_in},K{row + 1})))"

    # EXACT, because MATCH would take * and ? in a name for wildcards.
    for column, source in ((_SHOWN_AFTER, layout.HOURS), (_SHOWN_BEFORE, layout.CHANGES))[: 1 + compared]:
        staff = _column_of(source)
        found = f"=SUMPRODUCT(MAX(EXACT({staff},$C$4)*ROW({staff})))"
        sheet.write_formula(_TOP - 1, column, found, None, _cell(page, _TOP - 1, _AFTER) or 0)
    last = max(row for row in range(_TOP, _MORE) if _cell(page, row, _WEEK)) if page else 0
    all_weeks = xl_range_abs(_TOP, _WEEK, _TOP + MAX_WEEKS - 1, _WEEK)
    for week, row in enumerate(range(_TOP, _TOP + MAX_WEEKS), 1):
        formulas = {
            (_SHOWN_WEEK, _WEEK): f"=MIN({week},MAX({all_weeks}))",
            (_SHOWN_AFTER, _AFTER): f"={hours(layout.HOURS, f'$M${_TOP}', row)}",
        }
        if compared:
            formulas[_SHOWN_BEFORE, _BEFORE] = f"=M{row + 1}-{hours(layout.CHANGES, f'$L${_TOP}', row)}"
        for (column, known), formula in formulas.items():
            sheet.write_formula(row, column, formula, None, _cell(page, min(row, last), known) or 0)


def _cell(page: Page | None, row: int, column: int) -> layout.Value:
    cells = page.rows[row + 1 - STATUS_ROW] if page and row + 1 < page.next_row else []
    return cells[column] if column < len(cells) else None


CHARTS = Design(
    sheet=layout.CHARTS,
    title=msgid("Charts"),
    columns=(Columns(22, holds=(_CHOOSE,)), Columns(34), Columns(70), Columns(14, RIGHT, 4)),
    letters=marks.HEADER + marks.COUNT + marks.NUMBER,
    headers=(_TOP,),
    header_lines=2,
    landscape=False,
    one_page=True,
    last_cleared=_AFTER + 1,
    extras=_draw,
)


def _peak_week(line: Floats) -> int:
    """Of equal peaks, the most central, where a label is clear of the axis."""
    return min(
        (t + 1 for t in range(len(line)) if line[t] == line.max()), key=lambda w: abs(2 * w - len(line))
    )


def charts_page(outcome: Outcome) -> Page:
    """Starts on the employee who bears the most change.

    Their hours go in hidden columns too, as what the formulas show in a viewer that does not calculate.
    """
    year, (hours, verdict) = outcome.year, weeks.plan_of(outcome)
    page, chosen = Page(CHARTS, outcome), int(verdict.changes.borne.argmax())
    page.add([tr(_CHOOSE), year.problem.staff[chosen].name], "")
    page.skip_to(_TOP)
    aside = [None] * (_WEEK + 1 - FIRST_COLUMN)
    blank = marks.NONE * len(aside)
    header = [tr("Week"), tr("Demand"), tr("Staff"), tr("Staff and temps")]
    page.add([*aside, *header, None, HEADER_ROW + 1 + chosen], blank + marks.HEADER)
    covered, after = verdict.coverage, hours[chosen]
    totals = [
        table.sum(axis=1) for table in (year.problem.demand, covered.staff, covered.staff + covered.temps)
    ]
    columns = [*totals, after - weeks.moves(year, hours)[chosen], after]
    for week, values in enumerate(zip(*(column.round(6).tolist() for column in columns), strict=True), 1):
        page.add([*aside, week, *values], blank + marks.COUNT + marks.NUMBER)
    lines = [getattr(covered, name).sum(axis=1).round(6) for name in _LINES]
    if any(line.any() for line in lines):
        page.skip_to(_MORE + 1)
        page.add([*aside, tr("Week"), *(tr(name) for name, _ in _LINES.values())], blank + marks.HEADER)
        table = [[_peak_week(line), float(line.max()), *line.tolist()] for line in lines]
        for at, label in enumerate([tr("Peak week"), tr("Peak"), *range(1, year.problem.weeks + 1)]):
            figures = [own[at] if own[1] else None for own in table]
            page.add([*aside, label, *figures], blank + marks.COUNT + (marks.NUMBER if at else marks.COUNT))
        for at, (when, peak, *_) in enumerate(table):
            if peak:
                row = _weeks_below(at)[int(when) - 1] + 1
                page.skip_to(row + 1)
                cells = page.rows[row - STATUS_ROW]
                cells += [*[None] * (_BEFORE - len(cells)), peak]
    return page
