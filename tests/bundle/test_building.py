"""Building the download for Windows, from made-up parts. `.ci/windows` builds and installs the real one."""

import ast
import io
import os
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.utils import canonicalize_name

import xl_annual
from bundle import interpreter, wheels
from bundle.component import BuildError, sha256
from bundle.left_out import is_left_out
from bundle.packing import pack
from xl_annual.excel.addin.ribbon import tab_name
from xl_annual.excel.install.bundled import unpacking
from xl_annual.excel.install.bundled.layout import SetupError
from xl_annual.languages import speaking, tr, tr_in

PACKAGE = Path(xl_annual.__file__).parent


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def wheel(folder, name, files):
    about = {f"{name}-1.2.dist-info/METADATA": f"Name: {name}\nVersion: 1.2\n"}
    (path := folder / f"{name}-1.2-py3-none-any.whl").write_bytes(zipped(about | files))
    return wheels.read(path)[0]


def mark(path):
    """Linux has no such stream. An extended attribute follows moves, links and full copies as it does."""
    if sys.platform == "win32":
        Path(f"{path}:Zone.Identifier").write_text("[ZoneTransfer]\nZoneId=3\n")
        return
    try:
        os.setxattr(path, "user.zone", b"3")
    except (AttributeError, OSError):
        pytest.skip("files here take no extended attribute")


def is_marked(path):
    if sys.platform == "win32":
        return Path(f"{path}:Zone.Identifier").exists()
    return "user.zone" in os.listxattr(path)


@pytest.fixture
def embeddable(tmp_path):
    files = dict.fromkeys(("python.exe", "python313.dll", "python313._pth", "_ssl.pyd", "LICENSE.txt"), "x")
    path = tmp_path / "python-3.13.1-embed-amd64.zip"
    path.write_bytes(zipped(files | {"python313.zip": zipped({"os.pyc": "x"})}))
    return path


@pytest.fixture
def download(tmp_path, embeddable):
    python = interpreter.components(str(embeddable), sha256(embeddable.read_bytes()).upper(), tmp_path)
    inside = ("__init__.py", "pro/paid.py", "tests/test_it.py", "addin/xlwings.xlam")
    files = {f"xlwings/{name}": "" for name in inside} | {"xlwings-1.2.data/data/xlwings64.dll": "dll"}
    library = wheel(tmp_path, "xlwings", files | {"xlwings-1.2.dist-info/licenses/LICENSE.txt": "BSD"})
    product = wheel(tmp_path, "xl_annual", {"xl_annual/examples/hotel.py": ""})
    with zipfile.ZipFile(pack(product, [*python, library], tmp_path / "dist")) as bundle:
        bundle.extractall(tmp_path / "download")
    return tmp_path / "download"


def test_what_the_bundle_holds(download, embeddable):
    with zipfile.ZipFile(download / "setup" / "program.zip") as program:
        paths = {path.removeprefix("Lib/site-packages/") for path in program.namelist()}
        assert b"site-packages" in program.read("python313._pth")
    assert {"Lib/os.pyc", "xlwings64.dll", "xlwings/__init__.py", "xl_annual/examples/hotel.py"} <= paths
    assert not {"xlwings/pro/paid.py", "xlwings/tests/test_it.py", "xlwings/addin/xlwings.xlam"} & paths
    assert {path.parent.name for path in download.glob("Licences/*/LICENSE.txt")} == {"python", "xlwings"}
    contents = (download / "Contents.csv").read_text()
    assert f"python,3.13.1,{embeddable.name},{sha256(embeddable.read_bytes())}" in contents
    assert f"{sha256(b'dll')}  setup/program.zip/xlwings64.dll" in (download / "SHA256SUMS.txt").read_text()
    assert b"\r\n" in (download / "Install.cmd").read_bytes()


@pytest.mark.parametrize("published", [None, "0" * 64])
def test_a_python_without_its_published_hash_is_refused(embeddable, tmp_path, published):
    with pytest.raises(BuildError, match="--sha256"):
        interpreter.components(str(embeddable), published, tmp_path)


@pytest.mark.parametrize(
    ("code", "file"),
    [("en", "Read me.txt"), ("fr", "Lisez-moi.txt"), ("es", "Leame.txt"), ("de", "Liesmich.txt")],
)
def test_each_read_me_names_things_as_its_language_has_them(download, code, file):
    text = (download / file).read_bytes().decode()
    assert text.startswith("\ufeff") and "\r\n" in text
    with speaking(code):
        named = [tab_name(), tr_in("ribbon", "Open example"), tr("Test xl-annual in Excel")]
    assert [name for name in named if name not in " ".join(text.split())] == []


