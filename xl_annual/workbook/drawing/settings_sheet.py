"""The sheet of single-cell inputs."""

from collections.abc import Mapping
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from xl_annual.domain.declaration import Input
from xl_annual.languages import language, msgid, number, percentage, sheet_name, term, tr
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.fitting import height_of
from xl_annual.workbook.drawing.sight import Sight
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, put, put_row, put_typed
from xl_annual.workbook.drawing.validation import validation_for
from xl_annual.workbook.names.topics import FIRST_SETTINGS
from xl_annual.workbook.wording import worded_cell

SHEET = "Settings"
_HEADINGS = {
    "Year": msgid("The year"),
    "Hours": msgid("Rules on hours"),
    "Balance": msgid("Balance and pools"),
    "Cost": msgid("Costs"),
    "Replan": msgid("Replanning"),
    "Limits": msgid("Limits on changes"),
    "Negotiate": msgid("Negotiating"),
    "Forecast": msgid("Forecast"),
    "Solve": msgid("The search"),
}
_HELP_WIDTH = 62
_COLUMNS = (
    msgid("Setting"),
    msgid("Value"),
    msgid("Unit"),
    msgid("If blank"),
    msgid("What it does"),
    msgid("Name"),
)
_HEADER = 2
_VALUE = 1
# Hours stay General: in a cell with a number format, Excel would show 37:30 as 1.56 and lose the time.
NUMBER_FORMATS = {"share": look.SHARE, "date": look.DATE, "time": "hh:mm"} | dict.fromkeys(
    ("name", "text", "weekdays"), look.TEXT
)


def draw_settings(book: Book, styles: Styles, values: Mapping[str, object], sight: Sight) -> None:
    sheet, widths = look.add_sheet(book, SHEET, tab=look.INPUT_TAB), _widths(values)
    sheet.outline_settings(True, False)  # the + stands above the rows that it shows
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    put(sheet, 0, 0, sheet.name, styles.title)
    lead = tr("Fill in the boxes that apply. A rule whose boxes are blank is off.")
    put(sheet, 1, 0, lead + " " + tr("The + in the margin shows more."), styles.note)
    put_row(sheet, _HEADER, 0, map(tr, _COLUMNS), styles.header)
    row = _HEADER + 1
    for heading, settings in _sections():
        hidden = [*(not sight.has_setting(setting) for setting in settings), False]
        sheet.set_row(row, 26, None, {"collapsed": hidden[0]})
        put_row(sheet, row, 0, [tr(heading), *[None] * (len(_COLUMNS) - 1)], styles.heading)
        for k, setting in enumerate(settings):
            row += 1
            _draw_setting(sheet, styles, row, setting, values.get(setting.name))
            height = max(height_of(tr(setting.label), widths[0]), height_of(tr(setting.help), _HELP_WIDTH))
            outline = {"level": 1, "hidden": True} if hidden[k] else {"collapsed": hidden[k + 1]}
            sheet.set_row(row, height, None, outline)
            _name(book, setting.name, row)
        row += 1
    row += 1
    put_row(sheet, row, 0, [tr("Workbook format (leave as it is)"), names.FORMAT_VERSION], styles.note)
    _name(book, names.FORMAT_VERSION_NAME, row)
    book.define_name(names.SHEET_LANGUAGE, f'="{language()}"')
    sheet.freeze_panes(_HEADER + 1, 0)
    look.set_up_page(sheet, repeat_rows=(_HEADER, _HEADER))


def _sections() -> list[tuple[str, list[Input]]]:
    rest = (
        (_HEADINGS[group], [setting for setting in settings if setting.name not in FIRST_SETTINGS])
        for group, settings in names.GROUPS.items()
    )
    return [(msgid("To begin with"), [names.SETTINGS[name] for name in FIRST_SETTINGS]), *rest]


def _widths(values: Mapping[str, object]) -> list[float]:
    settings = names.SETTINGS.values()
    choices = [term(choice) for setting in settings for choice in setting.choices]
    return [
        look.width_for([*(tr(s.label) for s in settings), tr("Workbook format (leave as it is)")], most=44),
        look.width_for([*choices, *(value for value in values.values() if isinstance(value, str))], 22, 40),
        look.width_for(tr(setting.unit) for setting in settings) + 1,
        look.width_for([tr("If blank"), *map(_if_blank, settings)]),
        _HELP_WIDTH,
        23,
    ]


def _draw_setting(sheet: Sheet, styles: Styles, row: int, setting: Input, value: object) -> None:
    box: dict[str, Any] = {"bg_color": look.PALE_YELLOW, "border": 1, "border_color": look.RULE}
    box |= {"num_format": NUMBER_FORMATS.get(setting.kind, "General"), "align": "right", "valign": "vcenter"}
    aside: dict[str, Any] = {"font_color": look.GREY, "valign": "vcenter"}
    put(sheet, row, 0, tr(setting.label), styles(valign="vcenter", text_wrap=True, bold=setting.required))
    put_typed(sheet, styles, row, _VALUE, worded_cell(setting, value), **box)
    put(sheet, row, 2, "" if setting.unit == "%" else tr(setting.unit), styles(**aside, indent=1))
    put(sheet, row, 3, _if_blank(setting), styles(**aside, bold=setting.required))
    put(sheet, row, 4, tr(setting.help), styles(**aside, text_wrap=True))
    put(sheet, row, 5, setting.name, styles(**aside, font_size=9))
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
