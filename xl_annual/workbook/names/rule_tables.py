"""The tables of rules: those of the families, and the one that gives each agreement its own settings."""

from dataclasses import replace

from xl_annual.domain.declaration import Input, Table
from xl_annual.domain.settings import AGREEMENT, AGREEMENTS
from xl_annual.languages import msgid
from xl_annual.rules.together import RULE_TABLES
from xl_annual.workbook.names.cells import SETTINGS

# The settings that every contract has are in sight from the start.
_IN_SIGHT = [name for name, spec in SETTINGS.items() if spec.required or name == "FullTimeHours"]

AGREEMENT_SETTINGS = Table(
    AGREEMENTS,
    AGREEMENTS,
    msgid(
        "One row for each agreement, picked by Agreement in Staff. A blank cell takes the value in Settings."
    ),
    (
        Input(AGREEMENT, AGREEMENT, "name", "", msgid("A name of your own."), required=True),
        *(
            replace(spec, required=False, aside=name not in _IN_SIGHT, help=spec.label)
            for name, spec in sorted(SETTINGS.items(), key=lambda item: item[0] not in _IN_SIGHT)
            if spec.personal
        ),
    ),
    aside=True,
)
OF_RULES: dict[str, Table] = {AGREEMENTS: AGREEMENT_SETTINGS, **RULE_TABLES}
