import json
from dataclasses import dataclass

import platformdirs
import pytest

from xl_annual.cli.app import run
from xl_annual.workbook.drawing.template import write_inputs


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
