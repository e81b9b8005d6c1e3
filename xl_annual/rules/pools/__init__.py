"""A usual week, and a pool of hours or of weeks by which the year may depart from it."""

from xl_annual.rules.family import Family
from xl_annual.rules.pools import audit, inputs, words

FAMILY = Family(
    folder=__name__,
    settings={"Balance": inputs.SETTINGS},
    check=inputs.check,
    breaches=audit.breaches,
    tallies=audit.tallies,
    statements=words.statements,
    rules=words.rules,
)
