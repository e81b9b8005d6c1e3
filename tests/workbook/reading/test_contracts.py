"""Working days, part time, balances and changes of contract, over 8 weeks of 20 to 50 hours."""

import numpy as np
import pytest
from pytest import approx

from tests.notices import balance
from tests.typed import ANA, BEN, MONDAY, day, only, said
from xl_annual.audit.previous_plan import previous_plan_breaches
from xl_annual.domain.calendar import attendance
from xl_annual.domain.year import year_of
from xl_annual.report.weeks import running_balances
from xl_annual.rules.week_counts.terms import strong_band, weak_band
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.drawing.results import write_notices

STAFF = ["Employee", "Category", "Annual hours", "FTE", "First week", "Last week"]
TUESDAY, WEDNESDAY = day(4, 2), day(4, 3)


@pytest.fixture
def typed(typed):
    return typed.set(YearStart=MONDAY)


def terms(inputs):
    return year_of(inputs.problem, replanning=False).terms


@pytest.mark.parametrize(
    ("days", "count", "lost"),
    [
        ("Mon Tue Thu Fri", 4, 2),
        ("Tue-Sat", 5, 2),
        ("Sun-Thu", 5, 3),
        ("lun, mar, jeu, ven", 4, 2),
        ("Di-Sa", 5, 2),
        ("miércoles a domingo", 5, 1),
    ],
)
def test_a_week_is_the_part_of_the_working_days_that_is_left(read, typed, days, count, lost):
    typed.staff("Working days", ana=[days]).leave([ANA, day(2), day(2, 3), "sickness"])
    present = attendance(read(typed).problem)
    assert present.share[0, 1] == approx(1 - lost / count)
    assert present.credited[0, 1] == approx(lost * 35 / count)


def test_working_days_that_are_none_are_refused(read, typed):
    only(read.refused(typed.staff("Working days", ana=["mornings"])), "Staff!D2", "mornings")


@pytest.mark.parametrize(("text", "fte"), [("24/35", 24 / 35), ("17,5 h / 35 h", 0.5), ("30:48/38:30", 0.8)])
def test_fte_may_be_the_contracts_hours_out_of_full_time(read, typed, text, fte):
    assert read(typed.staff("FTE", ana=[text])).problem.staff[0].fte == pytest.approx(fte)


@pytest.mark.parametrize("text", ["24/0", "35/7", "1/2/3", "24/", "80%/35"])
def test_other_fractions_are_no_fte(file, typed, text):
    only(file.refused(typed.staff("FTE", ana=[text])), "Staff!D2", text)


def test_fte_scales_the_general_hours_but_no_own_value_and_no_limit_on_changes(read, typed):
    typed.set(StrongWeekHours=44, MaxStrongWeeks=2, WeakWeekHours=30, MinWeakWeeks=1, MaxWeeklyJump=10)
    typed.set(MaxOvertimeHours=20, OvertimeCost=1).staff("FTE", "Max weekly hours", ana=[0.8], ben=[0.9, 48])
    year = year_of(read(typed).problem, replanning=False)
    weekly = (year.terms.min_weekly_hours, year.terms.max_weekly_hours, strong_band(year).above)
    assert (
        approx(np.array([[16, 40, 35.2, 24, 8], [18, 48, 39.6, 27, 9]]))
        == np.array([*weekly, weak_band(year).up_to, year.weekly("MaxWeeklyJump", 0)])[:, :, 0].T
    )
    assert year.terms.max_overtime == approx([16, 18])
    assert strong_band(year).most.tolist() == [2, 2]


def test_fte_scales_the_rolling_average(read, typed):
    typed.ready().set(AverageWeeks=4, MaxAverageHours=42).staff("FTE", ana=[0.8])
    (breach,) = previous_plan_breaches(read(typed, "replan").problem)
    assert (breach.rule, breach.employee) == ("MaxAverageHours", ANA) and "33.6" in breach.message


