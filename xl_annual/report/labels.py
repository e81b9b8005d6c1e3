"""Rules and their values as people name them. A defined name means nothing to a works council."""

from xl_annual.domain.outcome import RulePrice
from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import AGREEMENT, AGREEMENTS, NAME
from xl_annual.domain.words import figure, n_hours, n_weeks, percent
from xl_annual.languages import msgid, sheet_name, term, tr
from xl_annual.report.words import money_in
from xl_annual.rules.together import RULE_SETTINGS, RULE_TABLES
from xl_annual.stages.axes import spec_of

# For settings that no family declares, or whose label leads up to their value and cannot stand alone.
_ALONE = {
    "FrozenWeeks": msgid("Weeks of notice"),
    "HoursStep": msgid("Step of the hours"),
    "StrongWeekHours": msgid("Threshold of a strong week"),
    "WeakWeekHours": msgid("Threshold of a weak week"),
    "MaxBalanceAhead": msgid("Largest balance ahead"),
    "MaxBalanceBehind": msgid("Largest balance behind"),
    "MaxCarryAhead": msgid("Most hours ahead at the year's end"),
    "MaxCarryBehind": msgid("Most hours behind at the year's end"),
    "WeeklyCorridor": msgid("Corridor around the mean week"),
    "ChangeTolerance": msgid("Largest move that counts as no change"),
}
# Left blank, these bind nobody. Another blank may be a default, or a cap of 0.
_OPEN_WHEN_BLANK = {
    *("Most", "Most in a row", "Fewest", "Highest", "Lowest", "Lowest total", "MaxAverageHours"),
    *("MaxStrongWeeks", "MinWeakWeeks", "MaxWeeklyJump", "MaxPoolHours", "MaxFlexibleWeeks"),
    *("WeeklyCorridor", "MaxBalanceAhead", "MaxBalanceBehind"),
}


def rule_label(name: str) -> str:
    """Of a setting, a table or a column."""
    if name in _ALONE:
        return tr(_ALONE[name])
    if name in RULE_SETTINGS:
        return tr(RULE_SETTINGS[name].label)
    return sheet_name(RULE_TABLES[name].label) if name in RULE_TABLES else term(sheet_name(name))


def cell_label(problem: Problem, cell: Edit) -> str:
    if (row := cell.rule_row(problem)) is None:
        return rule_label(cell.name)
    unnamed = tr("{table} no. {number}", table=rule_label(row.table), number=row.number)
    column = rule_label(str(cell.column))
    return tr("{row}: {rule}", row=row[NAME] or row[AGREEMENT] or unnamed, rule=column)


def cell_value(problem: Problem, cell: Edit, value: float | None) -> str:
    """With its unit. Every rule that counts, counts weeks."""
    spec = spec_of(problem, cell)
    if value is None:
        is_open = spec and (spec.is_limit or spec.name in _OPEN_WHEN_BLANK) and cell.name != AGREEMENTS
        return tr("no limit") if is_open else tr("not set")
    writers = {"hours": n_hours, "count": n_weeks, "share": percent, "money": money_in(problem.settings)}
    return writers[spec.kind](value) if spec and spec.kind in writers else figure(value)


def easing(problem: Problem, price: RulePrice) -> tuple[str, str, str]:
    """The rule, its value now, and its value when eased."""
    cell = price.edits[0] if price.edits else Edit(price.rule, None)
    before, after = (cell_value(problem, cell, value) for value in (price.before, price.after))
    return cell_label(problem, cell), before, after
