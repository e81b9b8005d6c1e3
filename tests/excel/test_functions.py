"""The worksheet functions, called through xlwings' own Windows code with pywin32 left out."""

import importlib
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
import xlwings as xw

from tests.excel import engine
from tests.excel.clicks import solve_here
from xl_annual.excel import functions
from xl_annual.excel.live.source import LiveSource

SOURCE = Path(functions.__file__)
LEFT_OUT = -2147352572  # what COM passes for an argument that was not given
TABLES = ("Staff", "Tasks", "Skills", "Demand", "Leave")


@pytest.fixture
def call(excel, monkeypatch):
    for name in (
        "pythoncom",
        "pywintypes",
        "win32com",
        "win32com.client",
        "xlwings.com_server",
        "xlwings.udfs",
    ):
        monkeypatch.setitem(sys.modules, name, MagicMock())
    del sys.modules["xlwings.udfs"]
    udfs = importlib.import_module("xlwings.udfs")
    windows = SimpleNamespace(Range=lambda xl: xl, is_range_instance=lambda xl: isinstance(xl, engine.Range))
    monkeypatch.setattr(xw, "_xlwindows", windows, raising=False)
    monkeypatch.setattr(xw, "func", udfs.xlfunc)
    monkeypatch.setattr(xw, "arg", udfs.xlarg)
    monkeypatch.setitem(xw.engines.engines_by_name, "excel", xw.engines.active)
    # A copy, since on this system the module itself was loaded with decorators that do nothing.
    module = {"__name__": "functions"}
    exec(compile(SOURCE.read_text(encoding="utf-8"), SOURCE, "exec"), module)
    udfs.udf_modules["functions"] = {"module": SimpleNamespace(**module), "filetime": None}

    def call(name, *arguments):
        count = len(module[name].__xlfunc__["args"])
        given = [*arguments, *[LEFT_OUT] * (count - len(arguments))]
        ((answer,),) = udfs.call_udf("functions", name, given, None, SimpleNamespace())
        return answer

    return call


@pytest.fixture
def row(excel, book):
    """Types values into a row of their own, and gives its reference."""
    sheet = excel.books[book].create_sheet("Try")

    def row(*values, number_format="General"):
        number = sheet.max_row + 1
        for column, value in enumerate(values, 1):
            sheet.cell(number, column, value).number_format = number_format
        return engine.Range(book, "Try", (number, 1, number, len(values)))

    return row


def named(book, name, row=None):
    """A whole table, or the weeks of one of its rows."""
    area = LiveSource(xw.Book(impl=engine.Book(book))).area(name)
    if row is None:
        return engine.Range(book, area.sheet, (area.top, area.left, area.bottom, area.right))
    return engine.Range(book, area.sheet, (area.top + row, area.left + 1, area.top + row, area.right))


def inputs(book, *more):
    return [
        engine.Range(book, "Settings", (1, 1, 1_048_576, 2)),
        *(named(book, name) for name in TABLES + more),
    ]


def test_strong_and_weak_weeks(call, row):
    hours = row(45, 45.5, "off", 28, None, "27,5", 50)
    assert call("annual_strong_weeks", hours, 45.0) == 2
    assert call("annual_weak_weeks", hours, row(28)) == 2
    assert call("annual_weak_weeks", ((20.0, 30.0),), 28.0) == 1


def test_times_are_hours_not_fractions_of_a_day(call, row):
    hours, threshold = row(46 / 24, 40 / 24, number_format="[h]:mm"), row(45 / 24, number_format="[h]:mm")
    assert call("annual_strong_weeks", hours, threshold) == call("annual_strong_weeks", hours, 45.0) == 1


@pytest.mark.parametrize(("mode", "worst"), [((), 49), (("break",), 44), (("zero",), 44)])
def test_worst_average(call, row, mode, worst):
    assert call("annual_worst_average", row(40, 48, "off", 50, 20), 2.0, *mode) == worst


@pytest.mark.parametrize(
    ("options", "change"),
    [((), 9), (("weeks",), 3), (("weeks", None, 1.0), 2), (("weighted hours", 2.0), 15)],
)
def test_change(call, row, options, change):
    assert call("annual_change", row(45, 37, 41, 30), row(40, 40, 40, "off"), *options) == change


def test_cost_and_change_agree_with_a_result(excel, call, book):
    excel.cell(book, "ChangeMeasure").value, excel.cell(book, "IncreaseWeight").value = "weighted hours", 1.5
    solve_here("replan")
    cost = call("annual_cost", named(book, "PlanHours"), *inputs(book, "PreviousPlan"))
    assert cost == pytest.approx(excel.cell(book, "PlanCost").value)
    keep = call("annual_cost", named(book, "PreviousPlan"), *inputs(book, "PreviousPlan"))
    assert keep == pytest.approx(excel.cell(book, "KeepCost").value) and keep > cost
    rows = ((named(book, "PlanHours", i), named(book, "PreviousPlan", i)) for i in range(1, 5))
    change = sum(call("annual_change", *pair, "weighted hours", 1.5) for pair in rows)
    assert change == pytest.approx(excel.cell(book, "PlanChange").value)


def test_broken_rules(call, book, row):
    assert call("annual_broken_rules", named(book, "PreviousPlan", 1), "example 01", *inputs(book)) == ""
    edited = row(38, 42, 44, 32, 52, 38, "off", 34, 28, 28, 30, 34)
    as_plan = call("annual_broken_rules", edited, row("Example 01"), *inputs(book))
    assert as_plan == "Example 01 has 52 hours in week 5, above the maximum of 50."
    as_replan = call("annual_broken_rules", edited, "Example 01", *inputs(book, "PreviousPlan"))
    assert as_plan in as_replan and "moves by 12 hours" in as_replan


def test_a_bad_argument_gives_words_and_never_a_figure(call, book, row):
    answers = {
        "Try!B2: Hours shows #N/A": call("annual_weak_weeks", row(20, "#N/A"), 28.0),
        "is not a number": call("annual_weak_weeks", row(20, "sick"), 28.0),
        "is blank": call("annual_weak_weeks", row(20), row(None)),
        "same numbers": call("annual_change", row(1, 2), row(1, 2, 3)),
        "not one of the choices": call("annual_change", row(1), row(2), "days"),
        "not in the staff": call("annual_broken_rules", row(*[30] * 12), "Nobody", *inputs(book)),
        "the year has 12": call("annual_broken_rules", row(30), "Example 01", *inputs(book)),
        "range of cells": call("annual_cost", 5.0, *inputs(book)),
    }
    for words, answer in answers.items():
        assert answer.startswith("xl-annual: ") and words in answer


def test_no_template_depends_on_a_function(excel, book):
    with zipfile.ZipFile(excel.locations[book]) as parts:
        assert not any(b"ANNUAL_" in parts.read(name) for name in parts.namelist())
