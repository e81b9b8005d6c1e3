"""The worksheet functions, called through xlwings' own Windows code with pywin32 left out."""

import importlib
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
import xlwings as xw

from tests import builders
from tests.excel import engine
from tests.excel.clicks import opened, solve_here
from tests.typed import ANA, BEN, Typed
from xl_annual.excel import functions
from xl_annual.excel.functions.rule_tables import SLOTS
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import language, speak, term, tr
from xl_annual.workbook import names
from xl_annual.workbook.reading.directory import Directory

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
    area = Directory(LiveSource(xw.Book(impl=engine.Book(book)))).area_of(name)
    if row is None:
        return engine.Range(book, area.sheet, (area.top, area.left, area.bottom, area.right))
    return engine.Range(book, area.sheet, (area.top + row, area.left + 1, area.top + row, area.right))


def inputs(book, *more):
    return [
        engine.Range(book, named(book, "MaxWeeklyHours").at[1], (1, 1, 1_048_576, 2)),
        *(named(book, name) for name in TABLES + more),
    ]


def test_strong_and_weak_weeks(call, row):
    hours = row(45, 45.5, "off", 28, None, "27,5", 50)
    assert call("annual_strong_weeks", hours, 45.0) == 2
    assert call("annual_weak_weeks", hours, row(28)) == 2
    assert call("annual_weak_weeks", ((20.0, 30.0),), 28.0) == 1


def test_a_formula_may_stand_beside_its_arguments(excel, call, book, row):
    hours, cost = row(20, 30, 50), call("annual_cost", named(book, "PreviousPlan"), *inputs(book))
    sheets = [(excel.books[book]["Try"], 3, 1), (excel.books[book]["Settings"], 3, 9)]
    for name in ("Staff", "Demand", "PreviousPlan", "WeekCounts"):
        sheet, cells = excel.named(book, name)
        first, last = cells[0][0], cells[-1][-1]
        sheets += [(sheet, first.row - 1, 1), (sheet, last.row + 1, 1), (sheet, last.row, last.column + 1)]
    for sheet, down, across in sheets:
        sheet.cell(down, across).value = "=ANNUAL_COST()"
        excel.calculating.add((book, sheet.title, down, across))
    assert call("annual_weak_weeks", hours, 28.0) == 1
    assert call("annual_cost", named(book, "PreviousPlan"), *inputs(book)) == cost > 0


def test_a_table_may_be_given_without_its_header(call, book):
    plan, settings, staff, *rest = named(book, "PreviousPlan"), *inputs(book)
    top, *corner = staff.at[2]
    body = engine.Range(*staff.at[:2], (top + 1, *corner))
    cost = call("annual_cost", plan, settings, staff, *rest)
    assert call("annual_cost", plan, settings, body, *rest) == cost > 0


def test_one_kind_of_work_needs_no_rows_in_tasks_or_skills(excel, call, tmp_path):
    book = opened(excel, tmp_path, builders.revised(builders.problem([45] * 4), [40] * 4))
    cost = call("annual_cost", named(book, "PreviousPlan"), *inputs(book))
    excel.cell(book, "TempCost").value = excel.cell(book, "Tasks", 1, 1).value
    for name, columns in (("Tasks", slice(None)), ("Skills", slice(None)), ("Staff", slice(1, 2))):
        for cell in (cell for row in excel.named(book, name)[1][1:] for cell in row[columns]):
            cell.value = None
    assert call("annual_cost", named(book, "PreviousPlan"), *inputs(book)) == cost > 0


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


@pytest.mark.parametrize("code", ["fr", "es", "de"])
def test_a_workbook_in_any_language_gives_the_same_figures(excel, call, book, tmp_path, code):
    cost = call("annual_cost", named(book, "PreviousPlan"), *inputs(book, "PreviousPlan"))
    other = opened(excel, tmp_path, builders.small_replan().with_settings(language=code), "other.xlsx")
    excel.cell(other, "Language").value = None  # so the sheets' own language holds
    plan, first = named(other, "PreviousPlan"), named(other, "PreviousPlan", 1)
    settings, *tables = inputs(other, "PreviousPlan")
    assert call("annual_cost", plan, settings, *tables) == cost
    copy = excel.books[other].create_sheet("Copy")  # where only the labels say what a value is
    for label, value, *_ in excel.books[other][settings.at[1]].iter_rows(values_only=True):
        copy.append([label, value])
    assert call("annual_cost", plan, engine.Range(other, "Copy", (1, 1, 500, 2)), *tables) == cost
    excel.cell(other, "MaxWeeklyHours").offset(0, -1).value = "As an earlier release worded it"
    assert call("annual_cost", plan, settings, *tables) == cost
    speak(code)
    assert call("annual_change", first, first, term("weighted hours")) == 0
    assert call("annual_weak_weeks", ((20.0, term("off")),), 28.0) == 1
    expected = "xl-annual: " + tr('"{employee}" is not in the staff table.', employee="Nobody")
    speak("en")
    assert call("annual_broken_rules", first, "Nobody", settings, *tables) == expected
    assert language() == "en"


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


