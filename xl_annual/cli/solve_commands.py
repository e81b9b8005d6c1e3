"""From a workbook to its result: what `plan`, `replan`, `negotiate` and `demo` do."""

import os
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xl_annual.cli import targets, terminal
from xl_annual.cli.error_report import LocatedError, finding_json, logged, reason_json, reason_lines
from xl_annual.domain.control import Control
from xl_annual.domain.errors import ImpossibleError, XlAnnualError
from xl_annual.domain.outcome import Command, Outcome
from xl_annual.languages import tr
from xl_annual.stages.launch import cancel_on_interrupt, solve
from xl_annual.user.settings import cluster_address
from xl_annual.workbook.output import OutputError, fresh_path, write_whole
from xl_annual.workbook.reading import Inputs, read_file

if TYPE_CHECKING:
    from xl_annual.workbook.drawing.results.notices import Handout

THIS_COMPUTER = "local"
_HEADLINES = 5


@dataclass(frozen=True)
class Job:
    command: Command
    file: Path
    output: Path | None = None
    cluster: str | None = None
    notices: Path | None = None
    council: Path | None = None


@dataclass(frozen=True)
class Done:
    inputs: Inputs
    outcome: Outcome
    output: Path
    council: Path | None
    notices: "Handout"
    warnings: list[str]

    def as_json(self) -> dict[str, Any]:
        from xl_annual.report.summary import summary

        return {
            **summary(self.outcome),
            "reasons": [reason_json(reason, self.inputs.locate) for reason in self.outcome.reasons],
            "readings": [finding_json(reading) for reading in self.inputs.readings],
            "output": self.output,
            "council": self.council,
            "notices": self.notices.sheets,
            "notice_pdfs": self.notices.pdfs,
            "notices_to_print": self.notices.to_print,
            "warnings": self.warnings,
        }

    def headlines(self) -> list[str]:
        from xl_annual.report.summary import summary_lines

        return terminal.aligned(summary_lines(self.outcome)[:_HEADLINES])

    def as_lines(self) -> list[str]:
        from xl_annual.report.summary import summary_lines
        from xl_annual.report.words import no_plan_as_set

        lines = terminal.aligned(summary_lines(self.outcome))
        if self.outcome.reasons:
            lines += ["", no_plan_as_set(self.outcome)]
            lines += reason_lines(self.outcome.reasons, self.inputs.locate)
        lines += ["", tr("Result: {file}", file=self.output)]
        if self.council:
            lines.append(tr("For the works council: {file}", file=self.council))
        if sheets := self.notices.sheets:
            lines.append(tr("Notices: {count} in {folder}", count=len(sheets), folder=sheets[0].parent))
        if self.notices.to_print:
            lines.append(tr("To print them all: {file}", file=self.notices.to_print))
        if self.inputs.readings:
            lines.append(
                tr(
                    "Remarks on how the inputs were read: {count}. The result lists them.",
                    count=len(self.inputs.readings),
                )
            )
        return lines


def carry_out(job: Job) -> Done:
    cancel = threading.Event()
    with terminal.progress(cancel) as progress:
        progress(tr("Reading the workbook"), 0)
        _check_targets(job)
        control = Control(progress, cancel, _cluster(job.cluster))
        inputs = read_file(job.file, job.command)
        if job.output is None:
            targets.check_folder(job.file.parent)
        with cancel_on_interrupt(cancel):
            try:
                outcome = solve(job.command, inputs.problem, control)
            except ImpossibleError as error:
                raise LocatedError(error.reasons, inputs.locate) from error
            progress(tr("Saving the result"), 1)
            done = _save(job, inputs, outcome)
    terminal.warn(*done.warnings)
    return done


def run_demo(folder: Path | None) -> tuple[Path, list[Done]]:
    """The example's path, and its three results. Ctrl-C keeps those that are finished."""
    from xl_annual.workbook.drawing.template import write_template

    folder = folder or fresh_path("xl-annual-demo")
    targets.check_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    example = write_whole(
        fresh_path(folder / "example.xlsx"), lambda path: write_template(path, example=True)
    )
    results = []
    for command in ("plan", "replan", "negotiate"):
        results.append(carry_out(Job(command, example, cluster=THIS_COMPUTER)))
        if results[-1].outcome.stopped == "cancelled":
            break
    return example, results


def _cluster(given: str | None) -> str | None:
    if given is None:
        return cluster_address()
    return None if given.strip().lower() in ("", THIS_COMPUTER) else given.strip()


def _check_targets(job: Job) -> None:
    for workbook in (job.output, job.council):
        if workbook is not None:
            targets.check_workbook(workbook, job.file)
    if job.notices is not None:
        targets.check_folder(job.notices)
    given = [os.path.realpath(path).casefold() for path in (job.output, job.council, job.notices) if path]
    if len(set(given)) < len(given):
        raise targets.refusal(tr("Two of the outputs have the same name."), tr("Give each its own."))


def _save(job: Job, inputs: Inputs, outcome: Outcome) -> Done:
    from xl_annual.workbook.drawing import results
    from xl_annual.workbook.drawing.results.notices import Handout, hand_out

    council, notices = None, Handout()
    wanted = job.output or targets.beside(job.file, job.command)
    if job.council and os.path.realpath(job.council) == os.path.realpath(wanted):
        wanted = fresh_path(wanted, "full")
    output = write_whole(
        wanted, lambda path: results.write_result(path, outcome, inputs.readings, inputs.preset), rescue=True
    )
    try:
        if job.council:
            council = write_whole(
                job.council, lambda path: results.write_council_export(path, outcome), rescue=True
            )
        if job.notices:
            notices = hand_out(job.notices, outcome)
    except (XlAnnualError, OSError) as error:
        message = tr("The result is saved as {file}, but not all that goes with it.", file=output)
        raise OutputError(f"{message} {error}") from error
    moved = [(asked, got) for asked, got in ((wanted, output), (job.council, council)) if asked != got]
    warnings = [
        tr("{asked} could not be written, so it is saved as {saved}.", asked=asked, saved=got)
        for asked, got in moved
    ]
    warnings += notices.warnings
    if outcome.setbacks:
        where = logged("".join(setback.details for setback in outcome.setbacks))
        warnings.append(tr("A step failed.") + f" {where}")
    return Done(inputs, outcome, output, council, notices, warnings)
