"""python -m bundle --python FILE --sha256 HASH, or python -m bundle --python conda-forge."""

import argparse
import sys
import tempfile
from pathlib import Path

from bundle import interpreter, wheels
from bundle.component import BuildError
from bundle.packing import pack


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bundle", description="Builds the download for Windows.")
    parser.add_argument(
        "--python",
        required=True,
        metavar="SOURCE",
        help=f"python.org's 64-bit embeddable package of Python {interpreter.VERSION}; or 'conda-forge', to "
        "have micromamba fetch its build; or a folder in which micromamba has installed that",
    )
    parser.add_argument("--sha256", metavar="HASH", help="the embeddable package's published hash")
    parser.add_argument("--to", type=Path, default=Path("dist"), metavar="FOLDER", help="default: dist")
    given = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            python = interpreter.components(given.python, given.sha256, Path(scratch) / "python")
            product, *libraries = wheels.components(Path(scratch) / "wheels")
            bundle = pack(product, [*python, *libraries], given.to)
    except BuildError as error:
        sys.exit(str(error))
    print(f"Wrote {bundle} ({bundle.stat().st_size / 1e6:.1f} MB).")


if __name__ == "__main__":
    main()
