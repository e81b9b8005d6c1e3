"""The weekly range, as the summary states it."""

from collections.abc import Iterator

from xl_annual.domain.words import figure, n_employees, n_hours
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.easing import MAXIMUM, MINIMUM
from xl_annual.rules.family import Statement
from xl_annual.rules.stating import own_terms, under_each_agreement


def statements(year: Year) -> Iterator[Statement]:
    problem, settings = year.problem, year.problem.settings
    for label, (low, high) in under_each_agreement(problem, tr("Weekly range"), MINIMUM, MAXIMUM):
        yield label, tr("{low} to {high} a week.", low=figure(low), high=n_hours(high))
    if own := own_terms(problem, MINIMUM, MAXIMUM):
        yield tr("Weekly range (own)"), own
    if part_time := sum(any(c.fte not in (None, 1) for c in e.contracts) for e in problem.staff):
        whom = n_employees(part_time)
        yield (
            tr("Part time"),
            tr("The general figures in hours are scaled by the FTE of {employees}.", employees=whom),
        )
    for label, (most,) in under_each_agreement(problem, tr("Time clock"), "ClockTolerance"):
        if most:
            yield label, tr("Past weeks may miss a plan or a threshold by {hours}.", hours=n_hours(most))
    if settings.hours_step:
        yield tr("Steps"), tr("Hours are planned in steps of {step}.", step=figure(settings.hours_step, 4))
