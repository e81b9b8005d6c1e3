"""Programs get the same keys, tables and figures in every language."""

import pandas as pd
import pytest

import xl_annual
from tests.formats.rules import under_rules

# What a person reads, a path, or a clock's figure.
PROSE = {"message", "remedy", "cautions", "seconds", "output", "readings"}


def without_prose(value, key=""):
    if isinstance(value, dict):
        if key == "rules_in_force":
            return list(value)
        return {k: None if k in PROSE else without_prose(v, k) for k, v in value.items()}
    return [without_prose(each) for each in value] if isinstance(value, list) else value


@pytest.mark.parametrize("run", [xl_annual.replan, xl_annual.negotiate])
def test_summaries_and_tables_are_those_of_english(run, tmp_path):
    typed = under_rules().table("NegotiationRows", ["Four weeks: Highest"], [42])
    typed.table("NegotiationColumns", ["MinWeeklyHours"], [20]).table("TradeOffMargins", ["Margin"], [0.1])
    typed.put("WeekCounts", "I2", None).book.save(tmp_path / "year.xlsx")
    tables, settings = xl_annual.read_inputs(tmp_path / "year.xlsx")
    english, french = (run(tables, settings | {"Language": code}) for code in ("en", "fr"))
    assert without_prose(french.summary) == without_prose(english.summary) != french.summary
    assert french.summary["rules_in_force"] != english.summary["rules_in_force"]
    of_a_plan = ("hours", "people", "coverage", "costs")
    for name in of_a_plan if run is xl_annual.replan else ("negotiation", "trade_off", "rule_prices"):
        pd.testing.assert_frame_equal(getattr(french, name), getattr(english, name))
    assert list(french.inputs()[0]["Staff"]) == list(english.inputs()[0]["Staff"])
