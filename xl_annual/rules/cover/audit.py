"""The cheapest way to meet demand with given hours: a small linear programme of the audit's own."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Floats, Integers
from xl_annual.domain.errors import AuditError
from xl_annual.domain.money import money_unit
from xl_annual.domain.problem import Problem
from xl_annual.domain.verdict import Breach, Coverage
from xl_annual.domain.words import figure, flagged_rows, week_list
from xl_annual.domain.year import Year
from xl_annual.languages import tr

_TIE = 1e-9  # two uses of an hour whose costs are this close cost the same
_PATIENCE = 60.0  # seconds, after which a solve is taken to be cycling


@dataclass(frozen=True, eq=False)
class Covered:
    """Costs and breaches are those of the open weeks. Demand that nothing covers shows as shortage."""

    coverage: Coverage
    temp_cost: float
    shortage_cost: float
    penalty: float
    breaches: tuple[Breach, ...]


def cheapest_coverage(year: Year, hours: Floats, *, even_temps: bool = True) -> Covered:
    problem, opens = year.problem, year.closed_weeks
    supply = np.zeros((len(problem.categories), problem.weeks))
    np.add.at(supply, (year.terms.category, np.arange(problem.weeks)), np.maximum(hours, 0.0))
    week = _Week(problem)
    even_from = opens if even_temps else problem.weeks
    given, temps, shortage, uncovered = week.cheapest(supply.T * week.skilled, problem.demand, even_from)

    assigned = np.zeros((problem.weeks, len(problem.categories), len(problem.tasks)))
    assigned[:, week.category, week.task] = given
    staff = given @ week.yields.T
    # Temps or shortage that cost nothing may have been taken beyond need.
    lacking = np.where(problem.demand - staff > WEEK_TOLERANCE, problem.demand - staff, 0.0)
    temps = np.minimum(temps, lacking)
    shortage = np.minimum(shortage, lacking - temps)
    uncovered = np.minimum(uncovered, lacking - temps - shortage)
    return Covered(
        Coverage(assigned, staff, temps, shortage + uncovered, np.maximum(staff - problem.demand, 0.0)),
        temp_cost=float((temps[opens:] @ week.temp_cost).sum()),
        shortage_cost=float((shortage[opens:] @ week.shortage_cost).sum()),
        penalty=float((given[opens:] @ week.penalty).sum()),
        breaches=_breaches(year, uncovered.T, supply * ~week.skilled[:, None]),
    )


def _breaches(year: Year, uncovered: Floats, unassigned: Floats) -> tuple[Breach, ...]:
    problem, settings, found = year.problem, year.problem.settings, []
    is_open = np.arange(problem.weeks) >= year.closed_weeks
    for k, weeks in flagged_rows(is_open & (uncovered > SUM_TOLERANCE)):
        lack = figure(uncovered[k, is_open].sum(), 4)
        message = tr(
            "{task} is {hours} hours short of its demand in {weeks}.",
            task=problem.tasks[k].name,
            hours=lack,
            weeks=week_list(weeks, settings),
        )
        found.append(Breach("Demand", None, weeks, message))
    for j, weeks in flagged_rows(is_open & (unassigned > WEEK_TOLERANCE)):
        message = tr(
            "{category} has hours in {weeks}, but no task in Skills.",
            category=problem.categories[j],
            weeks=week_list(weeks, settings),
        )
        found.append(Breach("Skills", None, weeks, message))
    return tuple(found)


class _Week:
    """One week's programme. Its columns are the skills, then temps, shortage and uncovered hours by task."""

    def __init__(self, problem: Problem) -> None:
        categories = {name: j for j, name in enumerate(problem.categories)}
        tasks = {task.name: k for k, task in enumerate(problem.tasks)}
        skills = [skill for skill in problem.skills if skill.category in categories]
        self.category = np.array([categories[skill.category] for skill in skills], dtype=int)
        self.task = np.array([tasks[skill.task] for skill in skills], dtype=int)
        self.draws = self.category == np.arange(len(categories))[:, None]
        self.yields = (self.task == np.arange(len(tasks))[:, None]) * [skill.efficiency for skill in skills]
        self.skilled, self.unit = self.draws.any(axis=1), money_unit(problem)
        self.penalty = problem.settings.penalty_weight * np.array([skill.penalty for skill in skills])
        self.temp_cost = np.array([task.temp_cost or 0.0 for task in problem.tasks])
        self.shortage_cost = np.array([task.shortage_cost or 0.0 for task in problem.tasks])
        caps = [np.inf if task.max_temp_hours is None else task.max_temp_hours for task in problem.tasks]
        self.most_temps = np.where([task.temp_cost is None for task in problem.tasks], 0.0, caps)
        self.most_shortage = np.where([task.shortage_cost is None for task in problem.tasks], 0.0, np.inf)

    def cheapest(self, supply: Floats, demand: Floats, even_from: int) -> list[Floats]:
        """Leaves as little as it can uncovered, at that spends the least, and at that uses temps evenly."""
        (weeks, tasks), skills = demand.shape, len(self.task)
        may_lack = np.isfinite(self.most_temps + self.most_shortage)
        lack = np.r_[np.zeros(skills + 2 * tasks), np.ones(tasks)]
        rows = np.vstack(
            [
                np.pad(self.draws, ((0, 0), (0, 3 * tasks))),
                np.hstack([self.yields, np.tile(np.eye(tasks), 3)]),
                lack,
            ]
        )
        lower = np.hstack([supply, demand, np.zeros((weeks, 1))])
        upper = np.hstack([supply, np.full((weeks, tasks + 1), np.inf)])
        most = np.r_[
            np.full(skills, np.inf), self.most_temps, self.most_shortage, np.where(may_lack, np.inf, 0)
        ]
        if may_lack.any():
            upper[:, -1] = _values(_solve_weeks(lack, most, rows, lower, upper), weeks, len(most)) @ lack
        cost = np.r_[self.penalty, self.temp_cost, self.shortage_cost, np.zeros(tasks)] / self.unit
        solver = _solve_weeks(cost, most, rows, lower, upper)
        used = _values(solver, weeks, len(most))
        if tasks > 1 and used[even_from:, skills : skills + tasks].any():
            temps = np.arange(used.size).reshape(used.shape)[even_from:, skills : skills + tasks]
            evened = _values(solver, weeks, len(most)) if _even_out(solver, temps) else used
            used = evened if (evened - used).sum(axis=0) @ cost <= WEEK_TOLERANCE else used
        return np.split(used, skills + tasks * np.arange(3), axis=1)


