"""A random real year ends in an audited plan or an explained impossibility, as the textbook model does."""

from itertools import product

import pytest

from benchmarks import textbook
from tests.random_problems import real_contracts, real_replan, real_year
from xl_annual.audit import audit
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.year import year_of
from xl_annual.explanation.causes import applied
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

NOISE = 1e-3


def solved(case, *, replanning):
    """The problem and its plan, after the suggested edits if it needs them."""
    solve = replan if replanning else plan
    try:
        outcome = solve(case)
    except ImpossibleError as error:
        assert textbook.least_cost(case, replanning=replanning).status == "impossible"
        assert error.reasons
        assert all(reason.edits and reason.rules for reason in error.reasons)
        case = applied(case, [edit for reason in error.reasons for edit in reason.edits])
        outcome = solve(case)
    shortfall = outcome.year.terms.shortfall
    assert audit(year_of(case, replanning=replanning).with_terms(shortfall=shortfall), outcome.hours).passed
    cost, other = (
        outcome.stage("limited" if replanning else "least cost").goal,
        textbook.least_cost(case, replanning=replanning, shortfall=shortfall, gap=0.001),
    )
    if shortfall.any():
        assert textbook.least_cost(case, replanning=replanning).status == "impossible"
    assert cost.bound <= other.value + NOISE
    assert other.bound <= cost.value + NOISE
    return case, outcome


@pytest.mark.parametrize(
    ("draw", "seed"), [*product([real_year], range(16)), *product([real_contracts], range(8))]
)
def test_a_random_year_is_planned_and_replanned_or_explained(draw, seed):
    case, first = solved(draw(seed), replanning=False)
    _, outcome = solved(real_replan(seed, case, first.hours), replanning=True)
    for stage in outcome.stages:
        assert stage.budget is None or stage.cost.total <= stage.budget + NOISE
    if fair := outcome.stage("fair"):
        before = outcome.stage("cost margin")
        assert fair.largest_burden <= before.largest_burden + 1e-6
        assert fair.change <= before.change * (1 + outcome.year.problem.settings.fairness_margin) + NOISE
