"""Demand is met by staff, by temps, or not at all. This rule ties everyone together."""

from xl_annual.rules.cover import words
from xl_annual.rules.family import Family

FAMILY = Family(folder=__name__, statements=words.statements)
