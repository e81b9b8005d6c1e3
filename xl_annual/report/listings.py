"""Results as plain columns, which sheets, JSON and pandas tables share without importing pandas.

Programs read the headers and the words in the columns, so these are msgids, which a sheet translates.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.outcome import Outcome, Proven, RulePrice, StageName
from xl_annual.domain.personal import value_for
from xl_annual.domain.verdict import Cost
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.report import figures, weeks
from xl_annual.report.cautions import is_far
from xl_annual.rules.changes.audit import changed_weeks
from xl_annual.rules.cover.terms import Ways
from xl_annual.rules.together import tallies_of
from xl_annual.rules.week_counts.inputs import STRONG_HOURS, WEAK_HOURS

Listing = dict[str, list[Any]]

ALL_TASKS = msgid("All tasks")
HOURS_OF = msgid("Hours of {category}")
KINDS = (
    msgid("Overtime"),
    msgid("Temps"),
    msgid("Shortage"),
    msgid("Unworked"),
    msgid("Money"),
    msgid("Penalty"),
    msgid("Total"),
)
STAGES: dict[StageName, str] = {
    "least cost": msgid("Least cost"),
    "most regular": msgid("Most regular"),
    "steadiest": msgid("Steadiest"),
    "free": msgid("Free"),
    "limited": msgid("Limited"),
    "least change": msgid("Least change"),
    "cost margin": msgid("Cost margin"),
    "fair": msgid("Fair"),
}

_GOALS: dict[StageName, str] = {
    "least cost": msgid("cost"),
    "most regular": msgid("irregularity"),
    "steadiest": msgid("raggedness"),
    "free": msgid("cost"),
    "limited": msgid("cost"),
    "least change": msgid("change"),
    "cost margin": msgid("change"),
    "fair": msgid("largest burden"),
}
_COUNTED_FROM = {STRONG_HOURS: ("Strong weeks", "New strong weeks"), WEAK_HOURS: ("Weak weeks",)}


def rows_of(listing: Listing) -> Iterator[tuple[Any, ...]]:
    return zip(*listing.values(), strict=True)


def _listing(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> Listing:
    rows = list(rows)
    return {column: [row[at] for row in rows] for at, column in enumerate(columns)}


def _proven(goal: Proven | None) -> tuple[float | None, ...]:
    return (goal.value, goal.bound, goal.gap) if goal else (None, None, None)


def people(outcome: Outcome) -> Listing:
    """Worked + Remaining + Credited = Contract - Carried over + Overtime - Unworked, to within one step."""
    year, (hours, verdict) = outcome.year, weeks.plan_of(outcome)
    balances, changes, tallies = verdict.balances, verdict.changes, tallies_of(year, hours)
    columns: dict[str, Any] = {
        msgid("Contract"): year.terms.annual_hours,
        **({msgid("Carried over"): year.terms.carried_over} if year.terms.carried_over.any() else {}),
        msgid("Worked"): balances.worked,
        msgid("Remaining"): balances.remaining,
        msgid("Credited"): balances.credited,
        msgid("Overtime"): balances.overtime,
        msgid("Unworked"): balances.unworked,
        **{tally.heading: tally.each for tally in tallies if not tally.of_change},
    }
    if year.replanning:
        columns |= {
            msgid("Changed weeks"): changes.weeks,
            **{tally.heading: tally.each for tally in tallies if tally.of_change},
            msgid("Hours moved"): changes.hours,
            msgid("Change borne"): changes.borne,
            msgid("Burden"): changes.burden,
            msgid("Forced weeks"): np.count_nonzero(weeks.forced_moves(outcome), axis=1),
        }
    since = weeks.moves_since_first_plan(year, hours)
    if since is not None:
        columns[msgid("Weeks changed since first plan")] = changed_weeks(year, since).sum(axis=1)
        columns[msgid("Hours moved since first plan")] = np.abs(since).sum(axis=1)
    staff = year.problem.staff
    agreements = [", ".join(dict.fromkeys(c.agreement for c in e.contracts if c.agreement)) for e in staff]
    teams = [", ".join(dict.fromkeys(c.team for c in e.contracts if c.team)) for e in staff]
    return {
        msgid("Employee"): [employee.name for employee in staff],
        msgid("Category"): [", ".join(dict.fromkeys(c.category for c in e.contracts)) for e in staff],
        **({msgid("Team"): teams} if any(teams) else {}),
        **({msgid("Agreement"): agreements} if any(agreements) else {}),
        **{column: values.tolist() for column, values in columns.items()},
    }


def without_unused(year: Year, listing: Listing) -> Listing:
    """Programs always get the counts of strong and weak weeks. A sheet has them if they are defined."""
    contracts = [contract for employee in year.problem.staff for contract in employee.contracts]
    unused = {
        column
        for name, columns in _COUNTED_FROM.items()
        if all(value_for(year.problem.settings, contract, name) is None for contract in contracts)
        for column in columns
    }
    return {column: values for column, values in listing.items() if column not in unused}


def standing(outcome: Outcome) -> Listing:
    """Each employee's hours ahead or behind. Today is the end of the last week worked."""
    year = outcome.year
    running = np.column_stack(
        [year.terms.carried_over, weeks.running_balances(year, weeks.plan_of(outcome)[0])]
    )
    columns = {msgid("Carried over"): 0, msgid("Today"): year.past_weeks, msgid("Year's end"): -1}
    return {header: running[:, at].tolist() for header, at in columns.items()}


