"""Reads Tasks and Skills, and the rows of any table with declared columns."""

from dataclasses import dataclass, field, replace
from typing import Any

from xl_annual.domain.declaration import Table
from xl_annual.domain.implied import implied_category, implied_skills
from xl_annual.domain.problem import Skill, Task
from xl_annual.languages import msgid, tr
from xl_annual.rules.cover.inputs import PRICED_BY
from xl_annual.workbook.names import SKILLS, TASKS
from xl_annual.workbook.reading.columns import read_column
from xl_annual.workbook.reading.dates import swapped
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.log import BAD, Log, Sentence, known, shown, some
from xl_annual.workbook.reading.records import Places, Record
from xl_annual.workbook.reading.tables.finding import lay_out
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll, did_you_mean, nearest, words
from xl_annual.workbook.reading.weeks import Calendar


@dataclass
class Listing:
    """A table whose first column names its rows. `records` are in the order of `roll`."""

    roll: Roll
    records: list[Record] = field(default_factory=list)


def read_records(
    directory: Directory, table: Table, calendar: Calendar, log: Log, staff: Roll | None = None
) -> list[Record]:
    """The table's rows, or BAD if it could not be laid out."""
    return records_of(lay_out(directory, table, log, staff=staff), calendar, log)


def columns_of(layout: Layout, calendar: Calendar, log: Log) -> dict[str, list[Any]]:
    """The values of every declared column, whether the table has it or not."""
    table, found = layout.table, layout.header.declared
    cells = {name: layout.cells(j) for name, j in found.items()}
    figures = [name for name in found if table.column(name).kind not in ("name", "text")]
    texts = list({cell for name in figures for cell in cells[name] if isinstance(cell, str)})
    question_swapped(
        layout, [j for name, j in found.items() if table.column(name).kind == "week or date"], log
    )
    return {
        spec.name: read_column(spec, cells[spec.name], layout.places(found[spec.name]), log, calendar, texts)
        if spec.name in found
        else [BAD if spec.required else None] * len(layout.rows)
        for spec in table.columns
    }


def question_swapped(layout: Layout, columns: list[int], log: Log) -> None:
    cells = [cell for j in columns for cell in layout.cells(j)]
    for at in swapped(cells):
        day, (column, row) = cells[at], divmod(at, len(layout.rows))
        log.error(
            layout.places(columns[column])(row),
            tr(
                "{date} may have had its day and month swapped on import, since other dates in {table} "
                "stayed text. Is it {swapped}?",
                date=shown(day),
                table=layout.table.name,
                swapped=shown(day.replace(month=day.day, day=day.month)),
            ),
            tr("Type every date of the table again as year-month-day, or use Import on the export itself."),
        )


def records_of(layout: Layout | None, calendar: Calendar, log: Log) -> list[Record]:
    if layout is None or layout is BAD:
        return [] if layout is None else BAD
    table, found, columns = layout.table, layout.header.declared, columns_of(layout, calendar, log)
    cells = {name: layout.cells(j) for name, j in found.items()}
    area, names = layout.block.area, [name for name in found if table.column(name).kind == "name"]
    places = Places(area.sheet, {name: area.left + j for name, j in found.items()}, {}, layout.header_place())
    return [
        Record(
            row,
            {name: values[i] for name, values in columns.items()},
            {n: cells[n][i] for n in names},
            places,
        )
        for i, (row, _) in enumerate(layout.rows)
    ]


def listing_of(records: list[Record], table: Table, log: Log) -> Listing:
    listing, column = Listing(Roll(table.name)), table.columns[0].name
    listing.roll.complete = records is not BAD and all(record[column] is not BAD for record in records)
    for record in [] if records is BAD else records:
        if record[column] is BAD:
            continue
        position = listing.roll.add(record[column], record.typed[column])
        if position == len(listing.records):
            listing.records.append(record)
            record.places.rows[record[column]] = record.row
            continue
        first = listing.records[position]
        log.error(
            record.place(column),
            tr(
                "{name} is the same name as {other} in {cell}.",
                name=shown(record.typed[column]),
                other=shown(first.typed[column]),
                cell=first.place(column).cell,
            ),
            tr("Delete one row, or make the names differ by more than case and spaces."),
        )
    return listing


def read_tasks(directory: Directory, log: Log) -> Listing:
    tasks = listing_of(read_records(directory, TASKS, Calendar(), log), TASKS, log)
    for task in tasks.records:
        if known(task["Max temp hours"]) and task["Max temp hours"] and task["Temp cost"] is None:
            log.error(
                task.place("Temp cost"),
                tr(
                    "{task} has Max temp hours, but with no Temp cost it can have no temps.",
                    task=shown(task["Task"]),
                ),
                tr("Fill in Temp cost, or clear Max temp hours."),
            )
        for column, price in PRICED_BY.items():
            if known(task[column]) and task[column] and task[price] is None:
                log.error(
                    task.place(price if price in task.places.columns else column),
                    tr(
                        "For {task}, {column} is set, but it counts for nothing while {price} is blank.",
                        task=shown(task["Task"]),
                        column=column,
                        price=price,
                    ),
                    tr(
                        "Fill in {price}, with 0 if it is free, or clear {column}.",
                        price=price,
                        column=column,
                    ),
                )
    return tasks


