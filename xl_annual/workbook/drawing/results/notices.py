"""A notice for each employee: a page in a file of its own, with nothing about anybody else."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, tr
from xl_annual.report import listings, weeks
from xl_annual.rules.holidays.terms import proposed_in
from xl_annual.rules.together import tallies_of
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results.layout import Value
from xl_annual.workbook.drawing.styles import Format, Sheet, Styles, open_book, put, put_row
from xl_annual.workbook.names import LEAVE_MARK
from xl_annual.workbook.output import fresh_path, safe_names, write_whole

# A column of the People sheet, its label here, and whether a zero is worth showing.
_BALANCE = (
    ("Contract", msgid("Hours in your contract"), True),
    ("Carried over", msgid("Carried over: ahead (+), behind (−)"), False),
    ("Due", msgid("Hours due this year"), False),
    ("Worked", msgid("Worked so far"), False),
    ("Today", msgid("Today: ahead (+), behind (−)"), False),
    ("Credited", msgid("Credited for absence"), False),
    ("Remaining", msgid("Still to work"), True),
    ("Overtime", msgid("Overtime"), True),
    ("Unworked", msgid("Not to be worked"), False),
)
_CHANGE = (
    ("Changed weeks", msgid("Weeks changed"), True),
    ("Hours moved", msgid("Hours moved"), True),
    ("Hours moved since first plan", msgid("Hours moved since the first plan"), True),
)
_MONEY = ("Notice premium",)  # what a change costs the firm, which need not be what it pays
_FORMATS = {"Week": "0", "Begins": look.DATE, "Change": "+0.00;-0.00"}
_TOP = 4
_ROWS_A_PAGE = 60


@dataclass(frozen=True)
class _Notice:
    name: str
    balance: Sequence[tuple[str, float]]
    weeks: dict[str, Sequence[Value]]


def write_notices(folder: Path, outcome: Outcome) -> list[Path]:
    """One workbook for each employee, in the order of the staff. No file is written over."""
    weeks.plan_of(outcome)
    folder.mkdir(parents=True, exist_ok=True)
    stems = safe_names(employee.name for employee in outcome.year.problem.staff)
    return [
        write_whole(fresh_path(folder / f"{stem}.xlsx"), partial(_write, notice))
        for stem, notice in zip(stems, _notices(outcome), strict=True)
    ]


def _notices(outcome: Outcome) -> Iterator[_Notice]:
    year, hours = outcome.year, weeks.plan_of(outcome)[0]
    people, dates = listings.people(outcome), weeks.week_dates(year)
    people["Due"] = np.where(year.terms.carried_over != 0, year.terms.hours_due, 0.0).tolist()
    people["Today"] = listings.standing(outcome)["Today"] if year.past_weeks else [0.0] * len(hours)
    moves, off = weeks.moves(year, hours), weeks.days_off(year, hours)
    tallies = [
        tally for tally in tallies_of(year, hours) if not tally.of_change and tally.heading not in _MONEY
    ]
    notes = {
        tr("past"): np.broadcast_to(np.arange(year.problem.weeks) < year.past_weeks, hours.shape),
        tr("frozen"): year.closed & (np.arange(year.problem.weeks) >= year.past_weeks),
        tr("not employed"): ~year.attendance.employed,
        tr("leave"): off & year.attendance.employed & ~proposed_in(year),
        tr("part week"): weeks.part_weeks(year),
        **{tally.note: tally.weeks for tally in tallies if tally.weeks is not None and tally.note},
    }
    lines = (*_BALANCE, *((tally.heading, tally.heading, False) for tally in tallies), *_CHANGE)
    for i, employee in enumerate(year.problem.staff):
        table: dict[str, Sequence[Value]] = {msgid("Week"): range(1, year.problem.weeks + 1)}
        if dates:
            table |= {msgid("Calendar"): weeks.week_labels(year), msgid("Begins"): dates}
        after = [
            LEAVE_MARK if away else worked for away, worked in zip(off[i], hours[i].tolist(), strict=True)
        ]
        if year.replanning and year.problem.previous_plan is not None:
            table[msgid("Before")] = [
                LEAVE_MARK if np.isnan(was) else was for was in year.problem.previous_plan[i]
            ]
            table |= {msgid("After"): after, msgid("Change"): [move or None for move in moves[i].tolist()]}
        else:
            table[msgid("Hours")] = after
        table[msgid("Note")] = [
            ", ".join(note for note, flags in notes.items() if flags[i, t]) for t in range(year.problem.weeks)
        ]
        balance = [
            (tr(label), people[column][i])
            for column, label, always in lines
            if column in people and (always or people[column][i])
        ]
        yield _Notice(employee.name, balance, table)


def _write(notice: _Notice, path: Path) -> None:
    with open_book(path, title=tr("Your hours")) as (book, styles):
        sheet = look.add_sheet(book, "Your hours")
        put(sheet, 0, 0, tr("Your hours for the year"), styles.title)
        put(sheet, 1, 0, notice.name, styles(bold=True, font_size=13))
        if "Change" in notice.weeks:
            remark = tr(
                "Before is the plan that you were last given. In past weeks, After shows the hours on record."
            )
            put(sheet, 2, 0, remark, styles.note)
        _weeks(sheet, styles, notice)
        _balance(sheet, styles, notice, len(notice.weeks) + 1)
        sheet.freeze_panes(_TOP + 1, 0)
        tall = 1 if len(notice.weeks["Week"]) <= _ROWS_A_PAGE else 0
        look.set_up_page(sheet, landscape=False, pages_tall=tall, repeat_rows=(_TOP, _TOP))


def _ruled(styles: Styles, **properties: object) -> Format:
    return styles(bottom=1, bottom_color=look.RULE, **properties)


def _weeks(sheet: Sheet, styles: Styles, notice: _Notice) -> None:
    changes = notice.weeks.get("Change")
    for column, (header, values) in enumerate(notice.weeks.items()):
        note = header == "Note"
        width = look.width_for(values, least=22, most=60) if note else 12 if header == "Begins" else 9.5
        sheet.set_column(column, column, width)
        put(
            sheet,
            _TOP,
            column,
            f"  {tr(header)}" if note else tr(header),
            styles.header if note else styles.header_right,
        )
        own = {"indent": 1} if note else {"align": "right", "num_format": _FORMATS.get(header, "0.00")}
        plain, changed = _ruled(styles, **own), _ruled(styles, **own, bold=True, bg_color=look.PALE_YELLOW)
        for week, value in enumerate(values):
            put(sheet, _TOP + 1 + week, column, value, changed if changes and changes[week] else plain)


def _balance(sheet: Sheet, styles: Styles, notice: _Notice, column: int) -> None:
    sheet.set_column(column - 1, column - 1, 3)
    sheet.set_column(
        column, column, look.width_for((label for label, _ in notice.balance), least=33, most=60)
    )
    sheet.set_column(column + 1, column + 1, 10)
    put_row(sheet, _TOP, column, (tr("Your balance"), None), styles.header)
    for row, (label, value) in enumerate(notice.balance, _TOP + 1):
        put(sheet, row, column, label, _ruled(styles))
        number = look.COUNT if isinstance(value, int) else look.HOURS
        put(sheet, row, column + 1, value, _ruled(styles, num_format=number))
