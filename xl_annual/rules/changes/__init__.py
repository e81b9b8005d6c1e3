"""How far a replan moves from the previous plan, and the limits on that."""

from xl_annual.rules.changes import audit, easing, inputs, words
from xl_annual.rules.family import Family

FAMILY = Family(
    folder=__name__,
    settings={"Limits": inputs.SETTINGS},
    check=inputs.check,
    limit_breaches=audit.limit_breaches,
    limit_statements=words.limit_statements,
    rules=easing.rules,
    proofs=easing.proofs,
)
