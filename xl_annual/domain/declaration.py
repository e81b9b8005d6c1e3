"""The terms in which the workbook's inputs are declared, by the families of rules and by the workbook."""

from dataclasses import dataclass
from typing import Any, Literal

from xl_annual.domain.settings import APPLIES_TO, NAME, SCALES, WEEK_HOURS, Settings, field_of
from xl_annual.languages import msgid

Kind = Literal[
    "hours",  # also read from durations such as 37:30
    "money",
    "number",
    "count",  # a whole number
    "share",  # a fraction, shown as a percentage
    "week",
    "date",
    "week or date",
    "time",  # of day, in hours from midnight
    "weekdays",
    "choice",
    "yes or no",
    "language",
    "name",  # of an employee, a category or a task
    "text",
]
Shape = Literal[
    "list",  # the declared columns
    "by task",  # the declared column, then one for each task
    "by week",  # the declared column, then one for each week
    "axis",  # one column: what to vary, then its values
]
Group = Literal["Year", "Hours", "Balance", "Cost", "Replan", "Limits", "Negotiate", "Forecast", "Solve"]

MAX_WEEKS = 160
MAX_FIGURE = 1e9  # beyond this the solver's tolerances mean nothing
UP, DOWN = 1, -1


@dataclass(frozen=True)
class Input:
    """A single cell, or a column of a table. `name` is the defined name, or the column's header."""

    name: str
    label: str
    kind: Kind
    unit: str
    help: str
    minimum: float | None = 0
    maximum: float | None = None
    above_minimum: bool = False  # the minimum itself is refused
    required: bool = False
    choices: tuple[str, ...] = ()  # binding for a choice, suggestions for text
    usual: tuple[float, float] | None = None  # settles whether 1.607 has a decimal or a thousands mark
    may_be_blank: bool = False  # a required column, whose cells are not
    aside: bool = False  # a column that few need, which the API leaves out while it is blank
    personal: bool = False  # an agreement may have its own value
    eases: int = 0  # UP or DOWN: the way in which it can only lower the least cost
    step: float = 0.0  # by which it is eased to price it
    since: int = 1  # the format that brought it, if an older workbook may well have one of that name
    is_limit: bool = False  # on changes: a first plan ignores it, and so does the cost with no limits

    @property
    def field(self) -> str:
        """The attribute that holds it. The first column of `Staff` and of `Tasks` is held by `name`."""
        return {"From": "start", "To": "end"}.get(self.name) or field_of(self.name)

    @property
    def default(self) -> Any:
        """What a blank single cell stands for. None turns its rule off."""
        if self.required:
            return None
        return getattr(Settings, self.field, self.choices[0] if self.kind == "choice" else None)


@dataclass(frozen=True)
class Table:
    """A range whose first row is its header. `cells` describes the figures under headers that vary."""

    name: str
    label: str
    help: str
    columns: tuple[Input, ...]
    shape: Shape = "list"
    cells: Input | None = None
    required: bool = False
    aside: bool = False  # out of sight until it has a row

    def column(self, name: str) -> Input:
        return next(column for column in self.columns if column.name == name)


@dataclass(frozen=True)
class Result:
    name: str
    label: str
    commands: tuple[str, ...]
    help: str
    columns: tuple[str, ...] = ()


def weekly_hours(name: str, label: str, help: str, **more: Any) -> Input:
    return Input(name, label, "hours", msgid("hours a week"), help, maximum=WEEK_HOURS, **more)


def yearly_hours(name: str, label: str, help: str, **more: Any) -> Input:
    return Input(name, label, "hours", msgid("hours a year"), help, maximum=MAX_WEEKS * WEEK_HOURS, **more)


def hours_in_all(name: str, label: str, help: str, **more: Any) -> Input:
    return Input(name, label, "hours", msgid("hours"), help, maximum=MAX_WEEKS * WEEK_HOURS, **more)


def week_count(name: str, label: str, help: str, minimum: int = 0, **more: Any) -> Input:
    return Input(name, label, "count", msgid("weeks"), help, minimum, MAX_WEEKS, **more)


def week_or_date(name: str, help: str, *, required: bool = False) -> Input:
    return Input(name, name, "week or date", msgid("week or date"), help, 1, MAX_WEEKS, required=required)


def share(name: str, label: str, help: str, **more: Any) -> Input:
    return Input(name, label, "share", "%", help, maximum=1, **more)


def hourly_rate(name: str, label: str, help: str, **more: Any) -> Input:
    return Input(name, label, "money", msgid("per hour"), help, maximum=MAX_FIGURE, **more)


def choice(name: str, label: str, help: str, *choices: str, **more: Any) -> Input:
    """The first choice is the default."""
    return Input(name, label, "choice", "", help, choices=choices, **more)


def yes_or_no(name: str, help: str, **more: Any) -> Input:
    return Input(name, name, "yes or no", "", help, choices=("yes", "no"), **more)


def rule_table(name: str, label: str, help: str, *columns: Input) -> Table:
    """A table of an agreement's rules, with the columns that all such tables share."""
    shared = (
        Input(NAME, NAME, "text", "", msgid("What results and the negotiation table call this row.")),
        Input(
            APPLIES_TO,
            APPLIES_TO,
            "name",
            "",
            msgid("An employee, a category, a team or an agreement. Blank is all."),
        ),
    )
    scales = yes_or_no(SCALES, msgid("Blank is yes. With no, the hours hold as typed."), aside=True)
    ordered = sorted((*columns, *shared, scales), key=lambda column: column.aside)
    return Table(name, label, help, tuple(ordered), aside=True)
