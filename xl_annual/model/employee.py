"""One employee's rules, put together, and the data that fills them in for a whole staff."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec

import numpy as np
from pyomo.core import Block, ConcreteModel, Expression, Set

from xl_annual.algebra import ladder, weeks
from xl_annual.algebra.aim import Aim
from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import Data, Stencil
from xl_annual.domain.arrays import WEEK_TOLERANCE, snapped
from xl_annual.domain.money import money_unit
from xl_annual.domain.year import Year
from xl_annual.model import fairness, raggedness, whole_steps
from xl_annual.rules import FAMILIES
from xl_annual.rules.contract.terms import hours_owed
from xl_annual.rules.together import reach_of

_MODELS = [import_module(name) for family in FAMILIES if find_spec(name := f"{family.folder}.model")]

Writing = tuple[Callable[..., None], str, tuple[Hashable, ...]]


@dataclass(frozen=True, eq=False)
class Staff:
    writings: tuple[Writing, ...]
    stencil: Stencil
    data: Data
    ladder: ladder.Ladder
    counts: tuple[str, ...]
    counts_changes: bool
    holds_weeks: bool


@lru_cache(maxsize=64)
def stencil_of(length: int, writings: tuple[Writing, ...]) -> Stencil:
    return Stencil(employee_model(length, writings))


def employee_model(length: int, writings: tuple[Writing, ...]) -> ConcreteModel:
    m = ConcreteModel()
    m.weeks = Set(initialize=range(length))
    weeks.weekly_range(m)
    weeks.moved_hours(m)
    m.cost = Expression(expr=0)
    for write, block, shape in writings:
        if block:
            m.add_component(block, Block())
        write(m, *([m.component(block)] if block else []), *shape)
    return m


def staff_of(year: Year, aim: Aim) -> Staff:
    solve = Solve(year, aim, reach_of(year), _weeks(year, aim), money_unit(year.problem))
    rules: list[Part] = [part for model in _MODELS if hasattr(model, "parts") for part in model.parts(solve)]
    rungs = {_named(part, name): rung for part in rules for name, rung in part.rungs.items()}
    steps = ladder.ladder_of(solve.weeks, rungs)
    parts = [
        *([Part(weeks.may_be_away, {"is_free": year.unplaced.free})] if year.unplaced else []),
        *(part for part in rules if not part.rungs),
        *([Part(ladder.ladder, {}, (steps.height, steps.has_floors))] if steps.height else []),
        *(part for part in rules if part.rungs),
        *whole_steps.parts(solve),
        *raggedness.parts(solve),
        *fairness.parts(solve),
    ]
    writings = tuple((part.write, part.block, part.shape) for part in parts)
    return Staff(
        writings,
        stencil_of(year.problem.weeks, writings),
        {
            **weeks.data(solve.weeks, year.latest("IncreaseWeight", 1.0)),
            **steps.data,
            **{_named(part, name): values for part in parts for name, values in part.data.items()},
        },
        steps,
        tuple(_named(part, name) for part in parts for name in part.counts),
        any(part.counts_changes for part in parts),
        any(part.holds_weeks for part in parts),
    )


def _named(part: Part, name: str) -> str:
    return f"{part.block}.{name}" if part.block else name


def _weeks(year: Year, aim: Aim) -> weeks.Weeks:
    hours = reach_of(year).least, reach_of(year).most
    for model in _MODELS:
        hours = model.limit(year, hours) if hasattr(model, "limit") else hours
    low, high = snapped(*hours, WEEK_TOLERANCE), hours[1]
    asked = any(model.measures_moves(year, aim) for model in _MODELS if hasattr(model, "measures_moves"))
    if year.replanning:
        pivot = np.where(year.counted, year.baseline, low) if aim.room or asked else low
        return weeks.Weeks(low, high, pivot, year.counted)
    if not (asked or (aim.balances is not None and (aim.goal == "irregularity" or aim.room))):
        return weeks.Weeks(low, high, low, year.counted)
    at_work = year.attendance.share > 0
    mean = year.even_hours(hours_owed(year) + (0.0 if aim.balances is None else aim.balances))
    if year.teams and not (aim.goal == "irregularity" or aim.room):
        mean = year.teams.across(mean)  # any even week serves for calm, and one for all is a smaller model
    return weeks.Weeks(low, high, np.where(at_work, mean, low), at_work)
