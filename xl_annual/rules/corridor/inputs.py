"""The setting of the weekly corridor."""

from xl_annual.domain.declaration import UP, share
from xl_annual.languages import msgid

CORRIDOR = share(
    "WeeklyCorridor",
    msgid("Weeks stay this close to the mean week"),
    msgid("Up or down, as a share of each person's own mean week. The weekly range holds too."),
    personal=True,
    eases=UP,
    step=0.01,
)
