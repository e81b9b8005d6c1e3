"""Each rule of an agreement has a plan that just keeps it, and one that breaks it and nothing else.

One person owes 160 hours over 4 weeks of 20 to 50, unless a case says otherwise. Overtime costs 1.
"""

from datetime import date
from functools import partial

import pytest
from pytest import approx

from tests.builders import employee, leave, problem
from tests.rules.worked import EVEN, assert_caught_alone, judged, one, part_week, ruled, timetables

band, listed, average, tiered = (
    partial(ruled, name) for name in ("WeekCounts", "AllowedHours", "Averages", "OvertimeTiers")
)
SIX = {"demand": [40] * 6}
WEEK_2_OFF = {"staff": one(120), "leave": [leave(1, 2)]}
HALF_TIME = {"staff": one(80, fte=0.5)}
JOINER = {"demand": [40] * 8, "staff": one(first_week=5)}
# The fourth day of week 2 is 28 January, and that of week 3 is 4 February.
TWO_MONTHS = {"year_start": date(2027, 1, 18)}
REST = {"Above": 44, "Most in a row": 2, "Then weeks": 2, "Then up to": 36}
WEEKLY = {"Per": "week", "Above": 44, "Factor": 1.25}

# The problem, hours that keep the rule, and hours that break it.
BANDS = {
    "Most": (band({"Above": 44, "Most": 1}), [50, 44, 33, 33], [50, 44.01, 33, 32.99]),
    "Most, closed above": (band({"Above": 38, "Up to": 42, "Most": 0}), [38, 43, 36, 43], [38, 42, 37, 43]),
    "Most, prorated up": (
        band({"Above": 44, "Most": 3}, **JOINER),
        [0] * 4 + [45, 45, 44, 26],
        [0] * 4 + [45, 45, 45, 25],
    ),
    "Fewest": (band({"Up to": 30, "Fewest": 1}), [30, 50, 40, 40], [31, 49, 40, 40]),
    "Fewest above": (band({"Above": 44, "Fewest": 1}), [44.01, 35.99, 40, 40], [44, 36, 40, 40]),
    "Fewest, prorated down": (
        band({"Up to": 30, "Fewest": 3}, **JOINER),
        [0] * 4 + [30, 50, 40, 40],
        [0] * 4 + EVEN,
    ),
    "Fewest, after long absence": (
        band({"Up to": 30, "Fewest": 3}, demand=[40] * 8, leave=[leave(1, 1, 4, "sick")]),
        [0] * 4 + [30, 50, 40, 40],
        [0] * 4 + EVEN,
    ),
    "a part week is in no band": (
        band({"Up to": 30, "Fewest": 1}, **part_week(140)),
        [30, 24, 43, 43],
        [40, 20, 40, 40],
    ),
    "Most in a row": (band({"Above": 42, "Most in a row": 2}), [43, 43, 31, 43], [43, 43, 43, 31]),
    "leave ends a run": (
        band({"Above": 42, "Most in a row": 1}, **WEEK_2_OFF),
        [45, 0, 45, 30],
        [30, 0, 45, 45],
    ),
    "Then weeks": (band(REST, **SIX), [45, 45, 36, 36, 39, 39], [45, 45, 36, 37, 38, 39]),
    "Then weeks, of a full run": (band(REST, **SIX), [45, 39, 39, 39, 39, 39], [45, 45, 37, 36, 38, 39]),
    "Then weeks, of any run": (
        band(REST | {"Then after": "any run"}, **SIX),
        [45, 36, 36, 41, 41, 41],
        [45, 39, 39, 39, 39, 39],
    ),
    "FTE": (band({"Above": 44, "Most": 0}, **HALF_TIME), [22, 18, 20, 20], [23, 17, 20, 20]),
    "as typed": (
        band({"Up to": 16, "Most": 0, "Scales with FTE": False}, **HALF_TIME),
        [17, 23, 20, 20],
        [16, 24, 20, 20],
    ),
    "Applies to": (
        band({"Above": 44, "Most": 0, "Applies to": "Example 02"}, staff=2),
        [[50, 30, 40, 40], EVEN],
        [EVEN, [50, 30, 40, 40]],
    ),
}
LISTS = {
    "timetables": (listed(*timetables(32, 40, 48)), [32, 48, 40, 40], [33, 47, 40, 40]),
    "none, or at least 16": (
        listed({"From": 0}, {"From": 16, "To": 44}, staff=one(100), min_weekly_hours=0),
        [0, 16, 44, 40],
        [1, 15, 44, 40],
    ),
    "FTE": (listed(*timetables(32, 40, 48), **HALF_TIME), [16, 24, 20, 20], [17, 23, 20, 20]),
    "a part week": (listed(*timetables(30, 40, 50), **part_week(144)), [30, 24, 50, 40], [30, 14, 50, 50]),
    "the nearest step": (listed(*timetables(35.2, 44.8), hours_step=1), [35, 45, 35, 45], [36, 44, 35, 45]),
    "scaled before it is rounded": (
        # Three fifths of 25.3 is 15.18.
        listed(*timetables(25.3, 40), hours_step=1, unworked_hour_cost=1, **part_week(140)),
        [40, 16, 40, 40],
        [40, 17, 40, 40],
    ),
    "both steps in a part week": (
        listed(*timetables(32, 42), hours_step=1, **part_week(136)),
        [32, 20, 42, 42],
        [42, 30, 32, 32],
    ),
}
AVERAGES = {
    "Highest": (average({"Weeks": 2, "Highest": 42}), [38, 42, 42, 38], [37, 43, 42, 38]),
    "Lowest": (average({"Weeks": 2, "Lowest": 38}), [42, 38, 38, 42], [43, 37, 38, 42]),
    "fixed": (average({"Weeks": 2, "Kind": "fixed", "Highest": 42}), [34, 50, 50, 26], [35, 50, 49, 26]),
    "a short last block": (
        average({"Weeks": 3, "Kind": "fixed", "Highest": 42}),
        [50, 38, 30, 42],
        [50, 37, 30, 43],
    ),
    "month": (average({"Kind": "month", "Highest": 42}, **TWO_MONTHS), [34, 50, 50, 26], [35, 50, 49, 26]),
    "quarter": (
        average({"Kind": "quarter", "Lowest": 38}, year_start=date(2027, 3, 22)),
        [38, 50, 36, 36],
        [37, 50, 37, 36],
    ),
    "half-year": (
        average({"Kind": "half-year", "Lowest": 38}, year_start=date(2027, 6, 21)),
        [38, 50, 36, 36],
        [37, 50, 37, 36],
    ),
    "a part week": (
        average({"Weeks": 2, "Kind": "fixed", "Lowest": 35}, **part_week(140)),
        [36, 20, 42, 42],
        [35, 20, 43, 42],
    ),
    "leave is none for Lowest": (
        average({"Weeks": 2, "Lowest": 35}, leave_in_average="zero", **WEEK_2_OFF),
        [35, 0, 35, 50],
        [34, 0, 36, 50],
    ),
    "Lowest total": (
        average({"Kind": "month", "Lowest total": 70}, **TWO_MONTHS),
        [35, 35, 45, 45],
        [35, 34, 46, 45],
    ),
    "Lowest total, less days off": (
        average({"Weeks": 2, "Kind": "fixed", "Lowest total": 70}, **WEEK_2_OFF),
        [35, 0, 45, 40],
        [34, 0, 46, 40],
    ),
    "Short spans": (
        average({"Weeks": 17, "Highest": 42, "Short spans": True}, max_overtime_hours=20),
        [42] * 4,
        [42, 42, 42, 43],
    ),
}
OTHERS = [
    ("MaxBalanceAhead", problem(max_balance_ahead=5), [43, 42, 35, 40], [43, 43, 34, 40]),
    (
        "MaxBalanceAhead",
        problem(staff=one(163, carried_over=3), max_balance_ahead=5),
        [42.75, 37.25, 40, 40],
        [43, 37, 40, 40],
    ),
    ("MaxBalanceAhead", problem(max_balance_ahead=6, **HALF_TIME), [23, 17, 20, 20], [24, 16, 20, 20]),
    (
        "MaxBalanceAhead",
        problem(max_balance_ahead=5, balance_checked_each="month", **TWO_MONTHS),
        [50, 35, 35, 40],
        [50, 36, 34, 40],
    ),
    ("MaxBalanceBehind", problem(max_balance_behind=5), [37, 38, 45, 40], [37, 37, 46, 40]),
    ("MaxBalanceBehind", problem(max_balance_behind=5, **WEEK_2_OFF), [35, 0, 40, 45], [35, 0, 39, 46]),
    (
        "MaxOvertimeHours",
        problem(max_balance_ahead=5, balance_excess="paid", max_overtime_hours=3),
        [48, 35, 40, 40],
        [49, 35, 40, 40],
    ),
    (
        "Annual hours",
        problem(max_balance_ahead=5, balance_excess="paid", max_overtime_hours=3),
        [48, 35, 40, 40],
        [48, 32, 40, 40],
    ),
    (
        "MaxOvertimeHours",
        problem(max_carry_ahead=4, max_overtime_hours=2),
        [46, 40, 40, 40],
        [47, 40, 40, 40],
    ),
    ("Annual hours", problem(max_carry_behind=4), [39] * 4, [39, 39, 39, 38]),
    (
        "Annual hours",
        problem(staff=one(120, last_week=3), max_carry_behind=4),
        [40, 40, 40, 0],
        [40, 40, 39, 0],
    ),
    ("MaxPoolHours", problem(max_pool_hours=6), [43, 43, 34, 40], [43, 44, 33, 40]),
    ("MaxPoolHours", problem(max_pool_hours=10, usual_week_hours=38), [43, 43, 36, 38], [44, 43, 35, 38]),
    ("MaxPoolHours", problem(max_pool_hours=3, **part_week(144)), [37, 27, 40, 40], [36, 28, 40, 40]),
    (
        "MaxPoolHours",
        problem(max_pool_hours=0, usual_week_hours=38, hours_step=1, **part_week(137)),
        [38, 23, 38, 38],
        [38, 24, 37, 38],
    ),
    (
        "MaxPoolHours",
        problem(max_pool_hours=6, **JOINER),
        [0] * 4 + [43, 37, 40, 40],
        [0] * 4 + [44, 36, 40, 40],
    ),
    ("MaxFlexibleWeeks", problem(max_flexible_weeks=2), [50, 30, 40, 40], [50, 31, 39, 40]),
    ("MaxFlexibleWeeks", problem(max_flexible_weeks=1, **part_week(144)), [44, 20, 40, 40], [44, 24, 36, 40]),
    (
        "MaxFlexibleWeeks",
        problem(max_flexible_weeks=1, usual_week_hours=38.2, hours_step=1),
        [38, 38, 38, 46],
        [39, 39, 39, 43],
    ),
    ("WeeklyCorridor", problem(weekly_corridor=0.1), [44, 36, 40, 40], [45, 37, 38, 40]),
    ("WeeklyCorridor", problem(weekly_corridor=0.1), [44, 36, 40, 40], [43, 35, 42, 40]),
    ("MaxOvertimeHours", tiered(WEEKLY, max_overtime_hours=3), [47, 36, 40, 40], [48, 36, 40, 40]),
    ("Annual hours", tiered(WEEKLY, max_overtime_hours=3), [47, 36, 40, 40], [47, 33, 40, 40]),
    (
        "MaxWeeklyHours",
        ruled(
            "Agreements",
            {"Agreement": "North", "MaxWeeklyHours": 44},
            staff=[
                employee(1, agreement="North"),
                employee(2),
                employee(3, agreement="North", max_weekly_hours=46),
            ],
        ),
        [[44, 36, 40, 40], [50, 30, 40, 40], [46, 34, 40, 40]],
        [[45, 35, 40, 40], EVEN, EVEN],
    ),
]


