"""The worksheet functions as the add-in reaches them: through xlwings' DLL, COM, and a Python of their own.

With no Excel there is no range, so the arguments are numbers and arrays.
"""

import ctypes
import os
import re
import sys
from pathlib import Path

import pytest

from tests.excel.clicks import children_with
from xl_annual.excel.addin import package, sources
from xl_annual.excel.functions import FUNCTIONS
from xl_annual.excel.install.installer import this_installation

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="xlwings' DLL is for Windows")

WEEKS = ((45.0, 45.5, "off", 28.0, "27,5", 50.0),)
NO_RANGES = "xl-annual: The settings must be given as a range of cells."
CALLS = {
    "annual_strong_weeks": ((WEEKS, 45.0), 2),
    "annual_weak_weeks": ((WEEKS, 28.0), 2),
    "annual_weeks_in_band": ((WEEKS, 28.0, "45:30"), 2),
    "annual_longest_run": ((WEEKS, 44.0), 2),
    "annual_worst_average": ((WEEKS, 2.0), 45.25),
    "annual_change": ((((45.0, 37.0),), ((40.0, 40.0),), "weighted hours", 2.0), 13),
    "annual_cost": ((WEEKS, 1.0, 1.0, 1.0, 1.0, 1.0), NO_RANGES),
    "annual_broken_rules": ((WEEKS, "Zoë", 1.0, 1.0, 1.0, 1.0, 1.0), NO_RANGES),
}


class Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint16), ("value", ctypes.c_void_p), ("rest", ctypes.c_void_p))


def test_every_function_answers_through_the_dll():
    import pythoncom
    import win32com.client

    if addin := os.environ.get("INSTALLED_ADDIN"):
        modules = package.modules_in(Path(addin))
    else:
        modules = sources.vba_modules(this_installation())
    record = sources.Record.of(modules["Recorded"])
    options = re.search(r'PythonPath\(\) & """(.*)"', modules["Bridge"])[1]
    dll = ctypes.WinDLL(str(Path(record.dll_folder) / f"xlwings64-{record.xlwings}.dll"))
    pythoncom.CoInitialize()
    result = Variant()
    try:
        status = dll.XLPyDLLActivateAuto(
            ctypes.byref(result), f'"{record.python}"{options}'.encode("mbcs"), 1
        )
        assert status == 0, ctypes.wstring_at(result.value)
        server = win32com.client.Dispatch(pythoncom.ObjectFromAddress(result.value, pythoncom.IID_IDispatch))
        answers = {
            name: server.CallUDF("xl_annual.excel.functions", name, arguments, None, None)
            for name, (arguments, _) in CALLS.items()
        }
    finally:
        for child in children_with("xl_annual.excel.functions"):
            child.kill()
    assert answers == {function.__name__: CALLS[function.__name__][1] for function in FUNCTIONS}
