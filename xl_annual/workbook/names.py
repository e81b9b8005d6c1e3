"""Every name in a workbook, declared once for the reader, the template and the reference page."""

from dataclasses import replace
from typing import get_args

from xl_annual.domain.dates import WEEKDAYS
from xl_annual.domain.problem import HOLIDAY, PUBLIC_HOLIDAY, CountsAs
from xl_annual.domain.settings import LIMITS
from xl_annual.workbook.declaration import Input, Result, Table

FORMAT_VERSION = 2
FORMAT_VERSION_NAME = "FormatVersion"
LEAVE_MARK = "off"  # in a plan, a week that is not worked
NO_LIMIT = "none"  # on a negotiation axis
PRESET_SHEET, PRESET_TITLE = "Preset", "Starting values: "
EVERYONE = "All"  # in place of an employee

MAX_EMPLOYEES = 20_000
MAX_WEEKS = 160
MAX_TASKS = 200
MAX_TABLE_CELLS = 400  # of the negotiation table, and points of the curve
MAX_CONTRACTS = 12  # for one employee
MAX_DEMAND_ROWS = 5_000  # by day, with other years among them
MAX_CLOCK_ROWS = 1_000_000
MAX_ROWS = 200_000  # of any other table
WEEK_HOURS = 168
MAX_FIGURE = 1e9  # beyond this the solver's tolerances mean nothing
MAX_SUM = 1e15  # of money for the whole firm


# fmt: off
def _weekly(name: str, label: str, help: str, *, required: bool = False) -> Input:
    return Input(name, label, "hours", "hours a week", help, maximum=WEEK_HOURS, required=required)


def _weeks(name: str, label: str, help: str, minimum: int = 0) -> Input:
    return Input(name, label, "count", "weeks", help, minimum, MAX_WEEKS)


def _share(name: str, label: str, help: str) -> Input:
    return Input(name, label, "share", "%", help, maximum=1)


def _rate(name: str, label: str, help: str) -> Input:
    return Input(name, label, "money", "per hour", help, maximum=MAX_FIGURE)


def _sum(name: str, label: str, help: str, *, above_minimum: bool = False) -> Input:
    return Input(name, label, "money", "money", help, maximum=MAX_SUM, above_minimum=above_minimum)


def _weight(name: str, label: str, help: str) -> Input:
    return Input(name, label, "number", "", help, maximum=1e6, usual=(0, 100))


def _name(name: str, help: str) -> Input:
    return Input(name, name, "name", "", help, required=True)


