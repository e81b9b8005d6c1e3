"""Prints results on standard output and progress on standard error. No text is ever taken as markup."""

import json
import os
import re
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from shutil import get_terminal_size
from textwrap import wrap
from typing import TextIO

from xl_annual.languages import tr

_LABEL_WIDTH = 40
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(*lines: object) -> None:
    _print(lines, sys.stdout)


def warn(*lines: object) -> None:
    _print(lines, sys.stderr)


def print_json(document: Mapping[str, object]) -> None:
    say(json.dumps(document, indent=2, allow_nan=False, default=str))


def listed(heading: str, items: Iterable[object]) -> list[str]:
    """Nothing, if there are no items."""
    lines = [f"  - {item}" for item in items]
    return [heading, *lines] if lines else []


def aligned(pairs: list[tuple[str, str]]) -> list[str]:
    left = min(_LABEL_WIDTH, max((len(label) for label, _ in pairs), default=0))
    right = max(30, get_terminal_size((110, 24)).columns - left - 3)
    return [
        f"{'' if number else label:<{left}}  {line}".rstrip()
        for label, value in pairs
        for number, line in enumerate(wrap(value, right) or [""])
    ]


@contextmanager
def progress(cancel: threading.Event) -> Iterator[Callable[[str, float], None]]:
    """Gives a `Control.progress`: a bar in a terminal, and otherwise a line for each step."""
    if not (sys.stderr and sys.stderr.isatty()):
        last = ""

        def line(step: str, done: float) -> None:
            nonlocal last
            if step != last:
                last = step
                warn(f"{done:4.0%} {step}")

        yield line
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, Task, TaskProgressColumn, TextColumn, TimeElapsedColumn
    from rich.text import Text

    class Step(TextColumn):
        def render(self, task: Task) -> Text:
            return (
                Text(tr("Stopping. Ctrl-C again quits with no result."))
                if cancel.is_set()
                else super().render(task)
            )

    columns = (
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        Step("{task.description}", markup=False),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1)
        yield lambda step, done: bar.update(task, description=_harmless(step), completed=done)


def _print(lines: Iterable[object], stream: TextIO) -> None:
    try:
        for line in lines:
            print(_harmless(line), file=stream, flush=True)
    except BrokenPipeError:
        # Whoever was reading has left, as `head` does. That must not cost the result.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _harmless(text: object) -> str:
    """A cell may hold control characters, which a terminal would obey."""
    return _CONTROLS.sub(" ", str(text))
