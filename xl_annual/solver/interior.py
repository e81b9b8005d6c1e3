"""Solves a large staff's relaxation from the inside, by Mehrotra's predictor and corrector.

The simplex method's steps grow in number and in cost with the staff. This takes a few dozen at any size.
Nothing rests on its accuracy: the bound is worked out from its prices, and any prices give one.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xl_annual.domain.arrays import Floats, dot
from xl_annual.solver.boxed import Boxed
from xl_annual.solver.highs import OutOfTimeError
from xl_annual.solver.lp import WEEK
from xl_annual.solver.normal import NormalEquations
from xl_annual.solver.program import FIRM, Program
from xl_annual.solver.search import Search
from xl_annual.solver.segments import in_segments

STEPS = 110
NEAR, USABLE = 0.1, 0.5  # of the search's gap: what the relaxation aims for, and what it may take
LAST_STEPS = 8  # from the one to the other, after which rounding errors are in the way
TRIFLE = 1e-4  # hours in each column that has a cost; a goal may be as low as nothing
CORRECTORS = 2  # Gondzio's, which lengthen a step for less than a new one costs
REFINEMENTS = 2  # of a step that rounding errors have spoilt
TOWARD = 0.99  # of the way to the nearest bound
MISSED = 1e-4  # of what the first point missed its rows by
# Prices rise only slowly, and a tight budget needs high ones. If a path lags, another starts from those.
FIRST_PRICES, TIGHT_PRICES = 10.0, 300.0
SECOND_START, FAR = 12, 0.005
SAY = 0.04  # of the firm's columns, for each employee; with equal say they would stop every step short
WILD = 1e8  # a price, against the dearest cost, at which there is probably no point
TALL = 130  # rows for each person; a step's work grows as the cube of that
LARGEST_BORDER = 2500  # rows, whose matrix is dense


@dataclass(frozen=True, eq=False)
class Relaxed:
    bound: float = -np.inf
    point: Floats | None = None  # amid the best ones. It only guides, since it may miss a row by a little.
    budget_price: float = 0.0


def relax(program: Program, search: Search, known: float = np.inf) -> Relaxed:
    """Stops short where the bound comes near a `known` value. Finding no point proves nothing."""
    part = in_segments(program)
    if part.contradictory or part.waits.all() or not (part.upper > part.lower).any():
        return Relaxed()
    heights = np.bincount(program.row_owner[part.kept_rows[~part.waits]] - FIRM, minlength=2)[1:]
    if np.mean(heights.astype(float) ** 3) > TALL**3:
        return Relaxed()
    block, is_shared = (lp := Boxed(program, part)).blocks()
    if np.count_nonzero(block == FIRM) > LARGEST_BORDER:
        return Relaxed()
    category = np.pad(program.category, (0, len(block)), constant_values=program.category.max() + 1)
    search = replace(search, slack=max(search.slack, TRIFLE * np.abs(lp.cost).sum() / NEAR))
    return _follow(lp, NormalEquations(lp.matrix, block, category, is_shared), search, known)


def _follow(lp: Boxed, normal: NormalEquations, search: Search, known: float) -> Relaxed:
    path, bound, found, last = _Path(lp, normal, FIRST_PRICES), 0.0, Relaxed(), STEPS
    with suppress(np.linalg.LinAlgError, FloatingPointError), np.errstate(all="raise", under="ignore"):
        for step in range(STEPS):
            if search.clock.stopped():
                raise OutOfTimeError
            if step == SECOND_START and lp.program.budgeted and path.missed > FAR:
                path = _Path(lp, normal, TIGHT_PRICES)
            path.advance(search)
            if not np.abs(path.prices).max() < WILD * lp.dearest:
                break
            bound = max(bound, lp.bound(path.prices))
            if search.met(known, bound, NEAR):
                break
            if path.missed <= MISSED and search.met(value := lp.value(path.x, path.prices), bound, USABLE):
                price = np.abs(path.prices[lp.is_budget]).max(initial=0.0)
                found, last = Relaxed(bound, lp.point(path.x), float(price)), min(last, step + LAST_STEPS)
                if search.met(value, bound, NEAR):
                    break
            if step >= last:
                break
    return replace(found, bound=bound)


class _Step(NamedTuple):
    x: Floats
    prices: Floats
    low: Floats
    high: Floats
    primal: float  # how much of it `x` may take
    dual: float  # and how much the prices may


class _Path:
    """`x` lies `left` below its top. `low` and `high` are the prices of those two bounds."""

    def __init__(self, lp: Boxed, normal: NormalEquations, prices: float) -> None:
        self._lp, self._normal = lp, normal
        self._say = np.where(lp.of_firm, max(SAY * lp.program.employees, 1.0), 1.0)
        self.x = np.minimum(lp.room / 2, WEEK * self._say)
        self._left, self.prices, self.missed = lp.room - self.x, np.zeros(len(lp.target)), 1.0
        centre = prices * lp.dearest * self._say
        self._low = np.maximum(lp.cost, 0) + centre / self.x
        self._high = np.maximum(-lp.cost, 0) + centre / self._left

    def advance(self, search: Search) -> None:
        x, left, toward = self.x, self._left, self._newton(search)
        gap = dot(x, self._low) + dot(left, self._high)
        step = toward(np.zeros(len(x)), np.zeros(len(x)))
        reached = sum(products.sum() for products in self._after(step, step.primal, step.dual))
        centre = (reached / gap) ** 3 * gap / (2 * self._say.sum()) * self._say
        aims = centre - step.x * step.low, centre + step.x * step.high
        step = toward(*aims)
        for _ in range(CORRECTORS if min(step.primal, step.dual) < 0.8 else 0):
            low, high = (
                np.maximum(np.clip(products, centre / 10, 10 * centre) - products, -10 * centre)
                for products in self._after(step, *(min(1.0, 1.5 * far + 0.2) for far in step[-2:]))
            )
            longer = toward(*(aims := (aims[0] + low, aims[1] + high)))
            if sum(longer[-2:]) < 1.02 * sum(step[-2:]):
                break
            step = longer
        self.x, self._left = x + step.primal * step.x, left - step.primal * step.x
        self._low, self._high = self._low + step.dual * step.low, self._high + step.dual * step.high
        self.prices, self.missed = self.prices + step.dual * step.prices, self.missed * (1 - step.primal)

    def _after(self, step: _Step, primal: float, dual: float) -> tuple[Floats, Floats]:
        """Each distance from a bound, times that bound's price."""
        moved = primal * step.x
        low, high = self._low + dual * step.low, self._high + dual * step.high
        return (self.x + moved) * low, (self._left - moved) * high

    def _newton(self, search: Search) -> Callable[[Floats, Floats], _Step]:
        """Gives the step toward any such products."""
        lp, x, left, low, high = self._lp, self.x, self._left, self._low, self._high
        by_low, by_high = low / x, high / left
        weights = 1 / (by_low + by_high)
        solve = self._normal.factorised(weights, search)
        short, reduced = lp.target - lp.matrix @ x, lp.cost - lp.columns @ self.prices

        def toward(at_low: Floats, at_high: Floats) -> _Step:
            at_low, at_high = at_low / x, at_high / left
            pull = weights * (reduced - at_low + at_high)
            prices = solve(short + lp.matrix @ pull)
            move = weights * (lp.columns @ prices) - pull
            for _ in range(REFINEMENTS):
                if np.abs(error := short - lp.matrix @ move).max() <= 0.01 * np.abs(short).max() + 1e-4:
                    break
                prices, move = prices + (more := solve(error)), move + weights * (lp.columns @ more)
            to_low, to_high = at_low - low - by_low * move, at_high - high + by_high * move
            primal = max(-(move / x).min(), (move / left).max(), TOWARD)
            dual = max(-(to_low / low).min(), -(to_high / high).min(), TOWARD)
            return _Step(move, prices, to_low, to_high, TOWARD / primal, TOWARD / dual)

        return toward
