from datetime import date

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.builders import employee, leave, problem, revised
from xl_annual.domain.year import year_of
from xl_annual.rules.week_counts.terms import strong_band, weak_band


def test_own_values_replace_the_general_ones_even_when_zero():
    staff = [employee(1), employee(2, min_weekly_hours=0, overtime_cost=0, weak_week_hours=15)]
    year = year_of(problem(staff=staff, weak_week_hours=28), replanning=False)
    terms = year.terms
    assert_allclose([terms.min_weekly_hours[:, 0], terms.overtime_cost], [[20, 0], [1, 0]])
    assert_allclose(weak_band(year).up_to[:, 0], [28, 15])


@pytest.mark.parametrize(
    ("share", "hours", "cap"), [(None, None, 0), (0.05, None, 8), (None, 9, 9), (0.05, 6, 6)]
)
def test_overtime_keeps_within_whichever_caps_are_set(share, hours, cap):
    case = problem(max_overtime_share=share, max_overtime_hours=hours)
    assert_allclose(year_of(case, replanning=False).terms.max_overtime, [cap])


def test_a_joiners_weak_weeks_are_prorated_down_and_strong_weeks_up():
    case = problem(
        [40] * 10, staff=[employee(1), employee(2, first_week=6)], min_weak_weeks=3, max_strong_weeks=3
    )
    year = year_of(case, replanning=False)
    assert_allclose([weak_band(year).fewest, strong_band(year).most], [[3, 1], [3, 2]])


def test_actuals_replace_past_weeks_only_and_a_blank_is_as_planned():
    case = revised(problem(), [41, 42, 43, 34], actuals=[None, 30, 31], last_worked_week=2, frozen_weeks=1)
    year = year_of(case, replanning=True)
    assert (year.past_weeks, year.closed_weeks) == (2, 3)
    assert_allclose(year.kept, [[41, 30, 43, 34]])
    assert year.counted.tolist() == [[False, False, False, True]]


def test_forced_changes_have_no_baseline_and_a_part_week_keeps_its_share():
    away = [leave(1, 1, kind="sick"), leave(1, date(2027, 1, 11), date(2027, 1, 12), "sick")]
    case = revised(problem(leave=away, year_start=date(2027, 1, 4)), [40, 40, None, 40])
    year = year_of(case, replanning=True)
    assert_allclose(year.baseline, [[np.nan, 24, np.nan, 40]])
    assert_allclose(year.kept, [[0, 24, 40, 40]])


def test_a_joiners_frozen_weeks_get_the_mean_week():
    base = problem(staff=[employee(1, 105, first_week=2)])
    year = year_of(revised(base, [None] * 4, last_worked_week=1, frozen_weeks=1), replanning=True)
    assert_allclose(year.kept, [[0, 35, 35, 35]])


def test_a_first_plan_ignores_the_past_and_a_replan_needs_it():
    year = year_of(revised(problem(), [40] * 4, last_worked_week=2), replanning=False)
    assert year.closed_weeks == 0
    assert not year.counted.any()
    with pytest.raises(ValueError, match="PreviousPlan"):
        year_of(problem(), replanning=True)


def test_what_is_remembered_of_a_staff_follows_its_settings_and_cannot_be_spoilt():
    first = problem(leave=[leave(1, 2, 2)], frozen_weeks=1)
    year = year_of(first, replanning=False)
    year.attendance.share[:] = year.latest("FrozenWeeks", 0)[:] = 7
    again = year_of(first.with_settings(min_weekly_hours=25), replanning=False)
    assert again.attendance.share.tolist() == [[1, 0, 1, 1]]
    assert (again.latest("FrozenWeeks", 0)[0], again.terms.min_weekly_hours[0, 0]) == (1, 25)
    assert year_of(first.with_settings(working_days=6), replanning=False).attendance.days[0] == 6
