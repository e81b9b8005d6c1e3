"""A fault in one step costs that step, and not the run."""

import highspy
import pytest
from pytest import approx

from tests import builders
from xl_annual.report.summary import summary, summary_lines
from xl_annual.solver import highs
from xl_annual.stages import curve, planning, replanning, ties
from xl_annual.stages.negotiation import negotiate


def failing(*_, **__):
    raise ZeroDivisionError


@pytest.mark.parametrize(
    ("run", "module", "function", "step"),
    [
        (planning.plan, planning, "_most_regular", "making the weeks regular"),
        (planning.plan, ties, "steadiest", "making the weeks steady"),
        (replanning.replan, replanning, "at_margin", "finding the least change"),
        (replanning.replan, replanning, "fair", "spreading the changes fairly"),
        (replanning.replan, ties, "even_overtime", "sharing overtime"),
    ],
)
def test_a_stage_that_fails_keeps_the_plan_and_says_so_first(monkeypatch, run, module, function, step):
    monkeypatch.setattr(module, function, failing)
    outcome = run(builders.small_replan(fairness_margin=0.05))
    assert outcome.verdict.passed
    assert summary(outcome)["failed_steps"] == [step]
    assert step in summary_lines(outcome)[0][1]
    assert "ZeroDivisionError" in outcome.setbacks[0].details


def test_a_curve_that_fails_leaves_the_table(monkeypatch):
    monkeypatch.setattr(curve, "at_margin", failing)
    outcome = negotiate(builders.small_replan(), price_rules=False)
    assert {point.status for point in outcome.curve} == {"not found"}
    assert outcome.table.cells[0][0].status == "solved"


def test_an_unsure_simplex_is_a_reason_to_try_another_way(monkeypatch):
    real, unknown = highspy.Highs.getModelStatus, highspy.HighsModelStatus.kUnknown

    def status(solver):
        return real(solver) if solver.getOptionValue("solver")[1] == "ipm" else unknown

    monkeypatch.setattr(highspy.Highs, "getModelStatus", status)
    outcome = planning.plan(builders.problem([60, 20, 40, 40]))
    assert (outcome.verdict.cost.total, outcome.setbacks) == (approx(20, abs=1e-3), ())


def test_a_simplex_that_cycles_is_cut_short_and_another_way_answers(monkeypatch):
    run, status, allowed = highspy.Highs.run, highspy.Highs.getModelStatus, []

    def cycles(solver):
        return solver.getOptionValue("solver")[1] != "ipm" and not any(map(int, solver.getLp().integrality_))

    def timed(solver):
        if cycles(solver):
            allowed.append(solver.getOptionValue("time_limit")[1] - solver.getRunTime())
        return run(solver)

    out_of_time = highspy.HighsModelStatus.kTimeLimit
    monkeypatch.setattr(highspy.Highs, "run", timed)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda s: out_of_time if cycles(s) else status(s))
    outcome = planning.plan(builders.problem([60, 20, 40, 40]))
    assert (outcome.verdict.cost.total, outcome.setbacks) == (approx(20, abs=1e-3), ())
    assert 0 < min(allowed) <= max(allowed) < 2 * highs.STUCK_SECONDS


def test_a_solver_that_is_never_sure_leaves_a_valid_plan_and_no_false_proof(monkeypatch):
    monkeypatch.setattr(highs, "SURE", ())
    outcome = replanning.replan(builders.revised(builders.problem([60, 20, 40, 40]), [40] * 4))
    assert outcome.verdict.passed
    assert outcome.stage("limited").goal.bound <= 20 + 1e-6
