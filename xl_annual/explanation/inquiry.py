"""Finds causes and mends them in rounds, since one can hide another, until a plan exists."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from xl_annual.domain.errors import StoppedError
from xl_annual.domain.problem import Leave, Problem
from xl_annual.domain.publication import concerns, new_leave
from xl_annual.domain.reasons import Edit
from xl_annual.explanation.causes import Cause, Cell, Collision, applied, cell_of
from xl_annual.explanation.collisions import searched_collisions
from xl_annual.explanation.demand import demand_causes
from xl_annual.explanation.mending import Mend, mend
from xl_annual.explanation.probe import Probe
from xl_annual.explanation.rulebook import proven_collisions, workbook_names
from xl_annual.explanation.wording import after_edits, blaming, for_all, people
from xl_annual.languages import tr
from xl_annual.rules.teams.terms import circles_of, in_batches

ROUNDS = 16  # far more causes than hide behind each other in practice


def causes_of(problem: Problem, replanning: bool, stop: Callable[[], bool]) -> list[Cause]:
    """A cell that several causes edit has the same value in all of them, which mends them all."""
    causes: list[Cause] = []
    edits: dict[Cell, Edit] = {}
    suspects = list(range(len(problem.staff)))
    for _ in range(ROUNDS):
        probe, found, finished = (
            Probe(applied(problem, edits.values()), replanning, stop),
            list[Cause](),
            False,
        )
        with suppress(StoppedError):
            suspects = _staff_causes(probe, suspects, found)
            found += [] if found else demand_causes(probe)
            finished = True
        named = {name for cause in causes for name in cause.employees}
        for cause in found:
            same = [
                c
                for c in causes
                if (c.employees, c.weeks, c.rules) == (cause.employees, cause.weeks, cause.rules)
            ]
            if len(same) > 1 and all(cell_of(edit) in edits for edit in cause.edits):
                continue  # said twice already; its edit still replaces the earlier one below
            hidden = bool(edits) and (not cause.employees or not named.isdisjoint(cause.employees))
            message = after_edits(
                cause.message, same_cell=any(cell_of(edit) in edits for edit in cause.edits)
            )
            causes.append(replace(cause, message=message) if hidden else cause)
        new = [edit for cause in found for edit in cause.edits]
        # Of two edits to one cell, the one that goes further comes last and stands.
        new.sort(key=lambda edit: abs((edit.value or 0) - (edit.now(probe.problem) or 0)))
        edits |= {cell_of(edit): edit for edit in new}
        if not (finished and found and all(cause.edits for cause in found)):
            break
    return [replace(cause, edits=tuple(edits[cell_of(edit)] for edit in cause.edits)) for cause in causes]


def _staff_causes(probe: Probe, suspects: list[int], found: list[Cause]) -> list[int]:
    """Adds to `found`, also when it is interrupted. Returns those who may still be stuck after the edits."""
    year = probe.year
    collisions, stuck, mends, new = proven_collisions(year), [], {}, list[Leave]()
    try:
        stuck = probe.stuck([i for i in suspects if i not in collisions])
        collisions |= searched_collisions(probe, stuck)
        new = _leave_to_blame(probe, sorted(collisions))
        for key, members in _groups(probe, collisions).items():
            mends[key] = mend(probe, members, collisions[members[0]].rules)
    finally:
        groups = _groups(probe, collisions)
        for key, members in groups.items():
            for cause in _causes(probe, members, key[1], collisions, mends.get(key, Mend())):
                named = [e for e in year.problem.staff if e.name in cause.employees] if new else []
                found.append(blaming(cause, [away for away in new if any(concerns(away, e) for e in named)]))
        if names := tuple(year.problem.staff[i].name for i in stuck if i not in collisions):
            message = tr(
                "No hours for {employees} keep all the rules. The search for why was stopped.",
                employees=people(names),
            )
            found.append(Cause(names, (), (), message))
    if any(mended.may_harm for mended in mends.values()):
        return list(range(len(year.kept)))
    # Once a member is mended, their team may turn out to be stuck.
    teamed = np.bincount(circles := circles_of(year))[circles] > 1
    unsure = (i for key, members in groups.items() for i in members if teamed[i] or not mends[key].complete)
    return [i for batch in in_batches(year, unsure, 1) for i in batch.tolist()]


def _leave_to_blame(probe: Probe, stuck: list[int]) -> list[Leave]:
    """The new leave of those who would not be stuck without it."""
    staff = probe.problem.staff
    new = new_leave(probe.problem, probe.year.attendance) if probe.year.replanning else []
    upset = [i for i in stuck if any(concerns(leave, staff[i]) for leave in new)]
    freed = set(upset) - set(probe.stuck(upset, as_published=True))
    return [leave for leave in new if any(concerns(leave, staff[i]) for i in freed)]


def _groups(probe: Probe, collisions: dict[int, Collision]) -> dict[tuple[tuple[str, ...], ...], list[int]]:
    """Those who are stuck on the same rules, stated in the same cells or columns."""
    groups = defaultdict(list)
    for i in sorted(collisions):
        rules = collisions[i].rules
        groups[rules, workbook_names(probe.year, i, rules)].append(i)
    return dict(groups.items())


def _causes(
    probe: Probe, members: list[int], rules: tuple[str, ...], collisions: dict[int, Collision], mended: Mend
) -> list[Cause]:
    """One cause for a group that one cell mends, or else one for each person, with their figures."""
    names = [probe.problem.staff[i].name for i in members]
    own: dict[str | None, list[Edit]] = defaultdict(list)
    for edit in (*mended.edits, *(edit for edit in mended.alternatives if isinstance(edit, Edit))):
        own[edit.employee].append(edit)
    general = tuple(
        other for other in mended.alternatives if isinstance(other, str) or other.employee is None
    )
    if mended.edits and (len(members) == 1 or all(edit.employee for edit in mended.edits)):
        first = {edit.employee or names[0]: edit for edit in mended.edits}
        return [
            Cause(
                (name,),
                collisions[i].weeks,
                rules,
                collisions[i].message,
                (first[name],),
                (*(edit for edit in own[name] if edit != first[name]), *general),
            )
            for i, name in zip(members, names, strict=True)
        ]
    weeks = tuple(sorted({week for i in members for week in collisions[i].weeks}))
    message = for_all(collisions[members[0]].message, names, len(probe.problem.staff))
    return [Cause(tuple(names), weeks, rules, message, mended.edits, general)]
