from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import xl_annual
from tests import builders
from tests.peeking import inputs_of
from xl_annual.api.inputs import as_tables
from xl_annual.domain.dates import weeks_in_year
from xl_annual.domain.settings import field_of
from xl_annual.presets import PRESETS
from xl_annual.workbook import names
from xl_annual.workbook.contents import Content, contents_of
from xl_annual.workbook.drawing.template import with_rows, write_contents, write_inputs, write_template
from xl_annual.workbook.reading import read_file
from xl_annual.workbook.reading.preset import read_preset
from xl_annual.workbook.reading.reader import open_directory
from xl_annual.workbook.reading.xlsx.file import open_file

AGREEMENTS = [key for key, preset in PRESETS.items() if preset.is_agreement]
YEAR = 2027
LEAVE = ((5, 6), (36, 38))  # weeks, before each person is staggered
FILLED = {
    "MinWeeklyHours": 20,
    "MaxWeeklyHours": 48,
    "MaxOvertimeHours": 100,
    "OvertimeCost": 15,
    "UnworkedHourCost": 15,
    "CarryCost": 14,
    "Notice.Cost per added hour": 1.5,
    "Notice.Cost per changed week": 7,
    "Notice.Cost per changed month": 7.5,
}
# What the texts leave to the calendar: the working days of 2027, less five weeks of leave.
FULL_TIME = {
    "fr-pharmacies": 1603,
    "fr-telecoms": 1603,
    "de-construction": 1848,
    "ch-hospitality": 1982,
    "es-formel-d": 1780,
}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    books = {}

    def of(key):
        if key not in books:
            path = tmp_path_factory.mktemp(key) / "year.xlsx"
            write_template(path, preset=key, year=YEAR)
            books[key] = inputs_of(path)
        return books[key]

    return of


