"""A breach that closed weeks made unavoidable passes, as long as the open weeks add nothing to it."""

import pytest

from tests.builders import employee, grid, leave, problem, revised
from xl_annual.audit import breaches, keeps_rules
from xl_annual.domain.year import year_of


def found(case, hours):
    year = year_of(case, replanning=case.previous_plan is not None)
    return [(breach.rule, breach.settled) for breach in breaches(year, grid(hours))]


def after(actuals, annual_hours=200, **settings):
    base = problem([40] * 5, staff=[employee(1, annual_hours)], **settings)
    return revised(base, [40] * 5, actuals=actuals, last_worked_week=len(actuals))


def test_a_plan_with_only_settled_breaches_keeps_the_rules():
    year = year_of(after([55]), replanning=True)
    assert keeps_rules(year, grid([55, 25, 40, 40, 40]))
    assert not keeps_rules(year, grid([55, 51, 30, 30, 34]))


def test_a_past_week_out_of_range_is_settled_and_an_open_one_is_not():
    assert found(after([55]), [55, 25, 40, 40, 40]) == [("MaxWeeklyHours", True)]
    assert found(after([55]), [55, 51, 30, 30, 34]) == [("MaxWeeklyHours", True), ("MaxWeeklyHours", False)]


def test_hours_worked_during_past_leave_are_settled():
    assert found(after([8], 168, leave=[leave(1, 1)]), [8, 40, 40, 40, 40]) == [("Leave", True)]


def test_past_weeks_need_not_be_on_the_step():
    assert found(after([40.3], hours_step=1), [40.3, 40, 40, 40, 40]) == []


@pytest.mark.parametrize(
    ("rule", "case", "least", "more"),
    [
        (
            "MaxAverageHours",
            after([50, 50], 170, average_weeks=3, max_average_hours=38),
            [50, 50, 20, 25, 25],
            [50, 50, 21, 24, 25],
        ),
        (
            "MaxAverageHours",
            after([50, 50], 170, average_weeks=3, max_average_hours=38, min_weekly_hours=19.5, hours_step=1),
            [50, 50, 20, 25, 25],
            [50, 50, 21, 24, 25],
        ),
        (
            "MaxStrongWeeks",
            after([46, 46], strong_week_hours=44, max_strong_weeks=1),
            [46, 46, 44, 32, 32],
            [46, 46, 45, 31, 32],
        ),
        (
            "MinWeakWeeks",
            after([40, 40, 40], 176, weak_week_hours=28, min_weak_weeks=3),
            [40, 40, 40, 28, 28],
            [40, 40, 40, 27, 29],
        ),
        (
            "MaxOvertimeHours",
            after([50, 50, 50], 180, max_overtime_hours=5),
            [50, 50, 50, 20, 20],
            [50, 50, 50, 20, 21],
        ),
    ],
)
def test_a_rule_that_is_out_of_reach_is_settled_only_by_the_least_excess(rule, case, least, more):
    assert found(case, least) == [(rule, True)]
    assert found(case, more) == [(rule, False)]


@pytest.mark.parametrize(
    ("rule", "annual_hours", "settings"),
    [
        ("MaxAverageHours", 100, {"average_weeks": 2, "max_average_hours": 19}),
        ("MaxStrongWeeks", 100, {"strong_week_hours": 19, "max_strong_weeks": 0}),
        ("MinWeakWeeks", 100, {"weak_week_hours": 28, "min_weak_weeks": 6}),
        ("Annual hours", 90, {}),
    ],
)
def test_a_rule_that_could_never_have_been_kept_is_not_settled(rule, annual_hours, settings):
    case = after([20, 20], annual_hours, **settings)
    assert found(case, [20] * 5) == [(rule, False)]
    assert found(problem([40] * 5, staff=case.staff, **settings), [20] * 5) == [(rule, False)]


def test_the_step_alone_does_not_make_a_rule_one_that_could_never_have_been_kept():
    rules = {"min_weekly_hours": 19.4, "hours_step": 1}
    assert found(after([19.4], 97.8, **rules), [19.4, 20, 20, 20, 20]) == [("Annual hours", True)]
    first_plan = problem([40] * 5, staff=[employee(1, 97.8)], **rules)
    assert found(first_plan, [20] * 5) == [("Annual hours", False)]


def test_hours_that_no_longer_fit_are_never_settled():
    hours = [20, 20, 20, 50, 50]
    assert found(after(hours[:3]), hours) == [("Annual hours", False)]
    assert found(after(hours[:3], unworked_hour_cost=1), hours) == []
