"""What the open weeks do about a rule that past weeks have broken, on cases that are plain arithmetic.

One person owes 40 hours for each week, of 20 to 50. Temps cost 2 and overtime 1.
"""

from dataclasses import replace

from pytest import approx

from tests.builders import leave, problem, revised
from tests.rules.worked import judged, one, ruled, table, timetables, with_rows
from xl_annual.domain.problem import LeaveKind
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

ELASTIC = {"max_overtime_hours": 99, "unworked_hour_cost": 0.1}
PEAK = [60] * 5


def assert_goes_on(rule, case, past, rest, worse=None):
    """`worse` is open weeks that add to the breach, which the audit must refuse."""
    case = revised(case, [40] * case.weeks, actuals=past, last_worked_week=len(past))
    outcome = replan(case)
    assert outcome.hours[0] == approx(past + rest, abs=1e-3)
    assert {(breach.rule, breach.settled) for breach in outcome.verdict.breaches} == {(rule, True)}
    if worse:
        assert {b.rule for b in judged(case, past + worse).breaches if not b.settled} == {rule}


def test_no_week_is_added_to_a_count_that_is_over():
    case = ruled("WeekCounts", {"Above": 44, "Most": 1}, demand=PEAK, **ELASTIC)
    assert_goes_on("WeekCounts", case, [46, 46], [44, 44, 44], worse=[44, 45, 44])


def test_a_week_whose_range_leaves_no_choice_is_added_to_the_count():
    first, second = one(160, last_week=4)[0], one(46, first_week=5, min_weekly_hours=45)[0]
    staff = [first.with_contracts([first, second])]
    case = ruled("WeekCounts", {"Above": 44, "Most": 1}, demand=PEAK, staff=staff, **ELASTIC)
    assert_goes_on("WeekCounts", case, [46, 46], [44, 44, 50], worse=[44, 45, 50])


def test_a_run_that_is_too_long_ends_at_once():
    case = ruled("WeekCounts", {"Above": 44, "Most in a row": 2}, demand=[60] * 6, **ELASTIC)
    assert_goes_on("WeekCounts", case, [46, 46, 46], [44, 50, 50], worse=[45, 44, 50])


def test_a_rest_that_the_minimum_puts_out_of_reach_gets_the_minimum():
    row = {"Above": 44, "Most in a row": 1, "Then weeks": 1, "Then up to": 15}
    case = ruled("WeekCounts", row, demand=PEAK, **ELASTIC)
    assert_goes_on("WeekCounts", case, [46], [20, 44, 44, 50], worse=[21, 44, 44, 50])


def test_no_flexible_week_is_added():
    case = problem(PEAK, max_flexible_weeks=1, **ELASTIC)
    assert_goes_on("MaxFlexibleWeeks", case, [42, 38], [40, 40, 40], worse=[40, 41, 40])


def test_every_week_left_is_in_a_band_that_has_too_few():
    case = ruled("WeekCounts", {"Up to": 30, "Fewest": 3}, demand=PEAK, **ELASTIC)
    assert_goes_on("WeekCounts", case, [40, 40, 40], [30, 30], worse=[30, 31])


def moving_to_timetables(*hours, **rules):
    """In week 4 of 5."""
    first, second = one(120, last_week=3)[0], one(80, first_week=4, agreement="North")[0]
    rows = (row | {"Applies to": "North"} for row in timetables(*hours))
    case = ruled(
        "AllowedHours", *rows, demand=PEAK, staff=[first.with_contracts([first, second])], **ELASTIC | rules
    )
    return with_rows(case, table("Agreements", {"Agreement": "North"}))


def test_weeks_with_no_timetable_in_a_band_are_not_asked_to_be_in_it():
    band = table("WeekCounts", {"Above": 33, "Up to": 38, "Fewest": 2})
    assert_goes_on(
        "WeekCounts",
        with_rows(moving_to_timetables(30, 40), band),
        [40, 40],
        [38, 40, 40],
        worse=[39, 40, 40],
    )


def test_weeks_with_no_usual_timetable_are_added_to_the_flexible_ones():
    case = moving_to_timetables(36, 44, max_flexible_weeks=2)
    assert_goes_on("MaxFlexibleWeeks", case, [42, 38], [40, 44, 44], worse=[41, 44, 44])