def value(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    typed = book[sheet][cell].value
    return typed.date() if isinstance(typed, date) else typed


def rows(book, table):
    """Each row's filled cells, by column."""
    (sheet,) = (sheet for sheet in book if table in sheet.tables)
    headers, *cells = ([cell.value for cell in row] for row in sheet[sheet.tables[table].ref])
    filled = ({h: cell for h, cell in zip(headers, row, strict=True) if cell is not None} for row in cells)
    return [row for row in filled if row]


@pytest.mark.parametrize("key", AGREEMENTS)
def test_the_values_and_their_sources_stand_in_the_workbook(template, key):
    preset, book = PRESETS[key], template(key)
    assert {name: value(book, name) for name in preset.values(YEAR)} == preset.values(YEAR)
    for table in {row.table for row in preset.rows}:
        assert rows(book, table) == [row.cells for row in preset.rows if row.table == table]
    sheet = list(book["Preset"].values)
    assert len(sheet) <= 100 and len(sheet[0]) <= 5
    cited = {row[3:] for row in sheet}
    assert all((item.source, item.remark) in cited for item in (*preset.provisions, *preset.rows))
    text = " ".join(str(row[0]) for row in sheet)
    said = ("no legal advice", preset.law, *preset.left_to_you.values(), *preset.not_checked)
    assert all(sentence in text for sentence in said)


@pytest.mark.parametrize("key", AGREEMENTS)
def test_no_money_is_invented_and_what_is_left_is_blank(key):
    preset = PRESETS[key]
    typed = {*preset.values(YEAR), *(f"{row.table}.{name}" for row in preset.rows for name in row.figures)}
    assert not [name for name in typed if "Cost" in name or name in preset.left_to_you]
    for name in preset.left_to_you:
        table, _, column = name.partition(".")
        assert column in [c.name for c in names.TABLES[table].columns] if column else name in names.SETTINGS


@pytest.mark.parametrize(
    ("key", "year", "shortest", "longest", "overtime", "frozen"),
    [
        ("fr-hotels", 1607, 0, 48, 360, 0),
        ("fr-food-retail", 1607, None, 48, 180, 1),
        ("fr-metallurgy", 1607, None, 48, 175, 0),
        ("fr-wholesale", 1600, 0, 48, 220, 2),
        ("fr-diy", 1600, 28, 44, 220, 2),
        ("fr-sport", 1582, 0, 48, 70, 1),
        ("fr-accountants", 1607, None, 48, 90, 2),
        ("fr-pharmacies", None, 26, 46, 88, 2),
        ("fr-telecoms", None, None, 46, 130, 2),
        ("fr-clothing-chains", 1607, 16, 46, 90, 2),
        ("fr-non-food-retail", 1607, 0, 48, 180, 1),
        ("fr-eclat", 1485, 0, 48, 185, 0),
    ],
)
def test_the_main_french_figures(template, key, year, shortest, longest, overtime, frozen):
    asked = ("FullTimeHours", "MinWeeklyHours", "MaxWeeklyHours", "MaxOvertimeHours", "FrozenWeeks")
    assert [value(template(key), name) for name in asked] == [year, shortest, longest, overtime, frozen]


@pytest.mark.parametrize(
    ("key", "figures"),
    [
        ("de-construction", {"MaxBalanceAhead": 150, "MaxBalanceBehind": 30, "MaxPoolHours": 150}),
        ("ch-hospitality", {"MaxBalanceAhead": 200, "BalanceCheckedEach": "month", "BalanceExcess": "paid"}),
        ("es-formel-d", {"MaxPoolHours": 40, "MaxOvertimeHours": 80}),
    ],
)
def test_the_figures_of_balances_and_pools(template, key, figures):
    assert {name: value(template(key), name) for name in figures} == figures


@pytest.mark.parametrize(
    ("key", "table", "columns", "figures"),
    [
        ("fr-hotels", "OvertimeTiers", "Above,Factor", [(0, 1.1), (183, 1.2), (321, 1.25), (366, 1.5)]),
        ("fr-hotels", "Averages", "Weeks,Highest", [(12, 46)]),
        ("fr-hotels", "Agreements", "Agreement,WeeklyCorridor", [("Part time", 0.3333)]),
        ("fr-food-retail", "OvertimeTiers", "Per,Above", [("year", 0), ("week", 44)]),
        ("fr-food-retail", "Averages", "Weeks,Highest", [(12, 42)]),
        ("fr-metallurgy", "Averages", "Weeks,Highest", [(12, 44), (24, 42)]),
        ("fr-wholesale", "Notice", "Within,Published up to,Most changed weeks", [(3, 0, 0)]),
        ("fr-diy", "WeekCounts", "Above,Most,Most in a row", [(34.99, 0, None), (39, 12, None), (42, 8, 4)]),
        ("fr-diy", "AllowedHours", "From,To", [(0, None), (28, 44)]),
        ("fr-diy", "Averages", "Weeks,Highest", [(12, 44), (8, 42)]),
        ("fr-sport", "Averages", "Kind,Lowest total", [(None, None), ("month", 28)]),
        ("fr-accountants", "Notice", "Within,Added above", [(53, 35), (53, 39)]),
        ("fr-sport", "WeekCounts", "Most in a row,Then after", [(None, None), (8, "any run"), (None, None)]),
        ("fr-pharmacies", "Averages", "Kind,Weeks,Lowest", [(None, 12, None), ("fixed", 13, 35)]),
        ("fr-telecoms", "WeekCounts", "Above,Most,Most in a row", [(39, 12, 3)]),
        ("fr-clothing-chains", "WeekCounts", "Above,Most", [(35, 20), (44, 6)]),
        ("fr-non-food-retail", "WeekCounts", "Up to,Most", [(0, 6)]),
        ("fr-eclat", "OvertimeTiers", "Above,Factor", [(0, 1.1), (115, 1.25)]),
    ],
)
def test_the_figures_of_rows(template, key, table, columns, figures):
    assert [tuple(map(row.get, columns.split(","))) for row in rows(template(key), table)] == figures


def small_shop(key):
    """Two full-timers and a part-timer with a summer peak, and all that the preset leaves filled in."""
    preset = PRESETS[key]
    usual = FILLED | {"FullTimeHours": FULL_TIME.get(key)}
    left = {name: usual[name] for name in preset.left_to_you if not name.startswith("Staff.")}
    values = preset.values(YEAR) | {name: figure for name, figure in left.items() if "." not in name}
    settings = dict.fromkeys(("min_weekly_hours", "max_weekly_hours", "overtime_cost"))
    settings |= {field_of(name): figure for name, figure in values.items()}
    staff = [builders.employee(1, None), builders.employee(2, None), builders.employee(3, None, fte=0.85)]
    leave = [builders.leave(i, first + 3 * i, last + 3 * i) for i in (1, 2, 3) for first, last in LEAVE]
    shop = builders.problem(staff=staff, leave=leave, hours_step=0.25, target_gap=0.05, **settings)
    season = 1 + 0.2 * np.cos((np.arange(weeks_in_year(shop.settings)) - 28) * np.pi / 26)
    demand = np.round(2.85 * values["FullTimeHours"] * season / season.sum())
    shop = replace(shop, demand=demand[:, None], tasks=(replace(shop.tasks[0], temp_cost=25),))

    def priced(row):
        own = {
            name.partition(".")[2]: cost for name, cost in left.items() if name.startswith(f"{row.table}.")
        }
        return replace(row, figures=row.figures | own)

    contents = with_rows(contents_of(shop), [priced(row) for row in preset.rows])
    if "Staff.Agreement" not in preset.left_to_you:
        return contents
    people = contents.tables["Staff"]
    last = dict(zip(people.headers, people.rows[-1], strict=True)) | {"Agreement": "Part time"}
    people = Content(people.headers, [*people.rows[:-1], [last[header] for header in people.headers]])
    return replace(contents, tables={**contents.tables, "Staff": people})


@pytest.mark.parametrize("key", AGREEMENTS)
def test_a_small_staff_reads_and_plans_once_the_rest_is_filled_in(tmp_path, key):
    write_contents(tmp_path / "year.xlsx", small_shop(key))
    problem = read_file(tmp_path / "year.xlsx", "plan").problem
    hours = xl_annual.plan(*as_tables(problem)).hours
    assert hours.max(axis=None) <= problem.settings.max_weekly_hours
    assert hours.iloc[0].sum() == pytest.approx(problem.settings.full_time_hours, rel=0.15)
    if "Staff.Agreement" in PRESETS[key].left_to_you:
        assert hours.iloc[-1].max() < 35


@pytest.mark.parametrize("key", ["fr-diy", "fr-hotels", "es-formel-d"])
def test_the_example_takes_the_rows_too(tmp_path, key):
    write_template(tmp_path / "year.xlsx", preset=key, example=True)
    book = inputs_of(tmp_path / "year.xlsx")
    assert all(row.cells in rows(book, row.table) for row in PRESETS[key].rows)
    assert read_file(tmp_path / "year.xlsx", "replan").problem.settings["MinWeakWeeks"] is None


def test_the_sheet_is_kept_word_for_word_with_its_layout(template, tmp_path):
    write_template(tmp_path / "blank.xlsx", preset="fr-hotels", year=YEAR)
    with open_file(tmp_path / "blank.xlsx") as blank:
        write_inputs(tmp_path / "year.xlsx", builders.problem(), read_preset(open_directory(blank)))
    first, kept = template("fr-hotels")["Preset"], inputs_of(tmp_path / "year.xlsx")["Preset"]
    assert list(kept.values) == list(first.values)
    assert kept.merged_cells.ranges == first.merged_cells.ranges
