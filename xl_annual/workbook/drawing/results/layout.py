"""Where results lie, as far as code that writes into an open workbook needs to know.

Every look comes from formats that the empty sheets already carry, so writing a result is, for each block:
clear the contents of `clear`, write `rows` at `area`, and point each of `names` at its area, adding the
name if the workbook lacks it. The template defines no result name until then. Last, size the columns and
rows. A result file can be run again where it stands, so it has the template's layout.

A chart cannot be added to an open workbook, nor a format. So a workbook from before `PLAIN_SINCE` gets
blocks of its own: a summary with no chart, a table with no shades, and each proof below what it proves.

A run gives blocks only for the sheets that it has something to say on. A replan leaves the negotiation
table standing, and the other way round, so each block has a status cell of its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs

from xl_annual.domain.reasons import Edit
from xl_annual.languages import msgid
from xl_annual.stages.axes import OF_ROW
from xl_annual.workbook.names import NO_LIMIT
from xl_annual.workbook.names.plans import AXIS_SETTINGS

Value = str | float | date | None
Size = tuple[int, int, float]  # the first and last column or row, and their width or height

SUMMARY = "Summary"
HOURS = "Planned hours"
CHANGES = "Changes"
BALANCES = "Balances"
HOLIDAYS = "Holiday calendar"
TEAMS = "Team timetables"
PEOPLE = "People"
COVERAGE = "Coverage"
CHARTS = "Charts"
COSTS = "Cost breakdown"
TABLE = "Negotiation table"
CURVE = "Trade-off curve"
PRICES = "Rule prices"
ACCURACY = "Accuracy"
NOTES = "Notes"
RESULT_SHEETS = (
    SUMMARY,
    HOURS,
    CHANGES,
    BALANCES,
    HOLIDAYS,
    TEAMS,
    PEOPLE,
    COVERAGE,
    CHARTS,
    COSTS,
    TABLE,
    CURVE,
    PRICES,
    ACCURACY,
    NOTES,
)

PLAIN_SINCE = 5  # the format that brought the summary's chart, the heat map and Accuracy
# The format that brought each later sheet. In an older workbook, one of that name is the user's own.
SINCE = {BALANCES: 2, HOLIDAYS: 4, TEAMS: 4, ACCURACY: PLAIN_SINCE}

# On every result sheet, formatted as a warning. Writing the sheet's blocks empties it.
STATUS_CELL = "B2"
# What that cell says over a table that is still filling. The buttons know such a table by it.
FILLING = msgid("Still being computed. If the status bar shows no run, click Negotiation table again.")

# A selected cell inside one of these grids is a deal: see `deal_at`.
DEAL_GRIDS = tuple(f"Negotiation{grid}" for grid in ("Costs", "Percents", "Bounds", "Prices", "PricesEach"))
# The heat map's figures. Each stands for the deal at its place in those grids.
HEAT_MAP = "NegotiationHeatMap"
# A selected cell in this table, below its header, is a point whose margin is in the first column.
CURVE_TABLE = "TradeOff"

CORNER_SEPARATOR = " \\ "
LAST_ROW, LAST_COLUMN = 1_048_576, 16_384


@dataclass(frozen=True)
class Area:
    """Rows and columns count from 1, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def address(self) -> str:
        return str(xl_range(self.top - 1, self.left - 1, self.bottom - 1, self.right - 1))

    def reference(self, sheet: str) -> str:
        """What a defined name refers to: ='Planned hours'!$B$8:$BB$58."""
        cells = xl_range_abs(self.top - 1, self.left - 1, self.bottom - 1, self.right - 1)
        return f"={quote_sheetname(sheet)}!{cells}"


@dataclass(frozen=True)
class Block:
    """A rectangle of values whose first cell is the first of `clear`.

    Every `str` is text and must stay text, whatever it looks like; None is an empty cell. `clear` may run
    to the sheet's edge: only its overlap with the used range matters.
    """

    sheet: str
    clear: Area
    rows: Sequence[Sequence[Value]]
    names: Mapping[str, Area] = field(default_factory=dict)
    is_wanted: bool = True  # or it only wipes what an earlier run left, and its sheet is hidden
    widths: Sequence[Size] = ()  # the least that show its values
    heights: Sequence[Size] = ()  # 0 hides the rows

    @property
    def status_cell(self) -> str:
        return f"B{self.clear.top}"

    @property
    def area(self) -> Area:
        top, left = self.clear.top, self.clear.left
        return Area(top, left, top + len(self.rows) - 1, left + len(self.rows[0]) - 1)

    @property
    def anchor(self) -> str:
        return Area(self.clear.top, self.clear.left, self.clear.top, self.clear.left).address


def deal_at(grid: Sequence[Sequence[object]], row: int, column: int) -> tuple[Edit, ...]:
    """The two values of a cell in one of `DEAL_GRIDS`, counting from 0 at the grid's corner.

    The corner names what the rows and the columns vary, so the answer is that of the table on
    show even if the inputs have changed since. It is empty for a heading or a grid that was typed over.
    An edit of a rule table is named as on its axis, since the row may have moved.
    """
    if not (0 < row < len(grid) and 0 < column < len(grid[0])):
        return ()
    parts = str(grid[0][0]).split(CORNER_SEPARATOR)
    # A row's name may hold the separator too.
    cut = next((k for k, part in enumerate(parts, 1) if OF_ROW in part or part in AXIS_SETTINGS), 0)
    limits = CORNER_SEPARATOR.join(parts[:cut]), CORNER_SEPARATOR.join(parts[cut:])
    edits = tuple(
        Edit(limit, float(value) if isinstance(value, int | float) else None)
        for limit, value in zip(limits, (grid[row][0], grid[0][column]), strict=False)
        if (limit in AXIS_SETTINGS or OF_ROW in limit)
        and (value == NO_LIMIT or isinstance(value, int | float))
    )
    return edits if len(edits) == 2 else ()