def test_nothing_is_shipped_without_its_licence(tmp_path):
    with pytest.raises(BuildError, match="No licence was found for bare"):
        pack(wheel(tmp_path, "xl_annual", {}), [wheel(tmp_path, "bare", {})], tmp_path)


def test_needs_are_judged_as_on_windows():
    needs = ["a>=2", "b", 'c; sys_platform == "win32"', 'd; sys_platform == "darwin"', 'e; extra == "x"']
    assert wheels.unmet(needs, {"a": "1.0", "b": "1.0"}) == needs[0:3:2]


def test_the_pins_meet_the_products_needs():
    pins = [line.split("==") for line in wheels.REQUIREMENTS.read_text().splitlines() if line[0] != "#"]
    needs = tomllib.loads((wheels.REQUIREMENTS.parents[1] / "pyproject.toml").read_text())["project"]
    assert wheels.unmet(needs["dependencies"], {canonicalize_name(name): pin for name, pin in pins}) == []


def test_the_product_imports_nothing_that_is_left_out():
    imported = set()
    for source in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {f"{start}{name.name}/".replace(".", "/") for name in node.names}
    own = {
        path.relative_to(PACKAGE.parent).as_posix() for path in PACKAGE.rglob("*.*") if path.suffix != ".pyc"
    }
    places = [f"{root}/{path}" for path in imported | own for root in ("Lib", "Lib/site-packages")]
    assert "scipy/sparse/csr_array/" in imported and is_left_out("Lib/site-packages/scipy/stats/norm/")
    assert list(filter(is_left_out, places)) == []


class TestInstalling:
    """Its Python is made up, so the two steps that would run in it are played here."""

    @pytest.fixture(autouse=True)
    def profile(self, tmp_path, monkeypatch):
        monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "Local"))
        monkeypatch.setattr(unpacking.folders, "startup_folder", lambda: tmp_path / "Excel" / "XLSTART")
        monkeypatch.setattr(unpacking, "_run", self.run)
        self.addin, self.root = tmp_path / "Excel/XLSTART/xl-annual.xlam", unpacking.layout.root()
        self.failing = None

    def run(self, home, step):
        if step == self.failing:
            raise SetupError("It broke.")
        (home / "xl-annual.xlam").write_text(home.name)
        return ""

    def state(self):
        return self.addin.read_text(), sorted(path.name for path in self.root.iterdir())

    def test_no_installed_file_inherits_the_mark_of_the_web(self, download):
        files = [path for path in download.rglob("*") if path.is_file()]
        for file in files:
            mark(file)
        assert all(map(is_marked, files))
        unpacking.install(download, print)
        assert not any(map(is_marked, [self.addin, *self.root.rglob("*")]))

    def test_an_upgrade_removes_only_older_versions(self, download):
        unpacking.install(download, print)
        (self.root / "my.xlsx").touch()
        unpacking.install(download, print)
        assert self.state() == ("app-1.2-2", ["app-1.2-2", "my.xlsx"])

    @pytest.mark.parametrize("fault", ["damaged", "Close Excel", "another window", "still there"])
    def test_a_refusal_leaves_the_old_version(self, download, monkeypatch, fault):
        unpacking.install(download, print)
        if fault == "damaged":
            with (download / "setup" / "program.zip").open("ab") as program:
                program.write(b"x")
        elif fault == "Close Excel":
            opened = Path.open
            held = self.addin.parent  # which cannot be opened either
            monkeypatch.setattr(
                Path, "open", lambda p, mode="r", *a, **k: opened(held if mode == "rb+" else p, mode, *a, **k)
            )
        elif fault == "another window":
            (self.root / "setup.lock").touch()
        self.failing, before = "try", self.state()
        with pytest.raises(SetupError, match=fault):
            unpacking.install(download, print)
        assert self.state() == before

    def test_the_old_version_stays_until_the_new_one_is_registered(self, download):
        unpacking.install(download, print)
        self.failing = "register"
        with pytest.raises(SetupError, match="Run Install again"):
            unpacking.install(download, print)
        assert self.state() == ("app-1.2-2", ["app-1.2", "app-1.2-2"])
