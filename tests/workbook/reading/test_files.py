import random
import re
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

from tests.typed import ANA, BEN, Typed, only
from xl_annual.domain.errors import InputError
from xl_annual.workbook.reading import read_file
from xl_annual.workbook.reading.xlsx import archive, sheet
from xl_annual.workbook.reading.xlsx import file as file_source

STAFF, BOOK = "xl/worksheets/sheet2.xml", "xl/workbook.xml"
OLE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)


@pytest.fixture
def path(tmp_path, typed):
    typed.book.save(tmp_path / "year.xlsx")
    return tmp_path / "year.xlsx"


def rewrite(path, part, change):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    changed = change(parts[part].decode()).encode()
    assert changed != parts[part]
    with zipfile.ZipFile(path, "w") as new:
        for name, data in (parts | {part: changed}).items():
            new.writestr(name, data)
    return path


def with_cell(path, address, xml):
    return rewrite(
        path, STAFF, lambda text: re.sub(f'<c r="{address}".*?</c>', f'<c r="{address}"{xml}</c>', text)
    )


def refusal(path):
    with pytest.raises(InputError) as error:
        read_file(path, "plan")
    return error.value.findings


def contracts(path):
    return {employee.name: employee.annual_hours for employee in read_file(path, "plan").problem.staff}


@pytest.mark.parametrize("xml", ["><f>8*36</f><v>288</v>", ' t="str"><f>"288 h"</f><v>288 h</v>'])
def test_cached_values_are_used(path, xml):
    assert contracts(with_cell(path, "C2", xml))[ANA] == 288


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        ("><f>8*36</f>", "no saved value"),
        ("><f>8*36</f><v/>", "no saved value"),
        (' t="e"><f>NA()</f><v>#N/A</v>', "shows #N/A"),
        (' t="e"><f>Gone</f><v>#NAME?</v>', "shows #NAME?"),
        (' t="str"><f>""</f><v></v>', "is blank"),
    ],
)
def test_a_formula_without_a_figure_is_never_zero(path, xml, cause):
    only(refusal(with_cell(path, "C2", xml)), "Staff!C2", cause)


def test_an_uncalculated_formula_in_an_optional_cell_is_not_a_blank(file, typed):
    only(file.refused(typed.set(MaxWeeklyChange="=5+5")), "Settings!B3", "no saved value")


def test_the_zero_that_a_program_stores_for_a_formula_is_not_believed(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "made.xlsx") as book:
        book.add_worksheet("S").write_formula("A1", "=10+10")
        book.define_name("MinWeeklyHours", "=S!$A$1")
    assert str(refusal(tmp_path / "made.xlsx")[0]).startswith(
        "S!A1: MinWeeklyHours is a formula with no saved"
    )


def test_a_calculated_zero_is_a_zero(path):
    assert contracts(with_cell(path, "C2", "><f>1-1</f><v>0</v>"))[ANA] == 0


def test_rich_text_without_its_phonetic_guide(path):
    xml = (
        ' t="inlineStr"><is><r><t>例</t></r><r><t>_x0020_一</t></r><rPh sb="0" eb="1"><t>レイ</t></rPh></is>'
    )
    assert "例 一" in contracts(with_cell(path, "A2", xml))


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(lambda xml: re.sub(r' r="\w+"', "", xml), id="no addresses"),
        pytest.param(
            lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="), id="prefixes"
        ),
        pytest.param(lambda xml: xml.replace("A1:C3", "A1:A1"), id="wrong dimension"),
        pytest.param(lambda xml: re.sub("(</?(?:c|row)[ >])", r"\n  \1", xml), id="indented"),
    ],
)
def test_sheets_as_other_programs_write_them(path, change):
    assert contracts(rewrite(path, STAFF, change)) == {ANA: 280, BEN: 300}


def test_a_workbook_with_macros(path):
    main = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    rewrite(
        path,
        "[Content_Types].xml",
        lambda x: x.replace(main, "application/vnd.ms-excel.sheet.macroEnabled.main+xml"),
    )
    assert len(contracts(path.rename(path.with_suffix(".xlsm")))) == 2


