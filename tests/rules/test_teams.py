"""Team-mates share a timetable. Unless a case says otherwise, each owes 160 hours in 4 weeks of 20 to 50."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from tests.builders import employee, grid, leave, problem, revised
from tests.rules.worked import EVEN, MONDAY, assert_caught_alone, judged, table, timetables
from tests.typed import ANA, BEN, Typed, only, said
from xl_annual.domain.errors import ImpossibleError, InputError
from xl_annual.explanation.causes import applied
from xl_annual.report import summary
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.copying import write_upgraded
from xl_annual.workbook.reading import read_file
from xl_annual.workbook.reading.xlsx.file import open_file

PEAK = [100, 60, 90, 70]


def member(number, annual_hours=160.0, team="Blue", **own):
    return employee(number, annual_hours, team=team, **own)


PAIR = [member(1), member(2)]


def test_team_mates_with_other_hours_break_the_rule():
    assert_caught_alone("Team", problem(staff=PAIR), [[45, 35, 40, 40]] * 2, [[45, 35, 40, 40], EVEN])


def test_other_teams_and_other_people_are_free():
    case = problem(staff=[member(1), member(2, team="Red"), employee(3)])
    assert judged(case, [[45, 35, 40, 40], EVEN, [35, 45, 40, 40]]).breaches == ()


def test_the_step_and_the_list_are_the_teams():
    """At 80% with one day off, a week of 40 is 25.6, which is on no step of 8."""
    away = leave(2, date(2027, 1, 11))
    case = problem(
        [80, 40, 40, 80],
        staff=[member(1), member(2, 121.6, fte=0.8)],
        leave=[away],
        year_start=MONDAY,
        hours_step=8,
        rule_rows=table("AllowedHours", *timetables(32, 40, 48)),
    )
    assert judged(case, [EVEN, [32, 25.6, 32, 32]]).breaches == ()
    rules = {breach.rule for breach in judged(case, [[41, 39, 40, 40], [32.8, 24.96, 32.8, 32]]).breaches}
    assert {"HoursStep", "AllowedHours"} <= rules
    hours = plan(case).hours
    assert hours[0].tolist() == [48, 32, 32, 48] and hours[1] == approx([38.4, 20.48, 25.6, 38.4])


def test_the_range_is_what_suits_every_member():
    hours = plan(problem([100, 100, 40, 40], staff=[member(1), member(2, max_weekly_hours=44)])).hours
    assert hours[:, :2].tolist() == [[44, 44]] * 2 and hours.sum(axis=1).tolist() == [160, 160]


def test_a_move_to_another_team_follows_each_in_turn():
    mover = replace(member(3, 80, last_week=2), later=(member(3, 80, "Red", first_week=3),))
    staff = [member(1, max_weekly_hours=42), member(2, team="Red", min_weekly_hours=36), mover]
    hours = plan(problem([140, 100, 130, 110], staff=staff)).hours
    assert hours[2] == approx([*hours[0, :2], *hours[1, 2:]]) and hours[0] != approx(hours[1])


def test_applies_to_may_name_a_team():
    rows = table("WeekCounts", {"Above": 40, "Most": 0, "Applies to": "Blue"})
    hours = plan(problem([130, 110, 120, 120], staff=[*PAIR, employee(3)], rule_rows=rows)).hours
    assert hours[:, 0].tolist() == [40, 40, 50]


def test_different_leave_is_the_reason_and_its_edit_mends_it():
    case = problem(staff=[member(1, 120), member(2, 120)], leave=[leave(1, 2)])
    with pytest.raises(ImpossibleError) as raised:
        plan(case)
    (reason,) = raised.value.reasons
    assert "Team" in reason.rules and set(reason.employees) == {"Example 01", "Example 02"}
    assert "Their leave differs in week 2, which leaves them 3 and 4 weeks of work." in reason.message
    assert [(edit.name, edit.value) for edit in reason.edits] == [("MinWeeklyHours", 0)]
    assert plan(applied(case, reason.edits)).hours[:, 1].tolist() == [0, 0]


def test_a_member_who_is_stuck_alone_is_named_alone():
    with pytest.raises(ImpossibleError) as raised:
        plan(problem(staff=[member(1), member(2, max_weekly_hours=38)]))
    assert (
        raised.value.reasons[0].employees == ("Example 02",) and "Team" not in raised.value.reasons[0].rules
    )


def test_ranges_that_do_not_meet_are_named():
    staff = [member(1, 180, min_weekly_hours=45), member(2, max_weekly_hours=42)]
    with pytest.raises(
        ImpossibleError, match="at least 45 hours, but the maximum of Example 02 allows it only 42"
    ):
        plan(problem(staff=staff))


def test_cancelled_leave_takes_the_teams_hours_even_in_a_frozen_week():
    published = [[50, 30, 40, 40], [None, 30, 40, 40]]
    outcome = replan(revised(problem(PEAK, staff=PAIR), published, frozen_weeks=1, max_weekly_change=0))
    assert outcome.hours.tolist() == [[50, 30, 40, 40]] * 2


def test_one_members_absence_leaves_the_least_shortfall_and_not_no_plan():
    """Sick in a week of 50 and credited 40, with no overtime for the other to make it up."""
    case = problem(PEAK, staff=PAIR, leave=[leave(1, 1, kind="sickness")])
    outcome = replan(revised(case, [[50, 30, 45, 35]] * 2, last_worked_week=1))
    assert outcome.verdict.balances.unworked.tolist() == [10, 0]
    assert outcome.hours[0, 1:] == approx(outcome.hours[1, 1:])
    assert [each["hours"] for each in summary.summary(outcome)["shortfalls"]] == [10]


def test_a_team_is_frozen_for_as_long_as_any_member():
    rows = table("Agreements", {"Agreement": "Slow", "FrozenWeeks": 2})
    case = problem(PEAK, staff=[member(1), member(2, agreement="Slow")], rule_rows=rows)
    hours = replan(revised(case, [EVEN, EVEN])).hours
    assert hours.tolist() == [[40, 40, 45, 35]] * 2


def test_a_staff_solved_in_groups_keeps_its_teams(monkeypatch):
    monkeypatch.setattr("xl_annual.solver.solve.LARGE", 8)
    staff = [member(i + 1, team=f"Team {i % 9}") for i in range(45)]
    outcome = plan(problem(np.array([47, 33, 44.1, 35.9]) * 45, staff=staff, hours_step=0.5))
    assert outcome.setbacks == () and outcome.verdict.cost.total < 10
    assert (outcome.hours.reshape(5, 9, 4) == outcome.hours[:9]).all()


def read(typed, tmp_path):
    typed.book.save(tmp_path / "typed.xlsx")
    return read_file(tmp_path / "typed.xlsx", "plan")


def test_a_team_is_spelt_as_it_first_was_and_a_team_of_one_is_questioned(tmp_path):
    inputs = read(Typed().staff("Team", ana=["Blue"], ben=["blue "]), tmp_path)
    assert [person.team for person in inputs.problem.staff] == ["Blue", "Blue"]
    said(
        read(Typed().staff("Team", ana=["Blue"], ben=["Bleu"]), tmp_path).readings,
        "Staff!D3",
        "only one member",
    )


def test_a_team_named_like_a_category_cannot_be_meant_by_applies_to(tmp_path):
    typed = Typed().staff("Team", ana=["Crew"]).table("Closures", ["From", "Applies to"], [2, "Crew"])
    with pytest.raises(InputError) as raised:
        read(typed, tmp_path)
    only(raised.value.findings, "Closures!B2", "is a team, and also", "Rename the team")


def test_an_older_workbooks_own_team_column_stays_its_own(tmp_path):
    inputs = read(Typed().set(FormatVersion=3).staff("Team", ana=["Sales"], ben=["Sales"]), tmp_path)
    assert [person.team for person in inputs.problem.staff] == [None, None]
    only(inputs.readings, "Staff!D1", "older than the column Team")
    with open_file(tmp_path / "typed.xlsx") as old:
        write_upgraded(tmp_path / "new.xlsx", old)
    upgraded = read_file(tmp_path / "new.xlsx", "plan")
    assert [(person.name, person.team) for person in upgraded.problem.staff] == [(ANA, None), (BEN, None)]
    assert "Own team" in str(upgraded.readings[0])


def test_past_weeks_are_each_members_own():
    case = revised(
        problem(staff=PAIR, max_overtime_hours=5), [EVEN, EVEN], actuals=[[42], [40]], last_worked_week=1
    )
    assert judged(case, grid([[42, 40, 40, 40], EVEN])).breaches == ()
