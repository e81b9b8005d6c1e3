"""The negotiation table: one heat map in money, the present deal, and why a deal is impossible."""

from math import ceil

from xl_annual.domain.outcome import NegotiationTable, Outcome
from xl_annual.domain.reasons import Reason
from xl_annual.domain.words import sentences, week_list
from xl_annual.languages import msgid, tr
from xl_annual.report import figures
from xl_annual.report.accuracy import trust
from xl_annual.report.labels import rule_label
from xl_annual.report.words import money_in, opening_basis
from xl_annual.stages.axes import FROZEN, lever_of
from xl_annual.workbook import names
from xl_annual.workbook.drawing.results import deal_grids, layout, marks
from xl_annual.workbook.drawing.results.deal_grids import Shown, Side
from xl_annual.workbook.drawing.results.design import FIRST_COLUMN, RIGHT, Columns, Design
from xl_annual.workbook.drawing.results.page import Page

_LINE = 105  # letters of a remark that fit across the sheet
_OLDER_NOTES_TO = 7  # an older workbook has the look of a remark down to this row
_DECLARED = {
    *names.SETTINGS,
    *names.TABLES,
    *(c.name for table in names.TABLES.values() for c in table.columns),
}
# By whether the table varies rules, and whether there is a previous plan.
_REFERENCES = {
    (False, True): msgid("With no limits the cost is {cost}."),
    (True, True): msgid("With the rules as set and no limits, the cost is {cost}."),
    (True, False): msgid("With the rules as set, the year's plan costs {cost}."),
}

TABLE = Design(
    sheet=layout.TABLE,
    title=msgid("What each deal costs"),
    columns=(Columns(36, {"align": "left"}), Columns(17, RIGHT, names.MAX_TABLE_CELLS)),
    letters=marks.FOR_HEAT,
    notes_to=3,
    columns_a_page=12,
)


def table_page(outcome: Outcome, table: NegotiationTable, *, older: bool, anonymous: bool) -> Page:
    page, problem = Page(TABLE, outcome), outcome.year.problem
    down, across = (deal_grids.side_of(problem, axis) for axis in (table.rows, table.columns))
    _basis(page, outcome, table)
    is_sound, line = trust(outcome, advise=False)
    if not is_sound:
        page.say(line, _LINE, marks.WARNING)
    _add_map(page, outcome, table, down, across, older=older)
    _reasons(page, table, down, across, anonymous)
    return page


def filling_page(outcome: Outcome, *, older: bool) -> Page:
    """The map alone, while its cells come in."""
    page, problem, table = Page(TABLE, outcome), outcome.year.problem, outcome.table
    assert table is not None
    page.rows[0] = [None, tr(layout.FILLING)]
    down, across = (deal_grids.side_of(problem, axis) for axis in (table.rows, table.columns))
    _basis(page, outcome, table)
    _add_map(page, outcome, table, down, across, older=older)
    page.say(tr("The deals nearest the present one come first. A price may still move a little."), _LINE)
    return page


def _add_map(
    page: Page, outcome: Outcome, table: NegotiationTable, down: Side, across: Side, *, older: bool
) -> None:
    if older:
        page.skip_to(_OLDER_NOTES_TO)
    price_title, _, cost_title = deal_grids.titles(outcome.year.problem.settings.currency, table.of_rules)
    cells = _cells(outcome, table, (down.present, across.present), shaded=not older)
    deal_grids.add_labelled(
        page, price_title if figures.reference(outcome) else cost_title, down, across, cells
    )
    page.name(layout.HEAT_MAP, page.next_row - len(cells), len(across.values), FIRST_COLUMN + 1)
    page.skip()
    _key(page, outcome, table, down, across)


def _basis(page: Page, outcome: Outcome, table: NegotiationTable) -> None:
    problem, year = outcome.year.problem, outcome.year
    if free := figures.reference(outcome):
        cost = money_in(problem.settings)(free.goal.value)
        said = [
            tr(_REFERENCES[table.of_rules, year.replanning], cost=cost),
            tr("Each deal adds its price to that."),
        ]
        page.say(sentences(*said, tr("A negative price is a saving.") * table.of_rules), _LINE)
    elif outcome.reasons:
        page.say(
            tr("No plan can meet the rules as set, so there are costs but no prices."), _LINE, marks.WARNING
        )
    if any(lever_of(problem, axis).spec.name == FROZEN for axis in (table.rows, table.columns)):
        first = week_list([year.closed_weeks + 1], problem.settings)
        counted = tr("Every cost here counts temps and shortage from {week} on, frozen or not.", week=first)
        page.say(sentences(counted, opening_basis(year)), _LINE)


