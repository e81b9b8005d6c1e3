"""The product and its libraries, as wheels for Windows."""

import re
import sys
import zipfile
from collections.abc import Iterable, Mapping
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from bundle.component import BuildError, Component, run, sha256
from bundle.interpreter import VERSION

REQUIREMENTS = Path(__file__).with_name("requirements.txt")

# pip judges markers by the system that it runs on, so the list is fixed, and checked here.
_WINDOWS = {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt",
            "python_version": VERSION, "python_full_version": f"{VERSION}.0", "extra": ""}  # fmt: skip
_LICENCE = re.compile(r"[^/]+\.dist-info/(?:licenses/(.+)|((?:LICEN[CS]E|COPYING|NOTICE|AUTHORS).*))", re.I)


def components(scratch: Path) -> list[Component]:
    """The product comes first."""
    pip = sys.executable, "-m", "pip"
    target = "--platform", "win_amd64", "--python-version", VERSION, "--only-binary", ":all:"
    run(*pip, "wheel", "--no-deps", "--wheel-dir", scratch / "product", REQUIREMENTS.parents[1])
    run(*pip, "download", "--no-deps", "--dest", scratch, *target, "--requirement", REQUIREMENTS)
    found = [read(wheel) for wheel in (*scratch.glob("product/*.whl"), *sorted(scratch.glob("*.whl")))]
    needs = [need for _, own in found for need in own]
    if lacking := unmet(needs, {component.name: component.version for component, _ in found}):
        raise BuildError(f"{REQUIREMENTS} does not meet these needs: {', '.join(lacking)}. Pin them there.")
    return [component for component, _ in found]


def unmet(needs: Iterable[str], versions: Mapping[str, str]) -> list[str]:
    def is_met(need: Requirement) -> bool:
        version = versions.get(canonicalize_name(need.name))
        is_for_us = need.marker is None or need.marker.evaluate(_WINDOWS)
        return not is_for_us or (version is not None and version in need.specifier)

    return [need for need in needs if not is_met(Requirement(need))]


def read(wheel: Path) -> tuple[Component, list[str]]:
    """The wheel, and what it needs."""
    with zipfile.ZipFile(wheel) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}
    about = message_from_bytes(
        next(v for k, v in parts.items() if re.fullmatch(r"[^/]+\.dist-info/METADATA", k))
    )
    files = {place: content for name, content in parts.items() if (place := _place(name))}
    licences = {
        at[1] or at[2]: content for name, content in parts.items() if (at := _LICENCE.fullmatch(name))
    }
    name, digest = canonicalize_name(about["Name"]), sha256(wheel.read_bytes())
    component = Component(name, about["Version"], wheel.name, digest, files, licences)
    return component, about.get_all("Requires-Dist", [])


def _place(name: str) -> str | None:
    """DLLs that are looked for by name go beside python.exe."""
    if beside := re.fullmatch(r"(?:[^/]+\.data/data|pywin32_system32)/([^/]+\.dll)", name):
        return beside[1]
    return None if re.match(r"[^/]+\.data/", name) else f"Lib/site-packages/{name}"
