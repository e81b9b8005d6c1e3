"""Starting values from working-time law and collective agreements, one TOML file for each.

Their texts are in English. Whoever shows one passes it through `tr`.
"""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib import resources
from typing import Any

from xl_annual.domain.errors import Finding, InputError
from xl_annual.languages import msgid, tr

NO_ADVICE = msgid(
    "This is no legal advice. The law changes, and collective agreements often differ from it: "
    "check every value against the texts that bind you."
)
_FIRST = ("france", "spain", "uk", "germany", "eu")
_OURS = msgid("The planner's default")
_YEAR_START = msgid("The calendar year. Your agreement may set another.")
_CURRENCY = msgid("Shown beside costs, for example EUR.")
_HOLIDAYS = msgid(
    "The rules on when holidays are taken. Left to itself, the plan may propose single weeks in any season: "
    "for a main holiday of several weeks in a row, add a row to Holiday windows."
)
_YEAR_END = msgid("With it, weekly limits run from Monday to Sunday.")


@dataclass(frozen=True)
class Provision:
    """The value that a preset gives to one named cell, and why."""

    name: str
    value: float | str | date
    source: str
    remark: str


@dataclass(frozen=True)
class Row:
    """A row that a preset adds to a table of rules, and why."""

    table: str
    name: str
    figures: dict[str, float | str]  # by column
    source: str
    remark: str

    @property
    def cells(self) -> dict[str, float | str]:
        """Its name, and that of an agreement which it applies to, are in the spoken language."""
        cells = {"Agreement" if self.table == "Agreements" else "Name": tr(self.name), **self.figures}
        if isinstance(agreement := cells.get("Applies to"), str):
            cells["Applies to"] = tr(agreement)
        return cells


@dataclass(frozen=True)
class Preset:
    title: str
    law: str
    provisions: tuple[Provision, ...]
    left_to_you: dict[str, str]  # each setting or `Table.Column` that the text does not fill, and why
    not_checked: tuple[str, ...]
    rows: tuple[Row, ...] = ()
    is_agreement: bool = False
    language: str | None = None  # of the country, where it has one
    currency: str | None = None

    @property
    def texts(self) -> Iterator[str]:
        """Those of its files that pass through `tr`."""
        yield from (self.title, self.law, *self.left_to_you.values(), *self.not_checked)
        for provision in self.provisions:
            yield from (provision.source, provision.remark)
        for row in self.rows:
            yield from (row.name, row.source, row.remark)

    def provisions_for(self, year: int) -> tuple[Provision, ...]:
        return (
            Provision("YearStart", date(year, 1, 1), _OURS, _YEAR_START),
            Provision("YearEnd", date(year, 12, 31), _OURS, _YEAR_END),
            *self.provisions,
            *([Provision("Currency", self.currency, _OURS, _CURRENCY)] if self.currency else []),
        )

    def values(self, year: int) -> dict[str, float | str | date]:
        return {provision.name: provision.value for provision in self.provisions_for(year)}


@cache
def _keys() -> tuple[str, ...]:
    files = (file.name for file in resources.files(__name__).iterdir())
    found = {name.removesuffix(".toml") for name in files if name.endswith(".toml")}
    return (*_FIRST, *sorted(found.difference(_FIRST)))


def _read(*path: str) -> dict[str, Any]:
    return tomllib.loads(resources.files(__name__).joinpath(*path).read_text(encoding="utf-8"))


@cache
def _load(key: str) -> Preset:
    """A preset's own setting, or row of the same name, replaces one that it includes."""
    own = _read(f"{key}.toml")
    included = [_read("shared", f"{name}.toml") for name in own.get("includes", ())]
    settings: dict[str, Any] = {}
    left: dict[str, str] = {}
    rows: dict[tuple[str, str], Any] = {}
    for part in (*included, own):
        settings |= part.get("settings", {})
        left |= part.get("left_to_you", {})
        for table, named in part.get("rows", {}).items():
            rows |= {(table, name): fields for name, fields in named.items()}
    return Preset(
        own["title"],
        own["law"],
        tuple(Provision(name, **fields) for name, fields in settings.items()),
        left,
        (*(text for part in (own, *reversed(included)) for text in part.get("not_checked", ())), _HOLIDAYS),
        tuple(_row(table, name, **fields) for (table, name), fields in rows.items()),
        own.get("is_agreement", False),
        own.get("language"),
        own.get("currency"),
    )


def _row(table: str, name: str, source: str, remark: str, **figures: float | str) -> Row:
    return Row(table, name, figures, source, remark)


class _Presets(Mapping[str, Preset]):
    """Reads a file only when its preset is asked for, since every command lists the keys as it starts."""

    def __getitem__(self, key: str) -> Preset:
        if key not in _keys():
            raise KeyError(key)
        return _load(key)

    def __iter__(self) -> Iterator[str]:
        return iter(_keys())

    def __len__(self) -> int:
        return len(_keys())


PRESETS: Mapping[str, Preset] = _Presets()


def _plain(name: str) -> str:
    return name.strip().casefold().replace("-", " ").replace("_", " ")


def preset_named(name: str) -> Preset:
    """Takes a key of `PRESETS` or a preset's title, in any case."""
    wanted = _plain(name)
    for key in PRESETS:
        if wanted == _plain(key):
            return PRESETS[key]
    for preset in PRESETS.values():
        if wanted in (_plain(preset.title), _plain(tr(preset.title))):
            return preset
    message = tr("There is no preset called '{name}'.", name=name)
    raise InputError([Finding(None, message, tr("Choose one of: {presets}.", presets=", ".join(PRESETS)))])


def language_of(preset: str | None) -> str | None:
    return None if preset is None else preset_named(preset).language
