"""The rules in their published form: big-M binaries for strong and weak weeks, and no tightening.

Written apart from the product's model and audit, so that it can judge both. The terms of a real year (part
weeks, steps, rules already broken and so on) add nothing to a problem that lacks them.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyomo.environ as pyo

from xl_annual.domain.money import rates_of
from xl_annual.domain.year import Year
from xl_annual.rules.week_counts.terms import strong_band, weak_band

_TINY = 1e-6


class Textbook:
    """`model.cost` and, when replanning, `change()` are the expressions to lower or to bound."""

    def __init__(self, year: Year) -> None:
        self.year, self.settings = year, year.problem.settings
        self.share, self.opens = year.attendance.share, year.closed_weeks
        self.short, self.long = weak_band(year), strong_band(year)
        self.low = year.terms.min_weekly_hours * self.share
        self.high = year.terms.max_weekly_hours * self.share
        self.staff, self.weeks = range(len(self.share)), range(self.opens, year.problem.weeks)
        self.working = [[t for t in self.weeks if self.share[i, t] > 0] for i in self.staff]
        self.cells = [(i, t) for i in self.staff for t in self.working[i]]
        self.contradicted = False  # a rule failed on data alone, before any solve
        self.least = np.vectorize(self._step_up)(self.low)
        self.least_now = np.hstack([year.kept[:, : self.opens], self.least[:, self.opens :]])
        self.rate = min(rates_of(year.problem))  # HiGHS is given costs in hours of this

        model = self.model = pyo.ConcreteModel()
        model.rules = pyo.ConstraintList()
        model.x = pyo.Var(self.cells, bounds=lambda _, i, t: (self.low[i, t], self.high[i, t]))
        model.overtime = pyo.Var(self.staff, bounds=(0, None))
        must_work = self.settings.unworked_hour_cost is None
        model.unworked = pyo.Var(
            self.staff, bounds=lambda _, i: (0, year.terms.shortfall[i] if must_work else None)
        )
        for flags in ("strong", "weak", "new_strong", "changed"):
            model.add_component(flags, pyo.Var(self.cells, dense=False, within=pyo.Binary))
        model.up = pyo.Var(self.cells, dense=False, bounds=(0, None))
        model.down = pyo.Var(self.cells, dense=False, bounds=(0, None))
        model.steps = pyo.Var(self.cells, dense=False, within=pyo.Integers, bounds=(0, 10_000))
        for i in self.staff:
            self._weekly_jump(i)
            self._annual_hours(i)
            self._rolling_average(i)
            self._strong_and_weak_weeks(i)
            if year.replanning:
                self._limits(i)
        model.cost = pyo.Expression(
            expr=self._cover_demand()
            + sum(year.terms.overtime_cost[i] * model.overtime[i] for i in self.staff)
            + (self.settings.unworked_hour_cost or 0) * sum(model.unworked.values())
        )

    def require(self, rule: Any) -> None:
        if isinstance(rule, bool | np.bool_):
            self.contradicted |= not rule
        else:
            self.model.rules.add(rule)

    def change(self, i: int, measure: str) -> Any:
        weeks = self._counted(i)
        if measure == "weeks":
            return sum(self._changed(i, t) for t in weeks)
        weight = self.settings.increase_weight if measure == "weighted hours" else 1
        return sum(self._moved(i, t, weight) for t in weeks)

    def _step_up(self, hours: float) -> float:
        step = self.settings.hours_step
        return step * math.ceil((hours - _TINY) / step) if step else float(hours)

    def _weekly_jump(self, i: int) -> None:
        """Also raises `least_now`, since open weeks can leave the closed ones only a jump at a time."""
        if self.settings["MaxWeeklyJump"] is None:
            return
        x, least = self.model.x, self.least_now[i]
        for t in (t for t in self.weeks if self.year.in_a_row[i, t]):
            most = self.settings["MaxWeeklyJump"] * self.year.terms.fte[i, t]
            if self.opens:
                least[t] = max(
                    least[t], min(self._step_up(least[t - 1] - most), -self._step_up(-self.high[i, t]))
                )
            if t == self.opens:
                self.require(pyo.inequality(least[t], x[i, t], max(least[t - 1] + most, least[t])))
            else:
                self.require(pyo.inequality(-most, x[i, t] - x[i, t - 1], most))

    def _annual_hours(self, i: int) -> None:
        model, year, step = self.model, self.year, self.settings.hours_step
        contract = year.terms.annual_hours[i] - year.terms.carried_over[i] - year.attendance.credited[i].sum()
        owed, cap = contract - year.kept[i, : self.opens].sum(), year.terms.max_overtime[i]
        most = max(cap, self._step_up(owed) - owed)
        if self.opens and self.low[i].sum() <= contract + cap + _TINY:
            most = max(most, self.least_now[i].sum() - contract)
        model.overtime[i].setub(most)
        total = sum(model.x[i, t] for t in self.working[i])
        if not step:
            self.require(total - model.overtime[i] + model.unworked[i] == owed)
            return
        self.require(total - model.overtime[i] <= owed)
        self.require(total + model.unworked[i] >= -self._step_up(-owed))
        for t in self.working[i]:
            self.require(model.x[i, t] == step * model.steps[i, t])

    def _windows(self, i: int, length: int) -> Iterator[list[int]]:
        mode, share = self.settings["LeaveInAverage"] or "skip", self.share[i]
        weeks = np.flatnonzero(share > 0 if mode == "skip" else self.year.attendance.employed[i]).tolist()
        for start in range(len(weeks) - length + 1):
            window = weeks[start : start + length]
            if mode != "break" or share[window].all():
                yield window

    def _rolling_average(self, i: int) -> None:
        if not self.settings["AverageWeeks"] or self.settings["MaxAverageHours"] is None:
            return
        for window in self._windows(i, self.settings["AverageWeeks"]):
            limit = self.settings["MaxAverageHours"] * sum(
                (self.share[i, t] or 1) * self.year.terms.fte[i, t] for t in window
            )
            if window[0] < self.opens and self.low[i, window].sum() <= limit + _TINY:
                limit = max(limit, self.least_now[i, window].sum())
            limit -= sum(self.year.kept[i, t] for t in window if t < self.opens)
            hours = [self.model.x[i, t] for t in window if t >= self.opens and self.share[i, t] > 0]
            self.require(sum(hours) <= limit if hours else limit >= -_TINY)

    def _strong_and_weak_weeks(self, i: int) -> None:
        model, terms, whole = self.model, self.year.terms, self.share[i] == 1
        top, strong, weak = (
            terms.max_weekly_hours[i],
            self.long.above[i] + self.year.clock_tolerance[i],
            self.short.up_to[i] + self.year.clock_tolerance[i],
        )
        weeks = [t for t in self.working[i] if whole[t]]
        closed = np.where(whole, self.year.kept[i], np.nan)[: self.opens]
        new_ones_limited = self.year.replanning and self.settings["MaxNewStrongWeeks"] is not None
        if (strong < top).any() and (np.isfinite(self.long.most[i]) or new_ones_limited):
            for t in weeks:
                self.require(
                    model.x[i, t] <= min(strong[t], top[t]) + max(top[t] - strong[t], 0) * model.strong[i, t]
                )
            if np.isfinite(most := self.long.most[i]):
                left = most - (closed > strong[: self.opens] + _TINY).sum()
                if (self.least[i, whole] > strong[whole] + _TINY).sum() <= most:
                    left = max(left, (self.least_now[i, weeks] > strong[weeks] + _TINY).sum())
                self.require(sum(model.strong[i, t] for t in weeks) <= left)
        if fewest := self.short.fewest[i]:
            for t in weeks:
                self.require(model.x[i, t] <= top[t] - (top[t] - weak[t]) * model.weak[i, t])
            due = fewest - (closed <= weak[: self.opens] + _TINY).sum()
            if (self.least[i, whole] <= weak[whole] + _TINY).sum() >= fewest:
                due = min(due, (self.least_now[i, weeks] <= weak[weeks] + _TINY).sum())
            self.require(sum(model.weak[i, t] for t in weeks) >= due)

    def _cover_demand(self) -> Any:
        model, problem = self.model, self.year.problem
        tasks = {task.name: task for task in problem.tasks}
        skills = {(s.category, s.task): s for s in problem.skills if s.category in problem.categories}
        model.y = pyo.Var(self.weeks, list(skills), bounds=(0, None))
        model.temps = pyo.Var(
            self.weeks,
            list(tasks),
            bounds=lambda _, t, k: (0, 0 if tasks[k].temp_cost is None else tasks[k].max_temp_hours),
        )
        model.short = pyo.Var(
            self.weeks, list(tasks), bounds=lambda _, t, k: (0, 0 if tasks[k].shortage_cost is None else None)
        )
        for t in self.weeks:
            category = self.year.terms.category[:, t]
            members = {j: np.flatnonzero(category == n).tolist() for n, j in enumerate(problem.categories)}
            for j, people in members.items():
                hours = sum(model.x[i, t] for i in people if self.share[i, t] > 0)
                self.require(sum(model.y[t, j, k] for k in tasks if (j, k) in skills) == hours)
            for k, demand in zip(tasks, problem.demand[t], strict=True):
                staff = sum(skills[j, k].efficiency * model.y[t, j, k] for j in members if (j, k) in skills)
                self.require(staff + model.temps[t, k] + model.short[t, k] >= demand)
        return (
            sum((tasks[k].temp_cost or 0) * hours for (_, k), hours in model.temps.items())
            + sum((tasks[k].shortage_cost or 0) * hours for (_, k), hours in model.short.items())
            + self.settings.penalty_weight * sum(skills[j, k].penalty * y for (_, j, k), y in model.y.items())
        )

    def _counted(self, i: int) -> list[int]:
        return np.flatnonzero(~np.isnan(self.year.baseline[i])).tolist()

    def _moved(self, i: int, t: int, increase_weight: float = 1) -> Any:
        model = self.model
        if (i, t) not in model.up:
            self.require(model.up[i, t] >= model.x[i, t] - self.year.baseline[i, t])
            self.require(model.down[i, t] >= self.year.baseline[i, t] - model.x[i, t])
        return increase_weight * model.up[i, t] + model.down[i, t]

    def _changed(self, i: int, t: int) -> Any:
        if (i, t) not in self.model.changed:
            before = self.year.baseline[i, t]
            reach = max(self.high[i, t] - before, before - self.low[i, t])
            self.require(
                self._moved(i, t) <= self.settings.change_tolerance + reach * self.model.changed[i, t]
            )
        return self.model.changed[i, t]

    def _limits(self, i: int) -> None:
        model, settings, weeks = self.model, self.settings, self._counted(i)
        if settings["MaxChangedWeeks"] is not None:
            self.require(self.change(i, "weeks") <= settings["MaxChangedWeeks"])
        if settings["MaxWeeklyChange"] is not None:
            for t in weeks:
                self.require(self._moved(i, t) <= settings["MaxWeeklyChange"])
        if settings["MaxMeanChange"] is not None:
            self.require(self.change(i, "hours") <= settings["MaxMeanChange"] * len(weeks))
        if settings["MaxWeightedMeanChange"] is not None:
            self.require(self.change(i, "weighted hours") <= settings["MaxWeightedMeanChange"] * len(weeks))
        if settings["MaxWindowMeanChange"] is not None and (length := settings["ChangeWindowWeeks"]):
            for start in self.weeks[: max(len(self.weeks) - length + 1, 0)]:
                moved = sum(self._moved(i, t) for t in weeks if start <= t < start + length)
                self.require(moved <= settings["MaxWindowMeanChange"] * length)
        if settings["MaxNewStrongWeeks"] is not None:
            was_strong = self.year.baseline[i] > self.long.above[i] + _TINY
            may_be = [t for t in weeks if (i, t) in model.strong]
            for t in may_be:
                self.require(model.new_strong[i, t] >= model.strong[i, t] - int(was_strong[t]))
            self.require(sum(model.new_strong[i, t] for t in may_be) <= settings["MaxNewStrongWeeks"])
