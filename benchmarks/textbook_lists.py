"""`AllowedHours` in the textbook model: a binary for each row and week."""

from itertools import pairwise

from benchmarks.textbook_person import TINY, Person
from xl_annual.domain.arrays import Floats

Spans = list[tuple[float, float]]
_LESS = 3e-4  # stands for "less than"


def allowed_hours(person: Person) -> None:
    """Also draws in the person's least and most hours."""
    for t in person.weeks:
        if not (person.share[t] and _listed(person, t)):
            continue
        if spans := choices(person, t):
            person.least[t], person.most[t] = spans[0][0], spans[-1][1]
        if t in person.open:
            chosen = [person.flag() for _ in spans]
            person.require(sum(chosen) == 1)
            for (low, high), flag in zip(spans, chosen, strict=True):
                person.within(t, low, high, unless=1 - flag)
    person.least_now = person.now(person.least)


def choices(person: Person, t: int) -> Spans:
    """What the range, the corridor, the step and the list leave of a week."""
    return _within(person, t, person.low[t], person.high[t])


def allowed_miss(person: Person, owed: float, paid_above: Floats, pays: bool) -> tuple[float, float]:
    """By how much the list lets the total fall short of what is owed, and pass it.

    Hours beyond `paid_above` are a week's overtime. With `pays`, some may leave the balance too.
    """
    if not any(person.under(row)[person.open].any() for row in person.rows("AllowedHours")):
        return 0.0, 0.0
    ranges = {t: (person.bottom[t], person.top[t]) for t in person.open}
    weeks = {t: _within(person, t, low, high) for t, (low, high) in ranges.items()}
    plain = {t: _within(person, t, low, min(high, paid_above[t])) for t, (low, high) in ranges.items()}
    gap = max((b[0] - a[1] for spans in weeks.values() for a, b in pairwise(spans)), default=0.0)
    lack = over = gap - 0.01
    whole = [t for t in person.open if person.whole[t]]
    only_timetables = all(high - low < TINY for t in whole for low, high in weeks[t])
    of_a_member = lack if person.in_a_team and only_timetables else 0.0
    if plain == weeks and not pays:
        near = [
            (max(low, person.up(owed - gap + _LESS)), min(high, person.down(owed + gap - _LESS)))
            for low, high in _totals(person, weeks)
        ]
        misses = [total - owed for low, high in near if low <= high + TINY for total in (low, high)]
        lack, over = -min(misses, default=0.0), max(misses, default=0.0)
    if not any(
        a - TINY <= person.up(owed) and person.down(owed) <= b + TINY for a, b in _totals(person, plain)
    ):
        return max(lack, of_a_member), over
    return max(lack if only_timetables and 0 < len(whole) < len(person.open) else 0.0, of_a_member), 0.0


def _totals(person: Person, weeks: dict[int, Spans]) -> Spans:
    totals = [(0.0, 0.0)]
    for spans in weeks.values():
        totals = _merged([(a + c, b + d) for a, b in totals for c, d in spans], person.step_in(None))
    return totals


def _within(person: Person, t: int, low: float, high: float) -> Spans:
    low, high = person.up(low, t), person.down(high, t)
    spans = [(max(first, low), min(last, high)) for first, last in _listed(person, t) or [(low, high)]]
    return _merged([(first, last) for first, last in spans if first <= last + TINY], person.step_in(t))


def _listed(person: Person, t: int) -> Spans:
    spans = []
    for row in person.rows("AllowedHours"):
        if not person.under(row)[t]:
            continue
        first, last = (
            person.figure(row, column)[t] * person.share[t]
            for column in ("From", "From" if row["To"] is None else "To")
        )
        low, high = person.up(first, t), person.down(last, t)
        if low <= high + TINY:
            spans.append((low, high))
        elif person.whole[t] or person.team[t]:
            middle = (first + last) / 2
            nearest = person.nearest(middle, t)
            if person.bottom[t] - TINY <= middle <= person.top[t] + TINY:
                nearest = min(max(nearest, person.up(person.bottom[t], t)), person.down(person.top[t], t))
            spans.append((nearest, nearest))
        else:
            spans.append((high, low))
        published = person.year.baseline[person.i, t]
        if person.step and 0 < person.share[t] < 1 and not person.team[t]:
            ends = [hours / person.share[t] for hours in (first, last)]
            bottom, top = person.up(ends[0], t), person.down(ends[1], t)
            if bottom > top + TINY:
                bottom = top = person.nearest(sum(ends) / 2, t)
            if bottom * person.share[t] - person.step < published < top * person.share[t] + person.step:
                spans.append((published, published))
    return spans


def _merged(spans: Spans, step: float | None) -> Spans:
    merged: Spans = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + (step or 0) + TINY:
            merged[-1] = merged[-1][0], max(merged[-1][1], high)
        else:
            merged.append((low, high))
    return merged
