from datetime import date

import openpyxl
from pytest import approx

from tests.typed import ANA, day
from xl_annual.workbook.drawing.template import write_template


def desk_demand(desk):
    return desk.read().problem.demand[:, 0].tolist()


def test_only_the_exports_weeks_and_tasks_change(desk, typed):
    desk.hold(typed).take("Semaine;Desk;Commentaire", "3;50,5;foire", "4;43;")
    assert desk_demand(desk) == [40, 41, 50.5, 43, 44, 45, 46, 47]
    assert desk.replaced() == [[3, 42, 30]] and (desk.read().problem.demand[:, 1] == 30).all()


def test_days_are_summed_into_the_weeks_that_they_cover(desk, typed):
    days = [day(2, 4), day(2, 5), *(day(3, d) for d in range(1, 6))]
    assert "only part of week 2" in desk.hold(typed).take("Date,Desk", *(f"{each},12" for each in days))
    assert desk_demand(desk)[:4] == [40, 41, 60, 43]


def test_one_day_stays_one_day(desk, typed):
    typed.table(
        "Demand", ["Date", "Desk", "Stock"], *([day(w, d), 8, 6] for w in range(1, 9) for d in range(1, 6))
    )
    desk.hold(typed).take("Date,Desk", f"{day(2, 3)},10")
    assert desk_demand(desk)[:3] == [40, 42, 40]


def test_an_empty_demand_takes_the_exports_periods(desk, tmp_path):
    write_template(tmp_path / "blank.xlsx", preset="france", year=2027)
    book = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    typed = {"Staff": [ANA, "Crew"], "Tasks": ["Shop", 20, None, None, 0.01], "Skills": ["Crew", "Shop", 1]}
    for sheet, values in typed.items():
        for column, value in enumerate(values, 1):
            book[sheet].cell(6, column, value)
    for name in ("MinWeeklyHours", "OvertimeCost"):
        book["Settings"][next(book.defined_names[name].destinations)[1]] = 20
    book.save(tmp_path / "blank.xlsx")
    told = desk.open(tmp_path / "blank.xlsx").take(
        "Mois;CA", *(f"{m:02}/2027;12 500,00 €" for m in range(1, 13))
    )
    assert '"CA" as Shop' in told and "To replace" not in told
    assert sum(desk_demand(desk)) == approx(12 * 125)


def test_calendar_weeks_are_told_from_the_plans(desk, typed):
    desk.hold(typed.set(YearStart=date(2027, 1, 1), YearEnd=day(7, 7)))
    desk.take("KW;Desk", "1;60", "2;61")
    assert desk_demand(desk)[:4] == [40, 60, 61, 43]
    assert "read as the plan's, which begins with week 1 (W53" in desk.take("Week;Desk", "1;10")


def test_columns_that_are_no_task_are_refused(desk, typed):
    assert "is headed with a task" in desk.hold(typed).refuse("Week;Sales", "1;60", "2;61")


def test_a_blank_keeps_the_old_figure_and_says_so(desk, typed):
    assert ".csv!B2: A blank for" in desk.hold(typed).take("Week;Desk;Stock", "3;;31", "4;50;32")
    assert desk_demand(desk)[2:4] == [42, 50]


def test_headers_alone_are_refused(desk, typed):
    assert "has no rows under its headers" in desk.hold(typed).refuse("Week;Desk")
