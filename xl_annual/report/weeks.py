"""What each week is, and how a plan's weeks differ from those of earlier plans."""

from datetime import date

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.dates import week_start
from xl_annual.domain.errors import XlAnnualError
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.verdict import Verdict
from xl_annual.domain.words import week_label
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.balance.terms import balance_of
from xl_annual.rules.together import tallies_of
from xl_annual.rules.week_counts.inputs import WEEK_COUNTS
from xl_annual.rules.week_counts.words import weeks_of_row
from xl_annual.stages.axes import frozen_for_all

PAST, FROZEN, OPEN = msgid("past"), msgid("frozen"), msgid("open")


def plan_of(outcome: Outcome) -> tuple[Floats, Verdict]:
    if outcome.hours is None or outcome.verdict is None:
        raise XlAnnualError(tr("A negotiation gives prices, not hours. Plan or replan first."))
    return outcome.hours, outcome.verdict


def week_dates(year: Year) -> list[date] | None:
    settings = year.problem.settings
    return (
        [week_start(settings, week + 1) for week in range(year.problem.weeks)]
        if settings.year_start
        else None
    )


def week_labels(year: Year) -> list[str]:
    return [week_label(year.problem.settings, week + 1) for week in range(year.problem.weeks)]


def running_balances(year: Year, hours: Floats) -> Floats:
    """Hours ahead or behind at the end of each week. The last is the year's closing balance."""
    present, running = year.attendance, balance_of(year, hours)
    # A contract that is all holiday has no day to be spread over.
    running[:, -1] -= year.terms.annual_hours - present.expected.sum(axis=1)
    return running.round(6) + 0.0


def week_states(year: Year) -> list[str]:
    closed = frozen_for_all(year)
    frozen, still_open = closed - year.past_weeks, year.problem.weeks - closed
    return [PAST] * year.past_weeks + [FROZEN] * frozen + [OPEN] * still_open


def days_off(year: Year, hours: Floats) -> Flags:
    """Weeks of leave or outside the contract, unless actual hours were worked in them after all."""
    return (year.attendance.share == 0) & (hours <= WEEK_TOLERANCE)


def part_weeks(year: Year) -> Flags:
    return (year.attendance.share > 0) & (year.attendance.share < 1)


def marked_weeks(year: Year, hours: Floats) -> dict[str, tuple[Flags, bool]]:
    """The strong and the weak weeks, and whether rows of `WeekCounts` stand in for want of any."""
    tallies = [tally for tally in tallies_of(year, hours) if tally.weeks is not None]
    by_heading = {tally.heading: tally.weeks for tally in tallies}
    marked: dict[str, tuple[Flags, bool]] = {}
    for tally in (tally for tally in tallies if tally.mark):
        open_side = "Up to" if tally.mark == "strong" else "Above"
        rows = [row for row in year.rows(WEEK_COUNTS.name) if row[open_side] is None]
        of_rows = bool(rows) and not tally.each.any()
        found = [by_heading[weeks_of_row(year.problem, row)[0]] for row in rows] if of_rows else [tally.weeks]
        marked[str(tally.mark)] = np.logical_or.reduce(np.array(found)), of_rows
    return marked


def moves(year: Year, hours: Floats) -> Floats:
    """New minus previous hours in every week, whether the change counts or not."""
    if not year.replanning or year.problem.previous_plan is None:
        return np.zeros(hours.shape)
    return _cleaned(hours - np.nan_to_num(year.problem.previous_plan), year.clock_tolerance)


def forced_moves(outcome: Outcome) -> Floats:
    """The part of each move in frozen and open weeks that counts toward no limit."""
    hours, verdict = plan_of(outcome)
    forced = _cleaned(moves(outcome.year, hours) - verdict.changes.by_week)
    forced[:, : outcome.year.past_weeks] = 0.0
    return forced


def moves_since_first_plan(year: Year, hours: Floats) -> Floats | None:
    """Over the whole year, in weeks that both plans work and that no absence cut short."""
    first, present = year.problem.first_plan, year.attendance
    if first is None or not year.replanning:
        return None
    compared = ~np.isnan(first) & (present.share > 0) & (present.absent == 0)
    return _cleaned(np.where(compared, hours - first, 0.0), year.clock_tolerance)


def blank_actuals(year: Year) -> int:
    """The past working weeks whose hours are taken to be as planned."""
    worked = year.attendance.share[:, : year.past_weeks] > 0
    actuals = year.problem.actuals
    return int((worked if actuals is None else worked & np.isnan(actuals[:, : year.past_weeks])).sum())


def _cleaned(differences: Floats, tolerance: Floats | float = 0.0) -> Floats:
    return np.where(np.abs(differences) > tolerance + WEEK_TOLERANCE, differences, 0.0)
