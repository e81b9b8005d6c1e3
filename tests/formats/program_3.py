"""A program written against the release that saved format 3. It runs in an empty folder. Never rewrite it.

It uses what that release added. program_1.py and program_2.py have the rest.
"""

import inspect
import runpy
import sys

import pandas as pd

import xl_annual
from xl_annual.excel import functions

ANA = "Example 01"


def inputs():
    """160 hours in four weeks, of which only one may be above 42."""
    tables = {
        "Staff": pd.DataFrame(
            {"Employee": [ANA], "Category": "Crew", "Annual hours": 160, "Agreement": "Shop"}
        ),
        "Tasks": pd.DataFrame({"Task": ["Desk"], "Temp cost": 30}),
        "Skills": pd.DataFrame({"Category": ["Crew"], "Task": "Desk", "Efficiency": 1}),
        "Demand": pd.DataFrame({"Week": [1, 2, 3, 4], "Desk": [48, 46, 30, 30]}),
        "Agreements": pd.DataFrame({"Agreement": ["Shop"], "MaxWeeklyHours": 48}),
        "WeekCounts": pd.DataFrame({"Above": [42], "Most": 1, "Name": "Long weeks", "Applies to": "Shop"}),
        "AllowedHours": pd.DataFrame({"From": [24], "To": 48}),
        "Averages": pd.DataFrame({"Weeks": [2], "Kind": "fixed", "Highest": 47}),
        "OvertimeTiers": pd.DataFrame({"Per": ["year"], "Above": 5, "Factor": 1.5}),
        "Notice": pd.DataFrame({"Within": [1], "Cost per added hour": 2}),
    }
    return tables, {
        "MinWeeklyHours": 20,
        "MaxWeeklyHours": 60,
        "OvertimeCost": 20,
        "MaxOvertimeHours": 10,
        "MaxBalanceAhead": 30,
        "MaxBalanceBehind": 30,
        "BalanceCheckedEach": "week",
        "BalanceExcess": "paid",
        "MaxCarryAhead": 0,
        "MaxCarryBehind": 0,
        "CarryCost": 1,
        "UsualWeekHours": 40,
        "MaxPoolHours": 40,
        "MaxFlexibleWeeks": 4,
        "WeeklyCorridor": 0.5,
    }


def api():
    tables, settings = inputs()
    first = xl_annual.plan(tables, settings)
    assert round(first.summary["plan_cost"]) == 120
    assert {"Agreements", "WeekCounts", "AllowedHours", "Averages", "OvertimeTiers", "Notice"} <= {
        *first.inputs()[0]
    }

    tables["NegotiationRows"] = pd.DataFrame({"Long weeks: Most": [2, 1]})
    tables["NegotiationColumns"] = pd.DataFrame({"Shop: MaxWeeklyHours": [48]})
    prices = xl_annual.negotiate(tables, settings)
    assert prices.negotiation["Cost"].round().tolist() == [0, 120]
    assert {"rows", "columns", "compared_with", "first_paid_week"} <= {*prices.summary["negotiation"]}


def commands():
    sys.argv = ["xl-annual", "new", "blank.xlsx", "--preset", "fr-hotels", "--year", "2030"]
    try:
        runpy.run_module("xl_annual", run_name="__main__")
    except SystemExit as ended:
        assert not ended.code


def excel():
    assert functions.annual_weeks_in_band([[44, 30, 43, 45]], 42, 44) == 2
    assert functions.annual_longest_run([[44, 30, 43, 45]], 42, 48) == 2
    year = "settings staff tasks skills demand leave previous_plan actuals"
    year += " planned_days closures leave_kinds planned_credits"
    year += "".join(f" rules_{n}" for n in range(1, 11))
    for name, first in {"annual_cost": "plan_hours", "annual_broken_rules": "hours employee"}.items():
        bound = inspect.signature(getattr(functions, name)).bind(*first.split(), *year.split())
        assert all(parameter == value for parameter, value in bound.arguments.items())


if __name__ == "__main__":
    api()
    commands()
    excel()
