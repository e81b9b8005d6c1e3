"""A program written against the release that saved format 2. It runs in an empty folder. Never rewrite it.

It uses what that release added. program_1.py has the rest.
"""

import contextlib
import inspect
import io
import json
import runpy
import sys
from datetime import date
from pathlib import Path

import openpyxl
import pandas as pd

import xl_annual
from xl_annual.excel import buttons, functions

ANA = "Example 01"
SETTINGS = (
    "YearEnd, WeekStartsOn, PublicHolidays, FullTimeHours, MaxWeeklyJump, WageBill, ClockTolerance, "
    "CostMarginAmount, NegotiationBudgetAmount"
)


def inputs():
    """Four weeks at 0.8 of 200 hours, 8 of them carried over and 8 credited."""
    tables = {
        "Staff": pd.DataFrame(
            {"Employee": [ANA], "Category": "Crew", "FTE": 0.8, "Working days": 5, "Carried over": 8}
        ),
        "Tasks": pd.DataFrame({"Task": ["Desk"], "Temp cost": 30, "Hours per unit": 0.5, "Fixed hours": 10}),
        "Skills": pd.DataFrame({"Category": ["Crew"], "Task": "Desk", "Efficiency": 1}),
        "Demand": pd.DataFrame({"Week": [1, 2, 3, 4], "Desk": [68, 60, 40, 40]}),
        "Leave": pd.DataFrame(
            {
                "Employee": [ANA],
                "From": date(2027, 2, 16),
                "To": date(2027, 2, 16),
                "Kind": "course",
                "Total hours": 8,
                "Part of day": None,
                "Status": "approved",
            }
        ),
        "LeaveKinds": pd.DataFrame(
            {"Kind": ["sickness"], "Counts as": "as planned", "Replaces holiday": "yes"}
        ),
        "Closures": pd.DataFrame(columns=["From", "To", "Name", "Kind", "Applies to"]),
    }
    return tables, {
        "YearStart": date(2027, 2, 1),
        "YearEnd": date(2027, 2, 28),
        "WeekStartsOn": "Monday",
        "PublicHolidays": "FR",
        "FullTimeHours": 200,
        "MinWeeklyHours": 20,
        "MaxWeeklyHours": 60,
        "MaxWeeklyJump": 20,
        "HoursStep": 0.25,
        "WageBill": 4000,
        "ClockTolerance": 0.25,
    }


def has(found, names):
    assert not (missing := set(names.split(", ")) - set(found)), missing


def api():
    first = xl_annual.plan(*inputs())
    assert first.hours.loc[ANA].tolist() == [44, 40, 30, 30]
    assert first.balances.loc[ANA].round(2).tolist() == [12, 12, 10, 0]
    has(first.people, "Carried over")
    has(first.summary, "cautions, failed_steps, shortfalls, public_holidays")
    has(first.inputs()[0], "Staff, Leave, LeaveKinds")
    first.save("plan.xlsx")
    has(openpyxl.load_workbook("plan.xlsx").defined_names, f"Balances, PlanDays, {SETTINGS}")

    tables, settings = first.adopted()
    has(tables, "PreviousPlan, FirstPlan, PlannedDays")
    tables["Demand"]["Desk"] = [68, 50, 40, 50]
    settings |= {"LastWorkedWeek": 1, "CostMarginAmount": 0, "NegotiationBudgetAmount": 100}
    xl_annual.write_inputs("spring.xlsx", tables, settings)
    tables["NegotiationRows"] = pd.DataFrame({"MaxWeeklyChange": [float("nan"), 2]})
    tables["NegotiationColumns"] = pd.DataFrame({"MaxChangedWeeks": [float("nan")]})
    prices = xl_annual.negotiate(tables, settings)
    prices.save("prices.xlsx")
    has(openpyxl.load_workbook("prices.xlsx").defined_names, "NegotiationPrices, NegotiationPricesEach")
    tables, settings = prices.inputs()
    has(tables, "DealPlans")
    assert round(xl_annual.replan(tables, settings | {"MaxWeeklyChange": 2}).summary["plan_cost"]) == 90


def command(line, status=0):
    sys.argv = ["xl-annual", *line.split(), "--json"]
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            runpy.run_module("xl_annual", run_name="__main__")
        except SystemExit as ended:
            assert (ended.code or 0) == status, (line, printed.getvalue())
    return json.loads(printed.getvalue())


def commands():
    command("new blank.xlsx --preset spain --year 2030")
    assert command("upgrade spring.xlsx") == {"output": None}
    assert command("upgrade spring.xlsx -o same.xlsx") == {"output": "same.xlsx"}

    Path("clock.csv").write_text(f"Who;Week;Hours;Till\n{ANA};1;47;3\n", encoding="cp1250")
    options = "--as actuals --column Who=Employee --column Till= --encoding cp1250 --yes"
    imported = command(f"import spring.xlsx clock.csv -o clocked.xlsx {options}")
    has(imported, "output, table, columns, added, replaced, filled_in, unchanged, readings")
    assert (imported["table"], imported["added"]) == ("Actuals", 1)
    pd.DataFrame({"Employee": [ANA], "FTE": 0.8}).to_excel("staff.xlsx", sheet_name="People", index=False)
    assert command("import spring.xlsx staff.xlsx --sheet People -y")["output"] is None

    for options, carried in (("-o next.xlsx", 3), ("--overtime-paid", 0)):
        started = command(f"next-year clocked.xlsx {options}")
        has(started, "output, balances, notes, readings")
        assert started["balances"] == {ANA: 3}
        staff = xl_annual.read_inputs(started["output"])[0]["Staff"]
        assert staff.get("Carried over", pd.Series([0])).sum() == carried
    has(command("check clocked.xlsx")["breaches"][0], "rule, employee, weeks, message, settled, shortfall")

    tables, settings = inputs()
    xl_annual.write_inputs("short.xlsx", tables, settings | {"MaxWeeklyHours": 30})
    reason = command("plan short.xlsx", 3)["reasons"][0]
    has(reason["edits"][0], "name, row, column, value, sheet, cell")


def excel():
    year = "settings staff tasks skills demand leave previous_plan actuals"
    year += " planned_days closures leave_kinds planned_credits"
    for name, first in {"annual_cost": "plan_hours", "annual_broken_rules": "hours employee"}.items():
        bound = inspect.signature(getattr(functions, name)).bind(*first.split(), *year.split())
        assert all(parameter == value for parameter, value in bound.arguments.items())
    has(dir(buttons), "import_export, next_year, upgrade")


if __name__ == "__main__":
    api()
    commands()
    excel()
