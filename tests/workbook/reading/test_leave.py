"""Part days, totals, statuses and kinds of leave. A's mean week is 35 hours, and her day 7."""

from datetime import date, datetime, time

import pytest
from pytest import approx

from tests.typed import ANA, BEN, MONDAY, day, only, said
from xl_annual.domain.adoption import adopted
from xl_annual.domain.calendar import attendance
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan


@pytest.fixture
def typed(typed):
    return typed.set(YearStart=MONDAY)


def away(typed, columns, *rows):
    return typed.table("Leave", ["Employee", "From", "To", *columns], *([ANA, *row] for row in rows))


def week(inputs, number=2):
    """A's share of it, and her credit."""
    present = attendance(inputs.problem)
    return present.share[0, number - 1], present.credited[0, number - 1]


def at(weekday, hour, minute=0):
    return datetime.combine(day(2, weekday), time(hour, minute))


@pytest.mark.parametrize(
    ("start", "end", "part", "days"),
    [(day(2), day(2), 0.5, 0.5), (at(1, 9), at(1, 12, 30), None, 0.5), (at(1, 14), at(3, 12), None, 2)],
)
def test_part_days(read, typed, start, end, part, days):
    inputs = read(away(typed, ["Kind", "Part of day"], [start, end, "sickness", part]))
    assert week(inputs) == approx((1 - days / 5, 7 * days))


def test_total_hours_are_for_the_whole_absence(read, typed):
    inputs = read(away(typed, ["Kind", "Total hours"], [day(2, 4), day(3, 1), "training", 24]))
    assert (*week(inputs), *week(inputs, 3)) == approx((3 / 5, 16, 4 / 5, 8)) and inputs.readings == ()


def test_hours_stay_a_weekly_rate_and_are_questioned_when_they_look_like_a_total(read, typed):
    assert week(read(away(typed, ["Kind", "Hours"], [day(2, 4), day(3, 1), "training", 40]))) == approx(
        (0.6, 16)
    )
    only(read.refused(away(typed, ["Kind", "Hours"], [2, 3, "sickness", 70])), "Leave!E2", "Is it the total?")
    inputs = read(away(typed, ["Kind", "Hours"], [day(2), day(3, 2), "sickness", 49]))
    only(inputs.readings, "Leave!E2", "Is it the total?", "68.6 hours are credited")


def test_statuses(read, typed):
    rows = ([w, w, status] for w, status in enumerate(["Refused", "annulé", "pending", "approved", None], 2))
    typed.put("Staff", "C2", 180)
    inputs = read(away(typed, ["Status"], *rows))
    assert attendance(inputs.problem).share[0].tolist() == [1, 1, 1, 0, 0, 0, 1, 1]
    said(inputs.readings, "Leave!D2", "left out", "2 cases in all: D2:D3")
    said(inputs.readings, "Leave!D4", "pending is counted")
    assert len(inputs.readings) == 2
    only(read.refused(away(typed, ["Status"], [2, 2, "maybe"])), "Leave!D2", "does not say whether")


@pytest.mark.parametrize(
    ("kind", "counts_as", "credit"),
    [
        ("RTT", "holiday", 0),
        ("RTT", "mean week", 35),
        ("sickness", "no credit", 0),
        ("holiday", "mean week", 35),
    ],
)
def test_leave_kinds_override_the_built_in_words(read, typed, kind, counts_as, credit):
    typed.table("LeaveKinds", ["Kind", "Counts as"], [kind, counts_as])
    inputs = read(away(typed, ["Kind"], [2, 2, kind]))
    assert week(inputs) == approx((0, credit))
    # Only holiday shortens the year that the contract is spread over.
    assert attendance(inputs.problem).mean_week[0, 0] == approx(40 if counts_as == "holiday" else 35)
    assert plan(inputs.problem).hours[0].sum() == approx(280 - credit)


def test_absence_as_planned_earns_the_published_hours_through_every_replan(read, typed):
    typed.ready().plan("PreviousPlan", [ANA, 35, 35, 35, 45, 25, 35, 35, 35], [BEN, *[37.5] * 8])
    typed.table("LeaveKinds", ["Kind", "Counts as"], ["sickness", "as planned"]).set(MaxWeeklyChange=0)
    problem = read(away(typed, ["Kind"], [day(4), day(4, 2), "sickness"]), "replan").problem
    for _ in range(2):
        outcome = replan(problem)
        assert (outcome.hours[0, 3], outcome.verdict.balances.credited[0]) == approx((27, 18))
        assert outcome.verdict.changes.total == 0
        problem = adopted(problem, outcome.hours)


@pytest.mark.parametrize(("replaces", "credit"), [("yes", 2 * 280 / 7.4 / 5), ("no", 0), (None, 0)])
def test_sickness_inside_a_holiday(read, typed, replaces, credit):
    typed.table("LeaveKinds", ["Kind", "Counts as", "Replaces holiday"], ["sickness", "mean week", replaces])
    inputs = read(away(typed, ["Kind"], [2, 2], [day(2), day(2, 2), "sickness"]))
    assert week(inputs) == approx((0, credit))
    assert ["Those days earn nothing" in r.message for r in inputs.readings] == [True] * (replaces is None)


def test_a_row_on_none_of_the_working_days_gets_a_reading(read, typed):
    inputs = read(away(typed, [], [day(2, 6), day(2, 7)]))
    only(inputs.readings, "Leave!B2", "covers none of the working days")
    assert week(inputs) == (1, 0)


def test_a_blank_to_is_until_further_notice(read, typed):
    inputs = read(away(typed, ["Kind"], [day(6, 4), None, "sickness"]))
    only(inputs.readings, "Leave!C2", "until further notice")
    assert attendance(inputs.problem).credited[0] == approx([0, 0, 0, 0, 0, 14, 35, 35])


def test_rows_of_other_years_are_left_out_in_one_reading(read, typed):
    inputs = read(away(typed, [], *([date(year, 2, 1), date(year, 2, 5)] for year in (2025, 2026, 2028))))
    only(inputs.readings, "Leave!B2", "outside the year", "3 cases in all: B2:B4")
    assert (attendance(inputs.problem).share == 1).all()


def test_words_for_absence_in_an_unread_column_are_a_problem(read, typed):
    only(
        read.refused(away(typed, ["Remark"], [2, 2, "sick, with a note"])), "Leave!D1", "no column Kind", "D2"
    )
    assert week(read(away(typed, ["Remark"], [2, 2, "to the coast"]))) == (0, 0)
