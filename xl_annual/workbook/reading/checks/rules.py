"""Half rules, and rules that contradict themselves."""

from typing import Any

from xl_annual.domain.errors import Place
from xl_annual.domain.money import penalties_steer
from xl_annual.domain.problem import Problem
from xl_annual.workbook.reading.log import BAD, Log, known, shown, some
from xl_annual.workbook.reading.negotiation import Negotiation
from xl_annual.workbook.reading.records import Cells, Record

_OWN = {
    "OvertimeCost": "Overtime cost",
    "MinWeeklyHours": "Min weekly hours",
    "MaxWeeklyHours": "Max weekly hours",
    "MaxOvertimeHours": "Max overtime hours",
    "WeakWeekHours": "Weak week hours",
    "StrongWeekHours": "Strong week hours",
}


def own(cells: Cells, employee: Record, name: str) -> Any:
    value, general = employee[_OWN[name]], cells[name]
    if value is None and name != "OvertimeCost" and known(general) and employee["FTE"] is not None:
        return BAD if employee["FTE"] is BAD else round(general * employee["FTE"], 9)
    return general if value is None else value


def check_rules(
    cells: Cells, staff: list[Record], negotiation: Negotiation, weeks: int | None, log: Log
) -> None:
    _needs(cells, "AverageWeeks", "MaxAverageHours", log)
    _needs(cells, "MaxAverageHours", "AverageWeeks", log)
    if known(cells["AverageWeeks"]) and weeks and cells["AverageWeeks"] > weeks:
        message = f"AverageWeeks is longer than the year's {weeks} weeks, so it limits nothing."
        log.remark(cells.place("AverageWeeks"), message)
    for threshold, count in (("WeakWeekHours", "MinWeakWeeks"), ("StrongWeekHours", "MaxStrongWeeks")):
        serves_limit = threshold == "StrongWeekHours" and (
            cells["MaxNewStrongWeeks"] is not None
            or negotiation.varies("MaxNewStrongWeeks")
            or BAD in (negotiation.rows.axis, negotiation.columns.axis)
        )
        if cells[count] is not None:
            _needs_threshold(cells, staff, count, cells.place(count), threshold, log)
        elif not serves_limit:
            _needs(cells, threshold, count, log)
            holder = next((e for e in staff if e[_OWN[threshold]] is not None), None)
            if holder and cells[threshold] is None:
                message = f"{_OWN[threshold]} is set, but {count} is blank: that is half a rule."
                log.error(holder.place(_OWN[threshold]), message, f"Fill in {count}, or clear this column.")
    _check_order(cells, staff, "MinWeeklyHours", "MaxWeeklyHours", log)
    _check_order(cells, staff, "WeakWeekHours", "StrongWeekHours", log)
    _check_overtime(cells, staff, log)


def check_limits(
    cells: Cells, staff: list[Record], negotiation: Negotiation, log: Log, *, axes: bool
) -> None:
    """With `axes`, a limit that the negotiation table varies needs its other half too."""
    _needs(cells, "MaxWindowMeanChange", "ChangeWindowWeeks", log)
    window = negotiation.varies("MaxWindowMeanChange")
    if not window and BAD not in (negotiation.rows.axis, negotiation.columns.axis):
        _needs(cells, "ChangeWindowWeeks", "MaxWindowMeanChange", log)
    elif window and axes and cells["ChangeWindowWeeks"] is None and cells["MaxWindowMeanChange"] is None:
        log.error(
            cells.place("ChangeWindowWeeks") or window,
            "The negotiation table varies MaxWindowMeanChange, but ChangeWindowWeeks is blank.",
            "Fill in ChangeWindowWeeks, or vary another limit.",
        )
    if cells["MaxStrongWeeks"] is None:
        if cells["MaxNewStrongWeeks"] is not None:
            _needs_threshold(
                cells, staff, "MaxNewStrongWeeks", cells.place("MaxNewStrongWeeks"), "StrongWeekHours", log
            )
        elif axes and (place := negotiation.varies("MaxNewStrongWeeks")):
            _needs_threshold(cells, staff, "MaxNewStrongWeeks", place, "StrongWeekHours", log)


