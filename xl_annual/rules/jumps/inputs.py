"""The setting on jumps."""

from xl_annual.domain.declaration import UP, weekly_hours
from xl_annual.languages import msgid

JUMP = weekly_hours(
    "MaxWeeklyJump",
    msgid("Largest jump between weeks"),
    msgid("The most that two whole working weeks in a row may differ."),
    personal=True,
    eases=UP,
    step=1,
)
