"""Works an export into Actuals: a figure for each person and day, or for each person and week."""

from collections import defaultdict

import numpy as np

from xl_annual.domain.activity import open_days
from xl_annual.domain.arrays import Floats
from xl_annual.domain.contracts import by_week
from xl_annual.domain.dates import date_of
from xl_annual.importing.draft import Draft
from xl_annual.importing.export import Export
from xl_annual.importing.kinds import kind_column
from xl_annual.importing.weeks import settle_week_numbers
from xl_annual.languages import tr
from xl_annual.workbook.names import ACTUALS, CLOCK
from xl_annual.workbook.reading.clock import read_punches, summed
from xl_annual.workbook.reading.leave_kinds import speaks_of_leave
from xl_annual.workbook.reading.log import BAD, Log, known, raise_errors, refusal
from xl_annual.workbook.reading.plans import Grid, grid_of
from xl_annual.workbook.reading.reader import Basis

_SAME = 1e-6  # hours


def merge_actuals(export: Export, draft: Draft) -> None:
    basis, log = export.basis, export.log
    if basis.calendar.weeks is None:
        raise refusal(
            tr("The workbook does not yet say how long its year is."), tr("Fill in YearEnd, or Demand.")
        )
    grid = _read(export)
    days = np.full((len(grid.hours), 7 * basis.calendar.weeks), np.nan) if grid.daily is None else grid.daily
    totals = np.where(by_week(~np.isnan(days)) > 0, np.nan, grid.hours)
    if draft.table is CLOCK:
        _into_rows(days, totals, draft, basis, log)
    else:
        old, faults = None, Log("Actuals")
        if draft.layout and draft.layout.rows:
            old = grid_of(draft.layout, basis.staff.roll, basis.calendar, faults)
        raise_errors(faults)
        if np.isnan(days).all():
            _into_grid(totals, old, draft, basis)
        else:
            _rows_for_grid(days, totals, old, draft, basis, log)
    _advise(grid.hours, days, basis, log)


def _read(export: Export) -> Grid:
    staff, calendar, log = export.basis.staff.roll, export.basis.calendar, export.log
    if export.table is CLOCK and "Date" in export.header.declared:
        settle_week_numbers(export, export.header.declared["Date"])
    layout = export.lay_out()
    j = layout.header.declared["Employee"]
    # Someone whose contract lies in another year has no week in this one.
    gone = set(export.basis.staff.other_roll.names) - set(staff.names)
    layout.rows = [row for row in layout.rows if row[1][j] not in gone]
    grid = None
    if export.table is ACTUALS:
        grid = grid_of(layout, staff, calendar, log)
        if grid and known(grid):
            export.ours |= {j: calendar.in_words([week + 1]) for week, j in grid.columns.items()}
            settle_week_numbers(export, None)
    else:
        if (kinds := kind_column(layout.header)) is not None:
            away = {kind for kind in set(layout.cells(kinds)) if speaks_of_leave(kind)}
            for number, _ in (
                row for row, kind in zip(layout.rows, layout.cells(kinds), strict=True) if kind in away
            ):
                message = tr("Rows of leave are left out, since their hours were not worked.")
                log.remark(layout.block.place(number, kinds), message, tr("Import them as leave."))
            layout.rows = [
                row for row, kind in zip(layout.rows, layout.cells(kinds), strict=True) if kind not in away
            ]
        if punches := read_punches(layout, staff, calendar, log):
            grid = summed(layout, punches, staff, calendar, log)
    raise_errors(log)
    if grid is None or grid is BAD or np.isnan(grid.hours).all():
        raise refusal(
            tr("{file} has no hours worked in this year.", file=export.title),
            tr("Check its dates, and YearStart."),
        )
    return grid


def _into_grid(totals: Floats, old: Grid | None, draft: Draft, basis: Basis) -> None:
    layout, calendar = draft.layout, basis.calendar
    places = {number: i for i, (number, _) in enumerate(layout.rows)} if layout else {}
    j = layout.header.declared["Employee"] if layout else 0
    rows = {basis.staff.roll.find(str(row[j]), row[j]): i for i, row in enumerate(draft.old.rows)}
    rows |= {who: places[number] for who, number in old.rows.items()} if old else {}
    headers = {week: draft.headers[j] for week, j in old.columns.items()} if old else {}
    for who in np.flatnonzero(~np.isnan(totals).all(axis=1)).tolist():
        differs = ~np.isnan(totals[who]) & ~(
            np.abs(totals[who] - (old.hours[who] if old else np.nan)) <= _SAME
        )
        values = {
            headers.get(week, str(calendar.number(week + 1))): float(totals[who, week])
            for week in np.flatnonzero(differs).tolist()
        }
        draft.put(rows[who] if who in rows else draft.add({"Employee": basis.staff.roll.names[who]}), values)
        draft.unchanged += not values


def _rows_for_grid(
    days: Floats, totals: Floats, old: Grid | None, draft: Draft, basis: Basis, log: Log
) -> None:
    """Days must stay days, so that the next export can finish a week that this one begins."""
    draft.reshape(CLOCK, ["Employee", "Date", "Hours"])
    if old:
        log.remark(
            None, tr("Actuals gets a row for each day. Its weeks become rows too, with their number as Date.")
        )
        _spare_totals(days, old.hours, basis, log)
        totals = np.where(np.isnan(totals) & (by_week(~np.isnan(days)) == 0), old.hours, totals)
    _write(days, totals, draft, basis, {})


