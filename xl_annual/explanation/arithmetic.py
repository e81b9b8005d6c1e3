"""Collisions that a sum proves, with the figures to show. What passes here may still be impossible."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_annual.audit.balances import (
    hours_owed,
    least_hours,
    least_hours_now,
    most_hours,
    step_down,
    step_up,
)
from xl_annual.audit.measures import rolling_windows, strong_weeks, weak_weeks
from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.words import counted, figure, term, week_list, week_name, week_numbers
from xl_annual.domain.year import Year
from xl_annual.explanation.causes import Collision
from xl_annual.explanation.switches import AVERAGE, CONTRACT, MAXIMUM, MINIMUM, OVERTIME, STEP, STRONG, WEAK


@dataclass(frozen=True, eq=False)
class Check:
    rules: tuple[str, ...]
    fails: ArrayLike  # a flag for each employee
    weeks: Flags  # staff by weeks
    says: Callable[[int], str]  # follows the employee's name


def blocked(year: Year) -> Flags:
    return np.array([check.fails for check in _Sums(year).checks()]).sum(axis=0) > 0


def proven_collisions(year: Year) -> dict[int, Collision]:
    """The simplest collision of each employee who has one."""
    found: dict[int, Collision] = {}
    for check in _Sums(year).checks():
        for i in set(np.flatnonzero(check.fails).tolist()) - found.keys():
            message = f"{year.problem.staff[i].name} {check.says(i)}."
            found[i] = Collision(check.rules, week_numbers(check.weeks[i]), message)
    return found


def still_owes(year: Year, i: int) -> str:
    """As in "needs 1,700 hours", with what has been taken off the contract."""
    annual = year.terms.annual_hours[i]
    left = (
        year.terms.hours_due[i] - year.attendance.credited[i].sum() - year.kept[i, : year.closed_weeks].sum()
    )
    if abs(annual - left) < SUM_TOLERANCE:
        return f"has a contract for {figure(annual)} hours"
    if carried := year.terms.carried_over[i]:
        return (
            f"has {counted(left, 'hour')} to work of a contract for {figure(annual)}, "
            f"with {figure(carried)} carried over"
        )
    if left < 0:
        return f"is already {counted(-left, 'hour')} over a contract for {figure(annual)}"
    return f"has {counted(left, 'hour')} left to work of a contract for {figure(annual)}"


class _Sums:
    def __init__(self, year: Year) -> None:
        self.year, self.terms, self.settings = year, year.terms, year.problem.settings
        self.share, self.step = year.attendance.share, self.settings.hours_step
        self.closed = np.arange(year.problem.weeks) < year.closed_weeks
        self.open = ~self.closed & (self.share > 0)
        self.whole = self.open & (self.share == 1)
        self.bottom = self.terms.min_weekly_hours * self.share
        self.top = self.terms.max_weekly_hours * self.share
        self.low, self.high = least_hours(year) * self.open, step_down(self.top, self.step) * self.open
        self.weak, self.strong = year.weak_up_to, year.strong_above
        self.weak_due = self.terms.min_weak_weeks - (
            weak_weeks(year.kept, self.weak, self.share) & self.closed
        ).sum(axis=1)
        used = (strong_weeks(year.kept, self.strong, self.share) & self.closed).sum(axis=1)
        self.strong_left = np.maximum(self.terms.max_strong_weeks - used, 0)

        owed = hours_owed(year, year.kept[:, : year.closed_weeks])
        must_work = self.settings.unworked_hour_cost is None
        self.needed = (
            step_down(owed, self.step) - self.terms.shortfall if must_work else np.full(len(owed), -np.inf)
        )
        allowed, at_first = most_hours(year, owed), most_hours(year, hours_owed(year, year.kept[:, :0]))
        keepable = (self.bottom.sum(axis=1) <= at_first + SUM_TOLERANCE) & (year.closed_weeks > 0)
        self.allowed = np.where(
            keepable, np.maximum(allowed, (least_hours_now(year) * self.open).sum(axis=1)), allowed
        )

    def checks(self) -> Iterator[Check]:
        yield from self._weeks()
        yield from self._rolling_average()
        yield from self._contract()
        yield from self._weekly_change()
        yield from self._total_change()

    def _weeks(self) -> Iterator[Check]:
        terms, whole_weeks = self.terms, (self.share == 1).sum(axis=1)
        empty = self.low > self.high + WEEK_TOLERANCE

        def no_hours(i: int) -> str:
            t, on_step = int(empty[i].argmax()), f" in steps of {figure(self.step)}" if self.step else ""
            return (
                f"must work between {figure(self.bottom[i, t])} and {figure(self.top[i, t])} hours{on_step} "
                f"in {week_name(t + 1, self.settings)}, and no figure fits"
            )

        yield Check((MINIMUM, MAXIMUM, *([STEP] if self.step else [])), empty.any(axis=1), empty, no_hours)
        yield Check(
            (WEAK,),
            whole_weeks < terms.min_weak_weeks,
            self.share == 1,
            lambda i: (
                f"needs {counted(terms.min_weak_weeks[i], 'weak week')}, "
                f"but has only {counted(whole_weeks[i], 'whole working week')}"
            ),
        )
        could_be_weak = weak_weeks(least_hours(self.year), self.weak, self.share).sum(axis=1)
        never_weak = self.whole & ~weak_weeks(self.low, self.weak)
        yield Check(
            (WEAK, MINIMUM),
            never_weak.any(axis=1) & (self.weak_due > 0) & (could_be_weak < terms.min_weak_weeks),
            never_weak,
            lambda i: (
                f"needs weak weeks of {term(self.year, terms.weak_week_hours, i)} hours or fewer, "
                f"but must work at least {figure(self.low[i].max())} a week"
            ),
        )
        unavoidable = strong_weeks(least_hours(self.year), self.strong, self.share).sum(axis=1)
        always_strong = self.whole & strong_weeks(self.low, self.strong)
        yield Check(
            (STRONG, MINIMUM),
            (always_strong.sum(axis=1) > self.strong_left) & (unavoidable > terms.max_strong_weeks),
            always_strong,
            lambda i: (
                f"may have {counted(terms.max_strong_weeks[i], 'week')} of more than "
                f"{term(self.year, terms.strong_week_hours, i)} hours, "
                f"but must work {figure(self.low[i].max())} or more a week"
            ),
        )

    def _rolling_average(self) -> Iterator[Check]:
        length, most = self.settings.average_weeks, self.settings.max_average_hours
        if not length or most is None:
            return
        windows = rolling_windows(
            self.share, length, self.settings.leave_in_average, self.year.attendance.employed, self.terms.fte
        )
        least = np.minimum(windows.sums(self.bottom), windows.sums(self.low + self.year.kept * self.closed))
        yield Check(
            (AVERAGE, MINIMUM),
            (windows.limited & (least > most * windows.full_time + SUM_TOLERANCE)).any(axis=1),
            self.open,
            lambda i: (
                f"may average {term(self.year, most * self.terms.fte, i)} hours over "
                f"{counted(length, 'week')}, "
                f"but must work at least {term(self.year, self.terms.min_weekly_hours, i)} a week"
            ),
        )

    def _contract(self) -> Iterator[Check]:
        terms, most, least = self.terms, self.high.sum(axis=1), self.low.sum(axis=1)

        def weeks(i: int, bound: str, hours: Floats) -> str:
            parts = int((self.open[i] & ~self.whole[i]).sum())
            noun = "open working week" if self.year.closed_weeks else "working week"
            which = f" ({parts} of them only in part)" if parts else ""
            count = self.open[i].sum()
            return f"{counted(count, noun)}{which} of {bound} {term(self.year, hours, i)} {_give(count)}"

        none_left = ~self.open.any(axis=1) & (self.needed > SUM_TOLERANCE)
        no_week = "but no working week is left to plan"
        yield Check((CONTRACT,), none_left, self.open, lambda i: f"{still_owes(self.year, i)}, {no_week}")
        yield self._too_few((MAXIMUM,), most, lambda i: weeks(i, "at most", terms.max_weekly_hours))
        yield self._too_many((MINIMUM,), least, lambda i: weeks(i, "at least", terms.min_weekly_hours))
        for rules in ((WEAK,), (STRONG,), (STRONG, WEAK)):
            yield self._week_kinds(rules)

    def _week_kinds(self, rules: tuple[str, ...]) -> Check:
        def highest(hours: Floats) -> Floats:
            """After a change of contract, the larger contract's terms still give a bound."""
            return step_down(np.where(self.whole, hours, 0.0).max(axis=1), self.step)

        whole, top = self.whole.sum(axis=1), highest(self.terms.max_weekly_hours)
        weak = np.clip(self.weak_due, 0, whole) * (WEAK in rules)
        strong = np.minimum(self.strong_left if STRONG in rules else np.inf, whole - weak)
        weak_cap, cap = (np.clip(highest(hours), 0, top) for hours in (self.weak, self.strong))
        kinds = (
            (weak, "weak week", weak_cap),
            (strong, "strong week" if STRONG in rules else "other week", top),
        )
        every = (*kinds, (whole - weak - strong, "ordinary week", cap))
        in_part = (self.high * ~self.whole).sum(axis=1)

        def says(i: int) -> str:
            parts = [f"{counted(n[i], noun)} of {figure(hours[i])}" for n, noun, hours in every if n[i]]
            parts += ["the part weeks"] if in_part[i] else []
            return f"{' plus '.join(parts)} {_give(self.open[i].sum())} at most"

        return self._too_few(rules, in_part + sum(n * hours for n, _, hours in every), says)

    def _too_few(self, rules: tuple[str, ...], most: Floats, source: Callable[[int], str]) -> Check:
        return Check(
            (CONTRACT, *rules),
            most < self.needed - SUM_TOLERANCE,
            self.open,
            lambda i: f"{still_owes(self.year, i)}, but {source(i)} {figure(most[i])}",
        )

    def _too_many(self, rules: tuple[str, ...], least: Floats, source: Callable[[int], str]) -> Check:
        return Check(
            (OVERTIME, *rules),
            least > self.allowed + SUM_TOLERANCE,
            self.open,
            lambda i: (
                f"{still_owes(self.year, i)} and may do {figure(self.terms.max_overtime[i])} of overtime, "
                f"but {source(i)} {figure(least[i])}"
            ),
        )

    def _weekly_change(self) -> Iterator[Check]:
        limit, before = self.settings.max_weekly_change, self.year.baseline
        if limit is None:
            return
        low, high = step_up(before - limit, self.step), step_down(before + limit, self.step)

        def out_of_reach(rule: str, gap: Floats, aim: Callable[[int, int], str]) -> Check:
            weeks = gap > WEEK_TOLERANCE

            def says(i: int) -> str:
                t = int(np.nanargmax(gap[i]))
                others = [week for week in week_numbers(weeks[i]) if week != t + 1]
                return (
                    f"has {figure(before[i, t], 4)} hours in {week_name(t + 1, self.settings)} of the "
                    f"previous plan, and a move of at most {figure(limit)} cannot reach {aim(i, t)}"
                    + (f"; likewise in {week_list(others, self.settings)}" if others else "")
                )

            return Check(("MaxWeeklyChange", rule), weeks.any(axis=1), weeks, says)

        yield out_of_reach(STEP, low - high, lambda i, t: f"a multiple of {figure(self.step or 0)}")
        yield out_of_reach(MAXIMUM, low - self.high, lambda i, t: f"the maximum of {figure(self.top[i, t])}")
        yield out_of_reach(
            MINIMUM, self.low - high, lambda i, t: f"the minimum of {figure(self.bottom[i, t])}"
        )
        within = f"moves of at most {figure(limit)} a week from the previous plan"
        yield self._too_few(
            ("MaxWeeklyChange",), np.fmin(high, self.high).sum(axis=1), lambda i: f"{within} reach only"
        )
        yield self._too_many(
            ("MaxWeeklyChange",), np.fmax(low, self.low).sum(axis=1), lambda i: f"{within} leave"
        )

    def _total_change(self) -> Iterator[Check]:
        """Each of these limits caps how far the year's total can move."""
        settings, before, counts = self.settings, self.year.baseline, self.year.counted
        moves: dict[str, tuple[Floats, Floats, str]] = {}
        if (mean := settings.max_mean_change) is not None:
            moves["MaxMeanChange"] = (
                mean * counts.sum(axis=1),
                mean * counts.sum(axis=1),
                f"a mean move of {figure(mean)}",
            )
        if (mean := settings.max_weighted_mean_change) is not None:
            total, words = mean * counts.sum(axis=1), f"a weighted mean move of {figure(mean)}"
            moves["MaxWeightedMeanChange"] = (total / settings.increase_weight, total, words)
        if (weeks := settings.max_changed_weeks) is not None:
            rooms = -np.sort(-np.fmax([self.high - before, before - self.low], 0))
            rooms[..., int(weeks) :] = np.minimum(rooms[..., int(weeks) :], settings.change_tolerance)
            moves["MaxChangedWeeks"] = (
                rooms[0].sum(axis=1),
                rooms[1].sum(axis=1),
                counted(weeks, "changed week"),
            )
        most, least = (np.where(counts, before, edge).sum(axis=1) for edge in (self.high, self.low))
        for rule, (up, down, words) in moves.items():
            yield self._too_few((rule,), most + up, _fixed(f"the previous plan with {words} reaches only"))
            yield self._too_many((rule,), least - down, _fixed(f"the previous plan with {words} leaves"))


def _give(weeks: int) -> str:
    return "gives" if weeks == 1 else "give"


def _fixed(words: str) -> Callable[[int], str]:
    return lambda _: words
