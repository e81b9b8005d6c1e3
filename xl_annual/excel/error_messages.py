"""Turns any failure into plain words with a next step, and keeps its details in the log."""

import contextlib
import logging
from typing import TYPE_CHECKING

from xl_annual.excel import folders
from xl_annual.languages import tr

if TYPE_CHECKING:
    from xl_annual.domain.outcome import Outcome

_LOG_BYTES = 2_000_000
_BUSY = ("-2147418111", "-2146777998", "-1712", "ExcelBusyError")  # COM's refusals, an Apple event's time-out

logger = logging.getLogger("xl_annual.excel")


def start_log() -> None:
    if any(type(handler) is logging.FileHandler for handler in logger.handlers):
        return
    with contextlib.suppress(OSError):
        path = folders.log_file()
        with contextlib.suppress(OSError):
            if path.stat().st_size > _LOG_BYTES:
                path.replace(path.with_suffix(".old.log"))
        handler = logging.FileHandler(path, encoding="utf-8", errors="backslashreplace")
        handler.setFormatter(logging.Formatter("%(asctime)s %(process)d %(levelname)s %(message)s"))
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
        logger.propagate = False


def stop_log() -> None:
    for handler in [handler for handler in logger.handlers if type(handler) is logging.FileHandler]:
        logger.removeHandler(handler)
        handler.close()


def is_busy(error: BaseException) -> bool:
    is_ours = type(error).__module__.startswith("xl_annual")  # its text may quote the user's
    return not is_ours and any(code in f"{error!r} {error}" for code in _BUSY)


def explained(error: BaseException) -> str:
    from xl_annual.domain.errors import XlAnnualError  # loads NumPy, which Cancel should not wait for

    logger.error("Failed", exc_info=error)
    if isinstance(error, XlAnnualError):
        return str(error)
    if is_busy(error):
        return tr("Excel is busy. Press Esc to leave the cell or close the dialog, then click again.")
    if "-1743" in str(error):
        return tr(
            "macOS has not allowed xl-annual to control Excel. In System Settings, open Privacy & Security, "
            "then Automation, allow Microsoft Excel there, and click again."
        )
    if isinstance(error, MemoryError):
        return tr("The computer ran out of memory. Close other programs and try again.")
    if isinstance(error, OSError) and error.filename:
        return tr(
            "{file} could not be used ({cause}). Check the folder, and free disk space.",
            file=error.filename,
            cause=error.strerror,
        )
    if isinstance(error, ImportError):
        return tr("Part of xl-annual is missing. Run 'xl-annual doctor' in a terminal, or ask IT to.")
    message = tr("Something went wrong that xl-annual did not expect. Try again.")
    return f"{message} {see_log()}"


def see_log() -> str:
    return tr(
        "If it happens again, send this log file to whoever supports xl-annual:\n{file}",
        file=folders.log_file(),
    )


def log_setbacks(outcome: "Outcome") -> None:
    for setback in outcome.setbacks:
        logger.error("Failed while %s\n%s", setback.step, setback.details)