def _cells(
    outcome: Outcome, table: NegotiationTable, present: tuple[int | None, int | None], *, shaded: bool
) -> list[list[Shown]]:
    costs, free = [cost.value for cost in figures.table_costs(outcome)], figures.reference(outcome)
    base = free.goal.value if free else min(costs, default=0.0)
    dearest = max(costs, default=base) - base

    def shown(row: int, column: int) -> Shown:
        cell = table.cells[row][column]
        if cell.cost is None:
            return deal_grids.unpriced(cell)
        price = figures.cell_price(outcome, cell.cost)
        affordable, unsure = deal_grids.signs_of(price)
        # What may be nothing gets no colour.
        above = 0.0 if unsure else round(price.amount if price else cell.cost.value - base, 2)
        darkest = max(marks.SHADES)
        shade = min(ceil(darkest * above / dearest), darkest) if above > 0 else -(above < 0)
        heat = marks.HEAT[shade, affordable, unsure, (row, column) == present]
        return price.amount if price else cell.cost.value, heat if shaded else marks.COSTS[affordable, unsure]

    return [[shown(row, column) for column in range(len(cells))] for row, cells in enumerate(table.cells)]


def _key(page: Page, outcome: Outcome, table: NegotiationTable, down: Side, across: Side) -> None:
    """Only of the marks that the map has."""
    money, deal = money_in(outcome.year.problem.settings), _deal(down, down.now, across, across.now)
    if down.present is None or across.present is None:
        price = figures.price_of_limits(outcome)
        said = tr("Its price is {price}.", price=money(price.amount)) if price else ""
        said = sentences(said, tr("It may be nothing.") if price and price.within_gap else "")
        page.say(sentences(tr("The present deal is not in this table: {deal}.", deal=deal), said), _LINE)
    else:
        page.say(tr("► The present deal: {deal}.", deal=deal), _LINE)
    signs = [deal_grids.signs_of(figures.cell_price(outcome, cost)) for cost in figures.table_costs(outcome)]
    if (budget := figures.budget_of(outcome)) is not None:
        if any(affordable for affordable, _ in signs):
            page.say(tr("✓ Within the budget of {budget}.", budget=money(budget)), _LINE)
        elif all(cell.status != "pending" for row in table.cells for cell in row):
            page.say(tr("No deal here is within the budget of {budget}.", budget=money(budget)), _LINE)
    if any(unsure for _, unsure in signs):
        page.say(tr("≈ The true price may be nothing, so do not bargain over it."), _LINE)


def _deal(down: Side, first: str, across: Side, second: str) -> str:
    return tr(
        "{rule} ({value}) with {other} ({its})", rule=down.label, value=first, other=across.label, its=second
    )


def _reasons(page: Page, table: NegotiationTable, down: Side, across: Side, anonymous: bool) -> None:
    """Cells that fail for the same reasons are listed together, by row."""
    places: dict[tuple[str, ...], dict[str, list[str]]] = {}
    for row, cells in zip(down.values, table.cells, strict=True):
        for column, cell in zip(across.values, cells, strict=True):
            if cell.status == "impossible":
                why = tuple(dict.fromkeys(_why(reason, anonymous) for reason in cell.reasons))
                places.setdefault(why, {}).setdefault(row, []).append(column)
    if places:
        page.skip()
        page.heading(tr("Why a cell is impossible"), 1 + len(across.values))
    unknown = tr("It is proven that no plan meets these values, but no one cause was found.")
    for reasons, rows in places.items():
        for row, columns in rows.items():
            page.say(_deal(down, row, across, " / ".join(columns)), _LINE - 10, marks.WARNING)
        for reason in reasons or [unknown]:
            page.say(f"• {reason}", _LINE, indent="  ")


def _why(reason: Reason, anonymous: bool) -> str:
    if not anonymous:
        return sentences(reason.message, reason.remedy)
    # A reason's own words name people, and its weeks could show who is away.
    if not (rules := [_label(rule) for rule in reason.rules if rule in _DECLARED]):
        return tr("These cannot all be met: the rules in force.")
    return tr("These cannot all be met: {rules}.", rules="; ".join(rules))


def _label(rule: str) -> str:
    label = rule_label(rule)
    return tr(names.SETTINGS[rule].label) if label == rule and rule in names.SETTINGS else label
