"""The guide's first path: what a ten-person shop types into a new workbook. All of it is in sight."""

from tests.sight import cell_of, columns_in_sight, settings_in_sight, sheet_of, tabs
from xl_annual.examples.making import made_up_name, season
from xl_annual.languages import term, tr

_EVERYWHERE = {"MinWeeklyHours": 25, "HolidayDays": 25}
SETTINGS = {
    "france": _EVERYWHERE | {"OvertimeCost": 22},
    "spain": _EVERYWHERE | {"MaxWeeklyHours": 45, "OvertimeCost": 22},
    "germany": _EVERYWHERE | {"FullTimeHours": 1607},
    "uk": _EVERYWHERE | {"MaxWeeklyHours": 45, "FullTimeHours": 1607},
}


def fill_in(book, preset):
    """Returns how many settings were typed."""
    settings = {"Employer": tr("Example shop"), **SETTINGS[preset]}
    staff, demand = sheet_of(book, "Staff"), sheet_of(book, "Demand")
    assert {staff.title, demand.title} <= {*tabs(book)} and settings.keys() <= {*settings_in_sight(book)}
    assert columns_in_sight(staff) == [term("Employee"), term("Annual hours")]
    for name, value in settings.items():
        cell_of(book, name).value = value
    for number in range(1, 11):
        staff.cell(5 + number, 1, made_up_name(number))
        if cell_of(book, "FullTimeHours").value is None:
            staff.cell(5 + number, 3, 1607)
    for week, busy in enumerate(season(25, 6), 1):
        demand.cell(5 + week, 4, 0 if week == 1 else 10 * round(26 + 9 * busy))  # week 1 is New Year's Day
    return len(settings)
