"""Packs the sources into an .xlam, and reads one back."""

import re
import tempfile
import zipfile
from pathlib import Path

from pyopenvba import ExcelFile

from xl_annual.excel.addin import sources
from xl_annual.excel.addin.ribbon import ribbon
from xl_annual.languages import speaking

RIBBON_PART = "customUI/customUI.xml"
_RIBBON_LINK = (
    '<Relationship Id="ribbon" Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"'
    f' Target="{RIBBON_PART}"/></Relationships>'
)


def assemble(path: Path, record: sources.Record) -> None:
    with tempfile.TemporaryDirectory() as folder:
        bare = Path(folder) / "bare.xlam"
        with ExcelFile.create_new(bare) as book:
            project = book.vba_project()
            for name, code in sources.vba_modules(record).items():
                if name in book.module_names():
                    book.set_module(name, book.get_module(name) + code)
                else:
                    project.add_module(name, code)
            project.delete_module("Module1")
            book.save()
        with zipfile.ZipFile(bare) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
            for part in old.namelist():
                new.writestr(part, _edited(part, old.read(part)))
            new.writestr(RIBBON_PART, _ribbon(record))


def modules_in(path: Path) -> dict[str, str]:
    """The code of each module, without the attributes that head it."""
    with ExcelFile(path) as book:
        return {
            name: re.sub(r"\A(Attribute .*\n)*", "", book.get_module(name)) for name in book.module_names()
        }


def is_current(path: Path, record: sources.Record) -> bool:
    """Whether this version of the product would assemble the same code and ribbon, in its language."""
    with zipfile.ZipFile(path) as package:
        drawn = package.read(RIBBON_PART).decode()
    return drawn == _ribbon(record) and sources.vba_modules(record).items() <= modules_in(path).items()


def _ribbon(record: sources.Record) -> str:
    with speaking(record.language):
        return ribbon()


def _edited(part: str, content: bytes) -> bytes:
    if part == "_rels/.rels":
        return content.replace(b"</Relationships>", _RIBBON_LINK.encode())
    if part == "docProps/core.xml":
        # The blank file names the person who first saved it.
        return re.sub(rb"(<dc:creator>|<cp:lastModifiedBy>)[^<]*", rb"\1xl-annual", content)
    return content
