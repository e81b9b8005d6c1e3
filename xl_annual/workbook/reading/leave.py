"""Reads Leave and Closures: who is away, and when."""

from dataclasses import dataclass, field
from datetime import date, datetime

from xl_annual.domain.dates import date_of, days_of_year
from xl_annual.domain.problem import Closure, Leave, Moment
from xl_annual.domain.settings import Settings
from xl_annual.languages import term, tr
from xl_annual.workbook.names import CLOSURES, EVERYONE, LEAVE
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.leave_kinds import Kinds, speaks_of_absence
from xl_annual.workbook.reading.lists import read_records, records_of
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.records import Record
from xl_annual.workbook.reading.staff import Staff
from xl_annual.workbook.reading.tables.finding import lay_out
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import did_you_mean, vocabulary, words
from xl_annual.workbook.reading.weeks import Calendar

_EVERYONE = vocabulary(f"{EVERYONE}, everyone, everybody, all staff, tous, tout le monde, alle, todos, todas")
_STATUSES = {
    "approved": vocabulary(
        "approved, accepted, granted, confirmed, taken, booked, completed, ok, yes, validé, validée, "
        "approuvé, approuvée, accepté, acceptée, accordé, pris, genehmigt, bewilligt, bestätigt, genommen, "
        "aprobado, aprobada, aceptado, aceptada, concedido, disfrutado"
    ),
    "pending": vocabulary(
        "pending, requested, submitted, awaiting approval, pending approval, planned, en attente, demandé, "
        "demandée, à valider, en attente de validation, beantragt, ausstehend, offen, geplant, pendiente, "
        "solicitado, solicitada"
    ),
    "left out": vocabulary(
        "refused, rejected, declined, denied, cancelled, canceled, withdrawn, deleted, refusé, refusée, "
        "rejeté, rejetée, annulé, annulée, abgelehnt, storniert, zurückgezogen, rechazado, rechazada, "
        "denegado, denegada, cancelado, cancelada, anulado, anulada"
    ),
}


@dataclass
class Absences:
    leave: list[Leave] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)  # one for each of `leave`
    others: list[Leave] = field(default_factory=list)  # refused, or of another year
    doubtful: set[int] = field(default_factory=set)  # the employees with a row that was reported
    readable: bool = True


def status_of(text: object) -> str | None:
    """None for one that is not known."""
    if text is None:
        return "approved"
    return next((status for status, terms in _STATUSES.items() if words(str(text)) in terms), None)


def means_everyone(name: str, staff: Staff) -> bool:
    return words(name) in _EVERYONE and staff.roll.find(name, name) is None


def read_leave(directory: Directory, staff: Staff, kinds: Kinds, calendar: Calendar, log: Log) -> Absences:
    layout = lay_out(directory, LEAVE, log, staff=staff.roll)
    if layout is BAD:
        return Absences(readable=False)
    if layout:
        check_unread_kinds(layout, log)
    found = Absences()
    rows: dict[Leave, int] = {}
    for record in records_of(layout, calendar, log):
        name, place, quiet = record["Employee"], record.place("Employee"), Log("")
        counts = is_wanted(record, log) and _check_span(record, calendar, log)
        # A row that counts for nothing need not be right.
        kind = kinds.of(record, log if counts else quiet)
        who = None if name is BAD else staff.roll.find(name, record.typed["Employee"])
        gone = (
            who is None
            and name is not BAD
            and staff.other_roll.find(name, record.typed["Employee"]) is not None
        )
        everyone = name is not BAD and means_everyone(name, staff)
        if counts and name is not BAD and not (everyone or gone):
            staff.roll.refer(name, record.typed["Employee"], place, log)
        if not record.is_sound or (counts and (kind is BAD or not _check_credit(record, kinds, kind, log))):
            found.doubtful |= set(range(len(staff.contracts)) if everyone else [] if who is None else [who])
        elif gone or not counts:
            found.others.append(_leave(record, name, record["Kind"] if kind is BAD else kind))
        elif who is None and not everyone:
            # The row may be that of the person whose name is nearest.
            meant = staff.roll.near(name) if staff.roll.complete else None
            found.doubtful |= {staff.roll.find(meant, meant) or 0} if meant else set()
        else:
            leave = _leave(record, None if who is None else staff.roll.names[who], kind)
            if rows.setdefault(leave, record.row) != record.row:
                log.remark(place, tr("This row repeats row {row}. The leave counts once.", row=rows[leave]))
            found.leave.append(leave)
            found.records.append(record)
    return found


def read_closures(
    directory: Directory, staff: Staff, kinds: Kinds, calendar: Calendar, log: Log
) -> tuple[Closure, ...]:
    records, closures = read_records(directory, CLOSURES, calendar, log), []
    for record in [] if records is BAD else records:
        kind, whom = kinds.of(record, log, closure=True), applies_to(record, staff, log)
        end, record.values["To"] = record["To"], record["To"] or record["From"]
        _check_span(record, calendar, log)
        if record.is_sound and BAD not in (kind, whom):
            closures.append(Closure(record["From"], end and record["To"], record["Name"], kind, whom))
    return tuple(closures)


def check_unread_kinds(layout: Layout, log: Log) -> None:
    """With no Kind, every row is a holiday, which is wrong if some other column says otherwise."""
    for j, header in [] if "Kind" in layout.header.declared else layout.other_columns():
        if (
            i := next((i for i, cell in enumerate(layout.cells(j)) if speaks_of_absence(cell)), None)
        ) is not None:
            log.error(
                layout.header_place(j),
                tr(
                    "Leave has no column Kind, so every row would be a holiday, but the column {column} says "
                    "{content} in {cell}.",
                    column=shown(header or ""),
                    content=shown(layout.cells(j)[i]),
                    cell=layout.places(j)(i).cell,
                ),
                tr("Head that column Kind, or add a column Kind."),
            )


