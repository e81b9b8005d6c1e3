"""The rules and limits that were in force, each as a label and a sentence. They state no pay rate."""

from collections.abc import Iterator

from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import Settings
from xl_annual.domain.words import counted, figure
from xl_annual.domain.year import Year
from xl_annual.report.words import percent

_LEAVE = {
    "skip": "jumping over leave",
    "break": "unless they hold a week of leave",
    "zero": "with leave as 0 hours",
}


def rules_in_force(year: Year) -> list[tuple[str, str]]:
    limits = list(_limits(year.problem.settings)) or [("Limits on changes", "None are set.")]
    return [*_hours(year.problem), *_demand(year.problem), *(limits if year.replanning else ())]


def _hours(problem: Problem) -> Iterator[tuple[str, str]]:
    rules = problem.settings

    def own(*fields: str) -> str:
        people = sum(
            any(getattr(c, field) is not None for field in fields for c in e.contracts) for e in problem.staff
        )
        return f" Own terms apply to {counted(people, 'employee')}." if people else ""

    def threshold(hours: float | None) -> str:
        return "their own threshold" if hours is None else counted(hours, "hour")

    span = f"{figure(rules.min_weekly_hours)} to {counted(rules.max_weekly_hours, 'hour')}"
    yield "Weekly range", f"{span} a week.{own('min_weekly_hours', 'max_weekly_hours')}"
    caps = []
    if rules.max_overtime_share is not None:
        caps.append(f"{percent(rules.max_overtime_share)} of the contract")
    if rules.max_overtime_hours is not None:
        caps.append(f"{counted(rules.max_overtime_hours, 'hour')} a year")
    overtime = f"At most {' and at most '.join(caps)}." if caps else "None."
    yield "Overtime allowed", overtime + own("max_overtime_hours")
    if rules.average_weeks and rules.max_average_hours is not None:
        most, weeks = counted(rules.max_average_hours, "hour"), counted(rules.average_weeks, "week")
        yield "Rolling average", f"At most {most} over any {weeks}, {_LEAVE[rules.leave_in_average]}."
    if rules.max_strong_weeks is not None:
        rule = f"At most {rules.max_strong_weeks} a year above {threshold(rules.strong_week_hours)}."
        yield "Strong weeks", rule + own("strong_week_hours")
    if rules.min_weak_weeks is not None:
        rule = f"At least {rules.min_weak_weeks} a year at or below {threshold(rules.weak_week_hours)}."
        yield "Weak weeks", rule + own("weak_week_hours")
    if rules.max_weekly_jump is not None:
        most = counted(rules.max_weekly_jump, "hour")
        yield "Jumps", f"Two whole working weeks in a row differ by at most {most}."
    if part_time := sum(any(c.fte not in (None, 1) for c in e.contracts) for e in problem.staff):
        yield (
            "Part time",
            f"The general figures in hours are scaled by the FTE of {counted(part_time, 'employee')}.",
        )
    if rules.clock_tolerance:
        yield (
            "Time clock",
            f"Past weeks may miss a plan or a threshold by {counted(rules.clock_tolerance, 'hour')}.",
        )
    if rules.hours_step:
        yield "Steps", f"Hours are planned in steps of {figure(rules.hours_step, 4)}."
    if rules.unworked_hour_cost is not None:
        yield "Contract hours", "They may go unworked, at a cost."


def _demand(problem: Problem) -> Iterator[tuple[str, str]]:
    tasks = problem.tasks
    with_temps = [task for task in tasks if task.temp_cost is not None]
    capped = sum(task.max_temp_hours is not None for task in with_temps)
    short = sum(task.shortage_cost is not None for task in tasks)
    sentences = [
        f"May go unmet, at a cost, on {counted(short, 'task')}." if short else "Must be met.",
        f"Temps can do {len(with_temps)} of {counted(len(tasks), 'task')}." if with_temps else "No temps.",
        f"Their hours are capped on {capped}." if capped else "",
    ]
    yield "Demand", " ".join(sentences).strip()


def _limits(rules: Settings) -> Iterator[tuple[str, str]]:
    slight = (
        f", ignoring moves up to {counted(rules.change_tolerance, 'hour')}" if rules.change_tolerance else ""
    )
    weight = f"a week, an added hour counting as {figure(rules.increase_weight)}"
    window = f"a week over any {counted(rules.change_window_weeks or 0, 'open week')} in a row"
    for label, most, noun, rest in (
        ("Changed weeks", rules.max_changed_weeks, "week", f"for each employee{slight}"),
        ("Change in a week", rules.max_weekly_change, "hour", "up or down"),
        ("Mean change", rules.max_mean_change, "hour", "a week for each employee"),
        ("Weighted mean change", rules.max_weighted_mean_change, "hour", weight),
        ("Mean change in a window", rules.max_window_mean_change, "hour", window),
        ("New strong weeks", rules.max_new_strong_weeks, "week", "for each employee"),
    ):
        if most is not None:
            yield label, f"At most {counted(most, noun)} {rest}."
