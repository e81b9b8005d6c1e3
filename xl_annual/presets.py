"""Starting values from working-time law. Each sets only what the law states in weeks or years."""

from dataclasses import dataclass

from xl_annual.domain.errors import Finding, InputError

NO_ADVICE = (
    "This is no legal advice. The law changes, and collective agreements often differ from it: "
    "check every value against the texts that bind you."
)


@dataclass(frozen=True)
class Provision:
    """The value that a preset gives to one named cell, and why."""

    name: str
    value: float | str
    source: str
    remark: str


@dataclass(frozen=True)
class Preset:
    title: str
    law: str
    provisions: tuple[Provision, ...]
    left_to_you: dict[str, str]  # named cells that the inputs need and the law does not fill, and why
    not_checked: tuple[str, ...]

    @property
    def values(self) -> dict[str, float | str]:
        return {provision.name: provision.value for provision in self.provisions}


_MINIMUM = {"MinWeeklyHours": "The preset has no weekly minimum. Take it from your agreement, or type 0."}
_RANGE = _MINIMUM | {"MaxWeeklyHours": "The preset has no cap on a single week. Take it from your agreement."}
_OVERTIME = {"OvertimeCost": "The preset allows overtime, so it needs a price: what one hour costs you."}
_DAILY = "Limits on a single day, breaks, and daily and weekly rest."
_SPECIAL = "Special rules for night work, young workers and particular trades."
_NOTICE = "One frozen week covers it if staff are told before that week begins. If not, freeze two."

PRESETS = {
    "france": Preset(
        "France",
        "Code du travail, as worded in March 2026",
        (
            Provision("MaxWeeklyHours", 48, "L3121-20", "The most in any one week."),
            Provision("AverageWeeks", 12, "L3121-22", "Any 12 weeks in a row."),
            Provision("MaxAverageHours", 44, "L3121-22, L3121-23", "An agreement may raise it to 46."),
            Provision(
                "LeaveInAverage",
                "skip",
                "No article",
                "The code does not say how leave counts. With skip, leave cannot offset long weeks.",
            ),
            Provision(
                "MaxOvertimeHours",
                220,
                "L3121-30, D3121-24",
                "The yearly quota where no agreement sets one. The law allows more, in return for rest; "
                "the planner takes it as a cap.",
            ),
            Provision("FrozenWeeks", 1, "L3121-47", f"Changes need 7 days' notice. {_NOTICE}"),
        ),
        _MINIMUM | _OVERTIME,
        (
            "Overtime begins above 1,607 hours a year (L3121-41). The planner counts it from each person's "
            "Annual hours, so type 1607 there for full-time staff.",
            "The rest that hours beyond the quota earn.",
            _DAILY,
            _SPECIAL,
        ),
    ),
    "spain": Preset(
        "Spain",
        "Estatuto de los Trabajadores, as worded in about 2021",
        (
            Provision(
                "MaxOvertimeHours",
                80,
                "Art. 35.2",
                "For a full year's contract. Prorate it for shorter ones in the Staff column "
                "Max overtime hours.",
            ),
            Provision("FrozenWeeks", 1, "Art. 34.2", f"Changes need 5 days' notice. {_NOTICE}"),
        ),
        _RANGE | _OVERTIME,
        (
            "The average of 40 hours a week over the year (art. 34.1). It is no rolling average, so that "
            "rule stays off: keep each person's Annual hours within 40 times their working weeks.",
            "That only 10% of the year's hours may be spread unevenly without an agreement (art. 34.2).",
            _DAILY,
            _SPECIAL,
        ),
    ),
    "uk": Preset(
        "United Kingdom",
        "Working Time Regulations 1998, as first made",
        (
            Provision("AverageWeeks", 17, "Reg. 4", "Any 17 weeks in a row."),
            Provision("MaxAverageHours", 48, "Reg. 4", "The most on average, overtime included."),
            Provision("LeaveInAverage", "skip", "Reg. 4", "Days worked after the period stand in for leave."),
        ),
        _RANGE,
        ("Later amendments, and workers who have opted out of the limit.", _DAILY, _SPECIAL),
    ),
    "germany": Preset(
        "Germany",
        "Arbeitszeitgesetz, as worded in 2009",
        (
            Provision("WorkingDays", 6, "§ 3", "The weekly figures below assume Monday to Saturday."),
            Provision("MaxWeeklyHours", 60, "§ 3", "Six days of 10 hours. On a five-day week, type 50."),
            Provision("AverageWeeks", 24, "§ 3", "The period in which long days must even out."),
            Provision("MaxAverageHours", 48, "§ 3", "Six days of 8 hours."),
            Provision(
                "LeaveInAverage",
                "skip",
                "Federal Administrative Court, press release 30/2018",
                "Leave cannot offset long weeks.",
            ),
        ),
        _MINIMUM,
        ("The 10 hours of any single day: the planner sees only weeks.", _DAILY, _SPECIAL),
    ),
    "eu": Preset(
        "EU minimum",
        "Directive 2003/88/EC, articles 6 and 16, taken from quotations and not from the official text",
        (
            Provision("AverageWeeks", 17, "Art. 16", "The whole weeks in four months, the longest period."),
            Provision("MaxAverageHours", 48, "Art. 6", "The most on average, overtime included."),
            Provision("LeaveInAverage", "skip", "The planner's default", "Leave cannot offset long weeks."),
        ),
        _RANGE,
        ("National law, which is often stricter.", _DAILY, _SPECIAL),
    ),
}


def preset_named(name: str) -> Preset:
    """Takes a key of `PRESETS` or a preset's title, in any case."""
    wanted = name.strip().casefold().replace("-", " ").replace("_", " ")
    for key, preset in PRESETS.items():
        if wanted in (key, preset.title.casefold()):
            return preset
    remedy = f"Choose one of: {', '.join(PRESETS)}."
    raise InputError([Finding(None, f"There is no preset called '{name}'.", remedy)])
