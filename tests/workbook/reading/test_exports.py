"""Actuals by the day or the punch, demand by the day or month and in units, and the headers of exports."""

from datetime import date, time

import numpy as np
import pytest
from pytest import approx

from tests.typed import ANA, BEN, MONDAY, day, only, said
from xl_annual.domain.calendar import attendance
from xl_annual.domain.year import year_of
from xl_annual.report.weeks import moves
from xl_annual.stages.replanning import replan


@pytest.fixture
def typed(typed):
    return typed.set(YearStart=MONDAY)


def worked(inputs):
    return year_of(inputs.problem, replanning=True).kept[:, :2]


def test_days_are_summed_by_week_and_a_week_with_no_row_is_as_planned(read, typed):
    typed.ready().table(
        "Actuals", ["Employee", "Date", "Hours"], *([ANA, day(1, d), 6 + d / 2] for d in range(1, 6))
    )
    inputs = read(typed, "replan")
    assert worked(inputs).tolist() == [[30 + 7.5, 35], [37.5, 37.5]] and inputs.readings == ()


def punches(typed, *rows):
    return typed.ready().table(
        "Actuals", ["Employee", "Date", "Start", "End", "Break"], *([ANA, *r] for r in rows)
    )


def test_punches_less_their_breaks(read, typed):
    rows = [day(2), time(8), time(12)], [day(2), "13:00", "17:15"], [day(2, 2), time(9), time(17), 45]
    inputs = read(punches(typed, *rows, [day(2, 7), time(22), time(6), 30]), "replan")
    assert worked(inputs)[0, 1] == 4 + 4.25 + 7.25 + 7.5
    said(inputs.readings, "Actuals!E1", "read as minutes")
    said(inputs.readings, "Actuals!A2", "fewer days in Actuals than working days in week 2")


@pytest.mark.parametrize(
    ("second", "cell", "cause"),
    [
        ([day(2), time(13)], "D3", "a punch is missing"),
        ([day(2), time(11), time(15)], "C3", "overlaps row 2"),
    ],
)
def test_faulty_punches(read, typed, second, cell, cause):
    only(
        read.refused(punches(typed, [day(2), time(8), time(12)], second), "replan"), f"Actuals!{cell}", cause
    )


@pytest.mark.parametrize(("tolerance", "noticed"), [(None, True), (0.5, False)])
def test_a_past_week_within_the_clocks_tolerance(read, typed, tolerance, noticed):
    typed.ready().set(ClockTolerance=tolerance).plan("Actuals", [ANA, 50.3])
    typed.plan("PreviousPlan", [ANA, 50, 20, *[35] * 6], [BEN, *[37.5] * 8])
    outcome = replan(read(typed, "replan").problem)
    assert bool(outcome.verdict.breaches) == bool(moves(outcome.year, outcome.hours)[0, 0]) == noticed
    assert outcome.hours[0, 2:].sum() == approx(280 - 70.3)


def test_demand_by_day(read, typed):
    rows = ([day(w, d), d, 2 * w] for w in range(1, 9) for d in range(1, 6))
    demand = read(typed.table("Demand", ["Date", "Desk", "Stock"], *rows)).problem.demand
    assert demand.tolist() == [[15, 10 * w] for w in range(1, 9)]


def test_demand_by_month_is_spread_over_its_open_days(read, typed):
    typed.set(YearStart=date(2027, 2, 1), YearEnd=date(2027, 3, 31)).table(
        "Closures", ["From"], [date(2027, 3, 29)]
    )
    # February has 20 open days, and March 22.
    typed.table("Demand", ["Month", "Desk", "Stock"], ["February", 200, 0], ["2027-03", 440, 0])
    assert read(typed).problem.demand[:, 0] == approx([50] * 4 + [100] * 4 + [40])


def test_demand_in_units(read, typed):
    header = ["Task", "Temp cost", "Hours per unit", "Fixed hours"]
    typed.table("Tasks", header, ["Desk", 20, 0.5, 10], ["Stock", 22]).table("Closures", ["From"], [day(2)])
    assert read(typed).problem.demand[:3] == approx(np.array([[20 + 10, 30], [20.5 + 8, 30], [21 + 10, 30]]))


@pytest.mark.parametrize(
    "headers",
    [
        ["Employee name", "Start date", "End date", "Absence type"],
        ["Salarié", "Date de début", "Date de fin", "Type d'absence"],
        ["Empleado", "Fecha de inicio", "Fecha de fin", "Tipo de ausencia"],
        ["Mitarbeiter", "Von", "Bis", "Abwesenheitsart"],
    ],
)
def test_headers_of_exports(read, typed, headers):
    inputs = read(typed.table("Leave", headers, [ANA, day(2), day(2, 5), "sickness"]))
    assert attendance(inputs.problem).credited[0, 1] == approx(35)


def test_columns_of_actuals_that_skip_weeks_are_questioned(read, typed):
    typed.ready().set(LastWorkedWeek=4).table("Actuals", ["Employee", 1, 3], [ANA, 36, 34])
    only(
        read(typed, "replan").readings,
        "Actuals!C1",
        "no column for week 2",
        "Is each of its columns one week?",
    )
