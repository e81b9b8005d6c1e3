"""What a notice is made of. Every text is already in its reader's language."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from xl_annual.languages import hours_and_minutes

Shade = Literal["", "past", "changed"]


@dataclass(frozen=True, slots=True)
class Hours:
    minutes: int
    signed: bool = False

    @classmethod
    def of(cls, hours: float, *, signed: bool = False) -> "Hours":
        """To the nearest minute. Half a minute goes up, whichever side of it the solver's noise fell."""
        return cls(int(math.copysign(math.floor(abs(hours) * 60 + 0.5001), hours)), signed)

    def __str__(self) -> str:
        return hours_and_minutes(self.minutes / 60, signed=self.signed)


Cell = str | int | Hours


class Column(NamedTuple):
    header: str
    right: bool = False


class Row(NamedTuple):
    cells: Sequence[Cell]
    shade: Shade = ""


class Table(NamedTuple):
    heading: str
    columns: Sequence[Column]
    rows: Sequence[Row]


class Key(NamedTuple):
    mark: str
    meaning: str
    shade: Shade = ""


@dataclass(frozen=True, kw_only=True)
class Notice:
    language: str
    employer: str
    title: str
    name: str
    dates: Sequence[str]  # of issue, and from which it holds
    lead: str
    changes: Table | None
    year: Table
    balance: Table  # a label and a figure in each row, under no headers
    keys: Sequence[Key]
    footnote: str

    def texts(self) -> Iterator[str]:
        """All but the figures."""
        yield from (self.employer, self.title, self.name, *self.dates, self.lead, self.footnote)
        yield from (text for key in self.keys for text in (key.mark, key.meaning))
        for table in filter(None, (self.changes, self.year, self.balance)):
            yield from (table.heading, *(column.header for column in table.columns))
            yield from (cell for row in table.rows for cell in row.cells if isinstance(cell, str))
