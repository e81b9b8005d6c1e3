"""A typed workbook with a value in every table, column and setting that format 3 adds. Never change one."""

from tests.typed import ANA, BEN, MONDAY, Typed

SHARED = ["Name", "Applies to", "Scales with FTE"]
OF_BALANCES = {
    "MaxBalanceAhead": 40,
    "MaxBalanceBehind": 30,
    "BalanceCheckedEach": "month",
    "BalanceExcess": "paid",
    "MaxCarryAhead": 8,
    "MaxCarryBehind": 6,
    "CarryCost": 2,
    "UsualWeekHours": 35,
    "MaxPoolHours": 60,
    "MaxFlexibleWeeks": 8,
    "WeeklyCorridor": 0.4,
}
_NOTICE = {
    "Within": 4,
    "Cost per added hour": 1.5,
    "Cost per removed hour": 0.5,
    "Cost per changed week": 3,
    "Most changed weeks": 2,
    "Cost per changed month": 7,
    "Added above": 35,
    "Published up to": 40,
    "Name": "Short notice",
    "Applies to": ANA,
    "Scales with FTE": "no",
}
TABLES = {
    "Agreements": [["Agreement", "MaxWeeklyHours", "FrozenWeeks"], ["Shop", 44, 2]],
    "AllowedHours": [["From", "To", *SHARED], [24, 44, "Span", "Shop", "no"]],
    "OvertimeTiers": [["Per", "Above", "Factor", *SHARED], ["week", 43, 1.25, "Late hours", "Crew", "no"]],
    "Averages": [
        ["Weeks", "Kind", "Lowest", "Highest", "Short spans", "Lowest total", *SHARED],
        [4, "fixed", 25, 42, "yes", 90, "Four weeks", "Crew", "no"],
    ],
    "WeekCounts": [
        [
            "Above",
            "Up to",
            "Fewest",
            "Most",
            "Most in a row",
            "Then weeks",
            "Then up to",
            "Then after",
            *SHARED,
        ],
        [39, 48, 1, 4, 2, 1, 38, "any run", f"Long weeks of {BEN}", BEN, "no"],
    ],
    "Notice": [list(_NOTICE), list(_NOTICE.values())],
}


def under_rules():
    """Example A is under the agreement Shop."""
    typed = Typed().ready().set(YearStart=MONDAY, HoursStep=0.5, OvertimeCost=18, MaxOvertimeHours=20)
    typed.set(**OF_BALANCES).staff("Agreement", ana=["Shop"])
    for name, rows in TABLES.items():
        typed.table(name, *rows)
    return typed
