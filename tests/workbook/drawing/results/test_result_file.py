from dataclasses import replace
from datetime import datetime

import pytest
from openxml_audit import OpenXmlValidator

from tests import builders, outcomes
from xl_annual.domain.errors import Finding, Place
from xl_annual.domain.problem import Task
from xl_annual.domain.reasons import Edit
from xl_annual.workbook import names
from xl_annual.workbook.drawing.results import layout, marks, write_council_export, write_notices
from xl_annual.workbook.reading import read_file

RUNS = {"plan": outcomes.planned, "replan": outcomes.replanned, "negotiate": outcomes.negotiated}


def cells(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    found = book[sheet][address]
    return found if isinstance(found, tuple) else ((found,),)


def values(book, name):
    return [[cell.value for cell in row] for row in cells(book, name)]


def shown(cell):
    """The number format that the cell's conditional format gives it."""
    letter = cell.parent.cell(cell.row, 1).value[cell.column - 2]
    test = f'EXACT(MID($A3,COLUMN(B3)-1,1),"{letter}")'
    (rule,) = (r for f in cell.parent.conditional_formatting for r in f.rules if r.formula[0] == test)
    return rule.dxf.numFmt.formatCode if rule.dxf.numFmt else ""


def text_of(sheet):
    return " ".join(
        str(value) for row in sheet.iter_rows(min_col=2, values_only=True) for value in row if value
    )


@pytest.mark.parametrize("command", RUNS)
def test_each_command_defines_its_own_names_and_opens_on_the_summary(written, command):
    book = written(RUNS[command]())
    due = {name for name, result in names.RESULTS.items() if command in result.commands}
    assert set(book.defined_names) & set(names.RESULTS) == due
    assert {cell.data_type for name in due for row in cells(book, name) for cell in row} <= {"n", "s"}
    assert book.active.title == book.sheetnames[0] == layout.SUMMARY
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == [layout.SUMMARY]


@pytest.mark.parametrize("command", RUNS)
def test_the_files_are_valid(written, tmp_path, command):
    outcome = RUNS[command]()
    written(outcome)
    write_council_export(tmp_path / "council.xlsx", outcome)
    notices = write_notices(tmp_path, outcome)[:1] if outcome.verdict else []
    for path in (tmp_path / "result.xlsx", tmp_path / "council.xlsx", *notices):
        assert [str(error) for error in OpenXmlValidator().validate(path).errors] == []


def test_a_replan_holds_its_figures(written):
    book = written(outcomes.replanned())
    due = {"PlanCost": 28, "CostBound": 24, "KeepCost": 62, "FreeCost": 20, "LimitedCost": 25}
    due |= {"PlanChange": 34, "ChangeBound": 31}
    assert {name: values(book, name)[0][0] for name in due} == pytest.approx(due)
    assert values(book, "PlanHours") == [
        ["Employee", 1, 2, 3, 4, 5, 6],
        ["Example 01", 42, 40, 48, 26, 44, 40],
        ["Example 02", 40, 40, 44, 36, "off", 40],
    ]


def test_words_stand_where_there_is_no_figure(written):
    problem = replace(outcomes.revised(), tasks=(Task(builders.TASK, 2.0, 10.0),))
    book = written(
        outcomes.replanned(problem, stages=(outcomes.stage("limited", 28.0),), stopped="time limit")
    )
    assert values(book, "KeepCost") == [["cannot cover demand"]]
    assert values(book, "FreeCost") == values(book, "ChangeBound") == [["not reached"]]
    assert all(
        "time limit" in str([c.value for c in book[name]["B3:C3"][0]])
        for name in layout.RESULT_SHEETS
        if name in book
    )


def test_weeks_are_marked_by_more_than_colour(written):
    book = written(outcomes.replanned())
    header, first, _ = cells(book, "PlanHours")
    assert (shown(first[3]), shown(first[4]), shown(first[5])) == ('"▲"0.00', '"▼"0.00', "")
    assert [cell.offset(-3).value for cell in header[1:4]] == ["past", "frozen", "open"]
    assert header[2].offset(-2).value == "W02"
    assert header[2].offset(-1).value == datetime(2027, 1, 11)
    assert book[layout.HOURS].freeze_panes == first[1].coordinate


def test_the_heat_map_tells_counted_from_forced_changes(written):
    first, second = written(outcomes.replanned())[layout.CHANGES]["C10:H11"]
    assert [cell.value for cell in first] == [2, None, 8, -14, 4, None]
    assert [cell.value for cell in second] == [None, None, 4, -4, -40, None]
    assert first[0].offset(0, -2).value == "t" + marks.DRIFT + marks.CLOSED + "vDut"
    assert "(" in shown(second[4])


def test_the_table_is_in_money_and_percent_with_its_marks(written):
    book = written(outcomes.negotiated())
    assert values(book, "NegotiationCosts") == [
        ["MaxWeeklyChange \\ MaxNewStrongWeeks", "none", 0],
        ["none", 100, 100.5],
        [5, 105, 120],
        [0, "impossible", "out of time"],
    ]
    assert [row[1:] for row in values(book, "NegotiationBounds")[1:3]] == [[99, 99.5], [104, 120]]
    assert [row[1:] for row in values(book, "NegotiationPercents")[1:3]] == [[0, 0.005], [0.05, 0.2]]
    for name in ("NegotiationCosts", "NegotiationPercents"):
        formats = [shown(cell) for row in cells(book, name)[1:3] for cell in row[1:]]
        assert ["✓" in style for style in formats] == [True, True, True, False]
        assert ["≈" in style for style in formats] == [False, True, False, False]
    why = "(0 hours) with Most new strong weeks (no limit)   • Example 01 is 2 hours over. Allow 1."
    assert why in text_of(book[layout.TABLE])


def test_a_free_cost_of_nothing_gives_no_percentages(written):
    grid = values(written(outcomes.negotiated(free=(0.0, 0.0))), "NegotiationPercents")
    assert [row[1:] for row in grid[1:3]] == [["n/a", "n/a"], ["n/a", "n/a"]]


@pytest.mark.parametrize("name", layout.DEAL_GRIDS)
def test_a_selected_cell_gives_its_deal(written, name):
    grid = values(written(outcomes.negotiated()), name)
    assert layout.deal_at(grid, 2, 1) == (Edit("MaxWeeklyChange", 5.0), Edit("MaxNewStrongWeeks", None))
    assert layout.deal_at(grid, 0, 1) == layout.deal_at(grid, 1, 0) == layout.deal_at(grid, 4, 1) == ()
    grid[2][0] = "typed over"
    assert layout.deal_at(grid, 2, 1) == ()


def test_the_curve_and_the_price_of_each_rule(written):
    book = written(outcomes.negotiated())
    assert values(book, "TradeOff") == [
        ["Margin", "Cost", "Change", "Bound"],
        [0, 105, 30, 30],
        [0.1, 115, 10, 9],
        [0.2, "out of time", None, None],
    ]
    verdicts = [row[0].value for row in book[layout.PRICES]["H8:H10"]]
    assert verdicts == ["A real saving.", "It may save nothing.", "Ran out of time."]


def test_the_three_charts_are_native(written):
    assert len(written(outcomes.replanned())[layout.CHARTS]._charts) == 2
    assert len(written(outcomes.negotiated())[layout.CURVE]._charts) == 1


def test_notes_list_readings_forced_changes_and_what_doing_nothing_breaks(written):
    reading = Finding(Place("Staff", "C7"), "'37:30' was read as 37.5.")
    notes = text_of(written(outcomes.replanned(), [reading])[layout.NOTES])
    assert "Staff!C7 '37:30' was read as 37.5." in notes
    assert "Example 02 40 hours taken away in week 5 (W05, 1 Feb 2027)." in notes
    assert "What doing nothing would break Example 01" in notes


@pytest.mark.parametrize(
    "staff", [("=1+1", "+34 600"), ("@home", "007"), ("3-4", "{=A1}"), ("http://a.example", "<r>x</r>")]
)
def test_names_stay_text_and_the_result_runs_again(written, tmp_path, staff):
    outcome = outcomes.replanned(outcomes.renamed(outcomes.revised(), staff, categories=staff))
    book = written(outcome)
    for sheet, address in ((layout.HOURS, "B10:B11"), (layout.CHANGES, "B10:B11"), (layout.PEOPLE, "C8:C9")):
        assert [(row[0].value, row[0].data_type) for row in book[sheet][address]] == [(n, "s") for n in staff]
    inputs = read_file(tmp_path / "result.xlsx", "replan")
    assert (inputs.problem.staff, inputs.problem.settings) == (
        outcome.year.problem.staff,
        outcome.year.problem.settings,
    )
    assert read_file(tmp_path / "result.xlsx", "adopt").plan_hours[0].tolist() == outcomes.HOURS[0]
