import pickle
from datetime import date

import numpy as np
import pytest

from tests.typed import ANA, BEN, only, said
from xl_annual.workbook.reading.log import MAX_LISTED


def axes(typed, rows="MaxWeeklyChange", columns="MaxMeanChange"):
    return typed.table("NegotiationRows", [rows], ["none"], [2]).table("NegotiationColumns", [columns], [1])


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("AverageWeeks", "MaxAverageHours"),
        ("MaxAverageHours", "AverageWeeks"),
        ("WeakWeekHours", "MinWeakWeeks"),
        ("MinWeakWeeks", "WeakWeekHours"),
        ("StrongWeekHours", "MaxStrongWeeks"),
        ("MaxStrongWeeks", "StrongWeekHours"),
        ("MaxNewStrongWeeks", "StrongWeekHours"),
        ("ChangeWindowWeeks", "MaxWindowMeanChange"),
        ("MaxWindowMeanChange", "ChangeWindowWeeks"),
        ("MaxOvertimeHours", "OvertimeCost"),
    ],
)
def test_half_a_rule_points_at_the_blank_half(file, typed, name, other):
    typed.ready().set(**{name: 4, other: None})
    only(file.refused(typed, "replan"), "Settings!B5", f"{other} is blank")
    file(typed.set(**{other: 4}), "replan")


def test_own_values_can_stand_for_the_general_one(file, typed):
    typed.set(MinWeakWeeks=2, MaxOvertimeShare=0.05).staff("Weak week hours", "Overtime cost", ana=[25, 18])
    findings = file.refused(typed)
    said(findings, "Settings!B3", f'WeakWeekHours is blank for "{BEN}"')
    said(findings, "Staff!E3", f'OvertimeCost is blank for "{BEN}"')
    assert file(typed.put("Staff", "D3", 26).put("Staff", "E3", 0)).problem.staff[1].weak_week_hours == 26
    only(file.refused(typed.set(MinWeakWeeks=None)), "Staff!D2", "half a rule")


@pytest.mark.parametrize(
    ("limit", "half"),
    [("MaxNewStrongWeeks", "StrongWeekHours"), ("MaxWindowMeanChange", "ChangeWindowWeeks")],
)
def test_an_axis_needs_its_other_half_and_stands_for_its_own(file, typed, limit, half):
    axes(typed.ready(), rows=limit)
    only(file.refused(typed, "negotiate"), "NegotiationRows!A1", f"{half} is blank")
    file(typed, "replan")
    for command in ("plan", "replan", "negotiate"):
        assert file(typed.set(**{half: 4}), command).problem.negotiation_rows.limit == limit


def test_ranges_must_be_in_order_for_each_employee(file, typed):
    typed.set(WeakWeekHours=28, MinWeakWeeks=1, StrongWeekHours=45, MaxStrongWeeks=1)
    typed.staff(
        "Max weekly hours", "Strong week hours", "First week", "Last week", ana=[18], ben=[None, 25, 5, 4]
    )
    findings = file.refused(typed)
    said(findings, "Staff!D2", "MinWeeklyHours (20) is above Max weekly hours (18)")
    said(findings, "Staff!E3", "WeakWeekHours (28) is above Strong week hours (25)")
    said(findings, "Staff!F3", "First week 5 after Last week 4")
    assert len(findings) == 3


def test_every_problem_is_listed_at_once_and_only_once(read, typed):
    typed.ready().set(MinWeeklyHours=60, CostMargin=5, AverageWeeks="x").leave(["Nobody", 1, 2])
    typed.put("Staff", "C2", "lots").put("Demand", "B5", None).put("PreviousPlan", "F3", None)
    places = {
        "Settings!B1",
        "Settings!B4",
        "Leave!A2",
        "Staff!C2",
        "Demand!B5",
        "PreviousPlan!F3",
        "Settings!B5",
    }
    findings = read.refused(typed.set(MaxAverageHours=40), "replan")
    assert sorted(str(finding.place) for finding in findings) == sorted(places)


def test_a_flood_of_problems_is_counted(file, typed):
    findings = file.refused(typed.leave(*[[ANA, "soon", 2]] * (MAX_LISTED + 7)))
    assert len(findings) == MAX_LISTED + 1
    assert "7 more problems" in findings[-1].message


