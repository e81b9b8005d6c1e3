"""Reads Leave: who is away, when, and whether it earns hours."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import lru_cache

from xl_annual.domain.problem import HOLIDAY, Leave
from xl_annual.workbook.names import LEAVE
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.lists import read_records
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.records import Record
from xl_annual.workbook.reading.text import Roll, nearest, vocabulary, words
from xl_annual.workbook.reading.weeks import Calendar

_HOLIDAYS = vocabulary(
    "holiday, holidays, hols, vacation, vacations, annual leave, paid leave, annual holiday, paid holiday,"
    "public holiday, bank holiday, summer holiday, summer holidays, pto, congé, congés, congé payé, "
    "congés payés,"
    "congé annuel, congés annuels, cp, vacances, férié, jour férié, urlaub, jahresurlaub, "
    "erholungsurlaub, ferien,"
    "feiertag, vacaciones, festivo, ferie, férias, feriado, vakantie, semester, urlop, dovolená, отпуск"
)
_HOLIDAY_WORDS = vocabulary("holiday, holidays, vacation, vacations, vacances, vacaciones, urlaub, vakantie")
_VAGUE = vocabulary("leave, off, time off, day off, al, h, v, u")
_ABSENCES = vocabulary(
    f"{', '.join(LEAVE.column('Kind').choices)}, sick, sick leave, illness, absence, maternity, paternity,"
    "vaccination, maladie, formation, krank, krankheit, enfermedad, baja"
)


@dataclass
class Absences:
    leave: list[Leave] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)  # one for each of `leave`
    doubtful: set[int] = field(default_factory=set)  # the employees with a row that was reported
    readable: bool = True


def read_leave(directory: Directory, staff: Roll, calendar: Calendar, log: Log) -> Absences:
    records = read_records(directory, LEAVE, calendar, log, staff)
    if records is BAD:
        return Absences(readable=False)
    found = Absences()
    rows: dict[Leave, int] = {}
    kinds: set[str] = set()
    for record in records:
        name, place = record["Employee"], record.place("Employee")
        who = None if name is BAD else staff.refer(name, record.typed["Employee"], place, log)
        kind = _kind(record, kinds, log)
        in_year = known(record["From"], record["To"]) and _check_span(record, calendar, log)
        if who is None:
            # The row may be that of the person whose name is nearest.
            meant = None if name is BAD or not staff.complete else staff.near(name)
            found.doubtful |= {staff.find(meant, meant) or 0} if meant else set()
        elif not in_year or kind is BAD or not record.is_sound:
            found.doubtful.add(who)
        else:
            leave = Leave(staff.names[who], record["From"], record["To"], kind, record["Hours"])
            if rows.setdefault(leave, record.row) != record.row:
                log.remark(place, f"This row repeats row {rows[leave]}. The leave counts once.")
            found.leave.append(leave)
            found.records.append(record)
    return found


def _kind(record: Record, seen: set[str], log: Log) -> str:
    kind, place = record["Kind"], record.place("Kind")
    if kind is BAD:
        return BAD
    if kind is None or words(kind) in _HOLIDAYS:
        if kind not in (None, HOLIDAY):
            log.read_as(place, kind, f"{HOLIDAY}, which earns no hours")
        if known(record["Hours"]) and record["Hours"]:
            remedy = "If it should earn them, give it a Kind such as sickness."
            log.remark(record.place("Hours"), "This is a holiday, so its Hours are not credited.", remedy)
        return HOLIDAY
    if words(kind) not in _ABSENCES and _is_nearly_holiday(words(kind)):
        log.error(
            place,
            f"Kind: {shown(kind)} would earn hours, as every kind but {HOLIDAY} does. Did you mean "
            f"{HOLIDAY}?",
            f"Type {HOLIDAY}, or a kind that is plainly something else, such as sickness or other.",
        )
        return BAD
    if words(kind) not in _ABSENCES and words(kind) not in seen and record["Hours"] is None:
        seen.add(words(kind))
        remedy = f"If it should earn nothing, type {HOLIDAY}, or 0 in Hours."
        log.remark(place, f"Leave of the kind {shown(kind)} is credited as hours worked.", remedy)
    return kind


@lru_cache(maxsize=1024)
def _is_nearly_holiday(kind: str) -> bool:
    if kind in _VAGUE or _HOLIDAY_WORDS & set(kind.split()):
        return True
    alike = [term for term in _HOLIDAYS if len(term) > 4 and abs(len(term) - len(kind)) <= 2]
    return not kind.startswith("unpaid") and nearest(kind, alike, 0.8) is not None


def _check_span(record: Record, calendar: Calendar, log: Log) -> bool:
    """Whether the leave is in order and touches the year. Weeks beyond the year are cut off."""
    start, end, weeks = record["From"], record["To"], calendar.weeks
    if calendar.start is BAD and (isinstance(start, date) or isinstance(end, date)):
        return False
    first, last = days_of(start, end, calendar.start)
    if first > last:
        message = f"The leave ends ({_in_words(end)}) before it begins ({_in_words(start)})."
        log.error(record.place("To"), message, "Correct From or To. Leave over New Year needs dates.")
        return False
    if weeks is None or (first >= 0 and last < 7 * weeks):
        return True
    year = f"weeks 1 to {weeks}"
    if calendar.start and known(calendar.start):
        year = f"{shown(calendar.start)} to {shown(calendar.start + timedelta(7 * weeks - 1))}"
    if last < 0 or first >= 7 * weeks:
        message = f"The leave lies outside the year, which is {year}."
        log.error(record.place("From"), message, "Correct it, or delete the row.")
        return False
    log.remark(record.place("From" if first < 0 else "To"), f"Only the part of this leave in {year} counts.")
    for column in ("From", "To"):
        if not isinstance(record[column], date):
            record.values[column] = min(max(record[column], 1), weeks)
    return True


def days_of(start: int | date, end: int | date, year_start: date | None) -> tuple[int, int]:
    """The first and last day away, counted from 0 at the start of the year."""
    zero = year_start or date.min
    return (
        (start - zero).days if isinstance(start, date) else 7 * start - 7,
        (end - zero).days if isinstance(end, date) else 7 * end - 1,
    )


def _in_words(moment: int | date) -> str:
    return shown(moment) if isinstance(moment, date) else f"week {moment}"
