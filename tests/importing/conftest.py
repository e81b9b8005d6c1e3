"""Each test of an import runs twice: through the command, and through the button in the stand-in."""

import pytest

from tests.desks import Button, Command
from tests.excel.conftest import excel, home  # noqa: F401
from tests.typed import MONDAY, Typed


@pytest.fixture
def typed():
    return Typed().set(YearStart=MONDAY)


@pytest.fixture
def command(cli, tmp_path):
    return Command(tmp_path, cli)


@pytest.fixture
def button(excel, tmp_path):  # noqa: F811
    return Button(tmp_path, excel)


@pytest.fixture(params=["command", "button"])
def desk(request):
    return request.getfixturevalue(request.param)
