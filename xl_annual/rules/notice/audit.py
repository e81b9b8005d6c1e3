"""Prices and counts a plan's changes at short notice."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import figure, flagged_rows, n_weeks, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.changes.audit import changed_weeks, moves_of
from xl_annual.rules.family import Tally
from xl_annual.rules.notice.inputs import ADDED, COSTS, NOTICE, PER_MONTH, PER_WEEK, REMOVED
from xl_annual.rules.notice.terms import Tier, months_of, tiers_of
from xl_annual.rules.stating import the_rule_is


def charges(year: Year, hours: Floats) -> Iterator[tuple[str, Floats]]:
    if priced := _priced(year):
        yield msgid("Notice"), np.sum([_premium(year, tier, hours) for tier in priced], axis=0)


def limit_breaches(year: Year, hours: Floats) -> Iterator[Breach]:
    for tier in (tier for tier in tiers_of(year) if tier.most < np.inf):
        changed = _changed(year, tier, hours)
        for i, weeks in flagged_rows(changed & (changed.sum(axis=1, keepdims=True) > tier.most)):
            name = year.problem.staff[i].name
            message = trn(
                "{name} has {count} changed week at a notice of up to {notice}, above the {most} allowed.",
                "{name} has {count} changed weeks at a notice of up to {notice}, above the {most} allowed.",
                len(weeks),
                name=name,
                notice=n_weeks(tier.row["Within"]),
                most=figure(tier.most),
            )
            yield Breach(NOTICE.name, name, weeks, sentences(message, the_rule_is(tier.row)))


def tallies(year: Year, hours: Floats) -> Iterator[Tally]:
    if priced := _priced(year):
        weeks = np.sum([_changed(year, tier, hours) for tier in priced], axis=0) > 0
        yield Tally(msgid("Weeks changed at short notice"), weeks.sum(axis=1), weeks, tr("short notice"))
        yield Tally(msgid("Notice premium"), dict(charges(year, hours))["Notice"])


def _priced(year: Year) -> list[Tier]:
    return [tier for tier in tiers_of(year) if any(tier.row[column] is not None for column in COSTS)]


def _changed(year: Year, tier: Tier, hours: Floats) -> Flags:
    return tier.weeks & changed_weeks(year, moves_of(year, hours))


def _premium(year: Year, tier: Tier, hours: Floats) -> Floats:
    changed = _changed(year, tier, hours)
    amounts = {
        ADDED: np.where(tier.weeks, np.maximum(hours - tier.free_up_to, 0.0), 0.0),
        REMOVED: np.where(tier.weeks, np.maximum(year.baseline - hours, 0.0), 0.0),
        PER_WEEK: changed * 1.0,
    }
    if tier.row[PER_MONTH]:
        amounts[PER_MONTH] = 1.0 * (changed @ (months_of(year)[:, None] == np.unique(months_of(year))))
    return np.sum([(tier.row[column] or 0.0) * each.sum(axis=1) for column, each in amounts.items()], axis=0)
