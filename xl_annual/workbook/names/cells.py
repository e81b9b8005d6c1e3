"""The single cells: those of the families of rules, and those that belong to none."""

from dataclasses import replace
from typing import get_args

from xl_annual.domain.dates import WEEKDAYS
from xl_annual.domain.declaration import (
    DOWN,
    MAX_FIGURE,
    MAX_WEEKS,
    UP,
    Group,
    Input,
    choice,
    hourly_rate,
    share,
    week_count,
    weekly_hours,
)
from xl_annual.domain.implied import TEMP_COST
from xl_annual.languages import LANGUAGES, msgid
from xl_annual.rules import FAMILIES
from xl_annual.workbook.names.history import FORECAST_SETTINGS

MAX_SUM = 1e15  # of money for the whole firm


def _sum(name: str, label: str, help: str, *, above_minimum: bool = False) -> Input:
    return Input(name, label, "money", msgid("money"), help, maximum=MAX_SUM, above_minimum=above_minimum)


def _weight(name: str, label: str, help: str) -> Input:
    return Input(name, label, "number", "", help, maximum=1e6, usual=(0, 100))


LANGUAGE = Input(
    "Language",
    msgid("Language"),
    "language",
    "",
    msgid("Of results, messages and notices: en, fr, es or de. Upgrade then redraws the sheets in it."),
    choices=tuple(LANGUAGES),
    since=5,
)

_OF_NO_RULE: dict[Group, tuple[Input, ...]] = {
    "Year": (
        Input(
            "Employer",
            msgid("Employer"),
            "text",
            "",
            msgid("The name at the head of each employee's notice."),
            since=5,
        ),
        Input(
            "YearStart",
            msgid("First day of the year"),
            "date",
            msgid("date"),
            msgid("Needed for anything given by dates. Results then show dates beside the weeks."),
        ),
        Input(
            "YearEnd",
            msgid("Last day of the year"),
            "date",
            msgid("date"),
            msgid(
                "Makes weeks calendar weeks: week 1 is the one that holds the first day. "
                "Blank: weeks run from the first day, and Demand's rows say how many."
            ),
        ),
        Input(
            "WeekStartsOn",
            msgid("A week starts on"),
            "weekdays",
            "",
            msgid("Used with the last day of the year."),
            choices=WEEKDAYS,
        ),
        Input(
            "PublicHolidays",
            msgid("Public holidays of"),
            "text",
            "",
            msgid(
                "A country or region, such as FR, DE-BY or ES-CT. Nobody works on those days. "
                "Leave it blank if you open on them."
            ),
        ),
        Input(
            "WorkingDays",
            msgid("Working days in a week"),
            "count",
            msgid("days"),
            msgid("Counted from Monday, for those with no Working days of their own in Staff."),
            1,
            7,
            personal=True,
        ),
        Input(
            "HoursStep",
            msgid("Plan in steps of"),
            "hours",
            msgid("hours"),
            msgid("Planned hours are multiples of this: 0.25 gives quarter hours. Blank allows any figure."),
            0,
            24,
            above_minimum=True,
        ),
        Input("Currency", msgid("Currency"), "text", "", msgid("Shown beside costs, for example EUR.")),
        LANGUAGE,
    ),
    "Cost": (
        hourly_rate(
            TEMP_COST,
            msgid("Temp cost"),
            msgid(
                "Temps then cover what staff cannot. Blank: staff must meet all demand. "
                "With several kinds of work, each has its own in Tasks."
            ),
            since=5,
        ),
        _weight(
            "PenaltyWeight",
            msgid("Weight of skill penalties"),
            msgid("Multiplies the penalties in Skills. It steers people to their own tasks; nobody pays it."),
        ),
        _weight(
            "StaffRegularityWeight",
            msgid("Weight of even weeks for staff"),
            msgid("Among the cheapest plans, how much even weeks for employees matter."),
        ),
        _weight(
            "TempRegularityWeight",
            msgid("Weight of even weeks for temps"),
            msgid("Among the cheapest plans, how much an even use of temps matters."),
        ),
        _sum(
            "WageBill",
            msgid("Wage bill for the year"),
            msgid("Results then give each difference in cost as a share of this. It changes no plan."),
            above_minimum=True,
        ),
    ),
    "Replan": (
        Input(
            "LastWorkedWeek",
            msgid("Last week worked"),
            "week",
            msgid("week"),
            msgid("Weeks up to this one are past. Needed to replan; 0 if the year has not begun."),
            0,
            MAX_WEEKS,
        ),
        week_count(
            "FrozenWeeks",
            msgid("Weeks of notice"),
            msgid("So many weeks after the last one worked cannot change."),
            personal=True,
            eases=DOWN,
        ),
        choice(
            "ChangeMeasure",
            msgid("Measure change in"),
            msgid(
                "weeks: changed weeks. hours: hours moved. weighted hours: the same, with increases weighted."
            ),
            "weeks",
            "hours",
            "weighted hours",
        ),
        replace(
            _weight(
                "IncreaseWeight",
                msgid("Weight of an added hour"),
                msgid("1.5 makes an added hour count half as much again as an hour taken away."),
            ),
            above_minimum=True,
            personal=True,
        ),
        weekly_hours(
            "ChangeTolerance",
            msgid("A week is unchanged within"),
            msgid("A week that moves by no more than this is not counted as changed."),
            personal=True,
            eases=UP,
        ),
        Input(
            "ClockTolerance",
            msgid("Tolerance of the time clock"),
            "hours",
            msgid("hours a week"),
            msgid(
                "A past week this close to its plan or to a threshold is no change and no breach. "
                "Its true hours still count."
            ),
            maximum=8,
            personal=True,
        ),
        share(
            "CostMargin",
            msgid("Extra cost allowed for fewer changes"),
            msgid("How far the cost may rise above the least possible, to change less."),
        ),
        _sum(
            "CostMarginAmount",
            msgid("Extra cost allowed, in money"),
            msgid("The same margin as a sum. If the share is set too, the larger holds."),
        ),
        share(
            "FairnessMargin",
            msgid("Extra change allowed for fairness"),
            msgid("How far total change may rise, to spread it evenly. Blank skips this stage."),
        ),
    ),
    "Negotiate": (
        share(
            "NegotiationBudget",
            msgid("Budget for limits"),
            msgid("Marks the cells of the table that cost at most this much more than having no limits."),
        ),
        _sum(
            "NegotiationBudgetAmount",
            msgid("Budget for limits, in money"),
            msgid("The same budget as a sum. If the share is set too, the larger holds."),
        ),
    ),
    "Forecast": FORECAST_SETTINGS,
    "Solve": (
        Input(
            "TimeLimit",
            msgid("Time limit"),
            "number",
            msgid("seconds"),
            msgid("For the whole run, which then keeps its best plan so far. Blank is no limit."),
            0,
            MAX_FIGURE,
            above_minimum=True,
            usual=(5, 1e6),
        ),
        share(
            "TargetGap",
            msgid("Close enough to the best"),
            msgid(
                "The search ends once a plan is proven to be this close to the best possible. "
                "Below 0.1% that can take hours, so set a time limit too."
            ),
        ),
    ),
}
GROUPS: dict[Group, tuple[Input, ...]] = {
    group: settings
    for group in get_args(Group)
    if (
        settings := (
            *(setting for family in FAMILIES for setting in family.settings.get(group, ())),
            *_OF_NO_RULE.get(group, ()),
        )
    )
}
SETTINGS: dict[str, Input] = {setting.name: setting for group in GROUPS.values() for setting in group}
