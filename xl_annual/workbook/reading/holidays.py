"""Reads HolidayWishes, and checks their dates and those of HolidayWindows."""

from dataclasses import dataclass, field

from xl_annual.domain.dates import weeks_between
from xl_annual.domain.personal import value_for
from xl_annual.domain.problem import Problem, Wish
from xl_annual.domain.words import n_weeks
from xl_annual.languages import tr
from xl_annual.rules.holidays.inputs import HOLIDAY_DAYS, IN_A_ROW, WISHES
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.lists import read_records
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.records import Record
from xl_annual.workbook.reading.staff import Staff
from xl_annual.workbook.reading.weeks import Calendar


@dataclass
class Wishes:
    rows: tuple[Wish, ...] = ()
    records: list[Record] = field(default_factory=list)  # one for each row


def read_wishes(directory: Directory, staff: Staff, calendar: Calendar, log: Log) -> Wishes:
    records, wishes = read_records(directory, WISHES, calendar, log, staff.roll), Wishes()
    for record in [] if records is BAD else records:
        name, typed = record["Employee"], record.typed["Employee"]
        who = None if name is BAD else staff.roll.refer(name, typed, record.place("Employee"), log)
        if check_season(record, calendar, log) and who is not None:
            wishes.rows += (Wish(staff.roll.names[who], record["From"], record["To"]),)
            wishes.records.append(record)
    return wishes


def check_season(record: Record, calendar: Calendar, log: Log) -> bool:
    """Whether the row is sound."""
    if not (record.is_sound and calendar.weeks):
        return False
    start, end = record["From"], record["To"] or record["From"]
    first, last = calendar.days(start, end)
    length = int(weeks_between(calendar.settings, calendar.weeks, start, end).sum())
    if first > last:
        remedy = tr("Correct From or To. For a season over New Year, use the part that lies in this year.")
        log.error(record.place("To"), tr("This row ends before it begins."), remedy)
    elif not calendar.touches(start, end):
        log.error(
            record.place("From"), tr("This row lies outside the year."), tr("Correct it, or delete it.")
        )
    elif known(run := record[IN_A_ROW]) and run > length:
        message = tr(
            "{run} in a row do not fit in a window of {length}.", run=n_weeks(run), length=n_weeks(length)
        )
        log.error(record.place(IN_A_ROW), message, tr("Lower it, or widen the window."))
    else:
        return True
    return False


def check_wishes(problem: Problem, wishes: Wishes, log: Log) -> None:
    staff = {employee.name: employee for employee in problem.staff}
    for wish, record in zip(wishes.rows, wishes.records, strict=True):
        days = (value_for(problem.settings, row, HOLIDAY_DAYS.name) for row in staff[wish.employee].contracts)
        if all(each is None for each in days):
            log.remark(
                record.place("Employee"),
                tr(
                    "{name} has no holiday entitlement, so no wish can be granted.", name=shown(wish.employee)
                ),
                tr("Fill in HolidayDays, or Holiday days in Staff."),
            )
