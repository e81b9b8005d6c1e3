"""The buttons, against what Excel does that a plain grid of cells would not."""

import subprocess
import sys
from datetime import date, datetime

import numpy as np
import pytest

from tests import builders
from tests.desks import Button
from tests.excel.clicks import hours, press, solve_here, values
from tests.excel.habits import ComError
from tests.excel.regions import REGIONS
from tests.excel.test_buttons import listed, read
from tests.sameness import assert_same_problem
from tests.typed import ANA, BEN, MONDAY, Typed
from xl_annual.excel.live import problems_sheet
from xl_annual.workbook.reading import read_file

ABROAD = pytest.mark.parametrize("language", [name for name in REGIONS if name != "English"])


@pytest.fixture
def planned(excel, book):
    """A replan that waits to be adopted, with a Yes ready."""
    solve_here("replan")
    excel.answers = ["yes"]
    return hours(excel.grid(book, "PlanHours"))


def everything(excel, book):
    formats = {
        (sheet.title, cell.coordinate): cell.number_format
        for sheet in excel.books[book]
        for cell in sheet._cells.values()
        if cell.value is not None
    }
    tables = {title: excel.tables(book, title) for title in excel.sheet_names(book)}
    return values(excel.books[book]), formats, tables, excel.names(book)


def test_adopt_on_a_filtered_sheet(either, book, planned):
    either.filter_out(book, "PreviousPlan", 2, 3)
    press("adopt_plan")
    np.testing.assert_array_equal(read(book).problem.previous_plan, planned)
    assert "is adopted" in either.alerts[-1] and "filter on the sheet Previous plan" in either.alerts[-1]


def test_a_result_and_a_list_of_problems_on_filtered_sheets(either, book, planned):
    either.filter_out(book, "PlanHours", 2, 3)
    solve_here("replan")
    np.testing.assert_array_equal(hours(either.grid(book, "PlanHours")), planned)

    either.cell(book, "Staff", 1, 2).value = either.cell(book, "Staff", 2, 2).value = "lots"
    press("check_inputs")
    before = listed(either, book)
    either.filters[book, problems_sheet.SHEET] = {4}, None
    press("check_inputs")
    assert listed(either, book) == before and len(before) == 2


def test_import_and_a_deal_on_filtered_sheets(excel, book, tmp_path):
    solve_here("curve")
    excel.select(book, excel.cell(book, "TradeOff", 3, 2))
    excel.filter_out(book, "CostMargin", 0)
    press("use_selected_cell")
    assert excel.cell(book, "CostMargin").value == 0.2

    desk = Button(tmp_path, excel).hold(Typed())
    excel.filter_out(desk.name, "Staff", 1)
    desk.take("Employee,Annual hours", f"{ANA},290", f"{BEN},295")
    assert [person.annual_hours for person in desk.read().problem.staff] == [290, 295]


@pytest.mark.parametrize("fault", ["garbles", "refuses"])
def test_an_adoption_that_does_not_read_back_is_undone(either, book, planned, monkeypatch, fault):
    either.cell(book, "PreviousPlan", 1, 1).value /= 24
    either.cell(book, "PreviousPlan", 1, 1).number_format = "[h]:mm"
    sheet, cells = either.named(book, "PreviousPlan")
    formula = next(cell for row in cells[1:] for cell in row if cell.value in (None, "off"))
    formula.value = '="off"'
    del either.books[book]["First plan"]
    before, write, spoilt = everything(either, book), either.write, []

    def faulty(book, title, box, rows):
        write(book, title, box, rows)
        if title == sheet.title and not spoilt:
            spoilt.append(cells[3][5])
            cells[3][5].value += 0.25
            if fault == "refuses":
                raise ComError(-2147352567, "Exception occurred.")

    monkeypatch.setattr(either, "write", faulty)
    press("adopt_plan")
    assert everything(either, book) == before and "as it was" in either.alerts[-1]
    assert fault == "refuses" or f"Previous plan!{spoilt[0].coordinate}" in either.alerts[-1]


def test_an_undo_that_fails_says_not_to_save(excel, book, planned, monkeypatch):
    write = excel.write
    monkeypatch.setattr(excel, "write", lambda *at: write(*at[:3], [at[3][0]] * len(at[3])))
    press("adopt_plan")
    assert "without saving" in excel.alerts[-1]


def test_half_a_deal_is_undone(excel, book, monkeypatch):
    solve_here("table")
    excel.select(book, excel.cell(book, "NegotiationCosts", 2, 3))
    before, write, deaf = everything(excel, book), excel.write, excel.cell(book, "MaxWeeklyChange").row
    monkeypatch.setattr(excel, "write", lambda *at: at[2][0] == deaf or write(*at))
    press("use_selected_cell")
    assert everything(excel, book) == before and "as it was" in excel.alerts[-1]


@ABROAD
def test_number_formats_in_another_language(either, tmp_path, language):
    typed = Typed().ready().set("yyyy-mm-dd", YearStart=MONDAY).set("0.0%", MaxOvertimeShare=0.05)
    typed.set("h:mm", MaxWeeklyChange=7.5 / 24).set('#,##0.00 "hrs"', OvertimeCost=18.5)
    typed.put("Staff", "C2", 280 / 24, "[h]:mm").put("PreviousPlan", "D3", 37.5 / 24, "[Red][h]:mm")
    typed.book.save(path := tmp_path / "Abroad.xlsx")
    either.region = REGIONS[language]
    assert_same_problem(read(either.open(path)).problem, read_file(path, "replan").problem)


def test_formats_are_written_in_the_users_language(either, book, planned, tmp_path):
    either.region = REGIONS["German"]
    cell = either.cell(book, "PreviousPlan", 1, 1)
    cell.value, cell.number_format = cell.value / 24, "[h]:mm"
    press("adopt_plan")
    assert (cell.value, cell.number_format) == (planned[0, 0], "General")

    desk = Button(tmp_path, either).hold(Typed().set(YearStart=MONDAY))
    desk.take("Employee;From;To;Kind", f"{ANA};19.01.2027;20.01.2027;sickness")
    start = either.cell(desk.name, "Leave", 1, 1)
    assert start.number_format == "yyyy-mm-dd" and start.value in (date(2027, 1, 19), datetime(2027, 1, 19))


def test_a_late_yes_counts(either, book, planned):
    either.seconds_to_answer = 90
    press("adopt_plan")
    assert len(either.alerts) == 2 and not np.array_equal(
        planned, builders.small_previous_plan(), equal_nan=True
    )
    np.testing.assert_array_equal(read(book).problem.previous_plan, planned)


@pytest.mark.parametrize(
    "start",
    [
        "from xl_annual.excel.xlwings_loader import load_xlwings; load_xlwings()",
        "import xl_annual.excel.macro",
    ],
)
def test_xlwings_runs_no_macro_as_python_leaves_a_mac(start):
    program = f"""
import atexit, sys, types
mac = sys.modules["xlwings._xlmac"] = types.ModuleType("_xlmac")
mac.cleanup = atexit.register(lambda: print("CleanUp"))
atexit.register(print, "left")
{start}
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).stdout.split() == [b"left"]
