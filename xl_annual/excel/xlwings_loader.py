"""Loads xlwings quickly, and sets it up so that it neither hangs nor harms."""

import atexit
import sys

# xlwings loads these, where they are installed, for converters that the add-in does not use.
_UNUSED = ("pandas", "matplotlib", "plotly", "polars", "PIL")


def load_xlwings() -> None:
    """For processes that are the add-in's own."""
    hidden = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import xlwings  # noqa: F401
    finally:
        for name in hidden:
            del sys.modules[name]
    tame_xlwings()


def tame_xlwings() -> None:
    if windows := sys.modules.get("xlwings._xlwindows"):
        # By default it repeats a call for as long as a cell is being edited. On exit, and after quitting
        # one Excel, it kills every other that shows no workbook.
        vars(windows)["N_COM_ATTEMPTS"] = 200
        windows.Apps.cleanup = staticmethod(lambda: None)
    if mac := sys.modules.get("xlwings._xlmac"):
        # On exit it runs any macro named CleanUp, in every Excel.
        atexit.unregister(mac.cleanup)
