"""The settings of the pools."""

from xl_annual.domain.declaration import UP, week_count, weekly_hours, yearly_hours
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Review

USUAL, POOL, FLEXIBLE = "UsualWeekHours", "MaxPoolHours", "MaxFlexibleWeeks"

SETTINGS = (
    weekly_hours(
        USUAL,
        msgid("The usual week"),
        msgid("What the next two start from. Blank is each person's mean week."),
        personal=True,
    ),
    yearly_hours(
        POOL,
        msgid("Most hours above the usual week"),
        msgid("For each employee, over the year."),
        personal=True,
        eases=UP,
        step=8,
    ),
    week_count(
        FLEXIBLE,
        msgid("Most weeks other than usual"),
        msgid("For each employee, over the year."),
        personal=True,
        eases=UP,
        step=1,
    ),
)


def check(review: Review) -> None:
    is_used = any(scope[name] is not None for scope in review.scopes for name in (POOL, FLEXIBLE))
    for scope in review.scopes:
        if scope[USUAL] is not None and not (is_used or review.varied(POOL) or review.varied(FLEXIBLE)):
            review.error(
                scope.place(USUAL),
                tr("UsualWeekHours is set, but no pool starts from it: that is half a rule."),
                tr("Fill in MaxPoolHours or MaxFlexibleWeeks, or clear UsualWeekHours."),
            )
        if scope[POOL] is not None or scope[FLEXIBLE] is not None:
            review.in_order(scope, "MinWeeklyHours", USUAL)
            review.in_order(scope, USUAL, "MaxWeeklyHours")