def test_weeks_in_a_band_and_the_longest_run(call, row):
    hours = row(40, 44, "off", 41, 42, 44.5, 39, 0)
    for band, count, run in (
        ((39.0,), 5, 3),
        ((39.0, "44:00"), 4, 2),
        ((LEFT_OUT, 0.0), 1, 1),
        ((50.0,), 0, 0),
    ):
        assert call("annual_weeks_in_band", hours, *band) == count
        assert call("annual_longest_run", hours, *band) == run
    assert "needs above" in call("annual_longest_run", hours)
    assert "No week is above 44" in call("annual_weeks_in_band", hours, 44.0, 39.0)


@pytest.fixture
def judge(excel, call, tmp_path):
    """Judges a row of hours in a workbook with three tables of rules, given those that are named."""
    typed = Typed().staff("Agreement", "Max weekly hours", ana=["Shop"]).leave([BEN, 8, 8])
    typed.table("Agreements", ["Agreement", "MaxWeeklyHours"], ["Shop", 44])
    typed.table("WeekCounts", ["Above", "Most", "Name"], [39, 1, "Long weeks"])
    typed.table("Averages", ["Weeks", "Highest"], [2, 41])
    typed.table("Closures", ["From", "To"], [1, 1]).table("Vague", ["Name"], ["Long weeks"])
    typed.table("Looser", ["Above", "Most"], [39, 2]).plan("Hours", [ANA, 45, 40, *[32.5] * 6])
    typed.book.save(tmp_path / "rules.xlsx")
    book = excel.open(tmp_path / "rules.xlsx")

    def judge(*tables):
        rules = [named(book, name) if isinstance(name, str) else name for name in tables]
        return call(
            "annual_broken_rules", named(book, "Hours", 1), ANA, *inputs(book), *[LEFT_OUT] * 6, *rules
        )

    return judge


def test_tables_of_rules_are_known_by_their_headers(judge):
    broken = judge("Agreements", "WeekCounts", "Averages")
    assert all(words in broken for words in ("maximum of 44", "Long weeks", "42.5"))
    assert judge("Averages", LEFT_OUT, "Agreements", "WeekCounts") == broken
    assert "above 39" in broken and "above 39" not in judge("Agreements", "Looser", "Averages")


def test_a_table_of_rules_that_is_wrong_or_left_out_gives_words(judge):
    assert "Add Agreements[#All], Averages[#All] from" in judge("WeekCounts")
    assert "WeekCounts is given twice" in judge("WeekCounts", "Looser")
    assert "rules_1 must be given as a range" in judge(5.0)
    for other in ("Staff", "Leave", "Closures", "Demand", "Vague"):
        assert "rules_2 is no table of rules" in judge("Averages", other)


def test_every_table_of_rules_can_be_passed_as_it_is_drawn(call, book):
    arguments = [named(book, "PreviousPlan"), *inputs(book), *[LEFT_OUT] * 6]
    empty = [named(book, name) for name in reversed(names.OF_RULES)]
    assert call("annual_cost", *arguments, *empty) == pytest.approx(call("annual_cost", *arguments))
    assert len(names.OF_RULES) <= len(SLOTS) and max(map(len, functions.FUNCTIONS.values())) <= 24


def test_no_template_depends_on_a_function(excel, book):
    with zipfile.ZipFile(excel.locations[book]) as parts:
        assert not any(b"ANNUAL_" in parts.read(name) for name in parts.namelist())


def test_the_cost_counts_stock(call, book, row):
    cells = row("Task", "Temp cost", "Stock cost"), row("Desk", 1.5, 0.01), row("Stock", 1.5, 0.01)
    tasks = engine.Range(book, "Try", (cells[0].row, 1, cells[-1].row, 3))
    settings, staff, _, *rest = inputs(book)
    with_stock = call("annual_cost", named(book, "PreviousPlan"), settings, staff, tasks, *rest)
    assert 0 < with_stock < call("annual_cost", named(book, "PreviousPlan"), *inputs(book)) - 1


def test_a_proposed_week_is_holiday_and_one_too_many_is_not(call, excel, tmp_path):
    book = opened(excel, tmp_path, builders.with_holidays_to_place())
    solve_here("plan")
    assert call("annual_cost", named(book, "PlanHours"), *inputs(book)) == pytest.approx(20)
    assert call("annual_broken_rules", named(book, "PlanHours", 1), "Example 01", *inputs(book)) == ""
    excel.cell(book, "PlanHours", 1, 1).value = "off"
    assert "holiday" in call("annual_broken_rules", named(book, "PlanHours", 1), "Example 01", *inputs(book))
