"""The running balance of hours: its corridor during the year, and what may be carried into the next."""

from xl_annual.rules.balance import audit, inputs, words
from xl_annual.rules.family import Family

FAMILY = Family(
    folder=__name__,
    settings={"Balance": inputs.SETTINGS},
    check=inputs.check,
    breaches=audit.breaches,
    tallies=audit.tallies,
    statements=words.statements,
    rules=words.rules,
)
