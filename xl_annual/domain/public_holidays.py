"""A country's or a region's public holidays, from the `holidays` package."""

from datetime import date
from functools import lru_cache

from xl_annual.domain.dates import date_of, days_of_year
from xl_annual.domain.problem import PUBLIC_HOLIDAY, Closure, Problem
from xl_annual.languages import ENGLISH, language


def public_holidays(problem: Problem) -> tuple[Closure, ...]:
    settings = problem.settings
    if settings.public_holidays is None:
        return ()
    days = days_of_year(settings, problem.weeks)
    return between(
        settings.public_holidays, date_of(settings, days[0]), date_of(settings, days[-1]), language()
    )


@lru_cache(maxsize=16)
def between(region: str, first: date, last: date, code: str = ENGLISH) -> tuple[Closure, ...]:
    """Raises LookupError for years on which the package has nothing."""
    import holidays

    country, _, part = region.partition("-")
    # With no language given, the names would follow the computer's.
    years = range(first.year, last.year + 1)
    names = code if code in holidays.country_holidays(country).supported_languages else "en_US"
    found = holidays.country_holidays(country, subdiv=part or None, years=years, language=names)
    if not found.start_year <= first.year <= found.end_year:
        raise LookupError(f"{found.start_year} to {found.end_year}")
    days = sorted(day for day in found if first <= day <= last)
    return tuple(Closure(day, None, found[day], PUBLIC_HOLIDAY) for day in days)


def regions() -> dict[str, list[str]]:
    """Each country's code, with those of its parts."""
    import holidays

    return holidays.list_supported_countries()