def read_skills(
    directory: Directory, staff: list[Record], categories: Roll, tasks: Roll, log: Log
) -> tuple[Skill, ...]:
    """With one task they may be left out, and so may categories. Staff's blank ones are then filled in."""
    records = read_records(directory, replace(SKILLS, required=len(tasks.names) > 1), Calendar(), log)
    blank = [record for record in staff if record["Category"] is None]
    if records is BAD or not records:
        for record in blank:
            record.values["Category"] = implied_category()
        of_staff = dict.fromkeys(record["Category"] for record in staff if known(record["Category"]))
        return implied_skills(of_staff, tasks.names[0]) if len(tasks.names) == 1 else ()
    _report_blank_categories(blank, log)
    categories.complete &= not blank
    seen: dict[tuple[str, str], Record] = {}
    skilled: set[str] = set()
    unstaffed = Roll(SKILLS.name)
    for record in records:
        if record["Category"] is BAD:
            continue
        category = _category(record, categories, unstaffed, log)
        if record["Efficiency"] != 0:
            skilled.add(category)
        name = record["Task"]
        task = None if name is BAD else tasks.refer(name, record.typed["Task"], record.place("Task"), log)
        if task is None:
            continue
        first = seen.setdefault((category, tasks.names[task]), record)
        if first is not record:
            message = tr(
                "{category} and {task} are in row {row} too.",
                category=shown(category),
                task=shown(name),
                row=first.row,
            )
            log.error(record.place("Category"), message, tr("Delete one of the rows."))
        elif record["Efficiency"] == 0:
            meaning = Sentence(
                msgid("{subject} was read as meaning that {category} cannot do {task}."),
                category=shown(category),
                task=shown(name),
            )
            log.read_as(record.place("Efficiency"), 0, meaning, sort=shown(category) + shown(name))
    if all(record["Category"] is not BAD for record in records):
        _check_skilled(staff, skilled, unstaffed, log)
    return tuple(
        Skill(category, task, record["Efficiency"], record["Penalty"] or 0.0)
        for (category, task), record in seen.items()
        if record.is_sound and record["Efficiency"]
    )


def _report_blank_categories(blank: list[Record], log: Log) -> None:
    if blank and "Category" not in blank[0].places.columns:
        message = tr("{table} has no column {column}.", table="Staff", column="Category")
        log.error(blank[0].places.header, message, tr("Add it, or correct its header."))
    for record in blank:
        record.values["Category"] = BAD
        if "Category" in record.places.columns:
            message = tr("{employee} has no Category yet.", employee=shown(record["Employee"]))
            log.error(
                record.place("Category"), message, tr("Fill it in: Skills says what each category can do.")
            )


def _category(record: Record, categories: Roll, unstaffed: Roll, log: Log) -> str:
    name, typed, place = record["Category"], record.typed["Category"], record.place("Category")
    if categories.find(name, typed) is not None:
        return categories.names[categories.refer(name, typed, place, log) or 0]
    if unstaffed.find(name, typed) is None and categories.complete:
        meant = nearest(name, categories.names[:500], 0.85)
        # "Nurse 3" beside "Nurse 2" is another grade, not a slip.
        if meant and _stem(meant) != _stem(name):
            remedy = did_you_mean(meant) + tr("Correct the category, or delete the row.")
            log.error(place, tr("Nobody in Staff has the category {category}.", category=shown(name)), remedy)
        else:
            log.remark(
                place,
                tr(
                    "Nobody in Staff has the category {category}, so its skills are not used.",
                    category=shown(name),
                ),
            )
    return unstaffed.names[unstaffed.add(name, typed)]


def _stem(name: str) -> list[str]:
    return [word.rstrip("0123456789") for word in words(name).split() if len(word) > 3]


def _check_skilled(staff: list[Record], skilled: set[str], unstaffed: Roll, log: Log) -> None:
    members: dict[str, list[Record]] = {}
    for record in staff:
        if record["Category"] is not BAD and record["Category"] not in skilled:
            members.setdefault(record["Category"], []).append(record)
    for category, records in members.items():
        meant = (
            nearest(category, [*unstaffed.names[:200], *sorted(skilled)[:200]])
            if len(members) < 200
            else None
        )
        log.error(
            records[0].place("Category"),
            tr(
                "The category {category} can do no task. It is that of {employees}.",
                category=shown(category),
                employees=some([r["Employee"] for r in records]),
            ),
            did_you_mean(meant) + tr("Correct the category, or give it a row in Skills."),
        )


def task_of(record: Record) -> Task:
    return Task(record["Task"], **{c.field: record[c.name] for c in TASKS.columns[1:]})
