"""The members of a team share a timetable. `model/teams.py` ties their hours together."""

from xl_annual.rules.family import Family
from xl_annual.rules.teams import audit, easing, terms, words

FAMILY = Family(
    folder=__name__,
    readings=words.readings,
    narrow=terms.narrow,
    breaches=audit.breaches,
    statements=words.statements,
    rules=easing.rules,
    proofs=easing.proofs,
)
