"""What each employee is told: no money, no kind of absence, and nothing of anybody else."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import count, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.dates import date_of, days_between
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.problem import Employee
from xl_annual.domain.words import sentences
from xl_annual.domain.year import Year
from xl_annual.languages import language, msgid, speaking, term, tr, trn, written_date
from xl_annual.report import weeks
from xl_annual.rules.family import Tally
from xl_annual.rules.together import tallies_of
from xl_annual.rules.week_counts.terms import strong_band, weak_band
from xl_annual.workbook.drawing.notices.parts import Cell, Column, Hours, Key, Notice, Row, Shade, Table
from xl_annual.workbook.names import LEAVE_MARK

_MONEY = ("Notice premium",)  # what a change costs the firm, which need not be what it pays
# By a tally's heading, what it means that a week is among those it counts.
_MEANINGS = {
    "Flexible weeks": msgid("Flexible week: its hours differ from your usual week."),
    "Overtime paid by the week": msgid("Some of this week's hours are paid as overtime."),
    "Overtime paid from the balance": msgid("In this week, hours are paid out of your balance."),
    "Proposed holiday weeks": msgid("Proposed holiday: this week is not booked yet."),
    "Weeks changed at short notice": msgid("This week is changed at short notice."),
}
_LETTERS = "abcdefgijkmnpqrstuvwxyz"  # h is for hours, and l and o look like figures


class _Figure(NamedTuple):
    label: str
    each: NDArray[Any]
    always: bool = False  # even when it is nothing
    signed: bool = False


def notices_of(outcome: Outcome, issued: date) -> Iterator[Notice]:
    """In the order of the staff."""
    problem, writers = outcome.year.problem, {}
    for i, employee in enumerate(problem.staff):
        with speaking(code := own_language(employee) or problem.settings.language):
            if code not in writers:
                writers[code] = _Writer(outcome, issued)
            notice = writers[code].notice(i)
        yield notice


def own_language(employee: Employee) -> str | None:
    """From the last of their rows that names one."""
    return next((row.notice_language for row in reversed(employee.contracts) if row.notice_language), None)


class _Writer:
    """Of the notices in one language."""

    def __init__(self, outcome: Outcome, issued: date) -> None:
        self.year, self.hours = year, hours = outcome.year, weeks.plan_of(outcome)[0]
        self.issued = tr("Issued on {date}", date=written_date(issued, "yMMMMd"))
        self.off = weeks.days_off(year, hours)
        tallies = [t for t in tallies_of(year, hours) if not t.of_change and t.heading not in _MONEY]
        self.figures, self.notes = _figures(outcome, tallies), _notes(outcome, tallies)
        self.week_columns = [Column(tr("Week"))]
        self.week_cells: Sequence[Sequence[str]] = [[str(t + 1)] for t in range(year.problem.weeks)]
        if dates := weeks.week_dates(year):
            self.week_columns.append(Column(tr("Begins"), right=True))
            self.week_cells = list(zip(weeks.week_labels(year), map(written_date, dates), strict=True))

    def notice(self, i: int) -> Notice:
        year, off = self.year, term(LEAVE_MARK)
        previous = self._previous(i)
        moves = self._moves(i, previous)
        listed = np.flatnonzero(year.attendance.employed[i] | ~self.off[i]).tolist()
        listed = sorted({*listed, *moves})
        used = [(meaning, flags[i]) for meaning, flags in self.notes if flags[i, listed].any()]
        marks = list(zip(_letters(), used, strict=False))

        def table(heading: str, headers: Sequence[str], figures: dict[int, list[Cell]]) -> Table:
            notes = [" ".join(letter for letter, (_, flags) in marks if flags[t]) for t in figures]
            columns = [*self.week_columns, *(Column(header, right=True) for header in headers)]
            rows = [
                Row([*self.week_cells[t], *cells, *[note] * any(notes)], shade(t))
                for (t, cells), note in zip(figures.items(), notes, strict=True)
            ]
            return Table(heading, columns + [Column(tr("Note"))] * any(notes), rows)

        def shade(t: int) -> Shade:
            return "past" if t < year.past_weeks else "changed" if t in moves else ""

        def now(t: int) -> Cell:
            return off if self.off[i, t] else Hours.of(self.hours[i, t])

        def before(t: int) -> Cell:
            return off if previous is None or np.isnan(previous[t]) else Hours.of(previous[t])

        changed: dict[int, list[Cell]] = {t: [before(t), now(t), Hours(by, True)] for t, by in moves.items()}
        whole = {t: [now(t)] for t in listed}
        keys = _keys(
            {shade(t) for t in listed}, any(off in cells for cells in (*whole.values(), *changed.values()))
        )
        balance = [
            Row((figure.label, value))
            for figure in self.figures
            if (value := _value(figure, i)) not in (0, Hours(0, figure.signed)) or figure.always
        ]
        exact = np.concatenate([self.hours[i], [figure.each[i] for figure in self.figures]]) * 60
        rounded = tr(
            "Hours are shown to the nearest minute. Totals come from the exact hours, so they can differ "
            "by a few minutes from the sum of what is shown."
        )
        headers = tr("Before"), tr("After"), tr("Difference")
        return Notice(
            language=language(),
            employer=year.problem.settings.employer or "",
            title=tr("Your hours for the year"),
            name=year.problem.staff[i].name,
            dates=(self.issued, self._holds_from(i)),
            lead=self._opening(i) if previous is None else self._what_changes(i, moves),
            changes=table(tr("What changes"), headers, changed) if moves else None,
            year=table(tr("Your weeks"), [tr("Hours")], whole),
            balance=Table(tr("Your balance"), (Column(""), Column("", right=True)), balance),
            keys=[*keys, *(Key(letter, meaning) for letter, (meaning, _) in marks)],
            footnote=rounded if (np.abs(exact - exact.round()) > 0.01).any() else "",
        )

    def _previous(self, i: int) -> Floats | None:
        """None for someone who has been given no hours yet."""
        plan = self.year.problem.previous_plan
        return plan[i] if self.year.replanning and plan is not None and not np.isnan(plan[i]).all() else None

    def _moves(self, i: int, previous: Floats | None) -> dict[int, int]:
        """In minutes, as shown, for each week to come. No tolerance and no cause hides one."""
        if previous is None:
            return {}
        before, after = np.nan_to_num(previous), self.hours[i]
        return {
            t: by
            for t in np.flatnonzero(np.abs(after - before) > WEEK_TOLERANCE).tolist()
            if t >= self.year.past_weeks and (by := Hours.of(after[t]).minutes - Hours.of(before[t]).minutes)
        }

    def _opening(self, i: int) -> str:
        hours = Hours.of(self.hours[i, self.year.past_weeks :].sum())
        return tr("These are your planned hours: {hours} in all.", hours=hours)

    def _what_changes(self, i: int, moves: dict[int, int]) -> str:
        if not moves:
            return tr("Nothing changes: your hours in the weeks to come are those that you were last given.")
        net = sum(moves.values())
        if net > 0:
            in_all = tr("In all, that is {hours} more than you were last given.", hours=Hours(net))
        elif net < 0:
            in_all = tr("In all, that is {hours} less than you were last given.", hours=Hours(-net))
        else:
            in_all = tr("Their total stays the same.")
        forced = tr("A frozen week changes only because its working days have changed.")
        return sentences(
            trn("Your hours change in {count} week.", "Your hours change in {count} weeks.", len(moves)),
            in_all,
            forced if self.year.closed[i, list(moves)].any() else "",
        )

    def _holds_from(self, i: int) -> str:
        """The first day of their first open week, or their own first day if that is later."""
        year, settings = self.year, self.year.problem.settings
        still_open = np.flatnonzero(~year.closed[i] & year.attendance.employed[i]).tolist()
        if not still_open:
            return tr("No week is left that can change")
        if settings.year_start is None:
            return tr("Holds from week {week}", week=still_open[0] + 1)
        first = 7 * still_open[0]
        spans = [
            days_between(settings, year.problem.weeks, contract.first_week, contract.last_week)
            for contract in year.problem.staff[i].contracts
        ]
        day = min((max(first, days.start) for days in spans if days.stop > first), default=first)
        return tr("Holds from {date}", date=written_date(date_of(settings, day), "yMMMMd"))


def _figures(outcome: Outcome, tallies: Sequence[Tally]) -> list[_Figure]:
    year, (hours, verdict) = outcome.year, weeks.plan_of(outcome)
    terms, balances, nothing = year.terms, verdict.balances, np.zeros(len(hours))
    today = weeks.running_balances(year, hours)[:, year.past_weeks - 1] if year.past_weeks else nothing
    since = weeks.moves_since_first_plan(year, hours)
    moved = nothing if since is None else np.abs(since).sum(axis=1)
    return [
        _Figure(tr("Hours in your contract"), terms.annual_hours.astype(float), always=True),
        _Figure(tr("Carried over: ahead (+), behind (−)"), terms.carried_over.astype(float), signed=True),
        _Figure(tr("Hours due this year"), np.where(terms.carried_over != 0, terms.hours_due, 0.0)),
        _Figure(tr("Worked so far"), balances.worked),
        _Figure(tr("Today: ahead (+), behind (−)"), today, signed=True),
        _Figure(tr("Credited for absence"), balances.credited),
        _Figure(tr("Still to work"), balances.remaining, always=True),
        _Figure(tr("Overtime"), balances.overtime, always=True),
        _Figure(tr("Not to be worked"), balances.unworked),
        *(_Figure(tr(tally.heading), tally.each) for tally in tallies),
        _Figure(tr("Hours moved since the first plan"), moved),
    ]


def _value(figure: _Figure, i: int) -> int | Hours:
    value = figure.each[i].item()
    return value if isinstance(value, int) else Hours.of(value, signed=figure.signed)


def _notes(outcome: Outcome, tallies: Sequence[Tally]) -> list[tuple[str, Flags]]:
    """What can be said of a week, and of whose weeks it is true."""
    year = outcome.year
    frozen = year.closed & (np.arange(year.problem.weeks) >= year.past_weeks)
    return [
        (tr("Frozen week: it is too near to be replanned."), frozen),
        (tr("Part week: you work only some of its days."), weeks.part_weeks(year)),
        (tr("This week is outside your contract."), ~year.attendance.employed),
        *(note for tally in tallies for note in _meanings(year, tally)),
    ]


def _meanings(year: Year, tally: Tally) -> Iterator[tuple[str, Flags]]:
    if tally.weeks is None or not tally.note:
        return
    if tally.mark == "strong":
        for hours, flags in _by_threshold(strong_band(year).above, tally.weeks):
            yield tr("Strong week: it has more than {hours}.", hours=hours), flags
    elif tally.mark == "weak":
        for hours, flags in _by_threshold(weak_band(year).up_to, tally.weeks):
            yield tr("Weak week: it has {hours} or less.", hours=hours), flags
    elif tally.heading in _MEANINGS:
        yield tr(_MEANINGS[tally.heading]), tally.weeks
    else:
        yield tr("The rules count this kind of week: {kind}", kind=tally.note), tally.weeks


def _by_threshold(thresholds: Floats, flags: Flags) -> Iterator[tuple[Hours, Flags]]:
    """A threshold differs from one contract to the next."""
    for threshold in np.unique(thresholds[flags]):
        yield Hours.of(threshold), flags & (thresholds == threshold)


def _keys(shades: set[Shade], has_off: bool) -> Iterator[Key]:
    if "changed" in shades:
        yield Key(tr("bold"), tr("This week changes."), "changed")
    if "past" in shades:
        yield Key(tr("grey"), tr("Past week: it shows the hours on record."), "past")
    if has_off:
        yield Key(term(LEAVE_MARK), tr("You do not work in this week."))


def _letters() -> Iterator[str]:
    return ("".join(letters) for length in count(1) for letters in product(_LETTERS, repeat=length))
