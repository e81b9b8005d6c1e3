"""The tables that describe the people and the work."""

from dataclasses import replace
from typing import get_args

from xl_annual.domain.declaration import (
    MAX_FIGURE,
    MAX_WEEKS,
    Input,
    Table,
    hourly_rate,
    week_or_date,
    weekly_hours,
)
from xl_annual.domain.problem import HOLIDAY, PUBLIC_HOLIDAY, CountsAs
from xl_annual.domain.settings import WEEK_HOURS
from xl_annual.languages import msgid
from xl_annual.rules.cover.inputs import TASK_COLUMNS
from xl_annual.workbook.names.cells import LANGUAGE, SETTINGS


def _name(name: str, help: str) -> Input:
    return Input(name, name, "name", "", help, required=True)


def _own(column: str, setting: str) -> Input:
    return replace(
        SETTINGS[setting],
        name=column,
        label=column,
        required=False,
        help=msgid("This employee's own value. Blank uses the general one."),
    )


EMPLOYEE = _name("Employee", msgid("As in Staff."))
_KINDS = (HOLIDAY, "sickness", "training", "parental", "other")

STAFF = Table(
    "Staff",
    msgid("Staff"),
    msgid("One row for each employee, and one more for each change of contract."),
    (
        _name("Employee", msgid("A name or a staff number, different for each person.")),
        replace(
            _name("Category", msgid("People of one category can do the same tasks. See Skills.")),
            required=False,
        ),
        Input(
            "Annual hours",
            "Annual hours",
            "hours",
            msgid("hours a year"),
            msgid(
                "The contract's hours. For a joiner or a leaver, those of their weeks. "
                "Blank is worked out from FullTimeHours."
            ),
            maximum=MAX_WEEKS * WEEK_HOURS,
            usual=(20, MAX_WEEKS * WEEK_HOURS),
        ),
        _own("Overtime cost", "OvertimeCost"),
        _own("Min weekly hours", "MinWeeklyHours"),
        _own("Max weekly hours", "MaxWeeklyHours"),
        _own("Max overtime hours", "MaxOvertimeHours"),
        _own("Weak week hours", "WeakWeekHours"),
        _own("Strong week hours", "StrongWeekHours"),
        week_or_date("First week", msgid("The contract's first week or day. Blank is the year's first.")),
        week_or_date("Last week", msgid("The contract's last week or day. Blank is the year's last.")),
        Input(
            "FTE",
            "FTE",
            "number",
            "",
            msgid(
                "The share of full time: 0.8, 80% or 28/35. It scales the general "
                "rules that are in hours. Blank is 1."
            ),
            maximum=1.5,
            above_minimum=True,
            aside=True,
        ),
        Input(
            "Working days",
            "Working days",
            "weekdays",
            "",
            msgid("Such as Tue-Sat, or Mon Tue Thu Fri. Blank uses the general ones."),
            aside=True,
        ),
        Input(
            "Carried over",
            "Carried over",
            "hours",
            msgid("hours"),
            msgid("Ahead (+) or behind (-) when the year starts."),
            -2000,
            2000,
            aside=True,
        ),
        Input(
            "Agreement", "Agreement", "name", "", msgid("As in Agreements. Blank uses Settings."), aside=True
        ),
        Input(
            "Team",
            "Team",
            "name",
            "",
            msgid("Members share a timetable: its hours times their FTE and their share of the week."),
            aside=True,
            since=4,
        ),
        replace(_own("Holiday days", "HolidayDays"), aside=True, since=4),
        replace(_own("Notice language", LANGUAGE.name), aside=True),
    ),
    required=True,
)

LEAVE = Table(
    "Leave",
    msgid("Leave"),
    msgid("One row for each holiday or absence."),
    (
        _name("Employee", msgid("As in Staff, or All.")),
        week_or_date("From", msgid("The first week or day away. A day may have a time."), required=True),
        replace(
            week_or_date(
                "To", msgid("The last week or day away. Blank is until further notice."), required=True
            ),
            may_be_blank=True,
        ),
        Input(
            "Kind",
            "Kind",
            "text",
            "",
            msgid("Blank or holiday earns no hours. Any other kind is credited."),
            choices=_KINDS,
        ),
        weekly_hours(
            "Hours",
            "Hours",
            msgid("The credit for each whole week of absence. Blank is the person's mean week."),
        ),
        Input(
            "Total hours",
            "Total hours",
            "hours",
            msgid("hours"),
            msgid("The credit for the whole absence, in place of Hours."),
            maximum=MAX_WEEKS * WEEK_HOURS,
            aside=True,
        ),
        Input(
            "Part of day",
            "Part of day",
            "number",
            "",
            msgid("0.5 is half of each of these days. Blank is all."),
            maximum=1,
            above_minimum=True,
            aside=True,
        ),
        Input(
            "Status",
            "Status",
            "text",
            "",
            msgid("Refused and cancelled rows are left out. Pending ones count."),
            choices=("approved", "pending", "refused", "cancelled"),
            aside=True,
        ),
    ),
)

