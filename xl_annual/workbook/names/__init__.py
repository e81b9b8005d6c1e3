"""Every name in a workbook, for the reader, the template and the reference page. Rules declare their own."""

from xl_annual.domain.declaration import MAX_WEEKS, Table
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import WEEK_HOURS
from xl_annual.languages import msgid, number, percentage
from xl_annual.rules.holidays.inputs import WISHES
from xl_annual.workbook.names.cells import GROUPS, LANGUAGE, SETTINGS
from xl_annual.workbook.names.history import HISTORY
from xl_annual.workbook.names.lists import CLOSURES, DEMAND, LEAVE, LEAVE_KINDS, SKILLS, STAFF, TASKS
from xl_annual.workbook.names.plans import (
    ACTUALS,
    CLOCK,
    DEAL_PLANS,
    FIRST_PLAN,
    NEGOTIATION_COLUMNS,
    NEGOTIATION_ROWS,
    PLAN_DAYS,
    PLAN_HOURS,
    PLANNED_CREDITS,
    PLANNED_DAYS,
    PREVIOUS_PLAN,
    TRADE_OFF_MARGINS,
)
from xl_annual.workbook.names.results import RESULTS
from xl_annual.workbook.names.rule_tables import AGREEMENT_SETTINGS, OF_RULES

FORMAT_VERSION = 5
FORMAT_VERSION_NAME = "FormatVersion"
SHEET_LANGUAGE = "SheetLanguage"  # a constant: what the sheets were drawn in, which Language may not be
LEAVE_MARK = "off"  # in a plan, a week that is not worked
NO_LIMIT = "none"  # on a negotiation axis
PRESET_SHEET, PRESET_TITLE = "Preset", "Starting values: "
EVERYONE = "All"  # in place of an employee

MAX_EMPLOYEES = 20_000
MAX_TASKS = 200
MAX_TABLE_CELLS = 400  # of the negotiation table, and points of the curve
MAX_CONTRACTS = 12  # for one employee
MAX_DEMAND_ROWS = 5_000  # by day, with other years among them
MAX_RULE_ROWS = 200  # in one table of rules
MAX_CLOCK_ROWS = 1_000_000
MAX_ROWS = 200_000  # of any other table

TABLES: dict[str, Table] = {
    table.name: table
    for table in (
        STAFF,
        LEAVE,
        CLOSURES,
        LEAVE_KINDS,
        WISHES,
        *OF_RULES.values(),
        TASKS,
        SKILLS,
        DEMAND,
        HISTORY,
        PREVIOUS_PLAN,
        ACTUALS,
        FIRST_PLAN,
        PLANNED_DAYS,
        PLANNED_CREDITS,
        NEGOTIATION_ROWS,
        NEGOTIATION_COLUMNS,
        TRADE_OFF_MARGINS,
    )
}

# Runs leave these on hidden sheets, for later runs. Nobody types them.
KEPT: dict[str, Table] = {table.name: table for table in (PLAN_DAYS, DEAL_PLANS)}


def to_type(edit: Edit) -> str:
    """A share is given with its sign, since Excel takes a bare 0.06 in a percent cell as 0.06%."""
    spec, value = SETTINGS.get(edit.column or edit.name), edit.value or 0
    is_share = edit.name != DEMAND.name and spec is not None and spec.kind == "share"
    return percentage(value, ".12g").replace("\u00a0", "") if is_share else number(value, ".12g")
