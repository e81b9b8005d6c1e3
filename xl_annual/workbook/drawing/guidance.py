"""The sheets that only explain: what to do first, and where a preset's values come from."""

from collections.abc import Sequence

from xl_annual.presets import NO_ADVICE, Preset
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.styles import Book, Styles, put, put_row, put_typed

STEPS = (
    (
        "Describe the year",
        "Fill in the yellow tabs: Settings, Staff, Leave, Tasks, Skills and Demand. "
        "Import brings in an export.",
        "check",
    ),
    (
        "Plan",
        "Check inputs lists what to mend. Plan then finds everyone's weekly hours at least cost.",
        "plan",
    ),
    ("Publish", "Read the Summary. Adopt plan makes the new hours the Previous plan.", "adopt"),
    (
        "Replan",
        "When things move, update Demand, Leave, Actuals and Last week worked, then Replan.",
        "replan",
    ),
    ("Bargain", "Put limits to try in Negotiation inputs. Negotiation table prices each pair.", "negotiate"),
    ("Close the year", "Next year starts a new workbook, with everyone's closing balance.", "next-year"),
)
_LAW_COLUMNS = {"Setting": 32, "Value": 12, "Unit": 14, "Source": 28, "Remark": 62}
_FILLED, _UNCHECKED = "What the preset filled in", "What is not checked"
_LEFT = "What you must still fill in on Settings"
_MORE = (
    "Part-timers: on Staff, click the + above the columns for FTE, Working days and Carried over.",
    "Shutdowns, and your own kinds of leave: right-click a tab, and Unhide Closures or Kinds of leave.",
)


def draw_start(book: Book, styles: Styles, title: str) -> None:
    sheet = look.add_sheet(book, "Start", tab=look.NAVY)
    for column, width in enumerate((5, 20, 84, 28)):
        sheet.set_column(column, column, width)
    sheet.set_row(0, 36)
    put(sheet, 0, 0, title, styles.title)
    put_row(sheet, 1, 0, [None, "Step", "With the ribbon's buttons", "Or with a command"], styles.header)
    line = {"valign": "vcenter", "bottom": 1, "bottom_color": look.RULE}
    for number, (step, what, command) in enumerate(STEPS, 1):
        row = number + 1
        sheet.set_row(row, 34)
        put(
            sheet,
            row,
            0,
            number,
            styles(**line, bold=True, font_size=14, font_color=look.BLUE, align="center"),
        )
        put(sheet, row, 1, step, styles(**line, bold=True))
        put(sheet, row, 2, what, styles(**line, text_wrap=True))
        put(sheet, row, 3, f"xl-annual {command} FILE", styles(**line, font_color=look.GREY))
    for row, text in enumerate(_MORE, len(STEPS) + 3):
        put(sheet, row, 1, text, styles.note)
    look.set_up_page(sheet, pages_tall=1)


def preset_rows(preset: Preset, year: int) -> list[Sequence[object]]:
    provisions = (
        [names.SETTINGS[p.name].label, p.value, names.SETTINGS[p.name].unit, p.source, p.remark]
        for p in preset.provisions_for(year)
    )
    return [
        [f"{names.PRESET_TITLE}{preset.title}"],
        [NO_ADVICE],
        [f"From: {preset.law}. To change a value, use Settings."],
        [_FILLED],
        list(_LAW_COLUMNS),
        *provisions,
        [_LEFT],
        *([f"{names.SETTINGS[name].label}. {why}"] for name, why in preset.left_to_you.items()),
        [_UNCHECKED],
        *([text] for text in preset.not_checked),
    ]


def draw_preset(book: Book, styles: Styles, rows: Sequence[Sequence[object]]) -> None:
    """From its rows alone, so that an older workbook's sheet is kept as it was worded."""
    sheet, last = look.add_sheet(book, names.PRESET_SHEET, tab=look.NAVY), len(_LAW_COLUMNS) - 1
    for column, width in enumerate(_LAW_COLUMNS.values()):
        sheet.set_column(column, column, width)
    warning = styles(bold=True, bg_color=look.PALE_ORANGE, text_wrap=True, valign="vcenter")
    ruled = {"text_wrap": True, "valign": "top", "align": "left", "bottom": 1, "bottom_color": look.RULE}
    put(sheet, 0, 0, rows[0][0], styles.title)
    for row, cells in enumerate(rows[1:], 1):
        if cells[0] in (_FILLED, _LEFT, _UNCHECKED):
            sheet.set_row(row, 30)
            put_row(sheet, row, 0, [cells[0], *[None] * last], styles.heading)
        elif list(cells) == list(_LAW_COLUMNS):
            put_row(sheet, row, 0, cells, styles.header)
        elif len(cells) > 1:
            for column, cell in enumerate(cells):
                put_typed(sheet, styles, row, column, cell, **ruled)
            sheet.set_row(row, max(map(look.height_for, map(str, cells), _LAW_COLUMNS.values())))
        else:
            style = {1: warning, 2: styles.wrapped_note}.get(row, styles.wrapped)
            sheet.merge_range(row, 0, row, last, None, style)
            put(sheet, row, 0, str(cells[0]), style)
            sheet.set_row(row, look.height_for(str(cells[0]), sum(_LAW_COLUMNS.values())))
    look.set_up_page(sheet, pages_tall=1)
