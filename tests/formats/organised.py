"""A typed workbook with a value in every table, column and setting that format 4 adds. Never change one."""

from datetime import date

from tests.typed import ANA, MONDAY, Typed

OF_A_TASK = {
    "Stock cost": 0.5,
    "Max stock": 60,
    "Opening stock": 5,
    "Shelf life": 3,
    "Delay cost": 4,
    "Max delay": 2,
    "Opening backlog": 0,
    "Subcontract cost": 18,
    "Max subcontract hours": 10,
}
WINDOW = {"From": 3, "To": 7, "Weeks in a row": 1, "Most away": 1, "Name": "Winter", "Applies to": "Blue"}
SETTINGS = {"HolidayDays": 5, "ForecastGrowth": 0.03, "ForecastLeavesOut": "2020, 2022-W51"}


def organised():
    typed = Typed().set(YearStart=MONDAY, **SETTINGS)
    typed.staff("Team", "Holiday days", "Agreement", ana=["Blue", 10], ben=["Blue", None, "Shop"])
    typed.table("Agreements", ["Agreement", "HolidayDays"], ["Shop", 7])
    typed.table("Tasks", ["Task", "Temp cost", *OF_A_TASK], ["Desk", 20, *OF_A_TASK.values()], ["Stock", 22])
    typed.table("HolidayWindows", list(WINDOW), list(WINDOW.values()))
    typed.table("HolidayWishes", ["Employee", "From", "To"], [ANA, 4, date(2027, 2, 7)])
    return typed.table("History", ["Week", "Desk", "Stock"], ["2026-W02", 38, 0], ["2026-W03", 41, None])
