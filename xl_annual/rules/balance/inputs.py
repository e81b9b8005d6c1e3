"""The settings on the balance."""

from typing import Any

from xl_annual.domain.declaration import DOWN, UP, choice, hourly_rate, hours_in_all
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Review, known

AHEAD, BEHIND, CHECKED, EXCESS = "MaxBalanceAhead", "MaxBalanceBehind", "BalanceCheckedEach", "BalanceExcess"
CARRY_AHEAD, CARRY_BEHIND, CARRY_COST = "MaxCarryAhead", "MaxCarryBehind", "CarryCost"
MONTHS = {"month": 1, "quarter": 3}

_CAP: dict[str, Any] = {"personal": True, "eases": UP, "step": 8}
SETTINGS = (
    hours_in_all(
        AHEAD,
        msgid("Furthest ahead"),
        msgid("After every week, against the contract spread evenly."),
        **_CAP,
    ),
    hours_in_all(BEHIND, msgid("Furthest behind"), msgid("Likewise. Type it without a minus."), **_CAP),
    choice(
        CHECKED,
        msgid("The balance is checked each"),
        msgid("week, or only at the end of each month or quarter."),
        "week",
        *MONTHS,
        personal=True,
    ),
    choice(
        EXCESS,
        msgid("Hours further ahead are"),
        msgid("barred, or paid: they leave the account as overtime."),
        "barred",
        "paid",
        personal=True,
    ),
    hours_in_all(
        CARRY_AHEAD,
        msgid("The year may end ahead by"),
        msgid("These hours are carried forward, and are no overtime."),
        **_CAP,
    ),
    hours_in_all(
        CARRY_BEHIND,
        msgid("The year may end behind by"),
        msgid("These hours are carried forward, and are not unworked."),
        **_CAP,
    ),
    hourly_rate(
        CARRY_COST,
        msgid("Cost of an hour carried ahead"),
        msgid("What it will cost to give it back. Blank is 0."),
        personal=True,
        eases=DOWN,
    ),
)


def check(review: Review) -> None:
    for scope in review.scopes:
        if scope[EXCESS] == "paid":
            review.needs(scope, EXCESS, AHEAD)
        if not review.varied(CARRY_AHEAD):
            review.needs(scope, CARRY_COST, CARRY_AHEAD)
        if known(scope[CHECKED]) and scope[CHECKED] in MONTHS and not review.is_dated():
            message = tr("Months need dates, but YearStart is blank.")
            review.error(
                scope.place(CHECKED), message, tr("Fill in YearStart, or check the balance each week.")
            )
        for carry, corridor in ((CARRY_AHEAD, AHEAD), (CARRY_BEHIND, BEHIND)):
            if known(scope[carry], scope[corridor]) and scope[carry] > scope[corridor]:
                message = tr(
                    "{corridor} holds in the last week too, so no more than that is carried.",
                    corridor=corridor,
                )
                review.remark(scope.place(carry), message, "")
