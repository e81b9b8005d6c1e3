"""Compiles a Pyomo model once with its parameters left open, then fills in many sets of data at a time.

Everyone obeys the same rules with different numbers. Building one employee in Pyomo and stamping the rest
with numpy keeps the cost of Pyomo the same for any staff, stage or table cell.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, pairwise, zip_longest
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike
from pyomo.core import Block, ConcreteModel, Constraint, Expression, Param, RangeSet, Reals, Set, Var
from pyomo.core.expr.numeric_expr import NegationExpression, ProductExpression, SumExpression
from pyomo.core.expr.relational_expr import EqualityExpression
from scipy.sparse import csr_array

from xl_annual.domain.arrays import Floats, Integers

CONSTANT = -1
Term = tuple[float, int, tuple[int, ...]]  # a number, times a column or CONSTANT, times parameters
Sides = tuple[Any, Any]  # a line is the first less the second
Data = Mapping[str, ArrayLike]

_AT_ONCE = 16  # copies. Small arrays stay in the cache, and need no fresh memory from the system.
_NUMBERS = (int, float, np.number)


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
        self._known: dict[int, list[Term]] = {id(v): [(1.0, k, ())] for k, v in enumerate(variables)}
        self._known |= {id(p): [(1.0, CONSTANT, (k,))] for k, p in enumerate(parameters)}
        self.width, self.height, self._depth = len(variables), len(lines), len(parameters)
        self.is_constraint = np.array([sense is not None for _, sense in lines])
        self.equal = np.array([sense == "==" for _, sense in lines])

        lower, upper = zip(*map(_bounds, variables), strict=True)
        self._compile([sides for sides, _ in lines] + [(bound, 0) for bound in (*lower, *upper)])
        del self._known  # it is by the ids of a model that need not outlive this

    def stamp(self, data: Data, copies: int) -> Stamp:
        """Each parameter's data is one number, or has the copies as its first axis."""
        table = np.ones((self._depth + 1, copies))
        for name, rows in self._parameters.items():
            values = np.asarray(data[name])
            table[rows] = values.reshape(copies, -1).T if values.ndim else values
        parts = (
            self._stamp(table[:, first : first + _AT_ONCE], first) for first in range(0, copies, _AT_ONCE)
        )
        entries, columns, lengths, rest = map(np.concatenate, zip(*parts, strict=True))
        lines = csr_array(
            (entries, columns, np.append(0, lengths.cumsum())),
            shape=(copies * self.height, copies * self.width),
        )
        return Stamp(
            lines, *(a.copy() for a in np.split(rest, [self.height, self.height + self.width], axis=1))
        )

    def _stamp(self, table: Floats, first: int) -> tuple[Floats, Integers, Integers, Floats]:
        """The entries that are not 0, their columns, how many each line has, and the constants and bounds."""
        products = table[self._first]
        for having, factor in self._further:
            products[having] *= table[factor]
        sums, count, copy = self._sums @ products, len(self._cols), np.arange(table.shape[1])[:, None]
        entries = sums[:count].T.ravel()
        at = np.flatnonzero(entries != 0)
        starts = np.searchsorted(at, np.append(copy * count + self._starts, len(entries)))
        columns = ((first + copy) * self.width + self._cols).ravel()[at]
        return entries[at], columns, np.diff(starts), sums[count:].T.copy()

    def _compile(self, differences: list[Sides]) -> None:
        """Each entry of the matrix, each constant and each bound becomes a sum of products of parameters."""
        terms: list[Term] = []
        ends = []
        for left, right in differences:
            terms += self._expand(left)
            terms += _negated(self._expand(right))
            ends.append(len(terms))
        numbers, columns, factors = zip(*terms, strict=True)
        line, column = np.repeat(np.arange(len(ends)), np.diff(ends, prepend=0)), np.array(columns)
        is_entry = column != CONSTANT
        places, entry = np.unique((line * self.width + column)[is_entry], return_inverse=True)
        rows, self._cols = np.divmod(places, self.width)
        self._starts = np.searchsorted(rows, np.arange(self.height))
        sums = len(places) + line
        sums[is_entry] = entry
        order = np.argsort(sums, kind="stable")
        products: dict[tuple[int, ...], int] = {}
        product = [products.setdefault(factors[k], len(products)) for k in order.tolist()]
        self._sums = csr_array(
            (np.array(numbers)[order], (sums[order], product)), shape=(len(places) + len(ends), len(products))
        )
        # The row of data after the last parameter is all ones.
        self._first, *further = np.array(
            list(zip_longest(*products, fillvalue=self._depth)) or [(self._depth,)]
        )
        self._further = [(having := np.flatnonzero(each != self._depth), each[having]) for each in further]

    def _expand(self, node: Any) -> list[Term]:
        """Nobody may change the list."""
        if (terms := self._known.get(id(node))) is not None:
            return terms
        if isinstance(node, ProductExpression):
            left, right = map(self._expand, node.args)
            terms = [
                (a * b, i if j == CONSTANT else j if i == CONSTANT else _not_linear(), p + q)
                for a, i, p in left
                for b, j, q in right
            ]
        elif isinstance(node, SumExpression):
            terms = list(chain.from_iterable(map(self._expand, node.args)))
        elif isinstance(node, NegationExpression):
            terms = _negated(self._expand(node.args[0]))
        elif isinstance(node, _NUMBERS):
            terms = [(float(node), CONSTANT, ())] if node else []
        elif node.is_named_expression_type():
            terms = self._known[id(node)] = self._expand(node.expr)
        elif node.is_constant():
            terms = self._expand(float(node()))
        else:
            raise TypeError(f"A rule may only add and multiply: {node}")
        return terms


def _in_order(block: Any, *kinds: type) -> Iterator[Any]:
    """As they were written. Pyomo itself would put those of an inner block last."""
    for component in block.component_objects(active=True, descend_into=False):
        if component.ctype is Block:
            yield from _in_order(component, *kinds)
        elif component.ctype in kinds:
            yield component


def _negated(terms: list[Term]) -> list[Term]:
    return [(-number, column, factors) for number, column, factors in terms]


def _not_linear() -> NoReturn:
    raise TypeError("A rule may not multiply two variables.")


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


def _lines(component: Any) -> list[tuple[Sides, str | None]]:
    """Each line's sides, and its sense if it is a constraint. Skipped and deactivated rows give none."""
    if component.ctype is Expression:
        return [((entry.expr, 0), None) for entry in component.values()]
    lines: list[tuple[Sides, str | None]] = []
    for rule in (entry.expr for entry in component.values() if entry.active):
        sides = [side for side in rule.args if side is not None]
        if len(sides) < 2:
            raise TypeError(f"The rule {component.name} compares nothing.")
        sense = "==" if isinstance(rule, EqualityExpression) else "<="
        lines += [(pair, sense) for pair in pairwise(sides)]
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
        model.add_component(name, parameter := Param(*index, mutable=True, within=Reals))
        parameter.store_values(0.0, check=False)  # checking each entry would take longer than the rules
