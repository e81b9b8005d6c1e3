"""Opens a workbook's zip archive, or says what else the file is and what to do about it."""

import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.parsers import expat

from xl_annual.domain.errors import InputError
from xl_annual.workbook.reading.log import refusal

MEGABYTE = 1_000_000
MAX_UNPACKED = 1000 * MEGABYTE
MAX_PART = 64 * MEGABYTE  # any part but a sheet, since it is held in memory
CHUNK = 1 << 18

DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, NotImplementedError,
          LookupError, ValueError, RuntimeError, lzma.LZMAError)  # fmt: skip
SAVE_AS = "Open it in Excel, and use File > Save As to save it as an Excel Workbook (.xlsx)."
SLIM = "Copy the inputs into a new workbook, without other sheets or unused formatting."
OLE = bytes.fromhex("d0cf11e0a1b11ae1")


def damaged(name: str) -> InputError:
    return refusal(
        f"{name} is damaged or incomplete.",
        "Copy or download it again, or repair it in Excel with File > Open > Open and Repair.",
    )


@contextmanager
def open_archive(path: Path) -> Iterator[zipfile.ZipFile]:
    _refuse_other_files(path)
    # Opened here because ZipFile keeps its own handle for as long as a sheet is half read.
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
        except DAMAGE:
            raise damaged(path.name) from None
        # Some programs on Windows write their own separator into the names.
        for part in archive.infolist():
            part.filename = part.filename.replace("\\", "/").lstrip("/")
        archive.NameToInfo = {part.filename: part for part in archive.infolist()}
        _refuse_other_archives(archive, path.name)
        yield archive


def _refuse_other_files(path: Path) -> None:
    name = path.name
    if name.startswith(("~$", ".~lock.")):
        real = name.removeprefix("~$").removeprefix(".~lock.").removesuffix("#")
        raise refusal(f"{name} is the lock file kept beside an open workbook.", f"Use {real} itself.")
    try:
        if not path.is_file():
            what = "is not a file" if path.exists() else "does not exist"
            raise refusal(f"{path} {what}.", "Give the path of an .xlsx or .xlsm workbook.")
        with path.open("rb") as file:
            head = file.read(MEGABYTE)
            file.seek(max(0, path.stat().st_size - MEGABYTE))
            tail = file.read()
    except OSError as error:
        raise refusal(
            f"{path} cannot be opened ({error.strerror}).",
            "Close it in other programs, and check that you may read it.",
        ) from None
    if not head:
        raise refusal(f"{name} is empty.", "If it is in a cloud folder, let it download, then try again.")
    if head.startswith(OLE):
        if "EncryptedPackage".encode("utf-16-le") in head + tail or path.suffix.lower() != ".xls":
            raise refusal(
                f"{name} is protected by a password or a sensitivity label, or is an old .xls file renamed.",
                "Open it in Excel, remove the password under File > Info, and save a copy as .xlsx. "
                "Or use the add-in's buttons on the open workbook.",
            )
        raise refusal(f"{name} is in the old .xls format.", SAVE_AS)
    if not head.startswith(b"PK"):
        if path.suffix.lower() in (".xls", ".xlsb", ".ods", ".fods", ".xml"):
            raise refusal(f"{name} is in the {path.suffix} format.", SAVE_AS)
        text = b"\0" not in head[:1000] or head.startswith((b"\xff\xfe", b"\xfe\xff"))
        raise refusal(
            f"{name} is {'a CSV or other text file, ' if text else ''}not an .xlsx or .xlsm workbook.",
            "Make a template with 'xl-annual new FILE', and paste the data into its tables.",
        )


def _refuse_other_archives(archive: zipfile.ZipFile, name: str) -> None:
    parts = set(archive.namelist())
    if "xl/workbook.bin" in parts:
        raise refusal(f"{name} is in the binary .xlsb format.", SAVE_AS)
    if {"mimetype", "content.xml"} <= parts:
        raise refusal(f"{name} is in the OpenDocument (.ods) format.", SAVE_AS)
    if any(part.flag_bits & 1 for part in archive.infolist()):
        raise refusal(f"{name} is a zip archive with a password.", "Unpack the workbook from it first.")
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > MAX_UNPACKED:
        raise refusal(
            f"{name} unpacks to {unpacked // MEGABYTE:,} MB. The limit is {MAX_UNPACKED // MEGABYTE:,} MB.",
            SLIM,
        )


def chunks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as stream:
        while chunk := stream.read(CHUNK):
            # No cell holds this much, and the parser would keep all of it.
            if len(chunk) == CHUNK and b"<" not in chunk:
                raise ValueError("Endless text")
            yield chunk


def new_parser() -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise ValueError("A workbook has no document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def parse_whole(archive: zipfile.ZipFile, part: str, parser: expat.XMLParserType) -> None:
    size = archive.getinfo(part).file_size
    if size > MAX_PART:
        raise refusal(
            f"The workbook's text or formats ({part}) unpack to {size // MEGABYTE:,} MB. "
            f"The limit is {MAX_PART // MEGABYTE} MB.",
            SLIM,
        )
    for chunk in chunks(archive, part):
        parser.Parse(chunk)
    parser.Parse(b"", True)
