"""What a first plan still lacks, as formulas that Excel keeps up to date, each with its value for now.

They see only whether a cell is filled. Whether it can be read is for Check inputs.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from xl_annual.domain.declaration import Table
from xl_annual.domain.settings import AGREEMENT
from xl_annual.languages import msgid, sheet_name, tr
from xl_annual.workbook import names
from xl_annual.workbook.contents import Contents
from xl_annual.workbook.drawing.input_tables import DEMAND_LEFT, HEADER_ROW
from xl_annual.workbook.formulas import quoted
from xl_annual.workbook.names.topics import TOPICS

DONE, MISSING, ADVISED, NOT_NEEDED = msgid("Done"), msgid("Missing"), msgid("Advised"), msgid("Not needed")


@dataclass(frozen=True)
class Test:
    formula: str
    holds: bool

    def __and__(self, other: "Test") -> "Test":
        return Test(f"AND({self.formula},{other.formula})", self.holds and other.holds)

    def __or__(self, other: "Test") -> "Test":
        return Test(f"OR({self.formula},{other.formula})", self.holds or other.holds)

    def __invert__(self) -> "Test":
        return Test(f"NOT({self.formula})", not self.holds)


@dataclass(frozen=True)
class Choice:
    """The text of the first test that holds."""

    cases: Sequence[tuple[Test, str]]
    otherwise: str

    @property
    def value(self) -> str:
        return next((text for test, text in self.cases if test.holds), self.otherwise)

    @property
    def formula(self) -> str:
        formula = quoted(self.otherwise)
        for test, text in reversed(self.cases):
            formula = f"IF({test.formula},{quoted(text)},{formula})"
        return f'=IFERROR({formula},"?")'  # a column may have been deleted


@dataclass(frozen=True)
class Item:
    label: str
    link: str  # a cell or a name
    what: str
    state: Choice


def to_do(contents: Contents) -> list[Item]:
    cells = _Cells(contents)
    staff = cells.has_rows(names.STAFF)
    own_hours = staff & ~cells.has_gap(names.STAFF, "Annual hours", AGREEMENT)
    own_rates = staff & ~cells.has_gap(names.STAFF, "Overtime cost", AGREEMENT)
    overtime = cells.is_positive("MaxOvertimeHours") | cells.is_positive("MaxOvertimeShare")

    def table(of: Table, column: int, what: str, done: Test) -> Item:
        corner = f"{_sheet(of)}!{xl_col_to_name(column)}{HEADER_ROW + 1}"
        return Item(sheet_name(of.label), corner, what, Choice([(done, tr(DONE))], tr(MISSING)))

    def setting(name: str, what: str, unless: Test | None = None, otherwise: str = MISSING) -> Item:
        cases = [(cells.is_filled(name), tr(DONE)), *([(unless, tr(NOT_NEEDED))] if unless else [])]
        return Item(tr(names.SETTINGS[name].label), name, what, Choice(cases, tr(otherwise)))

    return [
        table(names.STAFF, 0, tr("Type each person's name, one to a row."), staff),
        table(
            names.DEMAND,
            DEMAND_LEFT + 1,
            tr("Type the hours of work that each week needs, with 0 for none."),
            cells.has_demand(),
        ),
        setting("MinWeeklyHours", tr("The fewest hours in a working week. 0 is allowed.")),
        setting("MaxWeeklyHours", tr("The most hours in any week.")),
        setting(
            "FullTimeHours",
            tr("Or type each person's {column} on {table}.", column="Annual hours", table="Staff"),
            own_hours,
        ),
        setting(
            "OvertimeCost", tr("What one hour costs you, if overtime is allowed."), ~overtime | own_rates
        ),
        setting(
            "HolidayDays",
            tr("The plan then places everyone's holidays. Without it, people work every week."),
            cells.has_rows(names.LEAVE) | cells.has_rows(names.CLOSURES),
            ADVISED,
        ),
        setting("Employer", tr(names.SETTINGS["Employer"].help), otherwise=ADVISED),
    ]


def several_tasks(contents: Contents) -> Choice:
    """A line that is blank unless there are several kinds of work, and their tables are empty."""
    cells = _Cells(contents)
    several = cells.has_several_demands() | cells.has_rows(names.TASKS, 2)
    text = tr(
        "Several kinds of work need the sheets {tasks} and {skills}. To see them, click Show > {topic}.",
        tasks=sheet_name("Tasks"),
        skills=sheet_name("Skills"),
        topic=tr(TOPICS["tasks"].label),
    )
    lacking = ~cells.has_rows(names.TASKS) | (cells.has_rows(names.TASKS, 2) & ~cells.has_rows(names.SKILLS))
    return Choice([(several & lacking, text)], "")


def _sheet(table: Table) -> str:
    return str(quote_sheetname(sheet_name(table.label)))


class _Cells:
    """A column is taken from its header down, so that deleting or inserting the first row breaks nothing."""

    def __init__(self, contents: Contents) -> None:
        self._settings, self._tables = contents.settings, contents.tables

    def is_filled(self, name: str) -> Test:
        return Test(f'{name}<>""', self._settings.get(name) is not None)

    def is_positive(self, name: str) -> Test:
        value = self._settings.get(name)
        return Test(f"N({name})>0", isinstance(value, int | float) and value > 0)

    def has_rows(self, table: Table, least: int = 1) -> Test:
        count = sum(cell is not None for cell in self._values(table, 0))
        return Test(f"COUNTA({self._column(table, 0)})>{least}", count >= least)

    def has_gap(self, table: Table, *headers: str) -> Test:
        """Whether a row has none of these."""
        return self._gap(table, [list(self._tables[table.name].headers).index(header) for header in headers])

    def has_demand(self) -> Test:
        """By its first column of figures."""
        content = self._tables[names.DEMAND.name]
        filled = (j for j in self._kinds_of_work() if not content.is_blank(content.headers[j]))
        return self.has_rows(names.DEMAND) & ~self._gap(names.DEMAND, [next(filled, 1)])

    def has_several_demands(self) -> Test:
        first, last = (xl_col_to_name(DEMAND_LEFT + j) for j in (1, names.MAX_TASKS))
        headers, figures = (
            f"INDEX({_sheet(names.DEMAND)}!${first}:${last},{row},0)" for row in (HEADER_ROW, HEADER_ROW + 1)
        )
        top = (self._values(names.DEMAND, j)[:1] for j in self._kinds_of_work())
        return Test(
            f'SUMPRODUCT(ISNUMBER({figures})*(LEFT({headers},1)<>"(")*(LEFT({headers},1)<>"["))>1',
            sum(isinstance(cell, int | float) for cells in top for cell in cells) > 1,
        )

    def _kinds_of_work(self) -> list[int]:
        return [
            j for j, text in enumerate(self._tables[names.DEMAND.name].headers) if j and text[:1] not in "(["
        ]

    def _gap(self, table: Table, columns: list[int]) -> Test:
        blanks = "".join(f'*({self._column(table, j)}="")' for j in columns)
        rows = zip(*(self._values(table, j) for j in (0, *columns)), strict=True)
        return Test(
            f'SUMPRODUCT(({self._column(table, 0)}<>""){blanks})>0',
            any(first is not None and all(cell is None for cell in rest) for first, *rest in rows),
        )

    def _values(self, table: Table, j: int) -> list[object]:
        return [row[j] if j < len(row) else None for row in self._tables[table.name].rows]

    def _column(self, table: Table, j: int) -> str:
        letter = xl_col_to_name(j + DEMAND_LEFT * (table is names.DEMAND))
        return f"{_sheet(table)}!${letter}${HEADER_ROW}:${letter}${HEADER_ROW + names.MAX_EMPLOYEES}"
