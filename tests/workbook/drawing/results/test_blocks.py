from datetime import date

import openpyxl
import pytest

from tests import outcomes
from xl_annual.workbook.drawing.results import draw_empty_results, layout, marks, result_blocks
from xl_annual.workbook.drawing.styles import open_book


@pytest.fixture
def empty(tmp_path):
    with open_book(tmp_path / "empty.xlsx") as (book, styles):
        draw_empty_results(book, styles)
    return openpyxl.load_workbook(tmp_path / "empty.xlsx")


def apply(book, outcome):
    for block in result_blocks(outcome):
        sheet, clear = book[block.sheet], block.clear
        for row in sheet.iter_rows(clear.top, sheet.max_row, clear.left, min(clear.right, sheet.max_column)):
            for cell in row:
                cell.value = None
        for down, row in enumerate(block.rows):
            for across, value in enumerate(row):
                sheet.cell(clear.top + down, clear.left + across, value)


def contents(sheet):
    """Formulas are left out: those of a file with no Changes sheet do not refer to one."""
    return {
        cell.coordinate: cell.value.isoformat()[:10] if isinstance(cell.value, date) else cell.value
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None and cell.data_type != "f"
    }


def test_the_template_has_every_sheet_and_no_result_name(empty):
    assert tuple(empty.sheetnames) == layout.RESULT_SHEETS
    assert not empty.defined_names
    assert [len(empty[name]._charts) for name in (layout.CHARTS, layout.CURVE)] == [2, 1]


@pytest.mark.parametrize("run", [outcomes.planned, outcomes.replanned, outcomes.negotiated])
def test_blocks_over_a_longer_result_equal_the_file(empty, written, run):
    apply(empty, outcomes.crowd(5, weeks=12))
    apply(empty, run())
    file = written(run())
    for name in set(file.sheetnames) & set(layout.RESULT_SHEETS):
        assert contents(empty[name]) == contents(file[name]), name
        assert empty[name][layout.STATUS_CELL].value is None


def test_a_plan_wipes_old_changes_and_leaves_the_negotiation_and_the_formulas(empty):
    def formulas():
        return [
            cell.value for row in empty[layout.CHARTS].iter_rows() for cell in row if cell.data_type == "f"
        ]

    before = formulas()
    for outcome in (outcomes.replanned(), outcomes.negotiated(), outcomes.planned()):
        apply(empty, outcome)
    assert "Example 01" not in contents(empty[layout.CHANGES]).values()
    assert "impossible" in contents(empty[layout.TABLE]).values()
    assert formulas() == before != []


def test_a_table_alone_leaves_the_curve_standing():
    blocks = result_blocks(outcomes.negotiated(curve=(), rule_prices=()))
    shown = dict.fromkeys((layout.SUMMARY, layout.TABLE, layout.ACCURACY, layout.NOTES), True)
    assert {block.sheet: block.is_wanted for block in blocks} == shown | {layout.PRICES: False}


@pytest.mark.parametrize(
    "outcome",
    [outcomes.planned(), outcomes.replanned(stopped="cancelled"), outcomes.negotiated(free=(0.0, 0.0))],
)
def test_blocks_are_plain_rectangles_whose_marks_the_template_knows(empty, outcome):
    for block in result_blocks(outcome):
        assert len({len(row) for row in block.rows}) == 1
        assert block.area.right <= block.clear.right
        assert {type(value) for row in block.rows for value in row} <= {str, int, float, date, type(None)}
        known = {rule.formula[0][-3] for f in empty[block.sheet].conditional_formatting for rule in f.rules}
        assert set("".join(row[0] or "" for row in block.rows)) - {marks.NONE} <= known, block.sheet
