"""Next year's workbook, from one of 8 weeks in which Example A is due 280 hours and Example B 300."""

from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from tests.excel.clicks import press
from tests.excel.conftest import excel, home  # noqa: F401
from tests.typed import ANA, BEN, MONDAY, Typed, day
from xl_annual.domain.settings import Settings
from xl_annual.next_year.dates import moved_year
from xl_annual.workbook.reading import read_file

NEXT_MONDAY = date(2028, 1, 3)


@pytest.fixture
def typed():
    """Example A ends 3 hours ahead, and Example B 5 behind."""
    typed = Typed().set(YearStart=MONDAY).ready().set(LastWorkedWeek=8)
    return typed.plan("Actuals", [ANA, 38, *[35] * 7], [BEN, 32.5, *[37.5] * 7])


@pytest.fixture
def start(cli, tmp_path):
    def call(typed, *options):
        typed.book.save("this.xlsx")
        ran = cli("next-year", "this.xlsx", "-o", "next.xlsx", *options)
        assert ran.status == 0, ran.err
        call.told = " ".join(ran.out.split())
        return read_file(tmp_path / "work" / "next.xlsx", "plan").problem

    return call


def carried(problem):
    return {person.name: person.carried_over for person in problem.staff}


@pytest.mark.parametrize(
    ("start", "end", "weeks", "expected"),
    [
        ((2027, 1, 1), (2027, 12, 31), 53, ("2028-01-01", "2028-12-31")),
        ((2027, 6, 1), (2028, 5, 31), 53, ("2028-06-01", "2029-05-31")),
        ((2027, 3, 1), (2028, 2, 29), 53, ("2028-03-01", "2029-02-28")),
        ((2024, 12, 30), (2025, 12, 28), 52, ("2025-12-29", "2027-01-03")),  # the calendar's own weeks
        ((2025, 12, 29), (2027, 1, 3), 53, ("2027-01-04", "2028-01-02")),
        ((2027, 4, 5), (2028, 4, 2), 52, ("2028-04-03", "2029-04-01")),  # 52 whole weeks
        ((2027, 4, 1), (2027, 9, 30), 27, ("2028-04-01", "2028-09-30")),  # a season
        ((2027, 1, 1), (2028, 12, 31), 105, ("2029-01-01", "2030-12-31")),
    ],
)
def test_next_year_follows_on(start, end, weeks, expected):
    old = Settings(min_weekly_hours=0, max_weekly_hours=48, year_start=date(*start), year_end=date(*end))
    new = moved_year(old, weeks)
    assert (str(new.year_start), str(new.year_end)) == expected


def test_balances_and_rules_are_carried_and_plans_cleared(start, typed):
    new = start(typed.set(MaxWeeklyJump=9).staff("Carried over", ana=[10], ben=[None]))
    assert carried(new) == {ANA: 13, BEN: -5}
    assert [person.annual_hours for person in new.staff] == [280, 300]
    assert (new.settings.year_start, new.settings["MaxWeeklyJump"], new.settings.last_worked_week) == (
        NEXT_MONDAY,
        9,
        None,
    )
    assert new.previous_plan is new.actuals is new.first_plan is new.planned_days is None
    np.testing.assert_array_equal(new.demand[:, 0], range(40, 48))
    assert "13 hours ahead are carried over" in start.told and "as planned" not in start.told


def test_overtime_that_is_paid_is_not_carried(start, typed):
    assert carried(start(typed, "--overtime-paid")) == {ANA: None, BEN: -5}


def test_credited_absence_counts_and_weeks_to_come_are_taken_as_planned(start, typed):
    typed.set(LastWorkedWeek=2).leave([ANA, 2, 2, "sickness", 30])
    assert carried(start(typed.plan("Actuals", [ANA, 38, 0], [BEN, 32.5, 37.5]))) == {ANA: -2, BEN: -5}
    assert "weeks 3\N{EN DASH}8" in start.told and "as planned" in start.told


def test_a_workbook_with_no_dates_has_a_next_year_too(start):
    assert carried(start(Typed().ready().plan("Actuals", [ANA, 36, 35]))) == {ANA: 1, BEN: None}


def test_a_leaver_is_left_out_and_their_balance_named(start, typed):
    assert carried(start(typed.staff("Last week", ana=[None], ben=[day(8, 7)]))) == {ANA: 3}
    assert f"{BEN} (-5 h)" in start.told


