"""Solves a large staff in groups: the relaxation gives the bound and each group's part, then each dives."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.solver.clock import Clock
from xl_annual.solver.coordination import Market
from xl_annual.solver.dive import StuckError, dive, switch_chooser
from xl_annual.solver.groups import Groups
from xl_annual.solver.highs import NoAnswerError, OutOfTimeError, UnsureError
from xl_annual.solver.interior import Relaxed, relax
from xl_annual.solver.lp import DEAR, Basis, Lp
from xl_annual.solver.program import FEASIBLE, FIRM, Program
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.whole import solve_whole, styles

ROUNDS = 60  # of prices; a brief search takes a quarter as many
FEW_ROUNDS = 3  # for a bound that lumpy weeks will not come near
HOPELESS = 1.03  # times the bound: a reserve that raises it so far is of no use
RETRIES = 3
MENDERS = 4  # groups that are asked, one by one, to win back what the others overran
FIRST_PRICE = 30  # hours of the goal that a dearest hour of budget is first taken to be worth


def solve_split(program: Program, search: Search, start: Floats | None = None) -> Solution:
    best = Solution()
    try:
        _solve(Groups(program, search), start, best)
    except OutOfTimeError:
        return best
    except UnsureError:
        pass
    except StuckError:
        best.prove(program, np.inf)
        return best
    if best.hours is None and start is None:
        # Only the undivided program can prove that demand cannot be met.
        whole = solve_whole(program, search)
        whole.prove(program, best.bound)
        return whole
    return best


def point_of(program: Program, hours: Floats, clock: Clock) -> Floats | None:
    """The best point with these hours, over the budgets if it must be."""
    lp = Lp(program.holding(hours).with_kinds_of(hours), clock)
    lp.allow_overrun(DEAR)
    return lp.solve()


def _solve(groups: Groups, start: Floats | None, best: Solution) -> None:
    program, search = groups.program, groups.search
    known = None if start is None else point_of(program, start, search.clock)
    _take(groups, known, best)
    # Among lumpy weeks, a new search would lose more than a budget allows.
    from_start = program.is_lumpy and program.budgeted and start is not None
    if from_start and best.hours is None:
        return
    with suppress(UnsureError):
        if _by_prices(groups, known, best, bound_only=from_start):
            return
    if known is not None:
        sweeps = min(search.sweeps, 1) * (not search.hasty)
        _take(groups, groups.in_waves(known, _improved, search.gap, sweeps, search.clock), best)


def _by_prices(groups: Groups, known: Floats | None, best: Solution, *, bound_only: bool) -> bool:
    """Whether there is no more to do."""
    search, reserve = groups.search, np.zeros(len(groups.firm_rows))
    guides = _guides(groups, known, best, reserve, FEW_ROUNDS if bound_only else ROUNDS)
    for guide in islice(guides, RETRIES):
        if (done := best.within(search) or best.bound >= search.enough) or bound_only:
            return done
        if guide.point is None:
            return False
        point = groups.in_waves(guide.point, _dived, 3 * guide.budget_price + 1e-3, search.clock)
        if point is None:
            return False
        overrun = _take(groups, point, best)
        for group in groups.members[:MENDERS]:
            if not overrun.any():
                break
            mended = _dived(groups.share_of(group, point, 1.0), point, DEAR / 10, search.clock)
            if mended is not None:
                point[group.columns] = group.own(mended)
                overrun = _take(groups, point, best)
        if not overrun.any():
            return True
        reserve += 2 * overrun
    return False


def _guides(
    groups: Groups, known: Floats | None, best: Solution, reserve: Floats, rounds: int
) -> Iterator[Relaxed]:
    """Proves the bound. Each answer keeps inside the firm's limits by the `reserve` as it then stands."""
    program, search = groups.program, groups.search
    inside = relax(program, search, best.value)
    best.prove(program, inside.bound)
    if inside.point is not None or best.within(search) or not program.is_separable:
        while True:
            yield inside
            limits = program.row_upper.copy()
            limits[groups.firm_rows] -= reserve
            inside = relax(replace(program, row_upper=limits), search, min(best.value, HOPELESS * best.bound))
    market = Market(groups)
    if known is not None:
        market.offer(known)
    rounds = rounds if search.patience else min(rounds, ROUNDS // 4)
    _haggle(market, _first_prices(groups, market, _middle(market)), rounds, best)
    while True:
        price = np.abs(market.prices[program.is_budget[groups.firm_rows]]).max()
        yield Relaxed(market.bound, market.point() if market.missed <= FEASIBLE else None, price)
        market.reserve(reserve)
        for _ in range(RETRIES):
            market.ask(market.mix())
        market.mix()


def relaxed_in_groups(program: Program, search: Search, size: int, reference: Floats) -> Solution:
    """The relaxation alone, whose point is the solution's. `reference` is a guess at everyone's part."""
    best = Solution()
    try:
        market = Market(groups := Groups(program, search, size))
        _haggle(
            market, _first_prices(groups, market, reference), ROUNDS if search.patience else ROUNDS // 4, best
        )
    except StuckError:
        best.prove(program, np.inf)
    except NoAnswerError:
        pass
    else:
        if market.missed <= FEASIBLE:
            best.point, best.value = market.point(), market.value
            best.hours = program.hours_at(best.point)
    return best


def _haggle(market: Market, prices: Floats, rounds: int, best: Solution) -> None:
    search = market.groups.search
    talks = search.clock.part(0.6)
    for _ in range(rounds):
        market.ask(prices)
        best.prove(market.program, market.bound)
        try:
            prices = market.mix()
        except UnsureError:
            break  # the mix before it still stands
        if market.missed <= FEASIBLE and (search.met(market.value, best.bound, 0.6) or talks.stopped()):
            break


def _take(groups: Groups, point: Floats | None, best: Solution) -> Floats:
    """Offers the point if it is within the budgets, and says by how much it is not."""
    if point is None:
        return np.zeros(0)
    whole, overrun = groups.completed(point)
    overrun = np.maximum(overrun - groups.search.spare, 0.0)
    if not overrun.any():
        best.offer(groups.program, whole)
    return overrun


def _middle(market: Market) -> Floats:
    program = market.program
    if program.budgeted:
        return market.ask(np.zeros(len(market.groups.firm_rows)))
    reference, moves = np.zeros(len(program.cost)), program.hours.indices
    reference[moves] = (program.lower[moves] + program.upper[moves]) / 2
    return reference


def _first_prices(groups: Groups, market: Market, reference: Floats) -> Floats:
    """Each group meets its fair part of demand alone. The mean of their prices is near the true ones."""
    program = groups.program
    price = FIRST_PRICE / np.abs(program.rows[np.flatnonzero(program.is_budget)][[0]].data).max(initial=1e-3)
    weights = [group.program.employees / program.employees for group in groups.members]
    jobs = [
        (groups.share_of(group, reference, weight), price, groups.search.clock)
        for group, weight in zip(groups.members, weights, strict=True)
    ]
    answers = groups.each(relaxed, jobs)
    point, prices = np.zeros(len(program.cost)), []
    for k, (group, answer) in enumerate(zip(groups.members, answers, strict=True)):
        if answer is not None:
            point[group.columns], market.bases[k] = group.own(answer[0]), answer[2]
            prices.append(answer[1])
    if len(prices) == len(answers):
        market.offer(point)
    return np.mean(prices, axis=0) if prices else np.zeros(len(groups.firm_rows))


def relaxed(part: Program, price: float, clock: Clock) -> tuple[Floats, Floats, Basis | None] | None:
    lp = Lp.lean(part, clock)
    lp.allow_overrun(price)
    point = lp.solve()
    return None if point is None else (point, lp.prices()[part.row_owner == FIRM], lp.basis())


def _dived(part: Program, reference: Floats, price: float, clock: Clock) -> Floats | None:
    """An overrun is left for later waves to win back."""
    if (part.has_gaps or part.is_lumpy) and not part.budgeted:
        return solve_whole(part, Search(clock, patience=0, sweeps=1)).point
    lp = Lp.lean(part, clock)
    lp.allow_overrun(price)
    root = lp.solve()
    if root is None:
        return None
    lp.allow_overrun(10 * price)
    choose = switch_chooser(part, styles(part)[0])
    point = dive(lp, root, part.switches.column, choose, wary=part.has_floors and not part.counts_changes)
    return solve_whole(part, Search(clock, patience=0)).point if point is None else point


def _improved(part: Program, reference: Floats, gap: float, sweeps: int, clock: Clock) -> Floats:
    found = solve_whole(part, Search(clock, gap, patience=0, sweeps=sweeps), part.hours_at(reference)).point
    return reference if found is None else found
