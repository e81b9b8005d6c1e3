"""Works a forecast into Demand, as an export would be. It proposes; a command or a button then writes."""

from dataclasses import dataclass, replace

import numpy as np

from xl_annual.domain.activity import daily
from xl_annual.domain.contracts import by_week
from xl_annual.domain.errors import Finding, InputError
from xl_annual.domain.history import GROWTH, LEAVES_OUT
from xl_annual.domain.problem import Activity, Problem
from xl_annual.domain.settings import field_of
from xl_annual.domain.words import figure, listed, week_list
from xl_annual.forecasting.forecast import Forecast, forecast_of
from xl_annual.importing.demand import put_demand, standing_demand
from xl_annual.importing.draft import Draft
from xl_annual.importing.proposal import ARCHIVE, Proposal
from xl_annual.languages import sheet_name, tr, trn
from xl_annual.report import forecast as told
from xl_annual.workbook.names import DEMAND
from xl_annual.workbook.names.history import HISTORY
from xl_annual.workbook.reading.lists import task_of
from xl_annual.workbook.reading.log import BAD, raise_errors, refusal
from xl_annual.workbook.reading.reader import Basis
from xl_annual.workbook.reading.typed import typed_layout

_STEERING = ("LastWorkedWeek", GROWTH)
_CALENDAR = ("YearStart", "YearEnd", "WeekStartsOn", "PublicHolidays", "WorkingDays")
_NEEDED = ("Tasks", "Closures", HISTORY.name)
_WEEKS = 52  # where neither YearEnd nor Demand says
_NAMED = 4  # tasks whose totals a question gives


class NoHistoryError(InputError):
    pass


@dataclass(frozen=True, eq=False)
class Offer:
    forecast: Forecast
    proposal: Proposal
    before: Activity | None  # Demand as it stands, by week
    after: Activity
    first_week: int  # those before it keep their figures

    @property
    def remarks(self) -> list[str]:
        return [*told.remarks(self.forecast), *map(str, self.proposal.remarks)]

    def lines(self, remarks: int | None = None) -> list[str]:
        forecast, problem, draft = self.forecast, self.forecast.problem, self.proposal.draft
        weeks = week_list(range(self.first_week, problem.weeks + 1), problem.settings)
        lines = [
            tr("A forecast of {weeks}, from {years}.", weeks=weeks, years=listed(told.years_used(forecast)))
        ]
        tasks = np.flatnonzero(forecast.complete).tolist()
        lines += [f"  - {self._total(k)}" for k in tasks[:_NAMED]]
        if more := len(tasks[_NAMED:]):
            lines.append("  - " + trn("And {count} more task.", "And {count} more tasks.", more))
        lines.append(told.trust(forecast))
        if self.proposal.changes_nothing:
            lines.append(tr("Demand already has these figures: nothing changes."))
        elif replaced := len(draft.replaced):
            lines += [tr("Demand will be by week.")] * draft.reshaped
            lines.append(
                trn(
                    "It replaces {count} row of Demand, which is kept on the sheet {sheet}.",
                    "It replaces {count} rows of Demand, which are kept on the sheet {sheet}.",
                    replaced,
                    sheet=sheet_name(ARCHIVE),
                )
            )
        shown = self.remarks[:remarks]
        return [*lines, *[tr("Check these:")] * bool(shown), *(f"  - {remark}" for remark in shown)]

    def _total(self, k: int) -> str:
        name, weeks = self.forecast.problem.tasks[k].name, slice(self.first_week - 1, None)
        new = figure(self.forecast.figures[weeks, k].sum(), 0)
        if self.before is None or np.isnan(old := self.before.figures[weeks, k]).all():
            return tr("{task}: {new} in all.", task=name, new=new)
        return tr(
            "{task}: {new} in all, in place of {old}.", task=name, new=new, old=figure(np.nansum(old), 0)
        )


def propose_forecast(basis: Basis) -> Offer:
    """The workbook may be unfinished, as long as its calendar, its tasks and its history can be read."""
    _check(basis)
    weeks, draft = basis.calendar.weeks, Draft(DEMAND, typed_layout(basis, DEMAND))
    old = standing_demand(basis, draft)
    basis.calendar.weeks = basis.calendar.weeks or weeks or _WEEKS
    problem = replace(basis.outline(), tasks=tuple(map(task_of, basis.tasks.records)), history=basis.history)
    given = {field_of(name): basis.cells[name] for name in (*_STEERING, LEAVES_OUT)}
    forecast = forecast_of(problem.with_settings(**given))
    area = basis.directory.area_of(HISTORY.name)
    if not forecast.complete.any():
        remedy = tr(
            "History needs a whole year before this one, with 0 for none. Add to it, or leave out less."
        )
        raise InputError(
            [
                Finding(area.place if area else None, remark, remedy)
                for remark in list(told.remarks(forecast))[:1]
            ]
        )
    past = basis.cells["LastWorkedWeek"] or 0
    if past >= problem.weeks:
        message, remedy = tr("Every week is past, so none is left to forecast."), tr("Start next year first.")
        raise refusal(message, remedy, basis.cells.place("LastWorkedWeek"))
    rows, before = tuple(range(1, problem.weeks + 1)), _by_week(problem, old.activity) if old else None
    figures = np.where(forecast.complete, forecast.figures, np.nan)
    if before:
        stays = ((np.arange(problem.weeks) < past)[:, None] & ~np.isnan(before.figures)) | np.isnan(figures)
        figures = np.where(stays, before.figures, figures)
    weekly = old if old and old.activity.period == "week" else None
    put_demand(basis, draft, weekly, after := Activity("week", rows, figures))
    log = next(log for log in basis.logs if log.subject == HISTORY.name)
    return Offer(forecast, Proposal(tr("the forecast"), draft, [], (*log.remarks,)), before, after, past + 1)


def _check(basis: Basis) -> None:
    cells = basis.cells
    if BAD in (basis.calendar.start, *(cells[name] for name in (*_CALENDAR, *_STEERING, LEAVES_OUT))):
        raise_errors(basis.general)
    raise_errors(*(log for log in basis.logs if log.subject in _NEEDED))
    if basis.history is None:
        remedy = tr(
            "Fill in the sheet {sheet}: a row for each past week or day, and a column for each task. To see "
            "it, click Forecast.",
            sheet=sheet_name(HISTORY.label),
        )
        raise NoHistoryError([Finding(None, tr("A forecast needs History, which has no rows."), remedy)])
    if basis.calendar.start is None:
        message = tr("A forecast follows the calendar, but YearStart is blank.")
        raise refusal(message, tr("Fill in YearStart."), cells.place("YearStart"))


def _by_week(problem: Problem, typed: Activity) -> Activity:
    figures = np.full((problem.weeks, typed.figures.shape[1]), np.nan)
    if typed.period == "week":
        figures[np.array(typed.rows, int) - 1] = typed.figures
    else:
        figures = by_week(daily(problem, typed).T).T.round(4)
    return Activity("week", tuple(range(1, problem.weeks + 1)), figures)
