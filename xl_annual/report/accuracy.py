"""How good a run's figures are: one plain line for the summary, and the proofs behind it."""

from dataclasses import replace

from xl_annual.domain.outcome import Outcome
from xl_annual.domain.words import sentences
from xl_annual.languages import tr
from xl_annual.report import figures
from xl_annual.report.cautions import is_wide, remedy, wide_gaps
from xl_annual.report.sections import sections
from xl_annual.report.words import Line, money_in


def trust(outcome: Outcome, *, advise: bool = True) -> tuple[bool, str]:
    """Whether the figures can be relied on, and the line that says so."""
    problem, money = outcome.year.problem, money_in(outcome.year.problem.settings)
    least = [stage.goal for name in ("least cost", "free", "limited") if (stage := outcome.stage(name))]
    costs = [*least, *figures.table_costs(outcome)]
    # Rounded up, so that no more is claimed than is proven.
    most = max((cost.value - cost.bound + 0.005 for cost in costs if cost.gap), default=0.0)
    further = remedy(outcome) if advise else ""
    if any(is_wide(problem, cost) for cost in costs):
        worst = max(min(cost.value - cost.bound, cost.value) for cost in costs)
        line = tr(
            "Treat these figures with care: a cost may be up to {amount} too high.", amount=money(worst)
        )
        return False, sentences(line, further)
    if outcome.stopped or outcome.setbacks or not costs or _has_unanswered(outcome):
        return False, tr("Treat these figures with care: the search did not answer every question.")
    if any(wide_gaps(outcome)):
        line = tr("The costs can be trusted, but a plan that is easier on the staff may exist.")
        return False, sentences(line, further)
    if not most:
        return True, tr("These figures can be trusted: no further search could lower the least cost.")
    return True, tr(
        "These figures can be trusted: further search could lower the least cost by {amount} at most.",
        amount=money(most),
    )


def _has_unanswered(outcome: Outcome) -> bool:
    cells = [cell for row in outcome.table.cells for cell in row] if outcome.table else []
    statuses = [each.status for asked in (cells, outcome.curve, outcome.rule_prices) for each in asked]
    return any(status in ("out of time", "not found") for status in statuses)


def proof_lines(outcome: Outcome, *, staffing: bool = True) -> list[Line]:
    """All that the summary sheet leaves out of `sections`."""
    return [
        replace(line, remark=sentences(line.remark if line.technical else "", line.proof))
        for lines in sections(outcome, staffing=staffing).values()
        for line in lines
        if line.technical or line.proof
    ]
