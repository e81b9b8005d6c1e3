"""Checks the rules as they are set, and as each cell of the negotiation table would set them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from xl_annual.domain.errors import Finding
from xl_annual.domain.personal import own_value
from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.settings import AGREEMENT, AGREEMENTS
from xl_annual.domain.words import figure, percent, sentences
from xl_annual.languages import term, tr
from xl_annual.rules import FAMILIES
from xl_annual.stages.axes import Lever, set_to
from xl_annual.workbook.names import NO_LIMIT
from xl_annual.workbook.reading.checks.history import check_open_weeks
from xl_annual.workbook.reading.checks.rules import check_rules
from xl_annual.workbook.reading.log import Log
from xl_annual.workbook.reading.negotiation import Negotiation, Side
from xl_annual.workbook.reading.records import Cells, Record
from xl_annual.workbook.wording import axis_name

Values = Mapping[Lever, float | None]


@dataclass
class Trials:
    """The families' own checks judge each trial, so a new rule needs nothing here."""

    cells: Cells
    staff: list[Record]
    tables: Mapping[str, Sequence[Record]]
    negotiation: Negotiation
    weeks: int | None
    limits: bool
    axes: bool
    _waived: list[Finding] = field(default_factory=list)

    def check_as_set(self, log: Log) -> None:
        tried = self._tried({})
        faults = self._faults({}) if tried.errors else []
        for finding in tried.errors:
            if finding in faults:
                log.error(finding.place, finding.message, finding.remedy)
            else:
                self._waived.append(finding)
                off = tr("The negotiation table varies it, so the rule is taken as off.")
                log.remark(finding.place, sentences(finding.message, off))
        for finding in tried.remarks:
            log.remark(finding.place, finding.message, finding.remedy, sort=finding.message)

    def check_cells(self, problem: Problem, log: Log, *, wanted: bool) -> None:
        """For inputs that are otherwise free of faults."""
        for finding in self._waived if self._waived and not _makes_sense(problem) else ():
            log.error(finding.place, finding.message, finding.remedy)
        sides = self._sides
        if not wanted or len(sides) < 2:
            return
        for lever, side in sides.items():
            _remark_if_overridden(problem, lever, side, log)
        if all(lever.is_general_limit for lever in sides):
            return
        pairs = [dict(zip(sides, pair, strict=True)) for pair in product(*(s.places for s in sides.values()))]
        faults, said = [self._faults(pair) for pair in pairs], set()
        sound = {
            item for pair, found in zip(pairs, faults, strict=True) if not found for item in pair.items()
        }
        for pair, found in zip(pairs, faults, strict=True):
            # Two figures that only clash with each other are a cell that no plan can meet.
            clash = None not in pair.values() and sound.issuperset(pair.items())
            if (clash or not found) and _makes_sense(set_to(problem, list(pair), list(pair.values()))):
                continue
            if (cause := found[0].message if found else "") not in said:
                said.add(cause)
                self._refuse(pair, found, log)

    def _refuse(self, pair: Values, found: list[Finding], log: Log) -> None:
        alone = (lever for lever, value in pair.items() if found and found[0] in self._faults({lever: value}))
        culprit = next(alone, None)
        named = [culprit] if culprit else list(pair)
        what = [f"{self._name(lever)} = {_shown(lever, pair[lever])}" for lever in named]
        if culprit:
            message = tr("The table cannot try {value}.", value=what[0])
        else:
            message = tr("The table cannot try {value} with {other}.", value=what[0], other=what[1])
        cause = found[0].message if found else tr("The rules would make no sense.")
        remedy = tr("Change or delete this value.")
        if found and found[0].place:
            remedy = tr("Change or delete this value, or correct {cell}.", cell=found[0].place)
        log.error(self._sides[named[0]].places[pair[named[0]]], sentences(message, cause), remedy)

    @property
    def _sides(self) -> dict[Lever, Side]:
        return {side.lever: side for side in (self.negotiation.rows, self.negotiation.columns) if side.lever}

    def _name(self, lever: Lever) -> str:
        axis = self._sides[lever].axis
        return axis_name(axis.limit) if axis else ""

    def _faults(self, values: Values) -> list[Finding]:
        """A cap that an axis varies may be blank while the rest of its rule stands: the rule is then off."""
        faults, filled = self._tried(values).errors, dict(values)
        for lever, side in self._sides.items() if faults else ():
            figures = [value for value in (*side.places, self._now(lever)) if value is not None]
            blank = values.get(lever, self._now(lever)) is None
            if blank and figures and _switches_off(lever):
                filled[lever] = figures[0]
        if filled == values:
            return faults
        left = self._tried(filled).errors
        return [fault for fault in faults if fault in left]

    def _now(self, lever: Lever) -> float | None:
        cell = lever.cell
        holder = self.cells if cell.column is None else self.tables[cell.name][int(cell.row or 0) - 1]
        value: float | None = holder[lever.spec.name]
        return value

    def _tried(self, values: Values) -> Log:
        general, tables = dict(self.cells.values), {name: list(rows) for name, rows in self.tables.items()}
        for lever, value in values.items():
            if lever.cell.column is None:
                general[lever.spec.name] = value
            else:
                rows, k = tables[lever.cell.name], int(lever.cell.row or 0) - 1
                rows[k] = replace(rows[k], values=rows[k].values | {lever.spec.name: value})
        cells = Cells(general, self.cells.places, {row[AGREEMENT]: row for row in tables[AGREEMENTS]})
        scopes, log = cells.scopes(self.staff), Log("Rules")
        check_rules(scopes, tables, self.negotiation, self.weeks, log, limits=self.limits, axes=self.axes)
        if values and self.limits:
            check_open_weeks(cells, self.weeks, log)
        return log


def _switches_off(lever: Lever) -> bool:
    """Not so a price, nor a threshold that `Staff` may hold: other rules are stated in terms of those."""
    return bool(lever.spec.step) and not lever.is_general_limit and not hasattr(Employee, lever.spec.field)


def _makes_sense(problem: Problem) -> bool:
    return all(family.makes_sense(problem) for family in FAMILIES)


def _shown(lever: Lever, value: float | None) -> str:
    return (
        term(NO_LIMIT) if value is None else percent(value) if lever.spec.kind == "share" else figure(value)
    )


def _remark_if_overridden(problem: Problem, lever: Lever, side: Side, log: Log) -> None:
    name, agreements = lever.spec.name, problem.settings.agreements
    own = {agreement for agreement, row in agreements.items() if row[name] is not None}
    contracts = (contract for employee in problem.staff for contract in employee.contracts)
    if lever.cell.column is None and all(
        c.agreement in own or own_value(c, name) is not None for c in contracts
    ):
        log.remark(
            side.place,
            tr(
                "Everyone has a {name} of their own or of their agreement, so varying it changes nothing.",
                name=name,
            ),
            tr(
                "Vary an agreement's value, typed as 'Agreement name: {name}', or clear those values.",
                name=name,
            ),
        )
