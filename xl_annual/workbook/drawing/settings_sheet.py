"""The sheet of single-cell inputs."""

from collections.abc import Mapping
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from xl_annual.domain.declaration import Input
from xl_annual.languages import language, msgid, number, percentage, sheet_name, term, tr
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, put, put_row, put_typed
from xl_annual.workbook.drawing.validation import validation_for
from xl_annual.workbook.wording import worded_cell

SHEET = "Settings"
_HEADINGS = {
    "Year": msgid("The year"),
    "Hours": msgid("Rules on hours"),
    "Balance": msgid("Balance and pools (the + in the margin shows more)"),
    "Cost": msgid("Costs"),
    "Replan": msgid("Replanning"),
    "Limits": msgid("Limits on changes"),
    "Negotiate": msgid("Negotiating"),
    "Forecast": msgid("Forecast (the + in the margin shows more)"),
    "Solve": msgid("The search"),
}
_HELP_WIDTH = 62
_COLUMNS = {
    msgid("Setting"): 39,
    msgid("Value"): 16,
    msgid("Unit"): 13,
    msgid("If blank"): 13,
    msgid("What it does"): _HELP_WIDTH,
    msgid("Name"): 23,
}
_HEADER = 2
_VALUE = 1
# Hours stay General: in a cell with a number format, Excel would show 37:30 as 1.56 and lose the time.
NUMBER_FORMATS = {"share": look.SHARE, "date": look.DATE, "time": "hh:mm"} | dict.fromkeys(
    ("name", "text", "weekdays"), look.TEXT
)


def draw_settings(book: Book, styles: Styles, values: Mapping[str, object]) -> None:
    sheet = look.add_sheet(book, SHEET, tab=look.INPUT_TAB)
    sheet.outline_settings(True, False)  # the + stands above the rows that it shows
    for column, width in enumerate(_COLUMNS.values()):
        sheet.set_column(column, column, width)
    put(sheet, 0, 0, tr("Settings"), styles.title)
    put(sheet, 1, 0, tr("Fill in the boxes that apply. A rule whose boxes are blank is off."), styles.note)
    put_row(sheet, _HEADER, 0, [tr(header) for header in _COLUMNS], styles.header)
    row = _HEADER + 1
    for group, settings in names.GROUPS.items():
        sheet.set_row(row, 26)
        put_row(
            sheet, row, 0, [tr(_HEADINGS.get(group, group)), *[None] * (len(_COLUMNS) - 1)], styles.heading
        )
        for setting in settings:
            row += 1
            _draw_setting(sheet, styles, row, setting, values.get(setting.name))
            _name(book, setting.name, row)
        row += 1
    row += 1
    put_row(sheet, row, 0, [tr("Workbook format (leave as it is)"), names.FORMAT_VERSION], styles.note)
    _name(book, names.FORMAT_VERSION_NAME, row)
    book.define_name(names.SHEET_LANGUAGE, f'="{language()}"')
    sheet.freeze_panes(_HEADER + 1, 0)
    look.set_up_page(sheet, repeat_rows=(_HEADER, _HEADER))


def _draw_setting(sheet: Sheet, styles: Styles, row: int, setting: Input, value: object) -> None:
    box: dict[str, Any] = {"bg_color": look.PALE_YELLOW, "border": 1, "border_color": look.RULE}
    box |= {"num_format": NUMBER_FORMATS.get(setting.kind, "General"), "align": "right", "valign": "vcenter"}
    aside: dict[str, Any] = {"font_color": look.GREY, "valign": "vcenter"}
    put(sheet, row, 0, tr(setting.label), styles(valign="vcenter", bold=setting.required))
    put_typed(sheet, styles, row, _VALUE, worded_cell(setting, value), **box)
    put(sheet, row, 2, "" if setting.unit == "%" else tr(setting.unit), styles(**aside, indent=1))
    put(sheet, row, 3, _if_blank(setting), styles(**aside, bold=setting.required))
    put(sheet, row, 4, tr(setting.help), styles(**aside, text_wrap=True))
    put(sheet, row, 5, setting.name, styles(**aside, font_size=9))
    folded = setting.aside and value in (None, setting.default)
    sheet.set_row(
        row,
        look.height_for(tr(setting.help), _HELP_WIDTH + 4),
        None,
        {"level": 1, "hidden": True} if folded else {},
    )
    if validation := validation_for(setting):
        sheet.data_validation(row, _VALUE, row, _VALUE, validation)


def _if_blank(setting: Input) -> str:
    if setting.required:
        return tr("must be set")
    default = language() if setting is names.LANGUAGE else setting.default
    if isinstance(default, int | float):
        return percentage(default) if setting.kind == "share" else number(default)
    return term(default or "")


def _name(book: Book, name: str, row: int) -> None:
    book.define_name(
        name,
        f"={quote_sheetname(sheet_name(SHEET))}!{xl_rowcol_to_cell(row, _VALUE, row_abs=True, col_abs=True)}",
    )
