"""Tiers of overtime: dearer hours beyond a threshold of the year, and overtime that is paid by the week."""

from xl_annual.rules.family import Family
from xl_annual.rules.overtime import audit, inputs, words

FAMILY = Family(
    folder=__name__,
    tables=(inputs.TIERS,),
    check=inputs.check,
    readings=words.readings,
    makes_sense=inputs.makes_sense,
    tallies=audit.tallies,
    statements=words.statements,
    rules=words.rules,
)