def check_negotiation(negotiation: Negotiation, log: Log, *, required: bool) -> None:
    sides = {"NegotiationRows": negotiation.rows, "NegotiationColumns": negotiation.columns}
    empty = [name for name, side in sides.items() if side.axis is None]
    place = negotiation.rows.place or negotiation.columns.place
    if len(empty) == 1:
        message = f"The negotiation table needs two limits, but {empty[0]} has no values."
        log.error(sides[empty[0]].place or place, message, "Fill it in, or clear the other one.")
    elif required and empty and not negotiation.margins and not log.errors:
        remedy = "Fill in NegotiationRows and NegotiationColumns for a table, or TradeOffMargins for a curve."
        log.error(place, "There is nothing to negotiate.", remedy)


def check_penalties(problem: Problem, cells: Cells, log: Log) -> None:
    weight = problem.settings.penalty_weight
    if weight and any(skill.penalty for skill in problem.skills) and not penalties_steer(problem):
        log.remark(
            cells.place("PenaltyWeight"),
            f"At a PenaltyWeight of {weight:g}, the penalties in Skills are too small beside the rates "
            "to steer anyone's hours.",
            "If they should, raise PenaltyWeight in step with the rates.",
        )


def _needs(cells: Cells, name: str, other: str, log: Log) -> None:
    if cells[name] is not None and cells[other] is None:
        message = f"{name} is set, but {other} is blank: that is half a rule."
        log.error(cells.place(other, name), message, f"Fill in {other}, or clear {name}.")


def _needs_threshold(
    cells: Cells, staff: list[Record], rule: str, place: Place | None, threshold: str, log: Log
) -> None:
    lacking = [employee for employee in staff if own(cells, employee, threshold) is None]
    if cells[threshold] is None and lacking:
        whom = "" if len(lacking) == len(staff) else f" for {some([e['Employee'] for e in lacking])}"
        log.error(
            cells.place(threshold) or place,
            f"{rule} is used, but {threshold} is blank{whom}: that is half a rule.",
            f"Fill in {threshold}, or give everyone {_OWN[threshold]} in Staff, or clear {rule}.",
        )


def _check_order(cells: Cells, staff: list[Record], lower: str, upper: str, log: Log) -> None:
    if known(cells[lower], cells[upper]) and cells[lower] > cells[upper]:
        message = f"{lower} ({cells[lower]:g}) is above {upper} ({cells[upper]:g})."
        log.error(cells.place(lower, upper), message, "Correct one of them.")
    for employee in staff:
        typed = [_OWN[name] for name in (lower, upper) if employee[_OWN[name]] is not None]
        low, high = own(cells, employee, lower), own(cells, employee, upper)
        if typed and known(low, high) and low > high:
            scaled = " times their FTE" * (employee["FTE"] not in (None, 1))
            first, second = (_OWN[name] if _OWN[name] in typed else name + scaled for name in (lower, upper))
            log.error(
                employee.place(typed[0]),
                f"For {shown(employee['Employee'])}, {first} ({low:g}) is above {second} ({high:g}).",
                f"Correct it, or give this employee both their own {_OWN[lower]} and {_OWN[upper]}.",
            )


def _check_overtime(cells: Cells, staff: list[Record], log: Log) -> None:
    share, unpriced, barred = cells["MaxOvertimeShare"], [], False
    for employee in staff:
        caps = [cap for cap in (share, own(cells, employee, "MaxOvertimeHours")) if cap is not None]
        if caps and known(*caps):
            barred |= share == 0 and max(caps) > 0
            if min(caps) > 0 and own(cells, employee, "OvertimeCost") is None:
                unpriced.append(employee)
    if barred:
        message = "MaxOvertimeShare is 0, so there is no overtime, whatever the cap in hours."
        log.remark(cells.place("MaxOvertimeShare"), message, "Clear it to let the cap in hours apply.")
    if unpriced:
        whom = "" if len(unpriced) == len(staff) else f" for {some([e['Employee'] for e in unpriced])}"
        log.error(
            cells.place("OvertimeCost") or unpriced[0].place("Overtime cost"),
            f"Overtime is allowed, but OvertimeCost is blank{whom}.",
            "Fill in OvertimeCost, or Overtime cost in Staff, or clear the caps on overtime.",
        )
