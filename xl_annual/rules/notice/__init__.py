"""Notice: what a change costs, and how many are allowed, by how soon the week comes."""

from xl_annual.rules.family import Family
from xl_annual.rules.notice import audit, inputs, words

FAMILY = Family(
    folder=__name__,
    tables=(inputs.NOTICE,),
    check=inputs.check,
    readings=words.readings,
    limit_breaches=audit.limit_breaches,
    charges=audit.charges,
    tallies=audit.tallies,
    limit_statements=words.limit_statements,
    rules=words.rules,
)
