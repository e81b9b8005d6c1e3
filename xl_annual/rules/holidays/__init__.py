"""The weeks of holiday that nobody has booked yet. `stages/holidays.py` places them before any hours."""

from xl_annual.rules.family import Family
from xl_annual.rules.holidays import audit, inputs, words

FAMILY = Family(
    folder=__name__,
    settings={"Year": (inputs.HOLIDAY_DAYS,)},
    tables=(inputs.WINDOWS,),
    check=inputs.check,
    readings=words.readings,
    breaches=audit.breaches,
    tallies=audit.tallies,
    statements=words.statements,
)
