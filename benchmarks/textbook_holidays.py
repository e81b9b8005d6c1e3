"""Holidays not yet booked in a first plan, the plain way.

`by_trial` books every allowed choice of weeks as leave, so it is exact under every rule, and only for tiny
years. `in_one_model` has a binary for each week away. Neither proposes a week that a public holiday shortens.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import combinations, product
from time import perf_counter
from typing import Unpack

import numpy as np

from benchmarks import textbook
from benchmarks.textbook import Options, Solved
from benchmarks.textbook_model import Textbook
from benchmarks.textbook_person import TINY, Person
from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.calendar import attendance
from xl_annual.domain.problem import PUBLIC_HOLIDAY, Leave, Problem
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.year import year_of

Weeks = frozenset[int]


class Entitled:
    """One person: how many weeks are to be placed, where they may be, and the runs that windows ask for."""

    def __init__(self, person: Person, taken: Floats) -> None:
        self.person = person
        due = person.prorated("HolidayDays", 0) / 5
        self.count = max(math.floor(due - taken.sum() + TINY), 0)
        self.free = frozenset(t for t in person.weeks if person.whole[t])
        self.booked = frozenset(t for t in person.weeks if taken[t] > TINY and not person.share[t])
        self.runs: list[list[Weeks]] = []  # for each window, the weeks to place for any one of its runs
        for row in person.rows("HolidayWindows"):
            weeks = [t for t in window(person, row) if person.under(row)[t] and person.employed[t]]
            for length in range(min(row["Weeks in a row"] or 0, math.floor(due + TINY), len(weeks)), 0, -1):
                runs = (frozenset(range(t, t + length)) for t in weeks)
                ways = [run - self.booked for run in runs if run <= (self.free | self.booked) & set(weeks)]
                if any(len(frozenset().union(*each)) <= self.count for each in product(*self.runs, ways)):
                    self.runs.append(ways)
                    break

    def choices(self) -> Iterator[Weeks]:
        for weeks in map(frozenset, combinations(sorted(self.free), min(self.count, len(self.free)))):
            if all(any(run <= weeks for run in ways) for ways in self.runs):
                yield weeks


def window(person: Person, row: RuleRow) -> list[int]:
    def place(t: int, end: int | date) -> int:
        """Whether the week lies before that end, on it, or after it."""
        if isinstance(end, date):
            return (person.first_day + timedelta(7 * t + 3) - end).days
        return t + 1 - end

    return [t for t in person.weeks if place(t, row["From"]) >= 0 >= place(t, row["To"])]


def entitled(book: Textbook) -> list[Entitled]:
    problem, present = book.year.problem, book.year.attendance

    def uses_it(away: Leave) -> bool:
        return problem.is_holiday(away) and away.kind != PUBLIC_HOLIDAY

    leave = tuple(away for away in problem.leave if not uses_it(away))
    closures = tuple(closure for closure in problem.closures if not uses_it(closure.leave))
    without = attendance(replace(problem, leave=leave, closures=closures))
    taken = (without.share + without.absent) - (present.share + present.absent)
    return [Entitled(person, taken[person.i]) for person in book.people]


def caps(staff: list[Entitled]) -> Iterator[tuple[int, list[int], int]]:
    """Under `Most away`: a week, some people, and how many of them may be given it."""
    for row in staff[0].person.settings.rows("HolidayWindows"):
        for t in window(staff[0].person, row) if row["Most away"] is not None else ():
            meant = [i for i, each in enumerate(staff) if each.person.under(row)[t]]
            yield t, meant, max(row["Most away"] - sum(t in staff[i].booked for i in meant), 0)


def placements(problem: Problem) -> Iterator[Flags]:
    """Every allowed choice, as staff by weeks."""
    staff = entitled(Textbook(year_of(problem, replanning=False)))
    limits = list(caps(staff))
    for choice in product(*(list(each.choices()) for each in staff)):
        if all(sum(t in choice[i] for i in meant) <= most for t, meant, most in limits):
            yield np.array([[t in weeks for t in range(problem.weeks)] for weeks in choice])


def booking(problem: Problem, away: Flags) -> Problem:
    rows = (Leave(problem.staff[i].name, int(t) + 1, int(t) + 1) for i, t in np.argwhere(away))
    return replace(problem, leave=(*problem.leave, *rows))


def by_trial(problem: Problem) -> list[tuple[Flags, Solved]]:
    """Each placement that has a plan, the cheapest first."""
    tried = ((away, textbook.least_cost(booking(problem, away), gap=0)) for away in placements(problem))
    return sorted((each for each in tried if each[1].hours is not None), key=lambda each: each[1].value)


def in_one_model(problem: Problem, **options: Unpack[Options]) -> Solved:
    """Exact only where a week of leave is like one of no hours: ranges, totals, steps and strong weeks."""
    started, book = perf_counter(), Textbook(year_of(problem, replanning=False))
    staff = entitled(book)
    away = {(i, t): each.person.flag() for i, each in enumerate(staff) for t in sorted(each.free)}
    for i, each in enumerate(staff):
        person = each.person
        book.require(sum(away[i, t] for t in each.free) == min(each.count, len(each.free)))
        for t in each.free:
            person.hours[t].setlb(0)
            book.require(person.hours[t] >= person.low[t] * (1 - away[i, t]))
            book.require(person.hours[t] <= person.high[t] * (1 - away[i, t]))
        for ways in each.runs:
            chosen = [person.flag() for _ in ways]
            book.require(sum(chosen) == 1)
            for t in frozenset().union(*ways):
                book.require(
                    away[i, t] >= sum(flag for flag, run in zip(chosen, ways, strict=True) if t in run)
                )
    for t, meant, most in caps(staff):
        book.require(sum(away.get((i, t), 0) for i in meant) <= most)
    return textbook.cheapest_of(book, started, **options)
