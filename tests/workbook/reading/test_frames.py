from datetime import date

import numpy as np
import pandas as pd
import pytest

from tests.sameness import assert_same_problem
from tests.typed import ANA, BEN, Typed, only, said
from xl_annual.domain.errors import InputError
from xl_annual.domain.problem import Axis
from xl_annual.workbook.names import MAX_EMPLOYEES
from xl_annual.workbook.reading import read_tables

SETTINGS = {"MinWeeklyHours": 20, "max_weekly_hours": np.float64(50), "LastWorkedWeek": np.int64(2)}


@pytest.fixture
def tables():
    sheets = {sheet.title: list(sheet.values) for sheet in Typed().ready().book if sheet.title != "Settings"}
    return {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in sheets.items()}


def refused(tables, settings=SETTINGS):
    with pytest.raises(InputError) as error:
        read_tables(tables, settings, "replan")
    return error.value.findings


@pytest.mark.parametrize("index", ["none", "named", "unnamed"])
def test_tables_give_what_the_workbook_gives(file, typed, tables, index):
    for name in ("Staff", "Demand", "PreviousPlan") if index != "none" else ():
        frame = tables[name].set_index(tables[name].columns[0])
        tables[name] = frame if index == "named" else frame.rename_axis(None)
    inputs = read_tables(tables | {"actuals": None}, SETTINGS, "replan")
    assert_same_problem(inputs.problem, file(typed.ready(), "replan").problem)
    assert inputs.readings == ()


def test_pandas_own_types(tables):
    tables["Staff"]["Annual hours"] = pd.to_timedelta([280, 300.5], unit="h")
    tables["Staff"]["First week"] = pd.array([None, 1], dtype="Int64")
    day = pd.Timestamp("2027-02-15")
    tables["Leave"] = pd.DataFrame({"Employee": [ANA], "From": [day], "To": [day], "Kind": [pd.NA]})
    tables["NegotiationRows"] = pd.DataFrame({"MaxWeeklyChange": [None, 5]})
    settings = SETTINGS | {"YearStart": np.datetime64("2027-01-04"), "CostMargin": 1.0, "HoursStep": np.nan}
    problem = read_tables(tables, settings, "replan").problem
    assert [(e.annual_hours, e.first_week) for e in problem.staff] == [(280, None), (300.5, 1)]
    assert (problem.leave[0].start, problem.leave[0].kind) == (date(2027, 2, 15), "holiday")
    assert problem.negotiation_rows == Axis("MaxWeeklyChange", (None, 5))
    assert (problem.settings.cost_margin, problem.settings.hours_step) == (1, None)


def test_problems_are_located_as_on_a_sheet(tables):
    tables["Demand"]["Desk"] = [40, np.nan, np.inf, *[40] * 5]
    findings = refused(tables)
    said(findings, "Demand!B3", "is blank")
    said(findings, "Demand!B4", "not a finite number")


def test_unknown_keys_are_not_ignored(tables):
    findings = refused(
        tables | {"Leaves": tables["Staff"], "Actuals": [BEN]}, SETTINGS | {"MaxWeeklyChanges": 5}
    )
    said(findings, None, 'Did you mean "MaxWeeklyChange"?')
    said(findings, None, 'Did you mean "Leave"?')
    said(findings, None, "Pass a DataFrame")


def test_the_limit_on_employees(tables):
    tables["Staff"] = pd.DataFrame(
        {"Employee": range(MAX_EMPLOYEES + 1), "Category": "Crew", "Annual hours": 280}
    )
    only(refused(tables), "Staff!A1", "limit is 20,000 employees")
