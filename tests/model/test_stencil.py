import subprocess
import sys

import numpy as np
import pytest
from pyomo.core import Binary, ConcreteModel, Constraint, Objective, Param, Var, value

from tests import builders
from xl_annual.algebra.aim import Aim
from xl_annual.algebra.stencil import Stencil, parameters
from xl_annual.domain.year import year_of
from xl_annual.model import employee


def test_a_stamp_is_what_pyomo_makes_of_the_same_data():
    problem = builders.small_replan(
        max_changed_weeks=4, max_mean_change=3, max_weighted_mean_change=4, max_new_strong_weeks=1,
        change_window_weeks=3, max_window_mean_change=5, increase_weight=1.5,
    )  # fmt: skip
    year, aim, who = year_of(problem, replanning=True), Aim("uneven burdens", burden_cap=2.0), 2
    staff = employee.staff_of(year, aim)
    stencil, stamp = staff.stencil, staff.stencil.stamp(staff.data, 4)

    model = employee.employee_model(problem.weeks, staff.writings)
    for param in model.component_objects(Param):
        data = np.asarray(staff.data[param.name], float)
        numbers = data[who].ravel() if data.ndim else [float(data)]
        for index, number in zip(param.index_set(), numbers, strict=True):
            param[index] = float(number)
    point = np.random.default_rng(0).uniform(0, 5, (4, stencil.width))
    for variable in model.component_objects(Var):
        for column, entry in zip(stencil.columns[variable.name], variable.values(), strict=True):
            entry.set_value(point[who, column], skip_validation=True)
            assert stamp.lower[who, column] == entry.lb
            assert stamp.upper[who, column] == (np.inf if entry.ub is None else entry.ub)

    lines = (stamp.lines @ point.ravel()).reshape(4, -1)[who] + stamp.constants[who]
    rules = list(model.component_objects(Constraint))
    assert len(rules) > 15
    for rule in rules:
        expected = [value(row.expr.args[0]) - value(row.expr.args[1]) for row in rule.values()]
        assert lines[stencil.lines[rule.name]] == pytest.approx(expected), rule.name


@pytest.mark.parametrize("rule", [lambda m: m.x * m.y <= m.cap, lambda m: m.x / m.cap <= 1])
def test_a_rule_that_is_not_linear_is_refused(rule):
    model = ConcreteModel()
    parameters(model, "cap")
    model.x, model.y = Var(), Var()
    model.rule = Constraint(rule=rule)
    with pytest.raises(TypeError, match="A rule may"):
        Stencil(model)


def test_loading_the_model_leaves_the_slow_parts_of_scipy_alone():
    code = "import sys, xl_annual.model.build; assert 'scipy.stats' not in sys.modules; import scipy.stats"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def small_model():
    model = ConcreteModel()
    parameters(model, "cap")
    model.x, model.y = Var(), Var()
    return model


def excess(model, x, y):
    stamp = Stencil(model).stamp({"cap": 5.0}, 1)
    return (stamp.lines @ np.array([x, y], float) + stamp.constants[0]).tolist()


def test_both_halves_of_a_range_are_compiled():
    model = small_model()
    model.rule = Constraint(expr=(2, model.x + model.y, model.cap))
    assert excess(model, 0, 1) == [1, -4]
    assert excess(model, 4, 3) == [-5, 2]


def test_skipped_and_deactivated_rules_give_no_line_and_a_fixed_variable_stays_fixed():
    model = small_model()
    model.rule = Constraint([1, 2, 3], rule=lambda m, k: Constraint.Skip if k == 1 else k * m.x <= m.cap)
    model.rule[2].deactivate()
    model.y.fix(7)
    assert excess(model, 1, 0) == [-2]
    stamp = Stencil(model).stamp({"cap": 5.0}, 1)
    assert stamp.lower[0, 1] == stamp.upper[0, 1] == 7


@pytest.mark.parametrize("part", [lambda m: Var(within=Binary), lambda m: Objective(expr=m.x)])
def test_what_cannot_be_compiled_is_refused(part):
    model = small_model()
    model.rule, model.part = Constraint(expr=model.x <= model.cap), part(model)
    with pytest.raises(TypeError, match="cannot hold"):
        Stencil(model)
