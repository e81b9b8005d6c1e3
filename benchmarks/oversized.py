"""Workbooks beyond the reader's limits, and ordinary ones that only look it. Their XML is streamed."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import xlsxwriter

from xl_annual.workbook.reading.source import LAST_ROW, column_letters

_TABLES: dict[str, list[list[object]]] = {
    "Staff": [["Employee", "Category", "Annual hours"], ["Example 01", "Crew", 35]],
    "Tasks": [["Task", "Temp cost"], ["Desk", 20]],
    "Skills": [["Category", "Task", "Efficiency"], ["Crew", "Desk", 1]],
    "Demand": [["Week", "Desk"], [1, 35]],
    "Leave": [["Employee", "From", "To"]],
    "NegotiationRows": [["MaxWeeklyChange"], [1]],
    "NegotiationColumns": [["MaxMeanChange"], [1], [2]],
}


@dataclass(frozen=True)
class Case:
    """A valid workbook whose table has `count` more rows. In `cells`, None is the row's number."""

    name: str
    refusal: str | None  # words of the message, or None if it must be read
    table: str = "Staff"
    count: int = 0
    cells: Sequence[object] = ()
    shared_words: int = 0

    def write(self, path: Path) -> None:
        sheet = f"xl/worksheets/sheet{list(_TABLES).index(self.table) + 1}.xml"
        added = {
            sheet: (b"</sheetData>", self._rows()),
            "xl/sharedStrings.xml": (
                b"</sst>",
                (f"<si><t>Note {n}</t></si>" for n in range(self.shared_words)),
            ),
        }
        with (
            zipfile.ZipFile(_valid()) as old,
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
        ):
            for part in old.namelist():
                end, more = added.get(part, (b"\0", iter(())))
                head, end, tail = old.read(part).partition(end)
                with new.open(part, "w") as stream:
                    stream.write(head)
                    while text := "".join(islice(more, 1000)):
                        stream.write(text.encode())
                    stream.write(end + tail)

    def _rows(self) -> Iterator[str]:
        row = "".join(_cell(column_letters(j), content) for j, content in enumerate(self.cells, 1))
        first = len(_TABLES[self.table]) + 1
        for number in range(first, min(first + self.count, LAST_ROW + 1)):
            yield f'<row r="#">{row}</row>'.replace("#", str(number))


def _cell(column: str, content: object) -> str:
    if content == "":
        return f'<c r="{column}#" s="0"/>'
    if isinstance(content, str):
        return f'<c r="{column}#" t="inlineStr"><is><t>{content}</t></is></c>'
    return f'<c r="{column}#"><v>{"#" if content is None else content}</v></c>'


def _valid() -> io.BytesIO:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.define_name("MinWeeklyHours", "=20")
        book.define_name("MaxWeeklyHours", "=50")
        for name, rows in _TABLES.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            book.define_name(name, f"={name}!$A:${column_letters(len(rows[0]))}")
    return data


_PERSON = (None, "Crew", 35)
CASES = (
    Case("20,000 employees", None, "Staff", 19_999, _PERSON),
    Case("Ten columns formatted to the last row", None, "Staff", LAST_ROW, [""] * 10),
    Case("20,001 employees", "20,000 employees", "Staff", 20_000, _PERSON),
    Case("A million employees", "20,000 employees", "Staff", LAST_ROW, _PERSON),
    Case("161 weeks", "160 weeks", "Demand", 160, (None, 35)),
    Case("A million rows of demand", "5,000 rows", "Demand", LAST_ROW, (None, 35)),
    Case("A million tasks", "200 tasks", "Tasks", LAST_ROW, (None, 20)),
    Case("A million rows of leave", "200,000 rows", "Leave", LAST_ROW, ("Example 01", 1, 1)),
    Case("A negotiation table of 402 cells", "402 cells", "NegotiationRows", 200, ("#e-3",)),
    Case("Nine million filled cells on a sheet", "filled cells", "Staff", 18_000, [1] * 500),
    Case("100 MB of shared text", "limit is 64 MB", shared_words=3_400_000),
    Case("1.1 GB unpacked", "limit is 1,000 MB", "Staff", 36_000, ("x" * 30_000,)),
)
