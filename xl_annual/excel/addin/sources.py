"""Fills in the add-in's sources for one computer. Its only settings are constants in its own code."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import metadata, resources
from typing import Any
from xml.sax.saxutils import quoteattr

from xl_annual.presets import PRESETS

_PLAIN = r"[ !#-\[\]-~]{1,100}"  # ASCII without quotes and backslashes, in pieces that fit a line


@dataclass(frozen=True)
class Record:
    """What an add-in remembers of the installation that made it."""

    python: str
    dll_folder: str
    xlwings: str

    @classmethod
    def of(cls, settings_module: str) -> "Record":
        bodies = re.findall(r"Public Function \w+\(\) As String(.*?)End Function", settings_module, re.S)
        return cls(*map(_read_vba_text, bodies))


def vba_modules(record: Record) -> dict[str, str]:
    """ASCII with CRLF, which VBA reads alike under every code page."""
    from xl_annual.excel.functions import FUNCTIONS  # loads xlwings, which takes a second

    modules = {
        "ThisWorkbook": _source("ThisWorkbook.cls"),
        "Callbacks": _source("Callbacks.bas"),
        "Launcher": _source("Launcher.bas"),
        "Bridge": _source("Bridge.bas").replace("{xlwings}", record.xlwings),
        "Recorded": "Option Explicit\nOption Private Module\n"
        + _constant("PythonPath", record.python)
        + _constant("DllFolder", record.dll_folder)
        + _constant("XlwingsVersion", record.xlwings),
        "Wrappers": "Option Explicit\n" + "".join(map(_wrapper, FUNCTIONS)),
        "Descriptions": _descriptions(FUNCTIONS),
    }
    return {name: code.replace("\n", "\r\n") for name, code in modules.items()}


def ribbon() -> str:
    laws, agreements = _preset_buttons(agreements=False), _preset_buttons(agreements=True)
    return _source("ribbon.xml").replace("{presets}", laws).replace("{agreements}", agreements)


def _preset_buttons(*, agreements: bool) -> str:
    return "\n              ".join(
        f'<button id="preset{number}" label={quoteattr(preset.title)} tag={quoteattr(key)} '
        'imageMso="FileNew" '
        f'onAction="OnNewWorkbook" screentip={quoteattr(preset.title)} supertip='
        + quoteattr(f"A workbook with the limits of: {preset.law}. It lists what they leave unchecked.")
        + "/>"
        for number, (key, preset) in enumerate(PRESETS.items(), 1)
        if preset.is_agreement == agreements
    )


def applescript(python: str) -> str:
    """In ASCII, because a script in plain text does not state its encoding."""
    pieces = re.findall(f"({_PLAIN})|(.)", python, re.S)
    path = " & ".join(f'"{plain}"' if plain else f"(character id {ord(other)})" for plain, other in pieces)
    return _source("launcher.applescript").replace("{python}", path)


def xlwings_version() -> str:
    return metadata.version("xlwings")


def _source(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="ascii")


def _constant(name: str, text: str) -> str:
    raw = text.encode("utf-16-le", "surrogatepass")
    units = "".join(chr(int.from_bytes(raw[at : at + 2], "little")) for at in range(0, len(raw), 2))
    pieces = re.findall(r"([ !#-~]{1,100})|(.)", units, re.S)
    terms = (f'"{plain}"' if plain else f"ChrW({ord(other)})" for plain, other in pieces)
    body = "".join(f"    s = s & {term}\n" for term in terms)
    return f"\nPublic Function {name}() As String\n    Dim s As String\n{body}    {name} = s\nEnd Function\n"


def _read_vba_text(body: str) -> str:
    terms = re.findall(r's = s & (?:"(.*)"|ChrW\((\d+)\))', body)
    units = "".join(plain or chr(int(code)) for plain, code in terms)
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def _quoted(text: str | None) -> str:
    return '"' + (text or "").replace('"', '""') + '"'


def _wrapper(function: Callable[..., Any]) -> str:
    name, parameters = function.__name__.upper(), inspect.signature(function).parameters.values()
    declared = ", ".join(p.name if p.default is p.empty else f"Optional {p.name}" for p in parameters)
    passed = ", ".join(p.name for p in parameters)
    return (
        f"\nPublic Function {name}({declared})\n"
        f"Attribute {name}.VB_Description = {_quoted(function.__doc__)}\n"
        f'    {name} = CallPython("{function.__name__}", Array({passed}))\n'
        "End Function\n"
    )


def _descriptions(functions: dict[Callable[..., Any], dict[str, str]]) -> str:
    calls = "".join(
        f'    Describe "{function.__name__.upper()}", {_quoted(function.__doc__)}, Array( _\n        '
        + ", _\n        ".join(map(_quoted, arguments.values()))
        + ")\n"
        for function, arguments in functions.items()
    )
    return _source("Descriptions.bas").replace("{calls}\n", calls)