def test_a_joiner_gets_the_hours_of_a_whole_year(start, typed):
    typed.staff("First week", ana=[None], ben=[day(3)]).put("Staff", "C3", 225)
    typed.plan("PreviousPlan", [ANA, *[35] * 8], [BEN, None, None, *[37.5] * 6]).plan("Actuals", [ANA, 35])
    assert start(typed).staff[1].annual_hours == 300 and "Check the Annual hours of" in start.told


def test_contracts_and_leave_that_reach_next_year_stay(start, typed):
    change, typed_rows = (
        NEXT_MONDAY + timedelta(weeks=4),
        ["Employee", "Category", "FTE", "First week", "Last week"],
    )
    rows = [ANA, "Crew", 1, None, change - timedelta(1)], [ANA, "Crew", 0.5, change], [BEN, "Crew"]
    typed.set(FullTimeHours=280).table("Staff", typed_rows, *rows)
    booked = [BEN, NEXT_MONDAY + timedelta(7), NEXT_MONDAY + timedelta(11)]
    new = start(typed.leave([ANA, day(3), day(3)], booked, [ANA, day(8, 7), None, "parental"]))
    assert [(row.fte, row.carried_over) for row in new.staff[0].contracts] == [(1, 3), (0.5, None)]
    assert {(away.employee, away.start) for away in new.leave} == {(BEN, booked[1]), (ANA, day(8, 7))}


def calendar_year(*demand):
    typed = Typed(53).set(YearStart=date(2027, 1, 1), YearEnd=date(2027, 12, 31), MinWeeklyHours=0)
    return typed.table("Demand", *demand).ready()


def test_closures_keep_their_date_or_their_week_and_months_their_demand(start):
    typed = calendar_year(["Month", "Desk", "Stock"], *([date(2027, m, 1), 100 + m, 0] for m in range(1, 13)))
    new = start(
        typed.table("Closures", ["From", "To"], [date(2027, 12, 24)], [date(2027, 8, 9), date(2027, 8, 20)])
    )
    assert [(row.start, row.end) for row in new.closures] == [
        (date(2028, 12, 24), None),
        (date(2028, 8, 7), date(2028, 8, 18)),
    ]
    assert new.activity.rows[11] == date(2028, 12, 1) and list(new.activity.figures[:, 0]) == list(
        range(101, 113)
    )


def test_demand_by_day_keeps_its_weekday_and_skips_public_holidays(start):
    days = [date(2027, 1, 1) + timedelta(n) for n in range(365)]
    typed = calendar_year(
        ["Day", "Desk", "Stock"], *([d, 1 + d.weekday(), 0] for d in days if d.weekday() < 5)
    )
    new = start(typed.set(PublicHolidays="FR"))
    assert all(
        row.weekday() + 1 == hours
        for row, (hours, _) in zip(new.activity.rows, new.activity.figures, strict=True)
    )
    assert len(new.activity.rows) == 260 - 9 and date(2028, 7, 14) not in new.activity.rows


def test_demand_by_week_follows_the_open_days(start):
    typed = calendar_year(["Week", "Desk", "Stock"], [1, 10, 0], *([week, 50, 0] for week in range(2, 54)))
    # 2028 begins on a Saturday.
    assert list(start(typed).demand[:, 0]) == approx([0, *[50] * 52])


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        (Typed(), "no previous plan"),
        (
            Typed().set(YearStart=MONDAY).ready().staff("Last week", ana=[day(8, 7)], ben=[day(8, 7)]),
            "Every contract",
        ),
    ],
)
def test_what_has_no_next_year_is_refused(cli, tmp_path, typed, said):
    typed.book.save("this.xlsx")
    ran = cli("next-year", "this.xlsx")
    assert ran.status == 2 and said in ran.err and len(list((tmp_path / "work").iterdir())) == 1


@pytest.mark.parametrize(("answer", "ahead"), [("yes", 3), ("no", None)])
def test_the_button_asks_whether_hours_ahead_are_carried(excel, tmp_path, typed, answer, ahead):  # noqa: F811
    typed.book.save(tmp_path / "this.xlsx")
    excel.answers = [answer]
    press("next_year", excel.open(tmp_path / "this.xlsx"))
    assert "3.00 hours ahead" in excel.alerts[0]
    assert carried(read_file(excel.opened[-1], "plan").problem) == {ANA: ahead, BEN: -5}
