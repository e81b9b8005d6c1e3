"""Dates and week labels, as cells hold them or as people type them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time

from xl_annual.languages import msgid, tr
from xl_annual.workbook.reading.formats import from_serial
from xl_annual.workbook.reading.log import UnreadableError, shown
from xl_annual.workbook.reading.source import Percent
from xl_annual.workbook.reading.text import key, words

_MONTHS = [
    names.split()
    for names in (
        "january janvier januar janner enero gennaio janeiro januari",
        "february fevrier februar febrero febbraio fevereiro februari",
        "march mars marz maerz mrz marzo marco maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei",
        "june juin juni junio giugno junho",
        "july juillet juli julio luglio julho",
        "august aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october octobre oktober octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december decembre dezember diciembre dicembre dezembro",
    )
]
_WEEK = (
    r"(?P<prefix>w|wk|week|s|se|sem|semaine|semana|settimana|sett|kw|cw|woche|kalenderwoche|v|vecka|uke|uge)"
)
_NUMBER, _YEAR = r"(?P<number>\d{1,3})", r"(?P<year>(?:19|20)\d\d)"
_LABELS = [
    re.compile(pattern)
    for pattern in (
        rf"(?:{_WEEK}[ .#_-]*(?:n[o°r]\.? ?)?)?{_NUMBER}(?:[.,]0)?",
        rf"{_NUMBER}\.? ?{_WEEK}",
        rf"{_YEAR}[ /_-]*{_WEEK}[ .]*{_NUMBER}",
        rf"{_WEEK}[ .]*{_NUMBER}[ /,.-]+{_YEAR}",
    )
]
_TIME = re.compile(r"[ t,]+\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?:z|[+-]00:?00)?$")
_CLOCK = re.compile(
    r"(?:^|[ t,])(\d{1,2}) ?[:h] ?(\d\d)?(?::(\d\d)(?:\.\d+)?)?"
    r"(?: ?([ap])\.?m\.?)?(?: ?uhr| ?h|z|[+-]00:?00)?$"
)
_MONTH = re.compile(r"(?P<a>\d{4})[-/. ]m?(?P<b>\d{1,2})|(?P<d>\d{1,2})[-/. ](?P<c>\d{4})")
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d{1,2}) ?[-/.月] ?(\d{1,2})[.日]?")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)")


@dataclass(frozen=True)
class WeekLabel:
    """`7`, `KW 7`, or with a year the ISO week `2027-W07`."""

    number: int
    prefix: str = ""
    year: int | None = None

    @property
    def monday(self) -> date:
        return date.fromisocalendar(self.year or 0, self.number, 1)


def _text(content: str) -> str:
    return _TIME.sub("", key(content[:80]).lstrip("'"))


def day_first(contents: Iterable[object]) -> frozenset[bool]:
    """What these cells prove: True if some date can only be day first, False if only month first."""
    matches = (_YEAR_LAST.fullmatch(_text(text)) for text in {c for c in contents if isinstance(c, str)})
    pairs = ((int(match[1]), int(match[3])) for match in matches if match)
    return frozenset(a > 12 for a, b in pairs if (a > 12) != (b > 12) and max(a, b) <= 31)


def moment(content: object, order: frozenset[bool], date1904: bool) -> WeekLabel | date | None:
    """The week or the day that a cell names, or None if it looks like neither."""
    if isinstance(content, date):
        if content.year < 1950:
            raise UnreadableError(
                msgid("{subject} is what a small number looks like in a cell formatted as a date."),
                tr("Format the cell as General for a week, or type the whole date."),
            )
        return _day(content.year, content.month, content.day)
    if isinstance(content, str):
        text = _text(content)
        if not re.fullmatch(r"\d{5}|\d{8}", text):
            return _label(text) or _written_date(text, order)
        content = float(text)
    if not isinstance(content, float) or isinstance(content, Percent):
        return None
    if 30_000 <= content < 80_000:
        return from_serial(content, date1904).date()
    if not content.is_integer():
        return None
    if 19_500_101 <= content <= 21_991_231:
        return _day(int(content) // 10_000, int(content) // 100 % 100, int(content) % 100)
    return WeekLabel(int(content)) if abs(content) < 1000 else None


def time_of_day(content: object) -> time | None:
    """The time that a cell holds, alone or after a date. 24:00 is the day's last second."""
    if isinstance(content, datetime):
        return content.time()
    if isinstance(content, float) and 30_000 <= content < 80_000:
        return from_serial(content, False).time()
    match = _CLOCK.search(key(content[:80])) if isinstance(content, str) else None
    if not match:
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    hour = hour % 12 + 12 * (match[4] == "p") if match[4] and hour <= 12 else hour
    if (hour, minute, second) == (24, 0, 0):
        return time(23, 59, 59)
    if hour > 23 or minute > 59 or second > 59:
        raise UnreadableError(msgid("{subject} is not a time of day."), tr("Type it as 08:30."))
    return time(hour, minute, second)