def is_wanted(record: Record, log: Log) -> bool:
    typed, place = record["Status"], record.place("Status")
    status = "approved" if typed is BAD else status_of(typed)
    if status is None:
        remedy = tr("Type one of: {choices}.", choices=", ".join(map(term, LEAVE.column("Status").choices)))
        log.error(
            place, tr("Status: {status} does not say whether this leave counts.", status=shown(typed)), remedy
        )
        record.values["Status"] = BAD
    elif status == "pending":
        log.remark(place, tr("Leave that is still pending is counted."))
    elif status == "left out":
        log.remark(place, tr("Leave that was refused or cancelled is left out."))
    return status != "left out"


def _leave(record: Record, employee: str | None, kind: str) -> Leave:
    rest = {column.field: record[column.name] for column in LEAVE.columns[4:]}
    return Leave(employee, record["From"], record["To"], kind, **rest)


def applies_to(record: Record, staff: Staff, log: Log) -> str | None:
    name, place, typed = record["Applies to"], record.place("Applies to"), record.typed.get("Applies to")
    if not known(name):
        return name
    found = [
        roll.names[i]
        for roll in (staff.roll, staff.categories, staff.teams, staff.agreements)
        if (i := roll.find(name, typed)) is not None
    ]
    if len(found) == 1 or (not found and means_everyone(name, staff)):
        return found[0] if found else None
    if found and staff.teams.find(name, typed) is not None:
        message = tr("{name} is a team, and also an employee, a category or an agreement.", name=shown(name))
        log.error(place, message, tr("Rename the team."))
    elif found and staff.agreements.find(name, typed) is not None:
        message = tr("{name} is an agreement, and also an employee or a category.", name=shown(name))
        log.error(place, message, tr("Rename the agreement."))
    elif found:
        log.error(
            place,
            tr("{name} is both an employee and a category.", name=shown(name)),
            tr("Rename one of them in Staff."),
        )
    elif staff.categories.complete and staff.agreements.complete:
        meant = did_you_mean(
            staff.agreements.near(name)
            or staff.teams.near(name)
            or staff.categories.near(name)
            or staff.roll.near(name)
        )
        remedy = meant + tr("Type one employee, category, team or agreement, or leave it blank for everyone.")
        log.error(
            place,
            tr("{name} is no employee, category or team of Staff, nor an agreement.", name=shown(name)),
            remedy,
        )
    return BAD


def _check_credit(record: Record, kinds: Kinds, kind: str, log: Log) -> bool:
    counts_as = kinds.counts_as(kind)
    given = [column for column in ("Hours", "Total hours") if record[column] is not None]
    if counts_as in ("holiday", "no credit"):
        for column in (column for column in given if record[column]):
            if counts_as == "holiday":
                message = tr("This is a holiday, so its {column} are not credited.", column=column)
            else:
                message = tr(
                    "This kind of leave earns no credit, so its {column} are not credited.", column=column
                )
            remedy = tr("If it should earn them, give it a Kind such as sickness.")
            log.remark(record.place(column), message, remedy)
    elif len(given) == 2:
        log.error(
            record.place("Total hours"),
            tr("This leave has both Hours and Total hours."),
            tr("Clear one of them."),
        )
        return False
    return True


def _check_span(record: Record, calendar: Calendar, log: Log) -> bool:
    """Whether the leave touches the year. Weeks beyond the year are cut off."""
    start, end, weeks = record["From"], record["To"], calendar.weeks
    if BAD in (start, end):
        return True
    first, last = calendar.days(start, end)
    if first > last or (isinstance(start, datetime) and isinstance(end, datetime) and start >= end):
        message = tr(
            "The leave ends ({end}) before it begins ({start}).", end=_in_words(end), start=_in_words(start)
        )
        log.error(record.place("To"), message, tr("Correct From or To. Leave over New Year needs dates."))
        record.values["To"] = BAD
        return True
    if weeks is None:
        return True
    days = days_of_year(calendar.settings, weeks)
    if not calendar.touches(start, end):
        year = _year_in_words(calendar.settings, weeks)
        log.remark(
            record.place("From"), tr("Leave that lies outside the year ({year}) is left out.", year=year)
        )
        return False
    if end is None:
        message = tr("Leave with a blank To runs until further notice, and so to the year's end.")
        log.remark(record.place("To"), message, tr("For a single day, type the date in To as well."))
    for column, moment, beyond in (("From", start, first < days.start), ("To", end, last >= days.stop)):
        if beyond and moment is not None and (isinstance(moment, date) or not 1 <= moment <= weeks):
            year = _year_in_words(calendar.settings, weeks)
            log.remark(record.place(column), tr("Only the part of this leave in {year} counts.", year=year))
            record.values[column] = moment if isinstance(moment, date) else min(max(moment, 1), weeks)
    return True


def _year_in_words(settings: Settings, weeks: int) -> str:
    if not settings.year_start:
        return tr("weeks 1 to {last}", last=weeks)
    days = days_of_year(settings, weeks)
    begins, ends = (shown(date_of(settings, day)) for day in (days[0], days[-1]))
    return tr("{first} to {last}", first=begins, last=ends)


def _in_words(moment: Moment) -> str:
    return shown(moment) if isinstance(moment, date) else tr("week {number}", number=moment)
