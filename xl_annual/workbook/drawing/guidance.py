"""The sheets that only explain: what to do first, and where a preset's values come from."""

from collections.abc import Sequence

from xl_annual.domain.words import percent
from xl_annual.languages import msgid, term, tr
from xl_annual.presets import NO_ADVICE, Preset, Provision, Row
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.styles import Book, Styles, put, put_row, put_typed

STEPS = (
    (
        msgid("Describe the year"),
        msgid(
            "Fill in the yellow tabs: Settings, Staff, Leave, Tasks, Skills and Demand. "
            "Import brings in an export."
        ),
        "check",
    ),
    (
        msgid("Plan"),
        msgid("Check inputs lists what to mend. Plan then finds everyone's weekly hours at least cost."),
        "plan",
    ),
    (msgid("Publish"), msgid("Read the Summary. Adopt plan makes the new hours the Previous plan."), "adopt"),
    (
        msgid("Replan"),
        msgid("When things move, update Demand, Leave, Actuals and Last week worked, then Replan."),
        "replan",
    ),
    (
        msgid("Bargain"),
        msgid("Put two rules or limits to try in Negotiation inputs. Negotiation table prices each pair."),
        "negotiate",
    ),
    (
        msgid("Close the year"),
        msgid("Next year starts a new workbook, with everyone's closing balance."),
        "next-year",
    ),
)
_LAW_COLUMNS = {
    msgid("Setting"): 32,
    msgid("Value"): 12,
    msgid("Unit"): 14,
    msgid("Source"): 28,
    msgid("Remark"): 62,
}
_FILLED, _UNCHECKED = msgid("What the preset filled in"), msgid("What is not checked")
_LEFT = msgid("What you must still fill in on Settings")
_ADDED, _LEFT_ANYWHERE = msgid("The rows that it added"), msgid("What you must still fill in")
_ROW_HEADERS = (msgid("Sheet and row"), msgid("Figures"), "", msgid("Source"), msgid("Remark"))
_MORE = (
    msgid("Part-timers: on Staff, click the + above the columns for FTE, Working days and Carried over."),
    msgid(
        "Shutdowns, and your own kinds of leave: right-click a tab, and Unhide Closures or Kinds of leave."
    ),
    msgid("The rules of a collective agreement: Unhide has a sheet for each kind, such as Averages."),
)


def draw_start(book: Book, styles: Styles, title: str) -> None:
    sheet = look.add_sheet(book, "Start", tab=look.NAVY)
    for column, width in enumerate((5, 20, 84, 28)):
        sheet.set_column(column, column, width)
    sheet.set_row(0, 36)
    put(sheet, 0, 0, title, styles.title)
    headers = [None, tr("Step"), tr("With the ribbon's buttons"), tr("Or with a command")]
    put_row(sheet, 1, 0, headers, styles.header)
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
        put(sheet, row, 1, tr(step), styles(**line, bold=True))
        put(sheet, row, 2, tr(what), styles(**line, text_wrap=True))
        put(
            sheet,
            row,
            3,
            tr("xl-annual {command} FILE", command=command),
            styles(**line, font_color=look.GREY),
        )
    for row, text in enumerate(_MORE, len(STEPS) + 3):
        put(sheet, row, 1, tr(text), styles.note)
    look.set_up_page(sheet, pages_tall=1)


def preset_rows(preset: Preset, year: int) -> list[Sequence[object]]:
    if preset.rows:
        origin = tr("From: {law}. To change a value, use Settings or the row's sheet.", law=tr(preset.law))
    else:
        origin = tr("From: {law}. To change a value, use Settings.", law=tr(preset.law))
    in_order = sorted(preset.rows, key=lambda row: list(names.TABLES).index(row.table))
    added: list[Sequence[object]] = [[tr(_ADDED)], list(map(tr, _ROW_HEADERS)), *map(_added_row, in_order)]
    return [
        [f"{term(names.PRESET_TITLE)}{tr(preset.title)}"],  # the reader knows the sheet by its first words
        [tr(NO_ADVICE)],
        [origin],
        [tr(_FILLED)],
        list(map(tr, _LAW_COLUMNS)),
        *map(_provision_row, preset.provisions_for(year)),
        *(added if preset.rows else []),
        [tr(_LEFT if preset.left_to_you.keys() <= names.SETTINGS.keys() else _LEFT_ANYWHERE)],
        *([f"{_label(name)}. {tr(why)}"] for name, why in preset.left_to_you.items()),
        [tr(_UNCHECKED)],
        *([tr(text)] for text in preset.not_checked),
    ]


