"""What Excel checks as a value is typed. The reader checks it all again, since pasting skips validation."""

from datetime import date
from functools import partial
from typing import Any

from xl_annual.domain.declaration import Input
from xl_annual.languages import msgid, number, term, tr

Validation = dict[str, Any]

# By whether it is whole, and whether the minimum itself is refused.
_NUMBERS = {
    (False, False): msgid("Type a number from {low} up to {high}."),
    (False, True): msgid("Type a number above {low} up to {high}."),
    (True, False): msgid("Type a whole number from {low} up to {high}."),
    (True, True): msgid("Type a whole number above {low} up to {high}."),
}


def validation_for(declared: Input) -> Validation | None:
    if offered := [term(choice) for choice in declared.choices]:
        choices = {"validate": "list", "source": offered}
        if declared.kind not in ("choice", "language"):
            return choices | {"show_error": False}
        return choices | _alert(tr("Choose one of: {choices}.", choices=", ".join(offered)), "stop")
    if declared.kind in ("name", "text", "weekdays", "time"):
        return None
    if declared.kind == "date":
        rule: Validation = {"validate": "date", "criteria": ">=", "value": date(1970, 1, 1)}
        return rule | _alert(tr("Type a date."))
    if declared.kind == "week or date":
        rule = {"validate": "decimal", "criteria": ">=", "value": 1}
        return rule | _alert(tr("Type a week's number or a date."))
    return _number(declared)


def choice_from(source: str, message: str) -> Validation:
    """A drop-down of the cells that the formula `source` gives."""
    return {"validate": "list", "source": source, "error_type": "warning", "error_message": message}


def _number(declared: Input) -> Validation:
    whole = declared.kind in ("count", "week")
    low, high = declared.minimum or 0, declared.maximum or 1e15
    shown = partial(number, spec=".0%" if declared.kind == "share" else ",.16g")
    message = tr(_NUMBERS[whole, declared.above_minimum], low=shown(low), high=shown(high))
    return {
        "validate": "integer" if whole else "decimal",
        "criteria": "between",
        "minimum": low + 1e-9 if declared.above_minimum else low,
        "maximum": high,
    } | _alert(message)


def _alert(message: str, severity: str = "warning") -> Validation:
    # A warning can be overruled, which lets through forms that the reader knows: 37h30, KW 7.
    return {"error_type": severity, "error_message": message}
