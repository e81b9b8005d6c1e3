"""`MaxPoolHours` and `MaxFlexibleWeeks` in the textbook model."""

import math

import numpy as np

from benchmarks.textbook_lists import choices
from benchmarks.textbook_person import TINY, Person
from xl_annual.domain.arrays import Floats


def pools(person: Person) -> None:
    typed = person.weekly("UsualWeekHours", np.nan)
    usual = np.where(np.isnan(typed), person.year.attendance.mean_week[person.i], typed)
    size = np.where([bool(team) for team in person.team], person.year.terms.fte[person.i], 1.0)
    if person.step:
        usual = person.step * size * np.round(usual / (person.step * size))
    if math.isfinite(most := person.prorated("MaxPoolHours", math.inf, scaled=True)):
        _pool(
            person,
            np.array([person.nearest(usual[t] * person.share[t], t) for t in person.weeks], float),
            most,
        )
    if math.isfinite(most := person.prorated("MaxFlexibleWeeks", math.inf)):
        _flexible_weeks(person, usual, math.ceil(most - TINY))


def _pool(person: Person, usual: Floats, most: float) -> None:
    if person.opens and (person.low - usual).clip(0).sum() <= most + TINY:
        most = max(most, (person.least_now - usual).clip(0).sum())
    person.at_most(sum(person.beyond(person.hours[t] - usual[t]) for t in person.weeks), most)


def _flexible_weeks(person: Person, usual: Floats, most: int) -> None:
    whole = np.flatnonzero(person.whole).tolist()
    forced = [t for t in whole if not any(a - TINY <= usual[t] <= b + TINY for a, b in choices(person, t))]
    used = sum(abs(person.hours[t] - usual[t]) > person.slack[t] + TINY for t in whole if t < person.opens)
    left = most - used
    if len(forced) <= most:
        left = max(left, sum(t >= person.opens for t in forced))
    differs = {t: person.flag() for t in whole if t >= person.opens}
    for t, flag in differs.items():
        person.within(t, usual[t], usual[t], unless=flag)
    person.require(sum(differs.values()) <= left)
