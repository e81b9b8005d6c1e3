"""The names that a run writes."""

from xl_annual.domain.declaration import (
    Result,
)
from xl_annual.languages import msgid
from xl_annual.workbook.names.plans import PLAN_HOURS

_BOTH, _REPLAN, _NEGOTIATE = ("plan", "replan"), ("replan",), ("negotiate",)
RESULTS: dict[str, Result] = {
    result.name: result
    for result in (
        Result(
            "PlanHours",
            PLAN_HOURS.label,
            _BOTH,
            msgid("The whole year's new plan, shaped like PreviousPlan."),
        ),
        Result(
            "Balances",
            "Balances",
            _BOTH,
            msgid(
                "Each employee's hours ahead or behind: carried over, today, at the year's end, and by week."
            ),
        ),
        Result("PlanCost", msgid("Cost of the plan"), _BOTH, msgid("What PlanHours costs.")),
        Result(
            "CostBound",
            msgid("Proven floor on cost"),
            _BOTH,
            msgid("No plan within the rules and limits costs less."),
        ),
        Result(
            "KeepCost",
            msgid("Cost of doing nothing"),
            _REPLAN,
            msgid("What the previous hours cost with the new demand."),
        ),
        Result(
            "FreeCost",
            msgid("Cost with no limits"),
            _REPLAN,
            msgid("The least cost found with no limit on changes."),
        ),
        Result(
            "LimitedCost",
            msgid("Cost within the limits"),
            _REPLAN,
            msgid("The least cost found within the limits."),
        ),
        Result(
            "PlanChange",
            msgid("Change in the plan"),
            _REPLAN,
            msgid("How far PlanHours is from the previous plan."),
        ),
        Result(
            "ChangeBound",
            msgid("Proven floor on change"),
            _REPLAN,
            msgid("No plan within the cost margin changes less."),
        ),
        Result(
            "NegotiationCosts",
            msgid("Negotiation table"),
            _NEGOTIATE,
            msgid("The cost for each pair of values, which are in the first row and column."),
        ),
        Result(
            "NegotiationPrices",
            msgid("Prices in money"),
            _NEGOTIATE,
            msgid("Each cost less that of the rules as set with no limits, shaped like NegotiationCosts."),
        ),
        Result(
            "NegotiationPricesEach",
            msgid("Prices for each employee"),
            _NEGOTIATE,
            msgid("NegotiationPrices divided by the number of employees."),
        ),
        Result(
            "NegotiationPercents",
            msgid("Prices in percent"),
            _NEGOTIATE,
            msgid("NegotiationPrices as shares of WageBill or, without it, of the cost they start from."),
        ),
        Result(
            "NegotiationBounds",
            msgid("Proven floors of the table"),
            _NEGOTIATE,
            msgid("The proven floor under each cost, shaped like NegotiationCosts."),
        ),
        Result(
            "NegotiationHeatMap",
            msgid("Heat map"),
            _NEGOTIATE,
            msgid("The figures of the heat map, without their headings."),
        ),
        Result(
            "TradeOff",
            msgid("Trade-off curve"),
            _NEGOTIATE,
            msgid("The least change found at each margin."),
            ("Margin", "Cost", "Change", "Bound"),
        ),
    )
}
