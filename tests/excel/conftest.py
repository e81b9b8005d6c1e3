import os
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests import builders
from tests.excel import engine
from tests.excel.clicks import BOOK
from tests.excel.stand_in import DEFAULTS, Excel
from xl_annual.excel import error_messages, folders
from xl_annual.excel.background import run_folder, standby
from xl_annual.workbook.drawing.template import write_inputs

HERE = Path(__file__).parent


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """A profile of the test's own, with an awkward name."""
    home = tmp_path / "Zoë O'Neil & co"
    home.mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    monkeypatch.setenv("APPDATA", str(home / "AppData" / "Roaming"))
    # On Windows platformdirs asks the system, which would name the real profile.
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(home / "AppData" / "Local"))
    monkeypatch.setenv("WIN_PD_OVERRIDE_PERSONAL", str(home / "Documents"))
    monkeypatch.setenv("MPLCONFIGDIR", os.environ.get("MPLCONFIGDIR", str(tmp_path.parent / "matplotlib")))
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_DOCUMENTS_DIR"):
        monkeypatch.delenv(name, raising=False)
    yield home
    if any(home.rglob("runs")):
        standby.dismiss()
    error_messages.stop_log()


@pytest.fixture
def excel(monkeypatch):
    """The stand-in, behind xlwings here and in the processes that a button starts."""
    stand_in = Excel()
    engine.plug_in(stand_in, monkeypatch.setattr)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(HERE / "startup"), str(HERE.parents[1])]))
    monkeypatch.setenv("STAND_IN_ADDRESS", stand_in.address)
    yield stand_in
    if run_folder.under_way():
        run_folder.Run.latest().raise_flag("abandon")
        time.sleep(1)
    stand_in.quit()
    assert {**stand_in.settings, "calculation": "automatic"} == DEFAULTS, "Excel was not left as it was found"


@pytest.fixture(params=["windows", "mac"])
def either(request, excel, monkeypatch):
    monkeypatch.setattr(folders, "system", lambda: request.param)
    keywords = SimpleNamespace(**{name: name for name, _ in excel.international().values()})
    monkeypatch.setitem(sys.modules, "appscript", SimpleNamespace(k=keywords))
    excel.mac = request.param == "mac"
    return excel


@pytest.fixture(scope="session")
def small_replan(tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / BOOK
    write_inputs(path, builders.small_replan())
    return path


@pytest.fixture
def book(excel, small_replan):
    """The name of an open workbook that is ready to replan."""
    return excel.open(small_replan)
