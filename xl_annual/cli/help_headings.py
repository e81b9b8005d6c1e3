"""The words that typer itself puts into help, for which it has no translations."""

from collections.abc import Iterable
from typing import Any

from typer.core import TyperCommand

from xl_annual.languages import tr, tr_in

_CONTEXT: Any = TyperCommand.context_class


class _Formatter(_CONTEXT.formatter_class):
    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        super().write_usage(prog, args, tr_in("help", "Usage:") + " ")

    def write_heading(self, heading: str) -> None:
        headings = {
            "Arguments": tr_in("help", "Arguments"),
            "Options": tr_in("help", "Options"),
            "Commands": tr_in("help", "Commands"),
        }
        super().write_heading(headings.get(heading, heading))

    def write_dl(self, rows: Iterable[tuple[str, str]], *more: Any, **named: Any) -> None:
        own, required = tr("Show this message and exit."), tr_in("help", "required")
        worded = [
            (name, own if "--help" in name else text.replace("[required]", f"[{required}]"))
            for name, text in rows
        ]
        super().write_dl(worded, *more, **named)


def translate_help_headings() -> None:
    _CONTEXT.formatter_class = _Formatter
