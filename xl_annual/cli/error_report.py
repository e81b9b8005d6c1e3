"""Turns whatever ends a command into plain words, JSON and an exit status."""

import traceback
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any

import typer

from xl_annual.cli.terminal import listed, print_json, warn
from xl_annual.domain.errors import Finding, ImpossibleError, InputError, Place, StoppedError, XlAnnualError
from xl_annual.domain.reasons import Edit, Reason
from xl_annual.languages import tr, trn

Locate = Callable[[Edit], Place | None]

_KINDS = {2: "bad input", 3: "impossible", 4: "stopped"}


class LocatedError(ImpossibleError):
    """An impossible problem, with the means to find each suggested edit's cell."""

    def __init__(self, reasons: Iterable[Reason], locate: Locate) -> None:
        super().__init__(reasons)
        self.locate = locate


def report(error: BaseException, *, as_json: bool) -> int:
    known = _known(error)
    lines, details = [str(known)], {}
    if isinstance(known, InputError):
        if len(known.findings) > 1:
            count = len(known.findings)
            heading = trn("There is {n} problem:", "There are {n} problems:", count, n=count)
            lines = listed(heading, known.findings)
        details["findings"] = [finding_json(finding) for finding in known.findings]
    elif isinstance(known, LocatedError):
        lines = [tr("No plan can meet the rules."), *reason_lines(known.reasons, known.locate)]
        details["reasons"] = [reason_json(reason, known.locate) for reason in known.reasons]
    if known.exit_status == 1:
        lines.append(logged("".join(traceback.format_exception(error))))
    warn(*lines)
    if as_json:
        kind = _KINDS.get(known.exit_status, "fault")
        print_json({"error": kind, "exit_status": known.exit_status, "message": "\n".join(lines), **details})
    return known.exit_status


def finding_json(finding: Finding) -> dict[str, Any]:
    return {**_place_json(finding.place), "message": finding.message, "remedy": finding.remedy}


def reason_lines(reasons: Iterable[Reason], locate: Locate) -> list[str]:
    lines = []
    for reason in reasons:
        lines.append(f"  - {reason.message} {reason.remedy}".rstrip())
        lines += [f"      {_edit_line(edit, locate(edit))}" for edit in reason.edits]
    return lines


def reason_json(reason: Reason, locate: Locate) -> dict[str, Any]:
    edits = [{**vars(edit), **_place_json(locate(edit))} for edit in reason.edits]
    return {**vars(reason), "edits": edits}


def _edit_line(edit: Edit, place: Place | None) -> str:
    from xl_annual.workbook.names import to_type

    where, what = place or tr("Not yet in the workbook"), _cell_in_words(edit)
    if edit.value is None:
        return tr("{where}: clear {what}", where=where, what=what)
    return tr("{where}: set {what} to {value}", where=where, what=what, value=to_type(edit))


def _cell_in_words(edit: Edit) -> str:
    if edit.name == "Demand":
        return tr("the hours of demand for {task} in week {week}", task=edit.column, week=edit.row)
    if edit.column is None:
        return edit.name
    if isinstance(edit.row, int):
        return tr("{column} of {table} no. {number}", column=edit.column, table=edit.name, number=edit.row)
    if edit.contract:
        return tr(
            "{column} of {row} in {table} (contract no. {number})",
            column=edit.column,
            row=edit.row,
            table=edit.name,
            number=edit.contract + 1,
        )
    return tr("{column} of {row} in {table}", column=edit.column, row=edit.row, table=edit.name)


def _place_json(place: Place | None) -> dict[str, str | None]:
    return {"sheet": place.sheet if place else None, "cell": place.cell if place else None}


def _known(error: BaseException) -> XlAnnualError:
    if isinstance(error, XlAnnualError):
        return error
    if isinstance(error, KeyboardInterrupt | typer.Abort):
        return StoppedError(tr("Stopped by Ctrl-C. No unfinished file was left."))
    if isinstance(error, typer.TyperException):
        return InputError(
            [Finding(None, error.format_message(), tr("Add --help to see how to use a command."))]
        )
    if isinstance(error, MemoryError):
        return XlAnnualError(
            tr("The computer ran out of memory. Close other programs, or plan fewer staff at once.")
        )
    return XlAnnualError(
        tr(
            "xl-annual met a fault of its own ({kind}). Your workbook is unchanged.",
            kind=type(error).__name__,
        )
    )


def logged(details: str) -> str:
    """Keeps the details, and says where."""
    import platformdirs

    path = platformdirs.user_log_path("xl-annual", appauthor=False) / "commands.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{details}\n")
    except OSError:
        return tr("The details could not be saved in {path}.", path=path)
    return tr("To report it, send the details in {path}.", path=path.resolve())
