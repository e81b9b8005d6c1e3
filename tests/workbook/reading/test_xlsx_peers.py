"""Our own reader of .xlsx against openpyxl and calamine, on files written as various programs write them."""

import random
import zipfile
from datetime import date, datetime, time, timedelta
from xml.sax.saxutils import escape

import openpyxl
import pytest
from openpyxl.utils import get_column_letter
from python_calamine import CalamineWorkbook

from xl_annual.domain.errors import InputError
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.reading.xlsx.file import open_file

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
STYLES = (
    f'<styleSheet xmlns="{MAIN}"><fonts><font/></fonts><fills><fill><patternFill/></fill></fills>'
    '<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf numFmtId="0"/>'
    '<xf numFmtId="22"/><xf numFmtId="46"/></cellXfs><cellStyles><cellStyle name="Normal" xfId="0"/>'
    "</cellStyles></styleSheet>"
)
SIZE = 6


def links(*pairs):
    items = (f'<Relationship Id="r{i}" Type="{LINKS}/{s}" Target="{to}"/>' for i, (s, to) in enumerate(pairs))
    return f'<Relationships xmlns="{PACKAGE}/relationships">{"".join(items)}</Relationships>'


def write(path, rows, strings=(), *, styles=True, separator="/"):
    types = (("workbook", "sheet.main"), ("sharedStrings", "sharedStrings"))
    overrides = "".join(f'<Override PartName="/xl/{n}.xml" ContentType="{TYPE}.{t}+xml"/>' for n, t in types)
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">{overrides}</Types>',
        "_rels/.rels": links(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><sheets>'
        '<sheet name="S" sheetId="1" r:id="r0"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": links(
            ("worksheet", "worksheets/sheet1.xml"),
            ("sharedStrings", "sharedStrings.xml"),
            ("styles", "styles.xml"),
        ),
        "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>',
        "xl/sharedStrings.xml": f'<sst xmlns="{MAIN}">{"".join(strings)}</sst>',
    } | ({"xl/styles.xml": STYLES} if styles else {})
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name.replace("/", separator), text)
    return path


def cell(draw, strings, styles):
    """A value, with its attributes and content in one of the forms that it can be stored in."""
    text = "".join(draw.choices("aé7&<Ж", k=draw.randint(2, 6)))
    runs = f"<r><t>{escape(text[:1])}</t></r><r><t>{escape(text[1:])}</t></r>"
    rich = draw.choice([f"<t>{escape(text)}</t>", runs, f'{runs}<rPh sb="0" eb="1"><t>x</t></rPh>'])
    number, minutes = round(draw.uniform(-50, 2000), draw.randint(0, 4)), draw.randint(1500, 99_999)
    day = datetime(2027, 1, 1) + timedelta(draw.randrange(365), 900 * draw.randrange(96))
    strings.append(f"<si>{rich}</si>")
    forms = [
        (number, "", f"<v>{number}</v>"),
        (
            number,
            't="n"',
            f"<f>1+1</f><v>{number:e}</v>" if float(f"{number:e}") == number else f"<v>{number}</v>",
        ),
        (True, 't="b"', "<v>1</v>"),
        (text, 't="s"', f"<v>{len(strings) - 1}</v>"),
        (text, 't="str"', f'<f>"x"</f><v>{escape(text)}</v>'),
        (text, 't="inlineStr"', f"<is>{rich}</is>"),
        (text, 't="inlineStr"', f"<v>{escape(text)}</v><is>{rich}</is>"),
        (day, 't="d"', f"<v>{day.isoformat()}</v>"),
        (None, 's="0"', ""),
    ]
    if styles:
        forms += [
            (day, 's="1"', f"<v>{(day - datetime(1899, 12, 30)) / timedelta(1)}</v>"),
            (timedelta(minutes=minutes), 's="2"', f"<v>{minutes / 1440}</v>"),
        ]
    return draw.choice(forms)


def generated(path, seed):
    draw, strings, expected, rows = random.Random(seed), [], {}, []
    styles = draw.random() < 0.7
    for r in sorted(draw.sample(range(1, SIZE + 1), 4)):
        cells = []
        for c in sorted(draw.sample(range(1, SIZE + 1), 4)):
            expected[r, c], attributes, content = cell(draw, strings, styles)
            cells.append(f'<c r="{get_column_letter(c)}{r}" {attributes}>{content}</c>')
        if draw.random() < 0.1:
            draw.shuffle(cells)
        cut = draw.choice([4, 4, 1, 2])
        rows += [f'<row r="{r}">{"".join(part)}</row>' for part in (cells[:cut], cells[cut:]) if part]
    if draw.random() < 0.2:
        draw.shuffle(rows)
    separator = draw.choice("//\\")
    write(path, "".join(rows), strings, styles=styles, separator=separator)
    return {at: value for at, value in expected.items() if value is not None}, separator


def filled(rows):
    def plain(value):
        return datetime.combine(value, time()) if type(value) is date else value

    cells = ((r, c, value) for r, row in enumerate(rows, 1) for c, value in enumerate(row, 1))
    return {(r, c): plain(value) for r, c, value in cells if value not in (None, "")}


def ours(path):
    with open_file(path) as source:
        # Row by row, as a reader that stops early would ask.
        return filled([(source.values(Area("S", r, 1, r, SIZE)) or [[]])[0] for r in range(1, SIZE + 1)])


@pytest.mark.parametrize("seed", range(120))
def test_three_readers_agree(tmp_path, seed):
    path = tmp_path / "made.xlsx"
    expected, separator = generated(path, seed)
    assert ours(path) == expected
    sheet = CalamineWorkbook.from_path(path).get_sheet_by_name("S")
    assert filled(sheet.to_python(skip_empty_area=False)) == expected
    if separator == "/":  # openpyxl refuses the other
        assert filled(openpyxl.load_workbook(path, data_only=True)["S"].values) == expected


@pytest.mark.parametrize(
    ("style", "text", "hours"),
    [
        (2, "PT276H0M0.000S", 276),
        (0, "PT37H30M", 37.5),
        (2, "P1DT13H30M", 37.5),
        (2, "1899-12-31T13:30:00", 37.5),
    ],
)
def test_a_strict_duration_is_hours(tmp_path, style, text, hours):
    path = write(tmp_path / "strict.xlsx", f'<row r="1"><c r="A1" s="{style}" t="d"><v>{text}</v></c></row>')
    assert ours(path) == {(1, 1): timedelta(hours=hours)}


@pytest.mark.parametrize("seed", range(60))
def test_a_damaged_file_is_read_or_refused_in_words(tmp_path, seed):
    path, draw = tmp_path / "made.xlsx", random.Random(seed)
    generated(path, seed)
    with zipfile.ZipFile(path) as archive:
        parts = {name: bytearray(archive.read(name)) for name in archive.namelist()}
    data = draw.choice(list(parts.values()))
    for _ in range(3):
        at = draw.randrange(len(data))
        data[at : at + draw.randrange(3)] = draw.choice([b"", b"-1", b"99999999", b"ZZZZ", b'"', b"e999"])
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, bytes(content))
    try:
        assert all(max(at) <= SIZE for at in ours(path))
    except InputError as error:
        assert error.findings[0].remedy
