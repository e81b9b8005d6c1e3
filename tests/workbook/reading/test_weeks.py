from datetime import date, timedelta

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.typed import ANA, BEN, Typed, only, said
from xl_annual.domain.calendar import attendance

MONDAY = date(2027, 1, 4)
FEB_15 = date(2027, 2, 15)


def span(inputs, row=0):
    leave = inputs.problem.leave[row]
    return leave.start, leave.end


@pytest.mark.parametrize(
    "label", [7, "7", "W07", "S7", "KW 7", "Week 7", "2027-W07", "7. KW", "sem. 7", "KW 07/2027"]
)
def test_week_labels(read, typed, label):
    typed.ready().leave([ANA, label, label]).set(LastWorkedWeek=label)
    inputs = read(
        typed.put("Demand", "A8", label).put("PreviousPlan", "H1", label).put("PreviousPlan", "H3", 21)
    )
    assert span(inputs) == (7, 7)
    assert inputs.problem.settings.last_worked_week == 7
    assert (inputs.problem.demand[6, 0], inputs.problem.previous_plan[1, 6]) == (46, 21)
    assert len(inputs.readings) == (0 if label in (7, "7") else 5)


@pytest.mark.parametrize(
    "content",
    [FEB_15, "2027-02-15", "15/02/2027", "2/15/2027", "15.02.27", "15 Feb 2027", "February 15th, 2027",
     "15 février 2027", "15 de febrero de 2027", "2027-02-15 00:00:00", "Mon 15/02/2027", 46433, "20270215"],
)  # fmt: skip
def test_dates(read, typed, content):
    assert span(read(typed.set(YearStart=MONDAY).leave([ANA, content, content]))) == (FEB_15, FEB_15)


def test_the_1904_system(read, typed):
    typed.book.epoch = CALENDAR_MAC_1904
    typed.set("yyyy-mm-dd", YearStart=MONDAY).leave([ANA, FEB_15, 46433 - 1462])
    inputs = read(typed.put("Staff", "C2", 280 / 24, "[h]:mm"))
    assert (inputs.problem.settings.year_start, *span(inputs)) == (MONDAY, FEB_15, FEB_15)
    assert inputs.problem.staff[0].annual_hours == 280


def test_day_and_month_are_never_swapped_by_guess(read, typed):
    typed.set(YearStart=MONDAY).leave([ANA, "01/02/2027", "02/02/2027"])
    only(read.refused(typed), "Leave!B2", "1 February 2027 or 2 January 2027")


@pytest.mark.parametrize(
    ("other", "day"), [("15/02/2027", date(2027, 2, 1)), ("02/15/2027", date(2027, 1, 2))]
)
def test_other_dates_of_the_table_settle_the_order(read, typed, other, day):
    typed.set(YearStart=date(2026, 12, 28)).leave([ANA, "01/02/2027", other])
    assert span(read(typed)) == (day, FEB_15)


def test_dates_in_both_orders_settle_nothing(file, typed):
    typed.set(YearStart=MONDAY).leave([ANA, "01/02/2027", "15/02/2027"], [BEN, "01/20/2027", "01/21/2027"])
    only(file.refused(typed), "Leave!B2", "could be")


def test_new_years_day_2027_lies_in_week_53_of_2026(read):
    typed = Typed(53).set(YearStart=date(2025, 12, 29))
    typed.leave([ANA, date(2027, 1, 1), date(2027, 1, 1)], [BEN, "2026-W53", "2026-W53"])
    problem = read(typed.put("Demand", "A54", date(2027, 1, 1))).problem
    assert problem.demand[52, 0] == 92
    assert attendance(problem).share[:, 51:].tolist() == [[1, 0.8], [1, 0]]


@pytest.mark.parametrize("year_start", [None, date(2026, 12, 14)])
def test_iso_weeks_cross_new_year_in_any_order(read, typed, year_start):
    labels = ["2027-W01", "2026-W53", "2026-W51", "2026-W52", "2027-W02"]
    inputs = read(typed.set(YearStart=year_start).demand(labels).leave([ANA, "2026-W53", "2027-W01"]))
    assert inputs.problem.demand[:, 0].tolist() == [42, 43, 41, 40, 44]
    assert span(inputs) == (3, 4)


