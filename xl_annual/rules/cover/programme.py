"""A linear programme with the same columns and rows in each week, for the audit. HiGHS solves it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.domain.errors import AuditError
from xl_annual.languages import tr

_TIE = 1e-9  # two uses of an hour whose costs are this close cost the same
_PATIENCE = 60.0  # seconds, after which a solve is taken to be cycling


@dataclass(frozen=True, eq=False)
class Weeks:
    rows: Floats  # one week's rows, over its own columns
    handed_on: Floats  # and over the columns of the week before
    follows: Integers  # the weeks that take anything from the one before
    lower: Floats  # weeks by rows
    upper: Floats
    least: Floats  # weeks by columns
    most: Floats
    totals: Sequence[tuple[Integers, float]] = ()  # some weeks, and a cap on the sum of their last rows


class Solved:
    """The least cost, and then choices among the uses that have it."""

    def __init__(self, weeks: Weeks, cost: Floats) -> None:
        import highspy

        self._shape, programme = weeks.most.shape, _programme(weeks, cost)
        for way in (("presolve", "off"), ("presolve", "on"), ("solver", "ipm")):
            solver = self._solver = highspy.Highs()
            for option, value in (("output_flag", False), ("threads", 1), way):
                solver.setOptionValue(option, value)
            solver.setOptionValue("dual_feasibility_tolerance", _TIE)
            solver.passModel(programme)
            for run, most in weeks.totals:
                columns = (np.flatnonzero(weeks.rows[-1]) + self._shape[1] * run[:, None]).ravel()
                solver.addRow(0.0, most, len(columns), columns, np.ones(len(columns)))
            if self._run():
                return
        status = solver.modelStatusToString(solver.getModelStatus())
        raise AuditError(
            tr("The audit could not assign the hours to tasks (HiGHS says: {status}).", status=status)
        )

    @property
    def values(self) -> Floats:
        """Weeks by columns."""
        values = self._solver.getSolution().col_value[: self._shape[0] * self._shape[1]]
        return np.maximum(np.reshape(values, self._shape), 0.0)

    def even_out(self, columns: Integers) -> bool:
        """Brings each task's hours nearest their mean. `columns` is weeks by tasks."""
        self._keep_the_best()
        solver, (weeks, tasks), count = self._solver, columns.shape, columns.size
        width = solver.getNumCol()
        solver.addVars(tasks + count, np.zeros(tasks + count), np.full(tasks + count, np.inf))
        means, above = width + np.arange(tasks), width + tasks + np.arange(count)
        self._aim_at(above)
        for k, mean in enumerate(means):
            solver.addRow(0.0, 0.0, weeks + 1, np.r_[columns[:, k], mean], np.r_[np.ones(weeks), -weeks])
        entries = np.column_stack([columns.ravel(), np.tile(means, weeks), above]).ravel()
        signs = np.tile([1.0, -1.0, -1.0], count)
        solver.addRows(
            count, np.full(count, -np.inf), np.zeros(count), 3 * count, 3 * np.arange(count), entries, signs
        )
        return self._run()

    def lower(self, columns: Integers) -> bool:
        """Makes the sum of these columns as small as it can be."""
        self._keep_the_best()
        self._aim_at(columns)
        return self._run()

    def _keep_the_best(self) -> None:
        """Whatever has a price stays as it is, which leaves exactly the best uses."""
        solver = self._solver
        solution = solver.getSolution()
        for change, duals, values in (
            (solver.changeColsBounds, solution.col_dual, solution.col_value),
            (solver.changeRowsBounds, solution.row_dual, solution.row_value),
        ):
            priced = np.flatnonzero(np.abs(duals) > _TIE)
            change(len(priced), priced, np.array(values)[priced], np.array(values)[priced])

    def _aim_at(self, columns: Integers) -> None:
        every = np.arange(self._solver.getNumCol())
        self._solver.changeColsCost(len(every), every, np.isin(every, columns).astype(float))

    def _run(self) -> bool:
        self._solver.setOptionValue("time_limit", self._solver.getRunTime() + _PATIENCE)
        self._solver.run()
        return bool(self._solver.getModelStatus().name == "kOptimal")


def _programme(weeks: Weeks, cost: Floats) -> Any:
    import highspy

    count, (height, width) = len(weeks.lower), weeks.rows.shape
    entries = []
    for block, where, back in ((weeks.rows, np.arange(count), 0), (weeks.handed_on, weeks.follows, 1)):
        row, column = np.nonzero(block)
        at = where[:, None]
        entries.append((column + width * (at - back), row + height * at, block[row, column] + 0 * at))
    column, row, value = (
        np.concatenate([each.ravel() for each in part]) for part in zip(*entries, strict=True)
    )
    order = np.lexsort((row, column))
    programme = highspy.HighsLp()
    programme.num_col_, programme.num_row_ = count * width, count * height
    programme.col_cost_ = np.tile(cost, count)
    programme.col_lower_, programme.col_upper_ = weeks.least.ravel(), weeks.most.ravel()
    programme.row_lower_, programme.row_upper_ = weeks.lower.ravel(), weeks.upper.ravel()
    programme.a_matrix_.start_ = np.r_[0, np.bincount(column, minlength=count * width).cumsum()]
    programme.a_matrix_.index_, programme.a_matrix_.value_ = row[order], value[order]
    return programme
