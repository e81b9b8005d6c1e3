"""The account of hours in the textbook model: annual hours, overtime and its tiers, balance and carry."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from benchmarks.textbook_lists import allowed_miss
from benchmarks.textbook_person import TINY, Person
from xl_annual.domain.arrays import Floats

_MONTHS = {"month": 1, "quarter": 3}


def account(person: Person) -> Any:
    """States the rules, and returns what this person's overtime, carry and unworked hours cost."""
    i, terms, book = person.i, person.year.terms, _Account(person)
    weekly, excess, balances = book.run(person.hours)
    book.keep_corridor(balances)

    overtime, unworked = person.model.overtime[i], person.model.unworked[i]
    unworked_cost = person.last("UnworkedHourCost")
    unworked.setub(terms.shortfall[i] if unworked_cost is None else None)
    ahead = person.amount(book.carry_ahead) if book.carry_ahead else 0
    behind = person.amount(book.carry_behind) if book.carry_behind else 0

    closed = sum(person.hours[t] - weekly[t] for t in range(person.opens))
    owed = book.due - closed + book.run(list(person.least_now), until=person.opens)[1]
    paid_above = np.array([min(book.weekly_tiers(t), default=(np.inf,))[0] for t in person.weeks])
    lack, over = allowed_miss(person, owed, paid_above, bool(book.pays))
    lack, over = max(owed - person.down(owed), lack), max(person.up(owed) - owed, over)
    if person.in_a_team and person.step:
        miss = person.step * terms.fte[i, person.open].max() - 0.01
        lack, over = max(lack, owed - person.up(owed - miss)), max(over, person.down(owed + miss) - owed)
    # A miss and a carry are both counted from the hours due, so they do not add up.
    lack, over = max(lack - book.carry_behind, 0), max(over - book.carry_ahead, 0)
    counted = sum(person.hours) - sum(weekly) - excess
    if person.step or lack or over:
        person.require(counted - overtime - ahead <= book.due)
        person.require(counted + unworked + behind >= book.due - lack)
    else:
        person.require(counted - overtime - ahead + unworked + behind == book.due)

    cap = terms.max_overtime[i]
    if person.opens and book.overtime(person.low) <= cap + TINY:
        cap = max(cap, book.overtime(person.least_now))
    overtime.setub(max(cap, over))
    if book.tiers["week"] or book.pays:
        person.at_most(excess + sum(weekly), cap)
        person.require(overtime + excess + sum(weekly) <= max(cap, over))

    hours = overtime + excess + book.premiums(overtime + excess)
    return (
        terms.overtime_cost[i] * hours + person.last("CarryCost", 0) * ahead + (unworked_cost or 0) * unworked
    )


