"""A typed workbook with all that format 5 adds, beside every table and choice before it. Never change it."""

from tests.formats.rules import under_rules
from tests.typed import ANA, BEN, day


def translated(code):
    typed = under_rules().set(Language=code, Employer="Example Ltd", ChangeMeasure="weighted hours")
    typed.staff("Agreement", "Working days", "Notice language", ana=["Shop", "Tue Wed Thu Fri Sat", "de"])
    typed.table("LeaveKinds", ["Kind", "Counts as"], ["training", "as planned"])
    typed.table(
        "Leave",
        ["Employee", "From", "To", "Kind", "Status"],
        [BEN, day(6), day(6), "training", "approved"],
        [ANA, 7, 7, "holiday", "refused"],
    )
    typed.table("NegotiationRows", ["MaxWeeklyChange"], ["none"], [4])
    return typed.table("NegotiationColumns", ["Four weeks: Highest"], [42], [44])
