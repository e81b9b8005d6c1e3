"""Each feature of a real year, on a case whose answer is plain arithmetic.

One person owes 160 hours over 4 weeks of 20 to 50, unless a test says otherwise. Temps cost 2 and overtime 1.
"""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from tests.builders import TASK, employee, leave, problem, revised
from xl_annual.domain.adoption import adopted
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.problem import Task
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

EVEN = [40] * 4
PEAK = [60] * 4  # more than anyone can cover
MONDAY = date(2027, 1, 4)
TWO_DAYS_OF_WEEK_2 = (date(2027, 1, 11), date(2027, 1, 12))


def near(expected):
    return approx(expected, abs=1e-3)


def after(actuals, demand=EVEN, annual_hours=160, **settings):
    base = problem(demand, staff=[employee(1, annual_hours)], **settings)
    return replan(revised(base, [40] * len(demand), actuals=actuals, last_worked_week=len(actuals)))


def settled(outcome):
    assert outcome.verdict.passed
    return [breach.rule for breach in outcome.verdict.breaches]


def test_actuals_replace_the_past_and_a_blank_is_as_planned():
    outcome = after([34, None], [40, 40, 46, 40])
    assert outcome.hours[0] == near([34, 40, 46, 160 - 34 - 40 - 46])
    assert (outcome.verdict.cost.total, outcome.verdict.changes.total) == near((0, 6))


def test_frozen_weeks_stay_although_demand_has_moved():
    outcome = after([None], [40, 50, 50, 30], frozen_weeks=1)
    assert outcome.hours[0] == near([40, 40, 50, 30])
    assert outcome.keep.cost.total == near(10 * 2)


def test_a_past_week_above_the_maximum_is_reported_and_changes_no_open_range():
    outcome = after([55], [0, 50, 30, 25])
    assert outcome.hours[0] == near([55, 50, 30, 25])
    assert settled(outcome) == ["MaxWeeklyHours"]


def test_a_window_that_is_already_over_gets_the_minimum():
    outcome = after([50, 50], [60] * 5, 180, average_weeks=3, max_average_hours=38)
    assert outcome.hours[0, 2] == near(20)
    assert outcome.hours[0, 3:].sum() == near(180 - 120)
    assert settled(outcome) == ["MaxAverageHours"]


def test_too_many_strong_weeks_allow_no_more():
    outcome = after([46, 46], [0, 0, 50, 20], strong_week_hours=44, max_strong_weeks=1)
    assert outcome.hours[0, 2:] == near([44, 160 - 92 - 44])
    assert settled(outcome) == ["MaxStrongWeeks"]


def test_too_few_weak_weeks_make_the_rest_weak():
    outcome = after([45, 45, 45], PEAK, weak_week_hours=28, min_weak_weeks=2, max_overtime_hours=30)
    assert outcome.hours[0, 3] == near(28)
    assert settled(outcome) == ["MinWeakWeeks"]


def test_overtime_beyond_its_cap_is_paid_and_not_added_to():
    outcome = after([50, 50, 50], PEAK, max_overtime_hours=5)
    assert outcome.hours[0, 3] == near(20)
    assert (outcome.verdict.cost.overtime, outcome.verdict.cost.temps) == near((170 - 160, 40 * 2))
    assert settled(outcome) == ["MaxOvertimeHours"]


@pytest.mark.parametrize(
    ("kind", "hours", "credit"), [("holiday", None, 0), ("sick", None, 30), ("course", 24, 24)]
)
def test_absence_is_credited_and_a_holiday_is_not(kind, hours, credit):
    outcome = plan(problem([0] * 4, staff=[employee(1, 120)], leave=[leave(1, 2, kind=kind, hours=hours)]))
    week = (120 - credit) / 3
    assert outcome.hours[0] == near([week, 0, week, week])
    assert outcome.verdict.balances.credited == near([credit])


