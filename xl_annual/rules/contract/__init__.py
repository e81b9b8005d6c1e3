"""The contract's hours for the year, overtime above them, and hours that go unworked."""

from xl_annual.rules.contract import audit, easing, inputs, words
from xl_annual.rules.family import Family

FAMILY = Family(
    folder=__name__,
    settings=inputs.SETTINGS,
    check=inputs.check,
    makes_sense=inputs.makes_sense,
    breaches=audit.breaches,
    charges=audit.charges,
    tallies=audit.tallies,
    statements=words.statements,
    rules=easing.rules,
    proofs=easing.proofs,
)
