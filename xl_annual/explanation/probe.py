"""Asks who is stuck after some edits, or with some rules off. Arithmetic answers first, then the model."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

import numpy as np

from xl_annual.audit import breaches
from xl_annual.domain.arrays import Flags
from xl_annual.domain.calendar import attendance
from xl_annual.domain.errors import StoppedError
from xl_annual.domain.problem import Problem
from xl_annual.domain.publication import without_new_leave
from xl_annual.domain.reasons import Edit
from xl_annual.domain.year import Year, year_of
from xl_annual.explanation.causes import applied
from xl_annual.explanation.rulebook import blocked, without
from xl_annual.feasibility.proofs import stuck_employees
from xl_annual.feasibility.shortfalls import may_fall_short
from xl_annual.rules.teams.terms import TEAM, in_batches, ties_of, with_mates
from xl_annual.solver.clock import Clock

BATCH = 25  # employees between two looks at `stop`


class Probe:
    def __init__(self, problem: Problem, replanning: bool, stop: Callable[[], bool]) -> None:
        self.problem, self.stop, self._clock = problem, stop, Clock(also=stop)
        year = year_of(problem, replanning=replanning)
        self._excused = may_fall_short(year, self._clock)
        self.year = self.excusing(year)

    def pause(self) -> None:
        if self.stop():
            raise StoppedError

    def excusing(self, year: Year, rows: Sequence[int] | slice = slice(None)) -> Year:
        """A contract that may fall short is the cause of nothing."""
        return year.with_terms(shortfall=year.terms.hours_due.clip(0) * self._excused[rows])

    def stuck(
        self,
        among: Sequence[int],
        edits: Iterable[Edit] = (),
        off: Collection[str] = (),
        *,
        by_arithmetic: bool = False,
        as_published: bool = False,
    ) -> list[int]:
        """With `by_arithmetic`, only those whom a sum proves stuck. `as_published` leaves out new leave."""
        found, asked = [], set(among)
        for batch, few in self._batches(among, list(edits)):
            few = without_new_leave(few, attendance(few)) if as_published else few
            year = year_of(few, replanning=self.year.replanning)
            year = without(self.excusing(year, batch), off)
            stuck = blocked(year)
            if not by_arithmetic and ties_of(year):
                # Where one member is stuck even alone, their team is not to blame.
                stuck[self._searched(without(year, [TEAM]), ~stuck)] = True
            if not by_arithmetic:
                stuck[self._searched(year, ~with_mates(year, stuck))] = True
            found += [batch[i] for i in np.flatnonzero(stuck) if batch[i] in asked]
        return found

    def _searched(self, year: Year, among: Flags) -> list[int]:
        """Whoever can keep their hours as they are needs no solve."""
        in_breach = {breach.employee for breach in breaches(year, year.kept) if not breach.settled}
        doubtful = np.flatnonzero(among & [employee.name in in_breach for employee in year.problem.staff])
        found = stuck_employees(year, doubtful, self._clock) if len(doubtful) else []
        self.pause()
        return found

    def _batches(self, among: Sequence[int], edits: list[Edit]) -> Iterator[tuple[list[int], Problem]]:
        for members in in_batches(self.year, among, BATCH):
            self.pause()
            batch = members.tolist()
            few = self.problem.among(batch)
            rows = {None, *(employee.name for employee in few.staff)}
            yield batch, applied(few, (edit for edit in edits if edit.employee in rows))
