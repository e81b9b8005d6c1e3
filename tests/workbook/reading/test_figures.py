from datetime import date, time, timedelta

import pytest

from tests.typed import ANA, BEN, Typed, only, said
from xl_annual.workbook.reading.numerals import numeral


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("37,5", 37.5),
        ("1 607", 1607),
        ("1\u00a0607", 1607),
        ("1\u202f607,5", 1607.5),
        ("1.607,5", 1607.5),
        ("1,607.5", 1607.5),
        ("35 h", 35),
        ("1.607", 1607),
        ("1,607", 1607),
        ("37:30", 37.5),
        ("37h30", 37.5),
        ("1607:00", 1607),
    ],
)
def test_hours_typed_as_text(read, typed, text, hours):
    inputs = read(typed.staff("FTE", ana=[1]).put("Staff", "C2", text))
    assert inputs.problem.staff[0].annual_hours == hours
    only(inputs.readings, "Staff!C2", f"was read as {hours} hours")


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("1'607.50", 1607.5, ""),
        ("1,00,000", 100_000, ""),
        ("1.234.567", 1_234_567, ""),
        (",5", 0.5, ""),
        ("0,125", 0.125, ""),
        ("３７．５", 37.5, ""),
        ("٣٧٫٥", 37.5, ""),
        ("1e-3", 0.001, ""),
        ("−4", -4, ""),
        ("0,7 %", 0.007, "percent"),
        ("37 h 30", 37.5, "clock"),
        ("37h 5min", 37 + 5 / 60, "clock"),
        ("37:30:00", 37.5, "clock"),
        ("1 607:15", 1607.25, "clock"),
        ("35 Std.", 35, "hours"),
        ("35h/week", 35, "hours"),
        ("$18.50", 18.5, "money"),
        ("-$18.50", -18.5, "money"),
        ("18,- €", 18, "money"),
        ("CHF 18.50", 18.5, "money"),
        ("18,50 €/h", 18.5, "money"),
    ],
)
def test_other_national_styles(text, value, unit):
    assert (numeral(text).value, numeral(text).unit, numeral(text).grouped) == (value, unit, None)


@pytest.mark.parametrize(
    "text",
    [
        "37:75",
        "37:5",
        "37h5",
        "3²",
        "37½",
        "1,2,3",
        "12 34",
        "3-4",
        "35+2",
        "nan",
        "inf",
        "1_0",
        "<35",
        "(5)",
        "5k",
    ],
)
def test_text_that_is_not_plainly_one_number(text):
    assert numeral(text) is None


def test_money_and_shares_typed_as_text(read, typed):
    settings = read(typed.set(OvertimeCost="18,50 €", MaxOvertimeShare="5 %")).problem.settings
    assert (settings.overtime_cost, settings.max_overtime_share) == (18.5, 0.05)


def test_the_plausible_range_makes_three_digits_decimals(read, typed):
    assert read(typed.set(MaxWeeklyHours="42,125")).problem.settings.max_weekly_hours == 42.125


@pytest.mark.parametrize(
    ("text", "others", "hours"),
    [("1.607", "980,5", 1607), ("1,607", "2,5", 1.607), ("1,607", 1500, 1607), ("1.607", 2, 1.607)],
)
def test_the_column_settles_three_digits(read, text, others, hours):
    typed = Typed(2).put("Demand", "B2", text).put("Demand", "B3", others)
    assert read(typed).problem.demand[0, 0] == hours


@pytest.mark.parametrize("others", ["1.532", "1500.5"])
def test_three_digits_with_no_evidence_or_with_contrary_evidence_are_refused(read, others):
    typed = Typed(2).put("Demand", "B2", "1.607").put("Demand", "B3", others)
    said(read.refused(typed), "Demand!B2", "could be 1.607 or 1607")


def test_a_thousands_mark_that_excel_took_for_a_decimal_is_questioned(file):
    typed = Typed(52).put("Staff", "C2", 1.607)
    for row in range(2, 54):
        typed.put("Demand", f"B{row}", 1.034 if row == 9 else 950)
    findings = file.refused(typed)
    said(findings, "Staff!C2", "Did you mean 1607?")
    said(findings, "Demand!B9", "Did you mean 1034?")


@pytest.mark.parametrize("code", ["[h]:mm", "[hh]:mm:ss", '[h]"h"mm', "[$-409][h]:mm;@"])
def test_time_cells_hold_days(read, typed, code):
    typed.ready().set(code, MaxWeeklyHours=48.5 / 24).put("Staff", "C2", 1607 / 24, code)
    inputs = read(typed.put("PreviousPlan", "D3", 37.75 / 24, code), "replan")
    problem = inputs.problem
    assert (problem.settings.max_weekly_hours, problem.staff[0].annual_hours) == (48.5, 1607)
    assert problem.staff[1].annual_hours == 300
    assert problem.previous_plan[1, :4].tolist() == [37.5, 37.5, 37.75, 37.5]
    said(inputs.readings, "PreviousPlan!D3", "37:45 was read as 37.75 hours")


