"""Inputs as pandas tables and a dict of settings, both keyed by the workbook's names."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from xl_annual.audit.previous_plan import previous_plan_breaches
from xl_annual.domain.calendar import attendance
from xl_annual.domain.declaration import Table
from xl_annual.domain.errors import Finding, InputError
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import field_of
from xl_annual.examples.hotel import example_problem
from xl_annual.languages import ENGLISH, speaking, tr
from xl_annual.workbook import names
from xl_annual.workbook.contents import setting_values, table_contents
from xl_annual.workbook.drawing import template
from xl_annual.workbook.drawing.kept import deal_plans
from xl_annual.workbook.output import OutputError, write_whole
from xl_annual.workbook.reading import read_file, read_tables

Tables = Mapping[str, pd.DataFrame]
Values = Mapping[str, object]
TablesAndSettings = tuple[dict[str, pd.DataFrame], dict[str, Any]]

_FIGURES = ("hours", "money", "number", "share")


def example_inputs() -> TablesAndSettings:
    """The made-up hotel, ready to plan, replan and negotiate."""
    return as_tables(example_problem())


@speaking(ENGLISH)
def read_inputs(path: str | Path) -> TablesAndSettings:
    """A workbook's inputs. A warning lists any cells that were not read literally."""
    inputs = read_file(path, "check")
    if inputs.readings:
        warnings.warn(
            "\n".join([tr("Check how {path} was read:", path=path), *map(str, inputs.readings)]), stacklevel=2
        )
    return as_tables(inputs.problem)


@speaking(ENGLISH)
def write_inputs(path: str | Path, tables: Tables, settings: Values, *, overwrite: bool = False) -> Path:
    """Writes the inputs as a workbook to go on with in Excel."""
    problem = read_tables(tables, settings, "check").problem
    return save(path, lambda scratch: template.write_inputs(scratch, problem), overwrite=overwrite)


@speaking(ENGLISH)
def check(tables: Tables, settings: Values) -> pd.DataFrame:
    """A row for each problem in the inputs, or else for each reading and each rule that the previous plan
    breaks. Empty means that all is well."""
    try:
        inputs = read_tables(tables, settings, "check")
    except InputError as error:
        return findings_table(("problem", finding) for finding in error.findings)
    broken = [Finding(None, breach.message) for breach in previous_plan_breaches(inputs.problem)]
    return findings_table([*(("reading", f) for f in inputs.readings), *(("breach", f) for f in broken)])


def findings_table(findings: Iterable[tuple[str, Finding]]) -> pd.DataFrame:
    rows = [(kind, f.place and str(f.place), f.message, f.remedy) for kind, f in findings]
    return pd.DataFrame(rows, columns=["Kind", "Cell", "Message", "Remedy"])


def save(path: str | Path, write: Callable[[Path], None], *, overwrite: bool) -> Path:
    if Path(path).suffix.lower() != ".xlsx":
        raise OutputError(tr("{path} does not end in .xlsx, so Excel would not open it.", path=path))
    if not overwrite and os.path.lexists(path):
        raise OutputError(
            tr("{path} already exists. Choose another name, or pass overwrite=True.", path=path)
        )
    return write_whole(path, write)


def as_tables(problem: Problem) -> TablesAndSettings:
    tables = {}
    for name, content in table_contents(problem).items():
        table = names.TABLES[name]
        if not content.rows:
            continue
        if table.shape == "by week" and "Date" not in content.headers:
            tables[name] = _by_week(table, problem)
        elif table.shape == "by task":
            period, *tasks = content.headers
            numbered = table is names.DEMAND and period == "Week"
            index = _weeks(problem) if numbered else pd.Index(content.column(period), name=period)
            tables[name] = pd.DataFrame(np.array([row[1:] for row in content.rows], float), index, tasks)
        else:
            frame = pd.DataFrame(list(content.rows), columns=list(content.headers))
            frame = frame.astype({c.name: float for c in table.columns if c.kind in _FIGURES})
            tables[name] = frame.drop(
                columns=[c.name for c in table.columns if c.aside and content.is_blank(c.name)]
            )
    for name, (header, *rows) in deal_plans(problem).items():
        tables[name] = pd.DataFrame(rows, columns=header)
    return tables, {name: value for name, value in setting_values(problem).items() if value is not None}


def _by_week(table: Table, problem: Problem) -> pd.DataFrame:
    hours = getattr(problem, field_of(table.name))
    staff = pd.Index([employee.name for employee in problem.staff], name="Employee")
    frame = pd.DataFrame(hours.copy(), staff, _weeks(problem))
    if table is not names.PREVIOUS_PLAN:
        return frame
    # A blank in a working week would be refused as forgotten, so leave that was cancelled keeps its mark.
    cancelled = np.isnan(hours) & (attendance(replace(problem, proposed=None)).share > 0)
    return (
        frame.astype(object).mask(cancelled, names.LEAVE_MARK).infer_objects() if cancelled.any() else frame
    )


def _weeks(problem: Problem) -> pd.RangeIndex:
    return pd.RangeIndex(1, problem.weeks + 1, name="Week")
