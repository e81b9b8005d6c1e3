"""Workbooks once written must keep opening. Add a file for each new format, and never rewrite one."""

from datetime import date
from pathlib import Path

import numpy as np

from tests.sameness import assert_same_problem
from xl_annual.domain.problem import Axis, Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import Settings
from xl_annual.workbook import names
from xl_annual.workbook.reading import read_file

OFF = np.nan

# Every setting and every column has a value somewhere. The file is this problem's `replan` result.
# fmt: off
FORMAT_1 = Problem(
    settings=Settings(
        year_start=date(2027, 1, 4), working_days=4, hours_step=0.5, currency="EUR",
        min_weekly_hours=20, max_weekly_hours=48, max_overtime_share=0.05, max_overtime_hours=9,
        average_weeks=3, max_average_hours=44, leave_in_average="break",
        strong_week_hours=42, max_strong_weeks=2, weak_week_hours=30, min_weak_weeks=1,
        overtime_cost=21, penalty_weight=0.002, unworked_hour_cost=11,
        staff_regularity_weight=2, temp_regularity_weight=3,
        last_worked_week=1, frozen_weeks=1, change_measure="weighted hours", increase_weight=1.5,
        change_tolerance=0.5, cost_margin=0.02, fairness_margin=0.04,
        max_changed_weeks=3, max_weekly_change=8, max_mean_change=6, max_weighted_mean_change=7,
        change_window_weeks=2, max_window_mean_change=7.5, max_new_strong_weeks=1,
        negotiation_budget=0.1, time_limit=60, target_gap=0.002,
    ),
    staff=(
        Employee("Example 01", "Front", 175),
        Employee("007", "Back", 100, 23, 10, 36, 4, 22, 33, first_week=2, last_week=5),
    ),
    tasks=(Task("Desk", 30, 12, 90), Task("Stock", 28)),
    skills=(Skill("Front", "Desk", 1), Skill("Front", "Stock", 0.8, 2), Skill("Back", "Stock", 1)),
    demand=np.array([[35, 0], [30, 25], [42, 20], [0, 25], [30, 30], [38, 0]], dtype=float),
    leave=(Leave("Example 01", 4, 4), Leave("007", date(2027, 1, 25), date(2027, 1, 26), "training", 24)),
    previous_plan=np.array([[35, 30, 35, OFF, 37.5, 37.5], [OFF, 22, 26, 14, 26, OFF]]),
    actuals=np.array([[36.5, *[OFF] * 5], [OFF] * 6]),
    first_plan=np.array([[35, 30, 36, OFF, 37, 37], [OFF] * 6]),
    negotiation_rows=Axis("MaxWeeklyChange", (None, 4)),
    negotiation_columns=Axis("MaxChangedWeeks", (2, 0)),
    trade_off_margins=(0, 0.05),
)
# fmt: on
PLANNED = [[36.5, 30, 42, OFF, 31.5, 38], [OFF, 22, 20, 18, 28.5, OFF]]


def test_a_workbook_of_format_1_opens_whole():
    inputs = read_file(Path(__file__).with_name("format-1.xlsx"), "adopt")
    assert_same_problem(inputs.problem, FORMAT_1)
    np.testing.assert_array_equal(inputs.plan_hours, PLANNED)
    assert inputs.readings == ()


def test_every_format_has_its_workbook():
    kept = {path.name for path in Path(__file__).parent.glob("*.xlsx")}
    assert kept == {f"format-{version}.xlsx" for version in range(1, names.FORMAT_VERSION + 1)}
