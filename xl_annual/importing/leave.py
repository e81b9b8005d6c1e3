"""Works an export into Leave. A row replaces the same absence as it stood; all other leave stays."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

from xl_annual.importing.draft import Draft
from xl_annual.importing.export import Export
from xl_annual.importing.kinds import column_named, day_column
from xl_annual.languages import number, tr
from xl_annual.workbook.names import EVERYONE, LEAVE
from xl_annual.workbook.reading.columns import read_column
from xl_annual.workbook.reading.leave import check_unread_kinds, is_wanted, means_everyone, status_of
from xl_annual.workbook.reading.lists import records_of
from xl_annual.workbook.reading.log import BAD, Log, known, raise_errors, shown
from xl_annual.workbook.reading.reader import Basis
from xl_annual.workbook.reading.records import Record
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.tables.synonyms import ranked
from xl_annual.workbook.reading.text import words

_DAYS = ranked("days, number of days, total days, jours, nombre de jours, nb jours, tage, anzahl tage, días")
_LONGEST_DAY = 14  # hours; a larger figure is no total


@dataclass(eq=False)
class _Absence:
    record: Record
    kind: str
    first: float
    last: float
    counts: bool
    at: int = -1  # its row in the draft

    def overlaps(self, other: "_Absence") -> bool:
        return self.first <= other.last and other.first <= self.last


def merge_leave(export: Export, draft: Draft) -> None:
    basis, log = export.basis, export.log
    records = _read(export)
    ours, theirs = defaultdict[str, list[_Absence]](list), defaultdict[str, list[_Absence]](list)
    for at, record in enumerate(records_of(draft.layout, basis.calendar, Log("")) if draft.old.rows else []):
        if BAD not in (record["Employee"], record["From"], record["To"]):
            everyone = means_everyone(record["Employee"], basis.staff)
            name = EVERYONE if everyone else export.people.find(record.typed["Employee"])
            ours[name or ""].append(_absence(record, basis, Log(""), at))
    kinds = Log("")
    for record in records:
        absence = _absence(record, basis, kinds)
        if absence.first > absence.last:
            log.error(record.place("To"), tr("The leave ends before it begins."), tr("Correct From or To."))
        elif absence.last < 0:
            log.remark(record.place("From"), tr("Leave that ended before this year is left out."))
        else:
            theirs[record["Employee"]].append(absence)
    # An unknown kind is mended in the workbook, by a row of LeaveKinds.
    for finding in (*kinds.errors, *kinds.remarks):
        log.remark(finding.place, finding.message, finding.remedy, sort=finding.message)
    for name, absences in theirs.items():
        _merge_person(absences, ours[name], draft, basis, log)


def _read(export: Export) -> list[Record]:
    declared, calendar, log = export.header.declared, export.basis.calendar, export.log
    if "From" not in declared and (day := day_column(export.header)) is not None:
        export.rename(day, "From")
        export.fill(end := export.width, export.column(day))
        export.rename(end, "To")
    layout = export.lay_out()
    check_unread_kinds(layout, log)
    records = records_of(layout, calendar, log)
    for record in records:
        is_wanted(record, log)
    raise_errors(log)
    if "Hours" in declared and "Total hours" not in declared and "Hours" not in export.chosen:
        spans = ((record["Hours"] or 0, *calendar.days(record["From"], record["To"])) for record in records)
        if all(hours <= _LONGEST_DAY * (last + 1 - first) for hours, first, last in spans):
            export.ours[declared["Hours"]] = "Total hours"
            for record in records:
                record.values["Total hours"], record.values["Hours"] = record["Hours"], None
    if "Part of day" not in declared and (days := column_named(layout.header, _DAYS)) is not None:
        _part_days(export, layout, days, records)
    return records


def _part_days(export: Export, layout: Layout, index: int, records: list[Record]) -> None:
    """A column that counts the days says which single days are halves."""
    spec, calendar = LEAVE.column("Total hours"), export.basis.calendar
    counts = read_column(spec, layout.cells(index), layout.places(index), Log(""), calendar)
    for i, (record, days) in enumerate(zip(records, counts, strict=True)):
        if not known(days) or days % 1 == 0:
            continue
        if days < 1 and isinstance(record["From"], date) and record["From"] == record["To"]:
            record.values["Part of day"], export.ours[index] = days, "Part of day"
        elif type(record["From"]) is type(record["To"]) is date:
            message = tr(
                "This leave has {days} days, but all of its days are taken as whole.", days=number(days)
            )
            export.log.remark(layout.places(index)(i), message, tr("Give the half day a row of its own."))


def _absence(record: Record, basis: Basis, log: Log, at: int = -1) -> _Absence:
    kind = basis.kinds.of(record, log)
    first, last = basis.calendar.days(record["From"], record["To"])
    counts = status_of(record["Status"]) != "left out"
    return _Absence(record, words(str(record["Kind"]) if kind is BAD else kind), first, last, counts, at)


def _merge_person(theirs: list[_Absence], ours: list[_Absence], draft: Draft, basis: Basis, log: Log) -> None:
    def facts(absence: _Absence) -> tuple[object, ...]:
        return absence.kind, *(absence.record[c.name] for c in LEAVE.columns[1:] if c.name != "Kind")

    standing, new = {facts(absence) for absence in ours}, {facts(absence): absence for absence in theirs}
    draft.unchanged += len(standing & new.keys())
    free = [absence for absence in ours if facts(absence) not in new]
    for absence in sorted((new[f] for f in new if f not in standing), key=lambda absence: not absence.counts):
        alike = [old for old in free if old.kind == absence.kind]
        if absence.counts:
            # It was extended or cut short. Leave that only overlaps may be its part before the export began.
            same = [
                o
                for o in alike
                if o.first == absence.first or absence.first < o.first <= o.last <= absence.last
            ]
        else:
            same = [old for old in alike if (old.first, old.last) == (absence.first, absence.last)][:1]
        values = _typed(absence.record.values, basis)
        if same:
            draft.put(same[0].at, values)
            draft.dropped.update(old.at for old in same[1:])
            free = [old for old in free if old not in same]
        elif absence.counts:
            draft.add(values)
    for old in free:
        if old.counts and (
            other := next((new for new in theirs if new.overlaps(old) and new.kind == old.kind), None)
        ):
            message = tr(
                "This leave of {employee} overlaps row {row} of the export, and stays.",
                employee=shown(old.record["Employee"]),
                row=other.record.row,
            )
            log.remark(old.record.place("From"), message, tr("If it was moved or cancelled, delete its row."))


def _typed(values: dict[str, Any], basis: Basis) -> dict[str, Any]:
    return values | {
        c: basis.calendar.number(values[c]) for c in ("From", "To") if isinstance(values[c], int)
    }
