import openpyxl

from tests import outcomes
from tests.office import convert, needs_office
from tests.peeking import sheets_of
from xl_annual.workbook.drawing.results import layout, write_result


def plotted(book):
    """Week, before and after. The rows past the year's end repeat its last week."""
    return list(dict.fromkeys(book[layout.CHARTS].iter_rows(7, 166, 11, 13, values_only=True)))


def test_the_chart_starts_on_whoever_bears_most(written):
    book = written(outcomes.replanned(), data_only=True)
    assert book[layout.CHARTS]["C4"].value == "Example 01"
    assert plotted(book) == [(week, 40, hours) for week, hours in enumerate(outcomes.HOURS[0], 1)]


@needs_office
def test_the_chart_follows_the_chosen_employee(tmp_path):
    problem = outcomes.renamed(outcomes.revised(), ("Example 1", "Example ?"))
    write_result(tmp_path / "result.xlsx", outcomes.replanned(problem))
    book = sheets_of(tmp_path / "result.xlsx", {layout.CHARTS, layout.HOURS, layout.CHANGES}.__contains__)
    book[layout.CHARTS]["C4"] = "Example ?"
    book.save(tmp_path / "chosen.xlsx")
    convert([tmp_path / "chosen.xlsx"], "xlsx", tmp_path / "worked")
    worked = openpyxl.load_workbook(tmp_path / "worked" / "chosen.xlsx", data_only=True)
    assert plotted(worked) == [(week, 40, hours) for week, hours in enumerate(outcomes.HOURS[1], 1)]