class _Account:
    def __init__(self, person: Person) -> None:
        self.person, i, year = person, person.i, person.year
        self.carried = year.terms.carried_over[i]
        self.due = year.terms.annual_hours[i] - self.carried - year.attendance.credited[i].sum()
        self.pace = year.attendance.expected[i] - year.attendance.credited[i]
        rows = person.rows("OvertimeTiers")
        self.tiers = {per: [row for row in rows if row["Per"] == per] for per in ("week", "year")}
        self.tiers["year"] = [row for row in self.tiers["year"] if person.under(row)[-1]]
        self.ahead, self.behind = (person.weekly(f"MaxBalance{way}", np.inf) for way in ("Ahead", "Behind"))
        self.pays = person.last("BalanceExcess") == "paid" and np.isfinite(self.ahead).any()
        self.carry_ahead, self.carry_behind = (
            0 if year.attendance.leaving[i] else person.last(f"MaxCarry{way}", 0, scaled=True)
            for way in ("Ahead", "Behind")
        )
        months = _MONTHS.get(person.last("BalanceCheckedEach"))
        ends = [period[-1] for period in person.periods(months)] if months else person.weeks
        self.checks = [t for t in ends if person.employed[t]]

    def run(
        self, hours: Sequence[Any], carried: float | None = None, until: int | None = None
    ) -> tuple[list[Any], Any, list[Any]]:
        """Each week's overtime, all that is paid above the corridor, and the balance after each week."""
        person, weekly, excess, balances = self.person, [], 0, []
        balance = self.carried if carried is None else carried
        reach = abs(balance) + (np.maximum(person.high, person.least_now) + np.abs(self.pace)).sum()
        for t in person.weeks[:until]:
            tiers = self.weekly_tiers(t)
            weekly.append(person.beyond(hours[t] - tiers[0][0], person.high[t] + tiers[0][0]) if tiers else 0)
            balance = balance + hours[t] - weekly[t] - self.pace[t]
            if self.pays and t in self.checks and np.isfinite(self.ahead[t]):
                paid = person.beyond(balance - self.ahead[t], reach + self.ahead[t])
                balance, excess = balance - paid, excess + paid
            balances.append(balance)
        return weekly, excess, balances

    def overtime(self, hours: Any) -> float:
        weekly, excess, _ = self.run(hours)
        paid = sum(weekly) + excess
        return float(paid + max(hours.sum() - paid - self.due - self.carry_ahead, 0))

    def keep_corridor(self, balances: list[Any]) -> None:
        person = self.person
        inside = float(np.clip(self.carried, -self.behind[0], self.ahead[0]))
        lowest, ever = self.run(list(person.least_now))[2], self.run(list(person.low), inside)[2]
        floor = self._floor(balances)
        for t in (t for t in self.checks if t >= person.opens):
            if np.isfinite(ahead := self.ahead[t]) and not self.pays:
                person.at_most(balances[t], max(ahead, lowest[t]) if ever[t] <= ahead + TINY else ahead)
            if np.isfinite(self.behind[t]):
                person.at_most(floor[t], balances[t])

    def _floor(self, balances: list[Any]) -> Floats:
        """Between two checks a debt breaks no rule, so it is owed by the next one if it can be."""
        person, present = self.person, self.person.year.attendance
        stood = [self.carried, *balances[: person.opens]]
        checked = max((t + 1 for t in self.checks if t < person.opens), default=0)
        floor = np.minimum(-self.behind, max(stood[-1], stood[checked]))
        highest = self.run(list(person.now(person.most)))[2]
        too_late = any(highest[t] < floor[t] - 1e-4 for t in self.checks if t >= person.opens)
        if not (too_late and (person.opens or present.absent[person.i].any())):
            return floor
        mean = [person.down(present.mean_week[person.i, t] * person.share[t], t) for t in person.weeks]
        return np.minimum(floor, self.run(list(person.now(np.clip(mean, person.least_now, person.most))))[2])

    def premiums(self, yearly: Any) -> Any:
        """In plain hours of overtime: all of that paid by the week, and what the year's tiers add."""
        person = self.person
        full_time = sum(span * (c.fte or 1) for c, span in zip(person.contracts, person.spans, strict=True))
        tiers = [
            (
                row["Above"] * (person.spans.sum() if row["Scales with FTE"] is False else full_time),
                row["Factor"],
            )
            for row in self.tiers["year"]
        ]
        cost = self._rising(yearly, sorted(tiers), 1)
        return cost + sum(self._rising(person.hours[t], self.weekly_tiers(t), 0) for t in person.weeks)

    def _rising(self, hours: Any, tiers: list[tuple[float, float]], before: float) -> Any:
        cost = 0
        for above, factor in tiers:
            cost, before = cost + (factor - before) * self.person.beyond(hours - above), factor
        return cost

    def weekly_tiers(self, t: int) -> list[tuple[float, float]]:
        rows = [row for row in self.tiers["week"] if self.person.under(row)[t]]
        return sorted((self.person.figure(row, "Above")[t], row["Factor"]) for row in rows)
