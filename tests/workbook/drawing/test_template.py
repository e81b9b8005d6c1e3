from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from openxml_audit import OpenXmlValidator

from tests import builders
from tests.office import convert, needs_office
from tests.peeking import inputs_of, sheets_of
from tests.sameness import assert_same_problem
from tests.sight import cell_of
from xl_annual.domain.problem import Employee, Leave, Task
from xl_annual.examples.hotel import example_problem
from xl_annual.workbook import names
from xl_annual.workbook.drawing.results.layout import RESULT_SHEETS
from xl_annual.workbook.drawing.template import write_inputs, write_template
from xl_annual.workbook.reading import read_file

TEMPLATES = Path(__file__).parents[3] / "workbook_templates"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("templates")
    write_template(folder / "blank.xlsx", year=2027)
    write_template(folder / "example.xlsx", example=True)
    for name in ("shop", "factory"):
        write_template(folder / f"example-{name}.xlsx", example=name)
    return folder


@pytest.fixture(scope="module")
def blank(made):
    return openpyxl.load_workbook(made / "blank.xlsx")


def contents(path):
    book = openpyxl.load_workbook(path)
    sheets = {
        sheet.title: (
            [(c.coordinate, c.value, c.number_format) for row in sheet.iter_rows() for c in row],
            sheet.tables.items(),
            [
                (str(rule.sqref), rule.formula1, rule.formula2)
                for rule in sheet.data_validations.dataValidation
            ],
            [
                (str(area.sqref), [rule.formula for rule in area.rules])
                for area in sheet.conditional_formatting
            ],
        )
        for sheet in book
    }
    return sheets, {name: defined.attr_text for name, defined in book.defined_names.items()}


def read_back(tmp_path, problem):
    write_inputs(tmp_path / "year.xlsx", problem)
    return read_file(tmp_path / "year.xlsx", "check")


@pytest.mark.parametrize("file", ["blank.xlsx", "example.xlsx", "example-shop.xlsx", "example-factory.xlsx"])
def test_the_committed_templates_are_current(made, file):
    current = contents(TEMPLATES / file) == contents(made / file)
    assert current, "Run: python workbook_templates/generate.py"


def test_it_opens_on_start_and_ends_with_the_result_sheets(blank):
    assert blank.active.title == "Start"
    assert set(blank.sheetnames[-len(RESULT_SHEETS) :]) == set(RESULT_SHEETS)


def test_a_template_is_a_valid_office_file(tmp_path):
    write_template(tmp_path / "year.xlsx", preset="germany")
    assert [error.description for error in OpenXmlValidator().validate(tmp_path / "year.xlsx").errors] == []


def test_every_table_is_an_excel_table(blank):
    assert {name for sheet in blank for name in sheet.tables} == set(names.TABLES) - {
        "PlannedDays",
        "PlannedCredits",
    }


def test_every_setting_has_a_label_help_and_validation(blank):
    sheet = blank["Settings"]
    for setting in names.SETTINGS.values():
        cell = cell_of(blank, setting.name)
        assert {setting.label, setting.help} <= {other.value for other in sheet[cell.row]}
        rules = [rule for rule in sheet.data_validations.dataValidation if cell.coordinate in rule]
        assert len(rules) == (setting.kind != "text"), setting.name
        if setting.choices:
            assert rules[0].formula1 == f'"{",".join(setting.choices)}"'


def test_it_starts_with_the_calendar_year_quarter_hours_and_the_fair_stage(blank):
    filled = {name: cell_of(blank, name).value for name in [*names.SETTINGS, "FormatVersion"]}
    expected = {"HoursStep": 0.25, "FairnessMargin": 0.05, "FormatVersion": 5, "Language": "en"}
    expected |= {"YearStart": datetime(2027, 1, 1), "YearEnd": datetime(2027, 12, 31)}
    assert {name: value for name, value in filled.items() if value is not None} == expected


def test_hours_have_no_format_that_would_hide_a_typed_time(blank):
    assert cell_of(blank, "MaxWeeklyHours").number_format == "General"
    assert blank["Previous plan"].column_dimensions["B"].number_format == "General"
    assert blank["Previous plan"].column_dimensions["A"].number_format == "@"


def test_no_header_is_cut_off(blank):
    for name, table in names.TABLES.items():
        if table.shape == "list" and table.label in blank:
            sheet = blank[table.label]
            widths = {j: d.width for d in sheet.column_dimensions.values() for j in range(d.min, d.max + 1)}
            assert all(widths[c.column] > len(c.value) + 2 for c in sheet[5] if c.value), name


