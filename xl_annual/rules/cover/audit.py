"""The cheapest way to meet demand with given hours: a small linear programme of the audit's own."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Floats
from xl_annual.domain.money import money_unit
from xl_annual.domain.problem import Problem, Task
from xl_annual.domain.verdict import Breach, Coverage
from xl_annual.domain.words import figure, flagged_rows, week_list
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.cover import terms
from xl_annual.rules.cover.programme import Solved, Weeks
from xl_annual.rules.cover.terms import Ways


@dataclass(frozen=True, eq=False)
class Covered:
    """Costs and breaches are those of the open weeks. Demand that nothing covers shows as shortage."""

    coverage: Coverage
    temp_cost: float
    shortage_cost: float
    penalty: float
    breaches: tuple[Breach, ...]
    charges: dict[str, float]  # for subcontracting, stock and late work, where some task has them
    uncovered: Floats  # weeks by tasks: the shortage that is not allowed


def cheapest_coverage(year: Year, hours: Floats, *, even_temps: bool = True) -> Covered:
    problem, opens = year.problem, year.closed_weeks
    supply = np.zeros((len(problem.categories), problem.weeks))
    np.add.at(supply, (year.terms.category, np.arange(problem.weeks)), np.maximum(hours, 0.0))
    uses = _Uses(problem, opens)
    given, used = uses.cheapest(supply.T * uses.skilled, opens if even_temps else problem.weeks)

    assigned = np.zeros((problem.weeks, len(problem.categories), len(problem.tasks)))
    assigned[:, uses.category, uses.task] = given
    staff, in_hand = given @ uses.yields.T, used["stock"] - used["backlog"]
    needed = uses.demand + in_hand
    needed[uses.follows] -= in_hand[uses.follows - 1]
    # A source that costs nothing may have been taken beyond need.
    lacking = np.where(needed - staff > WEEK_TOLERANCE, needed - staff, 0.0)
    for source in ("temps", "subcontracted", "shortage", "uncovered"):
        used[source] = np.minimum(used[source], lacking)
        lacking = lacking - used[source]
    idle = np.maximum(staff - needed, 0.0)
    for k, task in enumerate(problem.tasks):
        _lead_up_to_opening(task, problem.demand[:, k], idle[:opens, k], used["stock"][:opens, k])

    paid = {name: float((used[name][opens:] @ uses.rates[name]).sum()) for name in uses.names}
    charged = zip(terms.CHARGES, ("subcontracted", "stock", "backlog"), strict=True)
    shortage, more = (
        used["shortage"] + used["uncovered"],
        (used[n] for n in ("subcontracted", "stock", "backlog")),
    )
    return Covered(
        Coverage(assigned, staff, used["temps"], shortage, idle, *more),
        temp_cost=paid["temps"],
        shortage_cost=paid["shortage"],
        penalty=float((given[opens:] @ uses.penalty).sum()),
        breaches=_breaches(year, used["uncovered"].T, supply * ~uses.skilled[:, None]),
        charges={heading: paid[name] for heading, name in charged if name in paid},
        uncovered=used["uncovered"],
    )


def _lead_up_to_opening(task: Task, demand: Floats, idle: Floats, stock: Floats) -> None:
    """Shows the last spare hours of the closed weeks as what became the opening stock."""
    lacking = task.opening_stock or 0.0
    for t in reversed(range(len(idle) if lacking else 0)):
        fresh = demand[t + 1 : t + 1 + terms.weeks_ahead(task, len(demand))].sum()
        lacking = max(min(lacking, min(fresh, terms.most_stock(task)) - stock[t]), 0.0)
        stock[t] += lacking
        made = min(idle[t], lacking)
        idle[t] -= made
        lacking -= made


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


class _Uses:
    """A week's columns are the skills, then a column for each task under each of `names`.

    Stock and backlog are those at the week's end. The closed weeks hand none on: the open ones start from
    the opening figures.
    """

    def __init__(self, problem: Problem, opens: int) -> None:
        categories = {name: j for j, name in enumerate(problem.categories)}
        tasks = {task.name: k for k, task in enumerate(problem.tasks)}
        skills = [skill for skill in problem.skills if skill.category in categories]
        self.category = np.array([categories[skill.category] for skill in skills], dtype=int)
        self.task = np.array([tasks[skill.task] for skill in skills], dtype=int)
        self.draws = self.category == np.arange(len(categories))[:, None]
        self.yields = (self.task == np.arange(len(tasks))[:, None]) * [skill.efficiency for skill in skills]
        self.skilled, self.unit = self.draws.any(axis=1), money_unit(problem)
        self.penalty = problem.settings.penalty_weight * np.array([skill.penalty for skill in skills])

        self.ways = ways = Ways.of(problem.tasks)
        optional = {"subcontracted": ways.subcontracting, "stock": ways.stock, "backlog": ways.delay}
        self.names = ["temps", "shortage", "uncovered", *(name for name in optional if optional[name])]
        self.follows = np.setdiff1d(np.arange(problem.weeks * ways.link_weeks), [0, opens])
        each = [_TaskTerms(task, problem.demand[:, k], opens) for k, task in enumerate(problem.tasks)]
        self.demand = np.column_stack([own.demand for own in each])
        self.least_stock = np.column_stack([own.least_stock for own in each])
        self.rates = {name: np.array([own.rates[name] or 0.0 for own in each]) for name in self.names}
        self.most = {name: np.column_stack([own.most[name] for own in each]) for name in self.names}

    def cheapest(self, supply: Floats, even_from: int) -> tuple[Floats, dict[str, Floats]]:
        """Leaves as little as it can uncovered, at that spends the least, and at that uses temps evenly."""
        weeks, lack = self._weeks(supply), self._row({"uncovered": 1})
        if self.most["uncovered"].any():
            weeks = self._lacking_no_more(weeks, Solved(weeks, lack).values @ lack)
        cost = np.concatenate([self.penalty, *self.rates.values()]) / self.unit
        solved = Solved(weeks, cost)
        used = solved.values
        columns = np.arange(used.size).reshape(used.shape)

        def no_dearer() -> Floats:
            return solved.values if (solved.values - used).sum(axis=0) @ cost <= WEEK_TOLERANCE else used

        temps, sound = columns[even_from:, self._row({"temps": 1}) > 0], True
        has_choice = len(self.yields) > 1 or self.ways.subcontracting or self.ways.link_weeks
        if has_choice and used.ravel()[temps].any() and (sound := solved.even_out(temps)):
            used = no_dearer()
        # What costs nothing to hold may have been held for no reason.
        free = (self._row({"stock": 1, "backlog": 1}) > 0) & (cost == 0)
        if sound and used[:, free].any() and solved.lower(columns[:, free]):
            used = no_dearer()
        given, *rest = np.split(used, len(self.task) + len(self.yields) * np.arange(len(self.names)), axis=1)
        unused = {name: np.zeros(self.demand.shape) for name in ("subcontracted", "stock", "backlog")}
        return given, unused | dict(zip(self.names, rest, strict=True))

    def _row(self, signs: Mapping[str, int]) -> Floats:
        return np.r_[
            np.zeros(len(self.task)), np.repeat([signs.get(n, 0) for n in self.names], len(self.yields))
        ]

    def _weeks(self, supply: Floats) -> Weeks:
        """The rows are the categories' hours, the tasks' demand, and the week's uncovered hours."""
        (weeks, tasks), skills = self.demand.shape, len(self.task)
        each_task = np.hstack([np.zeros((tasks, skills)), np.tile(np.eye(tasks), len(self.names))])
        meets = each_task * self._row(dict.fromkeys(self.names, 1) | {"stock": -1})
        meets[:, :skills] = self.yields
        draws = np.pad(self.draws, ((0, 0), (0, tasks * len(self.names))))
        least = [self.least_stock * (name == "stock") for name in self.names]
        return Weeks(
            rows=np.vstack([draws, meets, self._row({"uncovered": 1})]),
            handed_on=np.pad(each_task * self._row({"stock": 1, "backlog": -1}), ((len(draws), 1), (0, 0))),
            follows=self.follows,
            lower=np.hstack([supply, self.demand, np.zeros((weeks, 1))]),
            upper=np.hstack([supply, np.full((weeks, tasks + 1), np.inf)]),
            least=np.hstack([np.zeros((weeks, skills)), *least]),
            most=np.hstack([np.full((weeks, skills), np.inf), *self.most.values()]),
        )

    def _lacking_no_more(self, weeks: Weeks, lacking: Floats) -> Weeks:
        """Linked weeks share one total, so that the lack lies where it is cheapest."""
        upper = weeks.upper.copy()
        upper[:, -1] = lacking
        runs = np.split(np.arange(len(upper)), np.setdiff1d(np.arange(1, len(upper)), self.follows))
        totals = [(run, lacking[run].sum()) for run in runs if len(run) > 1 and lacking[run].any()]
        for run, total in totals:
            upper[run, -1] = total
        return replace(weeks, upper=upper, totals=totals)


