"""Totals by category in which no one person can be picked out."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.problem import Employee
from xl_annual.languages import msgid, tr
from xl_annual.report.listings import Listing
from xl_annual.rules.together import tallies_of

# In a pair, each could work out the other's figures from the total.
SMALLEST_GROUP = 3
POOLED = msgid("Other categories")


def category_totals(outcome: Outcome) -> Listing:
    """Of the new plan or, for a negotiation, of the previous one. Empty when the staff is too small."""
    year, verdict = outcome.year, outcome.verdict or outcome.keep
    groups = _groups(year.problem.staff)
    if verdict is None or not groups:
        return {}
    balances, changes = verdict.balances, verdict.changes
    tallies = tallies_of(year, year.kept if outcome.hours is None else outcome.hours)
    columns = {
        msgid("People"): np.ones(len(year.problem.staff), dtype=int),
        msgid("Contract hours"): year.terms.annual_hours,
        msgid("Overtime hours"): balances.overtime,
        **{tally.heading: tally.each for tally in tallies if not tally.of_change},
    }
    if outcome.command == "replan":
        columns |= {msgid("People changed"): changes.weeks > 0, msgid("Changed weeks"): changes.weeks}
        columns |= {
            **{tally.heading: tally.each for tally in tallies if tally.of_change},
            msgid("Hours moved"): changes.hours,
        }
    return {msgid("Category"): [label for label, _ in groups]} | {
        column: [values[members].sum().item() for _, members in groups] for column, values in columns.items()
    }


def weekly_hours(outcome: Outcome) -> list[tuple[str, Floats]]:
    """Each group's hours by week, with NaN where they would be those of one or two people."""
    if outcome.hours is None and outcome.keep is None:
        return []
    hours = outcome.year.kept if outcome.hours is None else outcome.hours
    return [(label, _without_lone_weeks(hours[rows])) for label, rows in _groups(outcome.year.problem.staff)]


def _without_lone_weeks(hours: Floats) -> Floats:
    working = hours > WEEK_TOLERANCE
    heads = working.sum(axis=0)
    withheld = (heads > 0) & (heads < SMALLEST_GROUP)
    # The year's totals give away the sum of what is withheld, so that too must be of enough people.
    if 0 < working[:, withheld].any(axis=1).sum() < SMALLEST_GROUP:
        withheld[np.where(heads < SMALLEST_GROUP, np.inf, heads).argmin()] = True
    return np.where(withheld, np.nan, hours.sum(axis=0).round(6))


def names_somebody(staff: Sequence[Employee]) -> Callable[[str], bool]:
    """Tells whether a text holds an employee's name, or a word of one."""
    personal = _personal_words(staff)
    return lambda text: bool(personal & _phrases(text))


def _groups(staff: Sequence[Employee]) -> list[tuple[str, list[int]]]:
    """Small categories are pooled, with the next smallest if the pool would be small too."""
    members: dict[str, list[int]] = {}
    for row, employee in enumerate(staff):
        members.setdefault(employee.contracts[-1].category, []).append(row)
    pool: list[int] = []
    for category in sorted(members, key=lambda category: len(members[category])):
        if len(members[category]) < SMALLEST_GROUP or 0 < len(pool) < SMALLEST_GROUP:
            pool += members.pop(category)
    personal = _personal_words(staff)
    groups = [
        (tr("Category {number}", number=number) if personal & _phrases(category) else category, rows)
        for number, (category, rows) in enumerate(members.items(), 1)
    ]
    if len(pool) >= SMALLEST_GROUP:
        groups.append((tr(POOLED) if groups else tr("All categories"), pool))
    return groups


def _personal_words(staff: Sequence[Employee]) -> set[tuple[str, ...]]:
    """Whole names, and their parts: a team may be called after its head.

    "Nurse" is not personal where it stands for the category in "Nurse 1", "Nurse 2" and "Nurse 3".
    """
    names = [_words(employee.name) for employee in staff]
    numbered = Counter(word for name in names if any(map(str.isdigit, name)) for word in set(name))
    parts = {word for name in names for word in name if len(word) > 2 and numbered[word] < SMALLEST_GROUP}
    return {*names, *((word,) for word in parts)}


def _phrases(text: str) -> set[tuple[str, ...]]:
    words = _words(text)
    return {words[start:end] for start in range(len(words)) for end in range(start + 1, len(words) + 1)}


def _words(text: str) -> tuple[str, ...]:
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return tuple(re.findall(r"\d+|[^\W\d_]+", bare.casefold()))
