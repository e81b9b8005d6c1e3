"""One piece of software in the bundle."""

import hashlib
import subprocess
from dataclasses import dataclass
from pathlib import Path


class BuildError(Exception):
    """Its text says what to do."""


@dataclass(frozen=True)
class Component:
    name: str
    version: str
    origin: str  # the name of the file that it came in
    sha256: str  # of that file
    files: dict[str, bytes]  # by their paths beside python.exe
    licences: dict[str, bytes]


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def run(*command: str | Path) -> None:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise BuildError(f"This failed: {' '.join(map(str, command))}\n{done.stdout}{done.stderr}")
