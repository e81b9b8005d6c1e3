"""Kinds of week: how many of a person's weeks may lie in a band of hours, in the year and in a row."""

from xl_annual.rules.family import Family
from xl_annual.rules.week_counts import audit, easing, inputs, words

FAMILY = Family(
    folder=__name__,
    settings=inputs.SETTINGS,
    tables=(inputs.WEEK_COUNTS,),
    check=inputs.check,
    makes_sense=inputs.makes_sense,
    breaches=audit.breaches,
    limit_breaches=audit.limit_breaches,
    tallies=audit.tallies,
    statements=words.statements,
    limit_statements=words.limit_statements,
    rules=easing.rules,
    proofs=easing.proofs,
)
