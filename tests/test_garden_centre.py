"""A garden centre lives through 2027. Facts are typed as they stand, and balances are counted day by day."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

import openpyxl
import pytest
from pytest import approx

from tests.typed import Typed
from xl_annual.workbook.reading import read_file

FIRST, LAST, TODAY = date(2027, 1, 1), date(2027, 12, 31), date(2027, 5, 2)
MONDAYS = [date(2026, 12, 28) + timedelta(weeks=week) for week in range(53)]
PAST = 18
PUBLIC = [(1, 1), (3, 29), (5, 1), (5, 6), (5, 8), (5, 17), (7, 14), (8, 15), (11, 1), (11, 11), (12, 25)]
WEEKDAYS = {None: (0, 1, 2, 3, 4), "lun mar jeu ven": (0, 1, 3, 4), "Tue-Sat": (1, 2, 3, 4, 5)}
SALES = [50, 57, 88, 101, 105, 87, 64, 52, 74, 78, 69, 78]  # thousands of euros a month


def days(first, last):
    return [first + timedelta(n) for n in range((last - first).days + 1)]


@dataclass
class Contract:
    typed_fte: object = None
    fte: float = 1.0
    working_days: str | None = None
    first: date | None = None
    last: date | None = None

    def weekdays(self, first, last):
        return [day for day in days(first, last) if day.weekday() in WEEKDAYS[self.working_days]]

    @cached_property
    def days(self):
        return self.weekdays(self.first or FIRST, self.last or LAST)

    @property
    def annual(self):
        return 1607 * self.fte * len(self.days) / len(self.weekdays(FIRST, LAST))


@dataclass
class Person:
    number: int
    carried: float = 0
    contracts: list = field(default_factory=lambda: [Contract()])

    @property
    def name(self):
        return f"Exemple {self.number:02}"

    @property
    def holidays(self):
        """A week in winter, three in summer, and one in autumn that begins on a Thursday."""
        winter, summer, autumn = (MONDAYS[first + self.number % 5] for first in (2, 27, 41))
        return [
            (winter, winter + timedelta(5)),
            (summer, summer + timedelta(19)),
            (autumn + timedelta(3), autumn + timedelta(9)),
        ]

    @cached_property
    def due(self):
        """The hours that each day at work is worth."""
        off = {date(2027, *day) for day in PUBLIC}.union(*(days(*holiday) for holiday in self.holidays))
        worth = {}
        for contract in self.contracts:
            left = [day for day in contract.days if day not in off]
            worth |= dict.fromkeys(left, contract.annual / len(left))
        return worth

    def days_in(self, week, sick=()):
        return [
            day
            for day in days(MONDAYS[week], MONDAYS[week] + timedelta(6))
            if day in self.due and day not in sick
        ]


STAFF = [
    *(Person(number, carried) for number, carried in enumerate([12.5, -7, 0, 0, 31, 0, -15.25, 0, 0], 1)),
    Person(
        10, 4, [Contract(last=date(2027, 8, 31)), Contract(0.8, 0.8, "lun mar jeu ven", date(2027, 9, 1))]
    ),
    Person(11, -3, [Contract("24/35", 24 / 35, "lun mar jeu ven")]),
    Person(12, 0, [Contract("28/35", 0.8, "Tue-Sat")]),
]
# The first falls ill on a Wednesday. The second is ill over a Wednesday, which is her day off.
SICK = {
    "Exemple 03": days(date(2027, 3, 10), date(2027, 3, 19)),
    "Exemple 11": days(date(2027, 4, 6), date(2027, 4, 8)),
}


def typed_year():
    typed = Typed().set(
        YearStart=FIRST, YearEnd=LAST, PublicHolidays="FR", FullTimeHours=1607, HoursStep=0.25
    )
    typed.set(MinWeeklyHours=24, MaxWeeklyHours=44, MaxOvertimeHours=60, OvertimeCost=19, TargetGap=0.01)
    rows = [
        [
            p.name,
            "Vente",
            c.typed_fte,
            c.working_days,
            c.first,
            c.last,
            None if c.first else p.carried or None,
        ]
        for p in STAFF
        for c in p.contracts
    ]
    typed.table(
        "Staff",
        ["Employee", "Category", "FTE", "Working days", "First week", "Last week", "Carried over"],
        *rows,
    )
    typed.table("Tasks", ["Task", "Temp cost", "Hours per unit", "Fixed hours"], ["Magasin", 26, 0.0175, 50])
    typed.table("Skills", ["Category", "Task", "Efficiency"], ["Vente", "Magasin", 1])
    typed.table(
        "Demand", ["Month", "Magasin"], *([date(2027, m, 1), 1000 * s] for m, s in enumerate(SALES, 1))
    )
    return typed.leave(*([p.name, *holiday] for p in STAFF for holiday in p.holidays))


def punched(plan):
    """Minutes at work by person and day: the published week, give or take a few each day."""
    minutes = {}
    for person in STAFF:
        for week in range(PAST):
            at_work = person.days_in(week)
            for day in person.days_in(week, SICK.get(person.name, ())):
                drift = (day.toordinal() * person.number) % 23 - 9
                minutes[person.name, day] = round(60 * plan[person.name][week] / len(at_work)) + drift
    return minutes


def clock_export(minutes):
    def clock(minute):
        return f"{minute // 60:02}:{minute % 60:02}"

    lines = ["Salarié;Date;Entrée;Sortie"]
    for (name, day), worked in minutes.items():
        for start, length in ((8 * 60, worked // 2), (14 * 60, worked - worked // 2)):
            lines.append(f"{name};{day:%d/%m/%Y};{clock(start)};{clock(start + length)}")
    return "\r\n".join(lines).encode("cp1252")


def named(book, name):
    ((sheet, cells),) = book.defined_names[name].destinations
    return book[sheet][cells]


def figures(path, name):
    rows = named(openpyxl.load_workbook(path, data_only=True), name)[1:]
    return {row[0].value: [0 if c.value in (None, "off") else c.value for c in row[1:]] for row in rows}


@pytest.fixture
def run(cli):
    def call(*arguments):
        ran = cli(*arguments, "--json")
        assert ran.status == 0, ran.out + ran.err
        return ran.json

    return call


@pytest.mark.long
def test_a_year_from_the_contracts_to_the_next_one(run, tmp_path):
    folder = tmp_path / "work"
    typed_year().book.save("2027.xlsx")
    planned = run("plan", "2027.xlsx", "-o", "plan.xlsx")
    assert {reading["sheet"] for reading in planned["readings"]} == {"Staff"}  # fractions and French days
    plan = figures("plan.xlsx", "PlanHours")
    for person in STAFF:
        owed = sum(contract.annual for contract in person.contracts) - person.carried
        assert -0.25 < sum(plan[person.name]) - owed <= 60
        for week, hours in enumerate(plan[person.name]):
            at_work = set(person.days_in(week))
            size = sum(
                c.fte * len(at_work & set(c.days)) / len(WEEKDAYS[c.working_days]) for c in person.contracts
            )
            assert 24 * size - 0.25 < hours <= 44 * size + 1e-9 and hours % 0.25 == 0

    # Early in May: the clock's export and two sick notes come in.
    run("adopt", "plan.xlsx", "-o", "published.xlsx")
    minutes = punched(plan)
    notes = [f"{name};{sick[0]:%d/%m/%Y};{sick[-1]:%d/%m/%Y};Maladie" for name, sick in SICK.items()]
    (folder / "absences.csv").write_text("\n".join(["Salarié;Début;Fin;Motif", *notes]), encoding="utf-8-sig")
    (folder / "pointages.csv").write_bytes(clock_export(minutes))
    run("import", "published.xlsx", "absences.csv", "-o", "ill.xlsx", "--yes")
    run("import", "ill.xlsx", "pointages.csv", "-o", "may.xlsx", "--yes")
    book = openpyxl.load_workbook("may.xlsx")
    named(book, "LastWorkedWeek").value = TODAY
    book.save("may.xlsx")
    run("replan", "may.xlsx", "-o", "replan.xlsx", "--notices", "notices")
    assert len(list((folder / "notices").glob("*.xlsx"))) == len(STAFF)

    hours, balances, closing = figures("replan.xlsx", "PlanHours"), figures("replan.xlsx", "Balances"), {}
    for person in STAFF:
        gained = defaultdict(float)
        for day, worth in person.due.items():
            credit = worth if day in SICK.get(person.name, ()) else 0
            gained[(day - MONDAYS[0]).days // 7] += minutes.get((person.name, day), 0) / 60 + credit - worth
        running = [person.carried]
        for week in range(53):
            running.append(running[-1] + gained[week] + hours[person.name][week] * (week >= PAST))
        carried, today, at_the_end, *by_week = balances[person.name]
        assert (carried, today, at_the_end) == approx((person.carried, running[PAST], running[-1]), abs=0.011)
        assert by_week == approx(running[1:], abs=0.011)
        assert -0.25 < at_the_end <= 60
        closing[person.name] = running[-1]

    run("adopt", "replan.xlsx", "-o", "december.xlsx")
    run("next-year", "december.xlsx", "-o", "2028.xlsx")
    coming = read_file(folder / "2028.xlsx", "plan").problem
    assert (coming.settings.year_start, coming.settings.year_end) == (date(2028, 1, 1), date(2028, 12, 31))
    assert {e.name: e.carried_over or 0 for e in coming.staff} == approx(closing, abs=0.011)
    assert coming.previous_plan is None and coming.actuals is None and coming.leave == ()
    assert [(c.fte, c.working_days) for c in coming.staff[9].contracts] == [(0.8, "Mon Tue Thu Fri")]
    run("plan", "2028.xlsx", "-o", "plan 2028.xlsx")
    worked = sum(figures("plan 2028.xlsx", "PlanHours")["Exemple 10"])
    assert -0.25 < worked + closing["Exemple 10"] - 0.8 * 1607 <= 0.8 * 60
