"""The rules in force, as all the families give them, and turning them off to see which are in the way."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Flags
from xl_annual.domain.words import week_numbers
from xl_annual.domain.year import Year, once_a_year
from xl_annual.explanation.causes import Collision
from xl_annual.rules import FAMILIES
from xl_annual.rules.contract.easing import sums_of
from xl_annual.rules.easing import CONTRACT, OVERTIME, Proof, Rank, Rule
from xl_annual.rules.together import reach_of


@once_a_year
def rules_of(year: Year) -> dict[str, Rule]:
    rules = sorted((rule for family in FAMILIES for rule in family.rules(year)), key=lambda rule: rule.rank)
    return {rule.key: rule for rule in rules if year.replanning or rule.rank != Rank.LIMIT}


def in_force(year: Year, *ranks: Rank) -> list[str]:
    """Unless ranks are given, all but the frame."""
    return [
        key
        for key, rule in rules_of(year).items()
        if (rule.rank in ranks if ranks else rule.rank != Rank.FRAME)
    ]


def without(year: Year, keys: Collection[str]) -> Year:
    """The closed weeks and the previous plan stay as they are."""
    for rule in [rule for key, rule in rules_of(year).items() if key in keys]:
        year = rule.without(year) if rule.without else replace(year, off=year.off | {rule.key})
    return year


def workbook_names(year: Year, i: int, keys: Collection[str]) -> tuple[str, ...]:
    """The names and `Staff` columns that state these rules for one employee."""
    rules = (rules_of(year)[key] for key in keys)
    return tuple(dict.fromkeys(name for r in rules for name in (r.names(year, i) if r.names else (r.key,))))


def blocked(year: Year) -> Flags:
    """Those for whom a sum proves that they have no plan."""
    return np.array([proof.fails for proof in _proofs(year)]).sum(axis=0) > 0


def proven_collisions(year: Year) -> dict[int, Collision]:
    """The simplest collision of each employee who has one."""
    limits, found = set(in_force(year, Rank.LIMIT)), dict[int, Collision]()

    def depth(proof: Proof) -> tuple[bool, bool]:
        return not limits.isdisjoint(proof.rules), CONTRACT in proof.rules or OVERTIME in proof.rules

    for proof in sorted(_proofs(year), key=depth):
        for i in set(np.flatnonzero(proof.fails).tolist()) - found.keys():
            found[i] = Collision(proof.rules, week_numbers(proof.weeks[i]), proof.says(i))
    return found


def _proofs(year: Year) -> Iterator[Proof]:
    sums, rules = sums_of(year, reach_of(year)), rules_of(year).keys()
    proofs = (proof for family in FAMILIES for proof in family.proofs(sums))
    return (proof for proof in proofs if rules >= set(proof.rules))
