"""The least .xlsb file with one sheet of text and numbers. No library here writes the format."""

import struct
import zipfile

RELATIONS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    '<Relationship Id="rId1" Target="{}" '
    'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}"/></Relationships>'
)


def _short(number):
    return bytes([number]) if number < 128 else bytes([number % 128 + 128, number // 128])


def _record(kind, body=b""):
    return _short(kind) + _short(len(body)) + body


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def write_xlsb(path, rows):
    sheet = (
        _record(129) + _record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1)) + _record(145)
    )
    for r, row in enumerate(rows):
        sheet += _record(0, struct.pack("<I", r) + bytes(13))
        for c, value in enumerate(row):
            at = struct.pack("<2I", c, 0)
            sheet += (
                _record(6, at + _text(value))
                if isinstance(value, str)
                else _record(5, at + struct.pack("<d", value))
            )
    entry = _record(156, struct.pack("<2I", 0, 1) + _text("rId1") + _text("Clock"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", RELATIONS.format("xl/workbook.bin", "officeDocument"))
        archive.writestr("xl/_rels/workbook.bin.rels", RELATIONS.format("worksheets/sheet1.bin", "worksheet"))
        archive.writestr("xl/workbook.bin", _record(131) + _record(143) + entry + _record(144) + _record(132))
        archive.writestr("xl/worksheets/sheet1.bin", sheet + _record(146) + _record(130))