def test_a_limit_on_changes_is_the_same_for_a_part_timer(read, typed):
    typed.ready().set(MaxWeeklyChange=4).staff("FTE", ana=[0.8])
    typed.table(
        "Demand", ["Week", "Desk", "Stock"], *([w, {5: 100, 6: 45}.get(w, 72.5), 0] for w in range(1, 9))
    )
    assert replan(read(typed, "replan").problem).hours[:, 4] == approx([39, 41.5])


def test_hours_due_are_the_contract_less_what_was_carried_over(read, typed, tmp_path):
    outcome = plan(read(typed.staff("Carried over", ana=[12], ben=[-5])).problem)
    assert outcome.hours.sum(axis=1) == approx([268, 305])
    assert running_balances(outcome.year, outcome.hours)[:, -1] == approx([0, 0])
    figures = balance(write_notices(tmp_path / "notices", outcome)[0])
    assert list(figures.values())[:3] == [280, "+12 h 00", 268]


def test_a_date_makes_a_part_week(read, typed):
    typed.staff("First week", "Last week", ana=[day(2, 5)], ben=[None, day(7, 2)])
    share = attendance(read(typed).problem).share
    assert share == approx(np.array([[0, 0.2, *[1] * 6], [*[1] * 6, 0.4, 0]]))


def test_blank_annual_hours_are_worked_out(read, typed):
    typed.table("Staff", STAFF, [ANA, "Crew", None, 0.8], [BEN, "Crew", None, None, day(3)])
    said(read.refused(typed), "Staff!C2", "is blank", "FullTimeHours")
    assert terms(read(typed.set(FullTimeHours=280))).annual_hours == approx([280 * 0.8, 280 * 6 / 8])


def changed(typed, last=TUESDAY, first=WEDNESDAY):
    rows = [ANA, "Crew", None, 1, None, last], [BEN, "Crew", 300], [ANA, "Crew", None, 0.5, first]
    return typed.set(FullTimeHours=280).table("Staff", STAFF, *rows)


def test_a_second_row_is_a_change_of_contract(read, typed, tmp_path):
    inputs = read(changed(typed))
    assert [person.name for person in inputs.problem.staff] == [ANA, BEN]
    # 17 days at 7 hours, and 23 at 3.5. Week 4 has two days of the one and three of the other.
    assert terms(inputs).annual_hours[0] == approx(17 * 7 + 23 * 3.5)
    assert terms(inputs).max_weekly_hours[0] == approx([50, 50, 50, 20 + 15, 25, 25, 25, 25])
    outcome = plan(inputs.problem)
    assert outcome.hours[0].sum() == approx(199.5) and outcome.hours[0, 4:].max() <= 25 + 1e-6
    assert len(write_notices(tmp_path / "notices", outcome)) == 2


def test_counts_and_averages_run_across_both_contracts(read, typed):
    changed(typed.ready(), day(4, 7), day(5)).set(StrongWeekHours=40, MaxStrongWeeks=1)
    typed.set(AverageWeeks=2, MaxAverageHours=42)
    typed.plan("PreviousPlan", [ANA, 30, 30, 35, 45, 21, 19, 15, 15], [BEN, *[37.5] * 8])
    # 45 and 21 are both strong, and together above 42 + 21.
    breaches = previous_plan_breaches(read(typed, "replan").problem)
    assert {b.rule: b.weeks for b in breaches} == {"MaxStrongWeeks": (4, 5), "MaxAverageHours": (4, 5)}
    typed.plan("PreviousPlan", [ANA, 30, 30, 38, 43, 20, 19, 15, 15], [BEN, *[37.5] * 8])
    assert previous_plan_breaches(read(typed, "replan").problem) == ()


def test_contracts_that_overlap_are_refused(read, typed):
    only(read.refused(changed(typed, day(4, 3))), "Staff!A4", "overlap")


def test_a_part_timer_is_never_planned_like_a_full_timer_in_silence(read, typed):
    only(read(typed.put("Staff", "C2", 192)).readings, "Staff!C2", "mean week of 24.0", "FTE")
    for column, value in (("FTE", 0.7), ("Max weekly hours", 34)):
        assert read(typed.staff(column, ana=[value]).put("Staff", "C2", 192)).readings == ()
