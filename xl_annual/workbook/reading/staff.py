"""Reads Staff: the people, each with one contract or several in a row."""

from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Any

from xl_annual.domain.problem import Employee, Moment
from xl_annual.domain.settings import AGREEMENT, AGREEMENTS
from xl_annual.languages import tr
from xl_annual.workbook.names import MAX_CONTRACTS, STAFF
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.lists import read_records
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.records import Record
from xl_annual.workbook.reading.text import Roll
from xl_annual.workbook.reading.weeks import Calendar


@dataclass
class Staff:
    roll: Roll = field(default_factory=lambda: Roll(STAFF.name))
    categories: Roll = field(default_factory=lambda: Roll(STAFF.name))
    teams: Roll = field(default_factory=lambda: Roll(STAFF.name))
    agreements: Roll = field(default_factory=lambda: Roll(AGREEMENTS))
    contracts: list[list[Record]] = field(default_factory=list)  # in the order of `roll`, and then of time
    others: list[Record] = field(default_factory=list)  # rows that lie outside the year
    other_roll: Roll = field(default_factory=lambda: Roll(STAFF.name))

    @property
    def rows(self) -> list[Record]:
        return [row for rows in self.contracts for row in rows]

    @property
    def employees(self) -> tuple[Employee, ...]:
        """A value that was reported is taken as blank."""
        people = ([contract_of(row) for row in rows] for rows in self.contracts)
        return tuple(rows[0].with_contracts(rows) for rows in people)


def contract_of(record: Record) -> Employee:
    values: dict[str, Any] = {
        c.field: None if record[c.name] is BAD else record[c.name] for c in STAFF.columns[2:]
    }
    return Employee(record["Employee"], "" if record["Category"] is BAD else record["Category"], **values)


def read_staff(directory: Directory, calendar: Calendar, agreements: Roll, log: Log) -> Staff:
    records, staff = read_records(directory, STAFF, calendar, log), Staff(agreements=agreements)
    staff.roll.complete = records is not BAD and all(record["Employee"] is not BAD for record in records)
    staff.categories.complete = staff.roll.complete and all(r["Category"] is not BAD for r in records)
    for record in [] if records is BAD else records:
        if record["Employee"] is BAD:
            continue
        _name_agreement(record, agreements, log)
        if not _in_year(record, calendar, log):
            staff.others.append(record)
            staff.other_roll.add(record["Employee"], record.typed["Employee"])
            continue
        position = staff.roll.add(record["Employee"], record.typed["Employee"])
        staff.contracts += [[]] * (position == len(staff.contracts))
        staff.contracts[position].append(record)
        record.values["Employee"] = staff.roll.names[position]
        _name_group(record, "Category", staff.categories, log)
        _name_group(record, "Team", staff.teams, log)
        _check_hours(record, calendar, log)
    for rows in staff.contracts:
        _put_in_order(rows, calendar, log)
        for k, row in enumerate(rows):
            row.places.rows[(row["Employee"], k) if k else row["Employee"]] = row.row
    if staff.others and not staff.contracts:
        log.error(
            staff.others[0].place("First week"),
            tr("Nobody in Staff works in this year."),
            tr("Check YearStart."),
        )
    return staff


def in_words(moment: Moment) -> str:
    return shown(moment) if isinstance(moment, date) else str(moment)


def _in_year(record: Record, calendar: Calendar, log: Log) -> bool:
    first, last = record["First week"], record["Last week"]
    if BAD in (first, last):
        return True
    start, end = calendar.days(first, last)
    if start > end:
        message = tr(
            "{employee} has First week {first} after Last week {last}.",
            employee=shown(record["Employee"]),
            first=in_words(first),
            last=in_words(last),
        )
        log.error(record.place("First week"), message, tr("Correct one of them."))
        record.values["First week"] = BAD
    elif not calendar.touches(first, last):
        message = tr(
            "This contract of {employee} lies outside the year, and is left out.",
            employee=shown(record["Employee"]),
        )
        log.remark(record.place("Last week" if end < 7 else "First week"), message)
        return False
    return True


def _name_group(record: Record, column: str, groups: Roll, log: Log) -> None:
    if known(name := record[column]):
        record.values[column] = groups.names[groups.add(name, record.typed[column])]
        if record[column] != name:
            log.read_as(record.place(column), name, shown(record[column]))


def _name_agreement(record: Record, agreements: Roll, log: Log) -> None:
    if known(name := record[AGREEMENT]):
        found = agreements.refer(name, record.typed[AGREEMENT], record.place(AGREEMENT), log)
        record.values[AGREEMENT] = BAD if found is None else agreements.names[found]


def _check_hours(record: Record, calendar: Calendar, log: Log) -> None:
    hours, whole_year = record["Annual hours"], record["First week"] is None and record["Last week"] is None
    # 1.607 typed into an English Excel, or a full-time equivalent, where a year's hours belong.
    if known(hours) and 0 < hours < 3 and whole_year and (calendar.weeks or 0) >= 26:
        log.error(
            record.place("Annual hours"),
            tr(
                "Annual hours: {hours} is too few for a year. Did you mean {meant}?",
                hours=shown(hours),
                meant=shown(1000 * hours),
            ),
            tr("Type the hours of the whole year, with no thousands mark."),
        )


def _put_in_order(rows: list[Record], calendar: Calendar, log: Log) -> None:
    """Of rows that overlap, only the first stays."""
    if len(rows) == 1:
        return
    if any(BAD in (row["First week"], row["Last week"]) for row in rows):
        rows[0].values["First week"] = BAD
        del rows[1:]
        return
    rows.sort(key=lambda row: calendar.days(row["First week"], None)[0])
    name, sound = shown(rows[0]["Employee"]), len(rows) <= MAX_CONTRACTS
    for earlier, later in pairwise(rows):
        first, last = calendar.days(later["First week"], earlier["Last week"])
        if first <= last:
            sound = False
            log.error(
                later.place("Employee"),
                tr(
                    "{name} is the same name as {other} in {cell}, and their weeks overlap.",
                    name=shown(later.typed["Employee"]),
                    other=shown(earlier.typed["Employee"]),
                    cell=earlier.place("Employee").cell,
                ),
                tr(
                    "Delete one row, or make the names differ by more than case and spaces. For a change of "
                    "contract, end one row (Last week) before the next begins (First week)."
                ),
            )
        elif earlier["Overtime cost"] != later["Overtime cost"]:
            message = tr(
                "Overtime is settled at the year's end, so {employee} has the last contract's Overtime cost.",
                employee=name,
            )
            log.remark(later.place("Overtime cost"), message)
        if last < first < 7 * (last // 7 + 1) and earlier["Category"] != later["Category"]:
            message = tr(
                "{employee} changes category in mid-week. That week's hours go to the one with most days.",
                employee=name,
            )
            log.remark(later.place("Category"), message)
    if len(rows) > MAX_CONTRACTS:
        log.error(
            rows[-1].place("Employee"),
            tr("{employee} has more than {most} rows.", employee=name, most=MAX_CONTRACTS),
            tr("Join some of them."),
        )
    if not sound:
        rows[0].values["First week"] = BAD
        del rows[1:]
