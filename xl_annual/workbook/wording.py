"""Puts the inputs' headers, kinds and choices into the spoken language. The code has them in English."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from xl_annual.domain.dates import SHORT_WEEKDAYS
from xl_annual.domain.declaration import Input, Table
from xl_annual.domain.settings import APPLIES_TO, RuleRow
from xl_annual.languages import ENGLISH, language, term, tr
from xl_annual.rules.stating import row_name
from xl_annual.stages.axes import OF_ROW
from xl_annual.workbook import names
from xl_annual.workbook.contents import Content
from xl_annual.workbook.reading.text import letters, words


def worded(table: Table, content: Content, people: Collection[object] = ()) -> Content:
    """`people` are the employees, one of whom may be called what a language calls everyone."""
    if language() == ENGLISH:
        return content
    headers = worded_headers(table, content.headers)
    if table.shape == "axis":
        return Content(headers, [[_mark(row[0], names.NO_LIMIT)] for row in content.rows])
    if table.shape == "by week" and "Date" not in content.headers:
        marked = [[row[0], *(_mark(cell, names.LEAVE_MARK) for cell in row[1:])] for row in content.rows]
        return Content(headers, marked)
    specs = [next((c for c in table.columns if c.name == header), None) for header in content.headers]
    if table is names.LEAVE_KINDS:
        specs[0] = names.CLOSURES.column("Kind")
    everyone = {words(names.EVERYONE), words(term(names.EVERYONE))}.isdisjoint(words(str(p)) for p in people)

    def cell(spec: Input | None, value: object) -> object:
        if spec and everyone and spec.name in ("Employee", APPLIES_TO):
            return _mark(value, names.EVERYONE)
        return worded_cell(spec, value) if spec else value

    rows = [[cell(spec, value) for spec, value in zip(specs, row, strict=False)] for row in content.rows]
    return replace(content, headers=headers, rows=rows)


def worded_headers(table: Table, headers: Iterable[str]) -> list[str]:
    """Tasks and the user's own columns keep their names, and no header may become one of those."""
    typed = list(headers)
    if table.shape == "axis":
        return [axis_name(typed[0])]
    columns = (*table.columns, *(names.CLOCK.columns if table.name == names.CLOCK.name else ()))
    ours = typed[:1] if table.shape == "by task" else [column.name for column in columns]
    taken = {letters(header) for header in typed}
    return [term(h) if h in ours and letters(term(h)) not in taken - {letters(h)} else h for h in typed]


def worded_cell(spec: Input, value: object) -> object:
    if not isinstance(value, str):
        return value
    if value in spec.choices:
        return term(value)
    is_days = spec.kind == "weekdays" and set(value.split()) <= set(SHORT_WEEKDAYS)
    return " ".join(map(term, value.split())) if is_days else value


def in_english(spec: Input, value: object, languages: Iterable[str]) -> object:
    """Undoes `worded_cell`. Only for the workbook's own languages: in another, "Di" is a different day."""
    for code in languages if isinstance(value, str) and (spec.choices or spec.kind == "weekdays") else ():
        choices = {words(term(choice, code)): choice for choice in spec.choices}
        days = {term(day, code): day for day in SHORT_WEEKDAYS if spec.kind == "weekdays"}
        if words(str(value)) in choices:
            return choices[words(str(value))]
        if set(listed := str(value).split()) <= days.keys():
            return " ".join(days[day] for day in listed)
    return value


def axis_name(limit: str) -> str:
    """What heads an axis. A defined name would mean nothing to someone with no English."""
    if language() == ENGLISH:
        return limit
    row, colon, column = limit.rpartition(OF_ROW)
    if unnamed := re.fullmatch(rf"({'|'.join(names.OF_RULES)}) no\. (\d+)", row):
        row = row_name(RuleRow(unnamed[1], int(unnamed[2]), {}))
    return row + colon + (tr(names.SETTINGS[column].label) if column in names.SETTINGS else term(column))


def _mark(value: object, mark: str) -> object:
    return term(mark) if value == mark else value
