import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from tests.typed import ANA, BEN, only, said
from xl_annual.domain.problem import Axis
from xl_annual.domain.reasons import Edit

HEADER = ["Employee", "Category", "Annual hours"]
A, B = [ANA, "Crew", 280], [BEN, "Crew", 300]
BOTH = {ANA: 280, BEN: 300}


def contracts(inputs):
    return {employee.name: employee.annual_hours for employee in inputs.problem.staff}


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param([HEADER[::-1], B[::-1], A[::-1]], id="any order"),
        pytest.param([["Site", *HEADER, "Weekly hours"], ["N", *A, 35], ["S", *B, 38]], id="extra columns"),
        pytest.param([HEADER, [], A, [" ", ""], B, [], []], id="empty rows"),
        pytest.param([["Payroll export"], ["Year", 2027], [], HEADER, A, B], id="title"),
        pytest.param([HEADER, [None, "-", "(h/year)"], A, B], id="units"),
        pytest.param([HEADER, A, B, ["Total", None, 580]], id="totals"),
        pytest.param([HEADER, A, B, [None, "Summe", 580]], id="totals labelled in another column"),
        pytest.param([HEADER, A, B, [None, None, 580]], id="totals with no label"),
        pytest.param([HEADER, A, ["Crew total", None, 280], HEADER, B], id="subtotal and header again"),
        pytest.param([["EMPLOYEE ", "category*", "Annual\nhours (h)"], A, B], id="decorated header"),
        pytest.param([["Employee", "Category", "Annual"], [None, None, "hours"], A, B], id="two-row header"),
    ],
)
def test_layouts_of_staff(read, typed, rows):
    assert contracts(read(typed.table("Staff", *rows))) == BOTH


def test_a_last_row_without_a_name_that_is_no_sum_is_reported(file, typed):
    said(file.refused(typed.table("Staff", HEADER, A, B, [None, None, 310])), "Staff!A4", "Employee is blank")


def test_a_task_called_total_is_told_from_a_sum(file, typed):
    typed.table("Tasks", ["Task", "Temp cost"], ["Desk", 20], ["Stock", 22], ["Total", 42])
    assert len(file(typed).problem.tasks) == 2
    typed.put("Tasks", "B4", 25).table("Demand", ["Week", "Desk", "Stock", "Total"], [1, 40, 30, 5])
    assert file(typed).problem.demand.tolist() == [[40, 30, 5]]


def test_merged_headers(read, typed):
    weeks = range(1, 9)
    typed.ready().table(
        "PreviousPlan", ["Employee", "Week"], [None, *weeks], [ANA, *range(31, 39)], [BEN, *[35] * 8]
    )
    typed["PreviousPlan"].merge_cells("A1:A2")
    typed["PreviousPlan"].merge_cells("B1:I1")
    typed.table("Staff", ["Staff of 2027"], HEADER, [], A, B)
    for block in ("A1:C1", "A2:A3", "B2:B3", "C2:C3"):
        typed["Staff"].merge_cells(block)
    inputs = read(typed, "replan")
    assert contracts(inputs) == BOTH
    assert inputs.problem.previous_plan[0].tolist() == list(range(31, 39))


def test_a_merged_value_holds_for_each_of_its_rows(read, typed):
    typed.staff("Max weekly hours", ana=[42])["Staff"].merge_cells("D2:D3")
    inputs = read(typed)
    assert [employee.max_weekly_hours for employee in inputs.problem.staff] == [42, 42]
    only(inputs.readings, "Staff!D2", "D2:D3")


def test_hidden_and_filtered_rows_are_read(read, typed):
    sheet = typed["Staff"]
    sheet.auto_filter.ref = "A1:C3"
    sheet.auto_filter.add_filter_column(0, [ANA])
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["C"].hidden = True
    assert contracts(read(typed)) == BOTH


def test_names_scoped_to_a_sheet(read, typed):
    typed["Staff"].title = "Jo's staff, 2027"
    del typed.book.defined_names["Staff"]
    address = "'Jo''s staff, 2027'!$A$1:$C$3"
    typed["Jo's staff, 2027"].defined_names["STAFF"] = DefinedName("STAFF", attr_text=address)
    assert contracts(read(typed)) == BOTH
    typed["Tasks"].defined_names["Staff"] = DefinedName("Staff", attr_text="Tasks!$A$1:$B$3")
    assert "several sheets" in read.refused(typed)[0].message


def test_the_workbooks_name_wins_over_that_of_a_copied_sheet(read, typed):
    copy = typed.book.copy_worksheet(typed["Staff"])
    copy["C2"] = 999
    copy.defined_names["Staff"] = DefinedName("Staff", attr_text="'Staff Copy'!$A$1:$C$3")
    inputs = read(typed)
    assert contracts(inputs) == BOTH
    only(inputs.readings, "Staff!A1", "Staff Copy")


@pytest.mark.parametrize("address", ["$A:$C", "$A:$XFD", "$1:$3", "$A$2:$C$3", "$A$1:$Z$5000"])
def test_names_that_cover_more_or_less_than_the_table(read, typed, address):
    assert contracts(read(typed.name("Staff", f"Staff!{address}"))) == BOTH


@pytest.mark.parametrize("alias", [None, "People[#All]", "People[]"])
def test_excel_tables(read, typed, alias):
    typed.table("Staff", HEADER, A, B, ["2 people", None, 580])
    del typed.book.defined_names["Staff"]
    table = Table(displayName="People" if alias else "Staff", ref="A1:C4", totalsRowCount=1)
    typed["Staff"].add_table(table)
    assert contracts(read(typed.name("Staff", alias) if alias else typed)) == BOTH


