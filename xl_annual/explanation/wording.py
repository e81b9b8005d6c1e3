"""Puts causes and their edits into an analyst's words."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from xl_annual.domain.dates import date_in_digits
from xl_annual.domain.problem import Leave, Problem
from xl_annual.domain.reasons import Edit, Reason
from xl_annual.domain.words import figure, listed, n_hours, percent, sentences, week_list, week_name
from xl_annual.explanation.causes import Cause
from xl_annual.languages import msgid, term, tr, trn
from xl_annual.rules.stating import listed_rules, row_name
from xl_annual.rules.together import RULE_SETTINGS

MOST_NAMED = 100  # in one message, which must fit in a cell; `Reason.employees` has them all
MOST_LEAVE = 10  # rows named in one message
MOST_EDITS = 3  # spelt out in one remedy
# As the first way out, and as another.
_WAYS = {
    "clear": (msgid("Clear {cell}."), msgid("Or clear {cell}.")),
    "set": (msgid("Set {cell} to {value}."), msgid("Or set {cell} to {value}.")),
    "raise": (msgid("Raise {cell} from {now} to {value}."), msgid("Or raise {cell} from {now} to {value}.")),
    "lower": (msgid("Lower {cell} from {now} to {value}."), msgid("Or lower {cell} from {now} to {value}.")),
}


def reasons_from(problem: Problem, causes: Sequence[Cause]) -> tuple[Reason, ...]:
    return tuple(
        Reason(c.employees, c.weeks, c.rules, c.message, _remedy(problem, c), c.edits) for c in causes
    )


def people(names: Sequence[str]) -> str:
    more = len(names) - MOST_NAMED
    return listed(
        [*names[:MOST_NAMED], *([trn("{count} other", "{count} others", more)] if more > 0 else [])]
    )


def for_all(message: str, names: Sequence[str], staff: int) -> str:
    """`message` is about the first of `names`."""
    if len(names) == 1:
        return message
    if len(names) == staff and staff > 2:
        return sentences(message, tr("The same rules collide for everyone else."))
    return sentences(message, tr("The same rules collide for {employees}.", employees=people(names[1:])))


def blaming(cause: Cause, leave: Sequence[Leave]) -> Cause:
    """Adds that there would have been a plan without this leave."""
    if not leave:
        return cause
    rows, more = [_leave(away) for away in leave[:MOST_LEAVE]], len(leave) - MOST_LEAVE
    rows += [trn("{count} other row", "{count} other rows", more)] if more > 0 else []
    why = tr("The cause is leave entered since the plan was published: {leave}.", leave=listed(rows))
    return replace(cause, message=sentences(cause.message, why), rules=(*cause.rules, "Leave"))


def _leave(leave: Leave) -> str:
    first, last = (
        date_in_digits(end) if isinstance(end, date) else week_name(end or 0, None)
        for end in (leave.start, leave.end)
    )
    whose = (
        tr("{employee}'s {kind}", employee=leave.employee, kind=term(leave.kind))
        if leave.employee
        else tr("everyone's {kind}", kind=term(leave.kind))
    )
    if leave.end is None:
        return tr("{leave} from {first}", leave=whose, first=first)
    if first != last:
        return tr("{leave} from {first} to {last}", leave=whose, first=first, last=last)
    if isinstance(leave.start, date):
        return tr("{leave} on {day}", leave=whose, day=first)
    return tr("{leave} in {week}", leave=whose, week=first)


def after_edits(message: str, *, same_cell: bool) -> str:
    if same_cell:
        return sentences(tr("A smaller change than that above would leave this."), message)
    return sentences(tr("With the changes above, this remains."), message)


def _remedy(problem: Problem, cause: Cause) -> str:
    if not cause.edits:
        return (
            tr(
                "Ease {rules}, or some of them.",
                rules=listed_rules(cause.rules),
            )
            if cause.rules
            else tr("Run again for longer.")
        )
    if len(cause.edits) > MOST_EDITS and cause.edits[0].name == "Demand":
        total = sum((edit.now(problem) or 0) - (edit.value or 0) for edit in cause.edits)
        weeks = week_list((int(edit.row or 0) for edit in cause.edits), problem.settings)
        first = [
            tr(
                "Lower the Demand for {task} in {weeks}, by {hours} in all.",
                task=cause.edits[0].column,
                weeks=weeks,
                hours=n_hours(total),
            )
        ]
    else:
        first = [_edit(problem, edit, instead=False) for edit in cause.edits]
    others = (
        other if isinstance(other, str) else _edit(problem, other, instead=True)
        for other in cause.alternatives
    )
    return sentences(*first, *others)


def _edit(problem: Problem, edit: Edit, *, instead: bool) -> str:
    now, spec = edit.now(problem), RULE_SETTINGS.get(edit.column or edit.name)
    shown = percent if spec and spec.kind == "share" else figure
    way = (
        "clear" if edit.value is None else "set" if now is None else "raise" if edit.value > now else "lower"
    )
    return tr(
        _WAYS[way][instead], cell=_cell(problem, edit), now=shown(now or 0), value=shown(edit.value or 0)
    )


def _cell(problem: Problem, edit: Edit) -> str:
    if edit.column is None:
        return edit.name
    if edit.name == "Demand":
        week = week_name(int(edit.row or 0), problem.settings)
        if problem.activity is None:
            return tr("the Demand for {task} in {week}", task=edit.column, week=week)
        return tr("the hours that Demand works out to for {task} in {week}", task=edit.column, week=week)
    if edit.contract:
        return tr(
            "the {column} of {employee} in their contract no. {number}",
            column=edit.column,
            employee=edit.row,
            number=edit.contract + 1,
        )
    rule = edit.rule_row(problem)
    return tr("the {column} of {row}", column=edit.column, row=row_name(rule) if rule else edit.row)
