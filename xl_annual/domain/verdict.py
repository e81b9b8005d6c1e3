"""What the audit finds in a plan."""

from dataclasses import dataclass

from xl_annual.domain.arrays import Flags, Floats, Integers


@dataclass(frozen=True)
class Breach:
    rule: str  # the workbook name or column that states the rule
    employee: str | None
    weeks: tuple[int, ...]
    message: str  # a whole sentence, with the figures
    settled: bool = False  # past or frozen weeks made it unavoidable, and the plan adds nothing to it
    shortfall: float = 0.0  # the hours of a contract that can no longer be worked


@dataclass(frozen=True)
class Cost:
    overtime: float
    temps: float
    shortage: float
    unworked: float
    penalty: float  # steers the choice of tasks; nobody pays it

    @property
    def money(self) -> float:
        return self.overtime + self.temps + self.shortage + self.unworked

    @property
    def total(self) -> float:
        return self.money + self.penalty


@dataclass(frozen=True, eq=False)
class Coverage:
    """The cheapest use of the hours, weeks by tasks, for the whole year."""

    assigned: Floats  # weeks by categories by tasks
    staff: Floats  # assigned hours times efficiency
    temps: Floats
    shortage: Floats
    idle: Floats


@dataclass(frozen=True, eq=False)
class Balances:
    """One figure for each employee, except the week flags, which are staff by weeks."""

    worked: Floats  # in past weeks
    remaining: Floats  # in frozen and open weeks
    credited: Floats
    overtime: Floats
    unworked: Floats
    strong: Flags
    weak: Flags


@dataclass(frozen=True, eq=False)
class Changes:
    """Counted changes only. One figure for each employee, except `by_week`."""

    by_week: Floats  # new minus previous hours; 0 where no change is counted
    weeks: Integers
    hours: Floats
    weighted_hours: Floats
    new_strong_weeks: Integers
    borne: Floats  # in the ChangeMeasure
    burden: Floats  # borne, per open working week

    @property
    def total(self) -> float:
        return float(self.borne.sum())


@dataclass(frozen=True, eq=False)
class Verdict:
    breaches: tuple[Breach, ...]
    cost: Cost
    coverage: Coverage
    balances: Balances
    changes: Changes  # all zero for a first plan

    @property
    def passed(self) -> bool:
        return all(breach.settled for breach in self.breaches)
