"""Puts causes and their edits into an analyst's words."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from xl_annual.domain.problem import Leave, Problem
from xl_annual.domain.reasons import Edit, Reason
from xl_annual.domain.words import counted, figure, listed, week_list, week_name
from xl_annual.explanation.causes import Cause, value_at

MOST_NAMED = 100  # in one message, which must fit in a cell; `Reason.employees` has them all
MOST_LEAVE = 10  # rows named in one message
MOST_EDITS = 3  # spelt out in one remedy


def reasons_from(problem: Problem, causes: Sequence[Cause]) -> tuple[Reason, ...]:
    return tuple(
        Reason(c.employees, c.weeks, c.rules, c.message, _remedy(problem, c), c.edits) for c in causes
    )


def people(names: Sequence[str]) -> str:
    more = [counted(len(names) - MOST_NAMED, "other")] if len(names) > MOST_NAMED else []
    return listed([*names[:MOST_NAMED], *more])


def for_all(message: str, names: Sequence[str], staff: int) -> str:
    """`message` is about the first of `names`."""
    if len(names) == 1:
        return message
    others = "everyone else" if len(names) == staff and staff > 2 else people(names[1:])
    return f"{message} The same rules collide for {others}."


def blaming(cause: Cause, leave: Sequence[Leave]) -> Cause:
    """Adds that there would have been a plan without this leave."""
    if not leave:
        return cause
    rows = [f"{away.employee or 'everyone'}'s {away.kind} {_when(away)}" for away in leave[:MOST_LEAVE]]
    rows += [counted(len(leave) - MOST_LEAVE, "other row")] if len(leave) > MOST_LEAVE else []
    message = f"{cause.message} The cause is leave entered since the plan was published: {listed(rows)}."
    return replace(cause, message=message, rules=(*cause.rules, "Leave"))


def _when(leave: Leave) -> str:
    first, last = (str(end) if isinstance(end, date) else f"week {end}" for end in (leave.start, leave.end))
    if leave.end is None:
        return f"from {first}"
    if first != last:
        return f"from {first} to {last}"
    return f"{'on' if isinstance(leave.start, date) else 'in'} {first}"


def after_edits(message: str, *, same_cell: bool) -> str:
    opening = (
        "A smaller change than that above would leave this"
        if same_cell
        else "With the changes above, this remains"
    )
    return f"{opening}. {message}"


def _remedy(problem: Problem, cause: Cause) -> str:
    if not cause.edits:
        return f"Ease {listed(cause.rules)}, or some of them." if cause.rules else "Run again for longer."
    if len(cause.edits) > MOST_EDITS:
        total = sum((value_at(problem, edit) or 0) - (edit.value or 0) for edit in cause.edits)
        weeks = week_list((int(edit.row or 0) for edit in cause.edits), problem.settings)
        first = f"lower the Demand for {cause.edits[0].column} in {weeks}, by {counted(total, 'hour')} in all"
    else:
        first = listed([_edit(problem, edit) for edit in cause.edits])
    others = [other if isinstance(other, str) else _edit(problem, other) for other in cause.alternatives]
    return " ".join([f"{first[0].upper()}{first[1:]}.", *(f"Or {other}." for other in others)])


def _edit(problem: Problem, edit: Edit) -> str:
    def shown(value: float) -> str:
        return f"{figure(100 * value)}%" if edit.name == "MaxOvertimeShare" else figure(value)

    if edit.column is None:
        cell = edit.name
    elif edit.name == "Demand":
        what = "the Demand for" if problem.activity is None else "the hours that Demand works out to for"
        cell = f"{what} {edit.column} in {week_name(int(edit.row or 0), problem.settings)}"
    else:
        cell = f"the {edit.column} of {edit.row}" + f" in their contract no. {edit.contract + 1}" * bool(
            edit.contract
        )
    now = value_at(problem, edit)
    if edit.value is None:
        return f"clear {cell}"
    if now is None:
        return f"set {cell} to {shown(edit.value)}"
    return f"{'raise' if edit.value > now else 'lower'} {cell} from {shown(now)} to {shown(edit.value)}"