def _solve_weeks(cost: Floats, most: Floats, rows: Floats, lower: Floats, upper: Floats) -> Any:
    """Minimises each week's copy of one programme. Only `lower` and `upper`, weeks by rows, differ."""
    import highspy

    weeks, (height, width) = len(lower), rows.shape
    column, row = np.nonzero(rows.T)
    programme = highspy.HighsLp()
    programme.num_col_, programme.num_row_ = weeks * width, weeks * height
    programme.col_cost_ = np.tile(cost, weeks)
    programme.col_lower_, programme.col_upper_ = np.zeros(weeks * width), np.tile(most, weeks)
    programme.row_lower_, programme.row_upper_ = lower.ravel(), upper.ravel()
    programme.a_matrix_.start_ = np.r_[0, np.tile(np.bincount(column, minlength=width), weeks).cumsum()]
    programme.a_matrix_.index_ = (row + height * np.arange(weeks)[:, None]).ravel()
    programme.a_matrix_.value_ = np.tile(rows[row, column], weeks)
    for way in (("presolve", "off"), ("presolve", "on"), ("solver", "ipm")):
        solver = highspy.Highs()
        for option, value in (("output_flag", False), ("threads", 1), way):
            solver.setOptionValue(option, value)
        solver.setOptionValue("dual_feasibility_tolerance", _TIE)
        solver.passModel(programme)
        if _solved(solver):
            return solver
    status = solver.modelStatusToString(solver.getModelStatus())
    raise AuditError(
        tr("The audit could not assign the hours to tasks (HiGHS says: {status}).", status=status)
    )


def _even_out(solver: Any, temps: Integers) -> bool:
    """Among the cheapest uses, brings each task's temps nearest their mean. `temps` is weeks by tasks."""
    solution, (weeks, tasks), width = solver.getSolution(), temps.shape, solver.getNumCol()
    # Whatever has a price stays as it is, which leaves exactly the cheapest uses.
    for change, duals, values in (
        (solver.changeColsBounds, solution.col_dual, solution.col_value),
        (solver.changeRowsBounds, solution.row_dual, solution.row_value),
    ):
        priced = np.flatnonzero(np.abs(duals) > _TIE)
        change(len(priced), priced, np.array(values)[priced], np.array(values)[priced])
    solver.addVars(tasks + temps.size, np.zeros(tasks + temps.size), np.full(tasks + temps.size, np.inf))
    means, above = width + np.arange(tasks), width + tasks + np.arange(temps.size)
    columns = np.arange(solver.getNumCol())
    solver.changeColsCost(len(columns), columns, (columns >= above[0]).astype(float))
    for k, mean in enumerate(means):
        solver.addRow(0.0, 0.0, weeks + 1, np.r_[temps[:, k], mean], np.r_[np.ones(weeks), -weeks])
    entries, count = np.column_stack([temps.ravel(), np.tile(means, weeks), above]).ravel(), temps.size
    signs = np.tile([1.0, -1.0, -1.0], count)
    solver.addRows(
        count, np.full(count, -np.inf), np.zeros(count), 3 * count, 3 * np.arange(count), entries, signs
    )
    return _solved(solver)


def _solved(solver: Any) -> bool:
    solver.setOptionValue("time_limit", solver.getRunTime() + _PATIENCE)
    solver.run()
    return bool(solver.getModelStatus().name == "kOptimal")


def _values(solver: Any, weeks: int, width: int) -> Floats:
    return np.maximum(np.reshape(solver.getSolution().col_value[: weeks * width], (weeks, width)), 0.0)
