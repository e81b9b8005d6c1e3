import pytest

from tests.typed import Typed
from xl_annual.domain.errors import InputError
from xl_annual.workbook.reading import read_file, read_source


class Way:
    """Reads a typed workbook from its file, or open in the stand-in for Excel."""

    def __init__(self, folder, excel=None):
        self.folder, self.excel, self.saved = folder, excel, 0

    def __call__(self, typed, command="plan"):
        self.saved += 1
        path = self.folder / f"typed {self.saved}.xlsx"
        typed.book.save(path)
        if self.excel is None:
            return read_file(path, command)
        import xlwings

        from tests.excel.engine import Book
        from xl_annual.excel.live.source import LiveSource

        return read_source(LiveSource(xlwings.Book(impl=Book(self.excel.open(path)))), command)

    def refused(self, typed, command="plan"):
        with pytest.raises(InputError) as error:
            self(typed, command)
        assert all(finding.remedy for finding in error.value.findings)
        return error.value.findings


@pytest.fixture
def typed():
    return Typed()


@pytest.fixture
def file(tmp_path):
    return Way(tmp_path)


@pytest.fixture
def live(tmp_path, monkeypatch):
    from tests.excel import engine
    from tests.excel.stand_in import Excel

    excel = Excel()
    engine.plug_in(excel, monkeypatch.setattr)
    yield Way(tmp_path, excel)
    excel.quit()


@pytest.fixture(params=["file", "live"])
def read(request):
    return request.getfixturevalue(request.param)
