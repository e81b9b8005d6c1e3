"""What a family of rules gives to the rest of the product. It gives only what it has."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import NDArray

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.declaration import Group, Input, Table
from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.verdict import Breach
from xl_annual.domain.year import Year
from xl_annual.rules.easing import Proof, Rule, Sums
from xl_annual.rules.reach import Range, Reach
from xl_annual.rules.review import Review

Statement = tuple[str, str]  # a rule in force: its label, and a sentence that names nobody and no pay rate
Reading = tuple[Edit, str, str]  # a cell, a remark on it, and a remedy


@dataclass(frozen=True, eq=False)
class Tally:
    """A figure for each person, which results and notices show."""

    heading: str
    each: NDArray[Any]
    weeks: Flags | None = None  # the weeks that it counts
    note: str = ""  # for such a week, on a notice
    mark: Literal["", "strong", "weak"] = ""  # and on the sheet of hours
    ration: str = ""  # a key for `Year.rations`, if equals should have equally many such weeks
    of_change: bool = False  # it compares with the previous plan


def _nothing(*arguments: object) -> tuple[()]:
    return ()


def _as_it_is(year: Year, hours: Range) -> Range:
    return hours


@dataclass(frozen=True, kw_only=True, eq=False)
class Family:
    """The folder's `model.py`, if it needs one, is loaded only for a solve: see `algebra/part.py`."""

    folder: str

    settings: Mapping[Group, tuple[Input, ...]] = field(default_factory=dict)
    tables: tuple[Table, ...] = ()
    check: Callable[[Review], object] = _nothing
    readings: Callable[[Year], Iterable[Reading]] = _nothing  # on inputs that are free of faults
    makes_sense: Callable[[Problem], bool] = lambda problem: True  # after a rule has been eased

    narrow: Callable[[Year, Range], Range] = _as_it_is  # the hours that any week can have
    follow: Callable[[Year, Range], Range] = _as_it_is  # and that open weeks can, after the closed ones

    breaches: Callable[[Year, Floats, Reach], Iterable[Breach]] = _nothing
    limit_breaches: Callable[[Year, Floats], Iterable[Breach]] = _nothing
    charges: Callable[[Year, Floats], Iterable[tuple[str, Floats]]] = _nothing  # money, for each person
    tallies: Callable[[Year, Floats], Iterable[Tally]] = _nothing

    statements: Callable[[Year], Iterable[Statement]] = _nothing
    limit_statements: Callable[[Year], Iterable[Statement]] = _nothing

    rules: Callable[[Year], Iterable[Rule]] = _nothing  # those in force, for saying why no plan exists
    proofs: Callable[[Sums], Iterable[Proof]] = _nothing
