"""The rules in their published form: big-M binaries for strong and weak weeks, and no tightening.

Written apart from the product's model and audit, so that it can judge both. The terms of a real year (part
weeks, steps, rules already broken and so on) add nothing to a problem that lacks them. Nor do the rules of an
agreement, which are in the modules beside this one.
"""

import math
from typing import Any

import numpy as np
import pyomo.environ as pyo

from benchmarks.textbook_account import account
from benchmarks.textbook_averages import averages
from benchmarks.textbook_bands import fewest_of, week_counts
from benchmarks.textbook_cover import cover_demand
from benchmarks.textbook_lists import allowed_hours
from benchmarks.textbook_notice import notice
from benchmarks.textbook_person import TINY, Person
from benchmarks.textbook_pools import pools
from benchmarks.textbook_teams import one_timetable
from xl_annual.domain.money import rates_of
from xl_annual.domain.year import Year


class Textbook:
    """`model.cost` and, when replanning, `change()` are the expressions to lower or to bound."""

    def __init__(self, year: Year) -> None:
        self.year, self.settings = year, year.problem.settings
        self.staff, self.weeks = range(len(year.kept)), range(year.closed_weeks, year.problem.weeks)
        self.cells = [(i, t) for i in self.staff for t in self.weeks if year.is_open[i, t]]
        self.contradicted = False  # a rule failed on data alone, before any solve
        self.rate = min(rates_of(year.problem))  # HiGHS is given costs in hours of this

        model = self.model = pyo.ConcreteModel()
        model.rules = pyo.ConstraintList()
        model.x = pyo.Var(self.cells)
        model.overtime = pyo.Var(self.staff, bounds=(0, None))
        model.unworked = pyo.Var(self.staff, bounds=(0, None))
        for flags in ("strong", "weak", "new_strong", "changed"):
            model.add_component(flags, pyo.Var(self.cells, dense=False, within=pyo.Binary))
        model.up = pyo.Var(self.cells, dense=False, bounds=(0, None))
        model.down = pyo.Var(self.cells, dense=False, bounds=(0, None))
        model.steps = pyo.Var(self.cells, dense=False, within=pyo.Integers, bounds=(0, 10_000))
        model.flags = pyo.VarList(within=pyo.Binary)
        model.amounts = pyo.VarList(bounds=(0, None))
        self.people = [Person(year, i, model, self.require) for i in self.staff]
        one_timetable(self.people)
        staff_cost = 0
        for person in self.people:
            allowed_hours(person)
            self._weekly_jump(person)
            staff_cost += account(person)
            averages(person)
            self._strong_and_weak_weeks(person)
            week_counts(person)
            pools(person)
            if year.replanning:
                self._limits(person)
                staff_cost += notice(person)
        model.cost = pyo.Expression(expr=cover_demand(year, model, self.people, self.require) + staff_cost)

    def require(self, rule: Any) -> None:
        if isinstance(rule, bool | np.bool_):
            self.contradicted |= not rule
        else:
            self.model.rules.add(rule)

    def change(self, i: int, measure: str) -> Any:
        weeks = self._counted(i)
        if measure == "weeks":
            return sum(self._changed(i, t) for t in weeks)
        weight = self.people[i].last("IncreaseWeight") if measure == "weighted hours" else 1
        return sum(self._moved(i, t, weight) for t in weeks)

    def _weekly_jump(self, person: Person) -> None:
        """Also raises `least_now`, since open weeks can leave the closed ones only a jump at a time."""
        x, least, jump = person.hours, person.least_now, person.weekly("MaxWeeklyJump", np.inf)
        for t in (t for t in person.open if self.year.in_a_row[person.i, t] and np.isfinite(jump[t])):
            if person.opens:
                least[t] = max(least[t], min(person.up(least[t - 1] - jump[t], t), person.most[t]))
            if t == person.opens:
                self.require(pyo.inequality(least[t], x[t], max(least[t - 1] + jump[t], least[t])))
            else:
                self.require(pyo.inequality(-jump[t], x[t] - x[t - 1], jump[t]))

    def _strong_and_weak_weeks(self, person: Person) -> None:
        model, i, whole, top = self.model, person.i, person.whole, person.high
        strong = person.weekly("StrongWeekHours", np.inf) + person.slack
        weak = person.weekly("WeakWeekHours", -1) + person.slack
        weeks = [t for t in person.open if whole[t]]
        closed = np.where(whole & self.year.closed[i], self.year.kept[i], np.nan)
        most = np.ceil(person.prorated("MaxStrongWeeks", math.inf) - TINY)
        new_ones_limited = self.year.replanning and person.last("MaxNewStrongWeeks") is not None
        if (strong < top).any() and (np.isfinite(most) or new_ones_limited):
            for t in weeks:
                self.require(
                    model.x[i, t] <= min(strong[t], top[t]) + max(top[t] - strong[t], 0) * model.strong[i, t]
                )
            if np.isfinite(most):
                left = most - (closed > strong + TINY).sum()
                if (person.least[whole] > strong[whole] + TINY).sum() <= most:
                    left = max(left, (person.least_now[weeks] > strong[weeks] + TINY).sum())
                self.require(sum(model.strong[i, t] for t in weeks) <= left)
        if fewest := fewest_of(person, person.prorated("MinWeakWeeks", 0)):
            for t in weeks:
                self.require(model.x[i, t] <= top[t] - (top[t] - weak[t]) * model.weak[i, t])
            due = fewest - (closed <= weak + TINY).sum()
            if (person.least[whole] <= weak[whole] + TINY).sum() >= fewest:
                due = min(due, (person.least_now[weeks] <= weak[weeks] + TINY).sum())
            self.require(sum(model.weak[i, t] for t in weeks) >= due)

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
            before, person = self.year.baseline[i, t], self.people[i]
            reach = max(person.high[t] - before, before - person.low[t])
            self.require(
                self._moved(i, t) <= person.last("ChangeTolerance") + reach * self.model.changed[i, t]
            )
        return self.model.changed[i, t]

    def _limits(self, person: Person) -> None:
        model, i, weeks = self.model, person.i, self._counted(person.i)
        if person.last("MaxChangedWeeks") is not None:
            self.require(self.change(i, "weeks") <= person.last("MaxChangedWeeks"))
        if person.last("MaxWeeklyChange") is not None:
            for t in weeks:
                self.require(self._moved(i, t) <= person.last("MaxWeeklyChange"))
        if person.last("MaxMeanChange") is not None:
            self.require(self.change(i, "hours") <= person.last("MaxMeanChange") * len(weeks))
        if person.last("MaxWeightedMeanChange") is not None:
            self.require(
                self.change(i, "weighted hours") <= person.last("MaxWeightedMeanChange") * len(weeks)
            )
        if person.last("MaxWindowMeanChange") is not None and (length := person.last("ChangeWindowWeeks")):
            for start in range(person.opens, len(person.weeks) - length + 1):
                moved = sum(self._moved(i, t) for t in weeks if start <= t < start + length)
                self.require(moved <= person.last("MaxWindowMeanChange") * length)
        if person.last("MaxNewStrongWeeks") is not None:
            was_strong = self.year.baseline[i] > person.weekly("StrongWeekHours", np.inf) + TINY
            may_be = [t for t in weeks if (i, t) in model.strong]
            for t in may_be:
                self.require(model.new_strong[i, t] >= model.strong[i, t] - int(was_strong[t]))
            self.require(sum(model.new_strong[i, t] for t in may_be) <= person.last("MaxNewStrongWeeks"))
