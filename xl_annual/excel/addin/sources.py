"""Fills in the add-in's sources for one computer. Its only settings are constants in its own code."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import metadata, resources
from typing import Any

from xl_annual.excel.addin.ribbon import tab_name
from xl_annual.excel.addin.vba_text import code, constant, constants_in, expression, literal
from xl_annual.languages import ENGLISH, speaking, tr

_PLAIN = r"[ !#-\[\]-~]{1,100}"  # ASCII without quotes and backslashes, in pieces that fit a line


@dataclass(frozen=True)
class Record:
    """What an add-in remembers of the installation that made it."""

    python: str
    dll_folder: str
    xlwings: str
    language: str = ENGLISH  # older add-ins record none

    @classmethod
    def of(cls, settings_module: str) -> "Record":
        return cls(*constants_in(settings_module))


def vba_modules(record: Record) -> dict[str, str]:
    """ASCII with CRLF, which VBA reads alike under every code page."""
    from xl_annual.excel.functions import FUNCTIONS  # loads xlwings, which takes a second

    with speaking(record.language):
        places = {name: expression(text) for name, text in _messages().items()}
        places |= {"xlwings": record.xlwings, "language": record.language}
        places["calls"] = "\n".join(_description(*function) for function in FUNCTIONS.items())
        wrappers = "".join(map(_wrapper, FUNCTIONS))
    files = ("ThisWorkbook.cls", "Callbacks.bas", "Launcher.bas", "Bridge.bas", "Descriptions.bas")
    modules = {file.partition(".")[0]: _source(file).format_map(places) for file in files}
    modules["Recorded"] = (
        "Option Explicit\nOption Private Module\n"
        + constant("PythonPath", record.python)
        + constant("DllFolder", record.dll_folder)
        + constant("XlwingsVersion", record.xlwings)
        + constant("RibbonLanguage", record.language)
    )
    modules["Wrappers"] = f"Option Explicit\n{wrappers}"
    return {name: source.replace("\n", "\r\n") for name, source in modules.items()}


def applescript(python: str) -> str:
    """In ASCII, because a script in plain text does not state its encoding."""
    pieces = re.findall(f"({_PLAIN})|(.)", python, re.S)
    path = " & ".join(f'"{plain}"' if plain else f"(character id {ord(other)})" for plain, other in pieces)
    return _source("launcher.applescript").replace("{python}", path)


def xlwings_version() -> str:
    return metadata.version("xlwings")


def _messages() -> dict[str, str]:
    """What VBA says, by its place in the sources."""
    python = code("PythonPath()")
    return {
        "tab": tab_name(),
        "working": tr("xl-annual: working..."),
        "no_workbook": tr("Open your workbook first. If it is open in Protected View, click Enable Editing."),
        "blocked": tr(
            "Excel was not able to start Python. Security software may have blocked it. ({cause})",
            cause=code("Err.Description"),
        ),
        "moved": tr("Python is no longer at {python}.", python=python),
        "missing": tr("Python at {python} is missing, or no longer has xl-annual.", python=python),
        "stopped": tr("Python stopped before it could answer (exit code {status}).", status=code("exitCode")),
        "mend": tr("Run 'xl-annual doctor' in a terminal, or ask IT to. It says how to mend this."),
        "windows_only": tr("xl-annual: worksheet functions work on Windows only."),
        "unreachable": tr("xl-annual: Python could not be reached. Run 'xl-annual doctor' in a terminal."),
    }


def _source(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="ascii")


def _wrapper(function: Callable[..., Any]) -> str:
    name, parameters = function.__name__.upper(), inspect.signature(function).parameters.values()
    declared = ", ".join(p.name if p.default is p.empty else f"Optional {p.name}" for p in parameters)
    passed, purpose = ", ".join(p.name for p in parameters), function.__doc__ or ""
    return (
        f"\nPublic Function {name}({declared})\n"
        f"Attribute {name}.VB_Description = {literal(tr(purpose))}\n"
        f'    {name} = CallPython("{function.__name__}", Array({passed}))\n'
        "End Function\n"
    )


def _description(function: Callable[..., Any], arguments: dict[str, str]) -> str:
    purpose = function.__doc__ or ""
    return (
        f'    Describe "{function.__name__.upper()}", {expression(tr(purpose))}, Array( _\n        '
        + ", _\n        ".join(expression(tr(words)) for words in arguments.values())
        + ")"
    )
