"""Judges the proposed weeks: their number, each window's run, and how many are away at once."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import n_weeks, sentences, week_list, week_name, week_numbers
from xl_annual.domain.year import Year, once_a_year
from xl_annual.languages import msgid, number, tr, trn
from xl_annual.rules.family import Tally
from xl_annual.rules.holidays.choice import Choice, choice_of
from xl_annual.rules.holidays.inputs import HOLIDAY_DAYS, WINDOWS
from xl_annual.rules.holidays.terms import (
    Entitlement,
    Window,
    booked_weeks,
    entitlement_of,
    longest_run,
    proposed_in,
    windows_of,
)
from xl_annual.rules.reach import Reach
from xl_annual.rules.stating import likewise, stated_by, the_rule_is


def breaches(year: Year, hours: Floats, reach: Reach) -> list[Breach]:
    """Hours in a proposed week are hours in leave, which the weekly range reports."""
    return _breaches(year)


def tallies(year: Year, hours: Floats) -> Iterator[Tally]:
    if entitlement_of(year) is not None:
        proposed = proposed_in(year)
        yield Tally(msgid("Proposed holiday weeks"), proposed.sum(axis=1), proposed, tr("proposed holiday"))


@once_a_year
def _breaches(year: Year) -> list[Breach]:
    if (entitlement := entitlement_of(year)) is None:
        return []
    windows = list(enumerate(windows_of(year)))
    return [
        *_weeks_placed(year, entitlement),
        *(breach for k, window in windows for breach in _runs(year, k, window)),
        *(breach for _, window in windows for breach in _crowds(year, window)),
    ]


@once_a_year
def _what_could_be(year: Year) -> Choice:
    choice = choice_of(year.problem, replanning=year.replanning)
    assert choice is not None
    return choice


def _weeks_placed(year: Year, entitlement: Entitlement) -> Iterator[Breach]:
    placed = proposed_in(year).sum(axis=1)
    for i in np.flatnonzero(placed != entitlement.to_place).tolist():
        name, choice = year.problem.staff[i].name, _what_could_be(year)
        message = tr(
            "{name} has {placed} of holiday beyond those booked, where the entitlement leaves {due}.",
            name=name,
            placed=n_weeks(placed[i]),
            due=entitlement.to_place[i],
        )
        settled = placed[i] == choice.fixed[i].sum() + choice.count[i]
        yield Breach(stated_by(year, i, HOLIDAY_DAYS.name), name, (), message, bool(settled))


def _runs(year: Year, k: int, window: Window) -> Iterator[Breach]:
    longest = longest_run((booked_weeks(year) | proposed_in(year)) & window.weeks)
    for i in np.flatnonzero(longest < window.in_a_row).tolist():
        name, weeks = year.problem.staff[i].name, week_numbers(window.weeks[i])
        message = tr(
            "The longest holiday of {name} in {weeks} is {longest}, short of {due} in a row.",
            name=name,
            weeks=week_list(weeks, year.problem.settings),
            longest=n_weeks(longest[i]),
            due=window.in_a_row[i],
        )
        settled = bool(longest[i] >= _what_could_be(year).runs[k][i])
        yield Breach(WINDOWS.name, name, weeks, sentences(message, the_rule_is(window.row)), settled)


def _crowds(year: Year, window: Window) -> Iterator[Breach]:
    """A closure fills its weeks with bookings, and is no breach."""
    booked, proposed = (
        (weeks & window.weeks).sum(axis=0) for weeks in (booked_weeks(year), proposed_in(year))
    )
    too_many = (booked + proposed > window.most_away) & (booked < window.weeks.sum(axis=0))
    # A replan moves nobody's published holiday for a colleague's booking.
    for settled, judged in (
        (True, (proposed == 0) | year.replanning),
        (False, (proposed > 0) & (not year.replanning)),
    ):
        if weeks := week_numbers(too_many & judged):
            message = trn(
                "{count} employee is on holiday in {week}, above the {most} allowed.",
                "{count} employees are on holiday in {week}, above the {most} allowed.",
                (booked + proposed)[weeks[0] - 1],
                week=week_name(weeks[0], year.problem.settings),
                most=number(window.most_away),
            )
            said = sentences(message, likewise(year, weeks, weeks[0]), the_rule_is(window.row))
            yield Breach(WINDOWS.name, None, weeks, said, settled)