def test_calendar_week_numbers_that_wrap_follow_year_start(read, typed):
    typed.demand([*range(14, 53), *range(1, 14)]).leave([ANA, 52, "KW 1"])
    said(read.refused(typed), "Demand!A2", "Set YearStart")
    inputs = read(typed.set(YearStart=date(2027, 4, 5)))
    assert inputs.problem.demand[:, 0].tolist() == list(range(40, 92))
    assert span(inputs) == (39, 40)
    said(inputs.readings, "Demand!A2", "read as calendar weeks")


def test_a_calendar_week_is_unclear_when_the_plan_counts_from_april(file, typed):
    typed.set(YearStart=date(2027, 4, 5)).leave([ANA, "KW 7", 7])
    only(file.refused(typed), "Leave!B2", "calendar week 14")
    assert span(file(typed.leave([ANA, "2027-W15", 7]))) == (2, 7)


def test_an_iso_week_keeps_its_days_when_weeks_begin_on_friday(file, typed):
    typed.set(YearStart=date(2027, 1, 1)).leave([ANA, "2027-W07", "2027-W07"])
    assert span(file(typed)) == (FEB_15, FEB_15 + timedelta(6))


def test_weeks_may_be_dates(read, typed):
    days = [MONDAY + timedelta(weeks=n) for n in range(8)]
    typed.ready().set(YearStart=MONDAY, LastWorkedWeek=date(2027, 1, 24)).demand(days)
    typed.table("PreviousPlan", ["Employee", *days[::-1]], [ANA, *range(30, 38)], [BEN, *[35] * 8])
    problem = read(typed, "replan").problem
    assert problem.settings.last_worked_week == 3
    assert problem.previous_plan[0].tolist() == list(range(37, 29, -1))


@pytest.mark.parametrize(
    ("row", "place", "cause"),
    [
        ([7, 9], "C2", "outside the year, which has 8 weeks"),
        ([0, 2], "B2", "outside the year"),
        ([5, 3], "C2", "before it begins"),
        ([2.5, 3], "B2", "not a week or a date"),
        (["3-4", 4], "B2", "not a week or a date"),
        (["2027-W53", 4], "B2", "2027 has weeks 1 to 52"),
        (["30/02/2027", 8], "B2", "is not a day"),
        ([date(1900, 1, 7), 8], "B2", "formatted as a date"),
    ],
)
def test_leave_that_names_no_time_in_the_year(file, typed, row, place, cause):
    only(file.refused(typed.set(YearStart=MONDAY).leave([ANA, *row])), f"Leave!{place}", cause)


def test_leave_over_the_years_start_counts_in_part(file, typed):
    inputs = file(typed.set(YearStart=MONDAY).leave([ANA, "2026-W53", "2027-W01"]))
    assert span(inputs) == (1, 1)
    said(inputs.readings, "Leave!B2", "Only the part")


def test_dates_need_year_start(read, typed):
    only(read.refused(typed.leave([ANA, FEB_15, 8])), "Leave!B2", "YearStart is blank")


def test_an_unreadable_year_start_is_the_only_error(file, typed):
    only(file.refused(typed.set(YearStart=2027).leave([ANA, FEB_15, FEB_15])), "Settings!B3", "is not a date")


def test_a_hiring_date_before_the_year_is_no_joining(file, typed):
    typed.set(YearStart=MONDAY).staff("First week", ana=[date(2019, 3, 1)], ben=[FEB_15])
    assert attendance(file(typed).problem).employed.tolist() == [[True] * 8, [False] * 6 + [True] * 2]


def test_demand_has_each_week_once(read, typed):
    only(read.refused(typed.demand([1, 2, 4, 5])), "Demand!A4", "lacks week 3")
    only(read.refused(typed.demand([1, 2, 2, 4])), "Demand!A4", "Week 2 is in A3 too")


def test_iso_demand_must_agree_with_year_start(file, typed):
    typed.set(YearStart=MONDAY).demand(["2027-W10", "2027-W11"])
    only(file.refused(typed), "Demand!A2", "8 March 2027")
