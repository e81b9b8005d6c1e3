"""The tables of hours by week, and those of a negotiation."""

from dataclasses import replace

from xl_annual.domain.declaration import (
    Input,
    Table,
    share,
    week_or_date,
    weekly_hours,
)
from xl_annual.languages import msgid
from xl_annual.workbook.names.cells import SETTINGS
from xl_annual.workbook.names.lists import EMPLOYEE

# Those that an axis can vary. The limits on changes come first.
AXIS_SETTINGS = tuple(
    spec.name for spec in sorted(SETTINGS.values(), key=lambda spec: not spec.is_limit) if spec.eases
)


def _plan(name: str, label: str, help: str) -> Table:
    hours = weekly_hours("Hours", "Hours", msgid("Hours in the week. A week not worked is blank or 'off'."))
    return Table(name, label, help, (EMPLOYEE,), "by week", hours)


def _axis(name: str, label: str) -> Table:
    what = msgid(
        "The setting to vary. Or a cell of a rule table or of Agreements, typed as 'Row name: Column'."
    )
    help = msgid(
        "A setting, or a rule's Name and column, as in 'Long weeks: Most'. "
        "Below it, the values to try; 'none' is a blank cell."
    )
    return Table(
        name, label, help, (Input("Limit", "Limit", "choice", "", what, choices=AXIS_SETTINGS),), "axis"
    )


PREVIOUS_PLAN = _plan(
    "PreviousPlan", msgid("Previous plan"), msgid("The hours last given to staff. Needed to replan.")
)
ACTUALS = _plan(
    "Actuals", msgid("Actuals"), msgid("The hours really worked in past weeks. Blank means as planned.")
)
CLOCK = Table(
    "Actuals",
    msgid("Actuals"),
    msgid("One row for each employee and day, or for each punch."),
    (
        EMPLOYEE,
        week_or_date("Date", msgid("The day worked. A week's number gives that week's total.")),
        weekly_hours("Hours", "Hours", msgid("The hours worked, without breaks. Or give Start and End.")),
        Input("Start", "Start", "time", msgid("time"), msgid("Such as 08:30.")),
        Input("End", "End", "time", msgid("time"), msgid("One before Start is on the next day.")),
        Input(
            "Break",
            "Break",
            "hours",
            msgid("hours or minutes"),
            msgid("Taken off the time from Start to End."),
            maximum=600,
        ),
    ),
)
FIRST_PLAN = _plan(
    "FirstPlan", msgid("First plan"), msgid("The year's first published plan. Adopting fills it in.")
)
PLANNED_DAYS = Table(
    "PlannedDays",
    msgid("Planned days"),
    msgid(
        "The working days that the previous plan was made for. Adopting fills it in. "
        "Clear it if you paste in another plan."
    ),
    (EMPLOYEE,),
    "by week",
    Input(
        "Days",
        "Days",
        "number",
        msgid("days"),
        msgid("Days at work in the week. Blank: not known."),
        maximum=1000,
    ),
    aside=True,
)
PLANNED_CREDITS = replace(
    _plan(
        "PlannedCredits",
        msgid("Planned credits"),
        msgid("What a whole week of absence earns where it counts as planned. Adopting fills it in."),
    ),
    aside=True,
)
PLAN_HOURS = _plan("PlanHours", msgid("Planned hours"), msgid("The new plan, for the whole year."))
NEGOTIATION_ROWS = _axis("NegotiationRows", msgid("Rows of the negotiation table"))
NEGOTIATION_COLUMNS = _axis("NegotiationColumns", msgid("Columns of the negotiation table"))
TRADE_OFF_MARGINS = Table(
    "TradeOffMargins",
    msgid("Trade-off margins"),
    msgid("The cost margins of the curve."),
    (replace(share("Margin", "Margin", msgid("Extra cost allowed for fewer changes.")), required=True),),
)

PLAN_DAYS = replace(
    PLANNED_DAYS,
    name="PlanDays",
    label="xl-annual days",
    help=msgid("The working days that PlanHours was made for, shaped like PlannedDays."),
)
DEAL_PLANS = Table(
    "DealPlans",
    msgid("xl-annual deals"),
    msgid("The plans behind the table's cells and the curve's points, which a replan starts from."),
    tuple(Input(name, name, "text", "", "") for name in ("Plan", "Answers", "Employee", "Hours")),
)
