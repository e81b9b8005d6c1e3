"""The inputs as they were read, each value beside its cell, for the families to check together."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from xl_annual.domain.errors import Place
from xl_annual.domain.settings import APPLIES_TO, SCALES
from xl_annual.languages import term, tr
from xl_annual.rules.stating import column_of

# Stands for a value that has been reported, so that later checks do not report it again.
BAD: Any = type("Bad", (), {"__repr__": lambda self: "BAD"})()


def known(*values: object) -> bool:
    return all(value is not None and value is not BAD for value in values)


class Cells(Protocol):
    def __getitem__(self, name: str, /) -> Any: ...

    def place(self, *names: str) -> Place | None: ...


class Record(Protocol):
    row: int

    def __getitem__(self, column: str, /) -> Any: ...

    def place(self, column: str) -> Place: ...

    @property
    def is_sound(self) -> bool: ...


@dataclass(frozen=True)
class Scope:
    """The settings as they hold under one agreement, or under none, and the contracts that they hold for."""

    general: Cells
    agreement: Record | None
    staff: Sequence[Record]

    def __getitem__(self, name: str) -> Any:
        return self.agreement[name] if self.agreement and self._has(name) else self.general[name]

    def place(self, *names: str) -> Place | None:
        """A value of the agreement's own comes first, since only that can be at fault for it alone."""
        own = [name for name in names if self._has(name)]
        return self.agreement.place(own[0]) if self.agreement and own else self.general.place(*names)

    def own(self, employee: Record, name: str, *, scaled: bool = True) -> Any:
        value, general = employee[column_of(name)], self[name]
        if value is None and scaled and known(general) and employee["FTE"] is not None:
            return BAD if employee["FTE"] is BAD else round(general * employee["FTE"], 9)
        return general if value is None else value

    def _has(self, name: str) -> bool:
        return self.agreement is not None and self.agreement[name] is not None


@dataclass
class Review:
    scopes: Sequence[Scope]
    tables: Mapping[str, Sequence[Record]]
    weeks: int | None
    limits_matter: bool  # this command uses the limits on changes
    varied: Callable[[str], Place | None]  # the cell that makes a setting an axis
    axes_unread: bool
    axes_matter: bool
    quoted: Callable[[Sequence[str]], str]  # some names, for a message
    report_error: Callable[[Place | None, str, str], None]
    remark: Callable[[Place | None, str, str], None]
    _said: set[tuple[Place | None, str]] = field(default_factory=set)

    def error(self, place: Place | None, message: str, remedy: str) -> None:
        """A fault in a general value is met under each agreement, and said once."""
        if (place, message) not in self._said:
            self._said.add((place, message))
            self.report_error(place, message, remedy)

    def rows(self, table: str) -> list[Record]:
        return [row for row in self.tables.get(table, ()) if row.is_sound]

    def is_dated(self) -> bool:
        return self.scopes[0]["YearStart"] is not None

    def needs(self, scope: Scope | Record, name: str, other: str) -> None:
        if scope[name] is not None and scope[other] is None:
            place = scope.place(other, name) if isinstance(scope, Scope) else scope.place(other)
            name, other = term(name), term(other)
            self.error(
                place,
                tr("{name} is set, but {other} is blank: that is half a rule.", name=name, other=other),
                tr("Fill in {other}, or clear {name}.", name=name, other=other),
            )

    def in_order(self, scope: Scope | Record, lower: str, upper: str) -> None:
        if known(low := scope[lower], high := scope[upper]) and low > high:
            self.error(
                scope.place(lower, upper) if isinstance(scope, Scope) else scope.place(lower),
                tr(
                    "{lower} ({low:g}) is above {upper} ({high:g}).",
                    lower=lower,
                    low=low,
                    upper=upper,
                    high=high,
                ),
                tr("Correct one of them."),
            )

    def in_order_for_each(self, scope: Scope, lower: str, upper: str) -> None:
        """For two settings that have columns in `Staff`."""
        self.in_order(scope, lower, upper)
        for employee in scope.staff:
            typed = [column for column in map(column_of, (lower, upper)) if employee[column] is not None]
            low, high = scope.own(employee, lower), scope.own(employee, upper)
            if typed and known(low, high) and low > high:
                first, second = (_stated(employee, name) for name in (lower, upper))
                self.error(
                    employee.place(typed[0]),
                    tr(
                        "For {employee}, {lower} ({low:g}) is above {upper} ({high:g}).",
                        employee=self.quoted([employee["Employee"]]),
                        lower=first,
                        low=low,
                        upper=second,
                        high=high,
                    ),
                    tr(
                        "Correct it, or give this employee both their own {lower} and {upper}.",
                        lower=column_of(lower),
                        upper=column_of(upper),
                    ),
                )

    def whom(self, scope: Scope, lacking: Sequence[Record]) -> str | None:
        """Their names, or None where they are the whole staff."""
        everyone = len(self.scopes) == 1 and len(lacking) == len(scope.staff)
        return None if everyone else self.quoted([employee["Employee"] for employee in lacking])

    def pairs(self, table: str) -> Iterator[tuple[Record, Record]]:
        """Every two rows that hold for one person alike, the earlier first."""
        rows, staff = self.rows(table), [row for scope in self.scopes for row in scope.staff]
        groups = {(None, row["Employee"], row["Category"], row["Agreement"], row["Team"]) for row in staff}
        named = {None, *(row[APPLIES_TO] for row in rows)}
        together = {frozenset(named & set(group)) for group in groups}
        for k, later in enumerate(rows):
            for earlier in rows[:k]:
                both = {earlier[APPLIES_TO], later[APPLIES_TO]}
                alike = (earlier[SCALES] is False) == (later[SCALES] is False)
                if alike and any(both <= group for group in together):
                    yield earlier, later


def _stated(employee: Record, name: str) -> str:
    if employee[column_of(name)] is not None:
        return column_of(name)
    return name if employee["FTE"] in (None, 1) else tr("{setting} times their FTE", setting=name)