def test_rows_typed_just_below_a_range_are_read(read, typed):
    inputs = read(typed.name("Staff", "Staff!$A$1:$C$2").name("Demand", "Demand!$A$1:$C$7"))
    assert (contracts(inputs), inputs.problem.weeks) == (BOTH, 8)
    said(inputs.readings, "Staff!A3", "just below")
    said(inputs.readings, "Demand!A8", "just below", "2 cases in all: A8:A9")


@pytest.mark.parametrize(("rows", "place"), [([[], B], "Staff!A4"), ([["Source: payroll"]], "Staff!A3")])
def test_rows_past_a_gap_and_notes_are_reported(read, typed, rows, place):
    inputs = read(typed.table("Staff", HEADER, A, *rows).name("Staff", "Staff!$A$1:$C$2"))
    assert contracts(inputs) == {ANA: 280}
    only(inputs.readings, place, "not read")


def test_other_data_far_below_a_table_does_not_count_toward_its_limit(file, typed):
    for row in range(20, 2000):
        typed["Demand"].append({1: row, 2: row} if row > 20 else {})
    inputs = file(typed)
    assert inputs.problem.weeks == 8
    only(inputs.readings, "Demand!A11", "not read")


def test_a_column_typed_beside_a_range_is_read(read, typed):
    inputs = read(typed.staff("Max weekly hours", ana=[42]).name("Staff", "Staff!$A$1:$C$3"))
    assert inputs.problem.staff[0].max_weekly_hours == 42
    only(inputs.readings, "Staff!D1", "just beside")


def test_tables_that_touch_on_one_sheet_stay_apart(read, typed):
    for row in (["Task", "Temp cost"], ["Desk", 20], ["Stock", 22]):
        typed["Staff"].append(row)
    inputs = read(typed.name("Tasks", "Staff!$A$4:$B$6"))
    assert (contracts(inputs), len(inputs.problem.tasks), inputs.readings) == (BOTH, 2, ())


def test_a_misspelt_optional_column_is_not_dropped(read, typed):
    findings = read.refused(typed.staff("Max weekly hrs", ana=[42]))
    only(findings, "Staff!D1", "Did you mean Max weekly hours?")


def test_missing_and_repeated_columns(file, typed):
    findings = file.refused(typed.table("Staff", ["Employee", "Category", "Category"], A, B))
    said(findings, "Staff!A1", "no column Annual hours")
    said(findings, "Staff!C1", "in B1 too")
    assert len(findings) == 2


def test_demand_columns_that_are_no_task(read, typed):
    typed.table("Demand", ["Note", "Stock", "Week", "Total", "Desk", "(Rooms)"], ["Fair", 30, 1, 70, 40, 9])
    assert read(typed).problem.demand.tolist() == [[40, 30]]
    only(read.refused(typed.put("Demand", "F1", "Laundry")), "Demand!F1", "is not in Tasks")


def test_a_grid_whose_corner_is_blank(read, typed):
    assert read(typed.ready().put("PreviousPlan", "A1", None), "replan").problem.previous_plan[1, 0] == 37.5


def test_empty_optional_tables_are_absent(read, typed):
    typed.leave([], []).plan("Actuals", [ANA], [BEN]).plan("PreviousPlan", [])
    inputs = read(typed.table("NegotiationRows", ["MaxWeeklyChange"], []), "check")
    problem = inputs.problem
    assert (problem.leave, problem.actuals, problem.previous_plan, problem.negotiation_rows) == (
        (),
        *[None] * 3,
    )
    assert inputs.readings == ()


def test_an_axis_with_a_title_and_a_value_below_it(read, typed):
    typed.table("NegotiationRows", ["Rows"], ["max weekly change"], ["none"], [], ["7,5"], [0])
    inputs = read(typed.name("NegotiationRows", "NegotiationRows!$A$1:$A$5"))
    assert inputs.problem.negotiation_rows == Axis("MaxWeeklyChange", (None, 7.5, 0))


@pytest.mark.parametrize(
    ("refers_to", "cause"),
    [
        ("#REF!", "is broken"),
        ("Settings!#REF!", "is broken"),
        ("Gone!$B$1", "on no sheet"),
        ("[1]Other!$B$1", "not one block"),
        ("OFFSET(Settings!$B$1,0,0)", "not one block"),
        ("Settings!$B$1:$B$2", "must be one cell"),
        ("MaxWeeklyChange", "not one block"),
    ],
)
def test_a_broken_name_is_never_a_blank(read, typed, refers_to, cause):
    (finding,) = read.refused(typed.name("MaxWeeklyChange", refers_to))
    assert "MaxWeeklyChange" in finding.message
    assert cause in finding.message


def test_a_name_may_hold_a_constant(read, typed):
    settings = read(typed.name("CostMargin", "5%").name("Currency", '"EUR"')).problem.settings
    assert (settings.cost_margin, settings.currency) == (0.05, "EUR")


def test_a_misspelt_name_does_not_turn_its_rule_off(read, typed):
    only(read.refused(typed.set(MaxWeeklyChanges=5)), "Settings!B3", "Did you mean MaxWeeklyChange?")


def test_edits_are_located_where_the_analyst_put_things(read, typed):
    inputs = read(typed.table("Staff", ["Title"], HEADER[::-1], B[::-1], A[::-1]).demand([2, 1]))
    edits = [
        Edit("MaxWeeklyHours", 1),
        Edit("Staff", 1, ANA, "Annual hours"),
        Edit("Demand", 1, 1, "Stock"),
        Edit("Tasks", 1, "Stock", "Temp cost"),
        Edit("Staff", 1, ANA, "Max weekly hours"),
        Edit("UnworkedHourCost", 1),
    ]
    places = ["Settings!B2", "Staff!A4", "Demand!C3", "Tasks!B3", "None", "None"]
    assert [str(inputs.locate(edit)) for edit in edits] == places
