from dataclasses import replace

import openpyxl
import pytest

from tests import builders, outcomes
from tests.notices import balance, pages, table
from xl_annual.domain.errors import XlAnnualError
from xl_annual.workbook.drawing.results import write_council_export, write_notices, write_result
from xl_annual.workbook.drawing.results.notices import hand_out

STAFF = ("Madeup Alpha", "Madeup Bravo", "Madeup Charlie", "Madeup Delta", "Madeup Echo", "Madeup Foxtrot")
CATEGORIES = ("Porters", "Porters", "Porters", "Cooks", "Cooks", "Chaplain")
PRIVATE = (*(name.split()[1] for name in STAFF), "Madeup", "migraine", "23.4567", "34.5678")


def hospital():
    leave = [builders.leave(2, 3, kind="migraine")]
    base = builders.problem([250] * 4, staff=6, leave=leave, overtime_cost=23.4567, max_overtime_share=0.05)
    base = replace(base, staff=(replace(base.staff[0], overtime_cost=34.5678), *base.staff[1:]))
    return outcomes.renamed(builders.revised(base, [[40] * 4] * 6), STAFF, CATEGORIES)


def replanned():
    return outcomes.replanned(hospital(), [[44, 40, 40, 40], [38, 42, 0, 40], *[[41.25, 38.75, 40, 40]] * 4])


@pytest.mark.parametrize("outcome", [replanned(), outcomes.negotiated(hospital())])
def test_the_council_export_holds_no_name_pay_or_reason_for_absence(tmp_path, unzipped, outcome):
    write_result(tmp_path / "result.xlsx", outcome)
    write_council_export(tmp_path / "council.xlsx", outcome)
    secrets = (*PRIVATE, "Chaplain", "Cooks")
    assert [word for word in secrets if word not in unzipped(tmp_path / "result.xlsx")] == []
    assert [word for word in secrets if word in unzipped(tmp_path / "council.xlsx")] == []


def test_the_council_gets_the_table_the_curve_and_totals(tmp_path, unzipped):
    write_council_export(tmp_path / "council.xlsx", outcomes.negotiated(hospital()))
    book = openpyxl.load_workbook(tmp_path / "council.xlsx")
    assert book.sheetnames == [
        "Summary",
        "Negotiation table",
        "Trade-off curve",
        "Rule prices",
        "Categories",
        "Hours by category",
        "Accuracy",
    ]
    totals = [[cell.value for cell in row] for row in book["Categories"]["B8:D10"]]
    assert totals == [["Porters", 3, 480], ["Other categories", 3, 480], ["Everyone", 6, 960]]
    assert "cannot all be met: Largest change in a week; Annual hours." in unzipped(tmp_path / "council.xlsx")


def test_a_notice_holds_one_person_and_no_pay(tmp_path, unzipped):
    made = hand_out(tmp_path / "notices", replanned())
    notice = made.sheets[1]
    for text in (unzipped(notice), str(pages(made.pdfs[1]))):
        assert [word for word in PRIVATE if word in text] == ["Bravo", "Madeup"]
        assert "41.25" not in text
    assert table(notice, "What changes") == [
        ("Week", "Before", "After", "Difference"),
        ("1", 40, 38, "−2 h 00"),
        ("2", 40, 42, "+2 h 00"),
        ("3", 40, "off", "−40 h 00"),
    ]
    assert table(notice, "Your weeks")[1:] == [("1", 38), ("2", 42), ("3", "off"), ("4", 40)]
    assert (balance(notice)["Credited for absence"], balance(notice)["Still to work"]) == (40, 120)


def test_notices_stay_in_their_folder_and_write_over_nothing(tmp_path):
    staff = ("../up", "a/b", "a:b", "=1+1")
    outcome = outcomes.planned(outcomes.renamed(builders.problem(staff=4), staff))
    paths = write_notices(tmp_path / "notices", outcome) + write_notices(tmp_path / "notices", outcome)
    assert sorted(tmp_path.rglob("*.xlsx")) == sorted(paths)
    assert {path.parent for path in paths} == {tmp_path / "notices"}
    cells = [openpyxl.load_workbook(path).active["A2"] for path in paths]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in staff * 2]


def test_a_negotiation_has_no_notices(tmp_path):
    with pytest.raises(XlAnnualError, match="Plan or replan first"):
        write_notices(tmp_path / "notices", outcomes.negotiated())
    assert not (tmp_path / "notices").exists()
