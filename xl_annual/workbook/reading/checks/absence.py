"""Whether each absence's credit is one that a week could earn."""

from xl_annual.domain.calendar import Attendance
from xl_annual.domain.problem import HOLIDAY
from xl_annual.workbook.reading.checks.rules import own
from xl_annual.workbook.reading.leave import Absences, days_of
from xl_annual.workbook.reading.lists import Listing
from xl_annual.workbook.reading.log import Log, known, shown
from xl_annual.workbook.reading.records import Cells

_PER_WEEK = (
    "Hours is the credit for each whole week away; part weeks earn their share. Blank is the mean week."
)


def check_absences(absences: Absences, staff: Listing, cells: Cells, present: Attendance, log: Log) -> None:
    position = {name: i for i, name in enumerate(staff.roll.names)}
    for leave, record in zip(absences.leave, absences.records, strict=True):
        i = position[leave.employee]
        first, last = days_of(
            leave.start, leave.end, cells["YearStart"] if known(cells["YearStart"]) else None
        )
        if not present.employed[i, max(first, 0) // 7 : last // 7 + 1].any():
            message = f"{shown(leave.employee)} is not employed during this leave, so it counts for nothing."
            log.remark(record.place("From"), message)
        longest, mean = own(cells, staff.records[i], "MaxWeeklyHours"), float(present.mean_week[i])
        if leave.kind == HOLIDAY or not leave.hours or not known(longest):
            continue
        place, short = record.place("Hours"), last - first + 1 < 5
        if leave.hours > max(longest, mean + 0.5):
            message = f"Hours: {leave.hours:g} is more than the longest week ({longest:g}). Is it the total?"
            log.error(place, message, _PER_WEEK)
        elif leave.hours < mean * (0.9 if short else 1 / 3):
            report = log.error if short and leave.hours < mean / 3 else log.remark
            message = f"Hours: {leave.hours:g} is well below this employee's mean week ({mean:.1f})."
            report(place, f"{message} Is it for a day, or for the days away?", _PER_WEEK)
