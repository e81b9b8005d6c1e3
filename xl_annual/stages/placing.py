"""Chooses weeks of holiday in a model where any open week may be one, and every other count is relaxed."""

from dataclasses import dataclass, replace

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.attendance import Unplaced
from xl_annual.domain.year import Year, year_of
from xl_annual.feasibility import shortfalls
from xl_annual.model.build import build, weekly_columns
from xl_annual.rules.balance.inputs import AHEAD, BEHIND
from xl_annual.rules.corridor.inputs import CORRIDOR
from xl_annual.rules.holidays.choice import Choice
from xl_annual.rules.notice.inputs import NOTICE
from xl_annual.rules.pools.inputs import FLEXIBLE, POOL
from xl_annual.rules.together import without_limits
from xl_annual.solver.search import Search
from xl_annual.solver.solve import solve
from xl_annual.stages.prices import COST
from xl_annual.stages.solving import Solver

_BY_THE_MEAN_WEEK = frozenset((AHEAD, BEHIND, CORRIDOR.name, POOL, FLEXIBLE))
WISH_GAP = 0.01


@dataclass(frozen=True, eq=False)
class Placement:
    chosen: Flags | None
    value: float  # in the relaxed model
    bound: float  # inf proves that no weeks will do

    @property
    def impossible(self) -> bool:
        return self.bound == np.inf


def relaxed_year(choice: Choice) -> Year:
    """Figures for a person's whole year come from the example, as they are the same for any choice."""
    replanning, problem = choice.year.replanning, without_limits(choice.year.problem)
    problem = problem.with_settings(
        rule_rows=tuple(r for r in problem.settings.rule_rows if r.table != NOTICE.name)
    )
    example = year_of(
        replace(problem, proposed=choice.fixed | choice.example), replanning=replanning
    ).attendance
    year = year_of(replace(problem, proposed=choice.fixed), replanning=replanning)
    present = replace(
        year.attendance,
        mean_week=example.mean_week,
        credited=example.credited,
        expected=example.expected + choice.example * example.mean_week * year.attendance.share,
    )
    return replace(year, attendance=present, unplaced=Unplaced(choice.free, choice.count, choice.runs))


def cheapest_weeks(solver: Solver, choice: Choice, year: Year) -> tuple[Year, Placement]:
    """Also the year, with any shortfall that the example's weeks would force."""
    found = placement(solver, year, COST)
    if found.impossible:
        example = year_of(choice.problem_with(choice.example), replanning=year.replanning)
        if (short := shortfalls.under_the_rules(example, solver.clock).terms.shortfall).any():
            year = year.with_terms(shortfall=short)
            found = placement(solver, year, COST)
    return year, found


def placement(solver: Solver, year: Year, aim: Aim, start: Flags | None = None) -> Placement:
    program = build(year, aim)
    search = replace(solver.search(year, aim), before_steps=False)
    if aim.goal == "wishes":
        search = replace(search, gap=WISH_GAP)
    found = solve(program, search, None if start is None else start.astype(float))
    chosen = None if found.hours is None else found.hours > 0.5
    return Placement(chosen, found.value * program.unit, found.bound * program.unit)


def any_weeks(solver: Solver, year: Year) -> Placement:
    """Whether the windows can be kept at all, whatever the hours."""
    program = build(year, COST)
    of_weeks = np.isin(np.arange(len(program.cost)), weekly_columns(year))
    hourly = abs(program.rows) @ ~of_weeks > 0
    bare = replace(
        program,
        cost=np.zeros(len(program.cost)),
        offset=0.0,
        row_lower=np.where(hourly, -np.inf, program.row_lower),
        row_upper=np.where(hourly, np.inf, program.row_upper),
    )
    found = solve(bare, Search(solver.clock, workers=solver.workers))
    return Placement(None if found.hours is None else found.hours > 0.5, 0.0, found.bound)


def floor_of(solver: Solver, year: Year, found: Placement) -> float:
    """A bound for any choice of weeks.

    A mean week depends on the choice after a change of contract, or where a part week may be chosen. What
    follows from it is then left out of a second model, as is a balance whose limits bend to the choice.
    """
    assert year.unplaced is not None
    present, unplaced = year.attendance, year.unplaced
    shifts = ((present.span > 0).sum(axis=1) > 1) | (unplaced.free & (present.share < 1)).any(axis=1)
    shifts &= unplaced.count > 0
    off = {name for name in _BY_THE_MEAN_WEEK if year.has(name)} if shifts.any() else set()
    if year.terms.carried_over.any() or present.absent.any():
        off |= {name for name in (AHEAD, BEHIND) if year.has(name)}
    slack = _credit_at_stake(year) * shifts
    if not (off or slack.any()):
        return found.bound
    loose = replace(year, off=year.off | off).with_terms(
        carried_over=year.terms.carried_over - slack,
        shortfall=year.terms.shortfall + 2 * slack,
        unworked_cost=np.where((slack > 0) & ~year.terms.must_work, 0.0, year.terms.unworked_cost),
    )
    return min(placement(replace(solver, hasty=True), loose, COST).bound, found.bound)


def _credit_at_stake(year: Year) -> Floats:
    """By how much a person's credits can differ from the example's."""
    assert year.unplaced is not None
    present, count = year.attendance, year.unplaced.count[:, None]
    weeks = (present.mix * (present.share + present.absent)[:, None]).sum(axis=2)
    credited = (present.mix * present.credited[:, None]).sum(axis=2)
    moved = np.where(
        ((present.span > 0).sum(axis=1) > 1)[:, None], count, count * present.public.max(axis=1)[:, None]
    )
    absent = (present.mix * present.absent[:, None]).sum(axis=2)
    return (credited * moved / np.maximum(np.maximum(weeks - count, absent), 1e-9)).sum(axis=1)
