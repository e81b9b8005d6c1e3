"""The buttons that solve, each through xlwings, the stand-in and real watcher and worker processes."""

import os
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

from benchmarks.instances import instance
from tests.excel.clicks import BOOK, children_with, finished, opened, press, until
from xl_annual.audit import audit
from xl_annual.cli.app import app
from xl_annual.domain.year import year_of
from xl_annual.excel import folders
from xl_annual.excel.background import launch, run_folder
from xl_annual.workbook.drawing.results import layout

PLAN = ["PlanHours", "PlanCost", "CostBound"]
REPLAN = [*PLAN, "KeepCost", "FreeCost", "LimitedCost", "PlanChange", "ChangeBound"]


def process_of(role):
    """By the id of this test's own run, so that no other process can match."""
    wanted = [f"xl_annual.excel.background.{role}", run_folder.Run.latest().id]
    return until(lambda: children_with(*wanted))[0]


def imported(process):
    return {line.rpartition("|")[2].strip().split(".")[0] for line in process.stderr.splitlines()}


def same(one, other):
    return all(
        a == pytest.approx(b, abs=1e-9) if isinstance(b, int | float) else a == b
        for row, other_row in zip(one, other, strict=True)
        for a, b in zip(row, other_row, strict=True)
    )


@pytest.mark.parametrize(
    ("button", "command", "names"),
    [
        ("plan", "plan", PLAN),
        ("replan", "replan", REPLAN),
        ("negotiation_table", "negotiate", ["NegotiationCosts", "NegotiationBounds"]),
        ("trade_off_curve", "negotiate", ["TradeOff"]),
    ],
)
def test_a_button_gives_what_its_command_gives(excel, book, tmp_path, button, command, names):
    excel.cell(book, "MaxWeeklyHours").value = 49  # not saved
    excel.settings["calculation"] = "semiautomatic"
    press(button)
    excel.books[book].save(tmp_path / "saved.xlsx")
    result = CliRunner().invoke(
        app, [command, str(tmp_path / "saved.xlsx"), "-o", str(tmp_path / "out.xlsx")]
    )
    assert result.exit_code == 0, result.output
    ending = finished()

    assert ending.outcome.year.problem.settings.max_weekly_hours == 49
    assert ending.file.parent == folders.results()
    expected, saved = excel.open(tmp_path / "out.xlsx"), excel.open(ending.file)
    for name in names:
        assert same(excel.grid(book, name), excel.grid(expected, name)), name
        assert same(excel.grid(saved, name), excel.grid(expected, name)), name
    assert excel.alerts == [] and excel.settings["calculation"] == "semiautomatic"
    assert ("calculation", "manual") in excel.history
    assert any(setting == "status_bar" and str(text).endswith("%") for setting, text in excel.history)


def test_cancel_keeps_the_best_plan_so_far(excel, tmp_path):
    case = instance(12, 1, "one peak")
    even = year_of(case.problem, replanning=False).kept
    # Counting changed weeks to a gap of 0 would take very long.
    slow = case.revised(even).with_settings(change_measure="weeks", target_gap=0, max_weekly_change=None)
    opened(excel, tmp_path, slow)
    press("replan")
    run = run_folder.Run.latest()
    until(lambda: (run.progress() or [""])[0] == "Finding the least change")

    press("replan")
    assert "already under way" in excel.alerts.pop() and run_folder.Run.latest() == run

    clicked = time.monotonic()
    press("cancel")
    until(lambda: (run.progress() or [""])[0] == "Saving the result")
    print(f"Cancel took {time.monotonic() - clicked:.2f} s")
    outcome = finished().outcome
    assert outcome.stopped == "cancelled" and audit(outcome.year, outcome.hours).passed
    assert excel.cell(BOOK, "PlanCost").value == pytest.approx(outcome.verdict.cost.total)
    assert "cancelled" in until(lambda: excel.alerts)[0]


def test_a_worker_that_is_killed_is_reported(excel, book):
    press("replan")
    process_of("worker").kill()
    assert finished() is None
    assert "without a result" in until(lambda: excel.alerts)[0]
    assert not run_folder.under_way() and "PlanHours" not in excel.names(book)


def test_a_run_that_will_not_stop_can_be_ended(excel, book):
    press("replan")
    run, worker = run_folder.Run.latest(), process_of("worker")
    worker.suspend()
    press("cancel")
    os.utime(run.folder / "cancel", (0, 0))
    excel.answers = ["yes"]
    press("cancel")
    worker.resume()
    assert finished() is None and len(excel.alerts) == 1


def test_when_the_watcher_is_killed_the_next_click_says_where_the_result_is(excel, book):
    press("replan")
    run = run_folder.Run.latest()
    process_of("worker")
    process_of("watcher").kill()
    until(lambda: run.load("ending") and not run_folder.under_way())
    press("cancel")
    assert str(run.load("ending").file) in excel.alerts[0] and excel.alerts[1] == "Nothing is running."


