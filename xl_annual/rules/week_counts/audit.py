"""Counts each band's weeks from the hours."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import figure, flagged_rows, sentences, week_list, week_numbers
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.family import Tally
from xl_annual.rules.reach import Reach, running_sums
from xl_annual.rules.stating import term, the_rule_is
from xl_annual.rules.week_counts.inputs import NEW_STRONG, STRONG, WEAK
from xl_annual.rules.week_counts.terms import Band, bands_of, longest_rest, resting
from xl_annual.rules.week_counts.words import weeks_of_band, weeks_of_row


def in_band(hours: Floats, above: Floats | float = -np.inf, up_to: Floats | float = np.inf) -> Flags:
    """NaN is leave, and in no band."""
    return (hours > above + WEEK_TOLERANCE) & (hours <= up_to + WEEK_TOLERANCE)


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    for band in sorted(bands_of(year).values(), key=lambda band: band.key != STRONG):
        if np.isfinite(band.most).any():
            yield from _too_many(year, band, _held(year, band, hours, -1), reach)
        if band.fewest.any():
            yield from _too_few(year, band, _held(year, band, hours, 1), reach)
        if band.row and band.most_in_a_row:
            yield from _runs(year, band, band.most_in_a_row, hours, reach)
            yield from _rest(year, band, band.row, hours, reach)


def limit_breaches(year: Year, hours: Floats) -> Iterator[Breach]:
    if not year.has(NEW_STRONG):
        return
    new, most = _newly_strong(year, hours), year.latest(NEW_STRONG, np.inf)
    for i, weeks in flagged_rows(new & (new.sum(axis=1) > most)[:, None]):
        name = year.problem.staff[i].name
        message = trn(
            "{name} has {count} new strong week, above the {most} allowed.",
            "{name} has {count} new strong weeks, above the {most} allowed.",
            len(weeks),
            name=name,
            most=figure(most[i]),
        )
        yield Breach(NEW_STRONG, name, weeks, message)


def tallies(year: Year, hours: Floats) -> Iterator[Tally]:
    bands = bands_of(year)
    strong, weak = _held(year, bands[STRONG], hours, -1), _held(year, bands[WEAK], hours, 1)
    yield Tally(msgid("Strong weeks"), strong.sum(axis=1), strong, tr("strong week"), "strong", STRONG)
    yield Tally(msgid("Weak weeks"), weak.sum(axis=1), weak, tr("weak week"), "weak")
    if year.replanning:
        yield Tally(msgid("New strong weeks"), _newly_strong(year, hours).sum(axis=1), of_change=True)
    for band in bands.values():
        if row := band.row:
            held = _held(year, band, hours, 1 if row["Most"] is None and row["Most in a row"] is None else -1)
            is_burden = row["Up to"] is None and row["Fewest"] is None
            heading, note = weeks_of_row(year.problem, row)
            yield Tally(heading, held.sum(axis=1), held, note, ration=band.key if is_burden else "")


def _held(year: Year, band: Band, hours: Floats, way: int) -> Flags:
    return band.weeks & in_band(hours, *band.edges(year, way))


def _newly_strong(year: Year, hours: Floats) -> Flags:
    strong = bands_of(year)[STRONG]
    return year.counted & _held(year, strong, hours, -1) & ~in_band(year.baseline, strong.above)


def _breach(year: Year, band: Band, i: int, weeks: Flags, message: str, settled: object) -> Breach:
    rule, name = band.row.table if band.row else band.key, year.problem.staff[i].name
    return Breach(rule, name, week_numbers(weeks), sentences(message, the_rule_is(band.row)), bool(settled))


def _too_many(year: Year, band: Band, held: Flags, reach: Reach) -> Iterator[Breach]:
    count = held.sum(axis=1)
    if not (over := np.flatnonzero(count > band.most).tolist()):
        return
    ever, still = (
        band.must_hold(year, ends).sum(axis=1)
        for ends in ((reach.low, reach.high), (reach.least, reach.most))
    )
    for i in over:
        message = tr(
            "{name} has {weeks}, above the {most} allowed.",
            name=year.problem.staff[i].name,
            weeks=weeks_of_band(year, band, i, count[i]),
            most=figure(band.most[i]),
        )
        yield _breach(year, band, i, held[i], message, ever[i] <= band.most[i] and count[i] <= still[i])


def _too_few(year: Year, band: Band, held: Flags, reach: Reach) -> Iterator[Breach]:
    count = held.sum(axis=1)
    if not (under := np.flatnonzero(count < band.fewest).tolist()):
        return
    ever, still = (
        band.may_hold(year, ends).sum(axis=1) for ends in ((reach.low, reach.high), (reach.least, reach.most))
    )
    for i in under:
        message = tr(
            "{name} has {weeks}, short of the {fewest} required.",
            name=year.problem.staff[i].name,
            weeks=weeks_of_band(year, band, i, count[i]),
            fewest=figure(band.fewest[i]),
        )
        yield _breach(year, band, i, held[i], message, ever[i] >= band.fewest[i] and count[i] >= still[i])


def _runs(year: Year, band: Band, most: int, hours: Floats, reach: Reach) -> Iterator[Breach]:
    broken, ever, still = (
        running_sums(flags, most + 1) > most
        for flags in (
            _held(year, band, hours, -1),
            band.must_hold(year, (reach.low, reach.high)),
            band.must_hold(year, (reach.least, reach.most)),
        )
    )
    for settled, flags in ((True, broken & still & ~ever), (False, broken & (ever | ~still))):
        for i in np.flatnonzero(flags.any(axis=1)).tolist():
            weeks = np.convolve(flags[i], np.ones(most + 1)) > 0
            message = tr(
                "{name} has more than {run} in a row, in {weeks}.",
                name=year.problem.staff[i].name,
                run=weeks_of_band(year, band, i, most),
                weeks=week_list(week_numbers(weeks), year.problem.settings),
            )
            yield _breach(year, band, i, weeks, message, settled)


def _rest(year: Year, band: Band, row: RuleRow, hours: Floats, reach: Reach) -> Iterator[Breach]:
    run, rest, count = int(row["Most in a row"]), int(row["Then weeks"] or 0), year.problem.weeks
    if not rest or run >= count:
        return
    whole = year.hours_of(row, "Then up to", np.inf)
    too_long = hours > whole * year.attendance.share + WEEK_TOLERANCE + year.clock_tolerance
    broken = resting(year, band, row, _held(year, band, hours, -1)) & too_long
    unavoidable = year.closed | (hours <= longest_rest(year, band, row, reach) + WEEK_TOLERANCE)
    for settled, flags in ((True, broken & unavoidable), (False, broken & ~unavoidable)):
        for i, weeks in flagged_rows(flags):
            message = tr(
                "{name} has more than {hours} hours in {weeks}, too soon after a run of at least {run}.",
                name=year.problem.staff[i].name,
                hours=term(year, whole, i),
                weeks=week_list(weeks, year.problem.settings),
                run=weeks_of_band(year, band, i, 1 if band.rests_after_any_run else run),
            )
            yield _breach(year, band, i, flags[i], message, settled)
