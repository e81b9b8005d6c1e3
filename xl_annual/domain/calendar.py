"""From contracts and time off, day by day, to each week's attendance."""

from dataclasses import dataclass, fields, replace
from functools import lru_cache

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.contracts import PARTS, Contracts, by_week, contracts_of, working_days
from xl_annual.domain.dates import days_of_year, flagged
from xl_annual.domain.problem import Closure, Employee, Leave, LeaveKind, Problem
from xl_annual.domain.publication import credit_as_planned
from xl_annual.domain.settings import Settings
from xl_annual.domain.time_off import TimeOff, has_times, time_off

BATCH = 1000  # employees whose days are in memory at a time
_SETTINGS = ("YearStart", "YearEnd", "WeekStartsOn", "PublicHolidays", "WorkingDays", "FullTimeHours")


@dataclass(frozen=True)
class _Days:
    """All of a problem that decides its days. Most changes to a problem leave these as they were."""

    settings: Settings
    weeks: int
    staff: tuple[Employee, ...]
    leave: tuple[Leave, ...]
    closures: tuple[Closure, ...]
    leave_kinds: tuple[LeaveKind, ...]
    proposed: bytes | None

    @classmethod
    def of(cls, problem: Problem) -> "_Days":
        people = (problem.staff, problem.leave, problem.closures, problem.leave_kinds)
        proposed = None if problem.proposed is None else problem.proposed.astype(bool).tobytes()
        return cls(problem.settings.only(_SETTINGS), problem.weeks, *people, proposed)

    def as_problem(self) -> Problem:
        shape = len(self.staff), self.weeks
        return Problem(
            settings=self.settings,
            staff=self.staff,
            tasks=(),
            skills=(),
            demand=np.zeros((self.weeks, 0)),
            leave=self.leave,
            closures=self.closures,
            leave_kinds=self.leave_kinds,
            proposed=None if self.proposed is None else np.frombuffer(self.proposed, bool).reshape(shape),
        )


def attendance(problem: Problem) -> Attendance:
    remembered = _attendance_on(_Days.of(problem))
    present = Attendance(**{name: values.copy() for name, values in vars(remembered).items()})
    return replace(present, credited=present.credited + credit_as_planned(problem, present))


@lru_cache(maxsize=3)  # with names, without them, and one more
def _attendance_on(days: _Days) -> Attendance:
    problem = days.as_problem()
    count, width = len(problem.staff), max(len(employee.contracts) for employee in problem.staff)
    if count <= BATCH:
        return _attendance(problem, width)
    rows = (range(first, min(first + BATCH, count)) for first in range(0, count, BATCH))
    parts = [_attendance(problem.among(batch), width) for batch in rows]
    return Attendance(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Attendance)))


def days_at_work(problem: Problem) -> Floats:
    """In days of the first contract's length, so that a later change of contract shows in them too.

    A proposed week keeps its days, which is how a replan tells it from a booking that was cancelled.
    """
    present = attendance(replace(problem, proposed=None))
    return np.round(present.weight * present.days[:, None], 9)


def daily_time_off(problem: Problem, contracts: Contracts) -> tuple[TimeOff, Floats]:
    """With each contract's mean week. Holidays decide that, and it decides how long some holidays are."""
    means = _mean_weeks(contracts, 0.0)
    for _ in range(1 + any(map(has_times, problem.leave))):
        off = time_off(problem, contracts, contracts.daily(means))
        means = _mean_weeks(contracts, off.holiday)
    if any(map(has_times, (*problem.leave, *(closure.leave for closure in problem.closures)))):
        off = time_off(problem, contracts, contracts.daily(means))
    return off, means


def _mean_weeks(contracts: Contracts, holiday: Floats | float) -> Floats:
    weeks = contracts.split(contracts.parts * (1 - holiday)).sum(axis=2) / PARTS
    return np.divide(contracts.annual, weeks, out=np.zeros(weeks.shape), where=weeks > 0)


def _attendance(problem: Problem, width: int) -> Attendance:
    settings, weeks = problem.settings, problem.weeks
    contracts = contracts_of(settings, problem.staff, weeks, width)
    off, means = daily_time_off(problem, contracts)
    parts, year = contracts.parts, days_of_year(settings, weeks)

    def share_of(part: Floats) -> Floats:
        share = by_week(parts * part) / PARTS
        return np.where(np.abs(share - share.round()) < 1e-9, share.round() + 0.0, share)

    left = np.maximum(1 - off.holiday - off.absent, 0.0)
    # A week follows the contracts of its days at work or, with none, of its other days.
    mix = contracts.split(parts * left)
    for days in (parts, np.ones(parts.shape)):
        mix = np.where(mix.any(axis=1, keepdims=True), mix, contracts.split(days))
    mix /= mix.sum(axis=1, keepdims=True)

    missed = (contracts.usual > 0) & flagged(year, weeks) & ~contracts.employed
    return Attendance(
        employed=(by_week(parts) > 0) | ((by_week(contracts.employed) > 0) & (by_week(missed) == 0)),
        share=share_of(left),
        absent=share_of(off.absent),
        as_planned=share_of(off.as_planned),
        holiday=share_of(off.booked),
        public=share_of(off.public),
        credited=by_week(parts * off.credit(contracts.daily(means))) / PARTS,
        mean_week=(means[:, :, None] * mix).sum(axis=1),
        expected=by_week(parts * (1 - off.holiday) * contracts.daily(means)) / PARTS,
        size=(contracts.size[:, :, None] * mix).sum(axis=1),
        mix=mix,
        annual=contracts.annual,
        span=contracts.span,
        days=np.array([len(working_days(settings, employee)) for employee in problem.staff], float),
        leaving=~contracts.employed[:, year[-1]],
    )