def test_formats_down_to_the_last_row_are_skipped_and_a_row_among_them_is_not(tmp_path, monkeypatch):
    path = tmp_path / "year.xlsx"
    Typed().name("Staff", "Staff!$A:$C").book.save(path)
    rows = [f'<row r="{n}"><c r="A{n}" s="0"/><c r="B{n}" s="0"/></row>' for n in range(1_000_000, 1_048_577)]
    cells = '<c r="A{0}"><v>7</v></c><c r="B{0}" t="str"><v>Crew</v></c><c r="C{0}"><v>99</v></c>'
    rows[20_000] = f'<row r="1020000">{cells.format(1_020_000)}</row>'
    rewrite(path, STAFF, lambda xml: xml.replace("</sheetData>", "".join(rows) + "</sheetData>"))
    parsed, skip = [], sheet._without_empty_cells
    monkeypatch.setattr(sheet, "_without_empty_cells", lambda s: (parsed.append(p) or p for p in skip(s)))
    assert contracts(path) == {ANA: 280, BEN: 300, "7": 99}
    assert sum(map(len, parsed)) < sum(map(len, rows)) / 5


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("year.xls", OLE, "Save As"),
        ("year.xlsx", OLE + "EncryptedPackage".encode("utf-16-le"), "remove the password"),
        ("year.xlsb", {"xl/workbook.bin": ""}, "binary .xlsb format. Open it in Excel"),
        ("year.ods", {"mimetype": "", "content.xml": ""}, "(.ods) format. Open it in Excel"),
        ("year.csv", b"Employee;Category\n", "CSV"),
        ("year.xlsx", "Employee\tCategory".encode("utf-16"), "paste the data"),
        ("year.xlsx", {"readme.txt": ""}, "not an Excel workbook"),
        ("year.xlsx", b"", "is empty"),
        ("~$year.xlsx", b"\x07Example", "Use year.xlsx itself"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_get_advice(tmp_path, name, content, advice):
    if isinstance(content, bytes):
        (tmp_path / name).write_bytes(content)
    else:
        with zipfile.ZipFile(tmp_path / name, "w") as zipped:
            for part, text in content.items():
                zipped.writestr(part, text)
    only(refusal(tmp_path / name), None, name, advice)


def test_a_missing_file_and_a_folder(tmp_path):
    only(refusal(tmp_path / "gone.xlsx"), None, "does not exist")
    only(refusal(tmp_path), None, "is not a file")


@pytest.mark.parametrize("kept", [0.1, 0.5, 0.99])
def test_a_truncated_file(path, kept):
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    only(refusal(path), None, "damaged or incomplete")


@pytest.mark.parametrize(
    "change", [lambda xml: xml[: xml.index('<row r="3"')], lambda xml: "<!DOCTYPE a []>" + xml]
)
def test_a_damaged_sheet_is_not_read_in_part(path, change):
    only(refusal(rewrite(path, STAFF, change)), None, "damaged or incomplete")


def test_a_flipped_byte_gives_the_same_staff_or_a_message(path):
    whole, chance, refused = path.read_bytes(), random.Random(0), 0
    for _ in range(150):
        data = bytearray(whole)
        data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        path.write_bytes(data)
        try:
            assert contracts(path) == {ANA: 280, BEN: 300}
        except InputError:
            refused += 1
    assert refused > 30


@pytest.mark.parametrize(
    ("module", "limit", "said"),
    [(archive, "MAX_UNPACKED", "unpacks to"), (archive, "MAX_PART", "unpack to"),
     (file_source, "MAX_SHEET_CELLS", "filled cells"), (file_source, "MAX_CELLS", "filled cells")],
)  # fmt: skip
def test_limits_on_a_files_size(path, monkeypatch, module, limit, said):
    monkeypatch.setattr(module, limit, 20)
    assert said in refusal(path)[0].message


def test_the_limit_on_weeks(file):
    assert file(Typed(160)).problem.weeks == 160
    only(file.refused(Typed(161)), "Demand!A1", "limit is 160 weeks")


def test_reading_imports_no_heavy_library(path):
    code = "import sys; from xl_annual.workbook.reading import *; read_file(sys.argv[1], 'check')"
    code += "; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code, path], capture_output=True, text=True, check=True
    ).stdout
    assert not {"pyomo", "highspy", "scipy", "pandas", "openpyxl"} & set(loaded.split())
