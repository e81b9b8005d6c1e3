"""A program written against the release that saved format 1. It runs in an empty folder. Never rewrite it."""

import contextlib
import inspect
import io
import json
import runpy
import sys
import threading

import openpyxl
import pandas as pd

import xl_annual
from xl_annual.excel import buttons, functions

SUMMARY = (
    "command, stopped, seconds, employees, weeks, first_open_week, currency, change_measure, "
    "plan_cost, cost_bound, keep_cost, free_cost, limited_cost, plan_change, change_bound, "
    "cost, people_changed, weeks_changed, forced_changes, blank_actuals, stages, "
    "rules_in_force, already_broken, broken_by_doing_nothing, negotiation, trade_off, "
    "rule_prices"
)


def inputs():
    tables = {
        "Staff": pd.DataFrame({"Employee": ["Example 01"], "Category": ["Crew"], "Annual hours": [160]}),
        "Tasks": pd.DataFrame({"Task": ["Desk"], "Temp cost": [30]}),
        "Skills": pd.DataFrame({"Category": ["Crew"], "Task": ["Desk"], "Efficiency": [1]}),
        "Demand": pd.DataFrame({"Week": [1, 2, 3, 4], "Desk": [50, 40, 40, 30]}),
    }
    return tables, {"MinWeeklyHours": 20, "max_weekly_hours": 50, "HoursStep": 0.25}


def has(found, names):
    assert not (missing := set(names.split(", ")) - set(found)), missing


def api():
    steps = []
    first = xl_annual.plan(
        *inputs(), progress=lambda *step: steps.append(step), cancel=threading.Event(), cluster=None
    )
    assert steps and first.hours.loc["Example 01"].tolist() == [50, 40, 40, 30]
    tables, settings = first.adopted()
    tables["Demand"]["Desk"] = [50, 30, 40, 40]
    settings |= {"LastWorkedWeek": 1, "MaxWeeklyChange": 5}
    second = xl_annual.replan(tables, settings)
    assert second.hours.loc["Example 01"].tolist() == [50, 35, 40, 35]
    assert second.changes.loc["Example 01"].tolist() == [0, -5, 0, 5]
    assert round(second.summary["plan_cost"]) == 150
    has(second.summary, SUMMARY)
    has(
        second.people,
        "Category, Contract, Worked, Remaining, Credited, Overtime, Unworked, Strong weeks, Weak "
        "weeks, Changed weeks, New strong weeks, Hours moved, Change borne, Burden, Forced weeks, "
        "Weeks changed since first plan, Hours moved since first plan",
    )
    has(second.coverage, "State, Demand, Staff, Temps, Shortage, Idle, Hours of Crew")
    has(
        second.stages,
        "Lowers, Reached, Bound, Gap, Cost, Cost allowed, Change, Largest burden, Median burden",
    )
    has(second.costs.index, "Overtime, Temps, Shortage, Unworked, Money, Penalty, Total")
    assert len(second.readings) == 0
    second.save("replan.xlsx", overwrite=True)
    has(
        openpyxl.load_workbook("replan.xlsx").defined_names,
        "PlanHours, PlanCost, CostBound, KeepCost, FreeCost, LimitedCost, PlanChange, ChangeBound",
    )

    tables["NegotiationRows"] = pd.DataFrame({"MaxWeeklyChange": [float("nan"), 5]})
    tables["NegotiationColumns"] = pd.DataFrame({"MaxChangedWeeks": [float("nan"), 0]})
    tables["TradeOffMargins"] = pd.DataFrame({"Margin": [0, 0.1]})
    prices = xl_annual.negotiate(tables, settings)
    assert prices.negotiation["Cost"].round().tolist() == [0, 300, 150, 300]
    has(
        prices.negotiation,
        "Row, Column, Status, Cost, Bound, Gap, Price, Price share, Affordable, Within gap, Reason",
    )
    has(prices.trade_off, "Margin, Cost, Change, Bound, Gap, Status")
    has(prices.rule_prices, "Rule, Now, Eased to, Saving, At least, At most, Within gap, Status")
    has(prices.summary, SUMMARY)
    prices.save("prices.xlsx")
    has(
        openpyxl.load_workbook("prices.xlsx").defined_names,
        "NegotiationCosts, NegotiationPercents, NegotiationBounds, TradeOff",
    )

    path = xl_annual.write_inputs("spring.xlsx", tables, settings, overwrite=False)
    assert xl_annual.read_inputs(path)[0]["Staff"]["Annual hours"].tolist() == [160]
    has(xl_annual.check(*xl_annual.example_inputs()), "Kind, Cell, Message, Remedy")


def errors():
    for hours, error in (("lots", xl_annual.InputError), (1000, xl_annual.ImpossibleError)):
        tables, settings = inputs()
        tables["Staff"]["Annual hours"] = [hours]
        try:
            xl_annual.plan(tables, settings)
        except error as raised:
            assert isinstance(raised, xl_annual.XlAnnualError)
            if hours == "lots":
                assert str(raised.findings[0].place) == "Staff!C2" and raised.findings[0].remedy
            else:
                has(dir(raised.reasons[0]), "employees, weeks, rules, message, remedy")
        else:
            raise AssertionError(hours)
    assert issubclass(xl_annual.StoppedError, xl_annual.XlAnnualError)


def command(line, status=0):
    sys.argv = ["xl-annual", *line.split(), "--json"]
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            runpy.run_module("xl_annual", run_name="__main__")
        except SystemExit as ended:
            assert (ended.code or 0) == status, line
    return json.loads(printed.getvalue())


def commands():
    has(command("new blank.xlsx --preset france"), "output")
    has(command("check blank.xlsx", 2), "error, exit_status, message, findings")
    has(command("check spring.xlsx"), "employees, tasks, weeks, readings, breaches")
    has(
        command("plan spring.xlsx -o plan.xlsx --notices notices --cluster local"),
        "plan_cost, output, notices, readings",
    )
    has(command("negotiate spring.xlsx --council council.xlsx"), "output, council, reasons, warnings")
    assert round(command("replan spring.xlsx -o again.xlsx")["plan_cost"]) == 150
    has(command("adopt again.xlsx -o summer.xlsx"), "output, breaches")


def excel():
    year = "settings staff tasks skills demand leave previous_plan actuals"
    for name, arguments in {
        "annual_cost": f"plan_hours {year}",
        "annual_broken_rules": f"hours employee {year}",
        "annual_change": "new_hours previous_hours change_measure increase_weight change_tolerance",
        "annual_strong_weeks": "hours strong_week_hours",
        "annual_weak_weeks": "hours weak_week_hours",
        "annual_worst_average": "hours average_weeks leave_in_average",
    }.items():
        bound = inspect.signature(getattr(functions, name)).bind(*arguments.split())
        assert all(parameter == value for parameter, value in bound.arguments.items())
    has(
        dir(buttons),
        "adopt_plan, cancel, check_inputs, export_council, export_notices, export_results, "
        "negotiation_table, new_workbook, open_example, plan, replan, show_help, trade_off_curve, "
        "use_selected_cell",
    )


if __name__ == "__main__":
    api()
    errors()
    commands()
    excel()
