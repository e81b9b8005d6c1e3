"""Every format and encoding of one export gives the same days."""

from datetime import datetime, time

import openpyxl
import pandas as pd
import pytest
import xlwt

from tests.importing.xlsb import write_xlsb
from xl_annual.importing import files

ZOE = "Zoë Exämple"
HEADER = ["Salarié", "Date", "Entrée", "Sortie", "Pause"]
ROWS = [[ZOE, datetime(2027, 1, d), time(8), time(16, 30), 45] for d in (12, 13)]


@pytest.fixture
def desk(command, typed):
    return command.hold(typed.ready().put("Staff", "A2", ZOE).put("PreviousPlan", "A2", ZOE))


def worked(desk, export, *options):
    told = desk.bring(export, options=options)
    assert desk.worked, told
    return desk.read("replan").problem.actuals[0, 1]


def refused(desk, export, *options):
    told = desk.bring(export, options=options)
    assert not desk.worked
    return told


def lines(separator):
    return [
        separator.join(HEADER),
        *(separator.join([ZOE, f"{d}/01/2027", "8:00", "16:30", "45"]) for d in (12, 13)),
    ]


@pytest.mark.parametrize(
    ("encoding", "separator"),
    [
        ("utf-8", ","),
        ("utf-8-sig", ";"),
        ("utf-16", "\t"),
        ("utf-16-be", ";"),
        ("utf-32", ";"),
        ("cp1252", ";"),
        ("cp850", "|"),
        ("mac_roman", ","),
    ],
)
def test_text(desk, encoding, separator):
    assert worked(desk, desk.csv(*lines(separator), encoding=encoding)) == 15.5


def test_a_declared_separator_and_a_text_file_named_as_a_workbook(desk):
    export = desk.csv("sep=;", *lines(";"))
    assert worked(desk, export.rename(export.with_suffix(".xls"))) == 15.5


def xlsx(desk, *sheets):
    book = openpyxl.Workbook()
    book.active.append(["Exported by the time clock"])
    for rows in sheets:
        sheet = book.create_sheet()
        for row in [["January"], [], HEADER, *rows]:
            sheet.append(row)
    book.save(path := desk.path(".xlsx"))
    return path


def test_xlsx(desk):
    assert worked(desk, xlsx(desk, ROWS)) == 15.5


def test_xls(desk):
    book = xlwt.Workbook()
    sheet, codes = book.add_sheet("Clock"), ["General", "yyyy-mm-dd", "hh:mm", "hh:mm", "General"]
    for r, row in enumerate([HEADER, *ROWS]):
        for c, value in enumerate(row):
            sheet.write(r, c, value, xlwt.easyxf(num_format_str=codes[c]))
    book.save(path := desk.path(".xls"))
    assert worked(desk, path) == 15.5


def test_ods(desk):
    rows = [[name, when, f"{start:%H:%M}", f"{end:%H:%M}", pause] for name, when, start, end, pause in ROWS]
    pd.DataFrame(rows, columns=HEADER).to_excel(path := desk.path(".ods"), index=False, engine="odf")
    assert worked(desk, path) == 15.5


def test_xlsb(desk):
    rows = [[ZOE, 46399.0 + d, 8 / 24, 16.5 / 24, 45.0] for d in (0, 1)]
    write_xlsb(path := desk.path(".xlsb"), [HEADER, *rows])
    assert worked(desk, path) == 15.5


def test_of_several_sheets_one_must_be_chosen(desk):
    export = xlsx(desk, ROWS, ROWS[:1])
    assert 'several sheets to import: "Sheet1", "Sheet2"' in refused(desk, export)
    assert worked(desk, export, "--sheet", "sheet2") == 7.75


@pytest.mark.parametrize(
    ("cell", "cause"), [("#N/A", "shows an error"), ("=30+15", "formula with no saved value")]
)
def test_a_cell_with_no_value_is_no_blank(desk, cell, cause):
    told = refused(desk, xlsx(desk, [ROWS[0], [*ROWS[1][:4], cell]]))
    assert "Sheet1!E5" in told and cause in told


def test_columns_may_be_matched_by_hand(desk):
    export = desk.csv("Qui;Quand;Net;Heures", f"{ZOE};2027-01-12;7;9")
    assert 'It has: "Qui", "Quand"' in refused(desk, export)
    pairs = ("Qui=Employee", "quand=Date", "Net=Hours")
    assert worked(desk, export, *(word for pair in pairs for word in ("--column", pair))) == 7
    assert 'no column "Wer"' in refused(desk, export, "--column", "Wer=Employee")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"<html><table></table></html>", "web page"),
        (b"PK\x03\x04 and no more", "damaged"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600), "damaged"),
        (bytes(range(256)) * 4, "text"),
        (b'Employee;Date;Hours\n"A;2027-01-12;7\n', "quotation mark"),
        (b"Employee;Date;Hours\n", "no rows"),
    ],
)
def test_files_that_are_no_export(desk, content, cause):
    (path := desk.path(".csv")).write_bytes(content)
    assert cause in refused(desk, path)


def test_too_many_rows_are_refused_before_any_is_read(desk, monkeypatch):
    monkeypatch.setattr(files, "text_rows", None)
    (path := desk.path(".csv")).write_bytes(b"A;1\n" * 1_000_100)
    assert "the limit is 1,000,000 rows" in refused(desk, path)
