"""Collects what is wrong with the inputs, and what was not read literally."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from string import ascii_uppercase, digits
from typing import Any

from xl_annual.domain.errors import Finding, InputError, Place
from xl_annual.languages import number, percentage, tr, trn, written_date
from xl_annual.rules.review import BAD as BAD
from xl_annual.rules.review import known as known
from xl_annual.workbook.reading.source import Percent

MAX_LISTED = 1000  # problems for each table; the rest are counted
_EXAMPLES, _CELLS = 3, 40  # given in a line of readings
# A list of weeks goes with the word before it and the one inside it, whatever the language.
_PARTICULARS = re.compile(r'"[^"]*"|\([^)]*\)|\w+ \d[\d–]*(?:, [\d–]+)*(?: \w{1,3} [\d–]+)?|[\d.,]+')


class Sentence(str):
    """A msgid with its values, which waits for its {subject}: only the caller knows what was being read."""

    values: dict[str, object]

    def __new__(cls, message: str, /, **values: object) -> "Sentence":
        self = super().__new__(cls, message)
        self.values = values
        return self

    def about(self, subject: str) -> str:
        return tr(self, subject=subject, **self.values)


class UnreadableError(Exception):
    """A cell's content cannot be used. `cause` is a msgid whose places are {subject} and `values`."""

    def __init__(self, cause: str, remedy: str, /, **values: object) -> None:
        self.cause, self.remedy = Sentence(cause, **values), remedy


@dataclass
class _Sort:
    """Readings of one sort, which are listed as one."""

    remedy: str
    messages: list[str] = field(default_factory=list)
    places: list[Place | None] = field(default_factory=list)
    count: int = 0

    def add(self, place: Place | None, message: Callable[[], str]) -> None:
        self.count += 1
        if self.count <= MAX_LISTED:
            self.places.append(place)
            if len(self.messages) < _EXAMPLES and message() not in self.messages:
                self.messages.append(message())

    @property
    def finding(self) -> Finding:
        cells = _cell_list([place for place in self.places if place], self.count)
        messages = list(self.messages)
        if self.count > 1:
            messages.append(
                trn(
                    "{count} case in all: {cells}.", "{count} cases in all: {cells}.", self.count, cells=cells
                )
                if cells
                else trn("{count} case in all.", "{count} cases in all.", self.count)
            )
        return Finding(self.places[0], " ".join(messages), self.remedy)


class Log:
    """The findings on one part of the workbook."""

    def __init__(self, subject: str) -> None:
        self.subject = subject
        self._errors: list[Finding] = []
        self._more = 0
        self._remarks: dict[str, _Sort] = {}
        self._conversions: dict[str, _Sort] = {}

    def error(self, place: Place | None, message: str, remedy: str) -> None:
        if len(self._errors) < MAX_LISTED:
            self._errors.append(Finding(place, message, remedy))
        else:
            self._more += 1

    def remark(self, place: Place | None, message: str, remedy: str = "", *, sort: str = "") -> None:
        """Without a `sort`, remarks are of one sort when they differ only in names, figures and dates."""
        sort = sort or _PARTICULARS.sub("", message)
        self._remarks.setdefault(sort, _Sort(remedy)).add(place, lambda: message)

    def read_as(self, place: Place | None, content: object, meaning: str, *, sort: str = "") -> None:
        """`meaning` is a noun phrase, or a `Sentence` where none would do."""
        group = self._conversions.get(sort or meaning) or self._conversions.setdefault(
            sort or meaning, _Sort("")
        )
        group.add(place, lambda: _reading(content, meaning))

    @property
    def errors(self) -> list[Finding]:
        if not self._more:
            return list(self._errors)
        message = tr(
            "{table}: {count} more problems are not listed.",
            table=self.subject,
            count=number(self._more, ","),
        )
        return [*self._errors, Finding(None, message, tr("Mend those listed, then check again."))]

    @property
    def remarks(self) -> list[Finding]:
        return [sort.finding for sort in self._remarks.values()]

    @property
    def conversions(self) -> list[Finding]:
        return [sort.finding for sort in self._conversions.values()]


def _reading(content: object, meaning: str) -> str:
    if isinstance(meaning, Sentence):
        return meaning.about(shown(content))
    return tr("{content} was read as {meaning}.", content=shown(content), meaning=meaning)


def _cell_list(places: Sequence[Place], count: int) -> str:
    """Cells under each other are given as a range."""
    runs: list[list[Any]] = []
    for sheet, letters, row in sorted(
        {(p.sheet, p.cell.rstrip(digits), int(p.cell.lstrip(ascii_uppercase))) for p in places}
    ):
        if runs and runs[-1][:2] == [sheet, letters] and runs[-1][3] == row - 1:
            runs[-1][3] = row
        else:
            runs.append([sheet, letters, row, row])
    cells = [
        f"{sheet}!" * (sheet != places[0].sheet) + f"{letters}{top}" + f":{letters}{bottom}" * (bottom > top)
        for sheet, letters, top, bottom in runs[:_CELLS]
    ]
    listed = ", ".join(cells)
    return tr("{cells} and others", cells=listed) if len(runs) > _CELLS or count > MAX_LISTED else listed


def raise_errors(*logs: Log) -> None:
    if errors := [finding for log in logs for finding in log.errors]:
        raise InputError(errors)


def refusal(message: str, remedy: str, place: Place | None = None) -> InputError:
    """For a fault after which nothing more can be read."""
    return InputError([Finding(place, message, remedy)])


def shown(content: object) -> str:
    """A cell's content as it is quoted in a message."""
    if isinstance(content, str):
        text = "".join(c if c.isprintable() else " " for c in content[:60])
        return f'"{text}{"…" if len(content) > 60 else ""}"'
    if isinstance(content, bool):
        return tr("TRUE") if content else tr("FALSE")
    if isinstance(content, Percent):
        return percentage(content, ".10g")
    if isinstance(content, float):
        return number(content, ".10g")
    if isinstance(content, timedelta):
        minutes, seconds = divmod(round(abs(content.total_seconds())), 60)
        clock = f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        return f"{'-' if content < timedelta() else ''}{clock}"
    if isinstance(content, date):
        timed = isinstance(content, datetime) and content.time() != time()
        return written_date(content, "yMMMMd") + (f" {content:%H:%M}" if timed else "")
    return content.isoformat() if isinstance(content, time) else str(content)[:60]


def some(names: Sequence[str]) -> str:
    listed = ", ".join(map(shown, names[:5]))
    if len(names) <= 5:
        return listed
    return trn("{names} and {count} more", "{names} and {count} more", len(names) - 5, names=listed)
