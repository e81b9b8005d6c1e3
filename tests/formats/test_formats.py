"""Workbooks once written must keep opening. Add a file for each new format, and never rewrite one."""

import os
import subprocess
import sys
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pytest

from tests.formats import organised
from tests.formats.rules import OF_BALANCES, TABLES, under_rules
from tests.formats.translated import translated
from tests.sameness import assert_same_problem
from xl_annual.domain.activity import demand_of
from xl_annual.domain.problem import (
    Activity,
    Axis,
    Closure,
    Employee,
    Leave,
    LeaveKind,
    Problem,
    Skill,
    Task,
    Wish,
)
from xl_annual.domain.settings import Settings, field_of
from xl_annual.domain.year import year_of
from xl_annual.stages.deals import question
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

# What format 2 adds. The file is this problem, as inputs.
CLOCKED = np.full((2, 42), OFF)
CLOCKED[0, [2, 3]] = 7.5, 8.25
FORMAT_2 = replace(
    FORMAT_1.with_settings(
        year_start=date(2027, 3, 2), year_end=date(2027, 4, 9), week_starts_on="Sunday",
        public_holidays="DE-BY", full_time_hours=180, max_weekly_jump=15, wage_bill=9000,
        clock_tolerance=0.25, cost_margin_amount=50, negotiation_budget_amount=80,
    ),
    staff=(
        Employee("Example 01", "Front", None, last_week=date(2027, 3, 23), carried_over=-4.5, later=(
            Employee("Example 01", "Back", None, first_week=date(2027, 3, 24), fte=0.8,
                     working_days="Tue Wed Fri"),
        )),
        FORMAT_1.staff[1],
    ),
    tasks=(Task("Desk", 30, 12, 90, hours_per_unit=0.5, fixed_hours=10), Task("Stock", 28)),
    activity=Activity("month", (date(2027, 3, 1), date(2027, 4, 1)), np.array([[210.0, 105], [210, 84]])),
    leave=(
        Leave("Example 01", date(2027, 3, 8), date(2027, 3, 9), "training", total_hours=12, status="pending"),
        Leave("Example 01", datetime(2027, 3, 16, 13), date(2027, 3, 17)),
        Leave("007", date(2027, 3, 15), date(2027, 3, 15), "sickness", part_of_day=0.5),
        Leave("007", date(2027, 4, 1), None, "unpaid"),
    ),
    closures=(Closure(date(2027, 4, 6), date(2027, 4, 7), "Stocktaking", applies_to="Back"),),
    leave_kinds=(LeaveKind("sickness", "as planned", True), LeaveKind("unpaid", "no credit")),
    previous_plan=np.array([[24, 17, 24, 22, 25, 9], [OFF, 22, 26, 26, 14, OFF]]),
    planned_days=np.array([[3, 2, 2.5, 3, 3.2, 1], [OFF, 4, 4, 4, 2, OFF]]),
    planned_credits=np.array([[OFF] * 6, [OFF, OFF, 26, OFF, OFF, OFF]]),
    actuals=np.array([[15.75, *[OFF] * 5], [OFF] * 6]),
    daily_actuals=CLOCKED,
)
FORMAT_2 = replace(FORMAT_2, demand=demand_of(FORMAT_2, FORMAT_2.activity))
# fmt: on
PLANNED = [[36.5, 30, 42, OFF, 31.5, 38], [OFF, 22, 20, 18, 28.5, OFF]]


def test_a_workbook_of_format_1_opens_whole():
    inputs = read_file(Path(__file__).with_name("format-1.xlsx"), "adopt")
    assert_same_problem(inputs.problem, FORMAT_1)
    np.testing.assert_array_equal(inputs.plan_hours, PLANNED)
    assert inputs.readings == ()


def test_a_workbook_of_format_2_opens_whole():
    assert_same_problem(read_file(Path(__file__).with_name("format-2.xlsx"), "replan").problem, FORMAT_2)


