"""Judges each window of each average from the hours."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Flags, Floats, Integers
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import apart, sentences, week_list
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.averages.inputs import AVERAGE
from xl_annual.rules.averages.terms import Average, averages_of
from xl_annual.rules.reach import Reach
from xl_annual.rules.stating import the_rule_is

_ABOVE = msgid("{name} averages {mean} hours over {weeks}, above the {limit} allowed.")
_BELOW = msgid("{name} averages {mean} hours over {weeks}, below the {limit} required.")


@dataclass(frozen=True, eq=False)
class Windows:
    """Each runs over a stretch of its row's `order`. `first`, `stop` and `limited` are rows by windows."""

    counts: Flags
    order: Integers
    first: Integers
    stop: Integers
    limited: Flags

    def sums(self, values: Floats | Flags) -> Floats:
        count, weeks = self.counts.shape
        rows, totals = np.arange(count)[:, None], np.zeros((count, weeks + 1))
        ordered = np.where(self.counts, values, 0.0).take(self.order + rows * weeks)
        np.cumsum(ordered, axis=1, out=totals[:, 1:])
        starts = rows * (weeks + 1)
        return totals.take(self.stop + starts) - totals.take(self.first + starts)

    def columns(self, row: int, window: int) -> Integers:
        columns = self.order[row, self.first[row, window] : self.stop[row, window]]
        return columns[self.counts[row, columns]]


def rolling_windows(counts: Flags, length: int, *, skipping: bool, short: Flags | bool = False) -> Windows:
    """A `short` row has one window, of all its weeks."""
    weeks = counts.shape[1]
    calendar = np.broadcast_to(np.arange(weeks), counts.shape)
    order = np.argsort(~counts, axis=1, kind="stable") if skipping else calendar
    only = np.reshape(short, (-1, 1)) & (calendar == 0)
    stop = np.where(only, weeks, np.minimum(calendar + length, weeks))
    held = Windows(counts, order, calendar, stop, only).sums(counts)
    return Windows(counts, order, calendar, stop, only | (held == length))


def windows_of(year: Year, average: Average) -> Windows:
    counts = average.counts(year)
    if average.blocks is None:
        short = average.has_too_few_weeks(year) & average.short_spans
        return rolling_windows(counts, average.length, skipping=average.mode == "skip", short=short)
    edges = np.flatnonzero(np.diff(average.blocks, prepend=-1, append=-1))
    order, first, stop = (
        np.tile(row, (len(counts), 1)) for row in (np.arange(counts.shape[1]), edges[:-1], edges[1:])
    )
    return Windows(counts, order, first, stop, first >= 0)


def worst_rolling_average(hours: Floats, length: int, mode: str = "skip") -> float | None:
    """The highest average in one row of whole weeks, with NaN for leave. None when no window is limited."""
    row = np.atleast_2d(hours)
    windows = rolling_windows(~np.isnan(row) | (mode == "zero"), length, skipping=mode == "skip")
    averages = windows.sums(np.nan_to_num(row))[windows.limited] / length
    return float(averages.max()) if averages.size else None


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    for average in averages_of(year):
        windows = windows_of(year, average)
        if not np.isnan(average.highest).all():
            yield from _too_high(year, hours, reach, average, windows)
        if not np.isnan([average.lowest, average.lowest_total]).all():
            yield from _too_low(year, hours, reach, average, windows)


def _too_high(
    year: Year, hours: Floats, reach: Reach, average: Average, windows: Windows
) -> Iterator[Breach]:
    sums, limit = windows.sums(hours), windows.sums(average.size(year) * average.highest)
    if not (windows.limited & (sums > limit + SUM_TOLERANCE)).any():
        return
    keepable = windows.sums(reach.bottom) <= limit + SUM_TOLERANCE
    unavoidable = keepable & (sums <= windows.sums(reach.least) + SUM_TOLERANCE)
    yield from _found(
        year, average, windows, (sums, limit, windows.sums(average.size(year))), unavoidable, _ABOVE
    )


def _too_low(year: Year, hours: Floats, reach: Reach, average: Average, windows: Windows) -> Iterator[Breach]:
    share = year.attendance.share
    length = (
        average.length if average.blocks is None else (average.blocks == average.blocks[:, None]).sum(axis=1)
    )
    pace = share * np.fmax(average.lowest, average.lowest_total / length)
    sums, limit, most = windows.sums(hours), windows.sums(pace), windows.sums(reach.most)
    too_late = (windows.sums(reach.top) >= limit - SUM_TOLERANCE) & (most < limit - SUM_TOLERANCE)
    at_pace = sums >= np.minimum(windows.sums(np.where(year.closed, year.kept, pace)), most) - SUM_TOLERANCE
    yield from _found(year, average, windows, (sums, limit, windows.sums(share)), too_late & at_pace, _BELOW)


def _found(
    year: Year,
    average: Average,
    windows: Windows,
    figures: tuple[Floats, Floats, Floats],
    unavoidable: Flags,
    words: str,
) -> Iterator[Breach]:
    """`figures` are each window's hours, its limit, and the weeks to average over."""
    sums, limit, size = figures
    excess = np.where(windows.limited, sums - limit if words is _ABOVE else limit - sums, 0.0)
    unavoidable = unavoidable & (windows.sums(year.closed) > 0)
    # Only what is past is forgiven: no open week may use the clock's tolerance.
    broken = excess > SUM_TOLERANCE + unavoidable * windows.sums(year.clock_tolerance)
    size = np.maximum(size, 1e-9)
    for settled, flags in ((True, broken & unavoidable), (False, broken & ~unavoidable)):
        for i in np.flatnonzero(flags.any(axis=1)).tolist():
            name, at = year.problem.staff[i].name, np.flatnonzero(flags[i])
            worst = int(at[(excess[i, at] / size[i, at]).round(9).argmax()])
            mean, allowed = apart(sums[i, worst] / size[i, worst], limit[i, worst] / size[i, worst])
            where = week_list((windows.columns(i, worst) + 1).tolist(), year.problem.settings)
            message = sentences(
                tr(words, name=name, mean=mean, weeks=where, limit=allowed),
                tr("That is the worst of {windows} such windows.", windows=len(at)) if len(at) > 1 else "",
                the_rule_is(average.row),
            )
            weeks = np.unique(np.concatenate([windows.columns(i, w) for w in at.tolist()])) + 1
            yield Breach(
                average.row.table if average.row else AVERAGE, name, tuple(weeks.tolist()), message, settled
            )
