"""The sheet that says where a preset's values come from."""

from collections.abc import Sequence

from xl_annual.domain.declaration import Input
from xl_annual.domain.words import percent
from xl_annual.languages import LANGUAGES, language, msgid, number, sheet_name, speaking, term, tr
from xl_annual.presets import NO_ADVICE, Preset, Provision, Row
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.fitting import height_of
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, put, put_row, put_typed
from xl_annual.workbook.names.topics import TOPICS
from xl_annual.workbook.reading.source import Percent
from xl_annual.workbook.wording import worded_cell

_LAW_COLUMNS = {
    msgid("Setting"): 32,
    msgid("Value"): 14,
    msgid("Unit"): 20,
    msgid("Source"): 28,
    msgid("Remark"): 62,
}
_FILLED, _UNCHECKED = msgid("What the preset filled in"), msgid("What is not checked")
_LEFT = msgid("What you must still fill in on Settings")
_ADDED, _LEFT_ANYWHERE = msgid("The rows that it added"), msgid("What you must still fill in")
_ROW_HEADERS = (msgid("Sheet and row"), msgid("Figures"), "", msgid("Source"), msgid("Remark"))


def preset_rows(preset: Preset, year: int) -> list[Sequence[object]]:
    if preset.rows:
        origin = tr(
            "From: {law}. To change a value, use Settings. To change a row, click Show > {topic}.",
            law=tr(preset.law),
            topic=tr(TOPICS["rules"].label),
        )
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
    value = worded_cell(setting, provision.value)
    if setting.kind == "share" and isinstance(value, int | float):
        value = Percent(value)
    unit = "" if setting.kind == "share" else tr(setting.unit)
    return [tr(setting.label), value, unit, tr(provision.source), tr(provision.remark)]


def _added_row(row: Row) -> list[object]:
    table = names.TABLES[row.table]
    figures = "; ".join(_figure(table.column(column), row.cells[column]) for column in row.figures)
    where = tr("{name}: {value}", name=sheet_name(table.label), value=tr(row.name))
    return [where, figures, None, tr(row.source), tr(row.remark)]


def _figure(column: Input, value: float | str) -> str:
    if isinstance(value, str):
        shown = worded_cell(column, value)
    else:
        shown = percent(value) if column.kind == "share" else number(value, ".10g")
    name = tr(names.SETTINGS[column.name].label) if column.name in names.SETTINGS else term(column.name)
    return tr("{name}: {value}", name=name, value=shown)


def _label(name: str) -> str:
    table, _, column = name.partition(".")
    if not column:
        return tr(names.SETTINGS[name].label)
    return tr("{sheet}, column {column}", sheet=sheet_name(names.TABLES[table].label), column=column)


def _language_of(title: str) -> str:
    """A kept sheet may have been drawn in another language than the workbook now has."""
    for code in LANGUAGES:
        with speaking(code):
            if title.startswith(term(names.PRESET_TITLE)):
                return code
    return language()


def _is_one_of(cell: object, *messages: str) -> bool:
    return cell in (*messages, *map(tr, messages))


def draw_preset(book: Book, styles: Styles, rows: Sequence[Sequence[object]]) -> None:
    """From its rows alone, so that an older workbook's sheet is kept as it was worded."""
    sheet = look.add_sheet(book, names.PRESET_SHEET, tab=look.NAVY)
    with speaking(_language_of(str(rows[0][0]))):
        _draw_rows(sheet, styles, rows)
        has_added = any(_is_one_of(cells[0], _ADDED) for cells in rows)
    look.set_up_page(sheet, landscape=not has_added, pages_tall=1)


def _draw_rows(sheet: Sheet, styles: Styles, rows: Sequence[Sequence[object]]) -> None:
    last = len(_LAW_COLUMNS) - 1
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
            sheet.set_row(row, max(map(height_of, map(str, cells), room)))
        else:
            style = {1: warning, 2: styles.wrapped_note}.get(row, styles.wrapped)
            sheet.merge_range(row, 0, row, last, None, style)
            put(sheet, row, 0, str(cells[0]), style)
            sheet.set_row(row, height_of(str(cells[0]), sum(widths)))
