"""The tables of rules as they are typed, refused, copied and carried into next year."""

import pytest

import xl_annual
from tests.desks import Command
from tests.formats.rules import under_rules
from tests.sameness import assert_same_problem
from tests.typed import ANA, BEN, MONDAY, Typed, only
from xl_annual.domain.calendar import attendance
from xl_annual.domain.errors import InputError
from xl_annual.next_year import next_year
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file, read_tables


@pytest.fixture
def read(tmp_path):
    def read(typed, command="replan"):
        typed.book.save(tmp_path / "typed.xlsx")
        return read_file(tmp_path / "typed.xlsx", command).problem

    return read


@pytest.mark.parametrize(
    ("cell", "header", "rows", "words"),
    [
        ("WeekCounts!A2", "Above,Most", [[None, 2]], "has no band"),
        ("WeekCounts!A2", "Above,Up to,Most", [[40, 40, 2]], "No week is above 40"),
        ("WeekCounts!B2", "Above,Most", [[40, None]], "limits nothing"),
        ("WeekCounts!B2", "Above,Most", [[40, "few"]], "few"),
        ("WeekCounts!B2", "Above,Fewest", [[40, 9]], "more than the year's 8"),
        ("WeekCounts!B2", "Above,Fewest,Most", [[40, 3, 2]], "is above Most"),
        ("WeekCounts!D2", "Above,Most in a row,Then weeks,Then up to", [[40, 2, 1, None]], "half a rule"),
        ("WeekCounts!C2", "Above,Most in a row,Then weeks,Then up to", [[40, 2, None, 30]], "half a rule"),
        ("WeekCounts!B3", "Above,Fewest,Most", [[35, None, 2], [40, 3, None]], "Most in C2"),
        ("WeekCounts!C2", "Above,Most,Applies to", [[40, 2, "Crow"]], "no employee"),
        ("WeekCounts!C3", "Above,Most,Name", [[40, 2, "Long"], [44, 1, "long"]], "Name of the row"),
        ("Averages!B2", "Weeks,Highest", [[4, None]], "limits nothing"),
        ("Averages!A2", "Weeks,Highest", [[None, 40]], "no length"),
        ("Averages!B2", "Weeks,Lowest,Highest", [[4, 41, 40]], "is above Highest"),
        ("Averages!A2", "Kind,Highest", [["quarter", 40]], "YearStart is blank"),
        ("Averages!B3", "Weeks,Lowest,Highest", [[4, None, 36], [4, 38, None]], "Highest in C2"),
        ("AllowedHours!A2", "From,To", [[40, 30]], "is above To"),
        ("AllowedHours!A2", "From,To", [[None, 30]], "blank"),
        ("AllowedHours!A2", "From,To", [[35.1, 35.4]], "no multiple of HoursStep"),
        ("OvertimeTiers!B2", "Per,Above,Factor", [["week", 200, 1.5]], "No week has so many"),
        ("OvertimeTiers!A2", "Per,Above,Factor", [["day", 8, 1.5]], "choices"),
        ("OvertimeTiers!C2", "Per,Above,Factor", [["year", 0, 0.25]], "Factor"),
        ("OvertimeTiers!B3", "Per,Above,Factor", [["year", 5, 1.1], ["year", 5, 1.2]], "begins where"),
        ("OvertimeTiers!C3", "Per,Above,Factor", [["year", 0, 1.5], ["year", 5, 1.2]], "lower tier in C2"),
        ("Notice!B2", "Within,Cost per changed month", [[2, 5]], "YearStart is blank"),
        ("Notice!A3", "Within,Cost per added hour", [[2, 5], [2, 6]], "same weeks"),
        ("Agreements!A3", "Agreement", [["Shop"], ["shop"]], "hop"),
        ("Agreements!B2", "Agreement,MaxWeeklyHours", [["Shop", 10]], "is above MaxWeeklyHours"),
        ("Agreements!B1", "Agreement,HoursStep", [["Shop", 1]], "whole firm"),
        ("Agreements!B1", "Agreement,Most strong weeks", [["Shop", 1]], "not its label"),
        ("Agreements!B2", "Agreement,AverageWeeks", [["Shop", 4]], "half a rule"),
        ("Agreements!B2", "Agreement,BalanceExcess", [["Shop", "paid"]], "half a rule"),
        ("Agreements!B2", "Agreement,CarryCost", [["Shop", 3]], "half a rule"),
        ("Agreements!B2", "Agreement,BalanceCheckedEach", [["Shop", "month"]], "YearStart is blank"),
        ("Agreements!B2", "Agreement,UsualWeekHours", [["Shop", 35]], "no pool"),
        ("Agreements!B2", "Agreement,UsualWeekHours,MaxPoolHours", [["Shop", 55, 9]], "above MaxWeeklyHours"),
    ],
)
def test_a_bad_row_is_reported_at_its_cell(read, cell, header, rows, words):
    table = cell.partition("!")[0]
    typed = Typed().ready().set(HoursStep=0.5, OvertimeCost=18, MaxOvertimeHours=20)
    if table == "Agreements":
        typed.staff("Agreement", ana=["Shop"])
    with pytest.raises(InputError) as raised:
        read(typed.table(table, header.split(","), *rows))
    only(raised.value.findings, cell, words)


