import pytest
from pytest import approx

from tests.typed import ANA, BEN, day
from xl_annual.domain.calendar import attendance

HEADER = "Employee;From;To;Kind;Status"


def rows(desk):
    return [(leave.employee, leave.start, leave.end, leave.kind) for leave in desk.read().problem.leave]


def test_a_workbook_with_no_leave_gains_the_table(desk, typed):
    told = desk.hold(typed).take(
        "Absences, exported on 1 February",
        "",
        "Personalnummer;Mitarbeiter;Von;Bis;Abwesenheitsart",
        f"1;{ANA};11.01.2027;15.01.2027;Urlaub",
        f"2;{BEN};18.01.2027;19.01.2027;krank",
        "3;Exmple B;20.01.2027;20.01.2027;krank",
        f"1;{ANA};11.01.2025;15.01.2025;Urlaub",
    )
    assert rows(desk) == [(ANA, day(2), day(2, 5), "holiday"), (BEN, day(3), day(3, 2), "krank")]
    assert f'"Exmple B" is not in Staff, so their rows are left out. Did you mean "{BEN}"?' in told
    assert "ended before this year" in told


def test_the_same_absence_is_replaced_and_the_rest_stays(desk, typed):
    typed.leave([ANA, day(2), day(2, 2), "sickness"], [ANA, day(5), day(5, 5)], [BEN, day(4), day(4, 5)])
    desk.hold(typed).take(
        HEADER,
        f"{ANA};2027-01-11;2027-01-14;sickness;approved",
        f"{BEN};2027-01-25;2027-01-29;holiday;cancelled",
        f"{BEN};2027-02-08;2027-02-12;holiday;refused",
    )
    assert rows(desk) == [(ANA, day(2), day(2, 4), "sickness"), (ANA, day(5), day(5, 5), "holiday")]
    assert [row[0] for row in desk.replaced()] == [ANA, BEN]


def test_an_export_that_cuts_an_absence_at_its_own_start_loses_none_of_it(desk, typed):
    desk.hold(typed.leave([ANA, day(4), day(5, 2), "sickness"]))
    assert "and stays" in desk.take(HEADER, f"{ANA};2027-02-01;2027-02-05;sickness;")
    assert attendance(desk.read().problem).credited[0].sum() == approx(70)


def test_an_export_by_the_day_has_totals_for_hours(desk, typed):
    told = desk.hold(typed).take(
        "Name,Date,Type,Hours", f"{ANA},2027-01-11,Sick,8", f"{ANA},2027-01-12,Sick,7.5"
    )
    assert '"Hours" as Total hours' in told
    assert attendance(desk.read().problem).credited[0, 1] == approx(15.5)


def test_a_weekly_rate_stays_one(desk, typed):
    desk.hold(typed).take("Name,From,To,Type,Hours", f"{ANA},2027-01-11,2027-01-11,Sick,40")
    assert attendance(desk.read().problem).credited[0, 1] == approx(8)


def test_half_days(desk, typed):
    told = desk.hold(typed).take(
        "Salarié;Du;Au;Motif;Jours",
        f"{ANA};13/01/2027;13/01/2027;CP;0,5",
        f"{BEN};18/01/2027;19/01/2027;CP;1,5",
    )
    assert attendance(desk.read().problem).share[0, 1] == approx(0.9) and "has 1.5 days" in told


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (f"{ANA};01/02/2027;05/02/2027;;", "could be 1 February 2027 or 2 January 2027"),
        (f"{ANA};2027-02-05;2027-02-01;;", "ends before it begins"),
        (f"{ANA};2027-02-01;2027-02-05;;maybe", "does not say whether"),
        ("Nobody;2027-02-01;2027-02-05;;", "Nobody in"),
    ],
)
def test_what_is_refused(desk, typed, row, cause):
    assert cause in desk.hold(typed).refuse(HEADER, row)


def test_headers_that_fit_two_kinds_are_not_guessed_at(desk, typed):
    lines = "Name;Department;Start date;End date", f"{ANA};Crew;2027-01-11;2027-01-15"
    assert "could hold staff or leave" in desk.hold(typed).refuse(*lines)
    desk.take(*lines, kind="leave")
    assert rows(desk) == [(ANA, day(2), day(2, 5), "holiday")]
