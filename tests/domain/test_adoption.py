from tests import builders
from xl_annual.domain.adoption import adopted

FIRST, SECOND, THIRD = ([[40 + n, 40, 40, 40 - n]] for n in range(3))


def plans(problem):
    return problem.first_plan.tolist(), problem.previous_plan.tolist()


def test_a_first_plan_is_also_the_first_published():
    assert plans(adopted(builders.problem(), builders.grid(FIRST))) == (FIRST, FIRST)


def test_the_plan_that_is_replaced_first_is_kept_for_good():
    once = adopted(builders.revised(builders.problem(), FIRST), builders.grid(SECOND))
    assert plans(once) == (FIRST, SECOND)
    assert plans(adopted(once, builders.grid(THIRD))) == (FIRST, THIRD)