class _TaskTerms:
    """One task's rates, and its bounds in each week of the year."""

    def __init__(self, task: Task, demand: Floats, opens: int) -> None:
        weeks, owed = len(demand), task.opening_backlog or 0.0
        ahead, late = terms.weeks_ahead(task, weeks), terms.weeks_late(task, weeks + 1)
        in_hand = terms.usable_stock(task, demand[opens:]) - owed
        self.demand, self.least_stock = demand.copy(), np.zeros(weeks)
        self.demand[opens : opens + 1] -= in_hand
        # Opening stock is not thrown away to save its cost, and may lie above the cap until it is used.
        self.least_stock[opens:] = np.maximum(in_hand - demand[opens:].cumsum(), 0.0)
        stock, backlog = np.zeros(weeks), np.zeros(weeks)
        for t in range(weeks if ahead or late else 0):
            first, end = (0, opens) if t < opens else (opens, weeks)
            stock[t] = min(demand[t + 1 : min(t + 1 + ahead, end)].sum(), terms.most_stock(task))
            backlog[t] = demand[max(t + 1 - late, first) : t + 1].sum() + owed * (
                opens <= t < opens + late - 1
            )
        backlog[opens - 1], backlog[-1] = min(backlog[opens - 1], owed), 0.0
        outside = {
            "temps": terms.most_temps(task),
            "subcontracted": terms.most_subcontracted(task),
            "shortage": 0.0 if task.shortage_cost is None else np.inf,
        }
        outside["uncovered"] = np.inf if np.isfinite(sum(outside.values())) else 0.0
        self.most = {name: np.full(weeks, most) for name, most in outside.items()}
        self.most |= {"stock": np.maximum(stock, self.least_stock), "backlog": backlog}
        self.rates = {
            "temps": task.temp_cost,
            "shortage": task.shortage_cost,
            "uncovered": None,
            "subcontracted": task.subcontract_cost,
            "stock": task.stock_cost,
            "backlog": task.delay_cost,
        }
