"""The work behind the buttons that solve: what is read, and the file that comes of it.

Kept runs name `Job` and `Ending` by this module, so moving it would lose them to Export results.
"""

import contextlib
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from xl_annual.domain.control import Control
from xl_annual.domain.errors import ImpossibleError, XlAnnualError
from xl_annual.domain.outcome import Command, Outcome
from xl_annual.domain.problem import Problem
from xl_annual.domain.quote import Answer, Quote
from xl_annual.domain.reasons import Reason
from xl_annual.excel import folders
from xl_annual.excel.error_messages import explained, log_setbacks
from xl_annual.languages import speak, tr, tr_in
from xl_annual.workbook.output import fresh_path, safe_names, write_whole

if TYPE_CHECKING:
    from xl_annual.stages.memory import Memory
    from xl_annual.workbook.drawing.results.layout import Block
    from xl_annual.workbook.reading import Inputs

Kind = Literal["plan", "replan", "table", "curve", "what if"]

COMMANDS: dict[Kind, Command] = {
    "plan": "plan",
    "replan": "replan",
    "table": "negotiate",
    "curve": "negotiate",
}


@dataclass(frozen=True)
class Job:
    kind: Kind
    book_name: str
    inputs: "Inputs"
    cluster: str | None
    location: str = ""
    before: Quote | None = None  # the deal that a what-if is compared with


@dataclass(frozen=True)
class Ending:
    """An outcome or a what-if's answer, or why there is none."""

    outcome: Outcome | None = None
    file: Path | None = None
    blocks: tuple["Block", ...] = ()
    reasons: tuple[Reason, ...] = ()
    failure: str = ""
    answer: Answer | None = None
    quote: Quote | None = None  # for the next what-if to be compared with


def button_of(kind: Kind) -> str:
    """As a ribbon in the spoken language has it."""
    return {
        "plan": tr_in("ribbon", "Plan"),
        "replan": tr_in("ribbon", "Replan"),
        "table": tr_in("ribbon", "Negotiation table"),
        "curve": tr_in("ribbon", "Trade-off curve"),
        "what if": tr_in("ribbon", "What if"),
    }[kind]


def carry_out(job: Job, control: Control, memory: "Memory | None" = None) -> Ending:
    """Solves, and saves the result workbook. Excel plays no part in this."""
    speak(job.inputs.problem.settings.language)
    try:
        if job.kind == "what if":
            from xl_annual.stages.what_if import what_if

            answer = what_if(job.inputs.problem, control, memory, job.before)
            return Ending(answer=answer, quote=answer.quote)
        from xl_annual.workbook.drawing.results import result_blocks

        outcome = _solve(job.kind, job.inputs.problem, control, memory)
        quote = _as_set(outcome) if job.kind == "table" else None
        # The file holds all the inputs, also those that this button left aside.
        whole = replace(job.inputs.problem, deals=outcome.year.problem.deals)
        outcome = replace(outcome, year=replace(outcome.year, problem=whole))
        log_setbacks(outcome)
        control.progress(tr("Saving the result"), 1.0)
        blocks = tuple(result_blocks(outcome, job.inputs.readings))
    except ImpossibleError as error:
        return Ending(reasons=error.reasons, failure=tr("No plan can meet the rules."))
    except Exception as error:
        return Ending(failure=explained(error))
    try:
        file = save_result(folders.results(), job, outcome)
    except Exception as error:
        # The open workbook may still take it.
        return Ending(outcome, None, blocks, outcome.reasons, explained(error), quote=quote)
    return Ending(outcome, file, blocks, outcome.reasons, quote=quote)


def save_result(folder: Path, job: Job, outcome: Outcome) -> Path:
    from xl_annual.workbook.drawing.results import write_result

    what = {
        "plan": tr_in("file name", "plan"),
        "replan": tr_in("file name", "replan"),
        "table": tr_in("file name", "negotiation table"),
        "curve": tr_in("file name", "trade-off curve"),
    }
    path = new_path(folder, job.book_name, what[job.kind])
    return write_whole(
        path,
        lambda scratch: write_result(scratch, outcome, job.inputs.readings, job.inputs.preset),
        rescue=True,
    )


def new_path(folder: Path, book_name: str, what: str, suffix: str = ".xlsx") -> Path:
    """With the time in it, because Excel cannot open two workbooks of one name, even from two folders."""
    with contextlib.suppress(OSError):  # the file is then saved elsewhere
        folder.mkdir(parents=True, exist_ok=True)
    (stem,), (what,) = safe_names([book_name.rpartition(".")[0] or book_name]), safe_names([what])
    return fresh_path(folder / f"{stem} {what} {datetime.now():%Y-%m-%d %H%M%S}{suffix}", suffix=suffix)


def _as_set(outcome: Outcome) -> Quote | None:
    year, stage = outcome.year, outcome.stage("limited") or outcome.stage("least cost")
    return Quote(replace(year.problem, deals=()), stage.goal, year.closed_weeks) if stage else None


def _solve(kind: Kind, problem: Problem, control: Control, memory: "Memory | None") -> Outcome:
    from xl_annual.stages.launch import solve
    from xl_annual.stages.negotiation import negotiate

    if kind == "curve" and problem.previous_plan is None:
        raise XlAnnualError(
            tr("The curve weighs changes to a previous plan, and there is none. Plan, and adopt that plan.")
        )
    if kind == "curve":
        return negotiate(
            replace(problem, negotiation_rows=None, negotiation_columns=None), control, price_rules=False
        )
    if kind == "table":
        return negotiate(replace(problem, trade_off_margins=()), control, memory=memory)
    return solve(COMMANDS[kind], problem, control)
