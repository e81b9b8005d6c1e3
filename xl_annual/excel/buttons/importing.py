"""Import: shows what an export would do to its table, asks, and works it in."""

from pathlib import Path

from xl_annual.domain.errors import Finding, InputError, XlAnnualError
from xl_annual.excel.buttons import drafts
from xl_annual.excel.live import problems_sheet
from xl_annual.excel.live.connection import Book, ask, say, turn_to
from xl_annual.excel.live.source import LiveSource
from xl_annual.importing import propose
from xl_annual.importing.proposal import Proposal
from xl_annual.languages import sheet_name, tr, trn
from xl_annual.workbook.reading.reader import Basis, open_directory


def import_export(book: Book, choice: str) -> None:
    """`choice` is the kind of export, if one was chosen, then a bar and the file's path."""
    kind, _, path = choice.partition("|")
    source = LiveSource(book)
    proposal = _propose(source, Path(path), kind)
    draft, text = proposal.draft, "\n".join(proposal.lines(2))
    if len(text) > drafts.LONGEST_QUESTION:
        lines = [
            problems_sheet.Line(tr("Import"), None, line.strip(" -"), "") for line in proposal.lines(20, 0)
        ]
        remarks = problems_sheet.of_findings(tr("Check"), _linked(source, proposal.remarks))
        problems_sheet.show(book, tr("What importing {file} does.", file=proposal.source), [*lines, *remarks])
        more = trn(
            "The sheet {sheet} has examples, and {n} things to check.",
            "The sheet {sheet} has examples, and {n} things to check.",
            len(proposal.remarks),
            sheet=sheet_name(problems_sheet.SHEET),
            n=len(proposal.remarks),
        )
        text = "\n".join([*proposal.lines(0, 0), more])
    if proposal.changes_nothing:
        say(book.app, text)
        return
    drafts.make_sure_of_room(source, draft)
    if not ask(book.app, f"{text}\n\n" + tr("Import it?")):
        return
    sheet, notes = drafts.write(source, proposal, lambda: _read_again(book, proposal, Path(path), kind))
    turn_to(source.sheets[sheet.casefold()])
    done = tr(
        "{file} is imported. Click Check inputs, and save the workbook to keep this.", file=proposal.source
    )
    say(book.app, "\n\n".join([done, *notes]))


def _propose(source: LiveSource, path: Path, kind: str) -> Proposal:
    try:
        return propose(Basis(open_directory(source)), path, kind=kind or None)
    except InputError as error:
        raise InputError(_linked(source, error.findings)) from None


def _linked(source: LiveSource, findings: tuple[Finding, ...]) -> list[Finding]:
    """Only a cell of this workbook can have a link."""
    return [
        Finding(None, f"{f.place}: {f.message}", f.remedy)
        if f.place and f.place.sheet.casefold() not in source.sheets
        else f
        for f in findings
    ]


def _read_again(book: Book, done: Proposal, path: Path, kind: str) -> None:
    """The cells may all be right and the table still wrong, if its formulas or its name are."""
    book.app.calculate()
    try:
        again = _propose(LiveSource(book), path, kind)
    except InputError:
        again = done
    if not again.changes_nothing or len(again.draft.old.rows) != len(done.draft.content.rows):
        raise XlAnnualError(tr("{table} does not read as it was written.", table=done.draft.table.name))
