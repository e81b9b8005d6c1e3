"""Help: a page made from the ribbon's tooltips and the functions' help, so that it keeps up with them."""

import inspect
from html import escape
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree

from xl_annual.excel import folders
from xl_annual.excel.addin.ribbon import ribbon
from xl_annual.excel.functions import FUNCTIONS
from xl_annual.languages import language, tr
from xl_annual.workbook.drawing.guidance import STEPS

_STYLE = (
    "body{font:16px/1.45 sans-serif;max-width:54em;margin:2em auto;padding:0 1em}"
    "th,td{text-align:left;vertical-align:top;padding:.35em .8em .35em 0;border-top:1px solid #ccc}"
    "table{border-collapse:collapse}"
)


def write_help() -> Path:
    buttons = {
        button.attrib["screentip"]: button.attrib["supertip"]
        for button in ElementTree.fromstring(ribbon()).findall(".//*[@supertip]")
        if "tag" not in button.attrib
    }
    files = {
        tr("New workbooks and exports"): str(folders.documents()),
        tr("The result of every run"): str(folders.results()),
        tr("The log, for support"): str(folders.log_file()),
    }
    parts = [
        f'<!doctype html><html lang="{language()}"><meta charset="utf-8"><title>xl-annual</title>',
        f"<style>{_STYLE}</style>",
        f"<h1>xl-annual {metadata.version('xl-annual')}</h1>",
        _section(tr("The work, in order"), {tr(step): tr(what) for step, what, _ in STEPS}),
        _section(tr("Buttons"), buttons),
        _section(tr("Where your files are"), files),
        _heading(tr("Worksheet functions (Windows only)")),
    ]
    for function, arguments in FUNCTIONS.items():
        parameters = inspect.signature(function).parameters.values()
        listed = ", ".join(p.name if p.default is p.empty else f"[{p.name}]" for p in parameters)
        purpose = function.__doc__ or ""
        parts += [f"<h3>{function.__name__.upper()}({listed})</h3><p>{escape(tr(purpose))}</p>"]
        parts += [_table({name: tr(words) for name, words in arguments.items()})]
    page = folders.state() / "help.html"
    page.write_text("\n".join(parts), encoding="utf-8")
    return page


def _section(title: str, rows: dict[str, str]) -> str:
    return _heading(title) + _table(rows)


def _heading(title: str) -> str:
    return f"<h2>{escape(title)}</h2>"


def _table(rows: dict[str, str]) -> str:
    cells = (f"<tr><th>{escape(term)}</th><td>{escape(words)}</td></tr>" for term, words in rows.items())
    return f"<table>{''.join(cells)}</table>"
