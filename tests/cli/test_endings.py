"""Refusals, faults and Ctrl-C."""

import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tests import builders
from xl_annual.domain.control import Control
from xl_annual.domain.errors import StoppedError
from xl_annual.stages import launch
from xl_annual.user.settings import settings_path


@pytest.fixture
def engine(monkeypatch):
    """Puts a function in the place of the stages."""
    return lambda stages: monkeypatch.setattr(launch, "_stages", lambda command: stages)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "year.xlsx"], "is the input"),
        (["-o", "../work/year.xlsx"], "is the input"),
        (["-o", "."], "is a folder"),
        (["-o", "out.xlsm"], ".xlsx"),
        (["-o", "missing/out.xlsx"], "no folder"),
        (["-o", f"{'x' * 300}.xlsx"], "cannot be a file's name"),
        (["--council", "year.xlsx"], "is the input"),
        (["-o", "out.xlsx", "--council", "OUT.xlsx"], "same name"),
        (["--notices", "year.xlsx"], "no folder"),
        (["--colour"], "--help"),
    ],
)
def test_a_bad_place_to_save_is_refused_before_the_solve(cli, saved, engine, options, message):
    solved = []
    engine(lambda *_: solved.append(True))
    ran = cli("replan", saved(builders.small_replan()), *options, "--json")
    assert (ran.status, solved) == (2, [])
    assert message in ran.json["message"]


def test_a_fault_goes_to_the_log_and_not_to_the_screen(cli, saved, engine, tmp_path):
    engine(lambda *_: 1 / 0)
    ran = cli("plan", saved(builders.problem()))
    log = tmp_path / "user_log_path" / "commands.log"
    assert ran.status == 1
    assert str(log) in ran.err
    assert "Traceback" not in ran.err + ran.out
    assert "Traceback" in log.read_text()


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], "tcp://127.0.0.1:1"),
        (["--cluster", "127.0.0.1:2"], "127.0.0.1:2"),
        (["--cluster", "local"], None),
    ],
)
def test_the_cluster_comes_from_the_option_or_else_the_settings(cli, saved, engine, options, expected):
    settings_path().parent.mkdir()
    settings_path().write_text('cluster = "tcp://127.0.0.1:1"')
    seen = []

    def stages(problem, control):
        seen.append(control.cluster)
        raise StoppedError("No plan yet.")

    engine(stages)
    assert cli("plan", saved(builders.problem()), *options).status == 4
    assert seen == [expected]


def test_ctrl_c_saves_the_best_plan_so_far(cli, saved, engine):
    real = launch._stages("plan")

    def stages(problem, control):
        outcome = real(problem, Control())
        signal.raise_signal(signal.SIGINT)
        assert control.cancel.wait(10)
        return replace(outcome, stopped="cancelled")

    engine(stages)
    signal.signal(signal.SIGINT, before := signal.default_int_handler)  # a background job ignores it
    ran = cli("plan", saved(builders.problem()), "--json")
    assert (ran.status, ran.json["stopped"]) == (0, "cancelled")
    assert Path(ran.json["output"]).exists()
    assert signal.getsignal(signal.SIGINT) is before


def test_a_second_ctrl_c_leaves_at_once_though_the_solver_is_busy(saved):
    script = """
import signal, highspy, numpy as np
from xl_annual import cli
from xl_annual.stages import launch

def stages(problem, control):
    highs = highspy.Highs()
    highs.silent()
    picks = [highs.addBinary() for _ in range(60)]
    for weights in np.random.default_rng(0).integers(1, 100, (7, 60)):
        highs.addConstr(sum(int(w) * pick for w, pick in zip(weights, picks)) == int(weights.sum() // 2))
    highs.setOptionValue("time_limit", 100.0)
    signal.raise_signal(signal.SIGINT)
    control.cancel.wait(10)
    signal.raise_signal(signal.SIGINT)
    highs.run()

launch._stages = lambda command: stages
signal.signal(signal.SIGINT, signal.default_int_handler)
cli.main()
"""
    command = [sys.executable, "-c", script, "plan", saved(builders.problem()), "--cluster", "local"]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert ran.returncode == 4
    assert ran.stderr.endswith("Stopped by Ctrl-C. No unfinished file was left.\n")


def test_a_closed_pipe_does_not_cost_the_result(saved):
    command = [sys.executable, "-m", "xl_annual", "plan", saved(builders.problem()), "--cluster", "local"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        process.stdout.close()
        assert process.wait(60) == 0
    assert Path("year-plan.xlsx").exists()


def test_install_to_writes_only_the_add_in(cli):
    ran = cli("install", "--to", "add-ins", "--json")
    assert [Path(file) for file in ran.json["written"]] == list(Path("add-ins").glob("*.xlam")) != []


@pytest.mark.parametrize("ending", ["cancel", "time limit"])
def test_a_solver_that_never_returns_does_not_keep_the_process_alive(saved, ending):
    script = f"""
import signal, threading, highspy
from xl_annual import cli
from xl_annual.solver import highs

def stuck(self):
    if {ending == "cancel"}:
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    threading.Event().wait()

highs.QUICK, highspy.Highs.run = 0, stuck
signal.signal(signal.SIGINT, signal.default_int_handler)
cli.main()
"""
    file = saved(builders.problem(time_limit=None if ending == "cancel" else 1))
    command = [sys.executable, "-c", script, "plan", file, "--cluster", "local"]
    assert subprocess.run(command, capture_output=True, timeout=60).returncode == 4


def test_a_failed_step_is_logged_and_the_plan_is_saved(cli, saved, monkeypatch, tmp_path):
    monkeypatch.setattr("xl_annual.stages.ties.steadiest", lambda *_: 1 / 0)
    ran = cli("plan", saved(builders.problem()), "--json")
    assert (ran.status, ran.json["failed_steps"]) == (0, ["making the weeks steady"])
    assert "ZeroDivisionError" in (tmp_path / "user_log_path" / "commands.log").read_text()
    assert "Traceback" not in ran.err + ran.out


def test_a_command_does_not_load_numpys_fortran_parser_which_still_works():
    code = """
import sys
from xl_annual.stages.startup import prepare
prepare()
import numpy, scipy.sparse
assert "numpy.f2py.crackfortran" not in sys.modules
assert numpy.f2py.get_include()
"""
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
