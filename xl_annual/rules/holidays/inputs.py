"""The entitlement, the windows in which it is to be taken, and people's wishes."""

from dataclasses import replace

from xl_annual.domain.declaration import MAX_WEEKS, Input, Table, rule_table, week_count, week_or_date
from xl_annual.domain.settings import SCALES
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Review

IN_A_ROW, MOST_AWAY = "Weeks in a row", "Most away"
DAYS_A_WEEK = 5

HOLIDAY_DAYS = Input(
    "HolidayDays",
    msgid("Days of holiday in the year"),
    "number",
    msgid("days"),
    msgid("Of a five-day week: 25 is five weeks for everyone. The plan places the weeks not yet booked."),
    maximum=DAYS_A_WEEK * MAX_WEEKS,
    personal=True,
)

_WINDOWS = rule_table(
    "HolidayWindows",
    msgid("Holiday windows"),
    msgid("One row for each season in which people take a holiday, or in which only so many may."),
    week_or_date("From", msgid("The first week or day of the season."), required=True),
    week_or_date("To", msgid("The last one."), required=True),
    week_count(
        IN_A_ROW,
        IN_A_ROW,
        msgid("Each person has a holiday of at least so many whole weeks in it."),
        required=True,
        may_be_blank=True,
    ),
    Input(
        MOST_AWAY,
        MOST_AWAY,
        "count",
        msgid("people"),
        msgid("No more of them are on holiday in any one of its weeks."),
        maximum=1e6,
    ),
)
WINDOWS = replace(_WINDOWS, columns=tuple(column for column in _WINDOWS.columns if column.name != SCALES))

WISHES = Table(
    "HolidayWishes",
    msgid("Holiday wishes"),
    msgid("Weeks that people would like. As many are granted as the cost margin allows."),
    (
        Input("Employee", "Employee", "name", "", msgid("As in Staff."), required=True),
        week_or_date("From", msgid("The first week or day wished for."), required=True),
        week_or_date("To", msgid("The last one. Blank is the same week.")),
    ),
    aside=True,
)


def check(review: Review) -> None:
    rows = review.rows(WINDOWS.name)
    for row in rows:
        if not row[IN_A_ROW] and row[MOST_AWAY] is None:
            review.error(
                row.place(IN_A_ROW),
                tr("This window asks for nothing."),
                tr("Fill in Weeks in a row or Most away, or delete the row."),
            )
    own = (scope.own(row, HOLIDAY_DAYS.name, scaled=False) for scope in review.scopes for row in scope.staff)
    if rows and any(scope.staff for scope in review.scopes) and all(days is None for days in own):
        review.error(
            review.scopes[0].place(HOLIDAY_DAYS.name) or rows[0].place("From"),
            tr("HolidayWindows has rows, but HolidayDays is blank, so there are no weeks to place."),
            tr("Fill in HolidayDays, or Holiday days in Staff."),
        )
