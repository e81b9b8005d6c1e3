"""Whether the previous plan and the actuals fit the calendar, and leave something to replan."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.contracts import by_contract, by_week, working_days
from xl_annual.domain.errors import Place
from xl_annual.languages import number, tr
from xl_annual.workbook.names import LEAVE_MARK
from xl_annual.workbook.reading.log import Log, known, shown
from xl_annual.workbook.reading.plans import Grid
from xl_annual.workbook.reading.records import Cells
from xl_annual.workbook.reading.staff import Staff
from xl_annual.workbook.reading.weeks import Calendar


def check_open_weeks(cells: Cells, weeks: int | None, log: Log) -> None:
    past, frozen = cells["LastWorkedWeek"], cells["FrozenWeeks"] or 0
    if weeks and known(past, frozen) and past + frozen >= weeks:
        log.error(
            cells.place("LastWorkedWeek" if past >= weeks else "FrozenWeeks"),
            tr(
                "No week is left to replan: of {weeks}, {past} are past and {frozen} frozen.",
                weeks=weeks,
                past=past,
                frozen=frozen,
            ),
            tr("Lower LastWorkedWeek or FrozenWeeks."),
        )


@dataclass
class History:
    staff: Staff
    calendar: Calendar
    cells: Cells
    present: Attendance
    sure: Flags  # the employees whose weeks at work are known
    actuals: Grid | None
    log: Log
    plan: Grid | None = None

    @property
    def _proposed(self) -> Flags:
        """The weeks that the plan leaves off for someone with an entitlement. They need no row of Leave."""
        if self.plan is None:
            return np.zeros(self.present.share.shape, bool)
        days = (
            [self.cells.of(r).own(r, "HolidayDays", scaled=False) for r in rows]
            for rows in self.staff.contracts
        )
        return self.plan.marked & np.array([any(each is not None for each in own) for own in days])[:, None]

    @property
    def _past(self) -> Flags:
        last = self.cells["LastWorkedWeek"]
        return np.arange(self.present.share.shape[1]) < (last if known(last) else 0)

    @property
    def _given(self) -> Flags:
        """The past weeks for which Actuals says something."""
        if self.actuals is None:
            return np.zeros(self.present.share.shape, bool)
        return (~np.isnan(self.actuals.hours) | self.actuals.reported | self.actuals.marked) & self._past

    def _each(self, found: Flags, grid: Grid) -> Iterator[tuple[Place, str, str]]:
        """For each employee with such weeks: the first one's cell, their name, and the weeks in words."""
        for i in np.flatnonzero(found.any(axis=1) & self.sure).tolist():
            weeks = np.flatnonzero(found[i])
            yield (
                grid.place(i, int(weeks[0])),
                shown(self.staff.roll.names[i]),
                self.calendar.in_words((weeks + 1).tolist()),
            )

    def check_actuals(self) -> None:
        grid, log = self.actuals, self.log
        if grid is None or not known(self.cells["LastWorkedWeek"]):
            return
        worked, working, past = grid.hours > 0, self.present.share > 0, self._past
        for place, name, weeks in self._each(worked & ~past, grid):
            message = tr(
                "{name} has actual hours in {weeks}, after LastWorkedWeek ({last}).",
                name=name,
                weeks=weeks,
                last=self.cells["LastWorkedWeek"],
            )
            if grid.daily is None:
                log.error(place, message, tr("Raise LastWorkedWeek, or clear those hours."))
            else:  # a clock's export may well end in mid-week
                unused = tr("They are not used yet.")
                log.remark(place, f"{message} {unused}", tr("When a week is over, raise LastWorkedWeek."))
        if grid.daily is not None:
            self._check_clocked_days(grid, grid.daily)
        for place, name, weeks in self._each(worked & past & ~working & self.present.employed, grid):
            remedy = tr(
                "Correct Leave, with dates for part of a week, or clear the hours. Credited hours are "
                "not typed."
            )
            log.error(
                place, tr("{name} has actual hours in {weeks}, during leave.", name=name, weeks=weeks), remedy
            )
        for place, name, weeks in self._each(worked & past & ~self.present.employed, grid):
            remedy = tr("Correct First week or Last week in Staff, or clear the hours.")
            log.error(
                place,
                tr("{name} has actual hours in {weeks}, while not employed.", name=name, weeks=weeks),
                remedy,
            )
        for place, name, weeks in self._each(grid.marked & past & working & ~self._proposed, grid):
            remedy = tr("Add the absence to Leave, or type the hours, 0 included. Blank means as planned.")
            log.error(
                place,
                tr(
                    "{name} is marked as away in {weeks}, but has no whole week of leave then.",
                    name=name,
                    weeks=weeks,
                ),
                remedy,
            )
        for place, name, weeks in self._each((grid.hours == 0) & past & working & ~self._proposed, grid):
            remedy = tr("If it was leave, add it to Leave. If it was as planned, clear the cell.")
            log.remark(
                place,
                tr("{name} worked 0 hours in {weeks}, and still owes those hours.", name=name, weeks=weeks),
                remedy,
            )
        if grid.daily is None and (zeros := np.argwhere((grid.hours == 0) & ~past)).size:
            log.remark(
                grid.place(*zeros[0].tolist()), tr("The zeros in Actuals after LastWorkedWeek are not used.")
            )

    def _check_clocked_days(self, grid: Grid, daily: Floats) -> None:
        settings, clocked = self.calendar.settings, by_week(~np.isnan(daily))
        days = by_contract(self.staff.employees, lambda row: len(working_days(settings, row)))
        due = np.floor(self.present.share * self.present.blended(days) + 1e-6)
        for place, name, weeks in self._each((clocked > 0) & (clocked < due) & self._past, grid):
            self.log.remark(
                place,
                tr(
                    "{name} has fewer days in Actuals than working days in {weeks}. "
                    "The others count as 0 hours.",
                    name=name,
                    weeks=weeks,
                ),
                tr("Add the missing days, or the leave."),
            )

    def check_plan(self, grid: Grid) -> None:
        log, table = self.log, grid.table.name
        needed = (self.present.share > 0) & ~self._given
        blank = np.isnan(grid.hours) & ~grid.marked & ~grid.reported
        has_column = np.isin(np.arange(blank.shape[1]), list(grid.columns))
        has_row = np.isin(np.arange(len(blank)), list(grid.rows))[:, None]
        joins = np.array([self._joins(rows[0]["First week"]) for rows in self.staff.contracts])
        joiner = (joins & np.isnan(grid.hours).all(axis=1) & ~grid.reported.any(axis=1))[:, None]
        if lacking := (np.flatnonzero(needed.any(axis=0) & ~has_column) + 1).tolist():
            message = tr(
                "{table} has no column for {weeks}.", table=table, weeks=self.calendar.in_words(lacking)
            )
            log.error(grid.layout.header_place(), message, tr("Give it one for each week of Demand."))
        for _, name, _ in self._each(needed & ~has_row & ~joiner, grid) if grid.complete else ():
            remedy = tr("Add their row. For a joiner, fill in First week in Staff instead.")
            log.error(
                grid.layout.header_place(),
                tr("{table} has no row for {name}.", table=table, name=name),
                remedy,
            )
        for place, name, weeks in self._each(needed & blank & has_row & has_column & ~joiner, grid):
            remedy = tr(
                "Type the hours, or add the leave to Leave. If it was leave when planned, type {mark}.",
                mark=LEAVE_MARK,
            )
            log.error(
                place,
                tr(
                    "{table} is blank for {name} in {weeks}, with no leave then.",
                    table=table,
                    name=name,
                    weeks=weeks,
                ),
                remedy,
            )
        for i in np.flatnonzero((needed & joiner & self._past).any(axis=1) & self.sure).tolist():
            unknown, employee = np.flatnonzero(needed[i] & self._past), self.staff.contracts[i][0]
            log.error(
                self.actuals.place(i, int(unknown[0])) if self.actuals else employee.place("First week"),
                tr(
                    "{name} joined with no previous plan, so the hours of {weeks} are unknown.",
                    name=shown(employee["Employee"]),
                    weeks=self.calendar.in_words((unknown + 1).tolist()),
                ),
                tr("Type them in Actuals."),
            )
        self._remark_on(grid, needed & ~joiner & ~self._proposed)

    def _joins(self, first: object) -> bool:
        """A hiring date years ago makes no joiner."""
        start = self.calendar.settings.year_start
        return first > start if isinstance(first, date) and start else first is not None

    def _remark_on(self, grid: Grid, needed: Flags) -> None:
        log, past = self.log, self._past
        for place, name, weeks in self._each(needed & grid.marked & ~past, grid):
            log.remark(
                place,
                tr(
                    "{name} was to be away in {weeks}, but is now at work. Hours there are no change.",
                    name=name,
                    weeks=weeks,
                ),
            )
        for place, name, weeks in self._each(needed & grid.marked & past, grid):
            message = tr(
                "{name} was to be away in {weeks}, but had no leave then, so the mean week is assumed.",
                name=name,
                weeks=weeks,
            )
            log.remark(place, message, tr("Type the hours worked in Actuals."))
        floors = [self.cells.of(rows[-1]).own(rows[-1], "MinWeeklyHours") for rows in self.staff.contracts]
        has_floor = np.array([known(floor) and floor > 0 for floor in floors])[:, None]
        for place, name, weeks in self._each(needed & (grid.hours == 0) & has_floor, grid):
            log.remark(
                place,
                tr(
                    "{name} had 0 hours planned in {weeks}, with no leave then. A past or frozen week keeps "
                    "the 0; in an open week, hours are no change.",
                    name=name,
                    weeks=weeks,
                ),
                tr("If it is leave, add it to Leave."),
            )

    def check_days(self, plan: Grid, days: Grid | None) -> None:
        """`days` are those that the plan was made for."""
        share, recorded = self.present.share, np.zeros(plan.hours.shape, bool)
        if days is not None and (recorded := days.hours > 0).any():
            self._check_length_of_weeks(days, recorded)
        cut = (share > 0) & (self.present.absent > 0) & (plan.hours > 0) & ~self._given
        for place, name, weeks in self._each(cut & ~recorded, plan):
            self.log.remark(
                place,
                tr(
                    "{name} is absent for part of {weeks}. Nothing records the days that this plan was made "
                    "for, so the absence is taken as new, and takes its part of the planned hours.",
                    name=name,
                    weeks=weeks,
                ),
                tr(
                    "If the plan already allowed for it, type the days at work in PlannedDays, or for a past "
                    "week the hours in Actuals."
                ),
            )

    def _check_length_of_weeks(self, days: Grid, recorded: Flags) -> None:
        """Days are recorded against the first contract, so editing its working days would misread them."""
        first = recorded & (self.present.mix[:, 0] == 1)
        most, now = np.where(first, days.hours, 0.0).max(axis=1), self.present.days
        whole_weeks = (first & (self.present.share == 1)).sum(axis=1)
        edited = ((most > now + 1e-6) & (self.present.size.max(axis=1) <= 1)) | (
            (most < now - 1e-6) & (whole_weeks >= 4)
        )
        for i in np.flatnonzero(edited & self.sure).tolist():
            own_days = self.staff.contracts[i][0]["Working days"] is not None
            before, after = number(most[i]), number(now[i])
            if own_days:
                name = shown(self.staff.roll.names[i])
                message = tr(
                    "The previous plan was made for weeks of {before} days, but the Working days of {name} "
                    "are now {after}.",
                    before=before,
                    name=name,
                    after=after,
                )
            else:
                message = tr(
                    "The previous plan was made for weeks of {before} days, but WorkingDays is now {after}.",
                    before=before,
                    after=after,
                )
            self.log.error(
                days.place(i, int(np.where(first[i], days.hours[i], 0.0).argmax())),
                message,
                tr(
                    "For a change from some date on, give the person a second row in Staff. Otherwise put "
                    "the working days back, or clear the figures in PlannedDays."
                ),
            )
            if not own_days:
                return
