"""Export results: a workbook that needs no add-in, notices for employees, a copy for the works council."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from xl_annual.audit import audit
from xl_annual.domain.errors import XlAnnualError
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import year_of
from xl_annual.excel import desktop, folders
from xl_annual.excel.background import input_copies
from xl_annual.excel.buttons.adoption import same_hours
from xl_annual.excel.jobs import Job, Kind, new_path, save_result
from xl_annual.excel.live.connection import Book, open_file, say
from xl_annual.excel.live.source import LiveSource
from xl_annual.feasibility.shortfalls import with_shortfalls
from xl_annual.languages import tr, tr_in
from xl_annual.rules.holidays.choice import as_planned
from xl_annual.workbook.contents import table_contents
from xl_annual.workbook.drawing import results
from xl_annual.workbook.drawing.notices.content import own_language
from xl_annual.workbook.drawing.results import layout
from xl_annual.workbook.drawing.results.notices import hand_out
from xl_annual.workbook.output import write_whole
from xl_annual.workbook.reading import Inputs, read_source


def export_results(book: Book) -> None:
    job, outcome = _on_show(LiveSource(book))
    _hand_over(book, save_result(folders.documents(), replace(job, book_name=book.name), outcome))


def export_council(book: Book) -> None:
    source = LiveSource(book)
    _, outcome = _on_show(source)
    path = new_path(folders.documents(), tr_in("file name", "Works council"), tr_in("file name", "copy"))
    _hand_over(book, write_whole(path, lambda at: results.write_council_export(at, outcome), rescue=True))


def export_notices(book: Book) -> None:
    """Of the planned hours as they stand in the workbook, edits by hand included."""
    source = LiveSource(book)
    inputs = read_source(source, "adopt")
    kept = _kept(source, "plan")
    outcome = kept[1] if kept and _unedited(kept[1], inputs) else _audited(inputs)
    folder = new_path(folders.documents(), book.name, tr_in("file name", "notices"), suffix="")
    made = hand_out(folder, _addressed(outcome, inputs.problem))
    desktop.show(folder)
    said = [
        tr("A notice for each employee ({count}) is in:\n{folder}", count=len(made.sheets), folder=folder)
    ]
    if made.to_print:
        said.append(tr("To print them all: {file}", file=made.to_print.name))
    if outcome.year.replanning and same_hours(outcome.hours, outcome.year.problem.previous_plan):
        said.append(
            tr(
                "The planned hours are those of the previous plan, so every notice says that nothing "
                "changes. To show a replan's changes, make its notices before you adopt it."
            )
        )
    say(book.app, "\n\n".join([*said, *made.warnings]))


def _addressed(outcome: Outcome, now: Problem) -> Outcome:
    """With the employer and the languages as they stand, which may have been typed since the run."""
    problem = outcome.year.problem.with_settings(
        employer=now.settings.employer, language=now.settings.language
    )
    staff = tuple(
        then.with_contracts([replace(c, notice_language=own_language(today)) for c in then.contracts])
        for then, today in zip(problem.staff, now.staff, strict=True)
    )
    return replace(outcome, year=replace(outcome.year, problem=replace(problem, staff=staff)))


def _hand_over(book: Book, path: Path) -> None:
    note = tr(
        "It shows the result as it was computed, without later edits, and needs no add-in and no macros."
    )
    say(book.app, tr("Saved as:\n{file}", file=path) + f"\n\n{note}")
    open_file(book.app, path)


def _kept(source: LiveSource, kind: Kind) -> tuple[Job, Outcome] | None:
    run = input_copies.run_of(source, kind)
    job, ending = (run.load("job"), run.load("ending")) if run else (None, None)
    return (job, ending.outcome) if job and ending and ending.outcome else None


def _on_show(source: LiveSource) -> tuple[Job, Outcome]:
    """The negotiation if one of its sheets is in front, and otherwise the plan."""
    plan, negotiation = _kept(source, "plan"), _negotiation(source)
    bargaining = _is_in_front(source, layout.TABLE, layout.CURVE, layout.PRICES)
    found = (negotiation or plan) if bargaining else (plan or negotiation)
    if found is None:
        raise XlAnnualError(
            tr(
                "This computer has no result of this workbook to export. Click Plan, Replan or Negotiation "
                "table first. A result file needs no export: anyone can read it as it is."
            )
        )
    return found


def _is_in_front(source: LiveSource, *sheets: str) -> bool:
    return source.book.sheets.active.name in map(source.directory.title, sheets)


def _negotiation(source: LiveSource) -> tuple[Job, Outcome] | None:
    """The table and the curve together if they rest on the same inputs. Otherwise the one in front."""
    table, curve = _kept(source, "table"), _kept(source, "curve")
    if not (table and curve):
        return table or curve
    problem, other = table[0].inputs.problem, curve[0].inputs.problem
    if problem.settings != other.settings or table_contents(problem) != table_contents(other):
        return curve if _is_in_front(source, layout.CURVE) else table
    stopped = table[1].stopped or curve[1].stopped
    first, second = table[1], curve[1]
    deals = {deal.questions: deal for outcome in (first, second) for deal in outcome.year.problem.deals}
    year = replace(first.year, problem=replace(problem, deals=tuple(deals.values())))
    setbacks = (*first.setbacks, *second.setbacks)
    return table[0], replace(first, year=year, curve=second.curve, stopped=stopped, setbacks=setbacks)


def _unedited(outcome: Outcome, inputs: Inputs) -> bool:
    same_staff = [e.name for e in outcome.year.problem.staff] == [e.name for e in inputs.problem.staff]
    return same_staff and same_hours(outcome.hours, inputs.plan_hours)


def _audited(inputs: Inputs) -> Outcome:
    assert inputs.plan_hours is not None, "The reader refuses a workbook without PlanHours."
    problem = as_planned(inputs.problem, inputs.plan_hours)
    replanning = problem.previous_plan is not None and problem.settings.last_worked_week is not None
    year, hours = year_of(problem, replanning=replanning), np.nan_to_num(inputs.plan_hours)
    verdict = audit(year, hours)
    if not verdict.passed:
        year = with_shortfalls(year)
        verdict = audit(year, hours)
    if broken := [breach.message for breach in verdict.breaches if not breach.settled]:
        heading = tr(
            "No notices were made, because the planned hours break rules ({count}), such as:",
            count=len(broken),
        )
        raise XlAnnualError("\n".join([heading, *broken[:3], "", tr("Mend the hours, or click Replan.")]))
    return Outcome(
        command="replan" if replanning else "plan", year=year, stages=(), hours=hours, verdict=verdict
    )
