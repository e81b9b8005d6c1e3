"""Compiles a Pyomo model once with its parameters left open, then fills in many sets of data at a time.

Everyone obeys the same rules with different numbers. Building one employee in Pyomo and stamping the rest
with numpy keeps the cost of Pyomo the same for any staff, stage or table cell.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyomo.core import Block, ConcreteModel, Constraint, Expression, Param, RangeSet, Set, Var
from pyomo.core.expr.numeric_expr import NegationExpression, ProductExpression, SumExpression
from pyomo.core.expr.relational_expr import EqualityExpression
from scipy.sparse import csr_array

from xl_annual.domain.arrays import Floats, Integers

CONSTANT = -1
Term = tuple[float, int, tuple[int, ...]]  # a number, times a column or CONSTANT, times parameters
Data = Mapping[str, ArrayLike]


@dataclass(frozen=True, eq=False)
class Stamp:
    """Copies of a model, side by side. A line is a constraint's body or a named expression."""

    lines: csr_array  # (copies * lines) by (copies * columns)
    constants: Floats  # copies by lines
    lower: Floats  # copies by columns
    upper: Floats


class Stencil:
    """Constraints are stored as `line <= 0`, or as `line == 0` where `equal` says so. A range is two lines.

    Whatever a model holds is either compiled or refused with a TypeError that names it.
    """

    def __init__(self, model: ConcreteModel) -> None:
        if unknown := model.collect_ctypes(active=True) - {
            Block,
            Constraint,
            Expression,
            Param,
            RangeSet,
            Set,
            Var,
        }:
            raise TypeError(f"A stencil cannot hold {', '.join(sorted(kind.__name__ for kind in unknown))}.")
        self.columns, variables = _number(_in_order(model, Var), _each)
        open_parameters = (p for p in _in_order(model, Param) if p.mutable)
        self._parameters, parameters = _number(open_parameters, _each)
        self.lines, lines = _number(_in_order(model, Constraint, Expression), _lines)
        self._leaves: dict[int, Term] = {id(v): (1.0, k, ()) for k, v in enumerate(variables)}
        self._leaves |= {id(p): (1.0, CONSTANT, (k,)) for k, p in enumerate(parameters)}
        self.width, self.height, self._depth = len(variables), len(lines), len(parameters)
        self.is_constraint = np.array([sense is not None for _, sense in lines])
        self.equal = np.array([sense == "==" for _, sense in lines])

        entries: dict[tuple[int, int], list[Term]] = defaultdict(list)
        constants: list[list[Term]] = [[] for _ in lines]
        for k, (body, _) in enumerate(lines):
            for term in self._expand(body):
                (constants[k] if term[1] == CONSTANT else entries[k, term[1]]).append(term)
        lower, upper = zip(*map(_bounds, variables), strict=True)
        places = sorted(entries)
        self._rows, self._cols = np.array(places, dtype=np.int64).T
        self._compile(
            [entries[place] for place in places]
            + constants
            + [self._expand(bound) for bound in (*lower, *upper)]
        )

    def stamp(self, data: Data, copies: int) -> Stamp:
        """Each parameter's data is one number, or has the copies as its first axis."""
        table = np.ones((self._depth + 1, copies))
        for name, rows in self._parameters.items():
            values = np.asarray(data[name], dtype=float)
            table[rows] = values.reshape(copies, -1).T if values.ndim else values
        products = table[self._factors[0]]
        for factor in self._factors[1:]:
            products *= table[factor]
        entries, constants, lower, upper = np.split(
            (self._sums @ products).T, np.cumsum([len(self._rows), self.height, self.width]), axis=1
        )
        copy, entry = np.nonzero(entries)
        starts = np.searchsorted(copy * self.height + self._rows[entry], np.arange(copies * self.height + 1))
        lines = csr_array(
            (entries[copy, entry], copy * self.width + self._cols[entry], starts),
            shape=(copies * self.height, copies * self.width),
        )
        return Stamp(lines, constants.copy(), lower.copy(), upper.copy())

    def _compile(self, sums: list[list[Term]]) -> None:
        products: dict[tuple[int, ...], int] = {}
        cells = [
            (number, k, products.setdefault(factors, len(products)))
            for k, terms in enumerate(sums)
            for number, _, factors in terms
        ]
        numbers, rows, columns = zip(*cells, strict=True)
        self._sums = csr_array((np.array(numbers), (rows, columns)), shape=(len(sums), len(products)))
        degree = max(1, *map(len, products))
        self._factors = np.array([(*f, *[self._depth] * (degree - len(f))) for f in products]).T

    def _expand(self, node: Any) -> list[Term]:
        if id(node) in self._leaves:
            return [self._leaves[id(node)]]
        if isinstance(node, int | float | np.number):
            return [(float(node), CONSTANT, ())] if node else []
        if isinstance(node, SumExpression):
            return [term for argument in node.args for term in self._expand(argument)]
        if isinstance(node, NegationExpression):
            return [(-number, column, factors) for number, column, factors in self._expand(node.args[0])]
        if isinstance(node, ProductExpression):
            left, right = map(self._expand, node.args)
            return [_times(a, b) for a in left for b in right]
        if node.is_constant():
            return self._expand(float(node()))
        if node.is_named_expression_type():
            return self._expand(node.expr)
        raise TypeError(f"A rule may only add and multiply: {node}")


def _in_order(block: Any, *kinds: type) -> Iterator[Any]:
    """As they were written. Pyomo itself would put those of an inner block last."""
    for component in block.component_objects(active=True, descend_into=False):
        if component.ctype is Block:
            yield from _in_order(component, *kinds)
        elif component.ctype in kinds:
            yield component


def _times(left: Term, right: Term) -> Term:
    if CONSTANT not in (left[1], right[1]):
        raise TypeError("A rule may not multiply two variables.")
    return left[0] * right[0], max(left[1], right[1]), left[2] + right[2]


def _number(
    components: Iterable[Any], parts: Callable[[Any], list[Any]]
) -> tuple[dict[str, Integers], list[Any]]:
    places, items = {}, list[Any]()
    for component in components:
        own = parts(component)
        places[component.name] = np.arange(len(items), len(items) + len(own))
        items += own
    return places, items


def _each(component: Any) -> list[Any]:
    # A parameter's entries exist only once they are asked for.
    return [component[index] for index in component.index_set()]


def _lines(component: Any) -> list[tuple[Any, str | None]]:
    """Each line's body, and its sense if it is a constraint. Skipped and deactivated rows give none."""
    if component.ctype is Expression:
        return [(entry.expr, None) for entry in component.values()]
    lines: list[tuple[Any, str | None]] = []
    for rule in (entry.expr for entry in component.values() if entry.active):
        sides = [side for side in rule.args if side is not None]
        if len(sides) < 2:
            raise TypeError(f"The rule {component.name} compares nothing.")
        sense = "==" if isinstance(rule, EqualityExpression) else "<="
        lines += [(left - right, sense) for left, right in pairwise(sides)]
    return lines


def _bounds(variable: Any) -> tuple[Any, Any]:
    if not variable.is_continuous():
        raise TypeError(f"A stencil cannot hold the whole number {variable.name}. Make it a switch.")
    if variable.fixed:
        return variable.value, variable.value
    lower, upper = variable.lower, variable.upper
    return -np.inf if lower is None else lower, np.inf if upper is None else upper


def parameters(model: ConcreteModel, names: str, *index: Any) -> None:
    """Declares open parameters, whose values come with each stamp."""
    for name in names.split():
        model.add_component(name, Param(*index, mutable=True, initialize=0.0))
