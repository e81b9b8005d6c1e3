"""A firm with one kind of work types no Tasks, no Skills and no Category."""

from datetime import date

import pandas as pd
import pytest

import xl_annual
from tests.sameness import assert_same_problem
from tests.typed import ANA, BEN, Typed, said
from xl_annual.api.inputs import as_tables
from xl_annual.domain.errors import InputError
from xl_annual.domain.problem import Task
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file, read_tables

SETTINGS = {"MinWeeklyHours": 20, "MaxWeeklyHours": 50, "FullTimeHours": 120}
STAFF = pd.DataFrame({"Employee": ["Example 01", "Example 02"]})


def read(columns, settings=(), **tables):
    demand = pd.DataFrame({"Week": [1, 2, 3], **columns})
    return read_tables({"Staff": STAFF, "Demand": demand, **tables}, SETTINGS | dict(settings), "plan")


def faults(*arguments, **tables):
    with pytest.raises(InputError) as refused:
        read(*arguments, **tables)
    return [(str(finding.place), finding.message) for finding in refused.value.findings]


@pytest.mark.parametrize("header", ["Hours", "Total", "Hours per week", "Extra", "売場", "2027"])
def test_the_column_may_have_any_header(header):
    problem = read(
        {"Notes": ["sale", None, None], header: [80, "70,5", 90], "(last year)": [1, 2, 3]}
    ).problem
    assert problem.tasks == (Task(header),) and problem.demand.tolist() == [[80], [70.5], [90]]
    assert [(s.category, s.task, s.efficiency) for s in problem.skills] == [("Staff", header, 1)]


def test_a_name_typed_below_a_list_of_names_is_a_person(tmp_path):
    typed = Typed().set(FullTimeHours=280).table("Staff", ["Employee", "FTE"], [ANA, None])
    typed.put("Staff", "A3", BEN).put("Staff", "A6", "Example C")
    typed.table("Tasks", ["Task"]).table("Skills", ["Category", "Task", "Efficiency"])
    typed.table("Demand", ["Week", "Shop"], *([week, 70] for week in range(1, 9)))
    typed.book.save(tmp_path / "year.xlsx")
    inputs = read_file(tmp_path / "year.xlsx", "plan")
    assert [employee.name for employee in inputs.problem.staff] == [ANA, BEN]
    said(inputs.readings, "Staff!A6", "was not read")


def test_unmet_demand_points_at_the_setting_for_temps():
    tables = {"Staff": STAFF, "Demand": pd.DataFrame({"Week": [1, 2, 3], "Shop": [120, 60, 60]})}
    with pytest.raises(xl_annual.ImpossibleError, match="fill in Temp cost on Settings"):
        xl_annual.plan(tables, SETTINGS)


def test_two_columns_of_figures_are_not_guessed_between():
    ((_, message),) = faults({"Hours per week": [80] * 3, "Sales": [9] * 3})
    assert '("Hours per week", "Sales"), but Tasks has no rows' in message


def test_what_was_left_out_is_left_out_again(tmp_path):
    staff = STAFF.assign(Category=[None, "Trainee"])
    problem = read({"Shop": [80] * 3}, {"TempCost": 25}, Staff=staff).problem
    assert problem.tasks == (Task("Shop", 25),) and len(problem.skills) == 2
    write_inputs(tmp_path / "year.xlsx", problem)
    assert_same_problem(again := read_file(tmp_path / "year.xlsx", "plan").problem, problem)
    tables, _ = as_tables(again)
    assert tables.keys() == {"Staff", "Demand"} and tables["Staff"]["Category"].isna().tolist() == [
        True,
        False,
    ]


def test_one_row_of_tasks_needs_no_skills_and_overrules_the_setting():
    inputs = read({"Shop": [80] * 3}, {"TempCost": 25}, Tasks=pd.DataFrame({"Task": ["Shop"]}))
    assert inputs.problem.tasks == (Task("Shop"),) and len(inputs.problem.skills) == 1
    assert "TempCost is not used" in inputs.readings[0].message


def test_several_tasks_need_skills_and_skills_need_categories():
    demand, tasks = {"Shop": [80] * 3, "Desk": [9] * 3}, pd.DataFrame({"Task": ["Shop", "Desk"]})
    assert faults(demand, Tasks=tasks) == [("None", "The workbook has no table named Skills.")]
    skills = pd.DataFrame({"Category": "Crew", "Task": ["Shop", "Desk"], "Efficiency": 1})
    assert faults(demand, Tasks=tasks, Skills=skills) == [("Staff!A1", "Staff has no column Category.")]
    staff = STAFF.assign(Category=["Crew", None])
    assert [place for place, _ in faults(demand, Tasks=tasks, Skills=skills, Staff=staff)] == ["Staff!B3"]


@pytest.mark.parametrize("name", ["Shop", "Visits"])
def test_a_forecast_needs_no_tasks_and_history_may_have_its_own_header(name):
    history = pd.DataFrame({"Week": [f"2026-W{week:02}" for week in range(1, 54)], "Visits": 70})
    demand = pd.DataFrame({"Week": range(1, 53), "Shop": None}) if name == "Shop" else None
    forecast = xl_annual.forecast({"History": history, "Demand": demand}, {"YearStart": date(2027, 1, 4)})
    assert forecast.demand[name].tolist() == pytest.approx([70] * 52)
