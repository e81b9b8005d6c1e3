"""Among plans of one cost: steady weeks, equal treatment, and no move that saves nothing."""

import numpy as np
import pytest
from pytest import approx

from benchmarks.firms import firm
from tests.builders import employee, grid, leave, name, problem, revised, tally
from xl_annual.audit import breaches
from xl_annual.domain.adoption import adopted
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.problem import Skill, Task
from xl_annual.domain.year import year_of
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

SEASON = 35 + 6 * np.sin(np.arange(24) * np.pi / 12)


def jumps(hours):
    return np.abs(np.diff(hours, axis=1))


@pytest.mark.parametrize("step", [None, 0.25])
def test_equals_follow_a_smooth_year_together(step):
    season = np.round(SEASON * 4) / 4
    staff = [employee(i, season.sum()) for i in range(1, 6)]
    outcome = plan(problem(5 * season, staff=staff, hours_step=step))
    assert outcome.verdict.cost.total == approx(0, abs=1e-6)
    assert jumps(outcome.hours).max() <= jumps(season[None]).max() + 0.5
    assert outcome.stages[-1].name == "steadiest"


def test_a_replan_spreads_its_change_over_colleagues_rather_than_make_one_jump():
    demand = [160, 160, 176, 160, 144, 160]
    outcome = replan(revised(problem(demand, staff=4), np.full((4, 6), 40)))
    assert outcome.verdict.changes.total == approx(32)
    assert jumps(outcome.hours).max() == approx(4)


def test_equals_share_overtime_in_a_replan():
    outcome = replan(revised(problem([126] * 4, staff=3, max_overtime_hours=30), np.full((3, 4), 40)))
    assert outcome.verdict.balances.overtime == approx([8, 8, 8])


@pytest.mark.parametrize("step", [None, 1])
def test_equals_share_unworked_hours(step):
    tasks = [Task("Desk", 2.0)]
    case = problem([99] * 4, staff=3, tasks=tasks, unworked_hour_cost=0, hours_step=step)
    totals = plan(case).hours.sum(axis=1)
    assert totals == approx([totals[0]] * 3)


@pytest.mark.parametrize("run", [plan, replan])
def test_equals_share_strong_weeks(run):
    rules = {"strong_week_hours": 42, "max_strong_weeks": 4}
    base = problem([92, 68, 92, 68, 92, 68, 92, 68], staff=2, **rules)
    outcome = run(revised(base, np.full((2, 8), 40)))
    strong = tally(outcome, "Strong weeks")
    assert outcome.verdict.cost.total == approx(0, abs=1e-6)
    assert abs(strong[0] - strong[1]) <= 1


def test_an_even_use_of_temps_reaches_the_result():
    tasks = [Task("Desk", 2.0), Task("Stock", 2.0)]
    demand = [[50, 10], [10, 50], [30, 30], [45, 15]]
    temps = plan(problem(demand, tasks=tasks)).verdict.coverage.temps
    assert temps == approx(np.tile(temps[0], (4, 1)), abs=1e-4)
    assert temps[0].sum() == approx(20)


def test_a_previous_plan_within_the_gap_is_kept():
    # Moving half an hour would save 1 of 4,001.
    outcome = replan(revised(problem([2040.5, 40, 40, 39.5]), [40] * 4))
    assert outcome.verdict.changes.total == 0
    assert outcome.stage("limited").goal.bound <= 4000 + 1e-6


def test_a_previous_plan_that_only_costs_more_penalty_is_kept():
    staff = [employee(1, category="Front"), employee(2, category="Back")]
    skills = [Skill("Front", "Desk", 1), Skill("Front", "Stock", 1, 500), Skill("Back", "Stock", 1)]
    skills += [Skill("Back", "Desk", 1, 500)]
    base = problem([[40, 40]] * 4, staff=staff, tasks=[Task("Desk", 2), Task("Stock", 2)], skills=skills)
    outcome = replan(revised(base, [[50, 30, 40, 40], [30, 50, 40, 40]]))
    assert (outcome.verdict.cost.money, outcome.verdict.cost.penalty) == approx((0, 10))
    assert outcome.verdict.changes.total == 0


@pytest.mark.parametrize("seed", [1, 4, 5, 8, 12])
def test_replanning_an_adopted_plan_with_nothing_changed_moves_nothing(seed):
    case = firm(seed, people=6, weeks=13).problem
    hours = plan(case).hours
    again = replan(adopted(case, hours).with_settings(last_worked_week=seed % 5, fairness_margin=0.05))
    assert np.array_equal(again.hours, hours)


@pytest.mark.long
def test_a_first_plan_leaves_no_saving_for_an_unchanged_replan_to_find():
    least = plan(firm(24).problem).stages[0].goal
    assert (least.value, least.bound) == approx((53188.5, 53188.5), rel=0.001)


@pytest.mark.parametrize("step", [None, 0.25])
def test_written_hours_carry_no_noise(step):
    hours = plan(firm(5, people=5, weeks=13).problem.with_settings(hours_step=step)).hours
    near = np.abs(hours - hours.round(2)) < 1e-7
    assert np.array_equal(hours[near], hours[near].round(2))
    assert near.all() or step is None


def test_the_jump_rule_limits_whole_weeks_in_a_row():
    outcome = plan(problem([50, 30, 50, 30], max_weekly_jump=4))
    assert jumps(outcome.hours).max() == approx(4)
    assert outcome.verdict.cost.total == approx(2 * 16)


def test_the_jump_rule_does_not_reach_over_leave():
    case = problem([50, 0, 20, 20], staff=[employee(1, 90)], leave=[leave(1, 2)], max_weekly_jump=4)
    assert plan(case).hours[0].tolist() == [50, 0, 20, 20]


def test_the_audit_finds_a_jump():
    year = year_of(problem(max_weekly_jump=4), replanning=False)
    assert breaches(year, grid([38, 42, 42, 38])) == ()
    (breach,) = breaches(year, grid([37, 42, 42, 39]))
    assert (breach.rule, breach.employee, breach.settled) == ("MaxWeeklyJump", name(1), False)
    assert "jumps by 5 hours from week 1 to week 2" in breach.message


def test_open_weeks_leave_the_last_worked_week_a_jump_at_a_time():
    base = problem([50, 50, 20, 20, 20], staff=[employee(1, 200)], max_weekly_jump=5)
    outcome = replan(revised(base, [40] * 5, actuals=[30, 45], last_worked_week=2))
    assert 40 <= outcome.hours[0, 2] <= 50
    assert [(breach.rule, breach.settled) for breach in outcome.verdict.breaches] == [("MaxWeeklyJump", True)]


def test_a_jump_rule_that_allows_no_plan_is_named():
    rules = {"weak_week_hours": 25, "min_weak_weeks": 1, "max_weekly_jump": 2}
    with pytest.raises(ImpossibleError) as refusal:
        plan(problem(**rules))
    assert "MaxWeeklyJump" in refusal.value.reasons[0].rules


@pytest.mark.parametrize("cap", [None, 20])
def test_weeks_with_temps_are_steadied_too(cap):
    # Any share of the step up in demand is equally regular. Temps can take it all, so staff need not jump.
    demand, tasks = [80] * 4 + [96] * 4, [Task("Desk", 30.0, cap)]
    outcome = plan(problem(demand, staff=2, tasks=tasks))
    assert outcome.verdict.cost.total == approx(64 * 30)
    assert outcome.stage("most regular").goal.value == approx(64)
    assert outcome.hours == approx(np.full((2, 8), 40))
