"""The small parts of a workbook file: its lists of sheets, names, formats and text."""

import posixpath
import re
import zipfile
from collections.abc import Collection
from dataclasses import dataclass
from urllib.parse import unquote

from xl_annual.workbook.reading.xlsx.archive import new_parser, parse_whole

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
# The built-in formats that change a number's meaning, by a code of the same sort.
_BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 46), "h:mm"),
    **dict.fromkeys((45, 47), "mm:ss"),
}


@dataclass
class Element:
    tag: str
    parent: str
    attributes: dict[str, str]
    text: str = ""


def local(tag: str) -> str:
    return tag.rpartition(":")[2]


def unescape(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def is_on(flag: str | None) -> bool:
    return flag in ("1", "true")


def elements(archive: zipfile.ZipFile, part: str, tags: Collection[str]) -> list[Element]:
    found: list[Element] = []
    path = [""]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if local(tag) in tags:
            found.append(Element(local(tag), path[-1], {local(k): v for k, v in attributes.items()}))
        path.append(local(tag))

    def text(data: str) -> None:
        if path[-1] in tags:
            found[-1].text += data

    parser = new_parser()
    parser.StartElementHandler, parser.CharacterDataHandler = start, text
    parser.EndElementHandler = lambda _: path.pop()
    parse_whole(archive, part, parser)
    return found


def relations(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The sort and the path of each part to which `part` links, by the link's id."""
    folder, name = posixpath.split(part)
    stored = {path.lower(): path for path in archive.namelist()}
    listing = stored.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
    links = {}
    for link in elements(archive, listing, {"Relationship"}) if listing else ():
        path = posixpath.normpath(
            posixpath.join(folder, unquote(link.attributes["Target"]).replace("\\", "/"))
        ).lstrip("/")
        sort = link.attributes["Type"].rpartition("/")[2]
        links[link.attributes["Id"]] = (sort, stored.get(path.lower(), path))
    return links


def format_codes(archive: zipfile.ZipFile, part: str) -> list[str]:
    """The number format of each cell style."""
    found = elements(archive, part, {"numFmt", "xf"})
    codes = _BUILT_IN | {
        int(e.attributes["numFmtId"]): e.attributes.get("formatCode", "")
        for e in found
        if e.parent == "numFmts"
    }
    return [codes.get(int(e.attributes.get("numFmtId", 0)), "") for e in found if e.parent == "cellXfs"]


def shared_strings(archive: zipfile.ZipFile, part: str) -> list[str]:
    strings: list[str] = []
    pieces: list[str] = []
    parser = new_parser()
    phonetic = False

    def start(tag: str, _: object) -> None:
        nonlocal phonetic
        tag = local(tag)
        if tag == "t" and not phonetic:
            parser.CharacterDataHandler = pieces.append
        elif tag == "rPh":
            phonetic = True

    def end(tag: str) -> None:
        nonlocal phonetic
        parser.CharacterDataHandler = None
        if local(tag) == "si":
            strings.append(unescape("".join(pieces)))
            pieces.clear()
            phonetic = False

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parse_whole(archive, part, parser)
    return strings
