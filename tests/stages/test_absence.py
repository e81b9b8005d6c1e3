"""Leave that is entered after a plan was published. Most people here owe 140 hours over 4 weeks."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from tests.builders import employee, grid, leave, name, problem, revised, tally
from xl_annual.domain.adoption import adopted
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.problem import Axis
from xl_annual.report.summary import summary
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

MONDAY = date(2027, 1, 4)
EVEN = [35] * 4


def day(week, weekday=0):
    return MONDAY + timedelta(weeks=week - 1, days=weekday)


def published(hours=EVEN, away=(), **settings):
    staff = [employee(1, float(np.nansum(hours)))]
    base = problem(np.nan_to_num(hours), staff=staff, leave=away, year_start=MONDAY, **settings)
    return adopted(base, grid(hours)).with_settings(last_worked_week=1)


def entering(case, *away):
    return replace(case, leave=(*case.leave, *away))


@pytest.mark.parametrize("recorded", [True, False])
@pytest.mark.parametrize("week", [1, 2, 4], ids=["past", "frozen", "open"])
def test_a_sick_day_takes_its_part_of_the_week(week, recorded):
    case = published(frozen_weeks=1, max_overtime_hours=20, max_weekly_change=0)
    case = entering(case if recorded else replace(case, planned_days=None), leave(1, day(week), kind="sick"))
    outcome = replan(case)
    assert outcome.hours[0].tolist() == [28 if at == week else 35 for at in range(1, 5)]
    balances = outcome.verdict.balances
    assert (balances.credited[0], balances.overtime[0], outcome.verdict.changes.total) == approx((7, 0, 0))


def test_a_day_is_taken_once_however_many_replans_follow():
    case = entering(published(), leave(1, day(3), kind="sick"))
    for _ in range(3):
        hours = replan(case).hours
        assert hours[0].tolist() == [35, 35, 28, 35]
        case = adopted(case, hours)
    assert replan(entering(case, leave(1, day(3, 1), kind="sick"))).hours[0].tolist() == [35, 35, 21, 35]


def test_a_day_that_is_won_back_adds_its_part():
    case = published([35, 35, 28, 35], [leave(1, day(3), kind="training")], max_weekly_change=0)
    case = replace(case, staff=(employee(1, 140),), leave=())
    assert replan(case).hours[0].tolist() == EVEN


def test_a_new_day_of_holiday_is_made_up_in_other_weeks():
    outcome = replan(entering(published(), leave(1, day(2))).with_settings(frozen_weeks=1))
    assert (outcome.hours[0, 1], outcome.hours[0, 2:].sum()) == approx((28, 77))
    assert outcome.verdict.changes.total == approx(7)


def test_lost_days_leave_the_week_on_the_step():
    case = published([36, 36, 36, 32], hours_step=2, max_weekly_change=2)
    hours = replan(entering(case, leave(1, day(3), kind="sick"))).hours[0]
    assert (hours % 2 == 0).all()
    assert abs(hours.sum() + 7 - 140) < 2


def two_with_a_late_peak(*away, **settings):
    base = problem([50, 50, 90, 90], staff=[employee(1, 140), employee(2, 140)], **settings)
    return entering(adopted(base, grid([[25, 25, 45, 45]] * 2)).with_settings(last_worked_week=2), *away)


def test_absence_for_the_rest_of_the_year_is_that_persons_shortfall():
    outcome = replan(two_with_a_late_peak(leave(1, 3, 4, "maternity")))
    assert outcome.hours.tolist() == [[25, 25, 0, 0], [25, 25, 45, 45]]
    # 50 worked and 70 credited.
    assert [(s["employee"], s["hours"]) for s in summary(outcome)["shortfalls"]] == [(name(1), approx(20))]
    assert summary(outcome)["already_broken"] == []


def test_the_shortfall_is_as_small_as_the_rules_allow():
    outcome = replan(two_with_a_late_peak(leave(1, 4, kind="sick"), max_weekly_hours=48))
    assert outcome.hours[0].tolist() == [25, 25, 48, 0]
    assert outcome.verdict.balances.unworked == approx([140 - 98 - 35, 0])


def test_a_leaver_falls_short_and_everyone_is_planned():
    case = two_with_a_late_peak()
    outcome = replan(replace(case, staff=(employee(1, 105, last_week=3), case.staff[1])))
    assert outcome.hours.tolist() == [[25, 25, 50, 0], [25, 25, 40, 50]]
    assert outcome.verdict.balances.unworked == approx([5, 0])


def test_absence_makes_no_cell_of_the_table_impossible():
    case = replace(
        two_with_a_late_peak(leave(1, 4, kind="sick")),
        negotiation_rows=Axis("MaxWeeklyChange", (None, 2, 0)),
        negotiation_columns=Axis("MaxMeanChange", (None,)),
    )
    assert {row[0].status for row in negotiate(case).table.cells} == {"solved"}


def test_a_contract_that_never_fitted_is_still_refused():
    case = revised(problem(staff=[employee(1, 230)], leave=[leave(1, 4, kind="sick")]), [40] * 4)
    with pytest.raises(ImpossibleError, match="Annual hours"):
        replan(case)


def test_long_absence_prorates_the_weak_weeks():
    rules = {"weak_week_hours": 25, "min_weak_weeks": 4, "max_overtime_hours": 200}
    staff = [employee(1, 280), employee(2, 280)]
    outcome = plan(problem([120] * 8, staff=staff, leave=[leave(1, 1, 6, "sick")], **rules))
    assert tally(outcome, "Weak weeks").tolist() == [1, 4]


def test_the_reason_names_new_leave_in_a_replan_and_in_a_cell():
    old, new = leave(1, day(2)), leave(1, day(3), day(3, 2))
    case = entering(published([35, 28, 35, 35], [old], max_weekly_change=1), new)
    with pytest.raises(ImpossibleError) as refusal:
        replan(case)
    axes = {
        "negotiation_rows": Axis("MaxWeeklyChange", (1,)),
        "negotiation_columns": Axis("MaxMeanChange", (None,)),
    }
    for (reason,) in (refusal.value.reasons, negotiate(replace(case, **axes)).table.cells[0][0].reasons):
        assert "Example 01's holiday from 2027-01-18 to 2027-01-20" in reason.message
        assert "2027-01-11" not in reason.message


def test_leave_is_not_blamed_for_what_actuals_did():
    case = entering(published(max_weekly_change=1), leave(1, day(3)))
    with pytest.raises(ImpossibleError) as refusal:
        replan(replace(case, actuals=grid([20, None, None, None])))
    assert "leave" not in str(refusal.value)
