"""Works an export into Demand, which keeps its own weeks, days or months once it has figures."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from xl_annual.domain.activity import daily, days_of_row, open_days
from xl_annual.domain.dates import date_of, days_of_year, flagged
from xl_annual.domain.problem import Activity
from xl_annual.importing.draft import Draft
from xl_annual.importing.export import Export
from xl_annual.importing.weeks import settle_week_numbers
from xl_annual.languages import msgid, tr
from xl_annual.workbook.contents import PERIOD_HEADERS, month_label
from xl_annual.workbook.names import DEMAND
from xl_annual.workbook.reading.demand import Demand, demand_in, task_of
from xl_annual.workbook.reading.log import Log, raise_errors, refusal, shown, some
from xl_annual.workbook.reading.numerals import numeral
from xl_annual.workbook.reading.periods import Period, in_words, months_of_year
from xl_annual.workbook.reading.reader import Basis
from xl_annual.workbook.reading.tables.layout import Layout

_DATE = {shown(word) for word in ("date", "datum", "fecha")}
_CONVERTED = {
    ("day", "week"): msgid("Demand is by day, so the export's figures by week were converted."),
    ("day", "month"): msgid("Demand is by day, so the export's figures by month were converted."),
    ("week", "day"): msgid("Demand is by week, so the export's figures by day were converted."),
    ("week", "month"): msgid("Demand is by week, so the export's figures by month were converted."),
    ("month", "day"): msgid("Demand is by month, so the export's figures by day were converted."),
    ("month", "week"): msgid("Demand is by month, so the export's figures by week were converted."),
}


def merge_demand(export: Export, draft: Draft) -> None:
    basis = export.basis
    if not basis.tasks.roll.names:
        raise refusal(
            tr("Tasks has no rows, so the export's columns cannot be matched."), tr("Fill in Tasks first.")
        )
    old = standing_demand(basis, draft)
    new = _read(export, old).activity
    if old and new.period != old.activity.period:
        new = _converted(new, old.activity.period, basis, export.log)
    put_demand(basis, draft, old, new)


def standing_demand(basis: Basis, draft: Draft) -> Demand | None:
    """None if it has no figures. Its rows then no longer set the length of the year."""
    layout, calendar = draft.layout, basis.calendar
    if layout and any(map(layout.has_content, _columns(basis, layout).values())):
        old = demand_in(replace(layout), basis.tasks, calendar, faults := Log("Demand"), whole=False)
        raise_errors(faults)
        return old
    if not calendar.settings.year_end:
        calendar.weeks = None
    return None


def _columns(basis: Basis, layout: Layout) -> dict[int, int]:
    found = ((task_of(basis.tasks.roll, cell), j) for j, cell in reversed(layout.other_columns()))
    return {task: j for task, j in found if task is not None}


def put_demand(basis: Basis, draft: Draft, old: Demand | None, new: Activity) -> None:
    """`old` must have the period of `new`. Without it, the whole table is written anew."""
    layout, tasks = draft.layout, basis.tasks.roll
    if old is None or layout is None:
        draft.reshape(DEMAND, [PERIOD_HEADERS[new.period], *tasks.names])
        figures = dict(zip(new.rows, new.figures.tolist(), strict=True))
        for row in new.rows if new.period == "day" else _periods(new.period, basis):
            values = zip(tasks.names, figures.get(row, ()), strict=False)
            draft.add(
                {draft.headers[0]: _label(row, new.period, basis)} | {t: v for t, v in values if v == v}
            )
        return
    period, columns = old.activity.period, _columns(basis, layout)
    places = {number: i for i, (number, _) in enumerate(layout.rows)}
    standing = dict(zip(old.activity.rows, old.activity.figures, strict=True))
    headers = [draft.headers[columns[k]] if k in columns else name for k, name in enumerate(tasks.names)]
    for row, typed in zip(new.rows, new.figures, strict=True):
        differs = ~np.isnan(typed) & ~(np.abs(typed - standing.get(row, np.nan)) < 1e-9)
        changes = {headers[k]: float(typed[k]) for k in np.flatnonzero(differs)}
        if row in standing:
            draft.put(places[old.places.rows[row]], changes)
            draft.unchanged += not changes
        elif changes:
            draft.add({draft.headers[layout.header.declared["Week"]]: _label(row, period, basis)} | changes)


def _read(export: Export, old: Demand | None) -> Demand:
    basis, header = export.basis, export.header
    tasks, first = basis.tasks.roll, header.declared["Week"]
    if not header.varying:
        figures = [j for j in range(len(header.cells)) if j != first and _has_figures(export.column(j))]
        if len(figures) != 1 or len(tasks.names) != 1:
            raise refusal(
                tr(
                    "No column of {file} is headed with a task: {tasks}.",
                    file=export.title,
                    tasks=some(tasks.names),
                ),
                tr(
                    "Rename them in the export, or with --column THEIRS=TASK. If it is not demand, it needs "
                    "a column Employee."
                ),
            )
        export.rename(figures[0], tasks.names[0])
    settle_week_numbers(export, first)
    # A few dates do not show whether each stands for a day or for its week.
    if old and old.activity.period == "day" and export.theirs.get(first, "").lower() in _DATE:
        export.rename(first, "Day")
    layout = export.lay_out()
    demand = demand_in(layout, basis.tasks, basis.calendar, export.log, whole=False)
    raise_errors(export.log)
    for task, j in demand.places.columns.items() if old else ():
        for i in (i for i, cell in enumerate(layout.cells(j - 1)) if cell is None):
            message = tr(
                "A blank for {task} erases nothing, so Demand keeps its own figure.", task=shown(task)
            )
            export.log.remark(layout.places(j - 1)(i), message, tr("If there is no demand, type 0."))
    export.ours |= {j - 1: task for task, j in demand.places.columns.items()}
    export.ours[first] = PERIOD_HEADERS[demand.activity.period]
    return demand


def _has_figures(cells: list[Any]) -> bool:
    figures = (isinstance(c, float) or (isinstance(c, str) and numeral(c) is not None) for c in cells)
    return 2 * sum(figures) > len(cells)


def _periods(period: Period, basis: Basis) -> list[Any]:
    calendar = basis.calendar
    if period == "day":
        return [
            date_of(calendar.settings, day) for day in days_of_year(calendar.settings, calendar.weeks or 0)
        ]
    return months_of_year(calendar) if period == "month" else list(range(1, (calendar.weeks or 0) + 1))


def _label(row: Any, period: Period, basis: Basis) -> object:
    if isinstance(row, date):
        return month_label(row) if period == "month" else row
    return basis.calendar.number(row)


def _converted(typed: Activity, period: Period, basis: Basis, log: Log) -> Activity:
    """Only the periods that the export covers wholly."""
    problem = basis.outline()
    weeks, is_open, spread = problem.weeks, open_days(problem), daily(problem, typed)
    spans = [days_of_row(problem, typed.period, row) for row in typed.rows]
    if typed.period == "day":  # a day with no row is a day with no demand
        spans = [range(spans[0].start, spans[-1].stop)]
    covered = np.any([flagged(span, weeks) for span in spans], axis=0)
    rows, figures, year = [], [], days_of_year(problem.settings, weeks)
    for row in _periods(period, basis):
        days = flagged(span := days_of_row(problem, period, row), weeks)
        if not (days & covered).any():
            continue
        # A month's figure is that of all its days, in the year or not.
        if (days & is_open & ~covered).any() or (period == "month" and not {span[0], span[-1]} <= {*year}):
            message = tr(
                "The export has only part of {period}, which stays as it is.",
                period=in_words(period, row, basis.calendar),
            )
            log.remark(None, message, sort="part")
        elif period != "day" or is_open[span.start]:
            rows.append(row)
            figures.append(spread[days].sum(axis=0).round(4))
    log.remark(None, tr(_CONVERTED[period, typed.period]))
    return Activity(period, tuple(rows), np.array(figures).reshape(len(rows), spread.shape[1]))
