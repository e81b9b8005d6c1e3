"""What a reader must know before trusting a run's figures, and what to do about it."""

from collections.abc import Iterator

from xl_annual.domain.money import leeway
from xl_annual.domain.outcome import FAR_GAP, Outcome, Proven, StageName
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import Settings
from xl_annual.domain.words import listed, n_hours, sentences
from xl_annual.languages import msgid, tr, trn
from xl_annual.report import figures
from xl_annual.report.words import Line, change_in, gap_percent, money_in, percent, setback_warning
from xl_annual.rules.cover.opening import stale_openings

WIDE_COST_GAP = 0.01

_COSTS: dict[StageName, str] = {
    "least cost": msgid("The least cost may be up to {amount} too high."),
    "free": msgid("The cost with no limits may be up to {amount} too high."),
    "limited": msgid("The cost within the limits may be up to {amount} too high."),
}


def is_wide(problem: Problem, cost: Proven) -> bool:
    return cost.gap > WIDE_COST_GAP and cost.value - cost.bound > leeway(problem, cost.value)


def is_far(change: Proven) -> bool:
    """Such a figure is one that a plan reaches, but no finding on what is needed."""
    return change.gap > FAR_GAP and change.value - change.bound > 1


def cautions(outcome: Outcome, *, staffing: bool = True) -> Iterator[Line]:
    if outcome.setbacks:
        yield Line(tr("A step failed"), "", setback_warning(outcome), key=True)
    if wide := list(wide_gaps(outcome)):
        remark = " ".join([*wide, remedy(outcome)])
        yield Line(tr("Not proven close to the best"), "", remark, key=True, technical=True)
    if stale := [f"{message} {advice}" for _, message, advice in stale_openings(outcome.year)]:
        more = tr("Notes has the others.") if len(stale) > 1 else ""
        yield Line(tr("Check the opening figures"), "", sentences(stale[0], more), key=True)
    if staffing and (short := figures.shortfalls(outcome)):
        remark = trn(
            "No plan can complete the contract of {count} employee. Notes says whose. "
            "Agree with them what becomes of those hours.",
            "No plan can complete the contract of {count} employees. Notes says whose. "
            "Agree with them what becomes of those hours.",
            len(short),
        )
        hours = n_hours(sum(breach.shortfall for breach in short))
        yield Line(tr("Hours that no longer fit"), hours, remark, key=True)


def wide_gaps(outcome: Outcome) -> Iterator[str]:
    problem = outcome.year.problem
    money, change = money_in(problem.settings), change_in(problem.settings)
    for name, message in _COSTS.items():
        if (stage := outcome.stage(name)) and is_wide(problem, stage.goal):
            yield tr(message, amount=money(stage.goal.value - stage.goal.bound))
    if (stage := figures.change_stage(outcome)) and is_far(stage.goal):
        yield tr(
            "The total change may be up to {change} too high.",
            change=change(stage.goal.value - stage.goal.bound),
        )
    if (stage := outcome.stage("fair")) and stage.goal.gap > FAR_GAP:
        yield tr("The largest burden may be up to {gap} too high.", gap=gap_percent(stage.goal.gap))
    if (stage := outcome.stage("most regular")) and is_far(stage.goal):
        yield tr(
            "The weeks may be up to {gap} less regular than they could be.", gap=gap_percent(stage.goal.gap)
        )
    costs = figures.table_costs(outcome)
    if excess := [cost.value - cost.bound for cost in costs if is_wide(problem, cost)]:
        yield trn(
            "In the table, {count} cost may be up to {amount} too high.",
            "In the table, {count} costs may be up to {amount} too high.",
            len(excess),
            amount=money(max(excess)),
        )
    if far := [percent(point.margin) for point in outcome.curve if point.change and is_far(point.change)]:
        yield tr(
            "The curve is not drawn at a margin of {margins}: much less change may be possible.",
            margins=listed(far),
        )


def remedy(outcome: Outcome) -> str:
    settings = outcome.year.problem.settings
    if outcome.stopped == "time limit":
        return tr("Raise TimeLimit, and run again.")
    if outcome.stopped:
        return tr("Run again, and let it finish.")
    finer = [tr("A finer HoursStep also helps.")] if (settings.hours_step or 0) >= 1 else []
    if settings.target_gap < Settings.target_gap:
        return " ".join([tr("Read the bound beside each figure before you rely on it."), *finer])
    return " ".join(
        [tr("To search further, set TargetGap to 0.05% and TimeLimit to 600, and run again."), *finer]
    )
