"""Starting values from working-time law. Each sets only what the law states in weeks or years."""

from dataclasses import dataclass
from datetime import date

from xl_annual.domain.errors import Finding, InputError

NO_ADVICE = (
    "This is no legal advice. The law changes, and collective agreements often differ from it: "
    "check every value against the texts that bind you."
)


@dataclass(frozen=True)
class Provision:
    """The value that a preset gives to one named cell, and why."""

    name: str
    value: float | str | date
    source: str
    remark: str


@dataclass(frozen=True)
class Preset:
    title: str
    law: str
    provisions: tuple[Provision, ...]
    left_to_you: dict[str, str]  # named cells that the inputs need and the law does not fill, and why
    not_checked: tuple[str, ...]

    def provisions_for(self, year: int) -> tuple[Provision, ...]:
        return (
            Provision(
                "YearStart", date(year, 1, 1), _OURS, "The calendar year. Your agreement may set another."
            ),
            Provision(
                "YearEnd", date(year, 12, 31), _OURS, "With it, weekly limits run from Monday to Sunday."
            ),
            *self.provisions,
        )

    def values(self, year: int) -> dict[str, float | str | date]:
        return {provision.name: provision.value for provision in self.provisions_for(year)}


def _holidays(region: str, remark: str) -> Provision:
    return Provision(
        "PublicHolidays", region, "The holidays package", f"{remark} Clear it if you open on them."
    )


_OURS = "The planner's default"
_PART_TIME = (
    "The law on part time. FTE scales every general figure in hours, which is the planner's rule and not "
    "the law's. Where the law or the contract differs, type the person's own values in Staff."
)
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
            _holidays("FR", "For Alsace or Moselle, type FR-6AE or FR-57."),
            Provision(
                "FullTimeHours", 1607, "L3121-41", "Overtime begins above it. A blank Annual hours uses it."
            ),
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
            "That overtime begins above 1,607 hours (L3121-41) for someone with other Annual hours: "
            "the planner counts it from each person's own.",
            f"{_PART_TIME} Above all, nothing keeps a part-timer's week below 35 hours, or caps their extra "
            "hours as the law does: use Max weekly hours and Max overtime hours.",
            "The rest that hours beyond the quota earn.",
            _DAILY,
            _SPECIAL,
        ),
    ),
    "spain": Preset(
        "Spain",
        "Estatuto de los Trabajadores, as worded in about 2021",
        (
            _holidays("ES", "The national ones. Add your region, as in ES-CT, and local ones in Closures."),
            Provision(
                "MaxOvertimeHours",
                80,
                "Art. 35.2",
                "For a full year's contract. FTE scales it; for a joiner or a leaver, prorate it in the "
                "Staff column Max overtime hours.",
            ),
            Provision("FrozenWeeks", 1, "Art. 34.2", f"Changes need 5 days' notice. {_NOTICE}"),
        ),
        _RANGE | _OVERTIME,
        (
            "The average of 40 hours a week over the year (art. 34.1). It is no rolling average, so that "
            "rule stays off: keep each person's Annual hours within 40 times their working weeks.",
            "That only 10% of the year's hours may be spread unevenly without an agreement (art. 34.2).",
            _PART_TIME,
            _DAILY,
            _SPECIAL,
        ),
    ),
    "uk": Preset(
        "United Kingdom",
        "Working Time Regulations 1998, as first made",
        (
            _holidays("GB-ENG", "England's. The others are GB-WLS, GB-SCT and GB-NIR."),
            Provision("AverageWeeks", 17, "Reg. 4", "Any 17 weeks in a row."),
            Provision("MaxAverageHours", 48, "Reg. 4", "The most on average, overtime included."),
            Provision("LeaveInAverage", "skip", "Reg. 4", "Days worked after the period stand in for leave."),
        ),
        _RANGE,
        ("Later amendments, and workers who have opted out of the limit.", _PART_TIME, _DAILY, _SPECIAL),
    ),
    "germany": Preset(
        "Germany",
        "Arbeitszeitgesetz, as worded in 2009",
        (
            _holidays("DE", "The national ones. Add your state, as in DE-BY."),
            Provision(
                "MaxWeeklyHours", 50, "§ 3", "Five days of 10 hours. Those who work six days may do 60."
            ),
            Provision("AverageWeeks", 24, "§ 3", "The period in which long days must even out."),
            Provision("MaxAverageHours", 48, "§ 3", "8 hours for each of the six weekdays, worked or not."),
            Provision(
                "LeaveInAverage",
                "skip",
                "Federal Administrative Court, press release 30/2018",
                "Leave cannot offset long weeks.",
            ),
        ),
        _MINIMUM,
        ("The 10 hours of any single day: the planner sees only weeks.", _PART_TIME, _DAILY, _SPECIAL),
    ),
    "eu": Preset(
        "EU minimum",
        "Directive 2003/88/EC, articles 6 and 16, taken from quotations and not from the official text",
        (
            Provision("AverageWeeks", 17, "Art. 16", "The whole weeks in four months, the longest period."),
            Provision("MaxAverageHours", 48, "Art. 6", "The most on average, overtime included."),
            Provision("LeaveInAverage", "skip", _OURS, "Leave cannot offset long weeks."),
        ),
        _RANGE,
        (
            "National law, which is often stricter.",
            "Public holidays, until you type your country's code in PublicHolidays.",
            _PART_TIME,
            _DAILY,
            _SPECIAL,
        ),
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
