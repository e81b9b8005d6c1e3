"""Reads cells as their declaration says. Each gives a value, None for blank, or BAD with a located error."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

from xl_annual.domain.dates import SHORT_WEEKDAYS, WEEKDAYS
from xl_annual.domain.declaration import Input
from xl_annual.domain.errors import Place
from xl_annual.languages import msgid, sheet_name, spellings, term, tr
from xl_annual.workbook.names import MAX_WEEKS, NO_LIMIT
from xl_annual.workbook.reading.cells import broken
from xl_annual.workbook.reading.dates import WeekLabel, day_first, moment, time_of_day
from xl_annual.workbook.reading.figures import Figures
from xl_annual.workbook.reading.formats import Padded
from xl_annual.workbook.reading.language import language_in
from xl_annual.workbook.reading.log import BAD, Log, Sentence, UnreadableError, shown
from xl_annual.workbook.reading.source import CellError, Percent
from xl_annual.workbook.reading.text import did_you_mean, is_dash, letters, nearest, tidy, vocabulary, words
from xl_annual.workbook.reading.weekdays import days_in
from xl_annual.workbook.reading.weeks import Calendar
from xl_annual.workbook.wording import in_english

Reading = tuple[Any, str | None]  # the value, and its meaning in words unless it is literal

_NOT_SET = vocabulary("n/a, na, n.a., no limit, unlimited, illimité, sans limite, unbegrenzt, sin límite")
# Of a cap, "none" could as well mean zero. Only limits on changes give it a meaning.
_NONE = vocabulary("off, aucun, aucune, kein, keine, ninguno, ninguna, nessuno, geen") | {
    *map(words, spellings(NO_LIMIT))
}
_YES, _NO = (
    vocabulary("yes, y, true, 1, x, oui, ja, sí, sim"),
    vocabulary("no, n, false, 0, non, nein, não, nee"),
)


_BLANK = Sentence(msgid("{subject} was read as blank."))
_NOT_ZERO = Sentence(msgid("{subject} was read as blank, not as 0."))
_BEFORE = Sentence(msgid("{subject} was read as blank: it is before the year."))
_AFTER = Sentence(msgid("{subject} was read as blank: it is after the year."))
_GENERAL_DAYS = Sentence(msgid("{subject} was read as the general working days."))


def read_column(
    spec: Input,
    cells: Sequence[object],
    place: Callable[[int], Place | None],
    log: Log,
    calendar: Calendar,
    neighbours: Sequence[object] = (),
) -> list[Any]:
    """`neighbours` are cells typed in the same style, which may settle what this column leaves in doubt."""
    read = _reader(spec, cells, neighbours, calendar)
    if calendar.languages and spec.kind in ("text", "weekdays"):
        cells = [in_english(spec, content, calendar.languages) for content in cells]
    # Nearly every cell of a large workbook is a plain number within its range.
    plain = spec.kind in ("hours", "money", "number") and not spec.above_minimum
    low, high = (spec.minimum or 0, spec.maximum or 0) if plain else (1, 0)
    optional = spec.may_be_blank or not spec.required
    values: list[Any] = []
    seen: dict[object, Reading] = {}  # an export repeats its names, dates and times
    for i, content in enumerate(cells):
        if (type(content) is float and low <= content <= high) or (content is None and optional):
            values.append(content)
            continue
        try:
            if type(content) not in (str, datetime):
                value, meaning = _read(spec, content, read)
            else:
                value, meaning = seen.get(content) or seen.setdefault(content, _read(spec, content, read))
            if meaning:
                log.read_as(place(i), content, meaning, sort=spec.name if value is not None else "")
        except UnreadableError as error:
            report(log, place(i), spec.name, content, error)
            value = BAD
        values.append(value)
    return values


def report(log: Log, place: Place | None, name: str, content: object, error: UnreadableError) -> None:
    unquoted = content is None or isinstance(content, CellError)
    name = term(name) if term(name) != name else sheet_name(name)  # a grid's cells go by its name
    subject = name if unquoted else tr("{name}: {content}", name=name, content=shown(content))
    log.error(place, error.cause.about(subject), error.remedy)


def means_no_limit(content: object) -> bool:
    return isinstance(content, str) and (words(content) in _NONE | _NOT_SET or content.strip() == "∞")


def _read(spec: Input, content: object, read: Callable[[object], Reading]) -> Reading:
    if isinstance(content, CellError):
        raise broken(content)
    or_zero = spec.name.startswith("Demand")
    if content is None:
        remedy = tr("Fill it in, with 0 for none.") if or_zero else tr("Fill it in.")
        raise UnreadableError(msgid("{subject} is blank."), remedy)
    if is_dash(content):
        if spec.required and not spec.may_be_blank:
            remedy = tr("Type the value, with 0 for none.") if or_zero else tr("Type the value.")
            raise UnreadableError(msgid("{subject} is a dash, which could be zero or unknown."), remedy)
        return None, _BLANK if spec.kind in ("text", "name", "weekdays") else _NOT_ZERO
    if (
        isinstance(content, str)
        and not spec.required
        and spec.kind not in ("text", "name", "choice", "language")
    ):
        is_cap = spec.name.startswith(("Max", "Most")) and not spec.is_limit
        if means_no_limit(content) and not (is_cap and words(content) in _NONE):
            return None, _NOT_ZERO
        if words(content) in _NONE:
            raise UnreadableError(
                msgid("{subject} could mean 0 or no cap."), tr("Type 0, or leave the cell blank.")
            )
    return read(content)


def _reader(
    spec: Input, cells: Sequence[object], neighbours: Sequence[object], calendar: Calendar
) -> Callable[[object], Reading]:
    if spec.kind in ("name", "text"):
        return name_of
    if spec.kind == "choice":
        return partial(_choice, spec)
    if spec.kind == "yes or no":
        return _yes_or_no
    if spec.kind == "language":
        return partial(_language, spec)
    if spec.kind == "time":
        return _time
    if spec.kind == "weekdays":
        return partial(_weekdays, spec, calendar)
    if spec.kind in ("date", "week", "week or date"):
        return partial(_when, spec, day_first([*cells, *neighbours]), calendar)
    return Figures(spec, cells, neighbours).read


def name_of(content: object) -> Reading:
    if isinstance(content, str):
        name = tidy(content)
        return name, None if name == content else shown(name)
    if isinstance(content, Padded):
        return content.text, None
    # Excel keeps 15 digits, so a longer staff number has already lost its end.
    if isinstance(content, float) and not isinstance(content, Percent) and abs(content) < 1e15:
        return f"{content + 0.0:.15g}", None
    raise UnreadableError(
        msgid("{subject} is not text; Excel may have converted what was typed."),
        tr("Format the cell as Text, and type it again."),
    )


def _choice(spec: Input, content: object) -> Reading:
    text = content if isinstance(content, str) else shown(content)
    for choice in spec.choices:
        if letters(text) in map(letters, spellings(choice)):
            return choice, None if content in spellings(choice) else shown(term(choice))
    choices = [term(choice) for choice in spec.choices]
    remedy = did_you_mean(nearest(text, choices)) + tr("Choose from: {choices}.", choices=", ".join(choices))
    raise UnreadableError(msgid("{subject} is not one of the choices."), remedy)


def _language(spec: Input, content: object) -> Reading:
    return _choice(spec, language_in(content) or content)


def _yes_or_no(content: object) -> Reading:
    if isinstance(content, bool):
        return content, None
    if (answer := words(shown(content))) not in _YES | _NO:
        raise UnreadableError(msgid("{subject} is neither yes nor no."), tr("Type yes or no."))
    return answer in _YES, None


def _time(content: object) -> Reading:
    """In hours from midnight."""
    if isinstance(content, timedelta):
        hours = content.total_seconds() / 3600
    elif (clock := time_of_day(content)) is not None:
        hours = 24.0 if clock == time(23, 59, 59) else clock.hour + clock.minute / 60 + clock.second / 3600
    elif isinstance(content, float) and 0 <= content < 1:
        hours = round(content * 86400) / 3600
    elif (digits := shown(content).strip('"')).isascii() and digits.isdigit():
        hours = int(digits) if len(digits) <= 2 else int(digits[:-2]) + int(digits[-2:]) / 60
        hours = hours if len(digits) <= 2 or int(digits[-2:]) < 60 else -1
    else:
        hours = -1  # 8.30 could be half past, or eighteen minutes past
    if not 0 <= hours < 48:
        raise UnreadableError(msgid("{subject} is not plainly a time of day."), tr("Type it as 08:30."))
    return hours, None


def _weekdays(spec: Input, calendar: Calendar, content: object) -> Reading:
    if not spec.choices and content in (calendar.settings.working_days, str(calendar.settings.working_days)):
        return None, _GENERAL_DAYS
    days = days_in(content if isinstance(content, str) else "")
    if not spec.choices:
        ends = f"{days[:3]}-{days[-3:]}"
        return days, None if content in (days, ends) else " ".join(map(term, days.split()))
    if days not in SHORT_WEEKDAYS:
        raise UnreadableError(msgid("{subject} is more than one day."), tr("Type one day, such as Monday."))
    day = WEEKDAYS[SHORT_WEEKDAYS.index(days)]
    return day, None if content in spellings(day) else term(day)


def _when(spec: Input, order: frozenset[bool], calendar: Calendar, content: object) -> Reading:
    found = moment(content, order, calendar.date1904)
    if spec.kind == "date":
        if not isinstance(found, date):
            raise UnreadableError(
                msgid("{subject} is not a date."), tr("Type the date as year-month-day: 2027-01-04.")
            )
    elif found is None:
        raise UnreadableError(
            msgid("{subject} is not a week or a date."),
            tr("Type one week, such as 7 or 2027-W07, or one date."),
        )
    elif spec.kind == "week or date" and isinstance(found, date):
        if calendar.dated() is BAD:
            return BAD, None
        if spec.name in ("From", "To") and (clock := time_of_day(content)):
            found = datetime.combine(found, clock) if clock != time() else found
    elif (
        spec.name != "Date"
        and spec.kind == "week or date"
        and isinstance(found, WeekLabel)
        and calendar.straddles(found)
    ):
        found = found.monday + timedelta(0 if spec.name in ("From", "First week") else 6)
    else:
        return _week(spec, found, calendar, content)
    return found, None if isinstance(content, date) else shown(found)


def _week(spec: Input, found: WeekLabel | date, calendar: Calendar, content: object) -> Reading:
    week = calendar.week(found)
    if week is BAD:
        return BAD, None
    first, last = int(spec.minimum or 0), calendar.weeks or MAX_WEEKS
    if not first <= week <= last:
        by_calendar = isinstance(found, date) or found.year is not None
        # A hiring date years ago, or leave that runs over New Year, is true; only a bare number is a slip.
        if by_calendar and spec.name == ("First week" if week < first else "Last week"):
            return None, _BEFORE if week < first else _AFTER
        if not (by_calendar and spec.kind == "week or date" and spec.name not in ("First week", "Last week")):
            raise _outside_the_year(first, last, calendar)
    # Where week 2 is the calendar's week 1, a bare number is easily meant the other way.
    plain = calendar.is_literal(content, week) and not (calendar.is_shifted and spec.kind == "week or date")
    return week, None if plain else calendar.in_words([week])


def _outside_the_year(first: int, last: int, calendar: Calendar) -> UnreadableError:
    remedy = tr("Type a week from {first} to {last}.", first=first, last=last)
    length = (
        tr("YearStart and YearEnd set the length of the year.")
        if calendar.settings.year_end
        else tr("Demand's rows set the length of the year.")
    )
    if calendar.weeks:
        return UnreadableError(
            msgid("{subject} is outside the year, which has {weeks} weeks."), f"{remedy} {length}", weeks=last
        )
    return UnreadableError(
        msgid("{subject} is outside the year, which can have at most {weeks} weeks."),
        f"{remedy} {length}",
        weeks=last,
    )
