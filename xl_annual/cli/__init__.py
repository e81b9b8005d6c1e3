"""The `xl-annual` command."""

import gc
import io
import os
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from xl_annual.stages.startup import prepare


def main() -> NoReturn:
    prepare()
    # Imported here, because each worker process imports this module again.
    from xl_annual.languages import speak
    from xl_annual.user.display_language import display_language

    speak(display_language())  # first, since the commands take their help as they load
    from xl_annual.cli.app import run
    from xl_annual.cli.help_headings import translate_help_headings

    translate_help_headings()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    ours = set(threading.enumerate())
    status = run(sys.argv[1:])
    if set(threading.enumerate()) - ours:
        _leave_now(status)
    gc.freeze()  # or Python searches all that was loaded for garbage, several times, as it ends
    sys.exit(status)


def _leave_now(status: int) -> NoReturn:
    """A solve that was given up may still be in HiGHS, which crashes if Python is dismantled under it."""
    import multiprocessing

    for child in multiprocessing.active_children():
        child.terminate()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)
