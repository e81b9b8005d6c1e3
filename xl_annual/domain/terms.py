"""Each person's terms: their own values, or the general ones scaled by their FTE, contract by contract."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.contracts import by_contract
from xl_annual.domain.problem import Employee, Problem

LONG_ABSENCE = 4  # whole weeks in a row


@dataclass(frozen=True, eq=False)
class Terms:
    # Staff by weeks. Hours are those of a whole week.
    category: Integers  # index into Problem.categories
    fte: Floats
    min_weekly_hours: Floats
    max_weekly_hours: Floats
    weak_week_hours: Floats  # -inf: no week is weak
    strong_week_hours: Floats  # inf: no week is strong

    # One figure for each employee.
    annual_hours: Floats
    carried_over: Floats
    max_overtime: Floats
    overtime_cost: Floats
    min_weak_weeks: Floats  # prorated; 0 when the rule is off
    max_strong_weeks: Floats  # prorated; inf when the rule is off
    shortfall: Floats  # hours of the contract that no longer fit; 0 until a search has found them

    @property
    def hours_due(self) -> Floats:
        return self.annual_hours - self.carried_over


def terms_of(problem: Problem, present: Attendance) -> Terms:
    settings, staff, width = problem.settings, problem.staff, present.mix.shape[1]

    def own(field: str, blank: float) -> Floats:
        general = getattr(settings, field)

        def value(contract: Employee) -> float:
            if (typed := getattr(contract, field)) is not None:
                return typed
            return blank if general is None else round(general * (contract.fte or 1.0), 9)

        return by_contract(staff, value, width).astype(float)

    annual, span = present.annual.sum(axis=1), present.span.sum(axis=1)
    # A cap for the year is the mean of the contracts' caps, by their length.
    length = np.where(span[:, None] > 0, present.span / np.maximum(span, 1e-9)[:, None], np.eye(width)[0])
    overtime = (np.where(length > 0, own("max_overtime_hours", np.inf), 0.0) * length).sum(axis=1)
    if settings.max_overtime_share is not None:
        overtime = np.minimum(overtime, settings.max_overtime_share * annual)
    strong_weeks = np.full(len(staff), np.inf)
    if settings.max_strong_weeks is not None:
        strong_weeks = np.ceil(settings.max_strong_weeks * span - 1e-9)
    rates = (employee.contracts[-1].overtime_cost for employee in staff)
    return Terms(
        category=categories_by_week(problem, present),
        fte=present.blended(by_contract(staff, lambda contract: contract.fte or 1.0, width)),
        min_weekly_hours=present.blended(own("min_weekly_hours", 0.0)),
        max_weekly_hours=present.blended(own("max_weekly_hours", np.inf)),
        weak_week_hours=present.blended(own("weak_week_hours", -np.inf)),
        strong_week_hours=present.blended(own("strong_week_hours", np.inf)),
        annual_hours=annual,
        carried_over=np.array([sum(c.carried_over or 0.0 for c in e.contracts) for e in staff]),
        max_overtime=np.where(np.isinf(overtime), 0.0, overtime),
        overtime_cost=np.array([(settings.overtime_cost or 0.0) if r is None else r for r in rates], float),
        min_weak_weeks=_weak_weeks_due(problem, present),
        max_strong_weeks=strong_weeks,
        shortfall=np.zeros(len(staff)),
    )


def categories_by_week(problem: Problem, present: Attendance) -> Integers:
    """A week's hours go to one category: that of most of its days."""
    index = {category: j for j, category in enumerate(problem.categories)}
    categories = by_contract(problem.staff, lambda contract: index[contract.category], present.mix.shape[1])
    return np.take_along_axis(categories, present.mix.argmax(axis=1), axis=1)


def _weak_weeks_due(problem: Problem, present: Attendance) -> Floats:
    """Prorated for the weeks not employed and for long absence. No absence makes the count unreachable."""
    away = (present.share == 0) & (present.absent > 0)
    lost = np.zeros(len(away))
    for i in np.flatnonzero(away.sum(axis=1) >= LONG_ABSENCE):
        # Holiday does not end a spell; a day at work does.
        spells = np.bincount(np.cumsum(present.share[i] > 0), away[i])
        lost[i] = spells[spells >= LONG_ABSENCE].sum()
    span = np.maximum(present.span.sum(axis=1) - lost / problem.weeks, 0.0)
    due = np.floor((problem.settings.min_weak_weeks or 0) * span + 1e-9)
    had_room = (np.isclose(present.share + present.absent, 1)).sum(axis=1) >= due
    return np.where(had_room, np.minimum(due, (present.share == 1).sum(axis=1)), due)
