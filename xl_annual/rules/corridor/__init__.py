"""Weeks stay within a share of the person's mean week, as a part-timer's do within a third."""

from xl_annual.rules.corridor import audit, inputs, terms, words
from xl_annual.rules.family import Family

FAMILY = Family(
    folder=__name__,
    settings={"Balance": (inputs.CORRIDOR,)},
    narrow=terms.narrow,
    breaches=audit.breaches,
    statements=words.statements,
    rules=words.rules,
)
