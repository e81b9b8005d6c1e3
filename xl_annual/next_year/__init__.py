"""Starts next year from this one: staff, rules and closing balances carried over, dates moved, no plans."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from xl_annual.domain.activity import demand_of
from xl_annual.domain.dates import date_in_words, days_between, weeks_in_year
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.settings import APPLIES_TO, RuleRow, Settings
from xl_annual.domain.words import figure, week_list
from xl_annual.domain.year import year_of
from xl_annual.languages import number, tr, trn
from xl_annual.next_year.dates import moved_activity, moved_closures, moved_year, with_moved_windows
from xl_annual.next_year.staff import next_contracts, next_leave
from xl_annual.report.weeks import blank_actuals, running_balances
from xl_annual.rules.contract.audit import balances_of
from xl_annual.rules.cover.terms import Ways
from xl_annual.rules.holidays.choice import as_published
from xl_annual.rules.stating import row_key, row_name
from xl_annual.stages.axes import OF_ROW
from xl_annual.workbook.reading.log import refusal, some


@dataclass(frozen=True)
class NextYear:
    problem: Problem
    balances: dict[str, float]  # at this year's end, of everyone in it
    notes: list[str]


def next_year(old: Problem, *, overtime_paid: bool = False) -> NextYear:
    """With `overtime_paid`, hours ahead have been paid out, but for those that MaxCarryAhead lets stay."""
    balances, unpaid, notes = _closing(old)
    carried = unpaid if overtime_paid else balances
    settings = replace(moved_year(old.settings, old.weeks), last_worked_week=None)
    weeks = weeks_in_year(settings) or old.weeks
    people, rescaled = next_contracts(old, settings, weeks)
    staff, later = [], []
    for name, contracts in people.items():
        rows = [row for row in contracts if days_between(settings, weeks, row.first_week, row.last_week)]
        later += [row for row in contracts if row not in rows]
        if rows and name in balances:
            rows[0] = replace(rows[0], carried_over=carried[name] or None)
        staff += [rows[0].with_contracts(rows)] if rows else []
    if not staff:
        raise refusal(
            tr("Every contract ends with this year."), tr("Clear Last week in Staff for those who stay.")
        )
    staying = {person.name for person in staff}
    groups = {name for person in staff for row in person.contracts for name in (row.category, row.team)}
    whom = {None, *staying, *groups, *settings.agreements}
    settings, dropped = _rules_for(with_moved_windows(old.settings, settings), whom)
    new = Problem(
        settings=settings,
        staff=tuple(staff),
        tasks=tuple(replace(task, opening_stock=None, opening_backlog=None) for task in old.tasks),
        skills=old.skills,
        demand=np.zeros((weeks, len(old.tasks))),
        history=old.history,
        leave=tuple(next_leave(old, settings, staying)),
        closures=tuple(closure for closure in moved_closures(old, settings) if closure.applies_to in whom),
        leave_kinds=old.leave_kinds,
        negotiation_rows=_moved_axis(old.negotiation_rows, old.settings, settings, dropped),
        negotiation_columns=_moved_axis(old.negotiation_columns, old.settings, settings, dropped),
        trade_off_margins=old.trade_off_margins,
        other_staff=tuple(later),
    )
    activity = moved_activity(old, new)
    new = replace(new, demand=demand_of(new, activity), activity=activity)

    kept = [carried[name] for name in staying & balances.keys()]
    paid = sum(balances[name] - carried[name] for name in staying & balances.keys())
    ahead, behind = sum(max(hours, 0) for hours in kept), -sum(min(hours, 0) for hours in kept)
    notes.insert(0, _carried(ahead, behind, paid if overtime_paid else None))
    if settings.year_start:
        notes.insert(0, _dates(settings.year_start, settings.year_end))
    gone = [
        tr("{employee} ({hours} h)", employee=name, hours=number(hours, "+g"))
        for name, hours in balances.items()
        if name not in staying
    ]
    if gone:
        notes.append(
            tr(
                "Left out, as their contracts end. Settle their balances: {employees}.",
                employees=", ".join(gone),
            )
        )
    if rescaled:
        notes.append(
            tr(
                "Check the Annual hours of {employees}, which were scaled to next year's part of the "
                "contract.",
                employees=some(rescaled),
            )
        )
    if dropped:
        notes.append(
            tr(
                "Left out, as nobody whom they apply to stays: {rules}.",
                rules=", ".join(map(row_name, dropped)),
            )
        )
    if Ways.of(old.tasks).link_weeks:
        notes.append(
            tr("The year starts with no stock and no backlog. If there will be any, type it in Tasks.")
        )
    notes += [tr("Check the dates in Closures, which were moved by a year.")] * bool(new.closures)
    if any(isinstance(cell, date) for row in settings.rule_rows for cell in row.cells.values()):
        notes.append(tr("Check the dates in HolidayWindows, which were moved by a year."))
    notes.append(
        tr("Demand is this year's, moved to next year's open days. Type your forecast, and the holidays.")
    )
    if old.history:
        last = date_in_words(old.history.days[-1])
        notes.append(
            tr(
                "History is carried over, and its last row is of {day}. Add what came since, then forecast.",
                day=last,
            )
        )
    return NextYear(new, balances, notes)


def _rules_for(settings: Settings, whom: set[str | None]) -> tuple[Settings, list[RuleRow]]:
    """Without the rows for anybody else, which the reader would refuse, and those rows."""
    kept: list[RuleRow] = []
    for row in settings.rule_rows:
        if row[APPLIES_TO] in whom:
            kept.append(replace(row, number=1 + sum(other.table == row.table for other in kept)))
    dropped = [row for row in settings.rule_rows if row[APPLIES_TO] not in whom]
    return replace(settings, rule_rows=tuple(kept)), dropped


def _moved_axis(axis: Axis | None, old: Settings, new: Settings, dropped: list[RuleRow]) -> Axis | None:
    """An axis goes with its row, and follows one that is known by a number that has changed."""
    if axis is None:
        return None
    name, _, column = axis.limit.rpartition(OF_ROW)
    kept = (row for row in old.rule_rows if row not in dropped)
    renamed = dict(zip(map(row_key, kept), map(row_key, new.rule_rows), strict=True))
    if name in renamed:
        return replace(axis, limit=f"{renamed[name]}{OF_ROW}{column}")
    return None if name in map(row_key, dropped) else axis


def _carried(ahead: float, behind: float, paid: float | None) -> str:
    said = []
    if paid is not None:
        said.append(tr("{hours} hours ahead are taken as paid, and not carried.", hours=figure(paid)))
    if paid is None or ahead:
        said.append(
            tr(
                "{hours} hours ahead are carried over, and so not to be paid as overtime.",
                hours=figure(ahead),
            )
        )
    return " ".join([*said, tr("{hours} hours behind are carried over.", hours=figure(behind))])


def _dates(start: date, end: date | None) -> str:
    if end is None:
        return tr("The year runs from {start}.", start=date_in_words(start))
    return tr("The year runs from {start} to {end}.", start=date_in_words(start), end=date_in_words(end))


def _closing(old: Problem) -> tuple[dict[str, float], dict[str, float], list[str]]:
    """The closing balances, what is left of them once overtime is paid, and notes."""
    if old.previous_plan is None:
        raise refusal(
            tr("This workbook has no previous plan, so nobody has a closing balance."),
            tr("Plan the year and adopt that plan, or paste in the hours that staff were given."),
        )
    past = old.settings.last_worked_week or 0
    # No week is replanned any more, so none is rounded to a step.
    over = replace(old, settings=old.settings.cleared(["FrozenWeeks"]))
    over = over.with_settings(last_worked_week=past, frozen_weeks=old.weeks)
    year = year_of(as_published(over, replanning=True), replanning=True)
    closing = running_balances(year, year.kept)[:, -1].round(2) + 0.0
    unpaid = np.minimum(closing, np.maximum(balances_of(year, year.kept).carried.round(2), 0.0))
    notes = []
    if past < old.weeks:
        notes.append(
            tr(
                "The balances take {weeks} as planned, being after LastWorkedWeek. When the year is over, "
                "correct Carried over, or start next year again.",
                weeks=week_list(range(past + 1, old.weeks + 1), old.settings),
            )
        )
    if blanks := blank_actuals(year):
        notes.append(
            trn(
                "Over all employees, {count} past week has no Actuals, and counts as planned.",
                "Over all employees, {count} past weeks have no Actuals, and count as planned.",
                blanks,
            )
        )
    names = [person.name for person in old.staff]
    before, after = (dict(zip(names, hours.tolist(), strict=True)) for hours in (closing, unpaid))
    return before, after, notes
