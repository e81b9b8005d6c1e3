"""`Team` in the textbook model: a variable for each team's week, which fixes the hours of those present."""

from collections import defaultdict
from collections.abc import Sequence

from benchmarks.textbook_person import Person


def one_timetable(people: Sequence[Person]) -> None:
    """Also narrows each member's range to what all those present can work."""
    present: dict[tuple[str, int], list[Person]] = defaultdict(list)
    for person in people:
        for t in person.weeks:
            if (team := person.team[t]) and person.share[t]:
                present[team, t].append(person)
    for (_, t), members in present.items():
        low = max(member.low[t] / member.scale[t] for member in members)
        high = min(member.high[t] / member.scale[t] for member in members)
        hours = members[0].amount()
        for member in members:
            member.narrow(t, low * member.scale[t], high * member.scale[t])
            if t in member.open:
                member.require(member.hours[t] == member.scale[t] * hours)
