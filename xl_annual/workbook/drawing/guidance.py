"""The sheets that only explain: what to do first, and where a preset's values come from."""

from collections.abc import Iterable

from xl_annual.presets import NO_ADVICE, Preset
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.styles import Book, Format, Sheet, Styles, put, put_row

STEPS = (
    (
        "Describe the year",
        "Fill in the yellow tabs: Settings, Staff, Leave, Tasks, Skills and Demand.",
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
)
_LAW_COLUMNS = {"Setting": 32, "Value": 9, "Unit": 14, "Source": 28, "Remark": 62}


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
    look.set_up_page(sheet, pages_tall=1)


def draw_preset(book: Book, styles: Styles, preset: Preset) -> None:
    sheet = look.add_sheet(book, "Preset", tab=look.NAVY)
    for column, width in enumerate(_LAW_COLUMNS.values()):
        sheet.set_column(column, column, width)
    put(sheet, 0, 0, f"Starting values: {preset.title}", styles.title)
    warning = styles(bold=True, bg_color=look.PALE_ORANGE, text_wrap=True, valign="vcenter")
    row = _paragraphs(sheet, 1, [NO_ADVICE], warning)
    row = _paragraphs(
        sheet, row, [f"From: {preset.law}. To change a value, use Settings."], styles.wrapped_note
    )

    row = _heading(sheet, styles, row, "What the preset filled in")
    put_row(sheet, row, 0, _LAW_COLUMNS, styles.header)
    cell = styles(text_wrap=True, valign="top", align="left", bottom=1, bottom_color=look.RULE)
    for provision in preset.provisions:
        row += 1
        setting = names.SETTINGS[provision.name]
        put_row(
            sheet,
            row,
            0,
            [setting.label, provision.value, setting.unit, provision.source, provision.remark],
            cell,
        )
        sheet.set_row(row, max(look.height_for(provision.source, 28), look.height_for(provision.remark, 62)))

    row = _heading(sheet, styles, row + 1, "What you must still fill in on Settings")
    left = (f"{names.SETTINGS[name].label}. {why}" for name, why in preset.left_to_you.items())
    row = _paragraphs(sheet, row, left, styles.wrapped)
    row = _heading(sheet, styles, row, "What is not checked")
    _paragraphs(sheet, row, preset.not_checked, styles.wrapped)
    look.set_up_page(sheet, pages_tall=1)


def _heading(sheet: Sheet, styles: Styles, row: int, text: str) -> int:
    sheet.set_row(row, 30)
    put_row(sheet, row, 0, [text, *[None] * (len(_LAW_COLUMNS) - 1)], styles.heading)
    return row + 1


def _paragraphs(sheet: Sheet, row: int, texts: Iterable[str], style: Format) -> int:
    for text in texts:
        sheet.merge_range(row, 0, row, len(_LAW_COLUMNS) - 1, text, style)
        sheet.set_row(row, look.height_for(text, sum(_LAW_COLUMNS.values())))
        row += 1
    return row
