"""How importing a year of daily punches grows with the staff, and how soon too large an export is refused.

    python -m benchmarks.imports [--staff 200]

Whole commands are timed. Exits with 1 if a target is missed. Needs Linux, for the peak memory.
"""

import argparse
import csv
import json
import multiprocessing
import tempfile
from collections.abc import Callable, Iterator
from datetime import date, time, timedelta
from pathlib import Path

import pandas as pd
import xlsxwriter

import xl_annual
from benchmarks.common import Finished, announce, finished, verdict
from xl_annual.workbook.names import MAX_CLOCK_ROWS

MOST_GROWTH = 12
SECONDS_TO_REFUSE = 10
FIRST = date(2027, 1, 1)
DAYS = [day for day in (FIRST + timedelta(n) for n in range(365)) if day.weekday() < 5]
HEADER = ["Matricule", "Date", "Entrée", "Sortie", "Pause"]

Punch = tuple[str, date, time, time, int]


def punches(staff: int) -> Iterator[Punch]:
    for k, day in enumerate(DAYS):
        for i in range(staff):
            start, end = time(7 + i % 3, (7 * i + k) % 60), time(15 + i % 3, (i + 11 * k) % 60)
            yield f"Example {i:04}", day, start, end, 30 + 15 * (i % 3)


def write_csv(path: Path, staff: int) -> None:
    with path.open("w", encoding="cp1252", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(HEADER)
        writer.writerows(
            (name, f"{day:%d/%m/%Y}", f"{start:%H:%M}", f"{end:%H:%M}", pause)
            for name, day, start, end, pause in punches(staff)
        )


def write_xlsx(path: Path, staff: int) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        day, clock = (book.add_format({"num_format": code}) for code in ("dd/mm/yyyy", "hh:mm"))
        sheet.write_row(0, 0, HEADER)
        for row, punch in enumerate(punches(staff), 1):
            for column, (value, style) in enumerate(zip(punch, (None, day, clock, clock, None), strict=True)):
                sheet.write(row, column, value, style)


def write_year(path: Path, staff: int) -> None:
    tables = {
        "Staff": pd.DataFrame({"Employee": [f"Example {i:04}" for i in range(staff)], "Category": "Crew"}),
        "Tasks": pd.DataFrame({"Task": ["Desk"], "Temp cost": 30}),
        "Skills": pd.DataFrame({"Category": ["Crew"], "Task": "Desk", "Efficiency": 1}),
        "Demand": pd.DataFrame({"Week": range(1, 54), "Desk": 35 * staff}),
    }
    settings = {"YearStart": FIRST, "YearEnd": date(2027, 12, 31), "FullTimeHours": 1820}
    xl_annual.write_inputs(path, tables, settings | {"MinWeeklyHours": 20, "MaxWeeklyHours": 48})


def made(write: Callable[[Path, int], None], path: Path, staff: int) -> Path:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    process = multiprocessing.get_context("fork").Process(target=write, args=(path, staff))
    process.start()
    process.join()
    return path


def imported(year: Path, export: Path, status: int = 0) -> Finished:
    return finished(["import", year, export, "--yes", "-o", year.with_name("imported.xlsx")], status)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--staff", type=int, default=200, help="the smaller staff")
    staff, met = parser.parse_args().staff, []
    announce()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        years = {size: made(write_year, folder / f"{size}.xlsx", size) for size in (staff, 10 * staff)}
        for name, write in (("punches.csv", write_csv), ("punches.xlsx", write_xlsx)):
            small, large = (imported(year, made(write, folder / name, size)) for size, year in years.items())
            rows = [run.summary["added"] for run in (small, large)]
            met.append(
                verdict(f"{name}, a row for each day", f"{rows}", rows == [n * len(DAYS) for n in years])
            )
            for unit, a, b in (("s", small.seconds, large.seconds), ("MB", small.megabytes, large.megabytes)):
                measured = f"{a:.1f} and {b:.1f} {unit}, {b / a:.1f} times"
                met.append(verdict(f"{name}, at most {MOST_GROWTH} times", measured, b <= MOST_GROWTH * a))
            too_many = MAX_CLOCK_ROWS // len(DAYS) + 10
            refused = imported(years[staff], made(write, folder / name, too_many), 2)
            quick = refused.seconds < SECONDS_TO_REFUSE and "too large" in json.dumps(refused.summary)
            measured = f"{refused.seconds:.1f} s, {refused.megabytes:.0f} MB"
            met.append(verdict(f"{name}, {too_many * len(DAYS):,} rows refused", measured, quick))
    return int(not all(met))


if __name__ == "__main__":
    raise SystemExit(main())
