"""The hours that one week may have: its range, its step, none in leave, and no other than it was given."""

from xl_annual.rules.family import Family
from xl_annual.rules.weekly_range import audit, easing, inputs, words

FAMILY = Family(
    folder=__name__,
    settings=inputs.SETTINGS,
    check=inputs.check,
    breaches=audit.breaches,
    statements=words.statements,
    rules=easing.rules,
    proofs=easing.proofs,
)
