"""Reads a worksheet function's arguments with the product's one reader, so that 37:30 is 37.5 here too."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xlwings as xw

from xl_annual.domain.arrays import Floats
from xl_annual.domain.declaration import Input
from xl_annual.domain.errors import Place, XlAnnualError
from xl_annual.domain.problem import Problem
from xl_annual.excel.functions.rule_tables import rule_tables_in
from xl_annual.excel.functions.sources import Arguments, NamedArguments, place_of
from xl_annual.languages import spellings, tr
from xl_annual.workbook import names
from xl_annual.workbook.reading import Inputs, read_source
from xl_annual.workbook.reading.cells import plain_row
from xl_annual.workbook.reading.columns import read_column
from xl_annual.workbook.reading.formats import apply_formats
from xl_annual.workbook.reading.log import Log
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.reading.text import key, letters
from xl_annual.workbook.reading.weeks import Calendar


class AsGiven(xw.conversion.Accessor):
    """Hands over a reference as a Range, whose formats tell a time from a number, and a literal as it is."""

    @classmethod
    def reader(cls, options: object) -> Any:
        def read(context: Any) -> None:
            if context.range is not None:
                context.value = context.range

        return read


def setting(name: str, given: Any, *, required: bool = True) -> Any:
    """One value, read as the cell of that name would be."""
    spec = replace(names.SETTINGS[name], required=required)
    value = value_of(spec, given)
    return spec.default if value is None else value


def value_of(spec: Input, given: Any) -> Any:
    rows = _read(spec, given)
    if len(rows) != 1 or len(rows[0]) != 1:
        raise XlAnnualError(tr("{name} must be one value.", name=spec.name))
    return rows[0][0]


def hours_in(given: Any) -> Floats:
    """Rows of weekly hours, with NaN for a week not worked."""
    assert names.PLAN_HOURS.cells
    return np.array(_read(names.PLAN_HOURS.cells, given), dtype=float)


def row_of_hours(given: Any) -> Floats:
    hours = hours_in(given)
    if 1 not in hours.shape:
        raise XlAnnualError(tr("The hours must be one row of weeks."))
    return hours.ravel()


def row_of_employee(given: Any, problem: Problem) -> int:
    name = _read(names.STAFF.column("Employee"), given)[0][0]
    for row, employee in enumerate(problem.staff):
        if key(employee.name) == key(name):
            return row
    raise XlAnnualError(tr('"{employee}" is not in the staff table.', employee=name))


def inputs_in(settings: Any, tables: Mapping[str, Any], rules: Sequence[Any], command: Any) -> Inputs:
    """`tables` are by workbook name, with None for one that was left out."""
    given = {name: cells for name, cells in tables.items() if cells is not None}
    if not isinstance(settings, xw.Range):
        raise XlAnnualError(tr("The settings must be given as a range of cells."))
    for name, cells in given.items():
        if not isinstance(cells, xw.Range):
            raise XlAnnualError(tr("{name} must be given as a range of cells.", name=name))
    if len({cells.sheet.book.name for cells in (settings, *given.values())}) > 1:
        raise XlAnnualError(tr("All the ranges must be in one workbook."))
    workbook = Arguments(settings.sheet.book, (cells for cells in rules if isinstance(cells, xw.Range)))
    given |= rule_tables_in(workbook, rules)
    return read_source(NamedArguments(settings, given, workbook), command)


def _read(spec: Input, given: Any) -> list[list[Any]]:
    area: Area | None = None
    block: Any
    if isinstance(given, xw.Range):
        source, area = Arguments(given.sheet.book, [given]), place_of(given)
        if len(given) > (names.MAX_EMPLOYEES + 1) * names.MAX_WEEKS or given.shape[1] > names.MAX_WEEKS:
            raise XlAnnualError(tr("Select only the cells of the weeks, not whole rows or columns."))
        block = source.values(area)
    else:
        block = given if isinstance(given, list | tuple) else [given]
        block = block if isinstance(block[0], list | tuple) else [block]
    width = len(block[0])
    rows: list[list[Any]] = [(plain_row(row) + [None] * width)[:width] for row in block]
    if area is not None:
        apply_formats(source, area, list(enumerate(rows, area.top)), range(width), weekly=width > 1)

    def place(index: int) -> Place | None:
        down, across = divmod(index, width)
        return replace(area, top=area.top + down, left=area.left + across).place if area else None

    log = Log(spec.name)
    off = set(map(letters, spellings(names.LEAVE_MARK) if spec is names.PLAN_HOURS.cells else ()))
    cells = [None if letters(str(cell)) in off else cell for row in rows for cell in row]
    values = read_column(spec, cells, place, log, Calendar())
    if log.errors:
        raise XlAnnualError(str(log.errors[0]))
    return [values[start : start + width] for start in range(0, len(values), width)]