def test_missing_names(file, typed):
    del typed.book.defined_names["Skills"], typed.book.defined_names["MaxWeeklyHours"]
    findings = file.refused(typed)
    said(findings, None, "no table named Skills")
    said(findings, None, "no cell named MaxWeeklyHours")
    typed.book.defined_names.clear()
    only(file.refused(typed), None, "none of the input names")


def test_a_cap_on_temps_needs_their_cost(file, typed):
    typed.table("Tasks", ["Task", "Temp cost", "Max temp hours"], ["Desk", None, 10], ["Stock", None, 0])
    only(file.refused(typed), "Tasks!B2", "no Temp cost")


def test_a_replan_needs_its_inputs_but_a_check_does_not(file, typed):
    findings = file.refused(typed, "replan")
    said(findings, None, "LastWorkedWeek is needed")
    said(findings, None, "PreviousPlan is needed")
    assert file(typed, "check").readings == ()
    only(file(typed.ready().set(LastWorkedWeek=None), "check").readings, "Settings!B3", "is needed")


def test_a_plan_is_not_held_up_by_the_inputs_of_a_replan(file, typed):
    typed.ready().set(LastWorkedWeek=8, ChangeWindowWeeks=4).put("PreviousPlan", "A2", "Last year's")
    inputs = file(typed.table("NegotiationRows", ["Anything"], [1]))
    assert (inputs.problem.previous_plan, inputs.problem.negotiation_rows) == (None, None)
    said(inputs.readings, "PreviousPlan!A2", "left out")
    assert len(file.refused(typed, "check")) >= 4


@pytest.mark.parametrize(("past", "frozen", "place"), [(8, 0, "B3"), (5, 3, "B4")])
def test_no_open_week(file, typed, past, frozen, place):
    typed.ready().set(LastWorkedWeek=past, FrozenWeeks=frozen)
    only(file.refused(typed, "replan"), f"Settings!{place}", "No week is left")
    file(typed.set(LastWorkedWeek=past - 1), "replan")


def test_negotiating_needs_both_axes_or_margins(file, typed):
    only(file.refused(typed.ready(), "negotiate"), None, "nothing to negotiate")
    typed.table("TradeOffMargins", ["Margin"], [0], ["1 %"])
    assert file(typed, "negotiate").problem.trade_off_margins == (0, 0.01)
    typed.table("NegotiationRows", ["MaxWeeklyChange"], [5])
    only(file.refused(typed, "negotiate"), "NegotiationRows!A1", "NegotiationColumns has no values")


@pytest.mark.parametrize(
    ("rows", "place", "cause"),
    [
        ([["MaxMeanChange"], [1]], "NegotiationColumns!A1", "both vary MaxMeanChange"),
        ([["MaxWeklyChange"], [1]], "NegotiationRows!A1", 'Did you mean "MaxWeeklyChange"?'),
        ([["MaxChangedWeeks"], [1.5]], "NegotiationRows!A2", "not a whole number"),
        ([["MaxWeeklyChange"], [1], ["1,0"]], "NegotiationRows!A3", "in row 2 too"),
        ([["MaxWeeklyChange", 5, 10]], "NegotiationRows!A1", "one column"),
        ([["MaxWeeklyChange"], *([n / 10] for n in range(401))], "NegotiationRows!A1", "401 cells"),
    ],
)
def test_faulty_axes(file, typed, rows, place, cause):
    only(file.refused(axes(typed.ready()).table("NegotiationRows", *rows), "negotiate"), place, cause)


def test_gaps_in_the_previous_plan(read, typed):
    typed.ready().put("PreviousPlan", "E2", None).put("PreviousPlan", "F2", None)
    only(read.refused(typed, "replan"), "PreviousPlan!E2", "weeks 4–5")
    assert read(typed.leave([ANA, 4, 5]).put("Staff", "C2", 210), "replan").readings == ()
    typed["PreviousPlan"].delete_cols(8)
    only(read.refused(typed, "replan"), "PreviousPlan!A1", "no column for week 7")


def test_an_actual_fills_a_gap_in_a_past_week(file, typed):
    typed.ready().put("PreviousPlan", "B2", None).table("Actuals", ["Employee", 1], [ANA, 0])
    np.testing.assert_array_equal(file(typed, "replan").problem.actuals[:, :2], [[0, np.nan], [np.nan] * 2])


