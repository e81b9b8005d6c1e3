"""Ties team-mates' hours together, so that the solver sees a team as one owner with one set of choices.

Members are stamped like anyone else. Then what must move alike becomes one column, and rows that have
become the same become one row, so a team is little larger than one of its members.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.domain.teams import Teams
from xl_annual.solver.program import FIRM, Program, Switches

ALIKE = 1e-8  # hours


def tied(program: Program, teams: Teams, is_open: Flags, missed: csr_array | None = None) -> Program:
    """`missed` gives the hours of the timetable that a member is away for, where that is still to choose."""
    length, scale = is_open.shape[1], teams.scale.ravel()
    team_week = np.where(teams.is_member & is_open, teams.number * length + np.arange(length), -1).ravel()
    weeks = np.flatnonzero(team_week >= 0)
    leaders = weeks[_leading(team_week[weeks], scale[weeks])]
    followers, leaders = weeks[weeks != leaders], leaders[weeks != leaders]

    ratio = scale[followers] / scale[leaders]
    timetable = program.hours if missed is None else program.hours + missed
    ties = timetable[followers] - diags_array(ratio, shape=(len(ratio), len(ratio))) @ timetable[leaders]
    apart = ratio * program.pivot[leaders] - program.pivot[followers]
    firsts, keeper = np.unique(teams.circle, return_inverse=True)
    owner_of, grain = np.append(keeper, FIRM), scale.copy()
    grain[followers] = 0.0
    program = replace(
        program,
        owner=owner_of[program.owner],
        rows=csr_array(vstack([program.rows, ties], format="csr")),
        row_lower=np.concatenate([program.row_lower, apart]),
        row_upper=np.concatenate([program.row_upper, apart]),
        row_owner=np.concatenate([owner_of[program.row_owner], keeper[followers // length]]),
        is_count=np.pad(program.is_count, (0, len(followers))),
        is_cut=np.pad(program.is_cut, (0, len(followers))),
        is_budget=np.pad(program.is_budget, (0, len(followers))),
        category=program.category[firsts],
        keeper=keeper,
        grain=grain,
    )
    if missed is not None:
        return program
    # From the same pivot, two members move up alike and down alike.
    alike = np.abs(apart) <= ALIKE
    own, same = (program.hours[rows[alike]].sorted_indices().indices for rows in (followers, leaders))
    program = _merged(program, own, same, np.repeat(ratio[alike], 2))
    return _without_repeats(_with_shared_switches(program, team_week, scale))


def _leading(kinds: Integers, scale: Floats) -> Integers:
    """For each, the position of the first of its kind that has the largest scale."""
    order = np.argsort(-scale, kind="stable")
    _, first, kind = np.unique(kinds[order], axis=0, return_index=True, return_inverse=True)
    leading = np.empty(len(order), np.int64)
    leading[order] = order[first][kind.ravel()]
    return leading


def _merged(program: Program, columns: Integers, into: Integers, ratio: Floats) -> Program:
    """Each of these columns is so many times another, which takes its place."""
    width, lower, upper = len(program.cost), program.lower.copy(), program.upper.copy()
    target, weight = np.arange(width), np.ones(width)
    target[columns], weight[columns] = into, ratio
    merge = csr_array((weight, (np.arange(width), target)), shape=(width, width))
    # Bounds that differ only by arithmetic must not cross.
    for bounds, tighter, way in ((lower, np.maximum, 1), (upper, np.minimum, -1)):
        theirs = bounds[columns] / ratio
        differs = way * (theirs - bounds[into]) > 10 * ALIKE
        tighter.at(bounds, into[differs], theirs[differs])
        bounds[columns] = 0.0
    return replace(
        program,
        cost=np.asarray(program.cost @ merge),
        moved=np.asarray(program.moved @ merge),
        lower=lower,
        upper=upper,
        rows=csr_array(program.rows @ merge),
        hours=csr_array(program.hours @ merge),
    )


def _with_shared_switches(program: Program, team_week: Integers, scale: Floats) -> Program:
    """Switches that turn at the same hours of a team become one, which a search then settles once."""
    s, own = program.switches, np.arange(len(program.switches.column))
    if not len(own):
        return program
    size, week = scale[s.week], np.where(team_week[s.week] < 0, -1 - own, team_week[s.week])
    same = _leading(np.column_stack([week, np.round(1e7 * s.threshold / size).astype(np.int64)]), size)
    gap_end, kept = s.gap_end.copy(), same == own
    np.maximum.at(gap_end, same[~kept], (s.gap_end / size * size[same])[~kept])
    return replace(
        _merged(program, s.column[~kept], s.column[same[~kept]], np.ones((~kept).sum())),
        switches=Switches(s.column[kept], s.week[kept], s.threshold[kept], gap_end[kept], s.crowd[kept]),
    )


def _without_repeats(program: Program) -> Program:
    """A row that is a multiple of another, with the same limit, is left with no limit."""
    is_free = program.upper > program.lower
    rows, used = (
        program.rows @ diags_array(is_free * 1.0),
        program.rows @ np.where(is_free, 0.0, program.lower),
    )
    size = abs(rows) @ np.ones(len(is_free))
    at = np.flatnonzero((program.row_owner != FIRM) & (size > 1e-6) & np.isfinite(program.row_upper))
    # Random weights on the columns tell any two rows apart that differ.
    prints = rows[at] @ np.random.default_rng(0).random((len(is_free), 3))
    shape = np.column_stack([prints, (program.row_upper - used)[at]]) / size[at, None]
    kinds = np.column_stack(
        [shape.round(9) + 0.0, np.isfinite(program.row_lower[at]), program.is_cut[at], program.is_count[at]]
    )
    repeats = np.delete(at, np.unique(kinds, axis=0, return_index=True)[1])
    row_lower, row_upper = program.row_lower.copy(), program.row_upper.copy()
    row_lower[repeats], row_upper[repeats] = -np.inf, np.inf
    return replace(program, row_lower=row_lower, row_upper=row_upper)
