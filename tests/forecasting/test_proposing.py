"""The command, and the button in the stand-in for Excel."""

import io
from dataclasses import replace
from datetime import date

import numpy as np
import openpyxl
import pytest
from openxml_audit import OpenXmlValidator
from pytest import approx

from tests import builders
from tests.desks import Button, Command
from tests.excel.clicks import press
from tests.excel.conftest import excel, home  # noqa: F401
from tests.forecasting.histories import mondays
from tests.typed import MONDAY, Typed
from xl_annual.domain.history import History, iso_week
from xl_annual.workbook.drawing.template import write_inputs, write_template

WEEKS = mondays(2025, 2026)


@pytest.fixture
def typed():
    """History has 50 in every week for Desk, and nothing for Stock."""
    rows = ([iso_week(monday), 50] for monday in WEEKS)
    return Typed().set(YearStart=MONDAY).table("History", ["Week", "Desk"], *rows)


@pytest.fixture
def button(excel, tmp_path):  # noqa: F811
    return Button(tmp_path, excel)


@pytest.fixture(params=["command", "button"])
def desk(request, tmp_path):
    if request.param == "button":
        return request.getfixturevalue("button")
    return Command(tmp_path, request.getfixturevalue("cli"))


def forecast(desk, answer="yes"):
    """Returns what was said."""
    if isinstance(desk, Button):
        desk.excel.alerts, desk.excel.answers = [], [answer]
        press("forecast", desk.name)
        return "\n".join(desk.excel.alerts)
    before, out = desk.file.read_bytes(), desk.path(".xlsx")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sys.stdin", io.StringIO(answer))
        ran = desk.cli("forecast", desk.file, "-o", out)
    assert desk.file.read_bytes() == before
    desk.file = out if out.exists() else desk.file
    return ran.out + ran.err


def test_it_asks_and_keeps_past_weeks_other_tasks_and_the_old_figures(desk, typed):
    desk.hold(typed.set(LastWorkedWeek=6))
    before, told = desk.cells(), forecast(desk, "no")
    assert desk.cells() == before
    assert "Desk: 100 in all, in place of 93" in told and "Stock gets no forecast" in told
    forecast(desk)
    assert desk.read().problem.demand.T.tolist() == [[40, 41, 42, 43, 44, 45, 50, 50], [30] * 8]
    assert desk.replaced() == [[7, 46, 30], [8, 47, 30]]


def test_demand_by_month_becomes_demand_by_week_in_the_same_units(desk, typed):
    typed.set(YearEnd=date(2027, 2, 28)).table("Tasks", ["Task", "Hours per unit"], ["Desk", 2], ["Stock"])
    desk.hold(typed.table("Demand", ["Month", "Desk", "Stock"], ["2027-01", 9, 21], ["2027-02", 9, 40]))
    assert "Demand will be by week" in forecast(desk)
    assert desk.read().problem.demand.T.tolist() == [[100] * 8, [5] * 4 + [10] * 4]
    assert desk.replaced() == [["2027-01", 9, 21], ["2027-02", 9, 40]]


def test_what_a_forecast_lacks_is_named(desk, typed):
    assert "YearStart is blank" in forecast(desk.hold(typed.set(YearStart=None)))
    assert "type 3% or 0.03" in forecast(desk.hold(typed.set(YearStart=MONDAY, ForecastGrowth=3)))


def test_with_nobody_to_answer_the_command_replaces_nothing(cli, typed, monkeypatch):
    typed.book.save("year.xlsx")
    monkeypatch.setattr("sys.stdin", io.StringIO())
    assert cli("forecast", "year.xlsx").status == 2
    found = cli("forecast", "year.xlsx", "--yes", "--json").json
    assert (found["years"], found["replaced"], found["totals"][0]["forecast"]) == (["2025", "2026"], 8, 400)
    assert not OpenXmlValidator().validate(found["output"]).errors


def test_the_button_fills_the_sheet_behind_the_templates_chart(button, tmp_path):
    figures = np.array([[60.0 if monday.year == 2025 else 40.0] for monday in WEEKS])
    problem = builders.problem([0] * 52, staff=[builders.employee(1, 2080)], year_start=MONDAY)
    write_inputs(tmp_path / "year.xlsx", replace(problem, history=History("week", tuple(WEEKS), figures)))
    forecast(button.open(tmp_path / "year.xlsx"))
    sheet = button.book["Forecast"]
    plotted = [line.val.numRef.f.partition("!")[2] for line in sheet._charts[0].series]
    totals = [sum(cell.value or 0 for (cell,) in sheet[area.replace("$", "")]) for area in plotted]
    assert totals == approx([figures.sum(), 0, 52 * 60, 52 * 40], rel=0.02)
    assert sheet.sheet_state == "visible" and "Tried on 1 past year" in sheet["B3"].value
    assert "nothing changes" in forecast(button)


def test_a_users_own_sheet_called_forecast_is_left_alone(button, typed):
    typed.book.create_sheet("Forecast")["B3"] = "mine"
    forecast(button.hold(typed))
    (other,) = (book for name, book in button.excel.books.items() if name != button.name)
    assert list(button.book["Forecast"].values)[2:] == [(None, "mine")] and other["Forecast"]._charts


def test_the_first_click_shows_where_history_goes(button, tmp_path):
    write_template(tmp_path / "blank.xlsx")
    book = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    assert book["Past activity"].sheet_state == book["Forecast"].sheet_state == "hidden"
    book["Tasks"]["A6"] = "Desk"
    book.save(tmp_path / "blank.xlsx")
    assert "On the sheet Past activity" in forecast(button.open(tmp_path / "blank.xlsx"))
    sheet = button.book["Past activity"]
    assert sheet.sheet_state == "visible" and [cell.value for cell in sheet[5] if cell.value] == [
        "Week",
        "Desk",
    ]
    for row, monday in enumerate(WEEKS, 6):
        sheet.cell(row, 1, iso_week(monday)), sheet.cell(row, 2, 35)
    assert "Demand has the forecast" in forecast(button)
    assert [button.book["Demand"][cell].value for cell in ("D5", "D20", "E5")] == ["Desk", 35, None]


def test_an_older_workbook_gains_the_table_unless_it_has_the_name(button):
    forecast(button.hold(Typed()))
    assert list(button.book["Past activity"].values) == [("Week", "Desk", "Stock")]
    before = button.hold(Typed().table("History", ["Date", "Edit"], *[["Monday", "typo"]] * 4)).cells()
    assert "Rename that" in forecast(button) and button.cells() == before