def part_week(demand, annual_hours, **settings):
    away = [leave(1, *TWO_DAYS_OF_WEEK_2)]
    return plan(problem(demand, staff=[employee(1, annual_hours)], leave=away, year_start=MONDAY, **settings))


def test_a_part_week_has_its_share_of_the_range():
    assert part_week([0, 60, 0, 0], 140).hours[0, 1] == near(50 * 3 / 5)
    assert part_week([60, 0, 60, 60], 140).hours[0, 1] == near(20 * 3 / 5)


@pytest.mark.parametrize("mode", ["skip", "break", "zero"])
def test_a_part_week_has_its_share_of_a_rolling_limit(mode):
    outcome = part_week([60, 60, 0, 0], 120, average_weeks=2, max_average_hours=40, leave_in_average=mode)
    assert outcome.hours[0, :2].sum() == near(40 * (1 + 3 / 5))


def test_a_part_week_is_neither_weak_nor_strong():
    kinds = {"weak_week_hours": 25, "min_weak_weeks": 1, "strong_week_hours": 28, "max_strong_weeks": 0}
    outcome = part_week(PEAK, 100, max_overtime_hours=99, **kinds)
    assert outcome.hours[0, 1] == near(30)
    assert outcome.hours.sum() == near(30 + 25 + 28 + 28)


def test_a_year_of_53_weeks_may_start_on_any_day():
    new_years_eve = leave(1, date(2027, 12, 31))
    case = problem(
        [0] * 53, staff=[employee(1, 40 * 52.8)], leave=[new_years_eve], year_start=date(2027, 1, 1)
    )
    assert plan(case).hours[0] == near([40] * 52 + [40 * 4 / 5])


@pytest.mark.parametrize(
    ("span", "weeks"), [({"first_week": 5}, slice(4, 8)), ({"last_week": 4}, slice(0, 4))]
)
def test_joiners_and_leavers_have_their_share_of_weak_and_strong_weeks(span, weeks):
    kinds = {"weak_week_hours": 25, "min_weak_weeks": 3, "strong_week_hours": 44, "max_strong_weeks": 3}
    outcome = plan(problem([60] * 8, staff=[employee(1, 150, **span)], max_overtime_hours=99, **kinds))
    # Half the year: 1.5 weak weeks become 1, and 1.5 strong weeks become 2.
    assert sorted(outcome.hours[0, weeks]) == near([25, 44, 50, 50])
    assert outcome.hours.sum() == near(25 + 44 + 50 + 50)


def test_forced_changes_count_toward_no_limit_and_no_measure():
    staff = [employee(1), employee(2, 70, first_week=3)]
    base = problem([40, 40, 90, 20], staff=staff, leave=[leave(1, 4, kind="sick")], strong_week_hours=44)
    limits = {"max_weekly_change": 0, "max_changed_weeks": 0, "max_mean_change": 0, "max_new_strong_weeks": 0}
    outcome = replan(revised(base, [EVEN, [None] * 4], last_worked_week=1, **limits))
    assert outcome.hours == near(np.array([[40, 40, 40, 0], [0, 0, 50, 20]]))
    assert outcome.verdict.changes.total == near(0)


def test_change_in_a_part_week_counts_from_the_hours_that_still_fit():
    base = problem([0] * 4, leave=[leave(1, *TWO_DAYS_OF_WEEK_2, "sick")], year_start=MONDAY)
    outcome = replan(revised(base, EVEN, last_worked_week=1))
    # The 40 hours become 24, and two days earn the other 16.
    assert (outcome.hours[0, 1], outcome.verdict.changes.total) == near((24, 0))


def test_hours_that_no_longer_fit_are_reported_or_priced():
    short = after([20, 20], PEAK)
    assert short.hours[0] == near([20, 20, 50, 50])
    assert (settled(short), short.verdict.cost.unworked) == (["Annual hours"], 0)
    outcome = after([20, 20], PEAK, unworked_hour_cost=3)
    assert outcome.hours[0] == near([20, 20, 50, 50])
    assert outcome.verdict.cost.unworked == near((160 - 140) * 3)


