"""The table of averages, and the two settings that are shorthand for one row of it."""

from xl_annual.domain.declaration import (
    DOWN,
    UP,
    choice,
    hours_in_all,
    rule_table,
    week_count,
    weekly_hours,
    yes_or_no,
)
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Record, Review, known

LENGTH, AVERAGE, LEAVE = "AverageWeeks", "MaxAverageHours", "LeaveInAverage"
MONTHS = {"month": 1, "quarter": 3, "half-year": 6}

SETTINGS = (
    week_count(
        LENGTH,
        msgid("Length of the rolling average"),
        msgid("How many weeks in a row are averaged. Set it together with the highest average."),
        1,
        personal=True,
    ),
    weekly_hours(
        AVERAGE,
        msgid("Highest rolling average"),
        msgid("No such run of weeks averages more."),
        personal=True,
        eases=UP,
        step=1,
    ),
    choice(
        LEAVE,
        msgid("Leave in the rolling average"),
        msgid("skip: jump over leave. break: a run that holds leave is not limited. zero: leave is 0 hours."),
        "skip",
        "break",
        "zero",
        personal=True,
    ),
)
AVERAGES = rule_table(
    "Averages",
    "Averages",
    msgid("One row for each limit on the mean of several weeks."),
    week_count("Weeks", "Weeks", msgid("The length of a window. Blank for one of the calendar's."), 1),
    choice(
        "Kind",
        "Kind",
        msgid("rolling (blank): any such run. fixed: blocks from week 1. Or by the calendar."),
        "rolling",
        "fixed",
        *MONTHS,
    ),
    weekly_hours("Lowest", "Lowest", msgid("No window averages less."), eases=DOWN, step=1),
    weekly_hours("Highest", "Highest", msgid("No window averages more."), eases=UP, step=1),
    yes_or_no("Short spans", msgid("With yes, someone with fewer weeks is limited over those.")),
    hours_in_all(
        "Lowest total",
        "Lowest total",
        msgid("No window has fewer hours in all."),
        aside=True,
        eases=DOWN,
        step=1,
    ),
)
BOUNDS = ("Lowest", "Highest", "Lowest total")


def check(review: Review) -> None:
    for scope in review.scopes:
        review.needs(scope, LENGTH, AVERAGE)
        review.needs(scope, AVERAGE, LENGTH)
        if known(scope[LENGTH]) and review.weeks and scope[LENGTH] > review.weeks:
            message = tr(
                "AverageWeeks is longer than the year's {weeks} weeks, so it limits nothing.",
                weeks=review.weeks,
            )
            review.remark(scope.place(LENGTH), message, "")
    for row in review.rows(AVERAGES.name):
        _check_row(review, row)
    for one, other in review.pairs(AVERAGES.name):
        if (one["Weeks"], one["Kind"] or "rolling") != (other["Weeks"], other["Kind"] or "rolling"):
            continue
        for low, high in ((one, other), (other, one)):
            if known(low["Lowest"], high["Highest"]) and low["Lowest"] > high["Highest"]:
                message = tr(
                    "This Lowest is above the Highest in {cell}, for the same windows.",
                    cell=high.place("Highest").cell,
                )
                review.error(low.place("Lowest"), message, tr("Correct one of them."))


def _check_row(review: Review, row: Record) -> None:
    review.in_order(row, "Lowest", "Highest")
    if all(row[column] is None for column in BOUNDS):
        review.error(
            row.place("Highest"),
            tr("This row of Averages limits nothing."),
            tr("Fill in Lowest or Highest, or delete the row."),
        )
    if row["Kind"] not in MONTHS and row["Weeks"] is None:
        review.error(
            row.place("Weeks"),
            tr("This average has no length."),
            tr("Fill in Weeks, or choose a Kind of the calendar."),
        )
    if row["Kind"] in MONTHS and not review.is_dated():
        review.error(
            row.place("Kind"),
            tr("Months need dates, but YearStart is blank."),
            tr("Fill in YearStart, or use fixed blocks of weeks."),
        )
    if row["Kind"] in MONTHS and row["Weeks"] is not None:
        review.remark(
            row.place("Weeks"), tr("The calendar says how long this window is, so Weeks is not used."), ""
        )
