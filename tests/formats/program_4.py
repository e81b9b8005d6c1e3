"""A program written against the release that saved format 4. It runs in an empty folder. Never rewrite it.

It uses what that release added, and reads the files of a run by their names, as no program before it does.
"""

import contextlib
import io
import json
import runpy
import sys
from datetime import date, timedelta

import openpyxl
import pandas as pd

import xl_annual

PEOPLE = ["Example 01", "Example 02"]


def inputs():
    """A team of two, with a week of holiday each to place in four, and stock to bridge it."""
    tables = {
        "Staff": pd.DataFrame({"Employee": PEOPLE, "Category": "Crew", "Annual hours": 120, "Team": "Blue"}),
        "Tasks": pd.DataFrame({"Task": ["Desk"], "Temp cost": 30, "Stock cost": 1}),
        "Skills": pd.DataFrame({"Category": ["Crew"], "Task": "Desk", "Efficiency": 1}),
        "Demand": pd.DataFrame({"Week": [1, 2, 3, 4], "Desk": [70, 80, 80, 10]}),
        "HolidayWindows": pd.DataFrame({"From": [4], "To": 4, "Weeks in a row": 1}),
    }
    return tables, {
        "MinWeeklyHours": 20,
        "MaxWeeklyHours": 40,
        "HolidayDays": 5,
        "YearStart": date(2027, 1, 4),
    }


def api():
    tables, settings = inputs()
    assert round(xl_annual.plan(tables, settings).summary["plan_cost"]) == 30
    weeks = [date(2025, 1, 6) + timedelta(weeks=n) for n in range(104)]
    tables["History"] = pd.DataFrame({"Week": weeks, "Desk": 60})
    proposed = xl_annual.forecast(tables, settings | {"ForecastGrowth": 0, "ForecastLeavesOut": "2020"})
    assert proposed.demand["Desk"].round().tolist() == [60] * 4
    assert isinstance(proposed, xl_annual.Forecast) and proposed.errors.index.name == "Year"


def command(line):
    sys.argv = ["xl-annual", *line.split(), "--json"]
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        runpy.run_module("xl_annual", run_name="__main__")
    return json.loads(printed.getvalue())


def named(path, name):
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    ((sheet, cells),) = book.defined_names[name].destinations
    return [[cell.value for cell in row] for row in book[sheet][cells.replace("$", "")]]


def commands():
    tables, settings = inputs()
    del settings["HolidayDays"], tables["HolidayWindows"]
    tables["NegotiationRows"] = pd.DataFrame({"MaxWeeklyHours": [40, 45]})
    tables["NegotiationColumns"] = pd.DataFrame({"MinWeeklyHours": [5]})
    xl_annual.write_inputs("year.xlsx", tables, settings)
    notices = command("plan year.xlsx -o plan.xlsx --notices notices")["notices"]
    assert [path[-15:] for path in notices] == [f"{name}.xlsx" for name in PEOPLE]
    assert named("plan.xlsx", "PlanHours")[0] == ["Employee", 1, 2, 3, 4]
    command("negotiate year.xlsx -o prices.xlsx")
    for grid in ("Costs", "Prices", "PricesEach", "Percents", "Bounds"):
        rows = named("prices.xlsx", f"Negotiation{grid}")
        assert rows[0] == ["MaxWeeklyHours \\ MinWeeklyHours", 5] and [row[0] for row in rows[1:]] == [40, 45]


if __name__ == "__main__":
    api()
    commands()
