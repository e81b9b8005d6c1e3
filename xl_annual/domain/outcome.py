"""What a run produces. Every plan in it has passed the audit."""

from dataclasses import dataclass
from typing import Literal

from xl_annual.domain.arrays import Floats
from xl_annual.domain.problem import Axis
from xl_annual.domain.reasons import Edit, Reason
from xl_annual.domain.verdict import Cost, Verdict
from xl_annual.domain.year import Year

Command = Literal["plan", "replan", "negotiate"]
StageName = Literal[
    "least cost", "most regular", "steadiest", "free", "limited", "least change", "cost margin", "fair"
]
# Only a table that is still filling has "pending" cells.
Status = Literal["solved", "impossible", "out of time", "not found", "pending"]
Stop = Literal["time limit", "cancelled"]

WIDE_GAP = 0.02  # for a figure that is no cost: beyond this, it is searched for again
FAR_GAP = 0.05  # and if it stays beyond this, it is no finding


@dataclass(frozen=True)
class Proven:
    """A figure that was reached, and a proven floor under the best that exists."""

    value: float
    bound: float

    @property
    def gap(self) -> float:
        """The most by which the value could still fall, as a share of it."""
        excess = self.value - self.bound
        return excess / self.value if excess > 1e-6 else 0.0


@dataclass(frozen=True)
class Stage:
    name: StageName
    goal: Proven  # what the stage lowers: cost, irregularity, change, or the largest burden
    cost: Cost
    change: float
    largest_burden: float
    median_burden: float  # over those who have an open working week
    seconds: float
    budget: float | None = None  # the cost that the stage had to keep within


@dataclass(frozen=True)
class Cell:
    status: Status
    cost: Proven | None = None
    reasons: tuple[Reason, ...] = ()  # why it is impossible


@dataclass(frozen=True)
class NegotiationTable:
    rows: Axis
    columns: Axis
    cells: tuple[tuple[Cell, ...], ...]  # in the order of the axes' values
    of_rules: bool = False  # an axis is no limit on changes, so a cell may cost less than the reference


@dataclass(frozen=True)
class CurvePoint:
    margin: float
    status: Status
    cost: float | None = None
    change: Proven | None = None


@dataclass(frozen=True)
class RulePrice:
    """The saving from easing one rule or limit by one step."""

    rule: str
    before: float
    after: float
    edits: tuple[Edit, ...]
    status: Status
    saving: float | None = None
    at_least: float | None = None  # the true saving is proven to lie between these two
    at_most: float | None = None

    @property
    def within_gap(self) -> bool:
        """True when the proof cannot tell the saving from none."""
        return self.at_least is None or self.at_least <= 1e-6


@dataclass(frozen=True)
class Waiting:
    """A replan that is made some weeks later. It pays for demand in the same weeks as today's."""

    weeks: int
    status: Status
    cost: Proven | None = None  # the least within the limits
    broken: int = 0  # further breaches that the weeks in between would settle
    uncovered: tuple[int, ...] = ()  # those of them whose demand the previous hours cannot meet


@dataclass(frozen=True)
class WindowPrice:
    """What a holiday window adds to the least cost. None where it was not found."""

    window: str
    amount: float | None = None
    at_least: float | None = None  # the true price is proven to lie between these two
    at_most: float | None = None


@dataclass(frozen=True)
class Setback:
    """A step that met a fault of our own. The run went on with the plan that it had."""

    step: str
    details: str  # for the log


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """`negotiate` gives no plan, so its `hours` and `verdict` are None."""

    command: Command
    year: Year
    stages: tuple[Stage, ...]  # in order; a stopped run lacks the later ones
    hours: Floats | None = None  # staff by weeks, whole year, 0 in leave
    verdict: Verdict | None = None
    keep: Verdict | None = None  # stage 0; its breaches say what doing nothing would break
    waiting: Waiting | None = None  # for a replan that moves hours
    table: NegotiationTable | None = None
    curve: tuple[CurvePoint, ...] = ()
    rule_prices: tuple[RulePrice, ...] = ()
    window_prices: tuple[WindowPrice, ...] = ()
    reasons: tuple[Reason, ...] = ()  # negotiate: why the inputs as set allow no plan, and so no curve
    stopped: Stop | None = None
    setbacks: tuple[Setback, ...] = ()
    seconds: float = 0.0

    def stage(self, name: StageName) -> Stage | None:
        return next((stage for stage in self.stages if stage.name == name), None)
