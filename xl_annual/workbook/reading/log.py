"""Collects what is wrong with the inputs, and what was not read literally."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from xl_annual.domain.errors import Finding, InputError, Place
from xl_annual.workbook.reading.source import Percent

MAX_LISTED = 1000  # of each sort, for each table; the rest are counted

# Stands for a value that has been reported, so that later checks do not report it again.
BAD: Any = type("Bad", (), {"__repr__": lambda self: "BAD"})()


class UnreadableError(Exception):
    """A cell's content cannot be used. `cause` continues a sentence that begins with the content."""

    def __init__(self, cause: str, remedy: str) -> None:
        self.cause, self.remedy = cause, remedy


class _Findings:
    def __init__(self) -> None:
        self.listed: list[Finding] = []
        self.more = 0

    def add(self, place: Place | None, message: str, remedy: str) -> None:
        if len(self.listed) < MAX_LISTED:
            self.listed.append(Finding(place, message, remedy))
        else:
            self.more += 1


class Log:
    """The findings on one part of the workbook. Remarks are kept apart, so none is crowded out."""

    def __init__(self, subject: str) -> None:
        self.subject = subject
        self._errors, self._remarks, self._conversions = _Findings(), _Findings(), _Findings()

    def error(self, place: Place | None, message: str, remedy: str) -> None:
        self._errors.add(place, message, remedy)

    def remark(self, place: Place | None, message: str, remedy: str = "") -> None:
        self._remarks.add(place, message, remedy)

    def read_as(self, place: Place | None, content: object, meaning: str) -> None:
        self._conversions.add(place, f"{shown(content)} was read as {meaning}.", "")

    @property
    def errors(self) -> list[Finding]:
        return self._all(self._errors, "problems", "Mend those listed, then check again.")

    @property
    def remarks(self) -> list[Finding]:
        return self._all(self._remarks, "remarks")

    @property
    def conversions(self) -> list[Finding]:
        return self._all(self._conversions, "readings")

    def _all(self, findings: _Findings, sort: str, remedy: str = "") -> list[Finding]:
        rest = Finding(None, f"{self.subject}: {findings.more:,} more {sort} are not listed.", remedy)
        return [*findings.listed, rest] if findings.more else list(findings.listed)


def refusal(message: str, remedy: str, place: Place | None = None) -> InputError:
    """For a fault after which nothing more can be read."""
    return InputError([Finding(place, message, remedy)])


def known(*values: object) -> bool:
    return all(value is not None and value is not BAD for value in values)


def shown(content: object) -> str:
    """A cell's content as it is quoted in a message."""
    if isinstance(content, str):
        text = "".join(c if c.isprintable() else " " for c in content[:60])
        return f'"{text}{"…" if len(content) > 60 else ""}"'
    if isinstance(content, bool):
        return str(content).upper()
    if isinstance(content, Percent):
        return f"{100 * content:.10g}%"
    if isinstance(content, float):
        return f"{content:.10g}"
    if isinstance(content, timedelta):
        minutes, seconds = divmod(round(abs(content.total_seconds())), 60)
        clock = f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        return f"{'-' if content < timedelta() else ''}{clock}"
    if isinstance(content, date | datetime):
        return f"{content.day} {content:%B} {content.year}"
    return content.isoformat() if isinstance(content, time) else str(content)[:60]


def some(names: Sequence[str]) -> str:
    listed = ", ".join(map(shown, names[:5]))
    return f"{listed} and {len(names) - 5:,} more" if len(names) > 5 else listed


def weeks_in_words(weeks: Iterable[int]) -> str:
    """`week 3`, or `weeks 3-5, 9`."""
    runs: list[list[int]] = []
    for week in sorted(weeks):
        if runs and week == runs[-1][1] + 1:
            runs[-1][1] = week
        else:
            runs.append([week, week])
    text = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
    return f"week {text}" if text.isdigit() else f"weeks {text}"
