"""Reads every part of a source, checks the parts against each other, and builds the problem."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.calendar import attendance
from xl_annual.domain.errors import Finding, InputError, Place
from xl_annual.domain.problem import Deal, Employee, Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import Settings
from xl_annual.workbook import names
from xl_annual.workbook.declaration import Table
from xl_annual.workbook.reading.checks.absence import check_absences
from xl_annual.workbook.reading.checks.history import History, check_open_weeks
from xl_annual.workbook.reading.checks.rules import (
    check_limits,
    check_negotiation,
    check_penalties,
    check_rules,
)
from xl_annual.workbook.reading.deals import read_deals
from xl_annual.workbook.reading.demand import read_demand
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.leave import read_leave
from xl_annual.workbook.reading.lists import employee_of, read_skills, read_staff, read_tasks, task_of
from xl_annual.workbook.reading.log import BAD, Log, known, refusal
from xl_annual.workbook.reading.negotiation import Negotiation, read_negotiation
from xl_annual.workbook.reading.plans import Grid, read_plan
from xl_annual.workbook.reading.records import Locator
from xl_annual.workbook.reading.settings import SettingsReader, check_version
from xl_annual.workbook.reading.source import Source
from xl_annual.workbook.reading.weeks import Calendar

Purpose = Literal["plan", "replan", "negotiate", "check", "adopt"]


@dataclass(frozen=True, eq=False)
class Inputs:
    """`readings` lists remarks first, then each cell that was not read literally."""

    problem: Problem
    readings: tuple[Finding, ...] = ()
    plan_hours: Floats | None = None  # staff by weeks, NaN in weeks not worked
    locator: Locator = field(default_factory=lambda: Locator({}, {}), repr=False)
    plan_days: Floats | None = None  # the working days that `plan_hours` was made for

    def locate(self, edit: Edit) -> Place | None:
        """The cell to change, or None if the workbook lacks that name or column."""
        return self.locator.locate(edit)


def read_source(source: Source, command: Purpose) -> Inputs:
    """Raises InputError with every problem that stands in the way of `command`."""
    if command not in get_args(Purpose):
        raise ValueError(f"Unknown command: {command!r}")
    directory = Directory(source)
    if not directory.is_ours:
        raise refusal(
            "This workbook has none of the input names, such as Staff, Demand or MinWeeklyHours.",
            "Start from a template (New workbook, or 'xl-annual new FILE'), and paste your data into it.",
        )
    return _Reading(directory, command).inputs()


class _Reading:
    def __init__(self, directory: Directory, command: Purpose) -> None:
        self.directory, self.command = directory, command
        self.logs: list[Log] = []
        self.general = self._log("Settings")
        check_version(directory, self.general)
        directory.report_misspelt(self.general)

        settings = SettingsReader(directory, self.general)
        self.cells, self.calendar = settings.cells, Calendar(directory.source.date1904)
        settings.read(self.calendar, "YearStart")
        self.calendar.start = self.cells["YearStart"]
        self.tasks = read_tasks(directory, self._log("Tasks"))
        self.demand = read_demand(directory, self.tasks.roll, self.calendar, self._log("Demand"))
        settings.read(self.calendar)
        self.staff, categories = read_staff(directory, self.calendar, self._log("Staff"))
        self.skills = read_skills(directory, self.staff, categories, self.tasks.roll, self._log("Skills"))
        self.absences = read_leave(directory, self.staff.roll, self.calendar, self._log("Leave"))

        self.previous = self._plan(names.PREVIOUS_PLAN, needed=command != "plan")
        self.actuals = self._plan(names.ACTUALS, needed=command != "plan")
        self.first = self._plan(names.FIRST_PLAN, needed=command != "plan")
        # They describe the previous plan, and go with it.
        self.days = self.previous and self._plan(names.PLANNED_DAYS, needed=command not in ("plan", "adopt"))
        log = Log("The negotiation inputs")
        self.typed_negotiation = read_negotiation(directory, log)
        if command == "negotiate" or (command == "check" and self.previous is not None):
            check_negotiation(self.typed_negotiation, log, required=command == "negotiate")
        usable = self._keep(log, needed=command in ("negotiate", "check"))
        self.negotiation = self.typed_negotiation if usable else Negotiation()
        # A stale result must not get in the way of the run that replaces it.
        log = self._log("PlanHours") if command == "adopt" else Log("")
        result = read_plan(directory, names.PLAN_HOURS, self.staff.roll, self.calendar, log)
        self.result = BAD if log.errors else result

    def _log(self, subject: str) -> Log:
        self.logs.append(Log(subject))
        return self.logs[-1]

    def _keep(self, log: Log, *, needed: bool) -> bool:
        """A faulty part that this command does not use is left out with a remark, and stops nothing."""
        if needed or not log.errors:
            self.logs.append(log)
            return True
        first = log.errors[0]
        message = f"{log.subject}: left out, as '{self.command}' has no use for it and it has problems."
        self.general.remark(first.place, f"{message} {first.message}", "Check the inputs to list them all.")
        return False

    def _plan(self, table: Table, *, needed: bool) -> Grid | None:
        log = Log(table.name)
        grid = read_plan(self.directory, table, self.staff.roll, self.calendar, log)
        return grid if self._keep(log, needed=needed) else None

    def inputs(self) -> Inputs:
        self._check_settings(self._log("Rules"))
        self._check_year()
        if errors := [finding for log in self.logs for finding in log.errors]:
            raise InputError(errors)
        assert self.demand
        values = {names.SETTINGS[name].field: v for name, v in self.cells.values.items() if v is not None}
        problem = Problem(
            settings=Settings(**values),
            staff=tuple(map(employee_of, self.staff.records)),
            tasks=tuple(map(task_of, self.tasks.records)),
            skills=self.skills,
            demand=self.demand[0],
            leave=tuple(self.absences.leave),
            previous_plan=_hours(self.previous),
            planned_days=_hours(self.days),
            actuals=_hours(self.actuals),
            first_plan=_hours(self.first),
            negotiation_rows=self.negotiation.rows.axis,
            negotiation_columns=self.negotiation.columns.axis,
            trade_off_margins=self.negotiation.margins,
            deals=self._deals(),
        )
        check_penalties(problem, self.cells, self.general)
        readings = [f for log in self.logs for f in log.remarks] + [
            f for log in self.logs for f in log.conversions
        ]
        tables = {
            "Staff": self.staff.records[0].places,
            "Tasks": self.tasks.records[0].places,
            "Demand": self.demand[1],
        }
        locator = Locator(self.cells.places, tables)
        return Inputs(problem, tuple(readings), _hours(self.result), locator, self._plan_days())

    def _deals(self) -> tuple[Deal, ...]:
        if self.command in ("plan", "adopt") or not self.calendar.weeks:
            return ()
        return read_deals(self.directory, self.staff.roll, self.calendar.weeks)

    def _plan_days(self) -> Floats | None:
        if self.command != "adopt":
            return None
        log = Log("")
        grid = read_plan(self.directory, names.PLAN_DAYS, self.staff.roll, self.calendar, log)
        return None if log.errors else _hours(grid)

    def _check_settings(self, log: Log) -> None:
        cells, staff, command = self.cells, self.staff.records, self.command
        check_rules(cells, staff, self.typed_negotiation, self.calendar.weeks, log)
        if command == "adopt" and self.result is None:
            log.error(
                None, "This workbook has no plan to adopt: PlanHours is empty.", "Plan or replan first."
            )
        if command in ("plan", "adopt"):
            return
        axes = command == "negotiate" or (command == "check" and self.previous is not None)
        check_limits(cells, staff, self.typed_negotiation, log, axes=axes)
        check_open_weeks(cells, self.calendar.weeks, log)
        # To a check, a workbook that is not yet ready to replan may still be ready to plan.
        report = log.remark if command == "check" else log.error
        if cells["LastWorkedWeek"] is None and (command != "check" or self.previous is not None):
            remedy = "Type the last week that is past, or 0 if the year has not begun."
            report(cells.place("LastWorkedWeek"), "To replan, LastWorkedWeek is needed.", remedy)
        if self.previous is None and (command != "check" or cells["LastWorkedWeek"] is not None):
            target = self.directory.find(names.PREVIOUS_PLAN.name, Log(""))
            remedy = "Plan the year and adopt that plan, or paste in the hours that staff were given."
            report(target.place if target else None, "To replan, PreviousPlan is needed.", remedy)

    def _check_year(self) -> None:
        """The checks that need each person's weeks at work, for as many people as those are known."""
        cells, weeks, records = self.cells, self.calendar.weeks, self.staff.records
        if not weeks or not records or not self.absences.readable or cells["WorkingDays"] is BAD:
            return
        staff = tuple(
            Employee(r["Employee"], "", _or(r["Annual hours"], 0), first_week=_or(r["First week"], None),
                     last_week=_or(r["Last week"], None))
            for r in records
        )  # fmt: skip
        settings = Settings(min_weekly_hours=0, max_weekly_hours=0, year_start=_or(cells["YearStart"], None))
        present = attendance(
            Problem(
                settings=replace(settings, working_days=cells["WorkingDays"] or settings.working_days),
                staff=staff,
                tasks=(),
                skills=(),
                demand=np.zeros((weeks, 0)),
                leave=tuple(self.absences.leave),
            )
        )
        check_absences(self.absences, self.staff, cells, present, self._log("Leave"))
        sure = np.array([BAD not in (r["First week"], r["Last week"]) for r in records])
        sure[list(self.absences.doubtful)] = False
        if self.command == "adopt" and self.result and known(self.result):
            History(self.staff, cells, present, sure, None, self._log("PlanHours")).check_plan(self.result)
        if self.command in ("plan", "adopt") or self.actuals is BAD:
            return
        history = History(self.staff, cells, present, sure, self.actuals, self._log("Past weeks"))
        history.check_actuals()
        if self.previous and known(self.previous):
            history.check_plan(self.previous)
            if self.days is not BAD:
                history.check_days(self.previous, self.days)


def _or(value: Any, otherwise: Any) -> Any:
    return value if known(value) else otherwise


def _hours(grid: Grid | None) -> Floats | None:
    return grid.hours if grid and known(grid) else None
