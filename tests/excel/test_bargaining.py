"""Across the table: processes that stay, What if, and a table that is seen as it fills."""

import os
import re
import stat
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests import outcomes
from tests.excel.clicks import children_with, finished, opened, press, solve_here, until, values
from tests.excel.test_buttons import read
from tests.stages.test_rule_table import later
from xl_annual.domain.outcome import Cell
from xl_annual.excel import folders
from xl_annual.excel.background import filling, launch, run_folder, standby, worker
from xl_annual.excel.live.connection import calling_book
from xl_annual.stages.replanning import replan
from xl_annual.workbook.drawing.results import layout

FORMATS = Path(__file__).parents[1] / "formats"
SMALL = later(("MaxChangedWeeks", (None, 2)), ("MaxWeeklyChange", (None, 6)))


def waiting():
    until(lambda: standby.is_waiting("watcher") and standby.is_waiting("worker"))
    return {role: children_with(f"xl_annual.excel.background.{role}") for role in ("watcher", "worker")}


def test_the_processes_of_a_table_take_the_next_clicks_until_they_are_dismissed(excel, book):
    press("negotiation_table")
    as_set, first = finished().quote.cost.value, waiting()

    excel.cell(book, "MaxWeeklyChange").value = "lots"
    press("what_if")
    assert "1 problem to mend" in excel.alerts.pop()
    waiting()
    excel.cell(book, "MaxWeeklyChange").value = 7
    press("what_if")
    cost, told = finished().answer.quote.cost.value, until(lambda: excel.alerts).pop()
    assert f"{cost - as_set:.2f} more than the last deal" in told and "10 hours → 7 hours" in told
    assert waiting() == first

    press("replan")
    assert np.array_equal(finished().outcome.hours, replan(read(book, "replan").problem).hours)
    assert excel.cell(book, "LimitedCost").value == pytest.approx(cost) and waiting() == first

    for process in first["worker"]:
        process.suspend()
    press("replan")
    for process in first["worker"]:
        process.kill()
    assert finished().outcome and excel.alerts == [], "One that died while idle is replaced quietly"

    waiting()
    standby.dismiss()
    assert not standby.is_waiting("watcher") and not standby.is_waiting("worker")
    until(lambda: not children_with("xl_annual.excel.background.worker"), 5)


def test_one_that_waits_ends_when_idle_or_unwanted_or_out_of_date(monkeypatch):
    run_folder.Run.new()
    post = standby.Post("worker")
    monkeypatch.setattr(standby, "_LOOK_SECONDS", 0)
    with post.next_call(lambda: False) as asked:
        assert asked is None
    monkeypatch.setattr(standby, "IDLE_SECONDS", 0.02)
    with post.next_call() as asked:
        assert asked is None
    # It still has the post, as a process has until it is gone.
    monkeypatch.setattr(standby, "_ANSWER_SECONDS", 0)
    monkeypatch.setattr(standby, "_marks", lambda folder: [("upgraded.py", 1, 1)])
    assert not standby.call("worker", "a run")
    monkeypatch.setattr(standby, "IDLE_SECONDS", 1e9)
    with post.next_call() as asked:
        assert asked is None


@pytest.mark.skipif(sys.platform == "win32", reason="A profile has its own access list.")
def test_the_folder_of_jobs_is_made_private_and_someone_elses_is_refused(monkeypatch):
    folders.state().chmod(0o777)
    assert stat.S_IMODE(folders.state().stat().st_mode) == 0o700
    with monkeypatch.context() as patched:
        patched.setattr(os, "geteuid", lambda: os.getuid() + 1)
        with pytest.raises(PermissionError):
            folders.state()


def test_what_ifs_push_no_other_run_out():
    (table := run_folder.Run.new()).raise_flag("started")
    for _ in range(run_folder.KEPT_RUNS + 1):
        (run := run_folder.Run.new()).raise_flag("started")
        run.raise_flag("what-if")
    assert table.folder.exists() and len(list(folders.runs().iterdir())) == 1 + run_folder.KEPT_WHAT_IFS


@pytest.mark.parametrize("file", sorted(FORMATS.glob("format-?.xlsx")), ids=lambda file: file.stem)
def test_what_if_keeps_its_plan_in_a_workbook_of_any_format(excel, file):
    book = excel.open(file)
    purpose = "plan" if read(book, "check").problem.previous_plan is None else "replan"
    before = len(read(book, purpose).problem.deals)
    for longest in (51, 52):
        excel.cell(book, "MaxWeeklyHours").value = longest
        told = solve_here("what if", book)
    assert re.search("51 .* → 52 ", told) and len(read(book, purpose).problem.deals) == before + 2


def begun(book):
    """A run whose table has all but its last row."""
    run, outcome = run_folder.Run.new(), outcomes.negotiated()
    run.raise_flag("started")
    run.raise_flag("reported")
    cells = (*outcome.table.cells[:2], (Cell("pending"),) * 2)
    worker._note_table(run, replace(outcome, table=replace(outcome.table, cells=cells)))
    ticket = replace(launch.prepare(calling_book(book, None), "plan", run.id)[1], kind="table")
    return run, filling.Filling(run, ticket)


def test_a_table_that_is_filling_hides_the_old_one_and_gives_no_deal(excel, tmp_path):
    book = opened(excel, tmp_path, SMALL)
    solve_here("table")
    old, names = values(excel.books[book]), excel.names(book)
    deal, figures = excel.cell(book, layout.HEAT_MAP, 1, 1), excel.grid(book, layout.HEAT_MAP)
    run, live = begun(book)
    excel.busy = True
    with pytest.raises(Exception, match="rejected"):
        live.update()
    excel.busy = False
    live.update()
    shown = list(values(excel.books[book], [layout.TABLE]).values())
    assert layout.FILLING in shown and shown.count("pending…") == 2 and 20 in shown
    assert figures[1][1] not in shown and layout.HEAT_MAP not in excel.names(book)

    excel.select(book, deal)
    with run_folder.lock("worker"):
        press("use_selected_cell")
    assert "not finished" in excel.alerts.pop()

    press("cancel")  # any click, once the run has gone
    assert "back as it was" in excel.alerts[0] and not run.has("replaced")
    assert values(excel.books[book]) == old and excel.names(book) == names


def test_a_workbook_with_no_sheet_for_the_table_is_left_alone(excel):
    book = excel.open(FORMATS / "format-1.xlsx")
    old, (run, live) = values(excel.books[book]), begun(book)
    live.update()
    assert values(excel.books[book]) == old and not run.has("replaced")


def test_an_older_workbook_shows_it_too_and_a_table_that_never_ends_leaves_no_trace(excel):
    book = excel.open(FORMATS / "format-2.xlsx")
    sheet, old = excel.books[book][layout.TABLE], values(excel.books[book])
    state, (run, live) = sheet.sheet_state, begun(book)
    live.update()
    assert sheet.sheet_state == "visible" and "pending…" in excel.texts(book, layout.TABLE)
    assert filling.put_back(calling_book(book, None), run)
    assert values(excel.books[book]) == old and sheet.sheet_state == state


def test_a_finished_table_is_not_put_back(excel, tmp_path):
    book = opened(excel, tmp_path, SMALL)
    run, live = begun(book)
    live.update()
    solve_here("table")
    assert filling.put_back(calling_book(book, None), run) == "" and excel.grid(book, layout.HEAT_MAP)
    assert "pending…" not in excel.texts(book, layout.TABLE)
