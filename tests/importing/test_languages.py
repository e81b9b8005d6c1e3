"""Importing into a workbook that is not in English."""

import pytest

from tests.typed import ANA, day
from xl_annual.languages import LANGUAGES, speaking, tr, trn


@pytest.mark.parametrize("code", LANGUAGES)
def test_skipped_rows_and_doubtful_weeks_are_told(command, typed, code):
    command.hold(typed.set(YearStart="2027-01-01", YearEnd="2027-12-31", Language=code))
    told = command.bring(export := command.csv("Employee;Von;Bis;Kind", f"{ANA};3;3;holiday", "Total;;;"))
    with speaking(code):
        assert tr("This row of {table} was taken for totals, and not read.", table=export.name) in told
        week = trn("week {numbers}", "weeks {numbers}", 1, numbers=3)
        assert tr("{content} was read as {meaning}.", content=3, meaning=f"{week}|").partition("|")[0] in told


def test_rows_and_new_columns_are_written_in_the_workbooks_language(desk, typed):
    desk.hold(typed.set(Language="de").leave())
    desk.bring(desk.csv("Employee;From;To;Kind;Status", f"{ANA};{day(2)};{day(2)};sickness;approved"))
    assert {"Krankheit", "genehmigt"} <= set(desk.cells().values())
    (leave,) = desk.read().problem.leave
    assert (leave.kind, leave.status, leave.start) == ("sickness", "approved", day(2))
    desk.bring(desk.csv("Mitarbeiter;Urlaubstage;Arbeitstage", f"{ANA};5;Tue"))
    assert {"Urlaubstage", "Di"} <= set(desk.cells().values())
    assert desk.read().problem.staff[0].working_days == "Tue"


def test_a_payrolls_own_column_stays_out_of_an_english_workbook(command, typed):
    told = command.hold(typed).take("Empleado;Jornada anual;Convenio", f"{ANA};290;Comercio")
    assert 'Not read: "Convenio"' in told
