"""Tells from an export's headers which sheet to read, and whether it is staff, leave, actuals or demand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

from xl_annual.domain.declaration import Table
from xl_annual.importing.files import Rows, Sheet
from xl_annual.languages import msgid, tr
from xl_annual.workbook import names
from xl_annual.workbook.reading.demand import task_of
from xl_annual.workbook.reading.leave_kinds import speaks_of_leave
from xl_annual.workbook.reading.log import refusal, shown, some
from xl_annual.workbook.reading.plans import week_in
from xl_annual.workbook.reading.reader import Basis
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.reading.tables.block import Block
from xl_annual.workbook.reading.tables.headers import Header, Recognise, find_header
from xl_annual.workbook.reading.tables.synonyms import SURNAME, ranked, synonyms
from xl_annual.workbook.reading.text import key, letters

KINDS = {"staff": names.STAFF, "leave": names.LEAVE, "actuals": names.ACTUALS, "demand": names.DEMAND}
_NEEDS = {
    "staff": msgid("For staff: Employee, and some other column of Staff."),
    "leave": msgid("For leave: Employee, From and To."),
    "actuals": msgid("For actuals: Employee, Date, and Hours or Start and End."),
    "demand": msgid("For demand: Week, Day or Month, and the name of each task."),
}
_IN_ANY_EXPORT = {"Employee", "Category", "First week", "Last week"}
_SAY_WHICH = msgid("Say which, with the arrow under Import or with --as.")


@dataclass(frozen=True)
class Match:
    sheet: Sheet
    kind: str
    table: Table
    header: Header
    is_plain: bool  # it has a column that only this kind has


def recogniser(basis: Basis, table: Table) -> Recognise | None:
    by_shape: dict[str, Recognise] = {
        "by week": partial(week_in, basis.calendar),
        "by task": partial(task_of, basis.tasks.roll),
    }
    return by_shape.get(table.shape)


def has_translations(basis: Basis) -> bool:
    """A firm whose workbook is in English has not asked for a payroll's Convenio to pick its agreements."""
    return bool(basis.directory.languages)


def renamed(rows: Rows, columns: Mapping[str, str]) -> Rows:
    """The first rows of a sheet, with the headers that the user chose. Brackets leave a column out."""
    chosen = {key(header): name for header, name in columns.items()}
    seen = set()

    def header(cell: Any) -> Any:
        if not isinstance(cell, str) or key(cell) not in chosen or key(cell) in seen:
            return cell
        seen.add(key(cell))
        return chosen[key(cell)] or f"({cell}, left out)"

    return [list(map(header, row)) for row in rows]


def choose(
    name: str, sheets: Sequence[Sheet], basis: Basis, kind: str | None, columns: Mapping[str, str]
) -> Match:
    if kind is not None and kind not in KINDS:
        raise refusal(
            tr("There is no kind of export called {kind}.", kind=shown(kind)),
            tr("Choose from: {kinds}.", kinds=", ".join(KINDS)),
        )
    texts = {key(cell) for sheet in sheets for row in sheet.head for cell in row if isinstance(cell, str)}
    if absent := [header for header in columns if key(header) not in texts]:
        raise refusal(
            tr("{file} has no column {columns}.", file=name, columns=some(absent)),
            tr("Correct what follows --column."),
        )
    found = [
        match
        for sheet in sheets
        for each in ([kind] if kind else KINDS)
        if (match := _match(sheet, renamed(sheet.head, columns), each, basis))
    ]
    if not found:
        rows = (row for sheet in sheets for row in sheet.head)
        widest = max(([c for c in row if isinstance(c, str)] for row in rows), key=len, default=[])
        kinds = [kind] if kind else list(KINDS)
        unknown = tr("{file} has no headers that are known for {kinds}.", file=name, kinds=_one_of(kinds))
        has = tr("It has: {headers}.", headers=some(widest)) if widest else tr("It has: no text.")
        remedy = tr("Rename them in the export, or with --column THEIRS=OURS.")
        raise refusal(f"{unknown} {has}", " ".join([remedy, *(tr(_NEEDS[each]) for each in kinds)]))
    found = [match for match in found if match.is_plain] or found
    if len(titles := list(dict.fromkeys(match.sheet.title for match in found))) > 1:
        remedy = tr("Choose one with --sheet, or save it as a file of its own.")
        several = len({match.kind for match in found}) > 1
        raise refusal(
            tr("{file} has several sheets to import: {sheets}.", file=name, sheets=some(titles)),
            tr(_SAY_WHICH) if several else remedy,
        )
    if len(found) > 1:
        either = reduce(_or, (match.kind for match in found))
        raise refusal(tr("{file} could hold {kinds}.", file=name, kinds=either), tr(_SAY_WHICH))
    return found[0]


