"""Turns any failure into plain words with a next step, and keeps its details in the log."""

import contextlib
import logging
from typing import TYPE_CHECKING

from xl_annual.excel import folders

if TYPE_CHECKING:
    from xl_annual.domain.outcome import Outcome

_LOG_BYTES = 2_000_000
_BUSY = ("-2147418111", "-2146777998", "-1712", "ExcelBusyError")  # COM's refusals, an Apple event's time-out

log = logging.getLogger("xl_annual.excel")


def start_log() -> None:
    if any(type(handler) is logging.FileHandler for handler in log.handlers):
        return
    with contextlib.suppress(OSError):
        path = folders.log_file()
        with contextlib.suppress(OSError):
            if path.stat().st_size > _LOG_BYTES:
                path.replace(path.with_suffix(".old.log"))
        handler = logging.FileHandler(path, encoding="utf-8", errors="backslashreplace")
        handler.setFormatter(logging.Formatter("%(asctime)s %(process)d %(levelname)s %(message)s"))
        log.addHandler(handler)
        log.setLevel(logging.INFO)
        log.propagate = False


def is_busy(error: BaseException) -> bool:
    is_ours = type(error).__module__.startswith("xl_annual")  # its text may quote the user's
    return not is_ours and any(code in f"{error!r} {error}" for code in _BUSY)


def explained(error: BaseException) -> str:
    from xl_annual.domain.errors import XlAnnualError  # loads NumPy, which Cancel should not wait for

    log.error("Failed", exc_info=error)
    if isinstance(error, XlAnnualError):
        return str(error)
    if is_busy(error):
        return "Excel is busy. Press Esc to leave the cell or close the dialog, then click again."
    if "-1743" in str(error):
        return (
            "macOS has not allowed xl-annual to control Excel. In System Settings, open Privacy & Security, "
            "then Automation, allow Microsoft Excel there, and click again."
        )
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Close other programs and try again."
    if isinstance(error, OSError) and error.filename:
        return (
            f"{error.filename} could not be used ({error.strerror}). Check the folder, and free disk space."
        )
    if isinstance(error, ImportError):
        return "Part of xl-annual is missing. Run 'xl-annual doctor' in a terminal, or ask IT to."
    return f"Something went wrong that xl-annual did not expect. Try again. {see_log()}"


def see_log() -> str:
    return f"If it happens again, send this log file to whoever supports xl-annual:\n{folders.log_file()}"


def log_setbacks(outcome: "Outcome") -> None:
    for setback in outcome.setbacks:
        log.error("Failed while %s\n%s", setback.step, setback.details)
