"""Makes an unzipped bundle a later version: other_version.py FOLDER VERSION [MODULE-TO-BREAK]."""

import hashlib
import re
import sys
import warnings
import zipfile
from pathlib import Path

folder, version, broken = Path(sys.argv[1]), sys.argv[2], sys.argv[3:]
program = folder / "setup" / "program.zip"
old_hash = hashlib.sha256(program.read_bytes()).hexdigest()

warnings.filterwarnings("ignore", "Duplicate name")  # the later of the two counts
with zipfile.ZipFile(program, "a") as archive:
    (about,) = (name for name in archive.namelist() if re.search(r"/xl_annual-.*/METADATA$", name))
    archive.writestr(about, re.sub(r"(?m)^Version: .*", f"Version: {version}", archive.read(about).decode()))
    for module in broken:
        archive.writestr(f"Lib/site-packages/{module}", "raise ImportError('This library is broken.')")

sums, contents = folder / "SHA256SUMS.txt", folder / "Contents.csv"
sums.write_text(sums.read_text().replace(old_hash, hashlib.sha256(program.read_bytes()).hexdigest()))
contents.write_text(re.sub(r"(?m)^xl-annual,[^,]*", f"xl-annual,{version}", contents.read_text()))
