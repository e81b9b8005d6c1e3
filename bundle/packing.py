"""Lays the bundle out. The program is one zip inside it, since Explorer is slow over thousands of files."""

import csv
import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from bundle.component import BuildError, Component, sha256
from bundle.interpreter import STEM
from bundle.left_out import is_left_out

_TEXTS = Path(__file__).with_name("files")
# With a ._pth file Python seeks modules nowhere else: not by the registry, nor among the user's packages.
_SEARCH = (".", "DLLs", "Lib", *(f"Lib/site-packages{end}" for end in ("", "/win32", "/win32/lib")))
_SETUP_SEARCH = (".", "DLLs", "Lib/site-packages", "program.zip/Lib", "program.zip/Lib/site-packages")
# What the installer cannot load from a zip: programs, and the packages that open files of their own.
_SETUP_FILES = re.compile(
    r"python\.exe|python\d+\.dll|vcruntime140(_1)?\.dll|zlib\.dll|(DLLs/)?_ctypes\.pyd|(lib)?ffi-\d+\.dll"
    r"|Lib/site-packages/(babel/.*|xl_annual/((excel/(install/)?)?__init__\.py|excel/folders\.py"
    r"|(languages|user|excel/install/bundled)/.*))"
)
_DATE = (2020, 1, 1, 0, 0, 0)  # so that the same components give the same bytes


def pack(product: Component, others: Sequence[Component], folder: Path) -> Path:
    if bare := [component.name for component in others if not component.licences]:
        raise BuildError(f"No licence was found for {', '.join(bare)}, so it cannot be shipped.")
    everything = [product, *others]
    about = {f"Licences/{c.name}/{name}": text for c in everything for name, text in c.licences.items()}
    about["Contents.csv"] = _contents(everything)
    program = {path: data for c in everything for path, data in c.files.items() if not is_left_out(path)}
    program |= {f"{STEM}._pth": _lines(_SEARCH), **about}
    files = {f"setup/{path}": data for path, data in program.items() if _SETUP_FILES.fullmatch(path)}
    files |= {f"setup/{STEM}._pth": _lines(_SETUP_SEARCH), "setup/program.zip": _zipped(program), **about}
    for text in _TEXTS.iterdir():
        files[text.name] = _lines(_text_of(text).splitlines())
    programs = {
        f"setup/program.zip/{p}": d for p, d in program.items() if p.endswith((".exe", ".dll", ".pyd"))
    }
    files["SHA256SUMS.txt"] = _lines([f"{sha256(d)}  {p}" for p, d in sorted((files | programs).items())])

    folder.mkdir(parents=True, exist_ok=True)
    bundle = folder / f"{product.name}-{product.version}-windows.zip"
    unfinished = bundle.with_suffix(".part")
    unfinished.write_bytes(_zipped(files))
    return unfinished.replace(bundle)


def _text_of(file: Path) -> str:
    """cmd reads a script by the computer's code page. Notepad needs a mark to be sure of UTF-8."""
    if file.suffix == ".cmd":
        return file.read_text(encoding="ascii")
    return "\ufeff" + file.read_text(encoding="utf-8")


def _contents(components: Sequence[Component]) -> bytes:
    rows = [(c.name, c.version, c.origin, c.sha256) for c in components]
    csv.writer(text := io.StringIO()).writerows([("Name", "Version", "From", "SHA-256"), *rows])
    return text.getvalue().encode()


def _lines(lines: Sequence[str]) -> bytes:
    return "".join(f"{line}\r\n" for line in lines).encode()


def _zipped(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for path, data in sorted(files.items()):
            method = zipfile.ZIP_STORED if path.endswith(".zip") else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(path, _DATE), data, method)
    return content.getvalue()