@pytest.mark.parametrize("kind", BANDS)
def test_a_band(kind):
    assert_caught_alone("WeekCounts", *BANDS[kind])


@pytest.mark.parametrize("kind", LISTS)
def test_allowed_hours(kind):
    assert_caught_alone("AllowedHours", *LISTS[kind])


@pytest.mark.parametrize("kind", AVERAGES)
def test_an_average(kind):
    assert_caught_alone("Averages", *AVERAGES[kind])


@pytest.mark.parametrize(("rule", "case", "kept", "broken"), OTHERS, ids=[case[0] for case in OTHERS])
def test_the_account_and_the_pools(rule, case, kept, broken):
    assert_caught_alone(rule, case, kept, broken)


def test_a_total_that_the_list_cannot_make_may_be_missed_by_less_than_its_gap():
    case = listed(*timetables(32, 40, 48), staff=one(163), demand=[0] * 4)
    short, over = judged(case, EVEN), judged(case, [48, 40, 40, 40])
    assert (short.passed, short.cost.total, over.passed, over.cost.total) == (True, 0, True, 168 - 163)
    assert not judged(case, [32, 40, 40, 40]).passed
    assert not judged(case, [48, 48, 40, 40]).passed


YEARLY = [{"Per": "year", "Above": 4, "Factor": 1.5}, {"Per": "year", "Above": 10, "Factor": 2}]
FREE = {"demand": [0] * 4, "max_overtime_hours": 40}
COSTS = {
    "yearly tiers": (tiered(*YEARLY, **FREE), [43] * 4, 4 + 6 * 1.5 + 2 * 2),
    "a joiner's yearly tiers": (
        tiered(*YEARLY, **FREE | {"staff": one(80, first_week=3)}),
        [0, 0, 43, 43],
        2 + 3 * 1.5 + 2,
    ),
    "weekly tiers": (
        tiered(WEEKLY, {"Per": "week", "Above": 48, "Factor": 1.5}, **FREE),
        [50, 36, 40, 40],
        4 * 1.25 + 2 * 1.5,
    ),
    "weekly overtime is in no yearly tier": (tiered(WEEKLY, *YEARLY, **FREE), [50, 40, 40, 40], 6 * 1.25 + 4),
    "a part week's tier is not scaled": (tiered(WEEKLY, **FREE, **part_week(144)), [38, 30, 38, 38], 0),
    "paid excess is in the yearly tiers": (
        tiered(*YEARLY, **FREE, max_balance_ahead=2, balance_excess="paid"),
        [48, 38, 40, 40],
        4 + 2 * 1.5,
    ),
    "carry": (problem(**FREE, max_carry_ahead=5, carry_cost=0.4), [42] * 4, 5 * 0.4 + 3),
    "overtime that is cheaper than carry": (
        problem([0] * 4, max_overtime_hours=6, max_carry_ahead=5, carry_cost=3),
        [42] * 4,
        6 + 2 * 3,
    ),
    "carry behind": (problem(**FREE, max_carry_behind=5, unworked_hour_cost=3), [38] * 4, 3 * 3),
}


@pytest.mark.parametrize("kind", COSTS)
def test_a_cost(kind):
    case, hours, cost = COSTS[kind]
    verdict = judged(case, hours)
    assert (verdict.breaches, verdict.cost.total) == ((), approx(cost))
