"""Says which week of the plan a label or a date stands for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from math import inf

from xl_annual.domain.dates import calendar_week, day_of, days_of_year
from xl_annual.domain.errors import Place
from xl_annual.domain.problem import Moment
from xl_annual.domain.settings import Settings
from xl_annual.domain.words import week_list
from xl_annual.languages import msgid, tr
from xl_annual.workbook.reading.dates import WeekLabel
from xl_annual.workbook.reading.log import BAD, Log, UnreadableError, known, shown

_CALENDAR_PREFIXES = ("kw", "cw", "kalenderwoche")


@dataclass
class Calendar:
    """Weeks count from `start`, unless Demand names them by the calendar. Then its labels hold throughout."""

    date1904: bool = False
    settings: Settings = field(default_factory=lambda: Settings(min_weekly_hours=0, max_weekly_hours=0))
    start: date | None = None  # of week 1; BAD if the year's dates were unreadable
    weeks: int | None = None
    first_monday: date | None = None  # when Demand has ISO weeks
    numbering: dict[int, int] = field(default_factory=dict)  # when Demand has calendar week numbers
    prefixes: frozenset[str] = frozenset()  # those that Demand uses
    iso_year: int | None = None  # with nothing to tie weeks to dates, the one year that labels may name
    languages: tuple[str, ...] = ()  # as in Directory: they say what days and kinds are called

    def follow(self, labels: Sequence[WeekLabel | date], place: Place, log: Log) -> None:
        """Takes the naming of weeks from Demand's first column, which begins at `place`."""
        weeks = [label for label in labels if isinstance(label, WeekLabel)]
        self.prefixes = frozenset(week.prefix for week in weeks if not week.year)
        if not weeks or len(weeks) < len(labels):
            return
        if all(week.year for week in weeks):
            if self.settings.year_end:
                return
            self.first_monday = min(week.monday for week in weeks)
            if self.start and known(self.start) and abs((self.first_monday - self.start).days) > 6:
                log.error(
                    place,
                    tr(
                        "Demand begins in the week of {first_monday}, but YearStart is {start}.",
                        first_monday=shown(self.first_monday),
                        start=shown(self.start),
                    ),
                    tr("Make them agree."),
                )
        elif not any(week.year for week in weeks):
            self._follow_numbers([week.number for week in weeks], place, log)

    def _follow_numbers(self, numbers: list[int], place: Place, log: Log) -> None:
        if numbers[0] == 1 or self.start is BAD:
            return
        for day in (self.start, self.start + timedelta(3)) if self.start else ():
            if numbers == [(day + timedelta(weeks=n)).isocalendar().week for n in range(len(numbers))]:
                if len(set(numbers)) < len(numbers):
                    break
                self.numbering = {number: week for week, number in enumerate(numbers, 1)}
                log.remark(
                    place,
                    tr(
                        "Demand begins with calendar week {week}, so all week numbers were read as calendar "
                        "weeks. Results count weeks from 1 at YearStart.",
                        week=numbers[0],
                    ),
                )
                return
        wraps = numbers == [*range(numbers[0], len(numbers) + 1), *range(1, numbers[0])]
        if wraps and len(numbers) >= 52 and not (self.start and self._first_calendar_week == 1):
            log.error(
                place,
                tr(
                    "The weeks run from {week} over New Year, so it is unclear where the year begins.",
                    week=numbers[0],
                ),
                tr(
                    "Set YearStart to the first day of calendar week {week}, or number the weeks from 1.",
                    week=numbers[0],
                ),
            )

    @property
    def _first_calendar_week(self) -> int:
        if self.first_monday:
            return self.first_monday.isocalendar().week
        return (self.start + timedelta(3)).isocalendar().week if self.start and known(self.start) else 1

    def week(self, moment: WeekLabel | date) -> int:
        """The week's number in the plan. It may lie outside the year, and is BAD if YearStart is."""
        if isinstance(moment, date):
            return (moment - self.dated()).days // 7 + 1 if known(self.dated()) else BAD
        if moment.year:
            return self._iso_week(moment)
        if self.numbering and moment.number:
            if moment.number not in self.numbering:
                raise UnreadableError(
                    msgid("{subject} is not one of Demand's weeks."), tr("Use a week that Demand has.")
                )
            return self.numbering[moment.number]
        if self.settings.year_end and moment.prefix in self._calendar_prefixes - self.prefixes:
            weeks = range(1, (self.weeks or 0) + 1)
            found = [week for week in weeks if calendar_week(self.settings, week) == moment.number]
            if len(found) != 1:
                cause = (
                    msgid("{subject} comes twice in the year.")
                    if found
                    else msgid("{subject} is no calendar week of the year.")
                )
                raise UnreadableError(cause, tr("Add the year, as in 2027-W07, or type a date."))
            return found[0]
        tied = self.first_monday or self.settings.year_end
        by_calendar = moment.prefix in _CALENDAR_PREFIXES or (moment.prefix and tied)
        if by_calendar and moment.prefix not in self.prefixes and self._first_calendar_week != 1:
            raise UnreadableError(
                msgid("{subject} could count from January or from the plan's start in calendar week {week}."),
                tr("Add the year, as in 2027-W07, or type a date, or the plan's week as a plain number."),
                week=self._first_calendar_week,
            )
        return moment.number

    @property
    def _calendar_prefixes(self) -> set[str]:
        """With those that the workbook's own sheets give a calendar week: S07 in French and Spanish."""
        return {"w", *_CALENDAR_PREFIXES, *("s" for code in self.languages if code in ("fr", "es"))}

    def _iso_week(self, label: WeekLabel) -> int:
        if self.first_monday:
            return (label.monday - self.first_monday).days // 7 + 1
        if self.start:
            return self.week(label.monday + timedelta(3))
        self.iso_year = self.iso_year or label.year
        if label.year != self.iso_year:
            raise UnreadableError(
                msgid("{subject} is not in {year}, as other weeks are."),
                tr("Fill in YearStart."),
                year=self.iso_year,
            )
        return label.number

    def dated(self) -> date:
        if self.start is None:
            raise UnreadableError(
                msgid("{subject} is a date, but YearStart is blank."),
                tr("Fill in YearStart, the first day of the year, or type a week."),
            )
        return self.start

    def straddles(self, label: WeekLabel) -> bool:
        """Whether an ISO week lies across two of the plan's weeks, which then do not begin on Mondays."""
        if not (label.year and self.start and known(self.start)) or self.first_monday:
            return False
        return self.start.weekday() != 0

    @property
    def is_shifted(self) -> bool:
        """Whether a bare week's number looks like a calendar week, and is none."""
        return bool(self.settings.year_end) and self._first_calendar_week != 1 and not self.numbering

    def number(self, week: int) -> int:
        """What this workbook types for a week of the plan."""
        return next((typed for typed, meant in self.numbering.items() if meant == week), week)

    def in_words(self, weeks: Iterable[int]) -> str:
        return week_list(weeks, self.settings)

    def days(self, start: Moment | None, end: Moment | None) -> tuple[float, float]:
        """The first and the last day, counted from the start of week 1. A blank end is endless."""
        first = -inf if start is None else day_of(self.settings, start)
        return first, inf if end is None else day_of(self.settings, end, last=True)

    def touches(self, start: Moment | None, end: Moment | None) -> bool:
        if self.weeks is None:
            return True
        (first, last), year = self.days(start, end), days_of_year(self.settings, self.weeks)
        return first < year.stop and last >= year.start

    def is_literal(self, content: object, week: int) -> bool:
        """Whether the cell is the week's number as it stands. An Excel table's headers are always text."""
        shifted = self.first_monday is not None and self._first_calendar_week != 1
        return not shifted and content in (week, str(week))
