"""Averages over windows of weeks: rolling ones, fixed blocks, and months."""

from xl_annual.rules.averages import audit, easing, inputs, words
from xl_annual.rules.family import Family

FAMILY = Family(
    folder=__name__,
    settings={"Hours": inputs.SETTINGS},
    tables=(inputs.AVERAGES,),
    check=inputs.check,
    readings=words.readings,
    breaches=audit.breaches,
    statements=words.statements,
    rules=easing.rules,
    proofs=easing.proofs,
)
