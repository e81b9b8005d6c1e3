"""What a family's `model.py` gives to the model of an employee.

    def parts(solve: Solve) -> Iterable[Part]

Where it needs them, it also has these two, which are asked first:

    def measures_moves(year: Year, aim: Aim) -> bool     the pivot must be the previous plan or mean week
    def limit(year: Year, hours: Range) -> Range         a limit on changes narrows the weeks' range

A rule adds what it costs to `m.cost`, in the unit of `Solve.money`.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field

from xl_annual.algebra.aim import Aim
from xl_annual.algebra.ladder import Rung
from xl_annual.algebra.stencil import Data
from xl_annual.algebra.weeks import Weeks
from xl_annual.domain.steps import Step
from xl_annual.domain.year import Year
from xl_annual.rules.reach import Reach


@dataclass(frozen=True, eq=False)
class Solve:
    year: Year
    aim: Aim
    reach: Reach
    weeks: Weeks
    money: float  # the sum that counts as 1

    @property
    def step(self) -> Step:
        return self.year.step


@dataclass(frozen=True, eq=False)
class Part:
    """`write(m, *shape)` puts a rule into the model. Only `shape` may decide its form; all else is data.

    With a `block`, it is `write(m, b, *shape)`, and the rule's own components and data go into the block
    `b`. So one rule can be written many times.
    """

    write: Callable[..., None]
    data: Data
    shape: tuple[Hashable, ...] = ()
    block: str = ""
    rungs: Mapping[str, Rung] = field(default_factory=dict)  # of the block, for `ladder.above`
    counts: tuple[str, ...] = ()  # rules that parts of switches could meet, so a dive checks the hours
    counts_changes: bool = False  # in every week, which makes the relaxation much looser
    holds_weeks: bool = False  # all but a few on one figure, so each year is chosen whole