@pytest.mark.parametrize("rows", [[], [[BEN]], [[BEN, *["off"] * 8]]])
def test_a_joiner_needs_no_previous_plan_but_actuals_for_past_weeks(file, typed, rows):
    typed.ready().plan("PreviousPlan", [ANA, *[35] * 8], *rows).staff("First week", ben=[3])
    assert np.isnan(file(typed, "replan").problem.previous_plan[1]).all()
    only(file.refused(typed.set(LastWorkedWeek=4), "replan"), "Staff!D3", "weeks 3–4 are unknown")
    file(typed.plan("Actuals", [BEN, None, None, 30, 31]), "replan")


def test_anyone_else_needs_a_row(file, typed):
    typed.ready().plan("PreviousPlan", [ANA, *[35] * 8])
    only(file.refused(typed, "replan"), "PreviousPlan!A1", f'no row for "{BEN}"')


@pytest.mark.parametrize("mark", ["off", "-", "Leave"])
def test_leave_that_has_since_been_cancelled(read, typed, mark):
    inputs = read(typed.ready().put("PreviousPlan", "F2", mark), "replan")
    assert np.isnan(inputs.problem.previous_plan[0, 4])
    said(inputs.readings, "PreviousPlan!F2", "week 5, but is now at work")


@pytest.mark.parametrize(
    ("row", "cell", "cause"),
    [
        ([ANA, 35, 35, 35], "D2", "after LastWorkedWeek"),
        ([ANA, 35], "B2", "during leave"),
        ([BEN, 35], "B2", "while not employed"),
        ([ANA, None, "-"], "C2", "marked as away"),
    ],
)
def test_actuals_that_contradict_the_calendar(file, typed, row, cell, cause):
    typed.ready().staff("First week", ben=[2]).leave([ANA, 1, 1]).plan("Actuals", row)
    said(file.refused(typed, "replan"), f"Actuals!{cell}", cause)


def test_a_past_part_week_of_sickness_with_no_actual_is_remarked_on(file, typed):
    typed.ready().set(YearStart=date(2027, 1, 4)).leave(
        [ANA, date(2027, 1, 12), date(2027, 1, 13), "sickness"]
    )
    only(file(typed, "replan").readings, "PreviousPlan!C2", "absent for part of week 2")
    assert file(typed.plan("Actuals", [ANA, None, 21]), "replan").readings == ()


def test_a_zero_in_actuals_is_no_blank(file, typed):
    inputs = file(typed.ready().plan("Actuals", [ANA, None, 0, 0]), "replan")
    np.testing.assert_array_equal(inputs.problem.actuals[0, :2], [np.nan, 0])
    said(inputs.readings, "Actuals!C2", "worked 0 hours in week 2")
    said(inputs.readings, "Actuals!D2", "not used")


def test_adopting_needs_a_whole_plan(file, typed):
    only(file.refused(typed, "adopt"), None, "no plan to adopt")
    typed.leave([ANA, 8, 8]).plan("PlanHours", [ANA, *[40] * 7, "off"], [BEN, *[37.5] * 8])
    np.testing.assert_array_equal(file(typed, "adopt").plan_hours, [[*[40] * 7, np.nan], [37.5] * 8])
    only(file.refused(typed.put("PlanHours", "C3", None), "adopt"), "PlanHours!C3", "is blank")


def test_a_stale_result_stops_no_run(file, typed):
    inputs = file(typed.plan("PlanHours", ["Gone", *[40] * 8]))
    assert (inputs.plan_hours, inputs.readings) == (None, ())


def test_inputs_can_be_sent_to_a_worker(file, typed):
    inputs = file(typed.put("Staff", "C2", "280 h"))
    copy = pickle.loads(pickle.dumps(inputs))
    assert (copy.problem.staff, copy.readings, copy.locator) == (
        inputs.problem.staff,
        inputs.readings,
        inputs.locator,
    )


def test_a_newer_format(read, typed):
    read(typed.set(FormatVersion=1))
    only(read.refused(typed.set(FormatVersion=99, MinWeeklyHours="x")), "Settings!B3", "Update xl-annual")
