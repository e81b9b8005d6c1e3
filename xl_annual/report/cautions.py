"""What a reader must know before trusting a run's figures, and what to do about it."""

from collections.abc import Iterator

from xl_annual.domain.money import leeway
from xl_annual.domain.outcome import FAR_GAP, Outcome, Proven, StageName
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import Settings
from xl_annual.domain.words import counted, listed
from xl_annual.report import figures
from xl_annual.report.words import Line, change_in, gap_percent, money_in, percent, setback_warning

WIDE_COST_GAP = 0.01

_COSTS: dict[StageName, str] = {
    "least cost": "The least cost",
    "free": "The cost with no limits",
    "limited": "The cost within the limits",
}


def is_wide(problem: Problem, cost: Proven) -> bool:
    return cost.gap > WIDE_COST_GAP and cost.value - cost.bound > leeway(problem, cost.value)


def is_far(change: Proven) -> bool:
    """Such a figure is one that a plan reaches, but no finding on what is needed."""
    return change.gap > FAR_GAP and change.value - change.bound > 1


def cautions(outcome: Outcome, *, staffing: bool = True) -> Iterator[Line]:
    if outcome.setbacks:
        yield Line("A step failed", "", setback_warning(outcome), key=True)
    if wide := list(_wide_gaps(outcome)):
        remark = " ".join([*wide, _remedy(outcome)])
        yield Line("Not proven close to the best", "", remark, key=True)
    if staffing and (short := figures.shortfalls(outcome)):
        remark = (
            f"No plan can complete the contract of {counted(len(short), 'employee')}. Notes says whose. "
            "Agree with them what becomes of those hours."
        )
        hours = counted(sum(breach.shortfall for breach in short), "hour")
        yield Line("Hours that no longer fit", hours, remark, key=True)


def _wide_gaps(outcome: Outcome) -> Iterator[str]:
    problem = outcome.year.problem
    money, change = money_in(problem.settings), change_in(problem.settings)
    for name, subject in _COSTS.items():
        if (stage := outcome.stage(name)) and is_wide(problem, stage.goal):
            yield f"{subject} may be up to {money(stage.goal.value - stage.goal.bound)} too high."
    if (stage := figures.change_stage(outcome)) and is_far(stage.goal):
        yield f"The total change may be up to {change(stage.goal.value - stage.goal.bound)} too high."
    if (stage := outcome.stage("fair")) and stage.goal.gap > FAR_GAP:
        yield f"The largest burden may be up to {gap_percent(stage.goal.gap)} too high."
    if (stage := outcome.stage("most regular")) and is_far(stage.goal):
        yield f"The weeks may be up to {gap_percent(stage.goal.gap)} less regular than they could be."
    costs = [cell.cost for row in outcome.table.cells for cell in row if cell.cost] if outcome.table else []
    if excess := [cost.value - cost.bound for cost in costs if is_wide(problem, cost)]:
        yield f"In the table, {counted(len(excess), 'cost')} may be up to {money(max(excess))} too high."
    if far := [percent(point.margin) for point in outcome.curve if point.change and is_far(point.change)]:
        yield f"The curve is not drawn at a margin of {listed(far)}: much less change may be possible."


def _remedy(outcome: Outcome) -> str:
    settings = outcome.year.problem.settings
    if outcome.stopped == "time limit":
        return "Raise TimeLimit, and run again."
    if outcome.stopped:
        return "Run again, and let it finish."
    finer = " A finer HoursStep also helps." if (settings.hours_step or 0) >= 1 else ""
    if settings.target_gap < Settings.target_gap:
        return f"Read the bound beside each figure before you rely on it.{finer}"
    return f"To search further, set TargetGap to 0.05% and TimeLimit to 600, and run again.{finer}"
