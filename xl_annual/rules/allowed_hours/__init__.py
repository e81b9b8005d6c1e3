"""A list of the hours that a week may have: timetables, or spans with gaps between them."""

from xl_annual.rules.allowed_hours import audit, inputs, terms, words
from xl_annual.rules.family import Family

FAMILY = Family(
    folder=__name__,
    tables=(inputs.ALLOWED_HOURS,),
    check=inputs.check,
    readings=words.readings,
    narrow=terms.narrow,
    breaches=audit.breaches,
    statements=words.statements,
    rules=words.rules,
)
