"""Figures, weeks and rules as a message gives them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from xl_annual.domain.arrays import Flags
from xl_annual.domain.dates import calendar_week, date_in_words, week_start
from xl_annual.domain.settings import Settings
from xl_annual.languages import number, tr, trn
from xl_annual.languages.figures import with_percent_sign


def figure(value: float, decimals: int = 2) -> str:
    text = number(round(float(value), decimals) + 0.0, f",.{decimals}f")
    return text.rstrip("0").rstrip(".,") if decimals else text


def apart(value: float, limit: float) -> tuple[str, str]:
    """Two figures, with as many decimals as it takes to tell them apart."""
    decimals = next((d for d in range(2, 7) if figure(value, d) != figure(limit, d)), 2)
    return figure(value, decimals), figure(limit, decimals)


def n_hours(count: float) -> str:
    return trn("{n} hour", "{n} hours", round(count, 2), n=figure(count))


def n_weeks(count: float) -> str:
    return trn("{n} week", "{n} weeks", round(count, 2), n=figure(count))


def n_employees(count: float) -> str:
    return trn("{count} employee", "{count} employees", count)


def percent(share: float) -> str:
    return with_percent_sign(figure(100 * share))


def listed(items: Sequence[str]) -> str:
    if len(items) < 2:
        return "".join(items)
    return tr("{others} and {last}", others=", ".join(items[:-1]), last=items[-1])


def week_numbers(flags: Flags) -> tuple[int, ...]:
    return tuple((np.flatnonzero(flags) + 1).tolist())


def week_list(weeks: Iterable[int], settings: Settings | None) -> str:
    """As in "week 3" or "weeks 3–6 and 9". With dates set: "week 3 (W02, 11 Jan 2027)"."""
    numbers = sorted(set(weeks))
    runs = [[week for _, week in run] for _, run in groupby(enumerate(numbers), lambda at: at[1] - at[0])]

    def spans(name: Callable[[int], str]) -> str:
        return listed([f"{name(run[0])}–{name(run[-1])}" if len(run) > 1 else name(run[0]) for run in runs])

    if not numbers or settings is None or settings.year_start is None:
        return trn("week {numbers}", "weeks {numbers}", len(numbers) or 1, numbers=spans(str))
    return trn(
        "week {numbers} ({labels}, {begins})",
        "weeks {numbers} ({labels}, from {begins})",
        len(numbers),
        numbers=spans(str),
        labels=spans(lambda week: week_label(settings, week)),
        begins=date_in_words(week_start(settings, numbers[0])),
    )


def week_name(week: int, settings: Settings | None) -> str:
    return week_list([week], settings)


def week_label(settings: Settings, week: int) -> str:
    return tr("W{number:02}", number=calendar_week(settings, week))


def flagged_rows(flags: Flags) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each row that has a flag, with the numbers of its flagged weeks."""
    for i in np.flatnonzero(flags.any(axis=1)):
        yield int(i), week_numbers(flags[i])


def sentences(*each: str) -> str:
    return " ".join(filter(None, each))
