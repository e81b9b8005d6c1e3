"""The sheet that lists what is wrong, each line with a link to its cell."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from xl_annual.domain.errors import Finding, Place
from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Edit, Reason
from xl_annual.domain.settings import AGREEMENTS, APPLIES_TO
from xl_annual.domain.verdict import Breach
from xl_annual.excel.live import cells, sight
from xl_annual.excel.live.cells import Formula
from xl_annual.excel.live.connection import Book, quiet, turn_to
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import msgid, sheet_name, spellings, tr
from xl_annual.rules.stating import the_rule_is
from xl_annual.workbook import names
from xl_annual.workbook.formulas import quoted
from xl_annual.workbook.reading import Inputs

SHEET = "xl-annual check"
_COLUMNS = {
    msgid("Kind"): 20,
    msgid("Go to cell"): 32,
    msgid("What is the matter"): 62,
    msgid("What to do"): 62,
}
_LINK_BLUE = (5, 99, 193)


@dataclass(frozen=True)
class Line:
    kind: str
    place: Place | None
    message: str
    remedy: str


def of_findings(kind: str, findings: Iterable[Finding]) -> list[Line]:
    return [Line(kind, finding.place, finding.message, finding.remedy) for finding in findings]


def of_breaches(breaches: Iterable[Breach], inputs: Inputs) -> list[Line]:
    """Each links to the cell that states the rule."""
    lines = []
    for breach in breaches:
        edit = _cell_behind(breach, inputs.problem)
        remedy = tr("Past weeks have settled this.") if breach.settled else tr("Click Replan to mend it.")
        lines.append(Line(tr("Previous plan"), inputs.locate(edit), breach.message, remedy))
    return lines


def _cell_behind(breach: Breach, problem: Problem) -> Edit:
    contracts = [c for e in problem.staff if e.name == breach.employee for c in e.contracts]
    rows = [r for r in problem.settings.rows(breach.rule) if any(c.is_in(r[APPLIES_TO]) for c in contracts)]
    if rows:
        row = next((row for row in rows if the_rule_is(row) in breach.message), rows[0])
        return Edit(row.table, None, row.number, names.TABLES[row.table].columns[0].name)
    if breach.rule in names.SETTINGS:
        agreement = problem.settings.agreements.get(contracts[-1].agreement) if contracts else None
        if agreement and agreement[breach.rule] is not None:
            return Edit(AGREEMENTS, None, agreement.number, breach.rule)
        return Edit(breach.rule, None)
    own = breach.rule in {column.name for column in names.STAFF.columns}
    return Edit("Staff", None, breach.employee, breach.rule if own else "Annual hours")


def of_reasons(reasons: Iterable[Reason], inputs: Inputs) -> list[Line]:
    """A reason that takes several edits to mend has a line for each of their cells."""
    lines = []
    for reason in reasons:
        places = [inputs.locate(edit) for edit in reason.edits] or [None]
        lines.append(Line(tr("No plan"), places[0], reason.message, reason.remedy))
        for edit, place in zip(reason.edits[1:], places[1:], strict=True):
            if edit.value is None:
                remedy = tr("Clear this cell as well.")
            else:
                remedy = tr("Put {value} in this cell as well.", value=names.to_type(edit))
            lines.append(Line(tr("No plan"), place, tr("The same reason."), remedy))
    return lines


def show(book: Book, heading: str, lines: Sequence[Line]) -> None:
    with quiet(book.app):
        sheet = cells.sheet_named(book, sheet_name(SHEET))
        cells.clear(sheet)
        rows = [[line.kind, None, line.message, line.remedy] for line in lines]
        cells.write(sheet, 1, 1, [[heading], [], list(map(tr, _COLUMNS)), *rows])
        cells.write(sheet, 4, 2, [[_link(line.place)] for line in lines])
        sheet.range("A1:D3").font.bold = True
        sheet.range(f"B4:B{4 + len(lines)}").font.color = _LINK_BLUE
        for letter, width in zip("ABCD", _COLUMNS.values(), strict=True):
            sheet.range(f"{letter}3").column_width = width
        sheet.range(f"A3:D{3 + len(lines)}").wrap_text = True
        sight.show_places(book, (line.place for line in lines if line.place))
        with sight.if_allowed():
            sight.show_sheet(sheet)
    turn_to(sheet)


def withdraw(source: LiveSource) -> None:
    """An old list must not outlive its problems."""
    for sheet in filter(None, (source.sheets.get(title.casefold()) for title in spellings(SHEET, "sheets"))):
        cells.clear(sheet)
        cells.write(sheet, 1, 1, [[tr("Click Check inputs for a fresh list.")]])


def _link(place: Place | None) -> Formula | None:
    # A formula, because xlwings can only add links to addresses outside the workbook.
    if place is None:
        return None
    target = "#'{}'!{}".format(place.sheet.replace("'", "''"), place.cell)
    return Formula(f"=HYPERLINK({quoted(target)},{quoted(str(place))})")
