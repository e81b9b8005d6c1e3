"""Python for Windows, from python.org's embeddable package or from conda-forge, in one layout."""

import io
import json
import re
import shutil
import zipfile
from pathlib import Path, PurePosixPath

from bundle.component import BuildError, Component, run, sha256

VERSION = "3.13"
STEM = "python" + VERSION.replace(".", "")

# Windows 10 has its own C runtime, and the rest serve what is left out.
_UNUSED_PACKAGES = {"ucrt", "tk", "pip", "vcomp14", "libsqlite"}
_CONDA_FILES = re.compile(
    r"(Library/bin/)?(?!vcamp|vccorlib|concrt)[^/]+\.dll|pythonw?\.exe|DLLs/.*|Lib/(?!site-packages/).*"
)


def components(source: str, published_hash: str | None, scratch: Path) -> list[Component]:
    if source == "conda-forge":
        if not (micromamba := shutil.which("micromamba")):
            raise BuildError("micromamba was not found. Install it, or give python.org's embeddable package.")
        channel = ("--override-channels", "--channel", source, "--platform", "win-64")
        run(micromamba, "create", "--yes", "--prefix", scratch, *channel, f"python={VERSION}")
        found = _from_conda(scratch)
    elif Path(source).is_dir():
        found = _from_conda(Path(source))
    else:
        found = [_embeddable(Path(source), published_hash)]
    if not any(f"{STEM}.dll" in component.files for component in found):
        raise BuildError(f"{source} does not hold Python {VERSION} for Windows.")
    return found


def _embeddable(file: Path, published_hash: str | None) -> Component:
    if not file.is_file():
        raise BuildError(f"There is no file {file}.")
    content = file.read_bytes()
    if sha256(content) != (published_hash or "").lower():
        raise BuildError(
            f"Give the hash that is published for {file.name} as --sha256. It must match the file."
        )
    if not (named := re.fullmatch(r"python-([\d.]+)-embed-amd64\.zip", file.name)):
        raise BuildError(f"{file.name} is not named like python-{VERSION}.0-embed-amd64.zip.")
    files = _unzipped(content)
    if library := files.pop(f"{STEM}.zip", None):
        files |= {f"Lib/{path}": module for path, module in _unzipped(library).items()}
    licences = {name: files.pop(name) for name in ["LICENSE.txt"] if name in files}
    return Component("python", named[1], file.name, sha256(content), files, licences)


def _unzipped(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def _from_conda(prefix: Path) -> list[Component]:
    """micromamba has checked each package against the channel's hash."""
    found = []
    for record in sorted(prefix.glob("conda-meta/*.json")):
        package = json.loads(record.read_text(encoding="utf-8"))
        paths = [] if package["name"] in _UNUSED_PACKAGES else package["files"]
        files = {
            path.removeprefix("Library/bin/"): (prefix / path).read_bytes()
            for path in paths
            if _CONDA_FILES.fullmatch(path) and PurePosixPath(path).suffix != ".pyc"
        }
        if files:
            texts = Path(package["extracted_package_dir"]) / "info" / "licenses"
            licences = {text.name: text.read_bytes() for text in texts.rglob("*") if text.is_file()}
            found.append(
                Component(
                    package["name"], package["version"], package["fn"], package["sha256"], files, licences
                )
            )
    return found