def _one_of(kinds: Sequence[str]) -> str:
    """Kinds stay in English, as they are typed after --as."""
    return _or(", ".join(kinds[:-1]), kinds[-1]) if len(kinds) > 1 else kinds[0]


def _or(others: str, last: str) -> str:
    return tr("{others} or {last}", others=others, last=last)


def kind_column(header: Header) -> int | None:
    ranks = {letters("Kind"): -1, **synonyms("Leave", "Kind")}
    texts = {j: letters(cell) for j, cell in enumerate(header.cells) if isinstance(cell, str)}
    return min((j for j in texts if texts[j] in ranks), key=lambda j: ranks[texts[j]], default=None)


def day_column(header: Header) -> int | None:
    return column_named(header, ranked("date, datum, fecha, day, jour, tag, día"))


def column_named(header: Header, terms: Mapping[str, int]) -> int | None:
    return next((j for j, c in enumerate(header.cells) if isinstance(c, str) and letters(c) in terms), None)


def _match(sheet: Sheet, head: Rows, kind: str, basis: Basis) -> Match | None:
    rows = [(number, row) for number, row in enumerate(head, 1) if any(cell is not None for cell in row)]
    block = Block(Area(sheet.title, 1, 1, len(head), max(map(len, head), default=1)), rows)
    block.has_translations = has_translations(basis)
    for table in (names.ACTUALS, names.CLOCK) if kind == "actuals" else (KINDS[kind],):
        if (header := find_header(table, block, recogniser(basis, table))) is None:
            continue
        has = set(header.declared)
        people = {letters("Employee"): 0, **synonyms("", "Employee"), **ranked(SURNAME)}
        named = "Employee" in has or column_named(header, people) is not None
        if table is names.DEMAND:
            fits, is_plain = not named and len(header.cells) > 1, header.varying > 0
        elif table is names.STAFF:
            fits, is_plain = named and bool(has - {"Employee"}), bool(has - _IN_ANY_EXPORT)
        elif table is names.LEAVE:
            j = kind_column(header)
            kinds = [row[j] for _, row in rows[header.position + 1 :] if j is not None and j < len(row)]
            is_plain = any(map(speaks_of_leave, kinds))
            fits = named and ({"From", "To"} <= has or (is_plain and day_column(header) is not None))
            is_plain |= day_column(header) is None and "Kind" in has
        elif table is names.CLOCK:
            fits, is_plain = named and ({"Date", "Hours"} <= has or {"Start", "End"} <= has), "Date" in has
            # A list of absences by day has hours too, and none of them was worked.
            if fits and (j := kind_column(header)) is not None:
                below = [row[j] if j < len(row) else None for _, row in rows[header.position + 1 :]]
                is_plain &= not all(map(speaks_of_leave, below))
        else:
            # A row of data may look like weeks, but has no header of ours beside them.
            fits = is_plain = column_named(header, people) is not None and header.varying > 0
        if fits:
            return Match(sheet, kind, table, header, is_plain)
    return None