def month_of(content: object) -> tuple[int | None, int] | None:
    """The year, if it is given, and the month, of a text such as `2027-03`, `March` or `mars 27`."""
    if not isinstance(content, str):
        return None
    if match := _MONTH.fullmatch(key(content)):
        year, month = int(match["a"] or match["c"]), int(match["b"] or match["d"])
        return (year, month) if 1 <= month <= 12 and 1950 <= year <= 2199 else None
    tokens = [token for token in re.findall(r"\d+|[^\W\d]+", words(content)) if token != "de"]
    months = _months(tokens[0]) if tokens else set()
    if (
        len(months) != 1
        or len(tokens) > 2
        or not re.fullmatch(r"(19[5-9]\d|2[01]\d\d|\d\d)?", "".join(tokens[1:]))
    ):
        return None
    return _year(tokens[1]) if tokens[1:] else None, months.pop()


def swapped(contents: Sequence[object]) -> list[int]:
    """The date cells that Excel probably made with day and month swapped.

    It converts a text if that is a date in its own order, and leaves the others as text.
    """
    matches = (_YEAR_LAST.fullmatch(_text(text)) for text in {c for c in contents if isinstance(c, str)})
    texts = [max(int(m[1]), int(m[3])) > 12 for m in matches if m and m[2] != "."]
    cells = {i: cell for i, cell in enumerate(contents) if isinstance(cell, date)}
    if not texts or not all(texts) or any(cell.day > 12 for cell in cells.values()):
        return []
    return [i for i, cell in cells.items() if cell.day != cell.month]


def _months(token: str) -> set[int]:
    return {
        m for m, names in enumerate(_MONTHS, 1) if len(token) >= 3 and any(n.startswith(token) for n in names)
    }


def _label(text: str) -> WeekLabel | None:
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _LABELS)), None)
    if not match:
        return None
    year = match.groupdict().get("year")
    label = WeekLabel(int(match["number"]), match["prefix"] or "", int(year) if year else None)
    if label.year and not 1 <= label.number <= (last := date(label.year, 12, 28).isocalendar().week):
        raise UnreadableError(
            msgid("{subject} does not exist: {year} has weeks 1 to {last}."),
            tr("Correct the week."),
            year=label.year,
            last=last,
        )
    return label


def _written_date(text: str, order: frozenset[bool]) -> date | None:
    text = re.sub(r"^[^\W\d]{2,10}\.?,? (?=\d+[-/.]\d)", "", text)  # a weekday
    if match := _YEAR_FIRST.fullmatch(text):
        return _day(*map(int, match.groups()))
    if match := _YEAR_LAST.fullmatch(text):
        a, b, year = int(match[1]), int(match[3]), _year(match[4])
        if a == b or max(a, b) > 12:
            return _day(year, min(a, b), max(a, b))
        # No country writes the month first with dots.
        if order == {True} or (match[2] == "." and False not in order):
            return _day(year, b, a)
        if order == {False}:
            return _day(year, a, b)
        one, other = _day(year, b, a), _day(year, a, b)
        raise UnreadableError(
            msgid("{subject} could be {one} or {other}."),
            tr("Type it as {one} or {other}.", one=one.isoformat(), other=other.isoformat()),
            one=shown(one),
            other=shown(other),
        )
    return _with_month_name(text)


def _with_month_name(text: str) -> date | None:
    tokens = re.findall(r"\d+|[^\W\d]+", words(text))
    numbers = [token for token in tokens if token.isdecimal()]
    named = [months for token in tokens if (months := _months(token))]
    if len(numbers) != 2 or len(named) != 1 or len(named[0]) != 1:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _day(_year(year), named[0].pop(), int(day)) if len(year) in (2, 4) else None


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _day(year: int, month: int, day: int) -> date:
    try:
        if 1950 <= year <= 2199:
            return date(year, month, day)
    except (ValueError, OverflowError):
        pass
    raise UnreadableError(
        msgid("{subject} is not a day between 1950 and 2199."),
        tr("Type the date as year-month-day: 2027-02-15."),
    )
