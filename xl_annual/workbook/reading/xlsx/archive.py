"""Opens a workbook's zip archive, or says what else the file is and what to do about it."""

import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.parsers import expat

from xl_annual.domain.errors import InputError
from xl_annual.languages import msgid, number, tr
from xl_annual.workbook.reading.log import refusal

MEGABYTE = 1_000_000
MAX_UNPACKED = 1000 * MEGABYTE
MAX_PART = 64 * MEGABYTE  # any part but a sheet, since it is held in memory
CHUNK = 1 << 18

DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, NotImplementedError,
          LookupError, ValueError, RuntimeError, lzma.LZMAError)  # fmt: skip
SAVE_AS = msgid("Open it in Excel, and use File > Save As to save it as an Excel Workbook (.xlsx).")
SLIM = msgid("Copy the inputs into a new workbook, without other sheets or unused formatting.")
OLE = bytes.fromhex("d0cf11e0a1b11ae1")


def damaged(name: str) -> InputError:
    return refusal(
        tr("{name} is damaged or incomplete.", name=name),
        tr("Copy or download it again, or repair it in Excel with File > Open > Open and Repair."),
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
        raise refusal(
            tr("{name} is the lock file kept beside an open workbook.", name=name),
            tr("Use {name} itself.", name=real),
        )
    try:
        if not path.is_file():
            message = (
                tr("{path} is not a file.", path=path)
                if path.exists()
                else tr("{path} does not exist.", path=path)
            )
            raise refusal(message, tr("Give the path of an .xlsx or .xlsm workbook."))
        with path.open("rb") as file:
            head = file.read(MEGABYTE)
            file.seek(max(0, path.stat().st_size - MEGABYTE))
            tail = file.read()
    except OSError as error:
        raise refusal(
            tr("{path} cannot be opened ({cause}).", path=path, cause=error.strerror),
            tr("Close it in other programs, and check that you may read it."),
        ) from None
    if not head:
        raise refusal(
            tr("{name} is empty.", name=name),
            tr("If it is in a cloud folder, let it download, then try again."),
        )
    if head.startswith(OLE):
        if "EncryptedPackage".encode("utf-16-le") in head + tail or path.suffix.lower() != ".xls":
            raise refusal(
                tr(
                    "{name} is protected by a password or a sensitivity label, "
                    "or is an old .xls file renamed.",
                    name=name,
                ),
                tr(
                    "Open it in Excel, remove the password under File > Info, and save a copy as .xlsx. Or "
                    "use the add-in's buttons on the open workbook."
                ),
            )
        raise refusal(tr("{name} is in the old .xls format.", name=name), tr(SAVE_AS))
    if not head.startswith(b"PK"):
        if path.suffix.lower() in (".xls", ".xlsb", ".ods", ".fods", ".xml"):
            raise refusal(tr("{name} is in the {suffix} format.", name=name, suffix=path.suffix), tr(SAVE_AS))
        text = b"\0" not in head[:1000] or head.startswith((b"\xff\xfe", b"\xfe\xff"))
        raise refusal(
            tr("{name} is a CSV or other text file, not an .xlsx or .xlsm workbook.", name=name)
            if text
            else tr("{name} is not an .xlsx or .xlsm workbook.", name=name),
            tr("Make a template with 'xl-annual new FILE', and paste the data into its tables."),
        )


def _refuse_other_archives(archive: zipfile.ZipFile, name: str) -> None:
    parts = set(archive.namelist())
    if "xl/workbook.bin" in parts:
        raise refusal(tr("{name} is in the binary .xlsb format.", name=name), tr(SAVE_AS))
    if {"mimetype", "content.xml"} <= parts:
        raise refusal(tr("{name} is in the OpenDocument (.ods) format.", name=name), tr(SAVE_AS))
    if any(part.flag_bits & 1 for part in archive.infolist()):
        raise refusal(
            tr("{name} is a zip archive with a password.", name=name),
            tr("Unpack the workbook from it first."),
        )
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > MAX_UNPACKED:
        raise refusal(
            tr(
                "{name} unpacks to {size} MB. The limit is {most} MB.",
                name=name,
                size=number(unpacked // MEGABYTE, ","),
                most=number(MAX_UNPACKED // MEGABYTE, ","),
            ),
            tr(SLIM),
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
            tr(
                "The workbook's text or formats ({part}) unpack to {size} MB. The limit is {most} MB.",
                part=part,
                size=number(size // MEGABYTE, ","),
                most=MAX_PART // MEGABYTE,
            ),
            tr(SLIM),
        )
    for chunk in chunks(archive, part):
        parser.Parse(chunk)
    parser.Parse(b"", True)
