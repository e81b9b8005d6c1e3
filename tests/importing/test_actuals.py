from datetime import datetime, time

import numpy as np
import pytest

from tests import builders
from tests.typed import ANA, BEN, MONDAY, day
from xl_annual.workbook.drawing.template import write_inputs

HEADER = "Salarié;Date;Entrée;Sortie;Pause"


def clocked(week, weekdays=range(1, 6), end="16:30", who=ANA):
    """Seven and a half hours a day."""
    return [f"{who};{day(week, d):%d.%m.%Y};08:00;{end};60" for d in weekdays]


def actuals(desk):
    return np.nan_to_num(desk.read("replan").problem.actuals[:, :3]).tolist()


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    path = tmp_path_factory.mktemp("actuals") / "year.xlsx"
    staff = [builders.Employee(name, "Crew", 280) for name in (ANA, BEN)]
    year = builders.problem([70] * 8, staff=staff, year_start=MONDAY)
    write_inputs(
        path,
        builders.revised(year, [[35] * 8] * 2, actuals=[[36], [34]], last_worked_week=2),
    )
    return path


@pytest.fixture
def desk(desk, workbook):
    return desk.open(workbook)


def test_punches_join_the_weeks_that_were_typed(desk):
    told = desk.take(HEADER, *clocked(2), *clocked(3))
    assert actuals(desk) == [[36, 37.5, 37.5], [34, 0, 0]]
    assert "set LastWorkedWeek to 3" in told and desk.replaced() == [[ANA, 36], [BEN, 34]]


def test_the_next_export_finishes_a_week_and_corrects_a_day(desk):
    desk.take(HEADER, *clocked(2, [1, 2, 3]))
    told = desk.take(HEADER, *clocked(2, [2]), *clocked(2, [3, 4, 5], "17:00"))
    assert actuals(desk)[0] == [36, 2 * 7.5 + 3 * 8, 0]
    assert "Hours: 7.5 becomes 8" in told and "Already there: 1 row" in told
    assert desk.replaced()[-1] == [ANA, datetime(2027, 1, 13), 7.5]


def test_days_replace_a_weeks_total_only_when_they_cover_it(desk):
    assert "only part of week 1" in desk.take(HEADER, *clocked(1, [4, 5]), *clocked(2))
    assert actuals(desk)[0] == [36, 37.5, 0]
    desk.take(HEADER, *clocked(1))
    assert actuals(desk) == [[37.5, 37.5, 0], [34, 0, 0]]


def test_weeks_go_into_the_grid(desk):
    desk.take("Employee,W01,W02", f"{BEN},34,33.25", f"{ANA},38,")
    assert actuals(desk) == [[38, 0, 0], [34, 33.25, 0]] and desk.replaced() == [[ANA, 36]]
    assert desk.read("replan").problem.daily_actuals is None


def test_a_weeks_total_replaces_its_days(desk):
    desk.take(HEADER, *clocked(2))
    desk.take("Employee,Week,Hours", f"{ANA},2,40")
    assert actuals(desk)[0] == [36, 40, 0]


def test_punches_in_the_workbook_are_replaced_by_the_day(desk, typed):
    rows = [
        [ANA, day(1), time(8), time(12)],
        [ANA, day(1), time(13), time(17)],
        [BEN, day(1), time(8), time(12)],
    ]
    desk.hold(typed.ready().table("Actuals", ["Employee", "Date", "Start", "End"], *rows, rows[1]))
    desk.take(HEADER, *clocked(1, [1]))
    assert actuals(desk) == [[7.5, 0, 0], [4, 0, 0]] and len(desk.replaced()) == 3


def test_hours_of_leave_are_not_hours_worked(desk):
    lines = "Name;Date;Type;Hours", f"{ANA};2027-01-11;Work;8", f"{ANA};2027-01-12;Sick;7"
    assert "could hold leave or actuals" in desk.refuse(*lines)
    assert "Rows of leave are left out" in desk.take(*lines, kind="actuals")
    assert actuals(desk)[0] == [36, 8, 0]


def test_a_missing_punch_is_named(desk):
    assert ".csv!D3: End is blank" in desk.refuse(HEADER, *clocked(2, [1]), *clocked(2, [2], ""))


def test_a_day_with_no_hours_is_named(desk):
    told = desk.take("Employee;Date;Hours", f"{ANA};2027-01-11;8", f"{ANA};2027-01-12;")
    assert ".csv!C3: Days with no hours are left out" in told
    assert actuals(desk)[0] == [36, 8, 0]


def test_another_years_export_is_refused(desk):
    assert "no hours worked in this year" in desk.refuse(HEADER, *clocked(-20))


def test_a_break_is_minutes_however_its_number_is_spelt(desk):
    rows = (f"{ANA};2027-01-1{n};08:00;16:00;{typed}" for n, typed in enumerate(["3E+01", "\uff13\uff10"], 1))
    desk.take("Employee;Date;Start;End;Break", *rows)
    assert actuals(desk)[0][1] == 15


def test_an_export_that_names_nobody_says_so(desk):
    assert '"Employee" is empty' in desk.refuse("Employee;Date;Hours", ";2027-01-11;8")
    assert "needs a column Employee" in desk.refuse("Date;Hours;Break", "2027-01-11;8;1")


def test_evident_text_is_no_reading(desk):
    said = desk.take("Employee;Date;Hours", f"{ANA};2027-01-11;7,5", f"{ANA};13/01/2027;7h30")
    assert '"7h30" was read' in said and '"13/01/2027" was read' in said
    assert '"7,5" was read' not in said and '"2027-01-11" was read' not in said


def test_punches_may_be_more_than_the_rows_of_other_tables(desk, monkeypatch):
    monkeypatch.setattr("xl_annual.workbook.reading.tables.finding.MAX_ROWS", 4)
    desk.take(HEADER, *clocked(1), *clocked(2))
    assert actuals(desk)[0][:2] == [37.5, 37.5]