def test_clock_times_are_durations(read, typed):
    typed.set("h:mm", HoursStep=time(0, 15), TimeLimit=time(0, 5))
    settings = read(typed).problem.settings
    assert (settings.hours_step, settings.time_limit) == (0.25, 300)


@pytest.mark.parametrize("code", ['0.00 "h"', r"0.0\h", "#,##0.00 [$€-407]", "[Red]0.00", "@"])
def test_a_unit_in_the_format_is_no_time(read, typed, code):
    assert read(typed.put("Staff", "C2", 280, code)).problem.staff[0].annual_hours == 280


@pytest.mark.parametrize("content", [5, "5", 1])
def test_a_whole_number_for_a_share_is_questioned(read, typed, content):
    only(read.refused(typed.set(CostMargin=content)), "Settings!B3", f"{content}00%", f"type {content}%")


def test_a_share_pasted_into_a_percent_cell_is_questioned(read, typed):
    only(read.refused(typed.set("0%", CostMargin=5)), "Settings!B3", "500%", "type 5%")
    assert read(typed.set("0%", CostMargin=1)).problem.settings.cost_margin == 1


@pytest.mark.parametrize(
    ("content", "code", "cause"),
    [
        (-1, "General", "is negative"),
        (1e300, "General", "is more than"),
        ("1e999", "General", "not a finite number"),
        (True, "General", "is not a number"),
        ("18 €", "General", "is money"),
        (0.8, "0%", "is a percentage"),
        (date(2027, 5, 7), "d-mmm", "is a date"),
        ("#N/A", "General", "shows #N/A"),
        ("#DIV/0!", "General", "shows #DIV/0!"),
        (None, "General", "is blank"),
        ("–", "General", "is a dash"),
    ],
)
def test_what_is_no_figure_is_refused_at_its_cell(read, typed, content, code, cause):
    only(read.refused(typed.put("Demand", "C4", content, code)), "Demand!C4", cause)


def test_minutes_and_seconds_are_not_taken_for_hours(file, typed):
    typed.set("mm:ss", MinWeeklyHours=timedelta(minutes=37, seconds=30) / timedelta(days=1))
    only(file.refused(typed), "Settings!B1", "minutes and seconds")


def test_counts_are_whole(read, typed):
    only(read.refused(typed.set(FrozenWeeks=2.5)), "Settings!B3", "not a whole number")
    assert repr(read(typed.set(FrozenWeeks="4 weeks")).problem.settings.frozen_weeks) == "4"


def test_blank_zero_and_dash_are_told_apart(read, typed):
    inputs = read(
        typed.set(MaxWeeklyChange=0, MaxMeanChange=None, MaxChangedWeeks="-").put("Demand", "B2", 0)
    )
    settings = inputs.problem.settings
    assert (settings["MaxWeeklyChange"], settings["MaxMeanChange"], settings["MaxChangedWeeks"]) == (
        0,
        None,
        None,
    )
    assert inputs.problem.demand[0, 0] == 0
    only(inputs.readings, "Settings!B5", "blank, not as 0")


def test_none_is_no_limit_on_changes_but_unclear_for_a_cap(file, typed):
    assert file(typed.set(MaxWeeklyChange="none")).problem.settings["MaxWeeklyChange"] is None
    typed.table("Tasks", ["Task", "Temp cost", "Max temp hours"], ["Desk", 20, "none"], ["Stock", 22])
    only(file.refused(typed), "Tasks!C2", "could mean 0 or no cap")


def test_choices_take_any_case_and_suggest(read, typed):
    assert (
        read(typed.set(ChangeMeasure="Weighted  Hours")).problem.settings.change_measure == "weighted hours"
    )
    only(read.refused(typed.set(ChangeMeasure="wekes")), "Settings!B3", 'Did you mean "weeks"?')


def test_an_efficiency_of_90_is_questioned(file, typed):
    only(file.refused(typed.put("Skills", "C3", 90)), "Skills!C3", "type 90% or 0.9")


def test_an_open_workbook_is_asked_for_formats_by_the_block(live):
    calls = []
    for people in (10, 100):
        names = [ANA, BEN, *(f"Example {n}" for n in range(people))]
        typed = Typed().ready().plan("PreviousPlan", *([name, *[35] * 8] for name in names))
        typed.table(
            "Staff", ["Employee", "Category", "Annual hours"], *([n, "Crew", 280 / 24] for n in names)
        )
        for (cell,) in typed["Staff"][f"C2:C{len(names) + 1}"]:
            cell.number_format = "[h]:mm"
        live.excel.calls.clear()
        assert {e.annual_hours for e in live(typed, "replan").problem.staff} == {280}
        calls.append(live.excel.calls.total())
    assert calls[0] == calls[1]
