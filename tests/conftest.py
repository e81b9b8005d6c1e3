import compileall
import gc
import json
import os
from dataclasses import dataclass
from pathlib import Path

import platformdirs
import pytest

from xl_annual.cli.app import run
from xl_annual.languages import ENGLISH, speaking
from xl_annual.user.display_language import OVERRIDE
from xl_annual.workbook.drawing.template import write_inputs


def pytest_configure(config):
    os.environ[OVERRIDE] = ENGLISH  # whatever this computer speaks, also in the processes that tests start
    gc.set_threshold(50_000)  # as the command does
    if not hasattr(config, "workerinput"):
        # As an installation does. Else each process that a test starts may have to compile the package.
        compileall.compile_dir(Path(__file__).parents[1] / "xl_annual", quiet=2)


def pytest_collection_finish():
    gc.freeze()  # the libraries and the tests stay, so no collection need walk through them


@pytest.fixture(autouse=True)
def _in_english():
    with speaking(ENGLISH):  # reading a workbook takes up its language
        yield


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command line in an empty folder, for a user with no settings."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    for folder in ("user_config_path", "user_log_path", "user_documents_path"):
        monkeypatch.setattr(platformdirs, folder, lambda *_, name=folder, **__: tmp_path / name)

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    return call


@pytest.fixture
def saved(cli, tmp_path):
    def save(problem, name="year.xlsx"):
        write_inputs(tmp_path / "work" / name, problem)
        return tmp_path / "work" / name

    return save
