"""Axes that vary a rule, and what is refused."""

from dataclasses import replace

import pytest

from tests.stages.test_rule_table import first, later
from xl_annual.domain.errors import InputError
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file

MINIMUM = ("MinWeeklyHours", (20, 30))


@pytest.fixture
def read(tmp_path):
    def read(problem, command="negotiate"):
        write_inputs(tmp_path / "year.xlsx", problem)
        return read_file(tmp_path / "year.xlsx", command)

    return read


@pytest.mark.parametrize(
    ("make", "rows", "cell", "cause"),
    [
        (first, ("Long weks: Most", (1,)), "A5", 'Did you mean "Long weeks: Most"?'),
        (first, ("Long weeks: Above", (40,)), "A5", "no direction"),
        (first, ("HoursStep", (1,)), "A5", "no direction"),
        (first, ("MaxWeeklyHours", (50, None)), "A7", "cannot be blank"),
        (first, ("MaxStrongWeeks", (None, 2)), "A7", "half a rule"),
        (first, ("Long weeks: Fewest", (1, 2)), "A7", "Fewest (2) is above Most (1)"),
        (first, ("MaxWeeklyChange", (2,)), "A5", "PreviousPlan is empty"),
        (first, ("Shop: FrozenWeeks", (2,)), "A5", "PreviousPlan is empty"),
        (first, ("ChangeTolerance", (2,)), "A5", "PreviousPlan is empty"),
        (later, ("FrozenWeeks", (0, 9)), "A7", "cannot try FrozenWeeks = 9"),
    ],
)
def test_a_faulty_axis_is_refused_at_its_cell(read, make, rows, cell, cause):
    with pytest.raises(InputError) as refusal:
        read(make(rows, MINIMUM))
    (finding,) = refusal.value.findings
    assert finding.place.cell == cell and finding.remedy and cause in f"{finding.message} {finding.remedy}"


def test_overtime_needs_its_price_in_every_cell_and_as_set(read):
    with pytest.raises(InputError, match="OvertimeCost is blank"):
        read(first(("MaxOvertimeShare", (0, 0.05)), ("OvertimeCost", (1, None))))
    with pytest.raises(InputError, match="OvertimeCost is blank"):
        read(first(("MaxOvertimeShare", (0,)), MINIMUM, overtime_cost=None, max_overtime_hours=5.0), "plan")


def test_a_count_may_be_blank_but_not_the_threshold_that_it_needs(read):
    weak = {"weak_week_hours": 35.0, "min_weak_weeks": 1}
    read(first(("MinWeakWeeks", (None, 1)), MINIMUM, **weak))
    with pytest.raises(InputError, match="half a rule"):
        read(first(("WeakWeekHours", (None, 35)), MINIMUM, **weak))


def test_spelling_blanks_and_two_figures_that_only_clash_with_each_other(read):
    assert (
        read(first(("long WEEKS:most", (None, 2)), MINIMUM)).problem.negotiation_rows.limit
        == "Long weeks: Most"
    )
    assert read(first(("MaxWeeklyHours", (50, 25)), MINIMUM)).problem.negotiation_rows.values == (50, 25)


def test_readings_on_an_overridden_setting_and_on_margins(read):
    problem = first(("MaxWeeklyHours", (50, 44)), MINIMUM)
    problem = replace(problem, staff=problem.staff[:1], trade_off_margins=(0.01,))
    said = " ".join(reading.message for reading in read(problem).readings)
    assert "varying it changes nothing" in said and "no curve is drawn" in said