GROUPS: dict[str, tuple[Input, ...]] = {
    "Year": (
        Input("YearStart", "First day of the year", "date", "date",
              "Needed for anything given by dates. Results then show dates beside the weeks."),
        Input("YearEnd", "Last day of the year", "date", "date",
              "Makes weeks calendar weeks: week 1 is the one that holds the first day. "
              "Blank: weeks run from the first day, and Demand's rows say how many."),
        Input("WeekStartsOn", "A week starts on", "weekdays", "", "Used with the last day of the year.",
              choices=WEEKDAYS),
        Input("PublicHolidays", "Public holidays of", "text", "",
              "A country or region, such as FR, DE-BY or ES-CT. Nobody works on those days. "
              "Leave it blank if you open on them."),
        Input("WorkingDays", "Working days in a week", "count", "days",
              "Counted from Monday, for those with no Working days of their own in Staff.", 1, 7),
        Input("HoursStep", "Plan in steps of", "hours", "hours",
              "Planned hours are multiples of this: 0.25 gives quarter hours. Blank allows any figure.",
              0, 24, above_minimum=True),
        Input("Currency", "Currency", "text", "", "Shown beside costs, for example EUR."),
    ),
    "Hours": (
        Input("FullTimeHours", "Annual hours of full time", "hours", "hours a year",
              "A blank Annual hours in Staff is then this, times the FTE and the part of the year employed.",
              maximum=MAX_WEEKS * WEEK_HOURS, above_minimum=True, usual=(20, MAX_WEEKS * WEEK_HOURS)),
        _weekly("MinWeeklyHours", "Shortest week", "No working week has fewer hours.", required=True),
        _weekly("MaxWeeklyHours", "Longest week", "No week has more hours.", required=True),
        _share("MaxOvertimeShare", "Most overtime, as a share of the contract",
               "With this and the cap in hours both blank, there is no overtime."),
        Input("MaxOvertimeHours", "Most overtime, in hours", "hours", "hours a year",
              "For each employee. If the share is set too, the lower cap holds.",
              maximum=MAX_WEEKS * WEEK_HOURS),
        _weeks("AverageWeeks", "Length of the rolling average",
               "How many weeks in a row are averaged. Set it together with the highest average.", 1),
        _weekly("MaxAverageHours", "Highest rolling average", "No such run of weeks averages more."),
        Input("LeaveInAverage", "Leave in the rolling average", "choice", "",
              "skip: jump over leave. break: a run that holds leave is not limited. zero: leave is 0 hours.",
              choices=("skip", "break", "zero")),
        _weekly("StrongWeekHours", "A strong week is above", "A week with more hours than this is strong."),
        _weeks("MaxStrongWeeks", "Most strong weeks", "For each employee, over the year."),
        _weekly("WeakWeekHours", "A weak week is at most",
                "A whole working week with these hours or fewer is weak. Leave is not."),
        _weeks("MinWeakWeeks", "Fewest weak weeks", "For each employee, over the year."),
        _weekly("MaxWeeklyJump", "Largest jump between weeks",
                "The most that two whole working weeks in a row may differ."),
    ),
    "Cost": (
        _rate("OvertimeCost", "Cost of overtime", "Needed when overtime is allowed."),
        _weight("PenaltyWeight", "Weight of skill penalties",
                "Multiplies the penalties in Skills. It steers people to their own tasks; nobody pays it."),
        _rate("UnworkedHourCost", "Cost of an unworked hour",
              "Lets contract hours go unworked at this cost. Blank: they must all be worked."),
        _weight("StaffRegularityWeight", "Weight of even weeks for staff",
                "Among the cheapest plans, how much even weeks for employees matter."),
        _weight("TempRegularityWeight", "Weight of even weeks for temps",
                "Among the cheapest plans, how much an even use of temps matters."),
        _sum("WageBill", "Wage bill for the year",
             "Results then give each difference in cost as a share of this. It changes no plan.",
             above_minimum=True),
    ),
    "Replan": (
        Input("LastWorkedWeek", "Last week worked", "week", "week",
              "Weeks up to this one are past. Needed to replan; 0 if the year has not begun.", 0, MAX_WEEKS),
        _weeks("FrozenWeeks", "Weeks of notice", "So many weeks after the last one worked cannot change."),
        Input("ChangeMeasure", "Measure change in", "choice", "",
              "weeks: changed weeks. hours: hours moved. weighted hours: the same, with increases weighted.",
              choices=("weeks", "hours", "weighted hours")),
        replace(_weight("IncreaseWeight", "Weight of an added hour",
                        "1.5 makes an added hour count half as much again as an hour taken away."),
                above_minimum=True),
        _weekly("ChangeTolerance", "A week is unchanged within",
                "A week that moves by no more than this is not counted as changed."),
        Input("ClockTolerance", "Tolerance of the time clock", "hours", "hours a week",
              "A past week this close to its plan or to a threshold is no change and no breach. "
              "Its true hours still count.", maximum=8),
        _share("CostMargin", "Extra cost allowed for fewer changes",
               "How far the cost may rise above the least possible, to change less."),
        _sum("CostMarginAmount", "Extra cost allowed, in money",
             "The same margin as a sum. If the share is set too, the larger holds."),
        _share("FairnessMargin", "Extra change allowed for fairness",
               "How far total change may rise, to spread it evenly. Blank skips this stage."),
    ),
    "Limits": (
        _weeks("MaxChangedWeeks", "Most changed weeks", "Per employee. Blank is no limit; 0 is a limit."),
        _weekly("MaxWeeklyChange", "Largest change in a week", "Up or down, for each employee."),
        _weekly("MaxMeanChange", "Largest mean change", "Over each employee's open working weeks."),
        _weekly("MaxWeightedMeanChange", "Largest weighted mean change",
                "Like the mean change, with added hours weighted."),
        _weeks("ChangeWindowWeeks", "Length of the change window",
               "How many open weeks in a row the next limit looks at.", 1),
        _weekly("MaxWindowMeanChange", "Largest mean change in a window",
                "For each employee, over any such run of open weeks."),
        _weeks("MaxNewStrongWeeks", "Most new strong weeks",
               "For each employee: weeks that become strong and were not before."),
    ),
    "Negotiate": (
        _share("NegotiationBudget", "Budget for limits",
               "Marks the cells of the table that cost at most this much more than having no limits."),
        _sum("NegotiationBudgetAmount", "Budget for limits, in money",
             "The same budget as a sum. If the share is set too, the larger holds."),
    ),
    "Solve": (
        Input("TimeLimit", "Time limit", "number", "seconds",
              "For the whole run, which then keeps its best plan so far. Blank is no limit.",
              0, MAX_FIGURE, above_minimum=True, usual=(5, 1e6)),
        _share("TargetGap", "Close enough to the best",
               "The search ends once a plan is proven to be this close to the best possible. "
               "Below 0.1% that can take hours, so set a time limit too."),
    ),
}
SETTINGS: dict[str, Input] = {setting.name: setting for group in GROUPS.values() for setting in group}


