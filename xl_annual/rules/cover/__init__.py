"""Demand is met by staff or from outside, in its week or another, or not at all. It ties all together."""

from xl_annual.rules.cover import opening, words
from xl_annual.rules.family import Family

FAMILY = Family(folder=__name__, readings=opening.readings, statements=words.statements)
