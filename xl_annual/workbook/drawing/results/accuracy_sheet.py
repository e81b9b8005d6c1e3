"""The sheet on how good the figures are: bounds, gaps, stages, burdens and skill penalties.

Each part is added to a page, since a workbook that lacks the sheet has it below what it proves.
"""

from xl_annual.domain.outcome import Outcome, StageName
from xl_annual.languages import msgid, tr
from xl_annual.report import figures, listings
from xl_annual.report.accuracy import proof_lines, trust
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.deal_grids import add_named_grids, add_readable_grids, add_reference
from xl_annual.workbook.drawing.results.design import FIRST_COLUMN, RIGHT, Columns, Design
from xl_annual.workbook.drawing.results.page import Page, finite
from xl_annual.workbook.drawing.results.plan_sheets import translated

_LINE = 125  # letters
# The table's part has rows of its own, as a replan leaves it standing, and the other way round.
_TABLE_ROW = 1000
_STAGES: dict[StageName, str] = {
    "least cost": msgid("Least cost: the cheapest plan that keeps the rules."),
    "most regular": msgid("Most regular: the most even weeks at that cost."),
    "steadiest": msgid(
        "Steadiest: of those, the smallest jumps from week to week. Its bound is for trades among colleagues."
    ),
    "free": msgid("Free: the least cost with no limits on changes."),
    "limited": msgid("Limited: the least cost within the limits."),
    "least change": msgid("Least change: the least change at that cost."),
    "cost margin": msgid("Cost margin: the least change when the cost may rise by the margin."),
    "fair": msgid("Fair: the change spread evenly, within both margins."),
}

ACCURACY = Design(
    sheet=layout.ACCURACY,
    title=msgid("How good the figures are"),
    columns=(Columns(42, {"align": "left"}), Columns(15, RIGHT, names.MAX_TABLE_CELLS)),
    letters=marks.FOR_PRICES + marks.FINE + marks.KEY_RUNS_ON,
    notes_to=3,
    rows={_TABLE_ROW: {"bold": True, "font_color": look.RED}, _TABLE_ROW + 1: {"font_color": look.GREY}},
    landscape=False,
    columns_a_page=12,
)


def accuracy_pages(outcome: Outcome, *, apart: bool = False, anonymous: bool = False) -> list[Page]:
    """With `apart`, the table's part is a page of its own."""
    page = Page(ACCURACY, outcome)
    is_sound, line = trust(outcome, advise=False)
    page.say(line, _LINE, marks.KEY_RUNS_ON if is_sound else marks.WARNING)
    add_proofs(page, outcome, anonymous=anonymous)
    if outcome.verdict and not anonymous:
        add_stages(page, outcome)
    pages = [page]
    page.fold_to(_TABLE_ROW)
    if apart:
        page.bottom = _TABLE_ROW - 1
    if outcome.table:
        if apart:
            pages.append(Page(ACCURACY, outcome, _TABLE_ROW))
        else:
            page.begin(outcome)
        add_reference(pages[-1], outcome)
        add_readable_grids(pages[-1], outcome, outcome.table)
        first = pages[-1].next_row
        add_named_grids(pages[-1], outcome, outcome.table)
        pages[-1].hide_from(first)
    return pages


def add_proofs(page: Page, outcome: Outcome, *, anonymous: bool = False) -> None:
    page.skip()
    page.heading(tr("What is proven"), 2)
    for line in proof_lines(outcome, staffing=not anonymous):
        page.add([line.label, line.figure or None], marks.KEY_RUNS_ON)
        page.say(line.remark, _LINE - 10, indent="    ")


def add_stages(page: Page, outcome: Outcome) -> None:
    page.skip()
    page.add([tr("Key figures"), None], marks.HEADER)
    for name, value in figures.named_figures(outcome).items():
        figure = tr(value) if isinstance(value, str) else finite(value)
        page.add([tr(names.RESULTS[name].label), figure], marks.TEXT + marks.TOTAL)
        page.name(name, page.next_row - 1, 1, FIRST_COLUMN + 1)
    page.note(tr("A cost is money plus the skill penalty."))

    page.skip()
    costs = listings.costs(outcome)
    page.add([tr(header) for header in costs], marks.HEADER)
    for kind, *amounts in listings.rows_of(costs):
        page.add(
            [tr(kind), *map(finite, amounts)], marks.TOTAL if kind in ("Money", "Total") else marks.NUMBER
        )

    page.skip()
    letters = {"Gap": marks.GAP, "Largest burden": marks.FINE, "Median burden": marks.FINE}
    page.table(translated(listings.stages(outcome), "Stage", "Lowers"), letters)
    page.skip()
    page.say(
        tr(
            "Bound, or floor: the stage is proven unable to go lower. Gap: the most that it could still fall."
        ),
        _LINE,
    )
    for stage in outcome.stages:
        page.say(tr(_STAGES[stage.name]), _LINE)
