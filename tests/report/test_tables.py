import subprocess
import sys

import numpy as np
import pytest

from tests import outcomes
from xl_annual.domain.errors import XlAnnualError
from xl_annual.report import tables


def test_hours_and_changes_are_by_employee_and_week():
    outcome = outcomes.replanned()
    np.testing.assert_array_equal(tables.hours(outcome).loc["Example 02"], [40, 40, 44, 36, np.nan, 40])
    assert tables.changes(outcome).loc["Example 01"].tolist() == [0, 0, 8, -14, 4, 0]


def test_each_employee_has_a_balance():
    line = tables.people(outcomes.replanned()).loc["Example 02"]
    columns = ["Contract", "Worked", "Remaining", "Credited", "Change borne", "Forced weeks"]
    assert line[columns].tolist() == [240, 40, 160, 40, 8, 1]


def test_coverage_adds_up_to_demand():
    table = tables.coverage(outcomes.replanned())
    assert table.loc[("Desk", 3), ["Staff", "Temps", "Hours of Crew"]].tolist() == [92, 8, 92]
    assert (table.Staff + table.Temps + table.Shortage - table.Idle).tolist() == list(outcomes.DEMAND)


def test_costs_are_by_kind_and_by_stage():
    outcome = outcomes.replanned()
    assert tables.costs(outcome).loc[["Overtime", "Temps", "Total"], "Doing nothing"].tolist() == [2, 60, 62]
    assert tables.stages(outcome).loc["Limited", ["Reached", "Bound", "Gap"]].tolist() == [25, 24, 0.04]


def test_a_negotiation_has_prices_and_no_hours():
    outcome = outcomes.negotiated()
    assert tables.negotiation(outcome).Price[:4].tolist() == [0, 0.5, 5, 20]
    assert tables.trade_off(outcome).Margin.tolist() == [0, 0.1, 0.2]
    assert tables.rule_prices(outcome).Rule.tolist() == [
        "MaxWeeklyChange",
        "MaxStrongWeeks",
        "MinWeeklyHours",
    ]
    with pytest.raises(XlAnnualError, match="Plan or replan first"):
        tables.hours(outcome)


def test_sheets_and_summaries_load_neither_pandas_nor_a_solver():
    code = (
        "import sys, xl_annual.workbook.drawing.results, xl_annual.report.summary;"
        "print(sorted({'pandas', 'pyomo', 'highspy', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