CLOSURES = Table(
    "Closures",
    msgid("Closures"),
    msgid("Leave for many people in one row."),
    (
        week_or_date("From", msgid("The first week or day closed."), required=True),
        week_or_date("To", msgid("The last one. Blank is the same day or week.")),
        Input("Name", "Name", "text", "", msgid("Results list it.")),
        Input(
            "Kind",
            "Kind",
            "text",
            "",
            msgid("As in Leave. Blank is holiday."),
            choices=(*_KINDS, PUBLIC_HOLIDAY),
        ),
        Input(
            "Applies to",
            "Applies to",
            "name",
            "",
            msgid("An employee, a category, a team or an agreement. Blank or All is everyone."),
        ),
    ),
    aside=True,
)

LEAVE_KINDS = Table(
    "LeaveKinds",
    msgid("Kinds of leave"),
    msgid("What each of your own kinds of leave earns."),
    (
        _name("Kind", msgid("As typed in Leave or Closures.")),
        Input(
            "Counts as",
            "Counts as",
            "choice",
            "",
            msgid(
                "holiday: earns nothing. mean week. as planned: the published hours. "
                "no credit: to be made up."
            ),
            choices=get_args(CountsAs),
            required=True,
        ),
        Input(
            "Replaces holiday",
            "Replaces holiday",
            "yes or no",
            "",
            msgid("Whether it is credited on days of holiday, which are then not taken."),
            choices=("yes", "no"),
        ),
    ),
    aside=True,
)

TASKS = Table(
    "Tasks",
    msgid("Tasks"),
    msgid("One row for each kind of work."),
    (
        _name("Task", msgid("Demand has a column of this name.")),
        hourly_rate("Temp cost", "Temp cost", msgid("Blank: temps cannot do this task.")),
        Input(
            "Max temp hours",
            "Max temp hours",
            "hours",
            msgid("hours a week"),
            msgid("Blank is no cap."),
            maximum=MAX_FIGURE,
        ),
        hourly_rate(
            "Shortage cost",
            "Shortage cost",
            msgid("The cost of demand left unmet. Blank: it must all be met."),
        ),
        Input(
            "Hours per unit",
            "Hours per unit",
            "number",
            msgid("hours"),
            msgid("Demand is then typed in units, such as sales or visits, and each needs this many hours."),
            maximum=1e6,
            usual=(0, 100),
            aside=True,
        ),
        Input(
            "Fixed hours",
            "Fixed hours",
            "hours",
            msgid("hours a week"),
            msgid("Added to each week's demand. A week with closed days has its part."),
            maximum=MAX_FIGURE,
            aside=True,
        ),
        *TASK_COLUMNS,
    ),
)

SKILLS = Table(
    "Skills",
    msgid("Skills"),
    msgid("One row for each task that a category can do."),
    (
        _name("Category", msgid("As in Staff.")),
        _name("Task", msgid("As in Tasks.")),
        Input(
            "Efficiency",
            "Efficiency",
            "number",
            "",
            msgid("The demand that one hour meets: 1 is full speed."),
            maximum=10,
            required=True,
        ),
        Input(
            "Penalty",
            "Penalty",
            "number",
            msgid("per hour"),
            msgid("Higher keeps the category off the task. Blank is 0."),
            maximum=1e6,
        ),
    ),
)

DEMAND = Table(
    "Demand",
    msgid("Demand"),
    msgid("One row for each week, day or month, and one column for each task."),
    (
        Input(
            "Week",
            "Week",
            "week",
            msgid("week"),
            msgid("Counted from 1; or a date, or a month."),
            1,
            MAX_WEEKS,
            required=True,
        ),
    ),
    "by task",
    Input(
        "Hours",
        "Hours",
        "hours",
        msgid("hours"),
        msgid("The hours that the task needs. Type 0 for none."),
        maximum=MAX_FIGURE,
        required=True,
    ),
    required=True,
)