def test_a_window_that_is_over_gets_the_minimum():
    case = ruled(
        "Averages", {"Weeks": 3, "Kind": "fixed", "Highest": 38}, demand=[60, 60, 60, 50, 26], **ELASTIC
    )
    assert_goes_on("Averages", case, [50, 50], [20, 50, 26], worse=[21, 50, 26])


def test_nothing_is_added_to_a_pool_that_is_spent():
    case = problem(PEAK, max_pool_hours=10, **ELASTIC)
    assert_goes_on("MaxPoolHours", case, [48, 48], [40, 40, 40], worse=[41, 39, 40])


def test_a_balance_too_far_ahead_falls_as_fast_as_the_range_allows():
    case = problem([60, 60, 60, 60, 40], max_balance_ahead=5, min_weekly_hours=30, **ELASTIC)
    assert_goes_on("MaxBalanceAhead", case, [50, 50], [30, 35, 40], worse=[31, 34, 40])


def test_the_weeks_left_of_a_window_that_is_short_average_the_lowest_figure():
    case = ruled("Averages", {"Weeks": 5, "Lowest": 38}, demand=[0, 0, 0, 50, 0], unworked_hour_cost=0)
    case = revised(case, [40] * 5, actuals=[20, 20, 20], last_worked_week=3)
    assert replan(case).verdict.passed
    assert [(b.rule, b.settled) for b in judged(case, [20, 20, 20, 50, 26]).breaches] == [("Averages", True)]
    assert [(b.rule, b.settled) for b in judged(case, [20, 20, 20, 50, 25]).breaches] == [("Averages", False)]


def test_a_balance_too_far_behind_falls_no_further():
    case = problem([0, 0, 0, 50, 50], max_balance_behind=5, unworked_hour_cost=0.1)
    assert_goes_on("MaxBalanceBehind", case, [30, 30], [40, 50, 50], worse=[39, 50, 50])


def test_absence_with_no_credit_leaves_the_pace_of_the_mean_week():
    case = problem([0, 0, 0, 50, 50], leave=[leave(1, 2, kind="lieu")], max_balance_behind=5, **ELASTIC)
    case = replace(case, leave_kinds=(LeaveKind("lieu", "no credit"),))
    outcome = replan(revised(case, [40] * 5, last_worked_week=1))
    assert {(b.rule, b.settled) for b in outcome.verdict.breaches} == {("MaxBalanceBehind", True)}
    assert judged(outcome.year.problem, [40, 0, 40, 40, 40]).passed
    assert not judged(outcome.year.problem, [40, 0, 39, 40, 40]).passed


def test_a_balance_carried_over_beyond_the_corridor_is_brought_back():
    case = problem(
        [60, 60, 60, 60, 0], staff=one(200, carried_over=30), max_balance_ahead=5, min_weekly_hours=30
    )
    outcome = plan(case)
    assert outcome.hours[0, :2] == approx([30, 30], abs=1e-3)
    assert outcome.hours[0, :3].sum() <= 3 * 40 - 30 + 5 + 1e-3
    assert {(b.rule, b.settled) for b in outcome.verdict.breaches} == {("MaxBalanceAhead", True)}


def test_a_debt_carried_over_beyond_the_corridor_grows_no_larger():
    case = problem([0, 50, 50, 50, 50], staff=one(200, carried_over=-30), max_balance_behind=5)
    outcome = plan(case)
    assert outcome.hours[0, 0] >= 40 - 1e-3
    assert {(b.rule, b.settled) for b in outcome.verdict.breaches} == {("MaxBalanceBehind", True)}


def test_overtime_paid_in_a_past_week_is_owed_again_before_the_step_rounds_it():
    tier = {"Per": "week", "Above": 44, "Factor": 1.25}
    case = ruled("OvertimeTiers", tier, demand=[0] * 4, staff=one(160.5), hours_step=1, max_overtime_hours=9)
    outcome = replan(revised(case, [40] * 4, actuals=[44.4], last_worked_week=1))
    # 116.5 hours are owed, and 116 miss them by less than a step.
    assert (outcome.hours[0, 1:].sum(), outcome.verdict.cost.total) == approx((116, 0.4 * 1.25))
