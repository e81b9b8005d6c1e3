"""One person's part of the textbook model: their terms as typed, their weeks, and big-M building blocks."""

import math
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.problem import Employee
from xl_annual.domain.settings import RuleRow, field_of
from xl_annual.domain.year import Year

TINY = 1e-6
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.number)


class Person:
    """`hours` has a number for each closed or empty week, and a variable for each of the `open` ones."""

    def __init__(self, year: Year, i: int, model: Any, require: Callable[[Any], None]) -> None:
        self.year, self.i, self.model, self.require = year, i, model, require
        self.settings, present = year.problem.settings, year.attendance
        self.contracts = year.problem.staff[i].contracts
        self.mix, self.spans = present.mix[i, : len(self.contracts)], present.span[i, : len(self.contracts)]
        self.share, self.employed, self.whole = present.share[i], present.employed[i], present.share[i] == 1
        self.step, self.weeks = self.settings.hours_step, range(year.problem.weeks)
        self.team = [self.contracts[k].team for k in self.mix.argmax(axis=0)]
        # In a team the step is that of the team's hours, of which a member works this part.
        self.scale = np.where([bool(team) for team in self.team], year.terms.fte[i] * self.share, 1.0)
        self.opens = int(year.closed[i].sum())
        self.open = [t for t in self.weeks[self.opens :] if self.share[t] > 0]
        self.slack = np.where(np.array(self.weeks) < year.past_weeks, self.last("ClockTolerance", 0), 0)

        low, high = year.terms.min_weekly_hours[i], year.terms.max_weekly_hours[i]
        self.bottom, self.top = (low * self.share).round(9), (high * self.share).round(9)
        corridor, mean = self.weekly("WeeklyCorridor", np.nan, scaled=False), present.mean_week[i]
        self.low = (np.fmax(low, mean * (1 - corridor)) * self.share).round(9)
        self.high = (np.fmin(high, mean * (1 + corridor)) * self.share).round(9)
        for t in (t for t in self.weeks if self.step and 0 < self.share[t] < 1 and corridor[t] >= 0):
            if not self.team[t]:
                self._round_the_corridor(t, mean[t] * self.share[t], corridor[t])
        self.least = np.array([self.up(self.low[t], t) for t in self.weeks], float)
        self.most = np.array([self.down(self.high[t], t) for t in self.weeks], float)
        self.hours: list[Any] = list(self.now(np.zeros(len(self.weeks))))
        self.least_now = self.now(self.least)
        for t in self.open:
            self.hours[t] = model.x[i, t]
            self.hours[t].bounds = self.low[t], self.high[t]
            if self.step:
                require(self.hours[t] == self.step_in(t) * model.steps[i, t])

    def narrow(self, t: int, low: float, high: float) -> None:
        self.low[t], self.high[t] = max(self.low[t], round(low, 9)), min(self.high[t], round(high, 9))
        self.least[t], self.most[t] = self.up(self.low[t], t), self.down(self.high[t], t)
        self.least_now = self.now(self.least)

    def _round_the_corridor(self, t: int, mean: float, width: float) -> None:
        ends, published = [mean * (1 - width), mean * (1 + width)], self.year.baseline[self.i, t]
        if self.up(ends[0], t) > self.down(ends[1], t) + TINY:
            ends = [self.down(mean, t), self.up(mean, t)]
        elif ends[0] - (self.step or 0) < published < ends[1] + (self.step or 0):
            ends.append(published)
        self.low[t], self.high[t] = max(self.bottom[t], min(ends)), min(self.top[t], max(ends))

    def now(self, hours: Floats) -> Floats:
        """The closed weeks as they stand, and then these hours."""
        return np.where(self.year.closed[self.i], self.year.kept[self.i], hours)

    def step_in(self, t: int | None) -> float:
        """In one week or, with None, in a sum of the open ones."""
        if t is None:
            parts = [round(self.scale[t] * 1e6) for t in self.open] or [1e6]
            return (self.step or 0.0) * math.gcd(*map(int, parts)) / 1e6
        return float((self.step or 0.0) * self.scale[t])

    @property
    def in_a_team(self) -> bool:
        return any(self.team[t] for t in self.open)

    def up(self, hours: float, t: int | None = None) -> float:
        return step * math.ceil((hours - TINY) / step) if (step := self.step_in(t)) else float(hours)

    def down(self, hours: float, t: int | None = None) -> float:
        return -self.up(-hours, t)

    def nearest(self, hours: float, t: int) -> float:
        return step * round(hours / step) if (step := self.step_in(t)) else hours

    def just_above(self, hours: float, t: int) -> float:
        return self.down(hours, t) + (self.step_in(t) or 0.01)

    def _value(self, contract: Employee, name: str, blank: Any, scaled: bool) -> Any:
        if (own := getattr(contract, field_of(name), None)) is not None:
            return own
        agreed = [
            row[name] for row in self.settings.rows("Agreements") if row["Agreement"] == contract.agreement
        ]
        for value in (*agreed, self.settings[name]):
            if value is not None:
                return value * (contract.fte or 1) if scaled else value
        return blank

    def last(self, name: str, blank: Any = None, *, scaled: bool = False) -> Any:
        return self._value(self.contracts[-1], name, blank, scaled)

    def mainly(self, name: str) -> list[Any]:
        """For each week, under the contract of most of its days."""
        return [self._value(self.contracts[k], name, None, False) for k in self.mix.argmax(axis=0)]

    def weekly(self, name: str, blank: float, *, scaled: bool = True) -> Floats:
        values = np.array(
            [[self._value(contract, name, blank, scaled)] for contract in self.contracts], float
        )
        return (np.where(self.mix > 0, values, 0) * self.mix).sum(axis=0)

    def prorated(self, name: str, blank: float, *, scaled: bool = False) -> float:
        """A figure for the year, cut to the part of it in which they are employed."""
        values = [self._value(contract, name, blank, scaled) for contract in self.contracts]
        return float(sum(value * span for value, span in zip(values, self.spans, strict=True) if span))

    def rows(self, table: str) -> list[RuleRow]:
        return [row for row in self.settings.rows(table) if self.under(row).any()]

    def under(self, row: RuleRow) -> Flags:
        meant = [row["Applies to"] in (None, c.name, c.category, c.agreement, c.team) for c in self.contracts]
        return np.array(meant)[self.mix.argmax(axis=0)]

    def figure(self, row: RuleRow, column: str, blank: float = math.nan) -> Floats:
        """A row's hours, in each whole week."""
        if row[column] is None:
            return np.full(len(self.weeks), blank)
        fte = self.year.terms.fte[self.i]
        return row[column] * (np.ones_like(fte) if row["Scales with FTE"] is False else fte)

    @property
    def first_day(self) -> date:
        """Of week 1."""
        start = self.settings.year_start
        assert start is not None
        if self.settings.year_end:
            start -= timedelta((start.weekday() - _DAYS.index(self.settings.week_starts_on)) % 7)
        return start

    def periods(self, months: int) -> list[list[int]]:
        """The weeks of each month, quarter or half-year of the calendar."""
        found: dict[tuple[int, int], list[int]] = {}
        for t in self.weeks:
            fourth = self.first_day + timedelta(7 * t + 3)
            found.setdefault((fourth.year, (fourth.month - 1) // months), []).append(t)
        return list(found.values())

    def flag(self) -> Any:
        return self.model.flags.add()

    def amount(self, most: float | None = None) -> Any:
        amount = self.model.amounts.add()
        amount.setub(most)
        return amount

    def at_most(self, figure: Any, limit: Any) -> None:
        self.require(figure <= limit + TINY if is_number(figure) and is_number(limit) else figure <= limit)

    def beyond(self, figure: Any, reach: float | None = None) -> Any:
        """At least the positive part of `figure`. Exactly that, if it is known to lie within ±`reach`."""
        if is_number(figure):
            return max(float(figure), 0.0)
        part = self.amount()
        self.require(part >= figure)
        if reach is not None:
            positive = self.flag()
            self.require(part <= reach * positive)
            self.require(part <= figure + reach * (1 - positive))
        return part

    def within(self, t: int, low: float, high: float, unless: Any) -> None:
        """An open week has these hours, but for when `unless` is 1 or more."""
        # Rounding would leave coefficients of 1e-15, on which HiGHS's presolve goes wrong.
        low, high = round(low, 9), round(high, 9)
        if low > self.low[t]:
            self.require(self.hours[t] >= low - (low - self.low[t]) * unless)
        if high < self.high[t]:
            self.require(self.hours[t] <= high + (self.high[t] - high) * unless)

    def total(self, weeks: Sequence[int]) -> Any:
        return sum(self.hours[t] for t in weeks)
