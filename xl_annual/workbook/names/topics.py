"""What a new workbook keeps out of sight, by the topics under which users ask for it."""

from collections.abc import Iterable
from dataclasses import dataclass

from xl_annual.domain.declaration import Group
from xl_annual.domain.errors import Finding, InputError
from xl_annual.languages import msgid, tr
from xl_annual.rules.cover.inputs import TASK_COLUMNS
from xl_annual.workbook.names import GROUPS, OF_RULES, SETTINGS, TABLES

Column = tuple[str, str]  # a table, and a header of it

# What every firm sees. Settings opens with these cells, in this order.
FIRST_TABLES = ("Staff", "Demand")
FIRST_SETTINGS = (
    "Employer",
    "MinWeeklyHours",
    "MaxWeeklyHours",
    "FullTimeHours",
    "HolidayDays",
    "MaxOvertimeHours",
    "OvertimeCost",
    "TempCost",
    "YearStart",
    "YearEnd",
    "PublicHolidays",
    "Language",
)


@dataclass(frozen=True)
class Topic:
    label: str
    help: str
    tables: tuple[str, ...] = ()
    columns: tuple[Column, ...] = ()
    settings: tuple[str, ...] = ()
    opened_by: str | None = None  # a table whose rows bring the whole topic into sight


def _of(table: str, *headers: str) -> tuple[Column, ...]:
    return tuple((table, header) for header in headers)


def _in(*groups: Group) -> tuple[str, ...]:
    return tuple(spec.name for group in groups for spec in GROUPS[group] if spec.name not in FIRST_SETTINGS)


def joined(topics: Iterable[Topic], label: str = "", help: str = "") -> Topic:
    each = list(topics)
    return Topic(
        label,
        help,
        tuple(dict.fromkeys(table for topic in each for table in topic.tables)),
        tuple(dict.fromkeys(column for topic in each for column in topic.columns)),
        tuple(dict.fromkeys(setting for topic in each for setting in topic.settings)),
    )


TOPICS: dict[str, Topic] = {
    "part-timers": Topic(
        msgid("Part-timers"),
        msgid("Each person's share of full time, working days, and shortest and longest week."),
        columns=_of("Staff", "FTE", "Working days", "Min weekly hours", "Max weekly hours"),
        settings=("WorkingDays",),
    ),
    "contracts": Topic(
        msgid("Joiners, leavers and own terms"),
        msgid("When a contract starts and ends, hours carried over, and a person's own overtime terms."),
        columns=_of(
            "Staff",
            "First week",
            "Last week",
            "Carried over",
            "Overtime cost",
            "Max overtime hours",
            "Notice language",
        ),
    ),
    "leave": Topic(
        msgid("Leave and sickness"),
        msgid("Booked holidays and other absences, and what each kind earns."),
        ("Leave", "LeaveKinds"),
        _of("Leave", "Total hours", "Part of day", "Status"),
    ),
    "closures": Topic(
        msgid("Days when you close"), msgid("Shutdowns, and local public holidays."), ("Closures",)
    ),
    "holidays": Topic(
        msgid("Holidays still to place"),
        msgid("People's wishes, and the weeks in which the plan may place holidays."),
        ("HolidayWishes", "HolidayWindows"),
        _of("Staff", "Holiday days"),
    ),
    "tasks": Topic(
        msgid("Several kinds of work"),
        msgid("The tasks, who can do each, what temps cost, and demand in sales or visits."),
        ("Tasks", "Skills"),
        (*_of("Staff", "Category"), *_of("Tasks", "Hours per unit", "Fixed hours")),
        ("PenaltyWeight",),
    ),
    "teams": Topic(
        msgid("Teams"), msgid("People who work the same hours as each other."), columns=_of("Staff", "Team")
    ),
    "rules": Topic(
        msgid("Rules of an agreement"),
        msgid("Averages, kinds of week, overtime tiers, balances, short notice, and several agreements."),
        tuple(name for name in OF_RULES if name != "HolidayWindows"),
        _of("Staff", "Agreement", "Weak week hours", "Strong week hours"),
        (*_in("Hours", "Balance"), "UnworkedHourCost"),
    ),
    "stock": Topic(
        msgid("Stock, delays and subcontracting"),
        msgid("Work that can be done ahead, late, or by another firm."),
        ("Tasks",),
        _of("Tasks", *(column.name for column in TASK_COLUMNS)),
    ),
    "forecast": Topic(
        msgid("Past activity, for a forecast"),
        msgid("Earlier years' figures, from which Forecast proposes the demand."),
        ("History",),
        settings=_in("Forecast"),
        opened_by="History",
    ),
    "replanning": Topic(
        msgid("Replanning"),
        msgid("The published plan, the hours really worked, absences, and limits on changes."),
        ("Leave", "PreviousPlan", "Actuals"),
        settings=_in("Replan", "Limits"),
        opened_by="PreviousPlan",
    ),
    "negotiation": Topic(
        msgid("Negotiating"),
        msgid("The rules and values to price, and the budget."),
        ("NegotiationRows", "NegotiationColumns", "TradeOffMargins"),
        settings=(*_in("Negotiate", "Limits"), "WageBill"),
        opened_by="NegotiationRows",
    ),
    "options": Topic(
        msgid("Steps, currency and the search"),
        msgid("The step of planned hours, the currency, the first day of a week, and how long to search."),
        settings=(
            "HoursStep",
            "Currency",
            "WeekStartsOn",
            "StaffRegularityWeight",
            "TempRegularityWeight",
            *_in("Solve"),
        ),
    ),
}
# The columns that are hidden while they are blank.
ON_REQUEST: tuple[Column, ...] = (
    *joined(TOPICS.values()).columns,
    *((table.name, column.name) for table in TABLES.values() for column in table.columns if column.aside),
)
TOPICS["everything"] = joined(
    [*TOPICS.values(), Topic("", "", ("FirstPlan",), ON_REQUEST, tuple(SETTINGS))],
    msgid("Everything"),
    msgid("Every sheet, column and setting that can be filled in."),
)


def topic_named(name: str) -> Topic:
    if (key := name.strip().casefold().replace(" ", "-").replace("_", "-")) in TOPICS:
        return TOPICS[key]
    message = tr("There is no topic called '{name}'.", name=name)
    raise InputError([Finding(None, message, tr("Choose one of: {choices}.", choices=", ".join(TOPICS)))])
