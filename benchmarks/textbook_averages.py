"""`Averages` in the textbook model, and the two settings that are shorthand for a row of it."""

import numpy as np

from benchmarks.textbook_person import TINY, Person
from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.settings import RuleRow

_MONTHS = {"month": 1, "quarter": 3, "half-year": 6}


def averages(person: Person) -> None:
    highest, lengths = person.weekly("MaxAverageHours", np.inf), person.mainly("AverageWeeks")
    for length in set(lengths) - {None}:
        meant = np.isfinite(highest) & [each == length for each in lengths]
        for window in _rolling(person, meant, length, short_spans=False):
            _at_most(person, window, sum((person.share[t] or 1) * highest[t] for t in window))
    for row in person.rows("Averages"):
        rolling, share = row["Kind"] in (None, "rolling"), person.share
        highest, lowest, total = (person.figure(row, name) for name in ("Highest", "Lowest", "Lowest total"))
        for period in _windows(person, row):
            if not (window := [t for t in period if person.under(row)[t]]):
                continue
            if row["Highest"] is not None:
                _at_most(person, window, sum((share[t] or rolling) * highest[t] for t in window))
            if row["Lowest"] is not None:
                _at_least(person, window, lowest * share)
            if row["Lowest total"] is not None:
                _at_least(person, window, total * share / (row["Weeks"] if rolling else len(period)))


def _windows(person: Person, row: RuleRow) -> list[list[int]]:
    if row["Kind"] in _MONTHS:
        windows = person.periods(_MONTHS[row["Kind"]])
    elif row["Kind"] == "fixed":
        windows = [
            list(person.weeks[start : start + row["Weeks"]]) for start in person.weeks[:: row["Weeks"]]
        ]
    else:
        windows = _rolling(person, person.under(row), row["Weeks"], short_spans=bool(row["Short spans"]))
    return windows


def _rolling(person: Person, meant: Flags, length: int, *, short_spans: bool) -> list[list[int]]:
    mode = person.last("LeaveInAverage", "skip")
    weeks = np.flatnonzero(meant & (person.share > 0 if mode == "skip" else person.employed)).tolist()
    if short_spans and weeks:
        length = min(length, len(weeks))
    windows = [weeks[start : start + length] for start in range(len(weeks) - length + 1)]
    return [window for window in windows if mode != "break" or person.share[window].all()]


def _at_most(person: Person, window: list[int], limit: float) -> None:
    if window[0] < person.opens and person.low[window].sum() <= limit + TINY:
        limit = max(limit, person.least_now[window].sum())
    if np.isfinite(limit):
        person.at_most(person.total(window), limit)


def _at_least(person: Person, window: list[int], each: Floats) -> None:
    floor = each[window].sum()
    if person.now(person.most)[window].sum() < floor - TINY <= person.high[window].sum():
        window = [t for t in window if t >= person.opens]
        floor = min(each[window].sum(), person.most[window].sum())
    person.at_most(floor, person.total(window))
