"""The cost, coverage, balances and change that the audit works out from the hours."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

from tests.builders import CATEGORY, TASK, employee, grid, leave, problem, revised, small_replan
from xl_annual.audit import audit
from xl_annual.domain.problem import Skill, Task
from xl_annual.domain.words import week_list
from xl_annual.domain.year import year_of
from xl_annual.rules.averages.audit import worst_rolling_average
from xl_annual.rules.changes.audit import change
from xl_annual.rules.week_counts.audit import in_band


def verdict_of(case, hours):
    return audit(year_of(case, replanning=case.previous_plan is not None), grid(hours))


def test_spare_hours_go_to_a_second_task_at_its_efficiency_and_penalty():
    case = problem(
        [[30, 20]] * 4,
        tasks=[Task("Desk", 5), Task("Stock", 3)],
        skills=[Skill(CATEGORY, "Desk", 1), Skill(CATEGORY, "Stock", 0.8, 2)],
        penalty_weight=0.01,
    )
    verdict = verdict_of(case, [40] * 4)
    assert verdict.coverage.assigned[0, 0] == approx([30, 10])
    assert verdict.coverage.temps[0] == approx([0, 12])
    assert (verdict.cost.money, verdict.cost.penalty) == approx((4 * 12 * 3, 4 * 10 * 2 * 0.01))


def test_temps_are_used_to_their_cap_and_then_demand_goes_short():
    verdict = verdict_of(problem([50, 42, 30, 40], tasks=[Task(TASK, 2, 4, 7)]), [40] * 4)
    assert verdict.passed
    assert (verdict.cost.temps, verdict.cost.shortage) == approx(((4 + 2) * 2, 6 * 7))
    assert verdict.coverage.idle[:, 0] == approx([0, 0, 10, 0])


def test_a_task_without_temps_is_served_first_whatever_that_costs():
    verdict = verdict_of(problem([[40, 40]] * 4, tasks=[Task("Desk", 1e6), Task("Stock")]), [40] * 4)
    assert verdict.passed
    assert verdict.coverage.staff[0] == approx([0, 40], abs=1e-6)


def test_free_temps_are_not_hired_beyond_need():
    verdict = verdict_of(problem([45, 30, 40, 40], tasks=[Task(TASK, 0, 20)]), [40] * 4)
    assert verdict.coverage.temps[:, 0] == approx([5, 0, 0, 0])


def test_closed_weeks_are_assigned_but_cost_nothing_and_never_lack_cover():
    base = problem([60, 60, 43, 40], tasks=[Task(TASK, 2, 5)])
    verdict = verdict_of(revised(base, [40] * 4, last_worked_week=1, frozen_weeks=1), [40] * 4)
    assert verdict.breaches == ()
    assert verdict.cost.total == approx(3 * 2)
    assert verdict.coverage.temps[:, 0] == approx([5, 5, 3, 0])
    assert verdict.coverage.shortage[:, 0] == approx([15, 15, 0, 0])


def test_overtime_is_paid_at_each_employees_own_rate_for_the_whole_year():
    base = problem([0] * 4, staff=[employee(1), employee(2, overtime_cost=3)], max_overtime_hours=10)
    hours = [[45, 40, 40, 40], [40, 40, 40, 42]]
    verdict = verdict_of(revised(base, hours, last_worked_week=1, frozen_weeks=1), hours)
    assert verdict.cost.overtime == approx(5 * 1 + 2 * 3)
    assert verdict.balances.worked == approx([45, 40])
    assert verdict.balances.remaining == approx([120, 122])


@pytest.mark.parametrize(("last", "overtime", "unworked"), [(41, 0.6, 0), (40, 0, 0), (37, 0, 3)])
def test_the_odd_part_of_a_step_is_paid_when_over_and_let_go_when_short(last, overtime, unworked):
    case = problem([0] * 4, staff=[employee(1, 160.4)], hours_step=1, unworked_hour_cost=4)
    verdict = verdict_of(case, [40, 40, 40, last])
    assert verdict.passed
    assert (verdict.cost.overtime, verdict.cost.unworked) == approx((overtime, 4 * unworked))


@pytest.mark.parametrize(("measure", "borne"), [("weeks", 2), ("hours", 12), ("weighted hours", 15)])
def test_change_is_counted_in_each_measure(measure, borne):
    case = revised(problem(), [40] * 4, change_measure=measure, increase_weight=1.5, change_tolerance=1)
    changes = verdict_of(case, [46, 35, 39, 40]).changes
    assert changes.by_week[0] == approx([6, -5, -1, 0])
    assert (changes.total, changes.burden[0]) == approx((borne, borne / 4))


def test_forced_changes_count_for_nothing():
    base = problem(leave=[leave(1, 2, kind="sick")], strong_week_hours=44, max_new_strong_weeks=0)
    verdict = verdict_of(revised(base, [40, 40, None, 40], max_weekly_change=4), [36, 0, 48, 36])
    assert verdict.passed
    assert (verdict.changes.total, verdict.changes.burden[0]) == approx((8, 8 / 2))


def test_audits_on_many_threads_agree():
    year = year_of(small_replan(), replanning=True)
    with ThreadPoolExecutor(4) as pool:
        costs = set(pool.map(lambda _: audit(year, year.kept).cost, range(20)))
    assert costs == {audit(year, year.kept).cost}


def test_one_row_can_be_measured_alone():
    row = np.array([28, 50, np.nan, 46, 30])
    assert (in_band(row, above=46).sum(), in_band(row, up_to=28).sum()) == (1, 1)
    assert worst_rolling_average(row, 3, "skip") == approx(42)
    assert worst_rolling_average(row, 3, "zero") == approx(32)
    assert worst_rolling_average(row, 3, "break") is None
    assert change(row - 40, "weighted hours", increase_weight=2) == approx(12 + 20 + 12 + 10)


def test_weeks_are_given_in_runs():
    assert (week_list([3], None), week_list([9, 3, 4, 5, 11], None)) == ("week 3", "weeks 3–5, 9 and 11")
