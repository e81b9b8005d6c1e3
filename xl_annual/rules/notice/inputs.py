"""The table of notice."""

from xl_annual.domain.declaration import (
    DOWN,
    MAX_FIGURE,
    UP,
    Input,
    hourly_rate,
    rule_table,
    week_count,
    weekly_hours,
)
from xl_annual.domain.settings import APPLIES_TO
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Review

ADDED, REMOVED = "Cost per added hour", "Cost per removed hour"
PER_WEEK, PER_MONTH, MOST = "Cost per changed week", "Cost per changed month", "Most changed weeks"
COSTS = (ADDED, REMOVED, PER_WEEK, PER_MONTH)
SCALE = ("Published up to", "Added above")  # rows that differ in these do not take each other's weeks

NOTICE = rule_table(
    "Notice",
    "Notice",
    msgid("One row for each length of notice at which a replan's changes cost money, or are limited."),
    week_count("Within", "Within", msgid("Up to so many weeks after the last one worked."), 1, required=True),
    hourly_rate(ADDED, ADDED, msgid("On top of any overtime."), eases=DOWN),
    hourly_rate(REMOVED, REMOVED, msgid("For each hour that a week loses."), eases=DOWN),
    Input(
        PER_WEEK,
        PER_WEEK,
        "money",
        msgid("money"),
        msgid("For each person and week that changes."),
        maximum=MAX_FIGURE,
        eases=DOWN,
    ),
    week_count(MOST, MOST, msgid("For each person, in one replan."), eases=UP, step=1, is_limit=True),
    Input(
        PER_MONTH,
        PER_MONTH,
        "money",
        msgid("money"),
        msgid("For each person and month with a changed week."),
        maximum=MAX_FIGURE,
        eases=DOWN,
        aside=True,
    ),
    weekly_hours("Added above", "Added above", msgid("Added hours cost only above these."), aside=True),
    weekly_hours(
        "Published up to",
        "Published up to",
        msgid("The row is only for weeks that had at most these hours."),
        aside=True,
    ),
)


def check(review: Review) -> None:
    for row in review.rows(NOTICE.name):
        if row[PER_MONTH] is not None and not review.is_dated():
            message = tr("Months need dates, but YearStart is blank.")
            review.error(
                row.place(PER_MONTH), message, tr("Fill in YearStart, or use Cost per changed week.")
            )
    for earlier, later in review.pairs(NOTICE.name):
        alike = all(earlier[column] == later[column] for column in ("Within", *SCALE))
        if alike and (earlier[APPLIES_TO] is None) == (later[APPLIES_TO] is None):
            message = tr("Row {row} is for the same weeks and the same people.", row=earlier.row)
            review.error(later.place("Within"), message, tr("Join the two rows, or correct one."))