def _own(column: str, setting: str) -> Input:
    return replace(SETTINGS[setting], name=column, label=column, required=False,
                   help=f"This employee's own value. Blank uses the general one ({setting}).")


def _plan(name: str, label: str, help: str) -> Table:
    hours = _weekly("Hours", "Hours", f"Hours in the week. A week not worked is blank or '{LEAVE_MARK}'.")
    return Table(name, label, help, (_EMPLOYEE,), "by week", hours)


def _axis(name: str, label: str) -> Table:
    limit = Input("Limit", "Limit", "choice", "", "The limit to vary.", choices=LIMITS)
    return Table(name, label, f"A limit's name, then the values to try. '{NO_LIMIT}' is no limit.",
                 (limit,), "axis")


def _when(name: str, help: str, *, required: bool = False) -> Input:
    return Input(name, name, "week or date", "week or date", help, 1, MAX_WEEKS, required=required)


_EMPLOYEE = _name("Employee", "As in Staff.")
_KINDS = (HOLIDAY, "sickness", "training", "parental", "other")

STAFF = Table("Staff", "Staff", "One row for each employee, and one more for each change of contract.", (
    _name("Employee", "A name or a staff number, different for each person."),
    _name("Category", "People of one category can do the same tasks. See Skills."),
    Input("Annual hours", "Annual hours", "hours", "hours a year",
          "The contract's hours. For a joiner or a leaver, those of their weeks. "
          "Blank is worked out from FullTimeHours.",
          maximum=MAX_WEEKS * WEEK_HOURS, usual=(20, MAX_WEEKS * WEEK_HOURS)),
    _own("Overtime cost", "OvertimeCost"),
    _own("Min weekly hours", "MinWeeklyHours"),
    _own("Max weekly hours", "MaxWeeklyHours"),
    _own("Max overtime hours", "MaxOvertimeHours"),
    _own("Weak week hours", "WeakWeekHours"),
    _own("Strong week hours", "StrongWeekHours"),
    _when("First week", "The contract's first week or day. Blank is the year's first."),
    _when("Last week", "The contract's last week or day. Blank is the year's last."),
    Input("FTE", "FTE", "number", "", "The share of full time: 0.8, 80% or 28/35. It scales the general "
          "rules that are in hours. Blank is 1.", maximum=1.5, above_minimum=True, aside=True),
    Input("Working days", "Working days", "weekdays", "", "Such as Tue-Sat, or Mon Tue Thu Fri. "
          "Blank uses the general ones.", aside=True),
    Input("Carried over", "Carried over", "hours", "hours", "Ahead (+) or behind (-) when the year starts.",
          -2000, 2000, aside=True),
), required=True)

LEAVE = Table("Leave", "Leave", "One row for each holiday or absence.", (
    _name("Employee", f"As in Staff, or {EVERYONE}."),
    _when("From", "The first week or day away. A day may have a time.", required=True),
    replace(_when("To", "The last week or day away. Blank is until further notice.", required=True),
            may_be_blank=True),
    Input("Kind", "Kind", "text", "", "Blank or holiday earns no hours. Any other kind is credited.",
          choices=_KINDS),
    _weekly("Hours", "Hours", "The credit for each whole week of absence. Blank is the person's mean week."),
    Input("Total hours", "Total hours", "hours", "hours",
          "The credit for the whole absence, in place of Hours.", maximum=MAX_WEEKS * WEEK_HOURS, aside=True),
    Input("Part of day", "Part of day", "number", "", "0.5 is half of each of these days. Blank is all.",
          maximum=1, above_minimum=True, aside=True),
    Input("Status", "Status", "text", "", "Refused and cancelled rows are left out. Pending ones count.",
          choices=("approved", "pending", "refused", "cancelled"), aside=True),
))

