"""What a notice says."""

from dataclasses import replace
from datetime import date

import pytest

from tests import builders, outcomes
from xl_annual.workbook.drawing.notices.content import notices_of
from xl_annual.workbook.drawing.notices.parts import Hours

ISSUED, MONDAY = date(2027, 1, 8), date(2027, 1, 4)


def plain(text):
    return str(text).replace("\u00a0", " ")


def rows(table):
    return [tuple(map(plain, row.cells)) for row in table.rows]


def first(outcome):
    return next(notices_of(outcome, ISSUED))


def replan(hours, previous=(40,) * 6, leave=(), **settings):
    base = builders.problem([40] * 6, leave=leave, **settings)
    return outcomes.replanned(builders.revised(base, previous, actuals=hours[:1], last_worked_week=1), hours)


def test_it_leads_with_who_when_and_what_changes():
    notice = first(outcomes.replanned(outcomes.revised(employer="Example & Sons")))
    assert (notice.employer, notice.name) == ("Example & Sons", "Example 01")
    assert notice.dates == ("Issued on 8 January 2027", "Holds from 18 January 2027")
    assert plain(notice.lead) == (
        "Your hours change in 3 weeks. In all, that is 2 h 00 less than you were last given."
    )
    assert rows(notice.changes) == [
        ("W03", "18 Jan 2027", "40 h 00", "48 h 00", "+8 h 00", "b"),
        ("W04", "25 Jan 2027", "40 h 00", "26 h 00", "−14 h 00", "c"),
        ("W05", "1 Feb 2027", "40 h 00", "44 h 00", "+4 h 00", ""),
    ]
    assert [row.shade for row in notice.year.rows] == ["past", "", "changed", "changed", "changed", ""]
    assert {key.mark: plain(key.meaning) for key in notice.keys[2:]} == {
        "a": "Frozen week: it is too near to be replanned.",
        "b": "Strong week: it has more than 45 h 00.",
        "c": "Weak week: it has 28 h 00 or less.",
    }


def test_the_past_and_what_cannot_be_seen_are_no_change():
    notice = first(replan([43, 40.004, 39.996, 39.125 - 1e-8, 40, 40], [40, 40, 40, 39.125, 40, 40]))
    assert notice.lead.startswith("Nothing changes") and notice.changes is None
    assert [key.shade for key in notice.keys] == ["past"]
    assert notice.dates[1] == "Holds from week 2"


def test_no_tolerance_hides_a_change():
    notice = first(replan([40, 40.25, 39.75, 40, 40, 40], change_tolerance=1, clock_tolerance=1))
    assert [row[-1] for row in rows(notice.changes)] == ["+0 h 15", "−0 h 15"]
    assert notice.lead.endswith("Their total stays the same.") and not notice.footnote


def test_leave_changes_even_a_frozen_week():
    notice = first(replan([40, 0, 40, 40, 40, 40], leave=[builders.leave(1, 2)], frozen_weeks=2))
    assert rows(notice.changes) == [("2", "40 h 00", "off", "−40 h 00", "a")]
    assert "A frozen week changes only" in notice.lead and notice.dates[1] == "Holds from week 4"


def test_a_row_adds_up_as_shown_and_rounding_is_owned_to():
    notice = first(replan([40, 37.509, 40, 40, 40, 40], [40, 36.507, 40, 40, 40, 40]))
    assert rows(notice.changes) == [("2", "36 h 30", "37 h 31", "+1 h 01")]
    assert "nearest minute" in notice.footnote


def test_a_joiner_is_told_from_their_first_day():
    staff = [builders.employee(1, 100, first_week=date(2027, 1, 20))]
    base = builders.problem([40] * 5, staff=staff, year_start=MONDAY)
    joined = builders.revised(base, [None] * 5, last_worked_week=1)
    for outcome in (outcomes.planned(base), outcomes.replanned(joined, [0, 0, 20, 40, 40])):
        notice = first(outcome)
        assert notice.dates[1] == "Holds from 20 January 2027" and notice.changes is None
        assert notice.lead.startswith("These are your planned hours")
        assert [row[0] for row in rows(notice.year)] == ["W03", "W04", "W05"]
        assert [key.meaning[:9] for key in notice.keys] == ["Part week"]


def test_a_year_that_is_all_frozen_holds_from_no_date():
    assert first(replan([40] * 6, frozen_weeks=9)).dates[1] == "No week is left that can change"


def test_each_is_in_its_readers_language():
    problem = outcomes.revised(language="de")
    problem = replace(problem, staff=(replace(problem.staff[0], notice_language="fr"), problem.staff[1]))
    french, german = notices_of(outcomes.replanned(problem), ISSUED)
    assert "8 janvier 2027" in french.dates[0] and "8. Januar 2027" in german.dates[0]
    assert [rows(notice.year)[0][1] for notice in (french, german)] == ["4 janv. 2027", "4. Jan. 2027"]


@pytest.mark.parametrize(("hours", "shown"), [(39.999, "40 h 00"), (-0.001, "0 h 00"), (-1.125, "−1 h 08")])
def test_hours_go_to_the_nearest_minute(hours, shown):
    assert plain(Hours.of(hours)) == shown