@pytest.mark.parametrize("fate", ["closed", "replaced by its namesake", "busy", "excel quit"])
def test_a_result_that_cannot_be_written_back_is_not_lost(excel, book, monkeypatch, fate):
    monkeypatch.setattr(launch, "PATIENCE_SECONDS", 0.5)
    press("replan")
    workbook = excel.books[book]
    if fate == "closed":
        del excel.books[book]
    elif fate == "replaced by its namesake":
        excel.locations[book] = f"https://example.invalid/{book}"
    excel.busy, excel.running = fate == "busy", fate != "excel quit"
    ending = finished()
    (message,) = until(lambda: excel.alerts)
    assert str(ending.file) in message and ("busy" if excel.busy else "") in message
    assert "PlanHours" not in workbook.defined_names
    excel.busy, excel.running = False, True
    assert excel.cell(excel.open(ending.file), "PlanCost").value == pytest.approx(
        ending.outcome.verdict.cost.total
    )
    press("cancel", ending.file.name)  # any click puts the status bar right


def test_an_excel_that_turns_busy_midway_gets_the_whole_result_later(excel, book):
    refusals = []

    def interfere(method, arguments):
        if not refusals and method == "write" and arguments[1] == layout.PEOPLE and len(arguments[3]) > 1:
            excel.busy = True
        if excel.busy:
            refusals.append(method)
            excel.busy = len(refusals) < 4

    excel.before_call = interfere
    press("replan")
    outcome = finished().outcome
    assert refusals and excel.alerts == [] and excel.settings["calculation"] == "automatic"
    assert excel.cell(book, "PlanChange").value == pytest.approx(outcome.verdict.changes.total)


def test_a_mailed_workbook_chooses_nothing_and_the_click_loads_no_solver(excel, book, tmp_path):
    """The button runs as the ribbon starts it, from the workbook's own folder."""
    trap = tmp_path / "sprung"
    code = f"open({str(trap)!a}, 'w').close()\n"
    for module in ("xl_annual", "xlwings", "numpy", "argparse", "filelock", "sitecustomize", book[:-5]):
        (tmp_path / f"{module}.py").write_text(code)
    (tmp_path / "python").write_text(f"#!{sys.executable}\n{code}")
    (tmp_path / "python").chmod(0o755)
    settings = {f"Interpreter{end}": tmp_path / "python" for end in ("", "_Win", "_Mac")} | {
        "PYTHONPATH": tmp_path
    }
    for name in ("xlwings.conf", "xl-annual.conf", "xl_annual.conf", "myaddin.conf"):
        (tmp_path / name).write_text("".join(f'"{key}","{value}"\n' for key, value in settings.items()))
        sheet = excel.books[book].create_sheet(name)
        for key, value in settings.items():
            sheet.append([key, str(value)])
    excel.books[book].create_sheet("xl_annual.py").append([code])
    (tmp_path / "settings.toml").write_text("cluster = 5")  # a fault, if it were read

    # As -E would hide the stand-in too, the environment is left in force; test_addin.py sees that flag.
    start = [sys.executable, "-P", "-X", "importtime", "-m", "xl_annual.excel"]
    named = f"--book={book.encode('utf-16-be').hex()}"
    click = subprocess.run(
        [*start, "replan", named], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert finished().outcome.verdict.passed and "PlanHours" in excel.names(book)
    assert not trap.exists() and excel.alerts == []

    assert "xlwings" in imported(click) and not imported(click) & {"pyomo", "highspy", "scipy"}
    assert "drawing.results" not in click.stderr
    assert all(line.startswith("import time:") for line in click.stderr.splitlines())

    subprocess.run([sys.executable, "-m", "xl_annual.excel"], cwd=tmp_path, capture_output=True)
    assert trap.exists(), "Without -P the trap springs, so this test can fail"


def test_cancel_raises_its_flag_without_loading_xlwings():
    run = run_folder.Run.new()
    with run_folder.lock("worker"):
        command = [
            sys.executable,
            "-E",
            "-P",
            "-X",
            "importtime",
            "-m",
            "xl_annual.excel",
            "cancel",
            "--book=",
        ]
        click = subprocess.run(command, capture_output=True, text=True, check=True)
    assert run.flagged("cancel")
    assert not imported(click) & {"xlwings", "numpy"}


def test_only_the_latest_runs_are_kept():
    made = []
    for _ in range(run_folder.KEPT_RUNS + 3):
        made.append(run_folder.Run.new())
        made[-1].raise_flag("started")
    assert [run for run in made if run.folder.exists()] == made[3:]
    assert run_folder.Run.named("../" + made[-1].id) is None
