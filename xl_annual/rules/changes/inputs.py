"""The limits on changes."""

from typing import Any

from xl_annual.domain.declaration import UP, week_count, weekly_hours
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Review

WEEKS, WEEKLY, MEAN, WEIGHTED = "MaxChangedWeeks", "MaxWeeklyChange", "MaxMeanChange", "MaxWeightedMeanChange"
WINDOW, WINDOW_MEAN = "ChangeWindowWeeks", "MaxWindowMeanChange"

_LIMIT: dict[str, Any] = {"is_limit": True, "personal": True, "eases": UP, "step": 1}
SETTINGS = (
    week_count(
        WEEKS, msgid("Most changed weeks"), msgid("Per employee. Blank is no limit; 0 is a limit."), **_LIMIT
    ),
    weekly_hours(
        WEEKLY, msgid("Largest change in a week"), msgid("Up or down, for each employee."), **_LIMIT
    ),
    weekly_hours(
        MEAN, msgid("Largest mean change"), msgid("Over each employee's open working weeks."), **_LIMIT
    ),
    weekly_hours(
        WEIGHTED,
        msgid("Largest weighted mean change"),
        msgid("Like the mean change, with added hours weighted."),
        **_LIMIT,
    ),
    week_count(
        WINDOW,
        msgid("Length of the change window"),
        msgid("How many open weeks in a row the next limit looks at."),
        1,
        personal=True,
    ),
    weekly_hours(
        WINDOW_MEAN,
        msgid("Largest mean change in a window"),
        msgid("For each employee, over any such run of open weeks."),
        **_LIMIT,
    ),
)


def check(review: Review) -> None:
    axis = review.varied(WINDOW_MEAN)
    for scope in review.scopes if review.limits_matter else ():
        review.needs(scope, WINDOW_MEAN, WINDOW)
        if not axis and not review.axes_unread:
            review.needs(scope, WINDOW, WINDOW_MEAN)
        elif axis and review.axes_matter and scope[WINDOW] is None and scope[WINDOW_MEAN] is None:
            review.error(
                scope.place(WINDOW) or axis,
                tr("The negotiation table varies MaxWindowMeanChange, but ChangeWindowWeeks is blank."),
                tr("Fill in ChangeWindowWeeks, or vary another limit."),
            )
