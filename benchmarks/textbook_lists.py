"""`AllowedHours` in the textbook model: a binary for each row and week."""

from itertools import pairwise

from benchmarks.textbook_person import TINY, Person

Spans = list[tuple[float, float]]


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
    """What the range, the step and the list leave of a week."""
    low, high = person.up(person.low[t]), person.down(person.high[t])
    spans = [(max(first, low), min(last, high)) for first, last in _listed(person, t) or [(low, high)]]
    return _merged([(first, last) for first, last in spans if first <= last + TINY], person.step)


def allowed_miss(person: Person, owed: float) -> float:
    """The list's widest gap if no choice of rows adds up to what is owed, or else 0."""
    if not person.rows("AllowedHours"):
        return 0.0
    totals, widest = [(0.0, 0.0)], 0.0
    for spans in (choices(person, t) for t in person.open):
        totals = _merged([(a + c, b + d) for a, b in totals for c, d in spans], person.step)
        widest = max([widest, *(after[0] - before[1] for before, after in pairwise(spans))])
    made = any(low - TINY <= person.up(owed) and person.down(owed) <= high + TINY for low, high in totals)
    return 0.0 if made else widest


def _listed(person: Person, t: int) -> Spans:
    spans = []
    for row in person.rows("AllowedHours"):
        if not person.under(row)[t]:
            continue
        first, last = (
            person.figure(row, column)[t] * person.share[t]
            for column in ("From", "From" if row["To"] is None else "To")
        )
        low, high = person.up(first), person.down(last)
        if low <= high + TINY:
            spans.append((low, high))
        elif person.whole[t]:
            spans.append((person.nearest((first + last) / 2),) * 2)
        else:
            spans.append((high, low))
    return spans


def _merged(spans: Spans, step: float | None) -> Spans:
    merged: Spans = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + (step or 0) + TINY:
            merged[-1] = merged[-1][0], max(merged[-1][1], high)
        else:
            merged.append((low, high))
    return merged
