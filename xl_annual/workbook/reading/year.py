"""Reads the settings that tie the year to the calendar. All dates and weeks are read against them."""

import re
from dataclasses import replace

from xl_annual.domain import public_holidays
from xl_annual.domain.dates import WEEKDAYS, origin, weeks_in_year
from xl_annual.languages import term, tr
from xl_annual.workbook.names import MAX_WEEKS, SETTINGS
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.records import Cells
from xl_annual.workbook.reading.settings import SettingsReader
from xl_annual.workbook.reading.weeks import Calendar

_NAMES = ("YearStart", "YearEnd", "WeekStartsOn", "PublicHolidays", "WorkingDays", "FullTimeHours")
# In these countries, many public holidays are regional.
_REGIONAL = {"DE": "DE-BY", "ES": "ES-CT", "GB": "GB-ENG", "UK": "GB-ENG", "CH": "CH-ZH", "AU": "AU-NSW"}


def read_year(settings: SettingsReader, calendar: Calendar, log: Log) -> None:
    cells = settings.cells
    settings.read(calendar, *_NAMES)
    _check_dates(cells, log)
    _check_region(cells, log)
    undated = BAD in (cells["YearStart"], cells["YearEnd"], cells["WeekStartsOn"])
    names = ("WorkingDays", "FullTimeHours") if undated else _NAMES
    values = {SETTINGS[name].field: cells[name] for name in names if known(cells[name])}
    calendar.settings = replace(calendar.settings, **values)
    calendar.start = BAD if undated else origin(calendar.settings)
    calendar.weeks = weeks_in_year(calendar.settings)


def _check_dates(cells: Cells, log: Log) -> None:
    start, end, first_day = cells["YearStart"], cells["YearEnd"], cells["WeekStartsOn"]
    for name in ("YearEnd", "PublicHolidays"):
        if start is None and known(cells[name]):
            log.error(
                cells.place("YearStart", name),
                tr("{name} is set, but YearStart is blank.", name=name),
                tr("Fill it in."),
            )
            cells.values[name] = BAD
    if known(start, end) and not 0 <= (end - start).days < 7 * (MAX_WEEKS - 1):
        if end < start:
            message = tr("YearEnd ({end}) is before YearStart ({start}).", end=shown(end), start=shown(start))
        else:
            message = tr(
                "YearEnd ({end}) is more than {weeks} weeks after YearStart ({start}).",
                end=shown(end),
                weeks=MAX_WEEKS - 1,
                start=shown(start),
            )
        log.error(cells.place("YearEnd"), message, tr("Correct one of them."))
        cells.values["YearEnd"] = BAD
    if end is None and known(first_day) and first_day != WEEKDAYS[0]:
        remedy = tr("Fill in YearEnd, or clear WeekStartsOn.")
        log.error(
            cells.place("YearEnd", "WeekStartsOn"), tr("WeekStartsOn is set, but YearEnd is blank."), remedy
        )
    elif end is None and known(start) and (day := start.weekday()):
        log.remark(
            cells.place("YearStart"),
            tr(
                "YearStart is a {first}, so weeks run from {first} to {last}, and so do their limits.",
                first=term(WEEKDAYS[day]),
                last=term(WEEKDAYS[day - 1]),
            ),
            tr("For calendar weeks, fill in YearEnd."),
        )


def _check_region(cells: Cells, log: Log) -> None:
    typed, place, start = cells["PublicHolidays"], cells.place("PublicHolidays"), cells["YearStart"]
    if not known(typed):
        return
    country, part = [*re.split(r"[-_ /]+", typed.upper(), maxsplit=1), ""][:2]
    parts = public_holidays.regions().get(country)
    spelled = next((each for each in parts or () if each.upper() == part), "")
    cells.values["PublicHolidays"] = BAD
    if parts is None or (part and not spelled):
        choices = ", ".join(f"{country}-{each}" for each in parts or ())
        remedy = (
            tr("Type {country}, or one of: {choices}.", country=country, choices=choices)
            if choices
            else tr("Type a code such as FR, DE-BY or ES-CT.")
        )
        log.error(
            place,
            tr("PublicHolidays: {region} is no country or region that is known.", region=shown(typed)),
            remedy,
        )
        return
    region = f"{country}-{spelled}" if spelled else country
    try:
        if known(start):
            public_holidays.between(region, start, cells["YearEnd"] if known(cells["YearEnd"]) else start)
    except LookupError as years:
        remedy = tr("Clear PublicHolidays, and type them in Closures.")
        log.error(
            place,
            tr("The public holidays of {region} are known only for {years}.", region=region, years=years),
            remedy,
        )
        return
    cells.values["PublicHolidays"] = region
    if region in _REGIONAL:
        remedy = tr(
            "Add the region, as in {example}. Type local ones in Closures.", example=_REGIONAL[region]
        )
        log.remark(
            place, tr("{region} gives only the public holidays of the whole country.", region=region), remedy
        )
