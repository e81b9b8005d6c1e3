"""Teams, for the summary and the readings."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE
from xl_annual.domain.reasons import Edit
from xl_annual.domain.words import n_employees, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import tr, trn
from xl_annual.rules.balance.terms import carry_of
from xl_annual.rules.family import Reading, Statement
from xl_annual.rules.teams.terms import TEAM


def statements(year: Year) -> Iterator[Statement]:
    if (teams := year.teams) is None:
        return
    who = trn(
        "{count} team, of {employees}.",
        "{count} teams, of {employees} in all.",
        len(teams.names),
        employees=n_employees(teams.is_member.any(axis=1).sum()),
    )
    how = tr("Those present have their team's hours, times their FTE and their share of the week.")
    yield tr("Teams"), sentences(who, how)


def readings(year: Year) -> Iterator[Reading]:
    if (teams := year.teams) is None:
        return
    staff, present = year.problem.staff, year.attendance
    for k, name in enumerate(teams.names):
        members = np.flatnonzero((teams.number == k).any(axis=1))
        if len(members) == 1:
            yield (
                Edit("Staff", None, staff[members[0]].name, TEAM),
                tr("The team {team} has only one member.", team=name),
                tr("If it should have more, check how its name is spelt."),
            )
    has_mates = np.bincount(teams.circle)[teams.circle] > 1
    adrift = (present.absent - present.as_planned).sum(axis=1) > SUM_TOLERANCE
    for i in np.flatnonzero(has_mates & adrift & year.terms.must_work & (carry_of(year)[0] == 0)):
        yield (
            Edit("Staff", None, staff[i].name, TEAM),
            tr(
                "{name}'s absence is not credited at their team's hours, so the whole team's hours may move "
                "to keep that one contract.",
                name=staff[i].name,
            ),
            tr("To spare the team, count it 'as planned' in LeaveKinds, or set MaxCarryBehind."),
        )
