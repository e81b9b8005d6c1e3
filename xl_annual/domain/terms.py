"""The terms that every contract has. A family of rules works out its own from the year."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.contracts import by_contract
from xl_annual.domain.personal import at_the_end, over_the_year, under_each_contract
from xl_annual.domain.problem import Problem


@dataclass(frozen=True, eq=False)
class Terms:
    # Staff by weeks. Hours are those of a whole week.
    category: Integers  # index into Problem.categories
    fte: Floats
    min_weekly_hours: Floats
    max_weekly_hours: Floats

    # One figure for each employee.
    annual_hours: Floats
    carried_over: Floats
    max_overtime: Floats
    overtime_cost: Floats
    unworked_cost: Floats  # NaN where every hour must be worked
    shortfall: Floats  # hours of the contract that no longer fit; 0 until a search has found them

    @property
    def hours_due(self) -> Floats:
        return self.annual_hours - self.carried_over

    @property
    def must_work(self) -> Flags:
        return np.isnan(self.unworked_cost)


def terms_of(problem: Problem, present: Attendance) -> Terms:
    staff, width = problem.staff, present.mix.shape[1]
    annual, share = present.annual.sum(axis=1), at_the_end(problem, "MaxOvertimeShare", np.nan)
    overtime = over_the_year(present, under_each_contract(problem, present, "MaxOvertimeHours", np.inf))
    overtime = np.fmin(overtime, share * annual)
    return Terms(
        category=categories_by_week(problem, present),
        fte=present.blended(by_contract(staff, lambda contract: contract.fte or 1.0, width)),
        min_weekly_hours=present.blended(under_each_contract(problem, present, "MinWeeklyHours", 0.0)),
        max_weekly_hours=present.blended(under_each_contract(problem, present, "MaxWeeklyHours", np.inf)),
        annual_hours=annual,
        carried_over=np.array([sum(c.carried_over or 0.0 for c in e.contracts) for e in staff]),
        max_overtime=np.where(np.isinf(overtime), 0.0, overtime),
        overtime_cost=at_the_end(problem, "OvertimeCost", 0.0),
        unworked_cost=at_the_end(problem, "UnworkedHourCost", np.nan),
        shortfall=np.zeros(len(staff)),
    )


def categories_by_week(problem: Problem, present: Attendance) -> Integers:
    """A week's hours go to one category: that of most of its days."""
    index = {category: j for j, category in enumerate(problem.categories)}
    categories = by_contract(problem.staff, lambda contract: index[contract.category], present.mix.shape[1])
    return present.of_most_days(categories)
