"""`Notice` in the textbook model."""

from typing import Any

import numpy as np

from benchmarks.textbook_person import TINY, Person
from xl_annual.domain.settings import RuleRow


def notice(person: Person) -> Any:
    """States the caps on changed weeks, and returns what this person's changes cost."""
    before, tolerance, cost = person.year.baseline[person.i], person.last("ChangeTolerance", 0), 0
    for row, weeks in _weeks_of_rows(person).items():
        free_up_to, changed = np.fmax(before, person.figure(row, "Added above")), {}
        for t in weeks:
            cost += (row["Cost per added hour"] or 0) * person.beyond(person.hours[t] - free_up_to[t])
            cost += (row["Cost per removed hour"] or 0) * person.beyond(before[t] - person.hours[t])
            changed[t] = person.flag()
            person.within(t, before[t] - tolerance, before[t] + tolerance, unless=changed[t])
        cost += (row["Cost per changed week"] or 0) * sum(changed.values())
        if row["Most changed weeks"] is not None:
            person.require(sum(changed.values()) <= row["Most changed weeks"])
        for month in person.periods(1) if row["Cost per changed month"] else ():
            touched = person.flag()
            cost += row["Cost per changed month"] * touched
            for t in changed.keys() & month:
                person.require(touched >= changed[t])
    return cost


def _weeks_of_rows(person: Person) -> dict[RuleRow, list[int]]:
    before = person.year.baseline[person.i]
    found: dict[RuleRow, list[int]] = {}
    rows = sorted(person.rows("Notice"), key=lambda row: (row["Within"], row["Applies to"] is None))
    for t in (t for t in person.open if not np.isnan(before[t])):
        scales: dict[tuple[Any, Any], RuleRow] = {}
        for row in rows:
            meant = row["Published up to"] is None or (
                person.whole[t] and before[t] <= person.figure(row, "Published up to")[t] + TINY
            )
            if meant and person.under(row)[t] and row["Within"] >= t + 1 - person.year.past_weeks:
                scales.setdefault((row["Added above"], row["Published up to"]), row)
        for row in scales.values():
            found.setdefault(row, []).append(t)
    return found