def coverage(outcome: Outcome, *, totals: bool = False) -> Listing:
    """A row for each task and week. With `totals`, the sums over all tasks come first."""
    year, covered = outcome.year, weeks.plan_of(outcome)[1].coverage
    problem = year.problem
    tasks = [task.name for task in problem.tasks]
    totals = totals and len(tasks) > 1
    tasks = [tr(ALL_TASKS)] * totals + tasks

    def stacked(by_week: Floats) -> list[float]:
        table = np.column_stack([by_week.sum(axis=1), by_week]) if totals else by_week
        return (table.T.ravel().round(6) + 0.0).tolist()

    dates, ways = weeks.week_dates(year), Ways.of(problem.tasks)
    return {
        msgid("Task"): [task for task in tasks for _ in range(problem.weeks)],
        msgid("Week"): list(range(1, problem.weeks + 1)) * len(tasks),
        **(
            {
                msgid("Begins"): dates * len(tasks),
                msgid("Calendar week"): weeks.week_labels(year) * len(tasks),
            }
            if dates
            else {}
        ),
        msgid("State"): weeks.week_states(year) * len(tasks),
        msgid("Demand"): stacked(problem.demand),
        msgid("Staff"): stacked(covered.staff),
        msgid("Temps"): stacked(covered.temps),
        **({msgid("Subcontracted"): stacked(covered.subcontracted)} if ways.subcontracting else {}),
        msgid("Shortage"): stacked(covered.shortage),
        msgid("Idle"): stacked(covered.idle),
        **({msgid("Stock"): stacked(covered.stock)} if ways.stock else {}),
        **({msgid("Backlog"): stacked(covered.backlog)} if ways.delay else {}),
        **{
            HOURS_OF.format(category=name): stacked(covered.assigned[:, j])
            for j, name in enumerate(problem.categories)
        },
    }


def costs(outcome: Outcome) -> Listing:
    """A row for each kind of cost; a column for the plan, for doing nothing and for each stage."""
    plans: dict[str, Cost] = {msgid("The plan"): outcome.verdict.cost} if outcome.verdict else {}
    if outcome.keep and figures.covers_demand(outcome.keep):
        plans[msgid("Doing nothing")] = outcome.keep.cost
    plans |= {STAGES[stage.name]: stage.cost for stage in outcome.stages}
    charges = dict.fromkeys(heading for cost in plans.values() for heading in cost.charges)
    kinds = [*KINDS[:4], *charges, *KINDS[4:]]
    return {msgid("Kind"): kinds} | {
        name: [
            cost.charges.get(kind, 0.0) if kind in charges else getattr(cost, kind.lower()) for kind in kinds
        ]
        for name, cost in plans.items()
    }


def stages(outcome: Outcome) -> Listing:
    columns = [
        msgid("Stage"),
        msgid("Lowers"),
        msgid("Reached"),
        msgid("Bound"),
        msgid("Gap"),
        msgid("Cost"),
        msgid("Cost allowed"),
    ]
    if outcome.year.replanning:
        columns += [msgid("Change"), msgid("Largest burden"), msgid("Median burden")]
    rows = (
        (
            *(STAGES[stage.name], _GOALS[stage.name], *_proven(stage.goal)),
            *(stage.cost.total, stage.budget, stage.change, stage.largest_burden, stage.median_burden),
        )
        for stage in outcome.stages
    )
    return _listing(columns, rows)


def negotiation(outcome: Outcome) -> Listing:
    """A row for each cell. `Row` and `Column` hold the axes' values, with None for a blank."""
    table, rows = outcome.table, []
    if table:
        for first, cells in zip(table.rows.values, table.cells, strict=True):
            for second, cell in zip(table.columns.values, cells, strict=True):
                price = figures.cell_price(outcome, cell.cost)
                priced = (
                    (price.amount, price.share, price.affordable, price.within_gap) if price else (None,) * 4
                )
                why = " ".join(f"{reason.message} {reason.remedy}".strip() for reason in cell.reasons)
                each = price.each if price else None
                rows.append((first, second, cell.status, *_proven(cell.cost), *priced, why or None, each))
    columns = ("Row", "Column", "Status", "Cost", "Bound", "Gap")
    prices = ("Price", "Price share", "Affordable", "Within gap")
    return _listing((*columns, *prices, "Reason", "Price for each employee"), rows)


def trade_off(outcome: Outcome) -> Listing:
    points = sorted(outcome.curve, key=lambda point: point.margin)
    rows = (
        (p.margin, p.cost, *_proven(p.change), p.status, bool(p.change and not is_far(p.change)))
        for p in points
    )
    return _listing(
        (msgid("Margin"), msgid("Cost"), msgid("Change"), msgid("Bound"), msgid("Gap"), "Status", "Drawn"),
        rows,
    )


def by_saving(outcome: Outcome) -> list[RulePrice]:
    """The largest first."""
    return sorted(outcome.rule_prices, key=lambda price: (price.saving is None, -(price.saving or 0)))


def rule_prices(outcome: Outcome) -> Listing:
    rows = (
        (p.rule, p.before, p.after, p.saving, p.at_least, p.at_most, bool(p.within_gap), p.status)
        for p in by_saving(outcome)
    )
    return _listing(
        (
            msgid("Rule"),
            msgid("Now"),
            msgid("Eased to"),
            msgid("Saving"),
            msgid("At least"),
            msgid("At most"),
            "Within gap",
            "Status",
        ),
        rows,
    )
