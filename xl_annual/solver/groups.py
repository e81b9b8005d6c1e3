"""Cuts a large staff into groups that can be solved apart, and joins their answers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.solver.highs import OutOfTimeError
from xl_annual.solver.lp import DEAR, Lp
from xl_annual.solver.program import FEASIBLE, FIRM, Program
from xl_annual.solver.search import Search

Result = TypeVar("Result")
SIZE = 40
MOST = 80  # groups; cutting out each one takes a pass over the whole program


@dataclass(frozen=True, eq=False)
class Group:
    program: Program  # its employees, and the whole firm
    columns: Integers  # where its employees' columns lie in the undivided program

    def part_of(self, whole: Floats) -> Floats:
        """The employees' values in a point of the undivided program, as a point of the group's."""
        point = np.zeros(len(self.program.cost))
        point[self.program.owner != FIRM] = whole[self.columns]
        return point

    def own(self, point: Floats) -> Floats:
        return point[self.program.owner != FIRM]


class Groups:
    """Every group has its share of every category."""

    def __init__(self, program: Program, search: Search, size: int | None = None) -> None:
        self.program, self.search = program, search
        count = min(-(-program.employees // (size or SIZE)), program.owners, MOST)
        order = np.argsort(program.category, kind="stable")
        self.members: list[Group] = []
        for k in range(count):
            if search.clock.stopped():
                raise OutOfTimeError
            part, columns, _ = program.among(np.sort(order[k::count]))
            self.members.append(Group(part, columns[part.owner != FIRM]))
        self.firm_rows = np.flatnonzero(program.row_owner == FIRM)
        self._staff = program.owner != FIRM
        self._ties = program.rows[self.firm_rows]

    def share_of(self, group: Group, reference: Floats, weight: float) -> Program:
        """The group, with `weight` of whatever the firm still needs when everyone works as in `reference`.

        If the weights add up to 1 at most, answers for several groups can all be taken together.
        """
        part, mine = group.program, group.part_of(reference)
        shared = part.row_owner == FIRM
        shift = (part.rows @ mine)[shared] - weight * (self._ties @ (reference * self._staff))
        row_lower, row_upper = part.row_lower.copy(), part.row_upper.copy()
        for limit in (row_lower, row_upper):
            limit[shared] = weight * limit[shared] + shift
        upper = np.where(part.owner == FIRM, weight * part.upper, part.upper)
        return replace(part, row_lower=row_lower, row_upper=row_upper, upper=upper, offset=0.0, whole=False)

    def each(self, job: Callable[..., Result], arguments: list[tuple[Any, ...]]) -> list[Result | None]:
        results = self.search.workers.run(job, arguments, self.search.clock)
        if any(result is None for result in results) and self.search.clock.stopped():
            raise OutOfTimeError
        return results

    def in_waves(self, reference: Floats, job: Callable[..., Floats | None], *more: Any) -> Floats | None:
        """Runs `job(program, point, *more)` for half of the groups, then half of the rest, and so on.

        Each wave makes up for what the ones before it missed.
        """
        point, left = reference.copy(), self.members
        while left:
            wave, weight = left[: max(1, len(left) // 2)], 1 / len(left)
            answers = self.each(
                job, [(self.share_of(g, point, weight), g.part_of(point), *more) for g in wave]
            )
            for group, answer in zip(wave, answers, strict=True):
                if answer is None:
                    return None
                point[group.columns] = group.own(answer)
            left = left[len(wave) :]
        return point

    def completed(self, point: Floats) -> tuple[Floats | None, Floats]:
        """The point with the firm's best use of its hours, and by how much that overruns each budget."""
        lp = Lp(self.program.fixing(self._staff, point[self._staff]), self.search.clock.with_grace(0.5))
        lp.allow_overrun(DEAR)
        whole = lp.solve()
        used = self._ties @ (point if whole is None else whole) - self.program.row_upper[self.firm_rows]
        return whole, np.where(self.program.is_budget[self.firm_rows] & (used > FEASIBLE), used, 0.0)
