"""An analyst at the terminal, and one at the ribbon, who hold a workbook and bring exports into it."""

import openpyxl
from python_calamine import CalamineWorkbook

from tests.excel.clicks import press, values
from tests.peeking import sheets_of
from xl_annual.excel.live.connection import calling_book
from xl_annual.excel.live.source import LiveSource
from xl_annual.workbook.reading import read_file, read_source


class Desk:
    def __init__(self, folder):
        self.folder, self.files = folder, 0

    def path(self, suffix):
        self.files += 1
        return self.folder / f"file {self.files}{suffix}"

    def hold(self, typed):
        typed.book.save(path := self.path(".xlsx"))
        return self.open(path)

    def csv(self, *lines, encoding="utf-8"):
        self.path(".csv").write_bytes("\r\n".join(lines).encode(encoding))
        return self.folder / f"file {self.files}.csv"

    def take(self, *lines, **options):
        """Imports a CSV of these lines, twice. Returns what was said the first time."""
        export = self.csv(*lines)
        told = self.bring(export, **options)
        assert self.worked, told
        before = self.cells()
        assert "nothing changes" in self.bring(export, **options) and self.cells() == before
        return told

    def refuse(self, *lines, **options):
        before, told = self.cells(), self.bring(self.csv(*lines), **options)
        assert not self.worked and self.cells() == before, told
        return told

    def cells(self):
        return {at: value for at, value in values(self.book).items() if at[0] != "xl-annual check"}

    def sheet(self, title):
        """A workbook that has at least this sheet's cells."""
        return self.book

    def replaced(self):
        book = self.sheet("Replaced rows")
        rows = book["Replaced rows"].values if "Replaced rows" in book else ()
        return [[cell for cell in row if cell is not None] for row in rows][2:]


class Command(Desk):
    def __init__(self, folder, cli):
        super().__init__(folder)
        self.cli = cli

    def open(self, path):
        self.file = path
        return self

    def bring(self, export, kind="", options=()):
        before, out = self.file.read_bytes(), self.path(".xlsx")
        ran = self.cli(
            "import", self.file, export, "-o", out, "--yes", *["--as", kind] * bool(kind), *options
        )
        assert ran.status in (0, 2) and self.file.read_bytes() == before, ran.err
        self.worked = ran.status == 0
        self.file = out if self.worked else self.file
        return ran.out + ran.err

    def read(self, command="plan"):
        return read_file(self.file, command)

    def cells(self):
        with CalamineWorkbook.from_path(self.file) as book:
            return {
                (title, (r, c)): value
                for title in book.sheet_names
                for r, row in enumerate(book.get_sheet_by_name(title).to_python(skip_empty_area=False))
                for c, value in enumerate(row)
                if value != ""
            }

    def sheet(self, title):
        return sheets_of(self.file, title.__eq__, data_only=True)

    @property
    def book(self):
        return openpyxl.load_workbook(self.file, data_only=True)


class Button(Desk):
    def __init__(self, folder, excel):
        super().__init__(folder)
        self.excel = excel

    def open(self, path):
        self.name = self.excel.open(path)
        return self

    def bring(self, export, kind="", answer="yes"):
        self.excel.alerts, self.excel.answers = [], [answer]
        press("import_export", self.name, f"{kind}|{export}")
        told = "\n".join(self.excel.alerts)
        assert "did not expect" not in told
        self.worked = "is imported" in told or "nothing changes" in told
        listed = self.excel.texts(self.name, "xl-annual check") if "xl-annual check" in told else []
        return "\n".join([told, *listed])

    def read(self, command="plan"):
        return read_source(LiveSource(calling_book(self.name, None)), command)

    @property
    def book(self):
        return self.excel.books[self.name]
