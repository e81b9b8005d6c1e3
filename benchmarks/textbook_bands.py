"""`WeekCounts` in the textbook model: for each week, binaries that say it may be, or surely is, in a band."""

import math
from itertools import groupby
from typing import Any

from benchmarks.textbook_lists import choices
from benchmarks.textbook_person import TINY, Person, is_number
from xl_annual.domain.settings import RuleRow


def week_counts(person: Person) -> None:
    for row in person.rows("WeekCounts"):
        band = _Band(person, row)
        span = person.spans.sum() * person.under(row)[person.employed].mean()
        if row["Fewest"]:
            band.at_least(fewest_of(person, row["Fewest"] * span))
        if row["Most"] is not None:
            band.at_most(math.ceil(row["Most"] * span - TINY))
        if row["Most in a row"]:
            band.in_a_row(row["Most in a row"])
        if row["Then weeks"]:
            band.rest_after_runs()


def fewest_of(person: Person, prorated: float) -> int:
    """A count that is already prorated for their employment, less the part for long absences."""
    away = person.year.attendance.absent[person.i] > 1 - TINY
    runs = [len(list(run)) for absent, run in groupby(away) if absent]
    lost = sum(length for length in runs if length >= 4) / len(person.weeks)
    return max(math.floor(prorated * (1 - lost / max(person.spans.sum(), TINY)) + TINY), 0)


class _Band:
    def __init__(self, person: Person, row: RuleRow) -> None:
        self.person, self.row = person, row
        self.above, self.up_to = person.figure(row, "Above", -1.0), person.figure(row, "Up to", 999.0)
        self.counts = person.whole & person.under(row)
        self.maybe = [self._maybe(t) for t in person.weeks]
        self.open = [t for t in person.open if self.counts[t]]

    def at_least(self, fewest: int) -> None:
        person = self.person
        due = fewest - sum(self._was(t, person.slack[t]) for t in range(person.opens))
        if sum(self._can_be(t) for t in person.weeks) >= fewest:
            due = min(due, sum(self._can_be(t) for t in self.open))
        person.require(sum(self._surely(t) for t in self.open) >= due)

    def at_most(self, most: int) -> None:
        person = self.person
        left = most - sum(self.maybe[: person.opens])
        if sum(self._must_be(t) for t in person.weeks) <= most:
            left = max(left, sum(self._must_be(t) for t in self.open))
        person.require(sum(self.maybe[t] for t in self.open) <= left)

    def in_a_row(self, most: int) -> None:
        person = self.person
        for start in person.weeks[:-most]:
            run = range(start, start + most + 1)
            too_late = all(self.maybe[t] if t < person.opens else self._must_be(t) for t in run)
            if not too_late or all(map(self._must_be, run)):
                person.require(sum(self.maybe[t] for t in run) <= most)

    def rest_after_runs(self) -> None:
        person, length = self.person, self.row["Most in a row"]
        rest = person.figure(self.row, "Then up to") * person.share
        meant = [t for t in person.open if person.under(self.row)[t]]
        for end in person.weeks[:-1]:
            if self.row["Then after"] == "any run":
                unless = 1 - self.maybe[end] + self._surely(end + 1)
            elif end + 1 >= length:
                unless = length - sum(self.maybe[end + 1 - length : end + 1])
            else:
                continue
            for t in (t for t in meant if end < t <= end + self.row["Then weeks"]):
                too_late = end < person.opens and is_number(unless)
                person.within(t, 0, max(rest[t], person.least[t]) if too_late else rest[t], unless)

    def _was(self, t: int, wider: float) -> int:
        """A closed week near an edge has the benefit of the clock's tolerance, whichever way that lies."""
        hours = self.person.hours[t] - TINY
        return int(self.counts[t] and self.above[t] - wider < hours <= self.up_to[t] + wider)

    def _maybe(self, t: int) -> Any:
        person = self.person
        if not self.counts[t]:
            return 0
        if t < person.opens:
            return self._was(t, -person.slack[t])
        below, inside, over = person.flag(), person.flag(), person.flag()
        person.require(below + inside + over == 1)
        person.within(t, 0, self.above[t], unless=1 - below)
        person.within(t, person.just_above(self.up_to[t], t), math.inf, unless=1 - over)
        return inside

    def _surely(self, t: int) -> Any:
        if t not in self.open:
            return self.maybe[t]
        inside = self.person.flag()
        self.person.within(t, self.person.just_above(self.above[t], t), self.up_to[t], unless=1 - inside)
        return inside

    def _can_be(self, t: int) -> bool:
        first, last = self.person.just_above(self.above[t], t), self.person.down(self.up_to[t], t)
        spans = choices(self.person, t)
        return bool(self.counts[t]) and any(max(low, first) <= min(high, last) + TINY for low, high in spans)

    def _must_be(self, t: int) -> bool:
        least, most = self.person.least[t], self.person.most[t]
        return bool(self.counts[t] and self.above[t] < least - TINY and most - TINY <= self.up_to[t])
