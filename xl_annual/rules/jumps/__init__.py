"""How far two whole working weeks in a row may differ."""

from xl_annual.rules.family import Family
from xl_annual.rules.jumps import audit, inputs, terms, words

FAMILY = Family(
    folder=__name__,
    settings={"Hours": (inputs.JUMP,)},
    follow=terms.follow,
    breaches=audit.breaches,
    statements=words.statements,
    rules=words.rules,
)