def test_a_workbook_of_format_3_opens_whole(tmp_path):
    inputs = read_file(Path(__file__).with_name("format-3.xlsx"), "replan")
    under_rules().book.save(tmp_path / "typed.xlsx")
    assert_same_problem(inputs.problem, read_file(tmp_path / "typed.xlsx", "replan").problem)
    settings, words = inputs.problem.settings, {"yes": True, "no": False}
    assert {name: settings[name] for name in OF_BALANCES} == OF_BALANCES
    for name, (header, row) in TABLES.items():
        typed = {column: words.get(cell, cell) for column, cell in zip(header, row, strict=True)}
        assert [dict(found.cells) for found in settings.rows(name)] == [typed]
    assert inputs.problem.staff[0].agreement == "Shop" and inputs.readings == ()


def test_a_workbook_of_format_4_opens_whole(tmp_path):
    found = read_file(Path(__file__).with_name("format-4.xlsx"), "plan").problem
    organised.organised().book.save(tmp_path / "typed.xlsx")
    assert_same_problem(found, read_file(tmp_path / "typed.xlsx", "plan").problem)
    assert {name: found.settings[name] for name in organised.SETTINGS} == organised.SETTINGS
    assert [(person.team, person.holiday_days) for person in found.staff] == [("Blue", 10), ("Blue", None)]
    assert {
        name: getattr(found.tasks[0], field_of(name)) for name in organised.OF_A_TASK
    } == organised.OF_A_TASK
    assert [dict(row.cells) for row in found.settings.rows("HolidayWindows")] == [organised.WINDOW]
    assert found.settings.rows("Agreements")[0]["HolidayDays"] == 7
    assert found.holiday_wishes == (Wish("Example A", 4, date(2027, 2, 7)),)
    np.testing.assert_array_equal(found.history.figures, [[38, 0], [41, OFF]])


@pytest.mark.parametrize(("code", "file"), [("fr", "5"), ("es", "5.es"), ("de", "5.de")])
def test_a_workbook_of_format_5_opens_whole_in_its_language(tmp_path, code, file):
    found = read_file(Path(__file__).with_name(f"format-{file}.xlsx"), "negotiate").problem
    translated(code).book.save(tmp_path / "typed.xlsx")
    assert_same_problem(found, read_file(tmp_path / "typed.xlsx", "negotiate").problem)
    assert (found.settings.language, found.settings.employer) == (code, "Example Ltd")
    assert [person.notice_language for person in found.staff] == ["de", None]
    assert found.negotiation_rows == Axis("MaxWeeklyChange", (None, 4))


@pytest.mark.parametrize(("version", "code"), [(1, "f776d3a591"), (2, "39ea0502d1"), (3, "c142bf4cdd")])
def test_a_deal_that_an_earlier_release_kept_is_still_found(version, code):
    """These are the codes that the release of format 4 gave. No name or language changes one."""
    problem = read_file(Path(__file__).with_name(f"format-{version}.xlsx"), "replan").problem
    for each in (problem, problem.with_settings(employer="Example Ltd", language="de")):
        assert question(year_of(each, replanning=True)) == f"cell-{code}"


@pytest.mark.parametrize("release", [1, 2, 3, 4])
def test_a_program_of_an_earlier_release_runs(tmp_path, release):
    program = Path(__file__).with_name(f"program_{release}.py")
    profile = dict.fromkeys(("HOME", "USERPROFILE", "APPDATA"), str(tmp_path))
    ran = subprocess.run(
        [sys.executable, program],
        cwd=tmp_path,
        env=os.environ | profile,
        capture_output=True,
        text=True,
        check=False,
    )
    assert ran.returncode == 0, ran.stderr


def test_every_format_has_its_workbook():
    kept = {path.name for path in Path(__file__).parent.glob("format-?.xlsx")}
    assert kept == {f"format-{version}.xlsx" for version in range(1, names.FORMAT_VERSION + 1)}
