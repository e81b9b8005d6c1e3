"""What an import tells does not depend on how a message begins in English."""

import gettext
import re

import pytest

from tests.typed import ANA
from xl_annual.languages import speaking


class Foreign(gettext.NullTranslations):
    def gettext(self, message):
        return re.sub("^week", "Woche", message.replace("This row", "Diese Zeile"))

    def ngettext(self, one, many, count):
        return self.gettext(one if count == 1 else many)


@pytest.mark.parametrize(
    ("catalogue", "row", "week"),
    [(gettext.NullTranslations(), "This row", "week"), (Foreign(), "Diese Zeile", "Woche")],
)
def test_skipped_rows_and_doubtful_weeks_are_told(command, typed, catalogue, row, week):
    command.hold(typed.set(YearStart="2027-01-01", YearEnd="2027-12-31"))
    with speaking(catalogue):
        told = command.bring(command.csv("Employee;Von;Bis;Kind", f"{ANA};3;3;holiday", "Total;;;"))
    assert re.search(f"{row} of .* was taken for totals", told), told
    assert f"3 was read as {week} 3" in told
    assert "This column" not in told
