import subprocess
import sys

import numpy as np
import pytest
from pyomo.core import ConcreteModel, Constraint, Param, Var, value

from tests import builders
from xl_annual.domain.year import year_of
from xl_annual.model import employee
from xl_annual.model.aim import Aim
from xl_annual.model.stencil import Stencil, parameters


def test_a_stamp_is_what_pyomo_makes_of_the_same_data():
    problem = builders.small_replan(
        max_changed_weeks=4, max_mean_change=3, max_weighted_mean_change=4, max_new_strong_weeks=1,
        change_window_weeks=3, max_window_mean_change=5, increase_weight=1.5,
    )  # fmt: skip
    year, aim, who = year_of(problem, replanning=True), Aim("uneven burdens", burden_cap=2.0), 2
    staff = employee.staff_of(year, aim)
    stencil, stamp = staff.stencil, staff.stencil.stamp(staff.data, 4)

    model = employee.employee_model(employee.shape_of(year, aim))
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