def _provision_row(provision: Provision) -> list[object]:
    setting = names.SETTINGS[provision.name]
    return [tr(setting.label), provision.value, tr(setting.unit), tr(provision.source), tr(provision.remark)]


def _added_row(row: Row) -> list[object]:
    table = names.TABLES[row.table]
    figures = "; ".join(
        f"{column}: {percent(float(value)) if table.column(column).kind == 'share' else value}"
        for column, value in row.figures.items()
    )
    return [f"{tr(table.label)}: {row.name}", figures, None, tr(row.source), tr(row.remark)]


def _label(name: str) -> str:
    table, _, column = name.partition(".")
    if not column:
        return tr(names.SETTINGS[name].label)
    return tr("{sheet}, column {column}", sheet=tr(names.TABLES[table].label), column=column)


def _is_one_of(cell: object, *messages: str) -> bool:
    """A kept sheet may have been drawn in another language."""
    return cell in (*messages, *map(tr, messages))


def draw_preset(book: Book, styles: Styles, rows: Sequence[Sequence[object]]) -> None:
    """From its rows alone, so that an older workbook's sheet is kept as it was worded."""
    sheet, last = look.add_sheet(book, names.PRESET_SHEET, tab=look.NAVY), len(_LAW_COLUMNS) - 1
    for column, width in enumerate(_LAW_COLUMNS.values()):
        sheet.set_column(column, column, width)
    warning = styles(bold=True, bg_color=look.PALE_ORANGE, text_wrap=True, valign="vcenter")
    ruled = {"text_wrap": True, "valign": "top", "align": "left", "bottom": 1, "bottom_color": look.RULE}
    put(sheet, 0, 0, rows[0][0], styles.title)
    widths = list(_LAW_COLUMNS.values())
    among_added = False
    for row, cells in enumerate(rows[1:], 1):
        if _is_one_of(cells[0], _FILLED, _ADDED, _LEFT, _LEFT_ANYWHERE, _UNCHECKED):
            among_added = _is_one_of(cells[0], _ADDED)
            sheet.set_row(row, 30)
            put_row(sheet, row, 0, [cells[0], *[None] * last], styles.heading)
        elif all(_is_one_of(cell or "", *_LAW_COLUMNS, *_ROW_HEADERS) for cell in cells):
            put_row(sheet, row, 0, cells, styles.header)
        elif len(cells) > 1:
            room = widths
            if among_added:  # a row's figures take the columns of a value and its unit
                sheet.merge_range(row, 1, row, 2, None, styles(**ruled))
                room = [widths[0], widths[1] + widths[2], *widths[2:]]
            for column, cell in enumerate(cells):
                apart = {"left": 1, "left_color": look.RULE} if among_added and column > 2 else {}
                put_typed(sheet, styles, row, column, cell, **ruled, **apart)
            sheet.set_row(row, max(map(look.height_for, map(str, cells), room)))
        else:
            style = {1: warning, 2: styles.wrapped_note}.get(row, styles.wrapped)
            sheet.merge_range(row, 0, row, last, None, style)
            put(sheet, row, 0, str(cells[0]), style)
            sheet.set_row(row, look.height_for(str(cells[0]), sum(widths)))
    look.set_up_page(sheet, landscape=not any(_is_one_of(cells[0], _ADDED) for cells in rows), pages_tall=1)
