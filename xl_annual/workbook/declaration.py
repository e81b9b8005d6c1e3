"""The terms in which `names` declares the workbook."""

from dataclasses import MISSING, dataclass, fields
from typing import Literal

from xl_annual.domain.settings import Settings, field_of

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
    "name",  # of an employee, a category or a task
    "text",
]
Shape = Literal[
    "list",  # the declared columns
    "by task",  # the declared column, then one for each task
    "by week",  # the declared column, then one for each week
    "axis",  # one column: a limit's name, then its values
]

_DEFAULTS = {field.name: field.default for field in fields(Settings) if field.default is not MISSING}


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
    aside: bool = False  # out of sight until it has a value

    @property
    def field(self) -> str:
        """The attribute that holds it. The first column of `Staff` and of `Tasks` is held by `name`."""
        return {"From": "start", "To": "end"}.get(self.name) or field_of(self.name)

    @property
    def default(self) -> object:
        """What a blank single cell stands for. None turns its rule off."""
        return _DEFAULTS.get(self.field)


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
