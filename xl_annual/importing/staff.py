"""Works an export into Staff, contract by contract. A blank erases nothing, and nobody is removed."""

from collections import defaultdict
from itertools import combinations
from typing import Any

from xl_annual.domain.dates import days_of_year
from xl_annual.domain.implied import Implied
from xl_annual.importing.draft import Draft
from xl_annual.importing.export import Export
from xl_annual.languages import tr
from xl_annual.workbook.names import MAX_WEEKS, STAFF
from xl_annual.workbook.reading.lists import records_of
from xl_annual.workbook.reading.log import BAD, Log, known, raise_errors, shown
from xl_annual.workbook.reading.records import Record
from xl_annual.workbook.reading.text import key
from xl_annual.workbook.reading.weeks import Calendar

_FIRST, _LAST = "First week", "Last week"
_TERMS = ("Category", "Annual hours", "FTE", "Working days", "Team")
_NOT_INHERITED = (_FIRST, _LAST, "Annual hours", "Carried over")


def merge_staff(export: Export, draft: Draft) -> None:
    calendar, log = export.basis.calendar, export.log
    _shares_in_percent(export)
    layout = export.lay_out()
    records = records_of(layout, calendar, log)
    raise_errors(log)
    old = records_of(draft.layout, calendar, Log("")) if draft.old.rows else []
    places, theirs = defaultdict[str, list[int]](list), defaultdict[str, list[Record]](list)
    for i, record in enumerate(old):
        places[key(record["Employee"]) if known(record["Employee"]) else ""].append(i)
    for record in records:
        if _span(record.values, calendar)[1] < 0 and key(record["Employee"]) not in places:
            log.remark(record.place(_LAST), tr("Contracts that ended before this year are left out."))
        else:
            theirs[key(record["Employee"])].append(record)
    for person, rows in theirs.items():
        _merge_person(rows, {i: dict(old[i].values) for i in places[person]}, draft, export)
    for absent in (old[rows[0]] for person, rows in places.items() if person and person not in theirs):
        message = tr("{employee} is not in the export, and stays.", employee=shown(absent["Employee"]))
        log.remark(absent.place("Employee"), message, tr("For a leaver, fill in Last week."))


def _shares_in_percent(export: Export) -> None:
    """Payrolls write 80 for an FTE of 0.8."""
    if (j := export.header.declared.get("FTE")) is None:
        return
    cells = export.column(j)
    numbers = [cell for cell in cells if isinstance(cell, float)]
    if numbers and min(numbers) >= 2:
        export.fill(j, [c if c is None or "%" in str(c) else shown(c).strip('"') + "%" for c in cells])


def _span(contract: dict[str, Any], calendar: Calendar) -> tuple[float, float]:
    """In days, where any start before the year is the year's own."""
    first, last = calendar.days(*(contract[c] if known(contract[c]) else None for c in (_FIRST, _LAST)))
    begins = days_of_year(calendar.settings, calendar.weeks or MAX_WEEKS).start
    return (first, -1) if last < begins else (max(first, begins), last)


def _merge_person(
    records: list[Record], contracts: dict[int, dict[str, Any]], draft: Draft, export: Export
) -> None:
    calendar, log = export.basis.calendar, export.log
    name, free = shown(records[0]["Employee"]), dict(contracts)
    for record in sorted(records, key=lambda record: _span(record.values, calendar)):
        given = {column: value for column, value in record.values.items() if known(value)}
        start, end = _span(record.values, calendar)
        if _FIRST not in record.places.columns and len(free) > 1:
            message = tr(
                "{employee} has several contracts, and the export does not say which. They are left as they "
                "are.",
                employee=name,
            )
            log.remark(record.place("Employee"), message)
            return
        at = next((i for i, contract in free.items() if _span(contract, calendar)[0] == start), None)
        if at is None and len(records) == len(free) == 1:
            # Another first day for the same terms corrects that day.
            ((i, only),) = free.items()
            terms = only | {"FTE": only["FTE"] or 1.0}
            same = not any(_differs(given[c], terms[c]) for c in _TERMS if c in given)
            overlaps = start <= _span(only, calendar)[1] and _span(only, calendar)[0] <= end
            at = i if _FIRST not in given or (same and overlaps) else None
        if at is not None:
            _update(record, given, free.pop(at), at, draft, calendar, log)
        elif end >= 0:
            latest = max(contracts.values(), key=lambda contract: _span(contract, calendar), default={})
            lacking = (c for c in latest if c not in record.places.columns and c not in _NOT_INHERITED)
            given = {column: latest[column] for column in lacking if known(latest[column])} | given
            contracts[draft.add(_typed(given, calendar))] = record.values
            if "Category" not in given and any(not isinstance(s.task, Implied) for s in export.basis.skills):
                log.remark(
                    record.place("Employee"),
                    tr("{employee} has no Category yet.", employee=name),
                    tr("Fill it in on Staff."),
                )
    for one, other in combinations(sorted(_span(contract, calendar) for contract in contracts.values()), 2):
        if other[0] <= one[1] and other[1] >= 0:
            log.error(
                records[-1].place(_FIRST),
                tr("{employee} would have two contracts at once.", employee=name),
                tr(
                    "For a change of contract, fill in the old one's Last week in Staff. For a correction, "
                    "give it this First week. If they are two people, name them apart. Then import again."
                ),
            )
            return


def _update(
    record: Record,
    given: dict[str, Any],
    contract: dict[str, Any],
    at: int,
    draft: Draft,
    calendar: Calendar,
    log: Log,
) -> None:
    name = shown(record["Employee"])
    new = {c: value for c, value in given.items() if c != "Employee" and _differs(value, contract[c])}
    for column in (c for c in record.places.columns if c not in given and known(contract[c])):
        message = tr(
            "{column} is blank for {employee} in the export, so Staff keeps its own.",
            column=column,
            employee=name,
        )
        log.remark(record.place(column), message, sort=column)
    if "FTE" in new and "Annual hours" not in given and known(contract["Annual hours"]):
        message = tr("{employee} gets another FTE, but keeps their Annual hours.", employee=name)
        log.remark(record.place("FTE"), message, tr("Correct those in Staff, or clear them."))
    draft.put(at, _typed(new, calendar))
    draft.unchanged += not new
    contract.update(new)


def _differs(new: object, old: object) -> bool:
    return key(new) != key(old) if isinstance(new, str) and isinstance(old, str) else old is BAD or new != old


def _typed(values: dict[str, Any], calendar: Calendar) -> dict[str, object]:
    weeks = {c: calendar.number(values[c]) for c in (_FIRST, _LAST) if isinstance(values.get(c), int)}
    return {c.name: weeks.get(c.name, values[c.name]) for c in STAFF.columns if c.name in values}
