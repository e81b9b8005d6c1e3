"""Pandas tables and a dict of settings as a source. Each table is a sheet of its name, headed in row 1."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from xl_annual.domain.declaration import Table
from xl_annual.domain.errors import Finding, InputError
from xl_annual.languages import msgid, tr
from xl_annual.workbook.names import KEPT, NO_LIMIT, PLAN_HOURS, SETTINGS, TABLES
from xl_annual.workbook.reading.source import Area, InMemory, Name, Percent
from xl_annual.workbook.reading.tables.synonyms import synonyms
from xl_annual.workbook.reading.text import did_you_mean, letters, nearest

_SETTINGS = "Settings"
_TABLES = TABLES | KEPT | {PLAN_HOURS.name: PLAN_HOURS}
_SETTING_FAULTS = (msgid("There is no setting named {name}."), msgid("The setting {name} is given twice."))
_TABLE_FAULTS = (msgid("There is no table named {name}."), msgid("The table {name} is given twice."))


class FrameSource(InMemory):
    """Keys are the workbook's names, as they are or in snake case. A table that is None is absent."""

    def __init__(self, tables: Mapping[str, pd.DataFrame | None], settings: Mapping[str, object]) -> None:
        faults: list[Finding] = []
        cells = _by_name(settings, SETTINGS, _SETTING_FAULTS, faults)
        frames = _by_name({k: v for k, v in tables.items() if v is not None}, _TABLES, _TABLE_FAULTS, faults)
        sheets: dict[str, list[list[object]]] = {
            _SETTINGS: [[name, _cell(value, SETTINGS[name].kind)] for name, value in cells.items()]
        }
        names = [Name(name, f"{_SETTINGS}!B{row}") for row, name in enumerate(cells, 1)]
        for name, frame in frames.items():
            if isinstance(frame, pd.Series):
                frame = frame.to_frame()
            if not isinstance(frame, pd.DataFrame):
                faults.append(
                    Finding(
                        None,
                        tr("{table} is a {type}.", table=name, type=type(frame).__name__),
                        tr("Pass a DataFrame."),
                    )
                )
                continue
            rows = sheets[name] = _rows(frame, _TABLES[name])
            names.append(Name(name, f"{name}!{Area(name, 1, 1, len(rows), len(rows[0]) or 1).address}"))
        if faults:
            raise InputError(faults)
        super().__init__(sheets, names)


def _by_name(
    given: Mapping[str, object], known: Mapping[str, object], messages: tuple[str, str], faults: list[Finding]
) -> dict[str, object]:
    spelled = {letters(name): name for name in known}
    unknown, twice = messages
    found = {}
    for typed, value in given.items():
        name = spelled.get(letters(str(typed)))
        if name is None:
            remedy = did_you_mean(nearest(str(typed), known)) + tr("Correct it, or leave it out.")
            faults.append(Finding(None, tr(unknown, name=typed), remedy))
        elif name in found:
            faults.append(Finding(None, tr(twice, name=name), tr("Leave one out.")))
        else:
            found[name] = value
    return found


def _rows(frame: pd.DataFrame, table: Table) -> list[list[object]]:
    first = table.columns[0].name
    spellings = (
        {letters(first), *synonyms(table.name, first)} if table.shape == "by task" else {letters(first)}
    )
    if table.shape != "axis" and not any(letters(str(header)) in spellings for header in frame.columns):
        if any(name is not None for name in frame.index.names):
            frame = frame.reset_index(allow_duplicates=True)
        elif table.shape != "list" or not pd.api.types.is_integer_dtype(frame.index):
            labelled = not isinstance(frame.index, pd.RangeIndex) or frame.index.start == 1
            frame = frame.rename_axis(first).reset_index() if labelled else frame
    kind = table.columns[0].kind
    body = [[_cell(value, kind) for value in row] for row in frame.to_numpy(dtype=object).tolist()]
    if table.shape == "axis":
        body = [[NO_LIMIT if value is None or value == np.inf else value for value in row] for row in body]
    return [[_cell(header, "") for header in frame.columns], *body]


def _cell(value: object, kind: str) -> object:
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = pd.Timestamp(value) if isinstance(value, np.datetime64) else pd.Timedelta(value)
    elif isinstance(value, np.generic):
        value = value.item()
    if value is pd.NA or value is pd.NaT or (isinstance(value, float) and value != value):
        return None
    # In code, 1.0 is plainly the whole.
    return Percent(1) if kind == "share" and isinstance(value, float) and value == 1 else value
