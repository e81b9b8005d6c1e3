"""Each form is named when it is why no plan exists, and the suggested edit mends it.

One person owes 160 hours over 4 weeks of 20 to 50, unless a case says otherwise. Notice has its case in
test_notice.py. A yearly tier has none: it is only a price, and rules out no hours.
"""

import pytest

from tests.builders import TASK, problem
from tests.rules.worked import assert_named_and_mended, one, ruled, timetables
from xl_annual.domain.problem import Task

PEAK = {"demand": [48, 30, 30, 30], "tasks": [Task(TASK)]}
LATE_PEAK = {"demand": [0, 0, 48, 48], "tasks": [Task(TASK)]}
REST = {"Above": 40, "Most in a row": 1, "Then weeks": 1, "Then up to": 25}

CASES = [
    ("WeekCounts", ruled("WeekCounts", {"Above": 35, "Most": 1})),
    ("WeekCounts", ruled("WeekCounts", {"Up to": 25, "Fewest": 2})),
    ("WeekCounts", ruled("WeekCounts", {"Above": 48, "Fewest": 3})),
    ("WeekCounts", ruled("WeekCounts", {"Above": 25, "Most in a row": 1})),
    ("WeekCounts", ruled("WeekCounts", REST, staff=one(175))),
    ("WeekCounts", ruled("WeekCounts", {"Above": 44, "Most": 0}, **PEAK)),
    ("AllowedHours", ruled("AllowedHours", *timetables(10, 55))),
    ("AllowedHours", ruled("AllowedHours", *timetables(30, 32))),
    ("AllowedHours", ruled("AllowedHours", *timetables(36, 44), **PEAK)),
    ("Averages", ruled("Averages", {"Weeks": 2, "Highest": 38})),
    ("Averages", ruled("Averages", {"Weeks": 2, "Kind": "fixed", "Lowest": 42})),
    ("Averages", ruled("Averages", {"Weeks": 2, "Kind": "fixed", "Lowest total": 84})),
    ("Averages", ruled("Averages", {"Weeks": 17, "Highest": 38, "Short spans": True})),
    ("MaxBalanceAhead", problem(max_balance_ahead=5, **PEAK)),
    ("MaxBalanceAhead", problem(max_balance_ahead=5, min_weekly_hours=42, max_overtime_hours=20)),
    ("MaxBalanceBehind", problem(max_balance_behind=5, **LATE_PEAK)),
    ("MaxCarryBehind", problem(staff=one(210), max_carry_behind=5)),
    ("MaxCarryAhead", problem(staff=one(70), max_carry_ahead=5)),
    ("MaxBalanceAhead", problem(max_balance_ahead=5, balance_excess="paid", max_overtime_hours=2, **PEAK)),
    ("MaxPoolHours", problem(usual_week_hours=35, max_pool_hours=10)),
    ("MaxFlexibleWeeks", problem(usual_week_hours=35, max_flexible_weeks=1)),
    ("WeeklyCorridor", problem(weekly_corridor=0.1, **PEAK)),
    ("OvertimeTiers", ruled("OvertimeTiers", {"Per": "week", "Above": 38, "Factor": 1.25})),
    (
        "MaxWeeklyHours",
        ruled("Agreements", {"Agreement": "North", "MaxWeeklyHours": 38}, staff=one(agreement="North")),
    ),
]


@pytest.mark.parametrize(("rule", "case"), CASES, ids=[case[0] for case in CASES])
def test_the_rule_is_named_and_its_edit_mends_it(rule, case):
    assert_named_and_mended(rule, case)
