"""How a band stands in a plan's way, and what eases it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.personal import value_for
from xl_annual.domain.settings import WEEK_HOURS
from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.words import figure, listed, n_weeks
from xl_annual.domain.year import Year
from xl_annual.languages import tr, trn
from xl_annual.rules.easing import MINIMUM, QUARTER, Dial, Proof, Rule, Sums, dial_of, row_rule, setting_rule
from xl_annual.rules.stating import cell_for, stated_by, term
from xl_annual.rules.week_counts.inputs import (
    COUNTS,
    NEW_STRONG,
    SETTINGS,
    STRONG,
    STRONG_HOURS,
    WEAK,
    WEAK_HOURS,
    WEEK_COUNTS,
)
from xl_annual.rules.week_counts.terms import Band, bands_of
from xl_annual.rules.week_counts.words import weeks_between, weeks_of_band

_SPECS = {spec.name: spec for group in SETTINGS.values() for spec in group}


def rules(year: Year) -> Iterator[Rule]:
    if year.has(NEW_STRONG):
        yield setting_rule(_SPECS[NEW_STRONG])
    if year.has(STRONG):
        yield Rule(
            STRONG,
            _strong,
            partial(_dials, STRONG, STRONG_HOURS),
            names=partial(_names, STRONG, STRONG_HOURS),
        )
    if year.has(WEAK):
        yield Rule(WEAK, _weak, partial(_dials, WEAK, WEAK_HOURS), names=partial(_names, WEAK, WEAK_HOURS))
    for row in year.rows(WEEK_COUNTS.name):
        yield row_rule(WEEK_COUNTS, row, partial(_of_row, row.key), *COUNTS)


def _strong(year: Year, i: int) -> str:
    band = bands_of(year)[STRONG]
    return tr("at most {weeks} above {hours}", weeks=n_weeks(band.most[i]), hours=term(year, band.above, i))


def _weak(year: Year, i: int) -> str:
    band = bands_of(year)[WEAK]
    return tr(
        "at least {weeks} of {hours} or fewer", weeks=n_weeks(band.fewest[i]), hours=term(year, band.up_to, i)
    )


def _of_row(key: str, year: Year, i: int) -> str:
    band, said = bands_of(year)[key], []
    if band.fewest[i]:
        said.append(tr("at least {weeks}", weeks=weeks_of_band(year, band, i, band.fewest[i])))
    if np.isfinite(band.most[i]):
        said.append(tr("at most {weeks}", weeks=weeks_of_band(year, band, i, band.most[i])))
    if band.most_in_a_row:
        said.append(tr("at most {weeks} in a row", weeks=weeks_of_band(year, band, i, band.most_in_a_row)))
    if band.row and band.row["Then weeks"]:
        longest = term(year, year.hours_of(band.row, "Then up to", 0.0), i)
        said.append(
            tr("{weeks} after such a run", weeks=weeks_between(band.row["Then weeks"], None, longest))
        )
    return listed(said)


def _names(count: str, threshold: str, year: Year, i: int) -> tuple[str, ...]:
    return count, stated_by(year, i, threshold)


def _dials(count: str, threshold: str, year: Year, i: int) -> Iterator[Dial]:
    yield dial_of(_SPECS[count], cell_for(year, i, count), year)
    cell = cell_for(year, i, threshold)
    yield Dial(cell, max(_weak_ceiling(year, i), cell.value or 0) if count == WEAK else WEEK_HOURS, QUARTER)


def _weak_ceiling(year: Year, i: int) -> float:
    """A workbook whose weak weeks could also be strong is refused."""
    cell, settings, ceilings = cell_for(year, i, WEAK_HOURS), year.problem.settings, [float(WEEK_HOURS)]
    for j, employee in enumerate(year.problem.staff):
        for k, row in enumerate(employee.contracts):
            strong = value_for(settings, row, STRONG_HOURS, scaled=True)
            if (
                strong is not None
                and cell.employee in (None, employee.name)
                and cell_for(year, j, WEAK_HOURS, k) == cell
            ):
                ceilings.append(strong / (1.0 if cell.employee else row.fte or 1.0))
    return min(*ceilings, WEEK_HOURS if cell.employee else settings[STRONG_HOURS] or WEEK_HOURS)


def proofs(sums: Sums) -> Iterator[Proof]:
    """Sums are worth showing for the shorthand, whose two bands leave no choice but the longest weeks."""
    year, bands = sums.year, bands_of(sums.year)
    weak, strong, kept = bands[WEAK], bands[STRONG], (year.kept, year.kept)
    due = weak.fewest - (weak.may_hold(year, kept) & year.closed).sum(axis=1)
    left = np.maximum(strong.most - (strong.must_hold(year, kept) & year.closed).sum(axis=1), 0)
    yield from _against_the_range(sums, weak, strong, due, left)
    for rules in ((WEAK,), (STRONG,), (STRONG, WEAK)):
        yield _longest_year(
            sums, rules, due * (WEAK in rules), left if STRONG in rules else np.full(len(left), np.inf)
        )


def _against_the_range(sums: Sums, weak: Band, strong: Band, due: Floats, left: Floats) -> Iterator[Proof]:
    year = sums.year
    whole, ends = (
        year.attendance.share == 1,
        (step_up(sums.bottom, year.step), sums.top),
    )
    count, may_be_weak, always_strong = (
        whole.sum(axis=1),
        weak.may_hold(year, ends),
        strong.must_hold(year, ends),
    )
    yield Proof(
        (WEAK,),
        count < weak.fewest,
        whole,
        lambda i: tr(
            "{name} needs {weak}, but has only {whole}.",
            name=sums.name(i),
            weak=trn("{count} weak week", "{count} weak weeks", weak.fewest[i]),
            whole=trn("{count} whole working week", "{count} whole working weeks", count[i]),
        ),
    )
    never_weak = whole & year.is_open & ~may_be_weak
    fails = never_weak.any(axis=1) & (due > 0) & (may_be_weak.sum(axis=1) < weak.fewest)
    yield Proof(
        (WEAK, MINIMUM),
        fails,
        never_weak,
        lambda i: tr(
            "{name} needs weak weeks of {hours} hours or fewer, but must work at least {least} a week.",
            name=sums.name(i),
            hours=term(year, weak.up_to, i),
            least=figure(sums.low[i].max()),
        ),
    )
    fails = ((always_strong & year.is_open).sum(axis=1) > left) & (always_strong.sum(axis=1) > strong.most)
    yield Proof(
        (STRONG, MINIMUM),
        fails,
        always_strong & year.is_open,
        lambda i: tr(
            "{name} may have {weeks} of more than {hours} hours, but must work {least} or more a week.",
            name=sums.name(i),
            weeks=n_weeks(strong.most[i]),
            hours=term(year, strong.above, i),
            least=figure(sums.low[i].max()),
        ),
    )


def _longest_year(sums: Sums, rules: tuple[str, ...], due: Floats, left: Floats) -> Proof:
    year, bands = sums.year, bands_of(sums.year)
    is_whole = year.is_open & (year.attendance.share == 1)

    def highest(hours: Floats) -> Floats:
        """After a change of contract, the larger contract's terms still give a bound."""
        return step_down(np.where(is_whole, hours, 0.0), year.step).max(axis=1)

    whole, top = is_whole.sum(axis=1), highest(year.terms.max_weekly_hours)
    weak = np.clip(due, 0, (is_whole & bands[WEAK].weeks).sum(axis=1))
    long = np.minimum(left, whole - weak)
    ordinary, in_part = whole - weak - long, (sums.high * ~is_whole).sum(axis=1)
    weak_cap, cap = (np.clip(highest(hours), 0, top) for hours in (bands[WEAK].up_to, bands[STRONG].above))
    most = in_part + weak * weak_cap + long * top + ordinary * cap

    def but(i: int) -> str:
        if STRONG in rules:
            longest = trn(
                "{count} strong week of {hours}",
                "{count} strong weeks of {hours}",
                long[i],
                hours=figure(top[i]),
            )
        else:
            longest = trn(
                "{count} other week of {hours}",
                "{count} other weeks of {hours}",
                long[i],
                hours=figure(top[i]),
            )
        kinds = (
            (
                weak[i],
                trn(
                    "{count} weak week of {hours}",
                    "{count} weak weeks of {hours}",
                    weak[i],
                    hours=figure(weak_cap[i]),
                ),
            ),
            (long[i], longest),
            (
                ordinary[i],
                trn(
                    "{count} ordinary week of {hours}",
                    "{count} ordinary weeks of {hours}",
                    ordinary[i],
                    hours=figure(cap[i]),
                ),
            ),
            (in_part[i], tr("the part weeks")),
        )
        return trn(
            "But {weeks} gives at most {total}.",
            "But {weeks} give at most {total}.",
            year.is_open[i].sum(),
            weeks=listed([words for some, words in kinds if some]),
            total=figure(most[i]),
        )

    return sums.too_few(rules, most, but)
