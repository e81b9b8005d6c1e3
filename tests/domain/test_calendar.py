from datetime import date

import pytest
from pytest import approx

from tests.builders import employee, leave, problem
from xl_annual.domain.calendar import attendance
from xl_annual.domain.dates import week_start

MONDAY = date(2027, 1, 4)


def january(day):
    return date(2027, 1, day)


def test_leave_by_weeks_includes_both_ends_and_earns_nothing():
    present = attendance(problem(leave=[leave(1, 2, 3)]))
    assert present.share[0] == approx([1, 0, 0, 1])
    assert present.credited.sum() == present.absent.sum() == 0
    assert present.mean_week == approx([80])


@pytest.mark.parametrize(
    ("year_start", "working_days", "first", "last", "share"),
    [
        (MONDAY, 5, 7, 12, [3 / 5, 3 / 5, 1, 1]),
        (MONDAY, 6, 7, 12, [3 / 6, 4 / 6, 1, 1]),
        (MONDAY, 5, 9, 10, [1, 1, 1, 1]),
        (january(1), 5, 7, 12, [4 / 5, 2 / 5, 1, 1]),
        (january(11), 5, 1, 11, [4 / 5, 1, 1, 1]),
        (january(11), 5, 1, 5, [1, 1, 1, 1]),
    ],
)
def test_leave_by_dates_takes_only_working_days(year_start, working_days, first, last, share):
    days = [leave(1, january(first), january(last))]
    case = problem(leave=days, year_start=year_start, working_days=working_days)
    assert attendance(case).share[0] == approx(share)


def test_absence_credits_its_hours_or_else_the_mean_week():
    away = [leave(1, 1), leave(1, 2, kind="sick"), leave(1, 3, kind="training", hours=35)]
    assert attendance(problem(staff=[employee(1, 120)], leave=away)).credited[0] == approx([0, 40, 35, 0])


def test_a_day_is_credited_once_and_never_on_holiday():
    away = [
        leave(1, 1, 2, "sick", 30),
        leave(1, january(4), january(5)),
        leave(1, 2, kind="course", hours=35),
    ]
    present = attendance(problem(leave=away, year_start=MONDAY))
    assert present.credited[0] == approx([30 * 3 / 5, 35, 0, 0])
    assert present.absent[0] == approx([3 / 5, 1, 0, 0])


def test_absence_outside_employment_earns_nothing():
    case = problem(staff=[employee(1, 70, first_week=2, last_week=3)], leave=[leave(1, 3, 4, "sick")])
    present = attendance(case)
    assert present.employed[0].tolist() == [False, True, True, False]
    assert present.credited[0] == approx([0, 0, 35, 0])


def test_dates_need_the_years_start():
    assert week_start(problem(year_start=january(1)).settings, 53) == date(2027, 12, 31)
    with pytest.raises(ValueError, match="YearStart"):
        attendance(problem(leave=[leave(1, MONDAY)]))
