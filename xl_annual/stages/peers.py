"""Who can stand in for whom."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from xl_annual.domain.arrays import Integers
from xl_annual.domain.year import Year
from xl_annual.rules.together import kinship


def pools_of(year: Year) -> Integers:
    """A number for each employee. Categories with the very same skills share one."""
    skills: dict[str, set[tuple[str, float, float]]] = defaultdict(set)
    for skill in year.problem.skills:
        skills[skill.category].add((skill.task, skill.efficiency, skill.penalty))
    numbers: dict[frozenset[tuple[str, float, float]], int] = {}
    pools = [numbers.setdefault(frozenset(skills[name]), len(numbers)) for name in year.problem.categories]
    by_week = np.array(pools)[year.terms.category]
    # Whoever moves to other work can stand in only for those who make the same move in the same week.
    moves = by_week.min(axis=1) < by_week.max(axis=1)
    paths = np.unique(by_week, axis=0, return_inverse=True)[1].ravel()
    return np.where(moves, len(numbers) + paths, by_week[:, 0])


def sets_of(*traits: NDArray[np.generic]) -> list[Integers]:
    """Employees who are alike in every trait: a figure or a row for each employee."""
    table = np.nan_to_num(np.column_stack(traits).astype(float), nan=-1.0, posinf=-2.0, neginf=-3.0).round(6)
    _, kind = np.unique(table, axis=0, return_inverse=True)
    order = np.argsort(kind.ravel(), kind="stable")
    return np.split(order, np.flatnonzero(np.diff(kind.ravel()[order])) + 1)


def equals_of(year: Year) -> list[Integers]:
    """Those with the same skills and the same contract, whatever their leave."""
    terms = year.terms
    weekly = (terms.min_weekly_hours, terms.max_weekly_hours, terms.fte)
    return sets_of(pools_of(year), terms.annual_hours, year.span, *weekly, kinship(year))
