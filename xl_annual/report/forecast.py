"""A forecast in words and tables: how it was made, what to check, and how it would have done before."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.domain.contracts import by_week
from xl_annual.domain.history import GROWTH, LEAVES_OUT, iso_week
from xl_annual.domain.words import listed, n_weeks, week_list, week_numbers
from xl_annual.forecasting.forecast import Forecast, hours_per_unit
from xl_annual.forecasting.method import TRUST
from xl_annual.forecasting.record import YEAR, same_dates
from xl_annual.forecasting.trials import MOST_YEARS
from xl_annual.languages import msgid, percentage, tr, trn
from xl_annual.report.listings import Listing

_UNUSUAL = 0.15  # a year's total that was missed by this much is worth a question
_TRIM = 14  # days at each end of a year that do not count toward its name


def year_name(starts: Integers) -> str:
    """2025, or 2024–25."""
    trim = min(_TRIM, (starts[-1] - starts[0]) // 2)
    first, last = (date.fromordinal(day).year for day in (starts[0] + trim, starts[-1] + 6 - trim))
    return str(first) if first == last else f"{first}–{last % 100:02}"


def _percent(share: float) -> str:
    return percentage(share, ".1f")


def years_used(forecast: Forecast) -> list[str]:
    used = forecast.projection.used
    return [year_name(starts) for starts in same_dates(forecast.record.starts, len(used))[used][::-1]]


def trust(forecast: Forecast) -> str:
    if not (trials := forecast.trials):
        return tr("History is too short to try the method on a past year, so its error is not known.")
    return trn(
        "Tried on {count} past year, it missed the weeks by {ours} on average. Repeating the year before "
        "missed them by {theirs}.",
        "Tried on {count} past years, it missed the weeks by {ours} on average. Repeating the year before "
        "missed them by {theirs}.",
        len(trials),
        ours=_percent(float(np.mean([trial.weekly_error(trial.forecast) for trial in trials]))),
        theirs=_percent(float(np.mean([trial.weekly_error(trial.year_before) for trial in trials]))),
    )


def method(forecast: Forecast) -> Iterator[tuple[str, str]]:
    """Each step's name, and what it did."""
    settings = forecast.problem.settings
    shape = tr(
        "Each week is the mean of the same dates in {years}, once those years are scaled to one size.",
        years=listed(years_used(forecast)),
    )
    if left_out := settings[LEAVES_OUT]:
        shape += " " + tr("Left out: {times}.", times=left_out)
    yield tr("Shape"), shape
    level = tr("The weeks add up to the latest year of History.")
    if growth := settings[GROWTH]:
        level += " " + tr("That is grown by {growth} for each year since.", growth=percentage(growth, "+.1f"))
    yield tr("Level"), level
    calendar = tr("A week that is cut short by the year's end, or by a public holiday, gets its part.")
    yield tr("Calendar"), f"{calendar} " + tr("Other feasts that move, such as Easter, are not followed.")
    if forecast.so_far:
        yield (
            tr("The year so far"),
            tr(
                "What came in the first {weeks} moves the level. After {trust} weeks, half of the difference "
                "counts, and more with each week.",
                weeks=n_weeks(forecast.so_far),
                trust=TRUST,
            ),
        )


