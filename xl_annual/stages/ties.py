"""Breaks the ties that cost leaves: equal treatment for equals, and the steadiest weeks."""

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Flags, Floats, Integers
from xl_annual.domain.steadiness import raggedness
from xl_annual.domain.year import Year
from xl_annual.rules.changes.audit import changes_of
from xl_annual.rules.teams.terms import in_whole_teams
from xl_annual.rules.together import tallies_of
from xl_annual.stages.overtime import balances_of, evenly_shared, narrowed, reach_of, sharers
from xl_annual.stages.peers import equals_of
from xl_annual.stages.plans import Attempt, Plan, hours_moved
from xl_annual.stages.solving import Solver
from xl_annual.stages.trades import Trade, crews_of, offers, taking

ROUNDS = 3  # of sharing again what someone could not take


def calmest(solver: Solver, year: Year, plan: Plan) -> Plan:
    """Takes back what colleagues can of the change or, in a first plan, of the irregularity."""
    in_weeks = year.problem.settings.change_measure == "weeks"

    def upset(members: Integers, hours: Floats) -> float:
        few = year.among(members)
        return changes_of(few, hours).total if by_change else hours_moved(few, hours).sum()

    by_change, borne = year.replanning and not in_weeks, plan.verdict.changes.borne
    trades = [
        Trade(crew, "change" if by_change else "hours moved", own_changes=borne[crew] if in_weeks else None)
        for crew in crews_of(year)
    ]
    better = [
        (trade, offer.hours)
        for trade, offer in zip(trades, offers(solver, year, plan, trades), strict=True)
        if offer.hours is not None
        and upset(trade.members, offer.hours)
        < upset(trade.members, plan.hours[trade.members]) - SUM_TOLERANCE
    ]
    return taking(year, plan, better)


def even_overtime(solver: Solver, year: Year, plan: Plan, *, fair: bool = False) -> Plan:
    """And unworked hours. With `fair`, nobody comes to bear more than the most burdened of their peers."""
    reach, step = reach_of(year), year.problem.settings.hours_step
    for _ in range(ROUNDS):
        balances = balances_of(year, plan.hours)
        shares, trades = evenly_shared(year, balances, *reach), []
        for peers in _free_to_trade(year, sharers(year, balances)):
            owed = _in_steps(shares[peers] - balances[peers], step)
            shares[peers] = balances[peers] + owed
            if np.abs(owed).max() > SUM_TOLERANCE:
                trades.append(
                    Trade(peers, "uneven overtime", shares[peers], {}, _cap(year, plan, peers, fair))
                )
        if not trades:
            break
        better = [
            (trade, offer.hours)
            for trade, offer in zip(trades, offers(solver, year, plan, trades), strict=True)
            if offer.hours is not None
            and np.abs(balances_of(year.among(trade.members), offer.hours) - shares[trade.members]).sum()
            < np.abs(balances - shares)[trade.members].sum() - SUM_TOLERANCE
        ]
        if not better:
            break
        plan = taking(year, plan, better)
        reach = narrowed(reach, shares, balances_of(year, plan.hours))
    return plan


def even_long_weeks(solver: Solver, year: Year, plan: Plan, *, fair: bool = False) -> Plan:
    """Strong weeks, and those of any other band that only burdens. Each keeps what the ones before it won."""
    for k, key in enumerate(keys := list(_long_weeks(year, plan))):
        plan = _even_weeks(solver, year, plan, key, keys[:k], fair)
    return plan


def _long_weeks(year: Year, plan: Plan) -> dict[str, Flags]:
    return {t.ration: t.weeks for t in tallies_of(year, plan.hours) if t.ration and t.weeks is not None}


def _even_weeks(solver: Solver, year: Year, plan: Plan, key: str, earlier: list[str], fair: bool) -> Plan:
    """Tries an even split first. Where that fails, it hands over one week at a time."""
    even, stuck = set[int](), set[int]()
    for _ in range(2 * ROUNDS):
        long, trades = _long_weeks(year, plan), []
        for peers in _free_to_trade(year, equals_of(year)):
            counts, settled = long[key][peers].sum(axis=1), (long[key] & year.closed)[peers].sum(axis=1)
            caps = _levelled(counts, settled, at_once=peers[0] not in even)
            if peers[0] not in stuck and (caps != counts).any():
                rations = {other: long[other][peers].sum(axis=1) for other in earlier} | {key: caps}
                trades.append(Trade(peers, "hours moved", None, rations, _cap(year, plan, peers, fair)))
        if not trades:
            break
        answers = list(zip(trades, offers(solver, year, plan, trades), strict=True))
        for trade, offer in answers:
            if offer.hours is None:
                (stuck if trade.members[0] in even else even).add(trade.members[0])
        plan = taking(
            year, plan, [(trade, offer.hours) for trade, offer in answers if offer.hours is not None]
        )
    return plan


def steadiest(solver: Solver, year: Year, plan: Plan, *, fair: bool = False) -> Attempt:
    """Everyone keeps their total, and nobody gains a long week. The bound is for trades within crews."""
    long, borne = _long_weeks(year, plan), plan.verdict.changes.borne
    trades = [
        Trade(
            crew,
            "raggedness",
            None,
            {key: weeks[crew].sum(axis=1) for key, weeks in long.items()},
            borne[crew] if fair else None,
        )
        for crew in crews_of(year)
        if not year.replanning or borne[crew].any()
    ]
    answers = offers(solver, year, plan, trades)
    better = [
        (trade, offer.hours)
        for trade, offer in zip(trades, answers, strict=True)
        if offer.hours is not None
        and raggedness(few := year.among(trade.members), offer.hours)
        < raggedness(few, plan.hours[trade.members]) + SUM_TOLERANCE
    ]
    return Attempt(taking(year, plan, better), sum(offer.bound for offer in answers))


def _free_to_trade(year: Year, sets: list[Integers]) -> list[Integers]:
    return [whole for peers in sets if len(whole := in_whole_teams(year, peers))] if year.teams else sets


def _cap(year: Year, plan: Plan, peers: Integers, fair: bool) -> Floats | None:
    return plan.verdict.changes.burden[peers].max() * year.counted[peers].sum(axis=1) if fair else None


def _in_steps(owed: Floats, step: float | None) -> Floats:
    """Whole steps that still add up to nothing, and none where the shares are as even as steps allow."""
    if not step:
        return owed
    steps = np.floor(owed / step + 1e-6)
    first = np.argsort(steps - owed / step + 1e-3 * (steps >= 0), kind="stable")
    steps[first[: int(-steps.sum())]] += 1
    return steps * step


def _levelled(counts: Integers, settled: Integers, *, at_once: bool) -> Floats:
    """Counts after those with most hand weeks to those with fewest: all that they can, or one each."""
    caps, moved = counts.astype(float), np.zeros(len(counts), bool)
    while True:
        giver = np.where((caps > settled) & ~moved, caps, -np.inf).argmax()
        taker = np.where(moved, np.inf, caps).argmin()
        if caps[giver] <= settled[giver] or moved[giver] or caps[giver] - caps[taker] < 2:
            return caps
        caps[giver], caps[taker] = caps[giver] - 1, caps[taker] + 1
        moved[[giver, taker]] = not at_once