CLOSURES = Table("Closures", "Closures", "Leave for many people in one row.", (
    _when("From", "The first week or day closed.", required=True),
    _when("To", "The last one. Blank is the same day or week."),
    Input("Name", "Name", "text", "", "Results list it."),
    Input("Kind", "Kind", "text", "", "As in Leave. Blank is holiday.", choices=(*_KINDS, PUBLIC_HOLIDAY)),
    Input("Applies to", "Applies to", "name", "",
          f"An employee or a category. Blank or {EVERYONE} is everyone."),
), aside=True)

LEAVE_KINDS = Table("LeaveKinds", "Kinds of leave", "What each of your own kinds of leave earns.", (
    _name("Kind", "As typed in Leave or Closures."),
    Input("Counts as", "Counts as", "choice", "",
          "holiday: earns nothing. mean week. as planned: the published hours. no credit: to be made up.",
          choices=get_args(CountsAs), required=True),
    Input("Replaces holiday", "Replaces holiday", "yes or no", "",
          "Whether it is credited on days of holiday, which are then not taken.", choices=("yes", "no")),
), aside=True)

TASKS = Table("Tasks", "Tasks", "One row for each kind of work.", (
    _name("Task", "Demand has a column of this name."),
    _rate("Temp cost", "Temp cost", "Blank: temps cannot do this task."),
    Input("Max temp hours", "Max temp hours", "hours", "hours a week", "Blank is no cap.",
          maximum=MAX_FIGURE),
    _rate("Shortage cost", "Shortage cost", "The cost of demand left unmet. Blank: it must all be met."),
    Input("Hours per unit", "Hours per unit", "number", "hours", "Demand is then typed in units, such as "
          "sales or visits, and each needs this many hours.", maximum=1e6, usual=(0, 100), aside=True),
    Input("Fixed hours", "Fixed hours", "hours", "hours a week", "Added to each week's demand. "
          "A week with closed days has its part.", maximum=MAX_FIGURE, aside=True),
), required=True)

SKILLS = Table("Skills", "Skills", "One row for each task that a category can do.", (
    _name("Category", "As in Staff."),
    _name("Task", "As in Tasks."),
    Input("Efficiency", "Efficiency", "number", "", "The demand that one hour meets: 1 is full speed.",
          maximum=10, required=True),
    Input("Penalty", "Penalty", "number", "per hour", "Higher keeps the category off the task. Blank is 0.",
          maximum=1e6),
), required=True)

DEMAND = Table(
    "Demand", "Demand", "One row for each week, day or month, and one column for each task.",
    (Input("Week", "Week", "week", "week", "Counted from 1; or a date, or a month.", 1, MAX_WEEKS,
           required=True),), "by task",
    Input("Hours", "Hours", "hours", "hours", "The hours that the task needs. Type 0 for none.",
          maximum=MAX_FIGURE, required=True),
    required=True,
)
PREVIOUS_PLAN = _plan("PreviousPlan", "Previous plan", "The hours last given to staff. Needed to replan.")
ACTUALS = _plan("Actuals", "Actuals", "The hours really worked in past weeks. Blank means as planned.")
CLOCK = Table("Actuals", "Actuals", "One row for each employee and day, or for each punch.", (
    _EMPLOYEE,
    _when("Date", "The day worked. A week's number gives that week's total."),
    _weekly("Hours", "Hours", "The hours worked, without breaks. Or give Start and End."),
    Input("Start", "Start", "time", "time", "Such as 08:30."),
    Input("End", "End", "time", "time", "One before Start is on the next day."),
    Input("Break", "Break", "hours", "hours or minutes", "Taken off the time from Start to End.",
          maximum=600),
))
FIRST_PLAN = _plan("FirstPlan", "First plan", "The year's first published plan. Adopting fills it in.")
PLANNED_DAYS = Table(
    "PlannedDays", "Planned days",
    "The working days that the previous plan was made for. Adopting fills it in. "
    "Clear it if you paste in another plan.",
    (_EMPLOYEE,), "by week",
    Input("Days", "Days", "number", "days", "Days at work in the week. Blank: not known.", maximum=1000),
    aside=True,
)
PLANNED_CREDITS = replace(
    _plan("PlannedCredits", "Planned credits",
          "What a whole week of absence earns where it counts as planned. Adopting fills it in."),
    aside=True,
)
PLAN_HOURS = _plan("PlanHours", "Planned hours", "The new plan, for the whole year.")
NEGOTIATION_ROWS = _axis("NegotiationRows", "Rows of the negotiation table")
NEGOTIATION_COLUMNS = _axis("NegotiationColumns", "Columns of the negotiation table")
TRADE_OFF_MARGINS = Table("TradeOffMargins", "Trade-off margins", "The cost margins of the curve.", (
    replace(_share("Margin", "Margin", "Extra cost allowed for fewer changes."), required=True),
))

