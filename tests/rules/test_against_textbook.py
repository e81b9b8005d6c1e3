"""Under each form of rule, and under several, a plan and a replan cost what the textbook model finds."""

import pytest

from benchmarks import textbook_holidays
from tests.rules.forms import (
    FORMS,
    NOISE,
    agreed,
    agreements,
    averages,
    balance,
    bands,
    carry,
    corridor,
    drawn,
    in_teams,
    lists,
    mixed,
    notice,
    tiers,
    weeks_later,
    with_a_new_contract,
    with_holidays,
    with_new_absence,
    with_stock,
)
from xl_annual.stages.planning import plan


def assert_both_agree(seed, forms, step):
    """Some draws have no plan, which is compared too. The next is then taken, so that a replan is."""
    for draw in range(seed, seed + 1000, 100):
        case = drawn(draw, forms, step)
        if first := agreed(case):
            agreed(weeks_later(draw, case, first.hours))
            return
    pytest.fail("No draw has a plan.")


@pytest.mark.parametrize(("seed", "step"), [(0, None), (1, 1)])
@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.__name__)
def test_a_form_alone(form, seed, step):
    assert_both_agree(seed, [form], step)


@pytest.mark.parametrize("seed", range(8))
def test_several_forms_together(seed):
    assert_both_agree(seed, mixed(seed), 1 if seed % 2 else None)


@pytest.mark.parametrize("seed", [0, 1, 7, 12, 14, 15])
def test_stock_delay_and_subcontracting(seed):
    case = with_stock(seed, drawn(seed, mixed(seed)[: seed % 2], 1 if seed % 3 else None))
    agreed(weeks_later(seed, case, agreed(case).hours))


@pytest.mark.parametrize("seed", range(8))
def test_teams(seed):
    case = in_teams(seed, drawn(seed, mixed(seed)[: seed % 2], 1 if seed % 3 else None))
    if first := agreed(case):
        agreed(weeks_later(seed, case, first.hours))


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 5, 6, 7, 12])
def test_holidays_cost_what_the_best_of_all_placements_does(seed):
    case = drawn(seed, mixed(seed)[: seed % 3], 1 if seed % 4 == 1 else None)
    case = with_holidays(seed, in_teams(seed, case) if seed % 5 == 4 else case)
    least, goal = textbook_holidays.by_trial(case)[0][1].value, plan(case).stages[0].goal
    assert goal.value == pytest.approx(least, abs=NOISE) and goal.bound <= least + NOISE


@pytest.mark.parametrize(
    ("seed", "forms", "step"),
    [
        (3063, [carry, balance], None),
        (3102, [agreements, tiers], 1),
        (3167, [corridor, lists, tiers], None),
        (3229, [bands, averages, corridor], 1),
    ],
)
def test_a_change_of_contract_with_notice_and_new_absence(seed, forms, step):
    case = with_a_new_contract(seed, drawn(seed, [*forms, notice], step))
    agreed(with_new_absence(seed, weeks_later(seed, case, agreed(case).hours)))


@pytest.mark.parametrize(
    ("seed", "step"), [(226, None), (257, 1)], ids=["a list and unworked hours", "a list within a corridor"]
)
def test_a_draw_that_tries_the_hours_due(seed, step):
    assert_both_agree(seed, mixed(seed), step)
