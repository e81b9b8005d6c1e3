"""Starting values from working-time law. Each is a TOML file here, and sets only what is in weeks or years.

Their texts are in English. Whoever shows one passes it through `tr`.
"""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib import resources

from xl_annual.domain.errors import Finding, InputError
from xl_annual.languages import msgid, tr

NO_ADVICE = msgid(
    "This is no legal advice. The law changes, and collective agreements often differ from it: "
    "check every value against the texts that bind you."
)
_FIRST = ("france", "spain", "uk", "germany", "eu")
_OURS = msgid("The planner's default")
_YEAR_START = msgid("The calendar year. Your agreement may set another.")
_YEAR_END = msgid("With it, weekly limits run from Monday to Sunday.")


@dataclass(frozen=True)
class Provision:
    """The value that a preset gives to one named cell, and why."""

    name: str
    value: float | str | date
    source: str
    remark: str


@dataclass(frozen=True)
class Preset:
    title: str
    law: str
    provisions: tuple[Provision, ...]
    left_to_you: dict[str, str]  # named cells that the inputs need and the law does not fill, and why
    not_checked: tuple[str, ...]

    def provisions_for(self, year: int) -> tuple[Provision, ...]:
        return (
            Provision("YearStart", date(year, 1, 1), _OURS, _YEAR_START),
            Provision("YearEnd", date(year, 12, 31), _OURS, _YEAR_END),
            *self.provisions,
        )

    def values(self, year: int) -> dict[str, float | str | date]:
        return {provision.name: provision.value for provision in self.provisions_for(year)}


@cache
def _keys() -> tuple[str, ...]:
    files = (file.name for file in resources.files(__name__).iterdir())
    found = {name.removesuffix(".toml") for name in files if name.endswith(".toml")}
    return (*_FIRST, *sorted(found.difference(_FIRST)))


@cache
def _load(key: str) -> Preset:
    data = tomllib.loads(resources.files(__name__).joinpath(f"{key}.toml").read_text(encoding="utf-8"))
    return Preset(
        provisions=tuple(Provision(name, **fields) for name, fields in data.pop("settings").items()),
        not_checked=tuple(data.pop("not_checked")),
        **data,
    )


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
