"""Finds what the first cell of an axis names: a setting, or a row of rules and one of its columns."""

from collections.abc import Sequence
from functools import cached_property

from xl_annual.domain.declaration import Input, Table
from xl_annual.domain.settings import AGREEMENTS, RuleRow
from xl_annual.languages import LANGUAGES, speaking, term, tr
from xl_annual.stages.axes import OF_ROW, levers
from xl_annual.workbook.names import SETTINGS
from xl_annual.workbook.reading.log import shown
from xl_annual.workbook.reading.text import did_you_mean, key, letters, nearest
from xl_annual.workbook.wording import axis_name


def _spelling(text: str) -> tuple[str, str]:
    """A row's name is the user's, so only a column's may be spelled freely."""
    row, _, column = text.rpartition(OF_ROW.strip())
    return key(row), letters(column)


class AxisNames:
    def __init__(self, rows: Sequence[RuleRow]) -> None:
        self.levers = dict(levers(rows))
        self._directed = [name for name, lever in self.levers.items() if lever.spec.eases]
        self._names = {("", letters(text)): n for n, spec in SETTINGS.items() for text in (spec.label, n)}
        self._names |= {(_spelling(n)[0], letters(self.spec(n).label)): n for n in self._directed}
        self._names |= {_spelling(name): name for name in self.levers}

    def find(self, text: str) -> str | None:
        """The name as results give it, if an axis can vary that."""
        name = self._named(text)
        return name if name in self.levers and self.levers[name].spec.eases else None

    def spec(self, name: str) -> Input:
        lever = self.levers[name]
        is_setting = lever.cell.column is None or lever.cell.name == AGREEMENTS
        return SETTINGS[lever.spec.name] if is_setting else lever.spec

    def fault(self, table: Table, typed: object) -> tuple[str, str]:
        """Why `find` found nothing, and the remedy."""
        text = typed if isinstance(typed, str) else ""
        row = _spelling(text)[0]
        columns = [self.levers[n].spec.name for n in self._directed if row and _spelling(n)[0] == row]
        if columns:
            remedy = tr("In this row, choose from: {choices}.", choices=", ".join(map(term, columns)))
        elif row and not self._named(text):
            remedy = tr("Before the colon, type a row's Name from a rule table, or an agreement.")
        else:
            remedy = tr(
                "Choose a setting from the drop-down, or type a cell of a rule as 'Row name: Column'."
            )
        if name := self._named(text):
            message = tr(
                "{name} has no direction in which it eases the rules, so it cannot be an axis.", name=name
            )
            return message, remedy
        if typed is None:
            return tr("The first cell of {table} is blank.", table=table.name), remedy
        message = tr(
            "The first cell of {table}, {content}, names no setting and no cell of a rule.",
            table=table.name,
            content=shown(typed),
        )
        return message, did_you_mean(nearest(text, map(axis_name, self._directed))) + remedy

    def _named(self, text: str) -> str | None:
        keys = (_spelling(text), ("", letters(text)))
        found = next(filter(None, map(self._names.get, keys)), None)
        return found or next(filter(None, map(self._translated.get, keys)), None)

    @cached_property
    def _translated(self) -> dict[tuple[str, str], str]:
        found: dict[tuple[str, str], str] = {}
        for code in LANGUAGES:
            with speaking(code):
                found |= {_spelling(axis_name(name)): name for name in self.levers}
                found |= {("", letters(tr(spec.label))): name for name, spec in SETTINGS.items()}
        return found