def test_an_unknown_agreement_is_reported_in_staff(read):
    with pytest.raises(InputError) as raised:
        read(under_rules().put("Staff", "D3", "Shoq"))
    only(raised.value.findings, "Staff!D3", "Shop")


def test_the_rules_come_back_from_every_copy(read, cli, tmp_path):
    problem = read(under_rules())
    write_inputs(tmp_path / "drawn.xlsx", problem)
    tables = xl_annual.read_inputs(tmp_path / "drawn.xlsx")
    assert_same_problem(read_tables(*tables, "replan").problem, problem)
    xl_annual.replan(*tables).save(tmp_path / "result.xlsx")
    assert cli("upgrade", tmp_path / "typed.xlsx", "-o", tmp_path / "upgraded.xlsx").status == 0
    for name in ("drawn", "result", "upgraded"):
        assert_same_problem(read_file(tmp_path / f"{name}.xlsx", "replan").problem, problem)
    assert cli("next-year", tmp_path / "typed.xlsx", "-o", tmp_path / "next.xlsx").status == 0
    coming = read_file(tmp_path / "next.xlsx", "plan").problem
    assert coming.settings.rule_rows == problem.settings.rule_rows
    assert coming.settings.of_rules == problem.settings.of_rules and coming.staff[0].agreement == "Shop"


def test_next_year_leaves_out_the_rules_of_a_leaver(read, tmp_path):
    typed = under_rules().staff("Agreement", "Last week", ana=["Shop"], ben=[None, 7])
    typed.table("WeekCounts", ["Above", "Most", "Applies to"], [39, 4, BEN], [42, 2, None])
    typed.table("NegotiationRows", ["WeekCounts no. 1: Most"], [4], [5])
    typed.table("NegotiationColumns", ["WeekCounts no. 2: Most"], [2], [3])
    coming = next_year(read(typed, "close"))
    assert coming.problem.negotiation_rows is None
    assert coming.problem.negotiation_columns.limit == "WeekCounts no. 1: Most"
    write_inputs(tmp_path / "next.xlsx", coming.problem)
    rows = read_file(tmp_path / "next.xlsx", "plan").problem.settings.rows("WeekCounts")
    assert rows == coming.problem.settings.rows("WeekCounts") and [row["Above"] for row in rows] == [42]
    assert any("WeekCounts no. 1" in note for note in coming.notes)


def test_hours_that_may_stay_are_carried_though_overtime_is_paid(read):
    typed = Typed().ready().set(LastWorkedWeek=8, MaxCarryAhead=2, OvertimeCost=18, MaxOvertimeHours=20)
    problem = read(typed.plan("Actuals", [ANA, 40, *[35] * 7], [BEN, 32.5, *[37.5] * 7]), "close")
    coming = next_year(problem, overtime_paid=True)
    assert [person.carried_over for person in coming.problem.staff] == [2, -5]
    assert "3 hours ahead are taken as paid" in coming.notes[0] and "2 hours ahead are" in coming.notes[0]
    assert next_year(problem).problem.staff[0].carried_over == 5


def test_a_closure_may_be_for_one_agreement(read):
    typed = Typed().ready().set(YearStart=MONDAY).staff("Agreement", ana=["Shop"])
    typed.table("Agreements", ["Agreement"], ["Shop"])
    problem = read(typed.table("Closures", ["From", "To", "Applies to"], [5, 5, "shop"]))
    assert attendance(problem).share[:, 4].tolist() == [0, 1]
    assert next_year(problem).problem.closures == problem.closures


def test_an_export_of_staff_may_name_agreements(cli, tmp_path):
    desk = Command(tmp_path, cli).hold(under_rules())
    desk.take("Employee,Agreement", f"{ANA},Shop", f"{BEN},Shop")
    problem = desk.read().problem
    assert [person.agreement for person in problem.staff] == ["Shop", "Shop"]
    assert len(problem.settings.rule_rows) == 6
