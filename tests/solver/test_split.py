"""Groups against the undivided solve, on a staff small enough for both."""

from dataclasses import replace

import pytest

from benchmarks.instances import instance
from tests.stages.test_stopping import cancelling_at
from xl_annual.algebra.aim import Aim
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.problem import Task
from xl_annual.model.build import build
from xl_annual.solver import groups, interior, solve
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Lp
from xl_annual.solver.search import Search
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

DRAWN = instance(15, 2, "two peaks", varied=True)


@pytest.fixture(scope="module")
def undivided():
    first = plan(DRAWN.problem)
    return first, replan(DRAWN.revised(first.hours))


@pytest.fixture
def divided(undivided, monkeypatch):
    monkeypatch.setattr(solve, "LARGE", 10)
    monkeypatch.setattr(groups, "SIZE", 8)
    return undivided


@pytest.mark.parametrize("border", [interior.LARGEST_BORDER, 0], ids=["from the inside", "by mixing answers"])
def test_groups_come_near_the_undivided_plan_and_their_bounds_hold_for_it(divided, border, monkeypatch):
    monkeypatch.setattr(interior, "LARGEST_BORDER", border)
    first, second = divided
    split = plan(DRAWN.problem), replan(DRAWN.revised(first.hours))
    for ours, theirs, name in ((0, first, "least cost"), (1, second, "free"), (1, second, "limited")):
        goal = split[ours].stage(name).goal
        assert goal.bound <= theirs.stage(name).goal.value + 1e-6
        assert goal.gap <= 0.005
    assert split[1].stage("cost margin").goal.gap <= 0.02


@pytest.mark.long
def test_groups_keep_the_step_and_the_budgets_of_the_fair_stage(divided):
    stepped = plan(DRAWN.problem.with_settings(hours_step=0.25))
    # With axes, a wide gap would set off the whole table.
    revised = replace(DRAWN.revised(stepped.hours), negotiation_rows=None, negotiation_columns=None)
    outcome = replan(revised.with_settings(hours_step=0.25, fairness_margin=0.05))
    before, after = outcome.stage("cost margin"), outcome.stage("fair")
    assert (outcome.hours * 4 % 1 == 0).all()
    assert before.goal.gap <= 0.03
    assert after.largest_burden < before.largest_burden
    assert after.change <= 1.05 * before.change + 1e-4
    assert after.cost.total <= before.budget + 1e-4


@pytest.mark.parametrize(("border", "share"), [(interior.LARGEST_BORDER, 0.99), (0, 0.9)])
def test_the_largest_burden_is_bounded_closely_and_never_above_the_relaxation(
    divided, border, share, monkeypatch
):
    monkeypatch.setattr(interior, "LARGEST_BORDER", border)
    year, calm = divided[1].year, divided[1].stage("cost margin")
    program = build(year, Aim("largest burden", calm.budget, 1.05 * calm.change))
    whole = Lp(program, Clock())
    assert whole.solve() is not None
    mean = calm.change / year.counted.sum()
    bound = solve.largest_at_least(program, Search(), divided[1].hours)
    assert mean < bound <= whole.value + 1e-6 and bound >= share * whole.value, (mean, bound, whole.value)


def test_a_cancel_keeps_a_large_staffs_first_plan_however_long_its_rounding_takes(divided, monkeypatch):
    monkeypatch.setattr(solve, "GRACE", 0.0)
    outcome = plan(DRAWN.problem.with_settings(hours_step=0.25), cancelling_at("regular"))
    assert outcome.stopped == "cancelled" and outcome.verdict.passed
    assert (outcome.hours * 4 % 1 == 0).all()


def test_groups_prove_that_one_employee_has_no_plan(divided):
    staff = (replace(DRAWN.problem.staff[0], annual_hours=5000), *DRAWN.problem.staff[1:])
    with pytest.raises(ImpossibleError) as error:
        plan(replace(DRAWN.problem, staff=staff))
    assert {name for reason in error.value.reasons for name in reason.employees} == {staff[0].name}


def test_groups_meet_demand_when_there_are_no_temps(divided):
    tasks = tuple(Task(task.name) for task in DRAWN.problem.tasks)
    outcome = plan(replace(DRAWN.problem, tasks=tasks, demand=0.5 * DRAWN.problem.demand))
    assert outcome.verdict.passed
    assert outcome.verdict.coverage.temps.sum() == 0
