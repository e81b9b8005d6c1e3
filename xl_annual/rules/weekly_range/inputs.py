"""The settings of the weekly range."""

from collections.abc import Mapping

from xl_annual.domain.declaration import DOWN, UP, Group, Input, weekly_hours
from xl_annual.languages import msgid
from xl_annual.rules.easing import MAXIMUM, MINIMUM
from xl_annual.rules.review import Review

SETTINGS: Mapping[Group, tuple[Input, ...]] = {
    "Hours": (
        weekly_hours(
            MINIMUM,
            msgid("Shortest week"),
            msgid("No working week has fewer hours."),
            required=True,
            personal=True,
            eases=DOWN,
            step=1,
        ),
        weekly_hours(
            MAXIMUM,
            msgid("Longest week"),
            msgid("No week has more hours."),
            required=True,
            personal=True,
            eases=UP,
            step=1,
        ),
    )
}


def check(review: Review) -> None:
    for scope in review.scopes:
        review.in_order_for_each(scope, MINIMUM, MAXIMUM)
