"""How one timetable for all stands in a plan's way."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Floats, Integers
from xl_annual.domain.words import figure, n_hours, sentences, week_list, week_name, week_numbers
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.contract.terms import counted_in_closed_weeks, hours_owed
from xl_annual.rules.easing import MAXIMUM, MINIMUM, Proof, Rule, Sums
from xl_annual.rules.teams.terms import TEAM, circles_of, ties_of


def rules(year: Year) -> Iterator[Rule]:
    if year.teams is not None:
        yield Rule(TEAM, _words, lambda year, i: (), background=_furthest_apart)


def _team_of(year: Year, i: int) -> str:
    assert year.teams is not None
    return year.teams.names[year.teams.number[i].max()]


def _words(year: Year, i: int) -> str:
    return tr("one timetable for all of {team}", team=_team_of(year, i))


def _furthest_apart(year: Year, i: int) -> str:
    """Each member needs some mean of the team's hours over their own open weeks."""
    assert year.teams is not None
    members = np.flatnonzero((circles_of(year) == circles_of(year)[i]) & year.is_open.any(axis=1))
    if len(members) < 2:
        return ""
    left = (hours_owed(year) - counted_in_closed_weeks(year, year.kept))[members]
    means = left / (year.teams.size * year.attendance.share * year.is_open)[members].sum(axis=1)
    if means.max() - means.min() <= SUM_TOLERANCE:
        differ = week_numbers(np.ptp((year.attendance.share * year.is_open)[members], axis=0) > 1e-9)
        weeks = week_list(differ, year.problem.settings)
        return tr("The leave of its members differs in {weeks}.", weeks=weeks) if differ else ""
    pair = members[[means.argmax(), means.argmin()]]
    first, second = (year.problem.staff[j].name for j in pair)
    needs = tr(
        "{first} needs the team to average {more} hours a week, and {second} {fewer}.",
        first=first,
        more=figure(means.max()),
        second=second,
        fewer=figure(means.min()),
    )
    return sentences(needs, _why(year, pair, left[[means.argmax(), means.argmin()]]))


def _why(year: Year, pair: Integers, left: Floats) -> str:
    share = (year.attendance.share * year.is_open)[pair]
    differ, settings = week_numbers(np.abs(share[0] - share[1]) > 1e-9), year.problem.settings
    if abs(share[0].sum() - share[1].sum()) > 1e-9:
        return tr(
            "Their leave differs in {weeks}, which leaves them {first} and {second} weeks of work.",
            weeks=week_list(differ, settings),
            first=figure(share[0].sum()),
            second=figure(share[1].sum()),
        )
    return tr(
        "They have {first} and {second} to work in as many weeks, which is not in proportion to their FTE.",
        first=n_hours(left[0]),
        second=n_hours(left[1]),
    )


def proofs(sums: Sums) -> Iterator[Proof]:
    if (teams := ties_of(sums.year)) is None:
        return
    year, high = sums.year, np.where(sums.year.is_open, sums.high, np.nan)
    too_high = year.is_open & (sums.low <= high) & (sums.low > teams.across(high, np.fmin) + WEEK_TOLERANCE)

    def says(i: int) -> str:
        t = int(too_high[i].argmax())
        mates = np.flatnonzero(teams.number[:, t] == teams.number[i, t])
        j = mates[np.nanargmin((high / teams.scale)[mates, t])]
        return tr(
            "In {week}, the minimum of {name} needs {team} to work at least {low} hours, but the maximum "
            "of {other} allows it only {high}.",
            week=week_name(t + 1, year.problem.settings),
            name=sums.name(i),
            team=teams.names[teams.number[i, t]],
            low=figure(sums.low[i, t] / teams.scale[i, t]),
            other=sums.name(j),
            high=figure(high[j, t] / teams.scale[j, t]),
        )

    yield Proof((TEAM, MINIMUM, MAXIMUM), too_high.any(axis=1), too_high, says)
