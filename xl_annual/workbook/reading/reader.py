"""Reads every part of a source, checks the parts against each other, and builds the problem."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from xl_annual.domain.activity import demand_of
from xl_annual.domain.arrays import Floats
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.calendar import attendance
from xl_annual.domain.declaration import Table
from xl_annual.domain.errors import Finding, Place
from xl_annual.domain.implied import TEMP_COST
from xl_annual.domain.problem import Deal, Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import AGREEMENT, AGREEMENTS, Settings
from xl_annual.domain.year import year_of
from xl_annual.languages import language, tr
from xl_annual.workbook import names
from xl_annual.workbook.reading.checks.absence import check_absences
from xl_annual.workbook.reading.checks.axes import Trials
from xl_annual.workbook.reading.checks.contracts import check_annual_hours, check_part_timers
from xl_annual.workbook.reading.checks.demand import check_days
from xl_annual.workbook.reading.checks.history import History, check_open_weeks
from xl_annual.workbook.reading.checks.rules import (
    check_negotiation,
    check_penalties,
    remark_on_rules,
)
from xl_annual.workbook.reading.clock import read_actuals
from xl_annual.workbook.reading.deals import read_deals
from xl_annual.workbook.reading.demand import read_demand
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.history import read_history
from xl_annual.workbook.reading.holidays import check_wishes, read_wishes
from xl_annual.workbook.reading.leave import read_closures, read_leave
from xl_annual.workbook.reading.leave_kinds import Kinds
from xl_annual.workbook.reading.lists import read_skills, read_tasks, task_of
from xl_annual.workbook.reading.log import BAD, Log, known, raise_errors, refusal
from xl_annual.workbook.reading.negotiation import Negotiation, read_negotiation
from xl_annual.workbook.reading.plans import Grid, read_plan
from xl_annual.workbook.reading.preset import PresetSheet, read_preset
from xl_annual.workbook.reading.records import Locator
from xl_annual.workbook.reading.rule_tables import (
    check_agreements_in_use,
    read_agreements,
    read_rule_tables,
    rule_rows,
)
from xl_annual.workbook.reading.settings import SettingsReader, check_version, format_version, take_language
from xl_annual.workbook.reading.sole_task import remark_on_temp_cost, sole_task
from xl_annual.workbook.reading.source import Source
from xl_annual.workbook.reading.staff import contract_of, read_staff
from xl_annual.workbook.reading.weeks import Calendar
from xl_annual.workbook.reading.year import read_year

Purpose = Literal["plan", "replan", "negotiate", "check", "adopt", "close"]


@dataclass(frozen=True, eq=False)
class Inputs:
    """`readings` lists remarks first, then each cell that was not read literally."""

    problem: Problem
    readings: tuple[Finding, ...] = ()
    plan_hours: Floats | None = None  # staff by weeks, NaN in weeks not worked
    locator: Locator = field(default_factory=lambda: Locator({}, {}), repr=False)
    plan_days: Floats | None = None  # the working days that `plan_hours` was made for
    preset: PresetSheet = ()

    def locate(self, edit: Edit) -> Place | None:
        """The cell to change, or None if the workbook lacks that name or column."""
        return self.locator.locate(edit)


def read_source(source: Source, command: Purpose) -> Inputs:
    """Raises InputError with every problem that stands in the way of `command`."""
    if command not in get_args(Purpose):
        raise ValueError(f"Unknown command: {command!r}")
    return Reading(open_directory(source), command).inputs()


def open_directory(source: Source) -> Directory:
    directory = Directory(source)
    if not directory.is_ours:
        raise refusal(
            tr("This workbook has none of the input names, such as Staff, Demand or MinWeeklyHours."),
            tr("Start from a template (New workbook, or 'xl-annual new FILE'), and paste your data into it."),
        )
    take_language(directory)
    return directory


class Basis:
    """The calendar, the people and the work, as far as they can be read, in an unfinished workbook too."""

    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self.logs: list[Log] = []
        self.general = self._log("Settings")
        check_version(directory, self.general)
        directory.report_misspelt(self.general)

        settings = SettingsReader(directory, self.general)
        self.cells, self.calendar = settings.cells, Calendar(directory.source.date1904)
        self.calendar.languages = directory.languages
        read_year(settings, self.calendar, self.general)
        settings.read(self.calendar, TEMP_COST)
        self.tasks = read_tasks(directory, log := self._log("Tasks"))
        if self.tasks.records:
            remark_on_temp_cost(self.cells, log)
        elif self.tasks.roll.complete:
            self.tasks = sole_task(directory, self.cells, log)
        self.demand = read_demand(directory, self.tasks, self.calendar, self._log("Demand"))
        settings.read(self.calendar)
        self._check_language()
        self.history = read_history(directory, self.tasks, self.calendar, self.cells, self._log("History"))
        agreements = read_agreements(directory, of_rules := self._log(AGREEMENTS))
        self.cells.agreements = {record[AGREEMENT]: record for record in agreements.records}
        self.staff = staff = read_staff(directory, self.calendar, agreements.roll, log := self._log("Staff"))
        check_annual_hours(staff, self.cells, log)
        check_agreements_in_use(agreements, staff, of_rules)
        self.rule_tables = {
            AGREEMENTS: agreements.records,
            **read_rule_tables(directory, staff, self.calendar, of_rules),
        }
        self.calendar.settings = replace(self.calendar.settings, rule_rows=rule_rows(self.rule_tables))
        self.skills = read_skills(
            directory, staff.rows, staff.categories, self.tasks.roll, self._log("Skills")
        )
        self.kinds = Kinds(directory, self._log("LeaveKinds"))
        self.absences = read_leave(directory, staff, self.kinds, self.calendar, self._log("Leave"))
        self.closures = read_closures(
            directory, staff, self.kinds, self.calendar, log := self._log("Closures")
        )
        self.absences.readable &= not log.errors
        self.wishes = read_wishes(directory, staff, self.calendar, self._log("HolidayWishes"))

    def _log(self, subject: str) -> Log:
        self.logs.append(Log(subject))
        return self.logs[-1]

    def _check_language(self) -> None:
        """A blank is the language of the sheets."""
        if self.cells[names.LANGUAGE.name] is None:
            self.cells.values[names.LANGUAGE.name] = language()
        if language() != self.directory.drawn_in and format_version(self.directory) >= names.LANGUAGE.since:
            self.general.remark(
                self.cells.place(names.LANGUAGE.name),
                tr("The sheets' names and headers are still in another language."),
                tr("Upgrade makes a copy that is wholly in this one."),
            )

    def outline(self) -> Problem:
        """The people and their days, with no rule and no demand."""
        return Problem(
            settings=self.calendar.settings,
            staff=self.staff.employees,
            tasks=(),
            skills=(),
            demand=np.zeros((self.calendar.weeks or 0, 0)),
            leave=tuple(self.absences.leave),
            closures=self.closures,
            leave_kinds=self.kinds.rows,
            holiday_wishes=self.wishes.rows,
        )


class Reading(Basis):
    def __init__(self, directory: Directory, command: Purpose) -> None:
        super().__init__(directory)
        self.command = command
        self.previous = self._plan(names.PREVIOUS_PLAN, needed=command != "plan")
        actuals = read_actuals(directory, self.staff.roll, self.calendar, log := Log("Actuals"))
        self.actuals = actuals if self._keep(log, needed=command != "plan") else None
        self.first = self._plan(names.FIRST_PLAN, needed=command != "plan")
        # They describe the previous plan, and go with it.
        self.days = self.previous and self._plan(names.PLANNED_DAYS, needed=command not in ("plan", "adopt"))
        self.credits = self._plan(names.PLANNED_CREDITS, needed=command != "plan")
        log = Log("Negotiation inputs")
        self.typed_negotiation = read_negotiation(directory, self.calendar.settings.rule_rows, log)
        if command == "negotiate" or (command == "check" and self.previous is not None):
            required, first = command == "negotiate", self.previous is None
            check_negotiation(self.typed_negotiation, log, required=required, first=first)
        usable = self._keep(log, needed=command in ("negotiate", "check"))
        self.negotiation = self.typed_negotiation if usable else Negotiation()
        # A stale result must not get in the way of the run that replaces it.
        log = self._log("PlanHours") if command == "adopt" else Log("")
        result = read_plan(directory, names.PLAN_HOURS, self.staff.roll, self.calendar, log)
        self.result = BAD if log.errors else result

    def _keep(self, log: Log, *, needed: bool) -> bool:
        """A faulty part that this command does not use is left out with a remark, and stops nothing."""
        if needed or not log.errors:
            self.logs.append(log)
            return True
        first = log.errors[0]
        message = tr(
            "{table}: left out, as '{command}' has no use for it and it has problems.",
            table=log.subject,
            command=self.command,
        )
        self.general.remark(
            first.place, f"{message} {first.message}", tr("Check the inputs to list them all.")
        )
        return False

    def _plan(self, table: Table, *, needed: bool) -> Grid | None:
        log = Log(table.name)
        grid = read_plan(self.directory, table, self.staff.roll, self.calendar, log)
        return grid if self._keep(log, needed=needed) else None

    def inputs(self) -> Inputs:
        trials = self._check_settings(rules := self._log("Rules"))
        outline = self.outline()
        self._check_year(outline)
        raise_errors(*self.logs)
        assert self.demand
        problem = replace(
            outline,
            settings=self._settings(),
            tasks=tuple(map(task_of, self.tasks.records)),
            skills=self.skills,
            history=self.history,
            previous_plan=_hours(self.previous),
            planned_days=_hours(self.days),
            planned_credits=_hours(self.credits),
            actuals=_hours(self.actuals),
            daily_actuals=self.actuals.daily if self.actuals else None,
            first_plan=_hours(self.first),
            negotiation_rows=self.negotiation.rows.axis,
            negotiation_columns=self.negotiation.columns.axis,
            trade_off_margins=self.negotiation.margins,
            deals=self._deals(),
            other_staff=tuple(map(contract_of, self.staff.others)),
            other_leave=tuple(self.absences.others),
        )
        typed = self.demand.activity
        if typed.period == "week" and all(t.hours_per_unit is t.fixed_hours is None for t in problem.tasks):
            problem = replace(problem, demand=typed.figures)
        else:
            problem = replace(problem, demand=demand_of(problem, typed), activity=typed)
        check_wishes(problem, self.wishes, rules)
        trials.check_cells(problem, rules, wanted=self.command in ("negotiate", "check"))
        raise_errors(rules)
        check_penalties(problem, self.cells, self.general)
        tables = {"Staff": self.staff.rows[0].places, "Tasks": self.tasks.records[0].places}
        tables |= {} if problem.activity else {"Demand": self.demand.places}
        tables |= {name: records[0].places for name, records in self.rule_tables.items() if records}
        locator = Locator(self.cells.places, tables)
        remark_on_rules(year_of(problem, replanning=False, present=self._present), locator, self.general)
        readings = [f for log in self.logs for f in log.remarks] + [
            f for log in self.logs for f in log.conversions
        ]
        preset = read_preset(self.directory)
        return Inputs(problem, tuple(readings), _hours(self.result), locator, self._plan_days(), preset)

    def _settings(self) -> Settings:
        given = ((names.SETTINGS[name], value) for name, value in self.cells.values.items())
        values = {spec.field: value for spec, value in given if value not in (None, BAD, spec.default)}
        return Settings(rule_rows=self.calendar.settings.rule_rows, **values)

    @cached_property
    def _present(self) -> Attendance | None:
        """None where a fault leaves people's weeks at work unknown."""
        unsure = BAD in (self.cells["WorkingDays"], self.cells["PublicHolidays"])
        if not self.calendar.weeks or not self.staff.contracts or not self.absences.readable or unsure:
            return None
        return attendance(self.outline())

    def _deals(self) -> tuple[Deal, ...]:
        if self.command in ("adopt", "close") or not self.calendar.weeks:
            return ()
        return read_deals(self.directory, self.staff.roll, self.calendar.weeks)

    def _plan_days(self) -> Floats | None:
        if self.command != "adopt":
            return None
        log = Log("")
        grid = read_plan(self.directory, names.PLAN_DAYS, self.staff.roll, self.calendar, log)
        return None if log.errors else _hours(grid)

    def _check_settings(self, log: Log) -> Trials:
        cells, staff, command = self.cells, self.staff.rows, self.command
        first = command == "negotiate" and self.previous is None
        replans = command not in ("plan", "adopt", "close") and not first
        axes = command == "negotiate" or (command == "check" and self.previous is not None)
        weeks = self.calendar.weeks
        trials = Trials(
            cells, staff, self.rule_tables, self.typed_negotiation, weeks, replans, axes and replans
        )
        trials.check_as_set(log)
        if command == "adopt" and self.result is None:
            log.error(
                None,
                tr("This workbook has no plan to adopt: PlanHours is empty."),
                tr("Plan or replan first."),
            )
        if first and known(cells["LastWorkedWeek"]) and cells["LastWorkedWeek"]:
            log.remark(
                cells.place("LastWorkedWeek"),
                tr("PreviousPlan is empty, so the whole year is priced, and LastWorkedWeek is not used."),
                tr("To price a replan, adopt a plan or paste in the hours that staff were given."),
            )
        if replans:
            self._check_replan(log)
        return trials

    def _check_replan(self, log: Log) -> None:
        cells, command = self.cells, self.command
        check_open_weeks(cells, self.calendar.weeks, log)
        # To a check, a workbook that is not yet ready to replan may still be ready to plan.
        report = log.remark if command == "check" else log.error
        if cells["LastWorkedWeek"] is None and (command != "check" or self.previous is not None):
            remedy = tr("Type the last week that is past, or 0 if the year has not begun.")
            report(cells.place("LastWorkedWeek"), tr("To replan, LastWorkedWeek is needed."), remedy)
        if self.previous is None and (command != "check" or cells["LastWorkedWeek"] is not None):
            target = self.directory.find(names.PREVIOUS_PLAN.name, Log(""))
            remedy = tr("Plan the year and adopt that plan, or paste in the hours that staff were given.")
            report(target.place if target else None, tr("To replan, PreviousPlan is needed."), remedy)

    def _check_year(self, outline: Problem) -> None:
        """The checks that need each person's weeks at work, for as many people as those are known."""
        cells, staff, calendar = self.cells, self.staff, self.calendar
        if (present := self._present) is None:
            return
        check_absences(outline, self.absences, staff, cells, present, self._log("Leave"))
        check_part_timers(staff, cells, present, self._log("Staff"))
        if self.demand:
            check_days(outline, self.demand, calendar, self._log("Demand"))
        columns = ("First week", "Last week", "Working days")
        sure = np.array([all(row[c] is not BAD for row in rows for c in columns) for rows in staff.contracts])
        sure[list(self.absences.doubtful)] = False
        if self.command == "adopt" and self.result and known(self.result):
            History(
                staff, calendar, cells, present, sure, None, self._log("PlanHours"), self.result
            ).check_plan(self.result)
        if self.command in ("plan", "adopt") or self.actuals is BAD:
            return
        published = self.previous if known(self.previous) else None
        history = History(
            staff, calendar, cells, present, sure, self.actuals, self._log("Past weeks"), published
        )
        history.check_actuals()
        if self.previous and known(self.previous):
            history.check_plan(self.previous)
            if self.days is not BAD:
                history.check_days(self.previous, self.days)


def _hours(grid: Grid | None) -> Floats | None:
    return grid.hours if grid and known(grid) else None
