"""Finds the column that names people as Staff does, and each of those people in Staff."""

from collections import defaultdict
from typing import Any

from xl_annual.importing.kinds import column_named
from xl_annual.workbook.reading.columns import name_of
from xl_annual.workbook.reading.log import UnreadableError
from xl_annual.workbook.reading.staff import Staff
from xl_annual.workbook.reading.tables.headers import ASIDE, Header
from xl_annual.workbook.reading.tables.synonyms import GIVEN_NAME, SURNAME, ranked, synonyms
from xl_annual.workbook.reading.text import any_order, letters

_SAMPLE = 2000  # different names that are tried


class People:
    """Exports write "DOE, Jane" for Jane Doe, and drop the zeros before a staff number."""

    def __init__(self, staff: Staff) -> None:
        self._rolls, self._alike = (staff.roll, staff.other_roll), defaultdict[str, set[str]](set)
        for name in (*staff.roll.names, *staff.other_roll.names):
            self._alike[_loosely(name)].add(name)

    def find(self, cell: object) -> str | None:
        try:
            name = name_of(cell)[0]
        except UnreadableError:
            return None
        for roll in self._rolls:
            if (position := roll.find(name, cell)) is not None:
                return roll.names[position]
        alike = self._alike.get(_loosely(name), set())
        return next(iter(alike)) if len(alike) == 1 else None


def _loosely(name: str) -> str:
    return name.lstrip("0") if name.isdecimal() else any_order(name)


def settle_names(header: Header, rows: list[list[Any]], people: People) -> tuple[int, ...]:
    """The column that matches Staff best, or the two of a name in parts, which are joined in the first."""
    ranks = {letters("Employee"): -2, **synonyms("", "Employee")}
    texts = {j: letters(ASIDE.sub("", c)) for j, c in enumerate(header.cells) if isinstance(c, str)}
    choices: dict[tuple[int, ...], int] = {(j,): ranks[text] for j, text in texts.items() if text in ranks}
    given = column_named(header, ranked(GIVEN_NAME))
    surnames = (column_named(header, ranked(terms)) for terms in (SURNAME, "name, nom"))
    if (surname := next((j for j in surnames if j is not None), None)) is not None:
        choices.setdefault((surname,), len(ranks))
        choices |= {} if given is None else {(surname, given): -1}

    def name(row: list[Any], columns: tuple[int, ...]) -> Any:
        cells = [row[j] for j in columns if j < len(row) and row[j] is not None]
        return cells[0] if len(cells) == 1 else " ".join(map(str, reversed(cells))) or None

    def fit(columns: tuple[int, ...]) -> tuple[int, int]:
        sample = list(dict.fromkeys(name(row, columns) for row in rows))[:_SAMPLE]
        return len(set(map(people.find, sample)) - {None}), -choices[columns]

    if not choices:
        return (header.declared["Employee"],)
    best = max(choices, key=fit) if len(choices) > 1 else next(iter(choices))
    for row in rows if len(best) > 1 else ():
        joined = name(row, best)
        row += [None] * (best[0] + 1 - len(row))
        row[best[0]] = joined
    return best
