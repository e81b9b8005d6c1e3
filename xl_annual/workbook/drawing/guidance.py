"""The Start sheet: what is still missing, and what to do then."""

from xl_annual.languages import msgid, sheet_name, tr
from xl_annual.workbook import names
from xl_annual.workbook.contents import Contents
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.fitting import height_of
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, put, put_row
from xl_annual.workbook.drawing.to_do import ADVISED, DONE, MISSING, NOT_NEEDED, several_tasks, to_do
from xl_annual.workbook.formulas import quoted

STEPS = (
    (
        msgid("Describe the year"),
        msgid("Fill in what the Start sheet says is missing. Import brings in an export."),
        "check",
    ),
    (
        msgid("Plan"),
        msgid("Check inputs lists what to mend. Plan then finds everyone's weekly hours at least cost."),
        "plan",
    ),
    (
        msgid("Publish"),
        msgid(
            "Read the Summary, and export the notices for staff. Adopt plan keeps these hours to replan from."
        ),
        "adopt",
    ),
    (
        msgid("Replan"),
        msgid("When things move, update Demand, Leave, Actuals and Last week worked, then Replan."),
        "replan",
    ),
    (
        msgid("Bargain"),
        msgid(
            "Under Show, choose Negotiating, and name two rules to try. Negotiation table prices each pair."
        ),
        "negotiate",
    ),
    (
        msgid("Close the year"),
        msgid("Next year starts a new workbook, with everyone's closing balance."),
        "next-year",
    ),
)
_STATES = {
    MISSING: (look.RED, look.PALE_RED),
    ADVISED: (look.NAVY, look.PALE_YELLOW),
    DONE: (look.GREEN, look.PALE_GREEN),
}
_LINE = {"valign": "vcenter", "bottom": 1, "bottom_color": look.RULE, "text_wrap": True}
_TEXT_WIDTH = 72
_FIRST = 3  # the row of the first thing to do


def draw_start(book: Book, styles: Styles, title: str, contents: Contents) -> None:
    sheet, items = look.add_sheet(book, "Start", tab=look.NAVY), to_do(contents)
    commands = [tr("xl-annual {command} FILE", command=command) for _, _, command in STEPS[1:]]
    labels = [*(item.label for item in items), *(tr(step) for step, _, _ in STEPS)]
    widths = (
        look.width_for(labels, least=20, most=50),
        _TEXT_WIDTH,
        look.width_for([*commands, tr(NOT_NEEDED), tr("Or with a command")]),
    )
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.set_row(0, 36)
    put(sheet, 0, 0, title, styles.title)

    put_row(sheet, _FIRST - 1, 0, [tr("Go to"), tr("What to fill in"), None], styles.header)
    link = styles(**_LINE, font_color=look.BLUE, underline=1)
    for row, item in enumerate(items, _FIRST):
        sheet.set_row(row, 4 + height_of(item.what, _TEXT_WIDTH))
        sheet.write_url(row, 0, f"internal:{item.link}", link, item.label)
        put(sheet, row, 1, item.what, styles(**_LINE))
        state = styles(**_LINE, align="center", font_color=look.GREY)
        sheet.write_formula(row, 2, item.state.formula, state, item.state.value)
    row = _FIRST + len(items)
    for word, (ink, paper) in _STATES.items():
        rule = {"type": "cell", "criteria": "==", "value": quoted(tr(word))}
        sheet.conditional_format(
            _FIRST, 2, row - 1, 2, rule | {"format": styles(bold=True, font_color=ink, bg_color=paper)}
        )
    tasks = several_tasks(contents)
    warning = styles(bold=True, font_color=look.RED, text_wrap=True, valign="vcenter")
    sheet.merge_range(row, 0, row, 2, None, warning)
    sheet.write_formula(row, 0, tasks.formula, warning, tasks.value)
    sheet.set_row(row, height_of(tasks.cases[0][1], sum(widths), 12))
    missing = sum(item.state.value == tr(MISSING) for item in items) + bool(tasks.value)
    _draw_verdict(sheet, styles, row, missing)

    row += 1
    put_row(
        sheet, row, 0, [tr("Then"), tr("With the ribbon's buttons"), tr("Or with a command")], styles.header
    )
    for (step, what, _), command in zip(STEPS[1:], commands, strict=True):
        row += 1
        sheet.set_row(row, 4 + height_of(tr(what), _TEXT_WIDTH))
        put(sheet, row, 0, tr(step), styles(**_LINE, bold=True))
        put(sheet, row, 1, tr(what), styles(**_LINE))
        put(sheet, row, 2, command, styles(**_LINE, font_color=look.GREY))
    more = [
        tr(
            "Part-timers, leave, several kinds of work, the rules of an agreement and more: choose them "
            "under Show on the ribbon, or with 'xl-annual new FILE --with TOPIC'."
        )
    ]
    if contents.preset:
        more.append(
            tr(
                "The sheet {sheet} lists the rules that are already filled in, what is left to you, and "
                "what is not checked.",
                sheet=sheet_name(names.PRESET_SHEET),
            )
        )
    for at, text in enumerate(more, row + 2):
        sheet.merge_range(at, 0, at, 2, None, styles.wrapped_note)
        put(sheet, at, 0, text, styles.wrapped_note)
        sheet.set_row(at, height_of(text, sum(widths)))
    look.set_up_page(sheet, pages_tall=1)


def _draw_verdict(sheet: Sheet, styles: Styles, end: int, missing: int) -> None:
    """`end` is the row after the list, which holds the line on several kinds of work."""
    count = f'(COUNTIF(C{_FIRST + 1}:C{end},{quoted(tr(MISSING))})+(A{end + 1}<>""))'
    ready = tr("Nothing is missing. Click Plan.")
    before, _, after = tr("Still missing before you can plan: {count}", count="\0").partition("\0")
    sheet.set_row(1, 26)
    sheet.write_formula(
        1,
        0,
        f"=IF({count}=0,{quoted(ready)},{quoted(before)}&{count}&{quoted(after)})",
        styles(bold=True, font_size=12, valign="top"),
        f"{before}{missing}{after}" if missing else ready,
    )