@pytest.mark.parametrize(
    ("preset", "title", "headers"),
    [("fr-hotels", "Staff", {"FTE", "Agreement"}), ("fr-metallurgy", "Notice", {"Cost per changed month"})],
)
def test_what_a_preset_leaves_to_fill_in_is_in_sight(tmp_path, preset, title, headers):
    write_template(tmp_path / "year.xlsx", preset=preset)
    sheet = openpyxl.load_workbook(tmp_path / "year.xlsx")[title]
    folded = {j for d in sheet.column_dimensions.values() if d.hidden for j in range(d.min, d.max + 1)}
    assert folded and headers <= {cell.value for cell in sheet[5] if cell.column not in folded}


def test_weeks_show_their_dates(made):
    book = openpyxl.load_workbook(made / "example.xlsx", data_only=True)
    assert [cell.value for cell in book["Demand"][7][:3]] == ["W01", datetime(2027, 1, 4), 2]
    assert [book["Previous plan"][cell].value for cell in ("C4", "C5")] == [datetime(2027, 1, 4), "2"]


def test_the_example_reads_back_unchanged(made):
    inputs = read_file(made / "example.xlsx", "negotiate")
    assert_same_problem(inputs.problem, example_problem())
    assert inputs.readings == ()


def test_the_blank_template_needs_nothing_but_the_inputs(made, tmp_path):
    book = openpyxl.load_workbook(made / "blank.xlsx")
    for name, value in {"MinWeeklyHours": 20, "MaxWeeklyHours": 50}.items():
        cell_of(book, name).value = value
    typed = {"Staff": ["Example 01", "Crew", 2080], "Tasks": ["Desk", 2], "Skills": ["Crew", "Desk", 1]}
    for sheet, values in typed.items():
        for column, value in enumerate(values, 1):
            book[sheet].cell(6, column, value)
    for row, value in enumerate(["Desk", *[40] * 53], 5):
        book["Demand"].cell(row, 4, value)
    book.save(tmp_path / "typed.xlsx")
    inputs = read_file(tmp_path / "typed.xlsx", "check")
    expected = builders.problem(
        [40] * 53,
        staff=[builders.employee(1, 2080)],
        overtime_cost=None,
        hours_step=0.25,
        fairness_margin=0.05,
        year_start=date(2027, 1, 1),
        year_end=date(2027, 12, 31),
    )
    assert_same_problem(inputs.problem, expected)
    assert ["under four weeks of holiday" in reading.message for reading in inputs.readings] == [True]


def test_every_digit_and_every_blank_reads_back(tmp_path):
    base = builders.problem(
        [0.1 + 0.2, 37 + 1 / 3, 0, 1e-7],
        staff=[
            builders.employee(1, 110 + 1 / 7, max_overtime_hours=0),
            builders.employee(2, 80, first_week=3),
        ],
        leave=[Leave("Example 01", date(2027, 1, 12), 2, "training", 0.0)],
        year_start=date(2027, 1, 4),
        max_weekly_change=0,
    )
    plan = [[40, 8, 100 / 3, 30], [None] * 4]
    problem = builders.revised(base, plan, actuals=[[0], [None]], last_worked_week=1)
    problem = replace(problem, first_plan=builders.grid([[40, np.nan, 35, 35], [None] * 4]))
    assert_same_problem(read_back(tmp_path, problem).problem, problem)


@pytest.mark.parametrize(
    "text", ["=1+1", "+34 600", "@home", "007", "3-4", "{=A1}", "<r>x</r>", "[a]#'b", "x" * 150]
)
def test_names_stay_text(tmp_path, text):
    base = builders.problem(staff=[Employee(text, text, 160)], tasks=[Task(text, 2)], currency=text)
    problem = builders.revised(base, [40] * 4)
    assert_same_problem(read_back(tmp_path, problem).problem, problem)
    book = sheets_of(tmp_path / "year.xlsx", {"Staff", "Demand", "Previous plan", "Settings"}.__contains__)
    cells = [
        book["Staff"]["A6"],
        book["Demand"]["D5"],
        book["Previous plan"]["A6"],
        cell_of(book, "Currency"),
    ]
    assert {(cell.value, cell.data_type) for cell in cells} == {(text, "s")}


@needs_office
def test_dates_follow_the_first_day_that_is_typed(made, tmp_path):
    book = inputs_of(made / "blank.xlsx")  # LibreOffice is slow over the results' formats
    cell_of(book, "YearStart").value = date(2028, 1, 1)
    book.save(tmp_path / "typed.xlsx")
    convert([tmp_path / "typed.xlsx"], "xlsx", tmp_path / "out")
    book = openpyxl.load_workbook(tmp_path / "out" / "typed.xlsx", data_only=True)
    assert book["Demand"]["B7"].value == book["Actuals"]["C4"].value == datetime(2028, 1, 3)
    assert book["Demand"]["A7"].value == book["Actuals"]["C3"].value == "W01"
    assert not book["Demand"]["B59"].value
