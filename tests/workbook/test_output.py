import errno
import os
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import outcomes
from xl_annual.domain.errors import InputError
from xl_annual.workbook.drawing.results import write_result
from xl_annual.workbook.output import OutputError, fresh_path, refuse_input, safe_names, write_whole
from xl_annual.workbook.reading import read_file

# Stops for good once the first parts of the new workbook are on the disk.
STALLED_WRITER = """
import sys, time, zipfile
from tests import outcomes
from xl_annual.workbook.drawing.results import write_result
from xl_annual.workbook.output import write_whole

class Stalling(list):
    def __init__(self, archive):
        self.archive = archive
    def append(self, part):
        super().append(part)
        if len(self) == 5:
            self.archive.fp.flush()
            print(self.archive.fp.tell(), flush=True)
            time.sleep(600)

start = zipfile.ZipFile.__init__
def stalling(self, *arguments, **options):
    start(self, *arguments, **options)
    self.filelist = Stalling(self)
zipfile.ZipFile.__init__ = stalling
write_whole(sys.argv[1], lambda path: write_result(path, outcomes.replanned()))
"""


@pytest.fixture
def older(tmp_path):
    (tmp_path / "work").mkdir()
    path = tmp_path / "work" / "result.xlsx"
    path.write_text("older")
    return path


@pytest.fixture
def documents(tmp_path, monkeypatch):
    (tmp_path / "documents").mkdir()
    monkeypatch.setattr("platformdirs.user_documents_path", lambda: tmp_path / "documents")
    return tmp_path / "documents"


def newer(path):
    path.write_text("newer")


def test_a_file_is_replaced_and_nothing_else_is_left(older):
    assert write_whole(older, newer) == older
    assert [path.read_text() for path in older.parent.iterdir()] == ["newer"]


def test_a_process_killed_while_it_writes_leaves_the_older_result(older):
    write_result(older, outcomes.planned())
    before = older.read_bytes()
    command = [sys.executable, "-c", STALLED_WRITER, str(older)]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE) as writer:
        try:
            assert int(writer.stdout.readline()) > 0
        finally:
            writer.kill()
    assert older.read_bytes() == before
    assert read_file(older, "adopt").plan_hours.tolist() == [[40] * 4]


@pytest.mark.parametrize("fault", [KeyboardInterrupt, ValueError])
def test_an_interrupted_write_leaves_nothing(older, fault):
    def write(path):
        newer(path)
        raise fault

    with pytest.raises(fault):
        write_whole(older, write, rescue=True)
    assert [path.read_text() for path in older.parent.iterdir()] == ["older"]


def test_a_full_disk(older, documents):
    def write(path):
        newer(path)
        if path.parent == older.parent:
            raise xlsxwriter.exceptions.FileCreateError(OSError(errno.ENOSPC, "No space left on device"))

    with pytest.raises(OutputError, match="disk is full"):
        write_whole(older, write)
    assert write_whole(older, write, rescue=True) == documents / "result.xlsx"
    assert [path.read_text() for path in (*older.parent.iterdir(), *documents.iterdir())] == [
        "older",
        "newer",
    ]


def test_a_read_only_folder(older, documents, monkeypatch):
    touch = Path.touch

    def refused(self, **options):
        if self.parent == older.parent.resolve():
            raise PermissionError(errno.EACCES, "Permission denied")
        touch(self, **options)

    older.parent.chmod(0o555)
    try:
        if os.access(older.parent, os.W_OK):
            monkeypatch.setattr(Path, "touch", refused)  # the system lets an administrator write anyway
        with pytest.raises(OutputError, match="read-only"):
            write_whole(older, newer)
        assert write_whole(older, newer, rescue=True).parent == documents
    finally:
        older.parent.chmod(0o755)
    assert older.read_text() == "older"


@pytest.mark.parametrize("system", ["windows", "mac"])
def test_a_result_that_is_open_in_excel(older, monkeypatch, system):
    replace = Path.replace

    def locked(self, target):
        if target == older.resolve():
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return replace(self, target)

    if system == "windows" or os.name == "nt":
        monkeypatch.setattr(Path, "replace", locked)
    else:
        older.with_name("~$result.xlsx").touch()
    with pytest.raises(OutputError, match="open in another program"):
        write_whole(older, newer)
    saved = write_whole(older, newer, rescue=True)
    assert (saved.name, saved.read_text(), older.read_text()) == ("result-2.xlsx", "newer", "older")


def test_a_missing_folder_and_a_folder_as_the_name(tmp_path):
    with pytest.raises(OutputError, match="There is no folder"):
        write_whole(tmp_path / "gone" / "result.xlsx", newer)
    with pytest.raises(OutputError, match="It is a folder"):
        write_whole(tmp_path, newer)


def test_fresh_paths(older):
    older.with_name("result-plan.xlsx").touch()
    assert fresh_path(older.with_suffix(".xlsm"), "plan", ".xlsx").name == "result-plan-2.xlsx"


def test_the_input_is_refused_under_any_name(older):
    link = older.with_name("link.xlsx")
    link.hardlink_to(older)
    for out in (older, older.parent / ".." / "work" / older.name, link):
        with pytest.raises(InputError, match="never written over"):
            refuse_input(out, older)
    refuse_input(older.with_name("other.xlsx"), older)


def test_safe_names_stay_recognisable():
    names = ["=1+1", "+34 600", "@home", "007", "3-4", "../up", "A/B", "a:b", "NUL", "..", "a_b (2)"]
    safe = [
        "=1+1",
        "+34 600",
        "@home",
        "007",
        "3-4",
        "_up",
        "A_B",
        "a_b (2)",
        "_NUL",
        "unnamed",
        "a_b (2) (2)",
    ]
    assert safe_names(names) == safe


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(st.lists(st.text(max_size=50) | st.text("aAßé\u0301😀./\\' ", max_size=40), max_size=8))
def test_safe_names_neither_escape_nor_collide(names):
    safe = safe_names(names * 2)
    assert len({unicodedata.normalize("NFC", name).casefold() for name in safe}) == 2 * len(names)
    book = xlsxwriter.Workbook(None, {"in_memory": True})
    for name in safe:
        book.add_worksheet(name)  # raises on a name that Excel would refuse
        assert not set(name) & set('<>:"/\\|?*\0')
        assert name == name.strip(". ")
