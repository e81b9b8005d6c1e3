"""The commands that make a new workbook of inputs from another: import, next-year and upgrade."""

import sys
from pathlib import Path
from typing import Any

from xl_annual.cli import targets
from xl_annual.cli.error_report import finding_json
from xl_annual.cli.terminal import listed, warn
from xl_annual.languages import tr
from xl_annual.workbook.copying import WHAT_A_COPY_HOLDS, is_up_to_date, write_upgraded
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.output import refuse_input, write_whole
from xl_annual.workbook.reading import read_file
from xl_annual.workbook.reading.reader import Basis, open_directory
from xl_annual.workbook.reading.xlsx.file import open_file

Told = tuple[dict[str, Any], list[str]]  # as JSON, and in words

_EXAMPLES = 5


def import_export(
    file: Path, export: Path, output: Path | None, *, yes: bool, pairs: list[str], **options: str | None
) -> Told:
    from xl_annual.importing import imported, propose  # loads pandas

    if output is not None:
        targets.check_workbook(output, file)
        refuse_input(output, export)
    if bad := [pair for pair in pairs if "=" not in pair]:
        raise targets.refusal(
            tr("--column {pair} has no = sign.", pair=bad[0]),
            tr('Write it as --column "Their header=Our column".'),
        )
    columns = {theirs: ours.strip() for theirs, _, ours in (pair.rpartition("=") for pair in pairs)}
    with open_file(file) as workbook:
        basis = Basis(open_directory(workbook))
        proposal = propose(basis, export, columns=columns, **options)
        copy = imported(workbook, basis, proposal)
    lines, saved = proposal.lines(_EXAMPLES), None
    if not (yes or proposal.changes_nothing):
        warn(*lines, tr("Import it? [y/N]"))
        silence = tr("Nobody answered, so nothing was imported."), tr("Add --yes to import without asking.")
        lines, yes = [], agrees(*silence)
    if output is not None if proposal.changes_nothing else yes:
        saved = write_whole(output or targets.beside(file, "imported"), copy.write)
    document = {
        "output": saved,
        "table": proposal.draft.table.name,
        "columns": [{"header": theirs.strip('"'), "read_as": ours} for theirs, ours in proposal.columns],
        **{name.replace(" ", "_"): count for name, count in proposal.counts.items()},
        "readings": [finding_json(remark) for remark in proposal.remarks],
    }
    return document, [*lines, wrote_copy(saved) if saved else tr("No file was written.")]


def agrees(message: str, remedy: str) -> bool:
    """With nobody to answer, it refuses in these words."""
    if not (answer := sys.stdin.readline() if sys.stdin else ""):
        raise targets.refusal(message, remedy)
    return answer.strip().lower() in ("y", "yes", "o", "oui", "s", "sí", "si", "j", "ja")


def start_next_year(file: Path, output: Path | None, *, overtime_paid: bool) -> Told:
    from xl_annual.next_year import next_year

    if output is not None:
        targets.check_workbook(output, file)
    inputs = read_file(file, "close")
    coming = next_year(inputs.problem, overtime_paid=overtime_paid)
    saved = write_whole(
        output or targets.beside(file, "next-year"),
        lambda path: write_inputs(path, coming.problem, inputs.preset),
    )
    readings = [finding_json(reading) for reading in inputs.readings]
    document = {"output": saved, "balances": coming.balances, "notes": coming.notes, "readings": readings}
    return document, [
        *listed(tr("Check how this year was read:"), inputs.readings),
        *listed(tr("Wrote {file}.", file=saved), coming.notes),
    ]


def upgrade(file: Path, output: Path | None, language: str | None = None) -> Told:
    if output is not None:
        targets.check_workbook(output, file)
    with open_file(file) as workbook:
        if output is None and is_up_to_date(workbook, language):
            return {"output": None}, [tr("{file} is up to date. No file was written.", file=file)]
        saved = write_whole(
            output or targets.beside(file, "upgraded"), lambda path: write_upgraded(path, workbook, language)
        )
    return {"output": saved}, [wrote_copy(saved)]


def wrote_copy(saved: Path) -> str:
    return tr("Wrote {file}.", file=saved) + f" {tr(WHAT_A_COPY_HOLDS)}"
