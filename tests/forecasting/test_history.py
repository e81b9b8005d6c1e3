from dataclasses import replace
from datetime import date

import numpy as np
import openpyxl
import pytest

import xl_annual
from tests import builders
from tests.sameness import assert_same_problem
from tests.typed import MONDAY, Typed, only, said
from xl_annual import InputError
from xl_annual.api.inputs import as_tables
from xl_annual.domain.history import History
from xl_annual.next_year import next_year
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file, read_tables

HEADER = ["Week", "Desk", "Stock"]


@pytest.fixture
def read(tmp_path):
    def call(*rows, **settings):
        typed = Typed().set(YearStart=MONDAY, **settings).table("History", *rows)
        typed.book.save(tmp_path / "year.xlsx")
        return read_file(tmp_path / "year.xlsx", "plan")

    return call


@pytest.mark.parametrize(
    ("rows", "period"),
    [
        ([HEADER, ["2026-W03", 2, 1], ["KW 2/2026", 1, None]], "ISO week"),
        ([["iso_year", "iso_week", "desk", "Stock"], [2026, 2, 1, None], [2026, 3, "2,0", 1]], "ISO week"),
        ([["Date", "Stock", "Desk"], [date(2026, 1, 5), None, 1], ["12.01.2026", 1, 2]], "week"),
        ([["Day", "Desk", "Stock"], [date(2026, 1, 5), 1, None], [date(2026, 1, 12), 2, 1]], "day"),
    ],
)
def test_rows_are_read_as_people_type_them(read, rows, period):
    history = read(*rows).problem.history
    assert (history.period, history.days) == (period, (date(2026, 1, 5), date(2026, 1, 12)))
    np.testing.assert_array_equal(history.figures, [[1, np.nan], [2, 1]])


@pytest.mark.parametrize(
    ("rows", "cell", "phrase"),
    [
        ([HEADER, [7, 1, 1]], "A2", "which week of which year"),
        ([HEADER, ["2025-W53", 1, 1]], "A2", "2025 has weeks 1 to 52"),
        ([HEADER, ["2026-W02", 1, 1], ["2026-W02", 1, 1]], "A3", "This week is in A2 too"),
        ([HEADER, ["2026-W02", -1, 1]], "B2", "negative"),
        ([HEADER, ["2026-W02", 1, "busy"]], "C2", "not a number"),
        ([["Week", "Desk", "Stocks"], ["2026-W02", 1, 1]], "C1", 'Did you mean "Stock"?'),
        ([["Week", "Desk", "desk"], ["2026-W02", 1, 1]], "C1", "has a column in B1 too"),
        ([["Week", "Sales"], ["2026-W02", 1]], "A1", "under the name of any task"),
        ([HEADER, *([date(2026, month, 1), 1, 1] for month in (1, 2, 3))], "A2", "by month"),
    ],
)
def test_a_fault_is_refused_at_its_cell(read, rows, cell, phrase):
    with pytest.raises(InputError) as refused:
        read(*rows)
    only(refused.value.findings, f"History!{cell}", phrase)


@pytest.mark.parametrize(
    ("times", "phrase"),
    [("2020, covid", '"covid" is not a year'), ("12", "is not a year"), ("2021 to 2020", "ends before")],
)
def test_times_to_leave_out_must_be_plain(read, times, phrase):
    with pytest.raises(InputError) as refused:
        read(HEADER, ForecastLeavesOut=times)
    only(refused.value.findings, "Settings!B4", phrase)


def test_a_column_that_is_no_task_is_named(read):
    said(read([*HEADER, "Weather"], ["2026-W02", 1, 1, "wet"]).readings, "History!D1", "was not read")


def test_an_older_workbook_keeps_its_own_history_and_forecast(cli, tmp_path):
    typed = Typed().table("History", ["Date", "Edit"], *([f"2026-01-0{n}", "typo"] for n in range(1, 6)))
    typed["History"].title = "Log"
    typed.name("History", "Log!$A$1:$B$6").book.create_sheet("Forecast")["A1"] = "mine"
    typed.book.save(tmp_path / "old.xlsx")
    assert read_file(tmp_path / "old.xlsx", "plan").problem.history is None
    book = openpyxl.load_workbook(cli("upgrade", tmp_path / "old.xlsx", "--json").json["output"])
    assert book["Log"]["B6"].value == "typo" and "mine" in [sheet["A1"].value for sheet in book]


@pytest.mark.parametrize("period", ["day", "week", "ISO week"])
def test_history_is_whole_after_a_file_a_table_and_next_year(tmp_path, period):
    figures, spans = np.array([[1.5, np.nan], [0, 1 / 3]]), ((date(2020, 1, 1), date(2020, 12, 31)),)
    history = History(period, (date(2025, 12, 29), date(2026, 1, 5)), figures, spans)
    problem = builders.small_replan(year_start=MONDAY, forecast_growth=-0.02, forecast_leaves_out="2020")
    coming = next_year(replace(problem, history=history))
    assert "its last row is of 5 Jan 2026" in coming.notes[-1]
    write_inputs(tmp_path / "next.xlsx", coming.problem)
    again = read_tables(*as_tables(read_file(tmp_path / "next.xlsx", "plan").problem), "plan").problem
    assert_same_problem(again.history, history)
    assert again.settings["ForecastGrowth"] == -0.02


def test_a_result_runs_again_with_its_history(tmp_path):
    history = History("ISO week", (date(2026, 1, 5),), np.array([[40.0]]))
    result = xl_annual.plan(*as_tables(replace(builders.problem(year_start=MONDAY), history=history)))
    assert_same_problem(read_file(result.save(tmp_path / "plan.xlsx"), "plan").problem.history, history)
    assert "No year of History has three quarters" in repr(result)