TABLES: dict[str, Table] = {table.name: table for table in (
    STAFF, LEAVE, CLOSURES, LEAVE_KINDS, TASKS, SKILLS, DEMAND,
    PREVIOUS_PLAN, ACTUALS, FIRST_PLAN, PLANNED_DAYS, PLANNED_CREDITS,
    NEGOTIATION_ROWS, NEGOTIATION_COLUMNS, TRADE_OFF_MARGINS,
)}

PLAN_DAYS = replace(PLANNED_DAYS, name="PlanDays", label="xl-annual days",
                    help="The working days that PlanHours was made for, shaped like PlannedDays.")
DEAL_PLANS = Table(
    "DealPlans", "xl-annual deals",
    "The plans behind the table's cells and the curve's points, which a replan starts from.",
    tuple(Input(name, name, "text", "", "") for name in ("Plan", "Answers", "Employee", "Hours")),
)
# Runs leave these on hidden sheets, for later runs. Nobody types them.
KEPT: dict[str, Table] = {table.name: table for table in (PLAN_DAYS, DEAL_PLANS)}

_BOTH, _REPLAN, _NEGOTIATE = ("plan", "replan"), ("replan",), ("negotiate",)
RESULTS: dict[str, Result] = {result.name: result for result in (
    Result("PlanHours", PLAN_HOURS.label, _BOTH, "The whole year's new plan, shaped like PreviousPlan."),
    Result("Balances", "Balances", _BOTH,
           "Each employee's hours ahead or behind: carried over, today, at the year's end, and by week."),
    Result("PlanCost", "Cost of the plan", _BOTH, "What PlanHours costs."),
    Result("CostBound", "Proven floor on cost", _BOTH, "No plan within the rules and limits costs less."),
    Result("KeepCost", "Cost of doing nothing", _REPLAN, "What the previous hours cost with the new demand."),
    Result("FreeCost", "Cost with no limits", _REPLAN, "The least cost found with no limit on changes."),
    Result("LimitedCost", "Cost within the limits", _REPLAN, "The least cost found within the limits."),
    Result("PlanChange", "Change in the plan", _REPLAN, "How far PlanHours is from the previous plan."),
    Result("ChangeBound", "Proven floor on change", _REPLAN, "No plan within the cost margin changes less."),
    Result("NegotiationCosts", "Negotiation table", _NEGOTIATE,
           "The cost for each pair of limits, whose values are in the first row and column."),
    Result("NegotiationPrices", "Prices in money", _NEGOTIATE,
           "How far each cost lies above the cost with no limits, shaped like NegotiationCosts."),
    Result("NegotiationPricesEach", "Prices for each employee", _NEGOTIATE,
           "NegotiationPrices divided by the number of employees."),
    Result("NegotiationPercents", "Prices in percent", _NEGOTIATE,
           "NegotiationPrices as shares of WageBill or, without it, of the cost with no limits."),
    Result("NegotiationBounds", "Proven floors of the table", _NEGOTIATE,
           "The proven floor under each cost, shaped like NegotiationCosts."),
    Result("TradeOff", "Trade-off curve", _NEGOTIATE, "The least change found at each margin.",
           ("Margin", "Cost", "Change", "Bound")),
)}
# fmt: on
