"""A small bare workbook that a test retypes as an analyst would. Each table has a sheet of its name."""

from datetime import date, timedelta

import openpyxl
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName

ANA, BEN = "Example A", "Example B"
MONDAY = date(2027, 1, 4)


def day(week, weekday=1):
    """Of a year that begins on MONDAY. Both count from 1."""
    return MONDAY + timedelta(7 * (week - 1) + weekday - 1)


class Typed:
    """Two people and two tasks. `ready` adds what a replan needs."""

    def __init__(self, weeks=8):
        self.book, self.weeks = openpyxl.Workbook(), weeks
        self.book.active.title = "Settings"
        self.book.calculation.fullCalcOnLoad = False
        self._rows = {}
        self.set(MinWeeklyHours=20, MaxWeeklyHours=50)
        self.table("Staff", ["Employee", "Category", "Annual hours"], [ANA, "Crew", 280], [BEN, "Crew", 300])
        self.table("Tasks", ["Task", "Temp cost"], ["Desk", 20], ["Stock", 22])
        self.table("Skills", ["Category", "Task", "Efficiency"], ["Crew", "Desk", 1], ["Crew", "Stock", 0.9])
        self.demand(range(1, weeks + 1))

    def __getitem__(self, sheet):
        return self.book[sheet]

    def set(self, number_format="General", **settings):
        """MinWeeklyHours is in B1, MaxWeeklyHours in B2, and the others follow as they are set."""
        for name, value in settings.items():
            row = self._rows.setdefault(name, len(self._rows) + 1)
            self["Settings"].cell(row, 1, name)
            self.put("Settings", f"B{row}", value, number_format)
            self.name(name, f"Settings!$B${row}")
        return self

    def put(self, sheet, address, value, number_format="General"):
        cell = self[sheet][address]
        cell.number_format, cell.value = number_format, value
        return self

    def name(self, name, refers_to):
        self.book.defined_names[name] = DefinedName(name, attr_text=refers_to)
        return self

    def table(self, name, *rows):
        if name in self.book:
            del self.book[name]
        sheet = self.book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                sheet.cell(r, c, value)
        width = get_column_letter(max(map(len, rows)))
        return self.name(name, f"{quote_sheetname(name)}!$A$1:${width}${len(rows)}")

    def demand(self, labels):
        """Desk needs 40 hours in the first row, 41 in the next, and so on."""
        return self.table(
            "Demand", ["Week", "Desk", "Stock"], *([w, 40 + i, 30] for i, w in enumerate(labels))
        )

    def staff(self, *columns, ana=(), ben=()):
        header = ["Employee", "Category", "Annual hours", *columns]
        return self.table("Staff", header, [ANA, "Crew", 280, *ana], [BEN, "Crew", 300, *ben])

    def leave(self, *rows):
        return self.table("Leave", ["Employee", "From", "To", "Kind", "Hours"], *rows)

    def plan(self, name, *rows):
        return self.table(name, ["Employee", *range(1, self.weeks + 1)], *rows)

    def ready(self):
        self.set(LastWorkedWeek=2)
        return self.plan("PreviousPlan", [ANA, *[35] * self.weeks], [BEN, *[37.5] * self.weeks])


def said(findings, place, *phrases):
    """Asserts that one of the findings is at `place` and has every phrase."""
    texts = [str(f) for f in findings if (str(f.place) if f.place else None) == place]
    assert any(all(phrase in text for phrase in phrases) for text in texts), "\n".join(map(str, findings))


def only(findings, place, *phrases):
    said(findings, place, *phrases)
    assert len(findings) == 1, "\n".join(map(str, findings))
