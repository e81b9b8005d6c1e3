"""Makes docs/workbook.md from the declaration: `python -m xl_annual.workbook.reference docs/workbook.md`."""

import sys
from collections.abc import Iterable
from pathlib import Path

from xl_annual.domain.declaration import Input, Table
from xl_annual.workbook import names

_OPENING = f"""# The workbook's names

<!-- Generated from xl_annual/workbook/names: python -m xl_annual.workbook.reference docs/workbook.md -->

Any workbook with these names works, whatever its sheets, labels and formats. A name is a defined name or an
Excel table. [Reading](reading.md) lists the forms that a cell may take, and [the rules](rules.md) say what
each input does to a plan.

## Format version

This is version {names.FORMAT_VERSION}, which templates and results hold in `{names.FORMAT_VERSION_NAME}`.
A workbook without that name is read as version 1. One with a higher number is refused, with the advice to
update xl-annual. Earlier versions open unchanged, and every button works on them.
[Upgrade](guide.md#an-older-workbook) writes a copy that has what they lack.

| Version | Adds |
|---|---|
| 2 | A year by dates, `FTE`, `Closures`, `LeaveKinds`, the inputs that go with them, and the sheet Balances |
| 3 | The [tables of rules](agreements.md), the settings on balances and pools, and `Agreement` in `Staff` |
| 4 | [Teams](teams.md), [holidays](holidays.md), [stock](stock.md) and the [forecast](forecast.md) |
| 5 | `Language`, `Employer`, `TempCost`, and `Notice language` in `Staff` |

In a workbook that states an earlier version, a `Staff` column headed `Team` or `Holiday days` is the
user's own. It is not read, and Upgrade heads it `Own team` or `Own holiday days`.

## Single cells

A rule whose cells are blank or absent is off, and half a rule is an error. A share is a fraction: 5% is 0.05.
"""
_TABLES = """## Tables

The first row is the header, and columns are found by it. An optional table with no rows counts as absent.

With one kind of work, `Tasks`, `Skills` and `Category` may all be left out. The one column of figures in
`Demand` is then the task, whatever its header, and everyone does it at full speed. Its temps cost `TempCost`;
while that is blank, staff must meet all demand. A column whose header is in brackets is not read.
"""
_RESULTS = """## Results

A result workbook also holds the inputs as they were read, so it can be run again. Its names hold values,
never formulas.
"""
_KEPT = """## Kept for later runs

Runs write these tables on hidden sheets. Nobody types them. One that no longer fits the inputs is ignored.
"""


def reference() -> str:
    parts = [_OPENING]
    for group, settings in names.GROUPS.items():
        rows = ([f"`{s.name}`", s.label, _takes(s), _blank(s), s.help] for s in settings)
        parts += [f"### {group}\n", _table(["Name", "Label", "Takes", "Default", "Meaning"], rows)]
    parts.append(_TABLES)
    for table in names.TABLES.values():
        parts += [f"### `{table.name}`{'' if table.required else ' (optional)'}\n", f"{table.help}\n"]
        parts.append(_table(["Column", "Takes", "Required", "Meaning"], _columns(table)))
        if table is names.ACTUALS:
            parts.append(f"Or, as a time clock gives them: {names.CLOCK.help.lower()}\n")
            parts.append(_table(["Column", "Takes", "Required", "Meaning"], _columns(names.CLOCK)))
    results = (
        [
            f"`{r.name}`",
            ", ".join(r.commands),
            r.help + (f" Columns: {', '.join(r.columns)}." if r.columns else ""),
        ]
        for r in names.RESULTS.values()
    )
    parts += [_RESULTS, _table(["Name", "From", "Content"], results), _KEPT]
    kept = ([f"`{table.name}`", table.label, table.help] for table in names.KEPT.values())
    return "\n".join([*parts, _table(["Name", "Sheet", "Content"], kept)])


def _columns(table: Table) -> list[list[str]]:
    columns = [(column.name, column) for column in table.columns]
    if table.shape == "axis":
        columns = [("The first cell", table.columns[0])]
    if table.cells:
        columns.append((f"One for each {table.shape.removeprefix('by ')}", table.cells))
    required = table.shape == "axis"
    return [[header, _takes(c), "yes" if c.required or required else "", c.help] for header, c in columns]


def _takes(spec: Input) -> str:
    if spec.kind in ("choice", "language"):
        return ", ".join(f"`{choice}`" for choice in spec.choices)
    if spec.kind in ("name", "text", "date", "time", "week", "week or date", "weekdays", "yes or no"):
        return spec.kind
    if spec.kind == "share":
        return f"{spec.minimum:.0%} to 100%" if spec.minimum else "0 to 100%"
    if spec.unit == "money":
        return "a sum of money"
    unit = {"money": "money per hour", "count": f"whole {spec.unit}"}.get(spec.kind, spec.unit)
    span = f"{'above ' if spec.above_minimum else ''}{spec.minimum:g} to {spec.maximum:,.10g}"
    return f"{span} {unit}".strip()


def _blank(spec: Input) -> str:
    default = spec.default
    if default is None:
        return "required" if spec.required else ""
    if isinstance(default, int | float):
        return f"{100 * default:g}%" if spec.kind == "share" else f"{default:g}"
    return f"`{default}`"


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [f"| {' | '.join(row)} |\n" for row in (header, *rows)]
    return "".join([lines[0], "|---" * len(header) + "|\n", *lines[1:]])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference(), encoding="utf-8", newline="\n")
