"""The year, its public holidays and its closures. A has 280 hours and B 300, over 8 weeks of 20 to 50."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

from tests.typed import BEN, MONDAY, day, only
from xl_annual.domain.calendar import attendance
from xl_annual.domain.dates import week_start
from xl_annual.stages.planning import plan
from xl_annual.workbook.drawing.results import result_blocks


def shares(inputs):
    return attendance(inputs.problem).share


def test_year_end_makes_calendar_weeks(read, typed):
    # Friday 1 January to Wednesday 17 February.
    inputs = read(typed.set(YearStart=date(2027, 1, 1), YearEnd=date(2027, 2, 17)).put("Staff", "C2", 260))
    assert week_start(inputs.problem.settings, 1) == date(2026, 12, 28) and inputs.readings == ()
    assert shares(inputs)[0] == approx([1 / 5, 1, 1, 1, 1, 1, 1, 3 / 5])
    hours = plan(inputs.problem).hours
    assert (hours[:, 0] <= 50 / 5).all() and (hours[:, 7] <= 50 * 3 / 5).all()
    assert hours.sum(axis=1) == approx([260, 300])


def test_without_year_end_a_start_in_mid_week_gets_a_reading(read, typed):
    inputs = read(typed.set(YearStart=date(2027, 1, 1)))
    only(inputs.readings, "Settings!B3", "from Friday to Thursday", "fill in YearEnd")
    assert (shares(inputs) == 1).all()


def test_demand_must_have_the_weeks_between_the_two_dates(read, typed):
    only(
        read.refused(typed.set(YearStart=MONDAY, YearEnd=day(9))),
        "Demand!A9",
        "lacks week 9",
        "there are 9 weeks",
    )
    only(read.refused(typed.set(YearEnd=date(2026, 12, 31))), "Settings!B4", "before YearStart")


def test_weeks_may_start_on_sunday(read, typed):
    inputs = read(typed.set(YearStart=day(1, 3), YearEnd=day(8, 6), WeekStartsOn="Sunday"))
    assert week_start(inputs.problem.settings, 2) == date(2027, 1, 10)
    assert shares(inputs)[0] == approx([3 / 5, *[1] * 7])


@pytest.mark.parametrize(
    ("region", "days_off"),
    # From 26 April. 1 and 8 May are Saturdays, Ascension is 6 May, Whit Monday 17 May, Corpus Christi 27 May.
    [("FR", [0, 1, 0, 1, 0, 0, 0, 0]), ("DE-BY", [0, 1, 0, 1, 1, 0, 0, 0]), (None, [0] * 8)],
)
def test_public_holidays_are_closures(read, typed, region, days_off):
    inputs = read(typed.set(YearStart=date(2027, 4, 26), PublicHolidays=region))
    assert shares(inputs) == approx(np.array([1 - np.array(days_off) / 5] * 2))
    assert not attendance(inputs.problem).credited.any()


def test_results_list_the_public_holidays(read, typed):
    outcome = plan(read(typed.set(YearStart=date(2027, 4, 26), PublicHolidays="fr")).problem)
    notes = " ".join(str(block.rows) for block in result_blocks(outcome) if block.sheet == "Notes")
    assert "Ascension Day" in notes and "6 May 2027" in notes


def test_an_unknown_region_is_refused(read, typed):
    only(read.refused(typed.set(YearStart=MONDAY, PublicHolidays="DE-XX")), "Settings!B4", "DE-BY")


@pytest.mark.parametrize(("whom", "away"), [(None, [1, 1]), ("All", [1, 1]), (BEN, [0, 1]), ("Cook", [1, 0])])
def test_a_closure_is_leave_for_many(read, typed, whom, away):
    typed.set(YearStart=MONDAY).put("Staff", "B2", "Cook")
    typed.table("Skills", ["Category", "Task", "Efficiency"], ["Cook", "Desk", 1], ["Crew", "Stock", 1])
    header = ["From", "To", "Name", "Kind", "Applies to"]
    typed.table(
        "Closures",
        header,
        [day(2, 4), day(2, 5), "Stocktaking", None, whom],
        [day(3), None, None, "training", whom],
    )
    present, away = attendance(read(typed).problem), np.array(away)
    assert present.share[:, 1] == approx(1 - away * 2 / 5) and present.share[:, 2] == approx(1 - away / 5)
    assert present.credited.sum(axis=1) == approx(away * [280, 300] / 7.6 / 5)


def test_all_in_leave_is_everyone(read, typed):
    assert shares(read(typed.leave(["All", 3, 3])))[:, 2].tolist() == [0, 0]


def test_a_closure_for_nobody_is_refused(read, typed):
    only(
        read.refused(typed.table("Closures", ["From", "Applies to"], [3, "Crow"])),
        "Closures!B2",
        'mean "Crew"',
    )


def test_messages_give_the_calendars_week_and_date(read, typed):
    typed.ready().set(YearStart=date(2027, 1, 1), YearEnd=day(7, 7)).put("PreviousPlan", "E2", None)
    only(read.refused(typed, "replan"), "PreviousPlan!E2", "week 4 (W03, 18 Jan 2027)")
