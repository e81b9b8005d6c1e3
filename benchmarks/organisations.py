"""Made-up seasonal businesses, in plain workbooks that the first release reads too."""

from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from xl_annual.domain.arrays import Floats

START, WEEKS, PAST = date(2027, 1, 4), 52, 12
CATEGORIES, TASKS = ("Host", "Attendant", "Cook"), (("Desk", 30), ("Rooms", 28), ("Meals", 32))
RULES = {
    "YearStart": START,
    "HoursStep": 0.25,
    "MinWeeklyHours": 21,
    "MaxWeeklyHours": 46,
    "MaxOvertimeShare": 0.05,
    "AverageWeeks": 12,
    "MaxAverageHours": 43,
    "StrongWeekHours": 41,
    "MaxStrongWeeks": 12,
    "WeakWeekHours": 28,
    "MinWeakWeeks": 6,
}
LIMITS = {
    "LastWorkedWeek": PAST,
    "FrozenWeeks": 2,
    "MaxWeeklyChange": 8,
    "MaxNewStrongWeeks": 3,
    "ChangeMeasure": "weighted hours",
    "IncreaseWeight": 1.5,
    "CostMargin": 0.05,
    "FairnessMargin": 0.05,
}
Table = list[list[Any]]


def write_organisation(path: Path, people: int, previous: Floats | None = None) -> Path:
    """With a `previous` plan, it is twelve weeks later: some are sick, and the peak comes sooner."""
    random = np.random.default_rng(people)
    staff, leave, hours = _staff(people, random)
    tables: dict[str, Table] = {
        "Staff": staff,
        "Leave": leave,
        "Tasks": [["Task", "Temp cost"], *map(list, TASKS)],
        "Skills": [
            ["Category", "Task", "Efficiency", "Penalty"],
            *([category, task, 1, 0] for category, (task, _) in zip(CATEGORIES, TASKS, strict=True)),
            ["Host", "Rooms", 0.85, 2],
            ["Cook", "Rooms", 0.9, 2],
            ["Attendant", "Meals", 0.75, 3],
        ],
        "Demand": _demand(1.01 * hours, random, peak=30),
    }
    if previous is not None:
        sick = START + timedelta(7 * PAST + 1)
        leave += [[row[0], sick, sick + timedelta(9), "sickness"] for row in staff[1::20]]
        planned = ([row[0], *own] for row, own in zip(staff[1:], previous.tolist(), strict=True))
        tables |= {
            "Demand": _demand(1.02 * hours, random, peak=27),
            "PreviousPlan": [["Employee", *range(1, WEEKS + 1)], *planned],
            "NegotiationRows": [["MaxNewStrongWeeks"], ["none"], [5], [3], [1], [0]],
            "NegotiationColumns": [["MaxWeeklyChange"], ["none"], [12], [8], [6], [4]],
            "TradeOffMargins": [["Margin"], [0], [0.01], [0.02], [0.05], [0.1]],
        }
    _save(path, RULES if previous is None else RULES | LIMITS, tables)
    return path


def _staff(people: int, random: np.random.Generator) -> tuple[Table, Table, Floats]:
    """Also each category's hours."""
    own = ["Min weekly hours", "Max weekly hours", "Weak week hours", "Strong week hours"]
    staff: Table = [["Employee", "Category", "Annual hours", "Overtime cost", *own]]
    leave: Table = [["Employee", "From", "To", "Kind"]]
    hours = np.zeros(len(CATEGORIES))
    for i in range(people):
        name, part = f"Example {i + 1:05}", float(random.choice([1, 0.8, 0.6, 0.5], p=[0.6, 0.2, 0.1, 0.1]))
        weekly = [round(4 * part * full) / 4 for full in (21, 46, 28, 41)]
        rate = round(float(random.uniform(16, 26)), 2)
        staff.append([name, CATEGORIES[i % 3], round(1607 * part), rate, *weekly])
        hours[i % 3] += staff[-1][2]
        for first, last, days in ((3, 11, 5), (15, 36, 19), (40, 46, 5), (47, 51, 3)):
            away = START + timedelta(7 * int(random.integers(first, last)))
            leave.append([name, away, away + timedelta(days - 1), "holiday"])
    return staff, leave, hours


def _demand(hours: Floats, random: np.random.Generator, peak: int) -> Table:
    wave = 1 + 0.35 * np.cos(2 * np.pi * (np.arange(WEEKS) - peak) / WEEKS)
    shape = wave[:, None] * random.uniform(0.92, 1.08, (WEEKS, len(TASKS)))
    weeks = np.round(shape / shape.sum(axis=0) * hours, 1).tolist()
    return [["Week", *(task for task, _ in TASKS)], *([t + 1, *row] for t, row in enumerate(weeks))]


def _save(path: Path, settings: dict[str, Any], tables: dict[str, Table]) -> None:
    book = Workbook(write_only=True)
    places = {name: f"Settings!$B${row}" for row, name in enumerate(settings, 1)}
    for title, rows in {"Settings": list(map(list, settings.items())), **tables}.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        if title in tables:
            places[title] = f"{title}!$A$1:${get_column_letter(len(rows[0]))}${len(rows)}"
    for name, place in places.items():
        book.defined_names[name] = DefinedName(name, attr_text=place)
    book.save(path)
