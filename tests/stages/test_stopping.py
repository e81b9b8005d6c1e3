"""A run that is stopped keeps its best plan and says how good it is; one that is not can be repeated."""

import threading

import numpy as np
import pytest

from benchmarks.instances import instance
from tests import builders
from xl_annual.domain.control import Control
from xl_annual.domain.errors import AuditError, StoppedError
from xl_annual.solver.program import Program
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

DRAWN = instance(12, 2, "two peaks")


def cancelling_at(words):
    cancel = threading.Event()
    return Control(lambda step, done: cancel.set() if words in step else None, cancel)


@pytest.fixture(scope="module")
def revised():
    return DRAWN.revised(plan(DRAWN.problem.with_settings(hours_step=0.25)).hours)


def test_the_same_input_gives_the_same_plan_and_an_ample_time_limit_changes_nothing(revised):
    fair = revised.with_settings(fairness_margin=0.05, hours_step=0.25)
    first, second = replan(fair), replan(fair.with_settings(time_limit=3600))
    assert np.array_equal(first.hours, second.hours)
    assert second.stopped is None


def test_a_cancel_before_any_plan_says_so():
    with pytest.raises(StoppedError, match="cancelled"):
        plan(DRAWN.problem, cancelling_at("least cost"))


def test_running_out_of_time_before_any_plan_names_the_remedy():
    with pytest.raises(StoppedError, match="TimeLimit"):
        plan(DRAWN.problem.with_settings(time_limit=1e-9))


@pytest.mark.parametrize("step", [None, 0.25])
def test_a_cancelled_plan_is_the_cheapest_one(step):
    outcome = plan(DRAWN.problem.with_settings(hours_step=step), cancelling_at("regular"))
    assert outcome.stopped == "cancelled"
    assert outcome.verdict.passed
    assert outcome.stage("least cost").goal.gap < 0.01


def test_a_replan_with_no_time_keeps_the_previous_plan_and_claims_nothing(revised):
    outcome = replan(revised.with_settings(time_limit=1e-9))
    assert outcome.stopped == "time limit"
    assert outcome.verdict.changes.total == 0
    assert outcome.stage("limited").goal.bound == 0


def test_a_cancelled_table_claims_no_more_than_it_has_proven(revised):
    stopped, whole = negotiate(revised, cancelling_at("table")), negotiate(revised, price_rules=False)
    assert stopped.stopped == "cancelled"
    for early, late in zip(sum(stopped.table.cells, ()), sum(whole.table.cells, ()), strict=True):
        assert early.cost.bound <= late.cost.value + 1e-6
        assert early.cost.value >= late.cost.bound - 1e-6


def test_a_wrong_plan_from_the_solver_is_withheld(monkeypatch):
    hours_at = Program.hours_at
    monkeypatch.setattr(Program, "hours_at", lambda self, point: hours_at(self, point) + 20)
    with pytest.raises(AuditError, match="failed its final check"):
        plan(builders.problem())


def test_a_plan_cancelled_while_it_is_rounded_claims_no_stale_proof():
    outcome = plan(DRAWN.problem.with_settings(hours_step=1), cancelling_at("on the step"))
    assert outcome.verdict.passed
    assert outcome.stage("most regular").goal.bound == 0
