"""Proves a newly unpacked version before Excel is pointed at it."""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path

from xl_annual.excel.install import installer
from xl_annual.excel.xlwings_loader import load_xlwings

# Loaded late by the product or by xlwings.
_LIBRARIES = ("highspy", "holidays", "openpyxl", "python_calamine", "win32timezone", "xlwings.com_server")


def try_out() -> None:
    """Loading everything also compiles it, so the first click is as quick as the next."""
    load_xlwings()
    own = (module.name for module in pkgutil.walk_packages(sys.modules["xl_annual"].__path__, "xl_annual."))
    for name in (*_LIBRARIES, *own):
        import_module(name)
    installer.install(Path(sys.executable).parent)
