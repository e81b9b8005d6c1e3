"""Figures typed into the tables of rules as an agreement words them."""

import pytest

from tests.typed import Typed, only, said
from xl_annual.domain.errors import InputError
from xl_annual.workbook.reading import read_file


@pytest.fixture
def read(tmp_path):
    def read(typed):
        typed.book.save(tmp_path / "year.xlsx")
        return read_file(tmp_path / "year.xlsx", "check")

    return read


def test_a_third_is_a_share_and_an_open_side_is_reported(read):
    typed = Typed().set(WeeklyCorridor="1/3").table("WeekCounts", ["Above", "Up to", "Most"], ["n/a", 30, 4])
    inputs = read(typed)
    assert inputs.problem.settings["WeeklyCorridor"] == pytest.approx(1 / 3)
    said(inputs.readings, "WeekCounts!A2", '"n/a" was read as blank')


@pytest.mark.parametrize("premium", ["25%", "+25 %", 25, 0.25])
def test_a_premium_typed_as_a_factor_is_given_its_factor(read, premium):
    with pytest.raises(InputError) as caught:
        read(Typed().table("OvertimeTiers", ["Per", "Above", "Factor"], ["week", 44, premium]))
    only(caught.value.findings, "OvertimeTiers!C2", "For 25% more, type 1.25.")


def test_notice_in_days_is_asked_for_in_weeks(read):
    with pytest.raises(InputError) as caught:
        read(Typed().table("Notice", ["Within", "Cost per added hour"], ["7 days", 2]))
    only(caught.value.findings, "Notice!A2", "Type a whole number of weeks.")


def test_a_rule_is_not_dropped_for_its_header(read):
    typed = Typed().table(
        "WeekCounts", ["Above", "Max weeks", "Max in a row", "Apply to"], [40, 4, 2, "Crew"]
    )
    (row,) = read(typed).problem.settings.rows("WeekCounts")
    assert (row["Most"], row["Most in a row"], row["Applies to"]) == (4, 2, "Crew")