def remarks(forecast: Forecast) -> Iterator[str]:
    problem, record, settings = forecast.problem, forecast.record, forecast.problem.settings
    for k in np.flatnonzero(~forecast.complete):
        yield tr(
            "{task} gets no forecast, as no year of History has {weeks}.",
            task=problem.tasks[k].name,
            weeks=week_list(week_numbers(np.isnan(forecast.figures[:, k])), settings),
        )
    stood_in = forecast.projection.bridged * forecast.complete * record.at_work
    if bridged := week_numbers(stood_in.sum(axis=1) > 0):
        yield tr(
            "No year of History has {weeks}, so the weeks on either side stand in.",
            weeks=week_list(bridged, settings),
        )
    if closed := week_numbers(record.unmatched & (np.nansum(forecast.figures, axis=1) > 0)):
        yield tr(
            "Everyone is away in {weeks}, but History has work at that time of year, so the forecast has "
            "too. If none will come, type 0 in Demand.",
            weeks=week_list(closed, settings),
        )
    past = settings.last_worked_week or 0
    if (
        record.between(max(record.opens, record.starts[0] + 7 * past), np.inf)
        .sums(record.starts[1:])[1]
        .any()
    ):
        yield tr("History's weeks after LastWorkedWeek were not used. To use them, raise LastWorkedWeek.")
    if forecast.so_far < past:
        yield tr(
            "History lacks {weeks}. Add what came then, and it will correct the level.",
            weeks=week_list(range(forecast.so_far + 1, past + 1), settings),
        )
    if unusual := [year_name(trial.starts) for trial in forecast.trials if abs(trial.total_error) > _UNUSUAL]:
        yield tr(
            "The method was far out in {years}. If a time was unusual, name it in ForecastLeavesOut.",
            years=listed(unusual),
        )


def errors(forecast: Forecast) -> Listing:
    trials = forecast.trials
    return {
        msgid("Year"): [year_name(trial.starts) for trial in trials],
        msgid("Weeks compared"): [trial.weeks for trial in trials],
        msgid("Error in the total"): [trial.total_error for trial in trials],
        msgid("Error in a week"): [trial.weekly_error(trial.forecast) for trial in trials],
        msgid("Repeating the year before"): [trial.weekly_error(trial.year_before) for trial in trials],
    }


def totals(forecast: Forecast) -> Listing:
    """In the units of Demand."""
    tasks, projection = np.flatnonzero(forecast.complete), forecast.projection
    latest = np.where(np.isnan(projection.latest), projection.rates, projection.latest)
    listing: Listing = {
        msgid("Task"): [forecast.problem.tasks[k].name for k in tasks],
        msgid("Latest year"): np.nansum(latest * forecast.record.at_work, axis=0)[tasks].tolist(),
        msgid("Forecast"): forecast.figures.sum(axis=0)[tasks].tolist(),
    }
    moved = {msgid("Moved by this year"): (projection.correction[tasks] - 1).tolist()}
    return listing | (moved if forecast.so_far else {})


def timeline(forecast: Forecast) -> Listing:
    """Every week of the last years and of this one, in hours, over the tasks that have a forecast."""
    record, tasks = forecast.record, forecast.complete
    per_unit = hours_per_unit(forecast.problem)[tasks]

    def hours(weeks: Floats) -> Floats:
        return weeks[:, tasks] @ per_unit

    typed, kept = (hours(by_week(days.T).T) for days in (record.typed, record.activity))
    starts = record.first + 7 * np.arange(len(typed))
    now, tried = np.full((2, len(starts)), np.nan)
    own = (record.nearest_weeks(record.starts) - record.first) // 7
    # A part week would show as a slump, so the chart has whole weeks.
    whole = by_week(record.weight.T).T[own]
    now[own[forecast.so_far :]] = hours(np.nan_to_num(forecast.projection.rates) * whole)[forecast.so_far :]
    for trial in forecast.trials:
        tried[(trial.starts - record.first) // 7] = trial.forecast[:, tasks].sum(axis=1)
    shown = (starts > record.opens - MOST_YEARS * YEAR) & (starts <= starts[own[-1]])
    shown &= np.logical_or.accumulate(~np.isnan(typed) | ~np.isnan(now))
    days = [date.fromordinal(start + 3) for start in starts[shown].tolist()]
    columns = {
        msgid("History"): kept,
        msgid("Left out"): np.where(np.isnan(kept), typed, np.nan),
        msgid("Forecast at the time"): tried,
        msgid("Forecast"): now,
    }
    return {
        msgid("Week"): list(map(iso_week, days)),
        msgid("Year"): [round(day.year + (day.timetuple().tm_yday - 1) / YEAR, 3) for day in days],
        **{name: values[shown].round(2).tolist() for name, values in columns.items()},
    }
