"""Holidays, for the summary and the readings."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.dates import weeks_between
from xl_annual.domain.reasons import Edit
from xl_annual.domain.words import figure, n_employees, n_weeks, week_list, week_numbers
from xl_annual.domain.year import Year
from xl_annual.languages import tr, trn
from xl_annual.rules.family import Reading, Statement
from xl_annual.rules.holidays.inputs import DAYS_A_WEEK, HOLIDAY_DAYS, IN_A_ROW, MOST_AWAY, WINDOWS
from xl_annual.rules.holidays.terms import NOISE, entitlement_of
from xl_annual.rules.stating import cell_for, own_terms, row_statement, under_each_agreement

FEW_WEEKS = 4  # of holiday in a year
WHOLE_YEAR = 50  # weeks; a season may well have no holiday in it


def statements(year: Year) -> Iterator[Statement]:
    problem = year.problem
    if entitlement_of(year) is None:
        return
    for label, (days,) in under_each_agreement(problem, tr("Holiday entitlement"), HOLIDAY_DAYS.name):
        if days is not None:
            yield label, tr("{days} days of a five-day week, booked or placed.", days=figure(days))
    if own := own_terms(problem, HOLIDAY_DAYS.name):
        yield tr("Holiday entitlement (own)"), own
    for row in year.rows(WINDOWS.name):
        season = weeks_between(problem.settings, problem.weeks, row["From"], row["To"])
        weeks, said = week_list(week_numbers(season), problem.settings), []
        if run := row[IN_A_ROW]:
            said.append(tr("A holiday of {run} in a row within {weeks}.", run=n_weeks(run), weeks=weeks))
        if (most := row[MOST_AWAY]) is not None:
            said.append(
                tr("At most {people} on holiday at once in {weeks}.", people=n_employees(most), weeks=weeks)
            )
        yield row_statement(problem, row, *said)


def readings(year: Year) -> Iterator[Reading]:
    entitlement, present = entitlement_of(year), year.attendance
    booked = present.holiday.sum(axis=1)
    at_work = year.span - present.absent.sum(axis=1) / year.problem.weeks
    lacking = (booked < FEW_WEEKS * at_work - 1 / DAYS_A_WEEK + NOISE) & (at_work > 0.25)
    lacking &= True if entitlement is None else ~entitlement.has
    if year.problem.weeks >= WHOLE_YEAR and lacking.any():
        yield (
            Edit(HOLIDAY_DAYS.name, None),
            trn(
                "{count} employee has under four weeks of holiday a year, so hours are planned in weeks "
                "that they may yet book.",
                "{count} employees have under four weeks of holiday a year, so hours are planned in weeks "
                "that they may yet book.",
                lacking.sum(),
            ),
            tr("Set HolidayDays, and the plan places the weeks that are not booked."),
        )
    if entitlement is None:
        return
    for i in np.flatnonzero(entitlement.has & (booked > entitlement.due + 0.5 / DAYS_A_WEEK)).tolist():
        yield (
            cell_for(year, i, HOLIDAY_DAYS.name),
            tr(
                "{name} has booked {booked} days of holiday, and is entitled to {due}.",
                name=year.problem.staff[i].name,
                booked=figure(DAYS_A_WEEK * booked[i], 1),
                due=figure(DAYS_A_WEEK * entitlement.due[i], 1),
            ),
            tr("If some are public holidays or other leave, give them that Kind."),
        )
