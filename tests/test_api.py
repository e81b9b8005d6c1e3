import inspect
import re
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import xl_annual
from tests import builders
from tests.sameness import assert_same_problem
from xl_annual.api.inputs import as_tables
from xl_annual.examples.hotel import example_problem
from xl_annual.workbook.reading import read_file, read_tables

RUN = "tables, settings, *progress=None, *cancel=None, *cluster=None"


def arguments(function):
    return ", ".join(
        f"{'*' * (p.kind is p.KEYWORD_ONLY)}{p.name}{'' if p.default is p.empty else f'={p.default}'}"
        for p in inspect.signature(function).parameters.values()
    )


def test_the_public_surface_is_pinned():
    public = {name: getattr(xl_annual, name) for name in xl_annual.__all__}
    assert {name: arguments(item) for name, item in public.items() if inspect.isfunction(item)} == {
        "plan": RUN,
        "replan": RUN,
        "negotiate": RUN,
        "check": "tables, settings",
        "forecast": "tables, settings",
        "example_inputs": "",
        "read_inputs": "path",
        "write_inputs": "path, tables, settings, *overwrite=False",
    }
    classes = {name for name, item in public.items() if not inspect.isfunction(item)}
    assert classes == {"Result", "Forecast", "XlAnnualError", "InputError", "ImpossibleError", "StoppedError"}
    assert {name for name in vars(xl_annual.Result) if not name.startswith("_")} == {
        *("summary", "hours", "balances", "changes", "people", "coverage", "costs", "stages"),
        *("negotiation", "trade_off", "rule_prices", "readings", "save", "inputs", "adopted"),
    }


def test_importing_the_package_is_light():
    script = "import sys, xl_annual; print({'numpy', 'pandas', 'pyomo'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_the_documented_example_gives_the_documented_figures(tmp_path, monkeypatch):
    page = (Path(__file__).parents[1] / "docs" / "python-api.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    ran = {}
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], ran)
    first, second = ran["first"], ran["second"]
    assert first.hours.loc["Example 01"].tolist() == [50, 40, 40, 30]
    assert second.hours.loc["Example 01"].tolist() == [50, 35, 40, 35]
    assert second.changes.loc["Example 01"].tolist() == [0, -5, 0, 5]
    assert second.summary["plan_cost"] == second.costs.loc["Temps", "The plan"] == pytest.approx(150)
    assert second.coverage.loc[("Desk", 4), "Temps"] == pytest.approx(5)
    assert second.people.loc["Example 01", "Hours moved"] == 10
    assert read_file("replan.xlsx", "adopt").plan_hours.tolist() == [[50, 35, 40, 35]]
    with pytest.raises(xl_annual.XlAnnualError, match="already exists"):
        second.save("replan.xlsx")


def test_negotiate_prices_each_pair_of_limits():
    tables, settings = as_tables(builders.revised(builders.problem([50, 30, 40, 40]), [40] * 4))
    tables["NegotiationRows"] = pd.DataFrame({"MaxWeeklyChange": [None, 4, 0]})
    tables["NegotiationColumns"] = pd.DataFrame({"MaxMeanChange": [None, 1]})
    steps = []
    result = xl_annual.negotiate(tables, settings, progress=lambda step, done: steps.append(done))
    # Each hour of the 10 that is not moved into week 1 costs 2. A mean of 1 over 4 weeks moves 2 hours.
    assert result.negotiation["Cost"].tolist() == pytest.approx([0, 16, 12, 16, 20, 20], abs=1e-3)
    assert steps
    with pytest.raises(xl_annual.XlAnnualError, match="not hours"):
        result.adopted()


def test_a_run_cancelled_at_once_has_no_plan():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(xl_annual.StoppedError):
        xl_annual.plan(*xl_annual.example_inputs(), cancel=cancel)


def test_the_example_survives_tables_and_a_workbook(tmp_path):
    path = xl_annual.write_inputs(tmp_path / "year.xlsx", *xl_annual.example_inputs())
    assert_same_problem(read_tables(*xl_annual.read_inputs(path), "check").problem, example_problem())


def test_leave_that_was_cancelled_survives_tables_and_a_workbook(tmp_path):
    problem = replace(builders.small_replan(), leave=())
    path = xl_annual.write_inputs(tmp_path / "year.xlsx", *as_tables(problem))
    with pytest.warns(UserWarning, match="was to be away"):
        tables, settings = xl_annual.read_inputs(path)
    assert_same_problem(read_tables(tables, settings, "check").problem, problem)


def test_check_lists_problems_and_then_breaches():
    tables, settings = xl_annual.example_inputs()
    assert xl_annual.check(tables, settings).empty
    assert set(xl_annual.check(tables, settings | {"MaxStrongWeeks": 0})["Kind"]) == {"breach"}
    tables["Staff"].loc[0, "Annual hours"] = -1
    assert xl_annual.check(tables, settings)[["Kind", "Cell"]].to_numpy().tolist() == [
        ["problem", "Staff!C2"]
    ]
    with pytest.raises(xl_annual.InputError, match="Staff!C2"):
        xl_annual.plan(tables, settings)
