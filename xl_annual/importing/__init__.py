"""Imports an export of staff, leave, actuals or demand. It proposes; a command or a button then writes."""

from collections.abc import Mapping
from pathlib import Path

from xl_annual.domain.errors import Finding, InputError
from xl_annual.importing.actuals import merge_actuals
from xl_annual.importing.demand import merge_demand
from xl_annual.importing.draft import Draft
from xl_annual.importing.export import Export
from xl_annual.importing.files import load
from xl_annual.importing.kinds import KINDS, choose
from xl_annual.importing.leave import merge_leave
from xl_annual.importing.proposal import ARCHIVE, Proposal
from xl_annual.importing.staff import merge_staff
from xl_annual.languages import sheet_name, term, tr
from xl_annual.workbook.copying import Copy, copy_of
from xl_annual.workbook.names import CLOCK
from xl_annual.workbook.reading.log import BAD, raise_errors, refusal, shown, some
from xl_annual.workbook.reading.reader import Basis
from xl_annual.workbook.reading.source import Workbook
from xl_annual.workbook.reading.tables.synonyms import every_synonym
from xl_annual.workbook.reading.text import key
from xl_annual.workbook.reading.typed import content_in_english, in_template_order, typed_layout

_MERGES = {"staff": merge_staff, "leave": merge_leave, "actuals": merge_actuals, "demand": merge_demand}


def propose(
    basis: Basis,
    path: Path,
    *,
    kind: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Proposal:
    """`columns` gives our name for some of the export's headers, or "" to leave one out."""
    if basis.calendar.start is BAD:
        raise InputError(basis.general.errors)
    expected = [
        *basis.staff.roll.names,
        *basis.staff.categories.names,
        *basis.tasks.roll.names,
        every_synonym(),
    ]
    sheets = load(path, encoding, expected)
    chosen = [each for each in sheets if sheet is None or each.title.casefold() == sheet.casefold()]
    if not chosen:
        titles = some([each.title for each in sheets])
        raise refusal(
            tr("{file} has no sheet {sheet}.", file=path.name, sheet=shown(sheet)),
            tr("Choose from: {sheets}.", sheets=titles),
        )
    ours = {key(term(c.name)): c.name for table in (*KINDS.values(), CLOCK) for c in table.columns}
    columns = {
        theirs: ours.get(key(name), name) if basis.directory.languages else name
        for theirs, name in (columns or {}).items()
    }
    match = choose(path.name, chosen, basis, kind and kind.lower(), columns)
    export, table = Export(path.name, match, basis, columns), KINDS[match.kind]
    draft = Draft(table, typed_layout(basis, table))
    _MERGES[match.kind](export, draft)
    raise_errors(export.log)
    guess = [Finding(None, match.sheet.remark)] * bool(match.sheet.remark)
    return Proposal(
        path.name,
        draft,
        [(theirs, export.ours.get(j)) for j, theirs in export.theirs.items()],
        (*guess, *export.log.remarks, *export.log.conversions),
    )


def imported(workbook: Workbook, basis: Basis, proposal: Proposal) -> Copy:
    draft = proposal.draft
    changed = {}
    if not proposal.changes_nothing:
        content = in_template_order(draft.table, draft.content)
        changed[draft.table.name] = content_in_english(draft.table, content, basis)
    copy = copy_of(workbook, basis, **changed)
    if rows := proposal.archive():
        earlier = copy.own.get(sheet_name(ARCHIVE), [])
        copy.own[sheet_name(ARCHIVE)] = [*earlier, *[[]] * bool(earlier), *map(list, rows)]
    return copy
