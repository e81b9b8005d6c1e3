from dataclasses import fields
from pathlib import Path

from xl_annual.domain.settings import Settings
from xl_annual.rules.together import RULE_SETTINGS
from xl_annual.workbook.names import SETTINGS
from xl_annual.workbook.names.history import FORECAST_SETTINGS
from xl_annual.workbook.reference import reference


def test_every_setting_is_declared():
    typed = {field.name for field in fields(Settings)} - {"rule_rows", "of_rules"}
    of_rules = {setting.field for setting in RULE_SETTINGS.values()}
    assert {setting.field for setting in SETTINGS.values()} == typed | of_rules | {"temp_cost"} | {
        s.field for s in FORECAST_SETTINGS
    }


def test_the_reference_page_is_current():
    page = Path(__file__).parents[2] / "docs" / "workbook.md"
    assert page.read_text(encoding="utf-8") == reference(), "Run the command in the page's first comment."
