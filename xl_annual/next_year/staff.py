"""Who is still there next year, on which contracts, and which of their leave reaches into it."""

from dataclasses import replace
from datetime import date

from xl_annual.domain.contracts import contracts_of
from xl_annual.domain.dates import day_of, days_of_year, plain_date
from xl_annual.domain.problem import Employee, Leave, Moment, Problem
from xl_annual.domain.settings import Settings


def next_contracts(old: Problem, new: Settings, weeks: int) -> tuple[dict[str, list[Employee]], list[str]]:
    """Each person's rows, and those people whose typed hours were for another part of a year."""
    people: dict[str, list[Employee]] = {}
    rescaled = []
    for contract in (*(row for person in old.staff for row in person.contracts), *old.other_staff):
        if not _goes_on(contract.last_week, old, new):
            continue
        first, last = (
            end if isinstance(end, date) else None for end in (contract.first_week, contract.last_week)
        )
        moved = replace(contract, first_week=first, last_week=last, later=())
        was, now = _span(contract, old.settings, old.weeks), _span(moved, new, weeks)
        if was:
            moved = replace(moved, carried_over=None)
            if moved.annual_hours is not None and abs(now - was) > 1e-9:
                moved = replace(moved, annual_hours=round(moved.annual_hours * now / was, 2))
                rescaled.append(moved.name)
        people.setdefault(moved.name, []).append(moved)
    for rows in people.values():
        rows.sort(
            key=lambda row: plain_date(row.first_week) if isinstance(row.first_week, date) else date.min
        )
    return people, rescaled


def next_leave(old: Problem, new: Settings, people: set[str]) -> list[Leave]:
    rows = []
    for leave in (*old.leave, *old.other_leave):
        dated_on = leave.end is None or (isinstance(leave.end, date) and _goes_on(leave.end, old, new))
        if dated_on and leave.employee in (None, *people):
            rows.append(leave if isinstance(leave.start, date) else replace(leave, start=1))
    return rows


def _goes_on(end: Moment | None, old: Problem, new: Settings) -> bool:
    if isinstance(end, date):
        return new.year_start is not None and plain_date(end) >= new.year_start
    # A week's number cannot reach beyond the year, so the last one is no end.
    return end is None or day_of(old.settings, end, last=True) >= days_of_year(old.settings, old.weeks)[-1]


def _span(contract: Employee, settings: Settings, weeks: int) -> float:
    return float(contracts_of(settings, [replace(contract, later=())], weeks, 1).span[0, 0])