def test_capped_temps_are_used_before_demand_goes_short():
    cost = plan(problem([62, 30, 30, 30], tasks=[Task(TASK, 2, 5, 9)])).verdict.cost
    assert (cost.temps, cost.shortage) == near((5 * 2, (62 - 50 - 5) * 9))


def test_a_cap_on_temps_makes_dear_overtime_worth_it():
    cost = plan(
        problem([46] * 4, tasks=[Task(TASK, 2, 4)], overtime_cost=5, max_overtime_hours=99)
    ).verdict.cost
    assert (cost.temps, cost.overtime) == near((4 * 4 * 2, 4 * 2 * 5))


def test_steps_cost_the_part_of_an_hour_that_they_miss():
    demand = [40.3, 39.7, 40, 40]
    assert plan(problem(demand)).verdict.cost.total == near(0)
    outcome = plan(problem(demand, hours_step=0.5))
    assert outcome.hours[0] == near([40.5, 39.5, 40, 40])
    assert outcome.verdict.cost.total == near(0.2 * 2)


def test_a_total_off_the_step_is_met_to_within_one_step():
    short = plan(problem([0] * 4, staff=[employee(1, 160.4)], hours_step=1))
    assert (short.hours.sum(), short.verdict.cost.total) == near((160, 0))
    over = plan(problem([41, 40, 40, 40], staff=[employee(1, 160.4)], hours_step=1, max_overtime_hours=5))
    assert (over.hours.sum(), over.verdict.cost.total) == near((161, 0.6))


def test_a_second_replan_starts_from_the_plan_adopted():
    first = revised(problem([40, 40, 50, 30]), EVEN, last_worked_week=1, max_weekly_change=4)
    once = replan(first)
    assert once.hours[0] == near([40, 40, 44, 36])
    second = adopted(first, once.hours).with_settings(last_worked_week=2)
    twice = replan(second)
    assert twice.hours[0] == near([40, 40, 48, 32])
    assert twice.verdict.changes.total == near(8)
    assert second.first_plan[0] == near(EVEN)


def test_the_fair_stage_shares_the_same_change_equally():
    case = revised(problem([80, 89, 71, 80], staff=2), [EVEN, EVEN], fairness_margin=0)
    outcome = replan(case)
    assert outcome.verdict.cost.total == near(0)
    assert outcome.verdict.changes.borne == near([9, 9])
    assert outcome.stage("fair").largest_burden == near(9 / 4)


def test_overtime_is_shared_evenly_among_equals():
    case = problem([126] * 4, staff=3, max_overtime_hours=30)
    assert plan(case).verdict.balances.overtime == near([8, 8, 8])
    cheaper = replace(case, staff=(*case.staff[:2], employee(3, overtime_cost=0.5)))
    assert plan(cheaper).verdict.balances.overtime == near([0, 0, 24])


def test_a_previous_plan_off_the_step_may_be_rounded_within_the_tolerance():
    base = problem([45, 40.3, 39.7, 35], hours_step=1, time_limit=20)
    outcome = replan(revised(base, [40.3, 40.3, 39.7, 39.7], max_changed_weeks=2, change_tolerance=0.5))
    assert outcome.stopped is None
    assert outcome.hours[0] == near([45, 40, 40, 35])


def test_weak_weeks_below_the_minimum_are_impossible_even_when_no_whole_week_is_left():
    rules = {"min_weekly_hours": 30, "weak_week_hours": 28, "min_weak_weeks": 1}
    base = problem(staff=[employee(1, 120)], leave=[leave(1, 4)], **rules)
    with pytest.raises(ImpossibleError, match="WeakWeekHours"):
        replan(revised(base, [40, 40, 40, None], last_worked_week=3))
