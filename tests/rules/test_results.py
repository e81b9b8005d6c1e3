"""What results, notices and the council's copy show under an agreement's rules."""

import zipfile

import openpyxl
import pytest

from tests.formats.rules import under_rules
from tests.notices import marked
from tests.typed import ANA, BEN


@pytest.fixture
def folder(cli, tmp_path):
    under_rules().book.save("year.xlsx")
    ran = cli(
        "replan", "year.xlsx", "-o", "new.xlsx", "--notices", "notices", "--council", "council.xlsx", "--json"
    )
    assert ran.status == 0, ran.err
    return tmp_path / "work", ran.json


def rows(path, sheet=None):
    book = openpyxl.load_workbook(path)
    found = (book[sheet] if sheet else book.active).values
    return [cells for row in found if (cells := [cell for cell in row if cell is not None])]


def test_the_summary_states_each_rule_and_the_council_sees_no_name(folder):
    path, summary = folder
    stated = summary["rules_in_force"]
    assert "At most 42 hours a week on average over each block of 4 weeks" in stated["Four weeks"]
    assert "Any run of them" in stated["WeekCounts no. 1"] and "1 employee" in stated["WeekCounts no. 1"]
    assert all(words in str(stated) for words in ("Late hours", "24 to 44", "(Shop)", "Notice no. 1"))
    with zipfile.ZipFile(path / "council.xlsx") as parts:
        text = b"".join(map(parts.read, parts.namelist())).decode(errors="ignore")
    assert "Four weeks" in text and ANA not in text and BEN not in text


def test_the_people_add_up_as_the_note_says(folder):
    sheet = [row[1:] for row in openpyxl.load_workbook(folder[0] / "new.xlsx")["People"].values]
    assert any("+ Carried forward" in str(row[0]) for row in sheet)
    header = next(row for row in sheet if row[0] == "Employee")
    assert "Weeks: band 1" in header
    assert [row[header.index("Agreement")] or "" for row in sheet if row[0] in (ANA, BEN)] == ["Shop", ""]
    for person in (dict(zip(header, row, strict=True)) for row in sheet if row[0] in (ANA, BEN)):
        due = person["Contract"] + person["Overtime"] - person["Unworked"] + person["Carried forward"]
        assert person["Worked"] + person["Remaining"] + person["Credited"] == pytest.approx(due)


def test_a_notice_has_its_own_frozen_weeks_and_nothing_of_a_colleague(folder):
    paths = [folder[0] / "notices" / f"{name}.xlsx" for name in (ANA, BEN)]
    assert [len(marked(path, "Frozen week")) for path in paths] == [2, 0]
    ana, ben = (str(rows(path)) for path in paths)
    assert BEN not in ana and ANA not in ben
