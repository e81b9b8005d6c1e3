"""Asks who is stuck after some edits, or with some rules off. Arithmetic answers first, then the model."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from xl_annual.domain.audit import breaches
from xl_annual.domain.errors import StoppedError
from xl_annual.domain.problem import Leave, Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.year import Year, year_of
from xl_annual.explanation.arithmetic import blocked
from xl_annual.explanation.causes import applied
from xl_annual.explanation.switches import without
from xl_annual.stages.feasibility import stuck_employees

BATCH = 25  # employees between two looks at `stop`


class Probe:
    def __init__(self, problem: Problem, replanning: bool, stop: Callable[[], bool]) -> None:
        self.problem, self.year, self.stop = problem, year_of(problem, replanning=replanning), stop
        self._leave: dict[str, list[Leave]] = defaultdict(list)
        for leave in problem.leave:
            self._leave[leave.employee].append(leave)

    def pause(self) -> None:
        if self.stop():
            raise StoppedError

    def stuck(
        self,
        among: Sequence[int],
        edits: Iterable[Edit] = (),
        off: Collection[str] = (),
        *,
        by_arithmetic: bool = False,
    ) -> list[int]:
        """With `by_arithmetic`, only those whom a sum proves stuck."""
        found = []
        for batch, year in self._batches(among, list(edits)):
            year = without(year, off)
            stuck = blocked(year)
            if not by_arithmetic:
                # Whoever can keep their hours as they are needs no solve.
                in_breach = {breach.employee for breach in breaches(year, year.kept) if not breach.settled}
                doubtful = [
                    i for i, e in enumerate(year.problem.staff) if e.name in in_breach and not stuck[i]
                ]
                if doubtful:
                    stuck[stuck_employees(year, among=doubtful)] = True
            found += [batch[i] for i in np.flatnonzero(stuck)]
        return found

    def _batches(self, among: Sequence[int], edits: list[Edit]) -> Iterator[tuple[list[int], Year]]:
        problem = self.problem
        for first in range(0, len(among), BATCH):
            self.pause()
            batch = list(among[first : first + BATCH])
            staff = tuple(problem.staff[i] for i in batch)
            few = replace(
                problem,
                staff=staff,
                leave=tuple(leave for employee in staff for leave in self._leave[employee.name]),
                previous_plan=None if problem.previous_plan is None else problem.previous_plan[batch],
                actuals=None if problem.actuals is None else problem.actuals[batch],
                first_plan=None,
            )
            rows = {None, *(employee.name for employee in staff)}
            few = applied(few, (edit for edit in edits if edit.row in rows))
            yield batch, year_of(few, replanning=self.year.replanning)