def _into_rows(days: Floats, totals: Floats, draft: Draft, basis: Basis, log: Log) -> None:
    layout, staff, calendar, faults = draft.layout, basis.staff.roll, basis.calendar, Log("Actuals")
    if layout is None or not layout.rows:
        _write(days, totals, draft, basis, {})
        return
    if "Date" not in layout.header.declared:
        raise refusal(
            tr("Actuals has no column Date."), tr("Add one, and fill it in."), layout.header_place()
        )
    punches = read_punches(layout, staff, calendar, faults)
    old = summed(layout, punches, staff, calendar, faults) if punches else None
    raise_errors(faults)
    assert punches and old and old.daily is not None
    old_totals = np.where(by_week(~np.isnan(old.daily)) > 0, np.nan, old.hours)
    _spare_totals(days, old_totals, basis, log)
    _remark_on_gaps(days, old, log)
    # A week's total takes the place of its days, and days that of the total, unless they agree.
    same_days, same_totals = np.abs(days - old.daily) <= _SAME, np.abs(totals - old.hours) <= _SAME
    days, totals = np.where(same_days, np.nan, days), np.where(same_totals, np.nan, totals)
    draft.unchanged += int(same_days.sum() + same_totals.sum())
    who, day, whole = punches.who, punches.day, punches.whole_week == 1
    by_days = np.where(whole, by_week(~np.isnan(days))[who, day // 7] > 0, ~np.isnan(days[who, day]))
    places = defaultdict[tuple[int, int], list[int]](list)
    for i in np.flatnonzero((who >= 0) & (by_days | ~np.isnan(totals[who, day // 7]))).tolist():
        draft.dropped.add(i)
        places[int(who[i]), int(day[i])].append(i)
    draft.dropped.update(i for i, first in punches.repeats.items() if first in draft.dropped)
    _write(days, totals, draft, basis, places)


def _write(
    days: Floats, totals: Floats, draft: Draft, basis: Basis, places: dict[tuple[int, int], list[int]]
) -> None:
    """`places` are dropped rows, by person and day, which are used again."""
    people, calendar = basis.staff.roll.names, basis.calendar
    dates = {
        day: date_of(calendar.settings, day) for day in np.flatnonzero(~np.isnan(days).all(axis=0)).tolist()
    }
    figures: list[tuple[int, int, object, float]] = [
        (who, 7 * t, calendar.number(t + 1), totals[who, t])
        for t, who in np.argwhere(~np.isnan(totals.T)).tolist()
    ]
    figures += [
        (who, day, dates[day], days[who, day]) for day, who in np.argwhere(~np.isnan(days.T)).tolist()
    ]
    for who, day, when, hours in figures:
        values = {"Employee": people[who], "Date": when, "Hours": float(hours)}
        if rows := places.get((who, day)):
            draft.dropped.remove(rows[0])
            draft.put(rows[0], values | dict.fromkeys(("Start", "End", "Break")))
        else:
            draft.add(values)


def _spare_totals(days: Floats, totals: Floats, basis: Basis, log: Log) -> None:
    """An export that begins or ends in mid-week cannot replace that week's total."""
    if not (clocked := np.flatnonzero(~np.isnan(days).all(axis=0))).size:
        return
    is_open, day = open_days(basis.outline()), np.arange(days.shape[1])
    in_part = by_week(is_open & ((day < clocked[0]) | (day > clocked[-1]))) > 0
    spared = in_part & ~np.isnan(totals) & (by_week(~np.isnan(days)) > 0)
    if spared.any():
        weeks = basis.calendar.in_words((np.flatnonzero(spared.any(axis=0)) + 1).tolist())
        log.remark(
            None,
            tr(
                "The export has only part of {weeks}, so the totals that Actuals has for it stay.",
                weeks=weeks,
            ),
        )
        days[np.repeat(spared, 7, axis=1)] = np.nan


def _remark_on_gaps(days: Floats, old: Grid, log: Log) -> None:
    assert old.daily is not None
    given = ~np.isnan(days)
    between = (given.cumsum(axis=1) > 0) & (given[:, ::-1].cumsum(axis=1)[:, ::-1] > 0)
    for who, day in np.argwhere(between & ~given & ~np.isnan(old.daily)).tolist():
        message = tr("Days that Actuals has in the export's period, and the export lacks, stay.")
        log.remark(old.place(who, day // 7), message, tr("If they were not worked, delete their rows."))


def _advise(hours: Floats, days: Floats, basis: Basis, log: Log) -> None:
    week, past = int(np.flatnonzero(~np.isnan(hours).all(axis=0))[-1]) + 1, basis.cells["LastWorkedWeek"]
    if (clocked := np.flatnonzero(~np.isnan(days).all(axis=0))).size:
        week -= bool(open_days(basis.outline())[clocked[-1] + 1 : 7 * week].any())
    if week and past is not BAD and week > (past or 0):
        log.remark(
            basis.cells.place("LastWorkedWeek"),
            tr("The export runs to the end of {week}.", week=basis.calendar.in_words([week])),
            tr(
                "For a replan to use all of it, set LastWorkedWeek to {number}.",
                number=basis.calendar.number(week),
            ),
        )
