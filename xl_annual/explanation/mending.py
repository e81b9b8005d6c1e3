"""Searches each input of a collision for the least change that frees those who are stuck on it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from xl_annual.domain.reasons import Edit
from xl_annual.explanation.bracket import Bracket
from xl_annual.explanation.probe import Probe
from xl_annual.explanation.rulebook import in_force, rules_of
from xl_annual.languages import tr
from xl_annual.rules.contract.easing import LET_GO
from xl_annual.rules.easing import CONTRACT, Dial, Rank

FEW = 3  # for more people than this, one general cell is preferred to a cell each, without a search

Way = dict[Dial, list[int]]  # one input, turned for a group: each cell, and whom it is for


@dataclass(frozen=True)
class Mend:
    edits: tuple[Edit, ...] = ()
    alternatives: tuple[Edit | str, ...] = ()
    complete: bool = False  # nothing else is in the group's way
    may_harm: bool = False  # someone else may be stuck after it


def mend(probe: Probe, members: list[int], rules: Sequence[str]) -> Mend:
    """Limits on changes are eased first: they are agreed, where the other rules are law or contract."""
    agreed = in_force(probe.year, Rank.LIMIT)
    limits, others = [r for r in rules if r in agreed], [r for r in rules if r not in agreed]
    unrelated = tuple(rule for rule in in_force(probe.year) if rule not in rules)
    other_limits = tuple(rule for rule in unrelated if rule in agreed)
    # Where a second collision hides behind this one, it is left to a later round.
    for eased, off in product((limits, others), dict.fromkeys([(), other_limits, unrelated])):
        found: list[tuple[tuple[int, float], tuple[Edit, ...], Way]] = []
        for way in sorted(_ways(probe, members, eased), key=len):
            if not (found and len(way) > FEW) and (edits := _least_turn(probe, way, off)):
                size = max(
                    abs((e.value or 0) - d.now) / max(d.now, d.notch) for d, e in zip(way, edits, strict=True)
                )
                found.append(((len(edits), size), edits, way))
        if found:
            (_, best, way), *rest = sorted(found, key=lambda option: option[0])
            alternatives: list[Edit | str] = [edit for _, edits, _ in rest for edit in edits]
            if CONTRACT in rules and eased is others and not probe.stuck(members, off=(*off, CONTRACT)):
                alternatives.append(tr(LET_GO))
            may_harm = any(dial.cell.employee is None and not dial.harmless for dial in way)
            return Mend(best, tuple(alternatives), not off, may_harm)
    return Mend()


def _ways(probe: Probe, members: list[int], rules: Sequence[str]) -> list[Way]:
    ways: dict[tuple[str, int], Way] = defaultdict(lambda: defaultdict(list))
    for rule in rules:
        for i in members:
            for place, dial in enumerate(rules_of(probe.year)[rule].dials(probe.year, i)):
                ways[rule, place][dial].append(i)
    return [way for way in ways.values() if sum(map(len, way.values())) == len(members)]


def _least_turn(probe: Probe, way: Way, off: tuple[str, ...]) -> tuple[Edit, ...] | None:
    """Arithmetic rules out the turns that are too small, so the model's first trial is often its last."""
    blind = (*off, *next(iter(way)).off)
    brackets = {dial: Bracket(dial.notches) for dial in way}
    for by_arithmetic in (True, False):
        brackets = {dial: Bracket(dial.notches, brackets[dial].too_few) for dial in way}
        suspects = dict(way)
        while turning := [dial for dial, bracket in brackets.items() if not bracket.settled]:
            trials = [dial.edit(brackets[dial].trial) for dial in turning]
            among = [i for dial in turning for i in suspects[dial]]
            stuck = set(probe.stuck(among, trials, blind, by_arithmetic=by_arithmetic))
            for dial in turning:
                still = [i for i in suspects[dial] if i in stuck]
                brackets[dial].record(not still)
                suspects[dial] = still or suspects[dial]
        if not all(bracket.found for bracket in brackets.values()):
            return None
    edits = tuple(dial.edit(bracket.enough) for dial, bracket in brackets.items())
    members = [i for group in way.values() for i in group]
    if not all(dial.harmless for dial in way) and probe.stuck(members, edits, off):
        return None
    return edits
