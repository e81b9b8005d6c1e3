"""How near the hours due a total must come, under steps, lists and overtime that is paid on the way.

One person owes 160 hours over 4 weeks of 20 to 50, unless a case says otherwise. Overtime costs 1.
"""

from pytest import approx

from tests.builders import problem, revised
from tests.rules.worked import (
    assert_caught_alone,
    judged,
    one,
    part_week,
    ruled,
    table,
    timetables,
    with_rows,
)
from xl_annual.stages.planning import plan


def paid_above(hours):
    return table("OvertimeTiers", {"Per": "week", "Above": hours, "Factor": 1})


def test_hours_paid_from_a_past_balance_are_owed_again_before_the_step_rounds_them():
    case = problem(max_balance_ahead=4, balance_excess="paid", max_overtime_hours=9, hours_step=1)
    # Week 1 pays 0.4 and leaves 116 to work, not 115.6 rounded down and 0.4 more.
    case = revised(case, [40] * 4, actuals=[44.4], last_worked_week=1)
    assert_caught_alone("Annual hours", case, [44.4, 38, 39, 39], [44.4, 38, 38, 39])


def test_a_total_that_only_weekly_overtime_would_make_may_be_missed():
    # 48 + 3 * 40 is 168, but counts as 164.
    case = ruled("AllowedHours", *timetables(32, 40, 48), staff=one(168), max_overtime_hours=4)
    outcome = plan(with_rows(case, paid_above(44)))
    assert (sorted(outcome.hours[0]), outcome.verdict.cost.total) == (approx([40, 40, 40, 48]), approx(4))


def test_a_list_lets_no_weekly_overtime_pass_the_cap():
    case = ruled("AllowedHours", *timetables(32, 40, 48), staff=one(163), demand=[48, 40, 40, 32])
    case = with_rows(case, paid_above(44))
    assert_caught_alone("Annual hours", case, [40] * 4, [48, 40, 40, 32])
    assert plan(case).hours[0] == approx([40] * 4)


def test_where_part_weeks_could_make_the_total_a_lack_is_let_go_but_the_cap_holds():
    case = ruled("AllowedHours", *timetables(30, 40, 50), demand=[50] * 4, **part_week(144))
    assert judged(case, [40, 18, 40, 40]).passed
    assert not judged(case, [40, 30, 40, 40]).passed
    assert plan(case).hours.sum() == approx(144)
