"""What the audit finds in a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from xl_annual.domain.arrays import Floats, Integers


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
    charges: Mapping[str, float] = field(
        default_factory=dict, hash=False
    )  # what rules in force add, by heading

    @property
    def money(self) -> float:
        return self.overtime + self.temps + self.shortage + self.unworked + sum(self.charges.values())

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
    subcontracted: Floats
    stock: Floats  # at the week's end
    backlog: Floats  # likewise


@dataclass(frozen=True, eq=False)
class Balances:
    """One figure for each employee."""

    worked: Floats  # in past weeks
    remaining: Floats  # in frozen and open weeks
    credited: Floats
    overtime: Floats
    unworked: Floats
    carried: Floats  # into next year: ahead (+) or behind (-)
    overtime_cost: Floats
    unworked_cost: Floats


@dataclass(frozen=True, eq=False)
class Changes:
    """Counted changes only. One figure for each employee, except `by_week`."""

    by_week: Floats  # new minus previous hours; 0 where no change is counted
    weeks: Integers
    hours: Floats
    weighted_hours: Floats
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
    staff_costs: Floats  # the part of the cost that each person's own hours decide

    @property
    def passed(self) -> bool:
        return all(breach.settled for breach in self.breaches)
