"""Whether each row of leave does what its author will have meant."""

import numpy as np

from xl_annual.domain.attendance import Attendance
from xl_annual.domain.contracts import working_days
from xl_annual.domain.dates import days_between, weekdays
from xl_annual.domain.problem import PUBLIC_HOLIDAY, Employee, Leave, Problem
from xl_annual.domain.publication import concerns
from xl_annual.domain.time_off import all_leave, has_times
from xl_annual.languages import msgid, number, tr
from xl_annual.workbook.reading.leave import Absences
from xl_annual.workbook.reading.log import Log, known, shown
from xl_annual.workbook.reading.records import Cells, Record
from xl_annual.workbook.reading.staff import Staff

_PER_WEEK = msgid(
    "Hours is the credit for each whole week away; part weeks earn their share. Blank is the "
    "mean week. The credit for the whole absence goes in Total hours."
)


def check_absences(
    problem: Problem, absences: Absences, staff: Staff, cells: Cells, present: Attendance, log: Log
) -> None:
    position = {name: i for i, name in enumerate(staff.roll.names)}
    holidays: dict[str | None, list[Leave]] = {}
    for leave in all_leave(problem):
        if problem.is_holiday(leave) and leave.kind != PUBLIC_HOLIDAY:
            holidays.setdefault(leave.employee if leave.employee in position else None, []).append(leave)
    for leave, record in zip(absences.leave, absences.records, strict=True):
        if leave.employee is None:
            continue
        i, kind = position[leave.employee], problem.kind_of(leave)
        employee, days = problem.staff[i], _days(problem, leave)
        length = _weeks_away(problem, employee, days)
        if length is None:
            message = tr(
                "{employee} is not employed during this leave, so it counts for nothing.",
                employee=shown(leave.employee),
            )
            log.remark(record.place("From"), message)
        elif not length:
            log.remark(
                record.place("From"),
                tr(
                    "This leave covers none of the working days of {employee}, so it counts for nothing.",
                    employee=shown(leave.employee),
                ),
                tr("If they work on those days, fill in their Working days in Staff."),
            )
        if not length or kind.counts_as in ("holiday", "no credit"):
            continue
        booked = (
            h for h in (*holidays.get(leave.employee, ()), *holidays.get(None, ())) if concerns(h, employee)
        )
        if kind.replaces_holiday is None and any(
            _weeks_away(problem, employee, _overlap(days, _days(problem, holiday))) and _is_whole(holiday)
            for holiday in booked
        ):
            log.remark(
                record.place("From"),
                tr(
                    "{employee} is on holiday during some of this absence. Those days earn nothing.",
                    employee=shown(leave.employee),
                ),
                tr("If this kind of absence gives the holiday back, set Replaces holiday in LeaveKinds."),
            )
        week = days.start // 7
        contract = staff.contracts[i][int(present.mix[i, :, week].argmax())]
        longest = cells.of(contract).own(contract, "MaxWeeklyHours")
        if known(longest):
            _check_credit(leave, record, length, len(days), float(present.mean_week[i, week]), longest, log)


def _days(problem: Problem, leave: Leave) -> range:
    return days_between(problem.settings, problem.weeks, leave.start, leave.end)


def _overlap(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))


def _is_whole(leave: Leave) -> bool:
    return leave.part_of_day is None and not has_times(leave)


def _weeks_away(problem: Problem, employee: Employee, days: range) -> float | None:
    """In weeks of their own working days. None if they are not employed then."""
    settings, weeks = problem.settings, []
    for contract in employee.contracts if days else ():
        if both := _overlap(
            days, days_between(settings, problem.weeks, contract.first_week, contract.last_week)
        ):
            worked = working_days(settings, contract)
            weeks.append(np.bincount(weekdays(settings, both), minlength=7)[worked].sum() / len(worked))
    return float(sum(weeks)) if weeks else None


def _check_credit(
    leave: Leave, record: Record, length: float, days: int, mean: float, longest: float, log: Log
) -> None:
    length *= leave.part_of_day or 1.0
    if (
        leave.total_hours
        and not has_times(leave)
        and not 0.6 * mean <= leave.total_hours / length <= 1.5 * mean
    ):
        log.remark(
            record.place("Total hours"),
            tr(
                "Total hours: {hours} is far from the {usual} that this employee usually works in those "
                "days. All of those days are taken as away.",
                hours=number(leave.total_hours),
                usual=number(mean * length, ".1f"),
            ),
            tr("For part of a day, fill in Part of day."),
        )
    if not leave.hours:
        return
    place, short = record.place("Hours"), days < 5
    if leave.hours > max(longest, mean + 0.5):
        message = tr(
            "Hours: {hours} is more than the longest week ({longest}). Is it the total?",
            hours=number(leave.hours),
            longest=number(longest),
        )
        log.error(place, message, tr(_PER_WEEK))
    elif leave.hours < mean * (0.9 if short else 1 / 3):
        report = log.error if short and leave.hours < mean / 3 else log.remark
        message = tr(
            "Hours: {hours} is well below this employee's mean week ({mean}). Is it for a day, or "
            "for the days away?",
            hours=number(leave.hours),
            mean=number(mean, ".1f"),
        )
        report(place, message, tr(_PER_WEEK))
    elif abs(leave.hours - mean * length) <= 0.1 * leave.hours < abs(leave.hours - mean):
        log.remark(
            place,
            tr(
                "Hours: {hours} is about the mean week ({mean}) times the length of this absence. Is it "
                "the total? As it stands, {credited} hours are credited.",
                hours=number(leave.hours),
                mean=number(mean, ".1f"),
                credited=number(leave.hours * length, ".1f"),
            ),
            tr(_PER_WEEK),
        )
