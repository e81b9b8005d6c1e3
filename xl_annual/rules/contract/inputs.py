"""The settings on a contract's hours, and on what goes above or below them."""

from collections.abc import Mapping

from xl_annual.domain.declaration import DOWN, MAX_WEEKS, UP, Group, Input, hourly_rate, share, yearly_hours
from xl_annual.domain.personal import value_for
from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.settings import WEEK_HOURS
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Review, Scope, known

SHARE, CAP, RATE, UNWORKED = "MaxOvertimeShare", "MaxOvertimeHours", "OvertimeCost", "UnworkedHourCost"

SETTINGS: Mapping[Group, tuple[Input, ...]] = {
    "Hours": (
        yearly_hours(
            "FullTimeHours",
            msgid("Annual hours of full time"),
            msgid(
                "A blank Annual hours in Staff is then this, times the FTE and the part of the year employed."
            ),
            above_minimum=True,
            usual=(20, MAX_WEEKS * WEEK_HOURS),
            personal=True,
        ),
        share(
            SHARE,
            msgid("Most overtime, as a share of the contract"),
            msgid("With this and the cap in hours both blank, there is no overtime."),
            personal=True,
            eases=UP,
            step=0.01,
        ),
        yearly_hours(
            CAP,
            msgid("Most overtime, in hours"),
            msgid("For each employee. If the share is set too, the lower cap holds."),
            personal=True,
            eases=UP,
            step=8,
        ),
    ),
    "Cost": (
        hourly_rate(
            RATE,
            msgid("Cost of overtime"),
            msgid("Needed when overtime is allowed."),
            personal=True,
            eases=DOWN,
        ),
        hourly_rate(
            UNWORKED,
            msgid("Cost of an unworked hour"),
            msgid("Lets contract hours go unworked at this cost. Blank: they must all be worked."),
            personal=True,
            eases=DOWN,
        ),
    ),
}


def check(review: Review) -> None:
    for scope in review.scopes:
        _check_overtime(review, scope)


def is_priced(problem: Problem) -> bool:
    """Whether everyone's overtime has a price."""
    return all(value_for(problem.settings, e.contracts[-1], RATE) is not None for e in problem.staff)


def makes_sense(problem: Problem) -> bool:
    def is_unpriced(contract: Employee) -> bool:
        *caps, rate = (value_for(problem.settings, contract, name) for name in (SHARE, CAP, RATE))
        return rate is None and any(caps) and 0 not in caps

    return not any(is_unpriced(employee.contracts[-1]) for employee in problem.staff)


def _check_overtime(review: Review, scope: Scope) -> None:
    part, unpriced, barred = scope[SHARE], [], False
    for employee in scope.staff:
        caps = [cap for cap in (part, scope.own(employee, CAP)) if cap is not None]
        if caps and known(*caps):
            barred |= part == 0 and max(caps) > 0
            if min(caps) > 0 and scope.own(employee, RATE, scaled=False) is None:
                unpriced.append(employee)
    if barred:
        review.remark(
            scope.place(SHARE),
            tr("MaxOvertimeShare is 0, so there is no overtime, whatever the cap in hours."),
            tr("Clear it to let the cap in hours apply."),
        )
    if unpriced:
        whom = review.whom(scope, unpriced)
        review.error(
            scope.place(RATE) or unpriced[0].place("Overtime cost"),
            tr("Overtime is allowed, but OvertimeCost is blank for {employees}.", employees=whom)
            if whom
            else tr("Overtime is allowed, but OvertimeCost is blank."),
            tr("Fill in OvertimeCost, or Overtime cost in Staff, or clear the caps on overtime."),
        )
