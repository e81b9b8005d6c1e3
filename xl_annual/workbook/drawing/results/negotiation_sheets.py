"""The sheets to bargain over: the table of prices, the trade-off curve, and what each rule costs."""

from collections.abc import Callable, Sequence
from functools import partial

from xl_annual.domain.outcome import Cell, NegotiationTable, Outcome, Proven
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.reasons import Edit, Reason
from xl_annual.domain.words import figure, listed, percent, week_list
from xl_annual.languages import msgid, tr
from xl_annual.report import figures, listings
from xl_annual.report.cautions import is_wide
from xl_annual.report.words import change_unit, cost_proof, money_in, opening_basis
from xl_annual.stages.axes import FROZEN, lever_of, spec_of
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.charts import line_chart, series
from xl_annual.workbook.drawing.results.layout import Value
from xl_annual.workbook.drawing.results.page import RIGHT, Columns, Design, Page, finite, lines_of
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles

_HEADER_ROW = 7
_DRAWN = 7  # the hidden column that the curve's chart reads, counting from 0
_DECLARED = {
    *names.SETTINGS,
    *names.TABLES,
    *(c.name for table in names.TABLES.values() for c in table.columns),
}
_UNPRICED = {
    "impossible": msgid("No plan exists even then."),
    "out of time": msgid("Ran out of time."),
    "not found": msgid("No plan was found, though one may exist."),
}
_STATUSES = {
    "solved": msgid("solved"),
    "impossible": msgid("impossible"),
    "out of time": msgid("out of time"),
    "not found": msgid("not found"),
}
# By whether the table varies rules, and whether there is a previous plan.
_REFERENCES = {
    (False, True): msgid("With no limits the cost is {cost}."),
    (True, True): msgid("With the rules as set and no limits, the cost is {cost}."),
    (True, False): msgid("With the rules as set, the year's plan costs {cost}."),
}
_NO_BASE = {
    False: msgid("n/a: the cost with no limits is too small to be a base. Fill in WageBill for a share."),
    True: msgid("n/a: the cost as set is too small to be a base. Fill in WageBill for a share."),
}
# For the settings whose label leads up to their value, and so cannot stand in a sentence.
_NOUNS = {
    "HoursStep": msgid("the step of the hours"),
    "StrongWeekHours": msgid("the threshold of a strong week"),
    "WeakWeekHours": msgid("the threshold of a weak week"),
    "MaxBalanceAhead": msgid("the cap on a balance ahead"),
    "MaxBalanceBehind": msgid("the cap on a balance behind"),
    "MaxCarryAhead": msgid("what the year may end ahead"),
    "MaxCarryBehind": msgid("what the year may end behind"),
    "WeeklyCorridor": msgid("the corridor around the mean week"),
    "ChangeTolerance": msgid("the largest move that counts as no change"),
}
_LINE = 100  # letters of a remark that fit across the sheet


def _curve_chart(book: Book, styles: Styles, sheet: Sheet, page: Page | None) -> None:
    x = {"name": tr("Extra cost allowed"), "num_format": "0.0%"}
    chart = line_chart(
        book, tr("Least change at each cost margin"), x, {"name": tr("Change"), "num_format": "#,##0"}
    )
    rows = range(_HEADER_ROW, _HEADER_ROW + names.MAX_TABLE_CELLS)
    dot = {"type": "circle", "size": 7, "fill": {"color": look.BLUE}, "border": {"color": look.BLUE}}
    chart.add_series(
        series(tr("Change"), layout.CURVE, rows, 1, _DRAWN, look.BLUE, "solid") | {"marker": dot}
    )
    chart.add_series(series(tr("Proven bound"), layout.CURVE, rows, 1, 4, look.ORANGE, "dash"))
    chart.set_size({"width": 560, "height": 380})
    sheet.insert_chart(
        _HEADER_ROW - 1, _DRAWN + 1, chart, {"object_position": 3, "description": tr("The trade-off curve")}
    )


TABLE = Design(
    sheet=layout.TABLE,
    title=msgid("What each deal costs"),
    columns=(Columns(46, {"align": "left"}, fits=True), Columns(17, RIGHT, names.MAX_TABLE_CELLS)),
    letters=marks.FOR_PRICES,
    # An axis in percent. It has no letter of its own, which older workbooks would not know.
    exceptions=(
        (marks.SHARE, f'EXACT(LEFT($A{{row}},1),"{marks.HEADER}")', marks.LOOKS[marks.HEADER]),
        (marks.SHARE, "(COLUMN(B{row})=2)", marks.LOOKS[marks.KEY]),
    ),
    notes_to=7,
    landscape=False,
    columns_a_page=8,
)
CURVE = Design(
    sheet=layout.CURVE,
    title=msgid("Less change for more cost"),
    columns=(Columns(10, RIGHT), Columns(14, RIGHT, 3), Columns(10, RIGHT), Columns(3), Columns(0)),
    notes_to=6,
    headers=(_HEADER_ROW,),
    extras=_curve_chart,
)
PRICES = Design(
    sheet=layout.PRICES,
    title=msgid("What each rule costs"),
    columns=(Columns(44, fits=True), Columns(13, RIGHT, 5), Columns(46, {"indent": 1})),
    letters=marks.FOR_PRICES,
    notes_to=5,
    headers=(_HEADER_ROW,),
    pinned=(_HEADER_ROW, _HEADER_ROW),
)


def _table_page(outcome: Outcome, table: NegotiationTable, anonymous: bool) -> Page:
    page, problem = Page(TABLE, outcome), outcome.year.problem
    page.note(
        tr(
            "Down the side: {rows}. Across: {columns}.",
            rows=_described(problem, table.rows),
            columns=_described(problem, table.columns),
        )
    )
    settings, money, free = problem.settings, money_in(problem.settings), figures.reference(outcome)
    if free:
        least = tr(_REFERENCES[table.of_rules, outcome.year.replanning], cost=money(free.goal.value))
        page.note(f"{least} {cost_proof(problem, free.goal)}")
    elif outcome.reasons:
        page.note(tr("No plan can meet the rules as set, so there are costs but no prices."), marks.WARNING)
    if free and (budget := figures.budget_of(outcome)) is not None:
        page.note(
            tr(
                "✓ Affordable: at most {budget} more, which is {cost}.",
                budget=money(budget),
                cost=money(free.goal.value + budget),
            )
        )
    if table.of_rules:
        page.note(tr("≈ Within the proven gap: the true price may be nothing."))
    else:
        page.note(tr("≈ Within the proven gap: the true price of these limits may be nothing."))
    page.skip_to(TABLE.notes_to + 1)
    if table.of_rules and free and outcome.year.replanning:
        page.note(tr("Prices are measured from the cost with the rules as set and no limits on changes."))
        page.note(tr("They include what the limits cost. A negative price is a saving."))
    elif table.of_rules and free:
        page.note(
            tr("Prices are measured from the cost with the rules as set. A negative price is a saving.")
        )
    if any(lever_of(problem, axis).spec.name == FROZEN for axis in (table.rows, table.columns)):
        first = week_list([outcome.year.closed_weeks + 1], settings)
        page.note(tr("Every cost here counts temps and shortage from {week} on, frozen or not.", week=first))
        if opening := opening_basis(outcome.year):
            page.note(opening)
    cells = [cell.cost for row in table.cells for cell in row if cell.cost]
    if any(is_wide(problem, cost) for cost in cells):
        page.note(tr("Some costs are not proven close to the best: mind the bounds below."), marks.WARNING)

    def priced(cost: Proven, part: str) -> tuple[Value, str]:
        price = figures.cell_price(outcome, cost)
        signs = (bool(price.affordable), bool(price.within_gap)) if price else (False, False)
        value = cost.value if part == "cost" else getattr(price, part, None)
        if value is None:
            return tr("n/a"), marks.MUTED
        return value, (marks.SHARES if part == "share" else marks.COSTS)[signs]

    costs, shares, bounds, prices, each = layout.DEAL_GRIDS
    amount_title, each_title, cost_title = _titles(settings.currency, table.of_rules)
    share_title = (
        tr("Price as a share of the wage bill")
        if settings.wage_bill
        else tr("Price as a share of the cost as set")
        if table.of_rules
        else tr("Price as a share of the cost with no limits")
    )
    in_percent = [_is_share(lever_of(problem, a).cell, problem) for a in (table.rows, table.columns)]
    grid = partial(_grid, page, table, in_percent)
    whole = partial(grid, cost_title, lambda cost: priced(cost, "cost"), costs)
    if not free:  # with no prices, the costs are what there is to read
        whole()
    grid(amount_title, lambda cost: priced(cost, "amount"), prices)
    grid(each_title, lambda cost: priced(cost, "each"), each)
    grid(share_title, lambda cost: priced(cost, "share"), shares)
    if free and any(priced(cost, "share")[1] == marks.MUTED for cost in cells):
        page.note(tr(_NO_BASE[table.of_rules]))
    if free:
        whole()
    grid(tr("Bound: no plan costs less"), lambda cost: (cost.bound, marks.NUMBER), bounds)
    grid(tr("Gap: the most that the cost could still fall"), lambda cost: (cost.gap, marks.GAP))
    _reasons(page, table, in_percent, anonymous)
    return page


def _titles(currency: str | None, of_rules: bool) -> tuple[str, str, str]:
    if not currency:
        return (
            tr("Price") if of_rules else tr("Price of the limits"),
            tr("Price for each employee"),
            tr("Whole cost"),
        )
    return (
        tr("Price, in {currency}", currency=currency)
        if of_rules
        else tr("Price of the limits, in {currency}", currency=currency),
        tr("Price for each employee, in {currency}", currency=currency),
        tr("Whole cost, in {currency}", currency=currency),
    )


def _described(problem: Problem, axis: Axis) -> str:
    label = _in_a_sentence(axis.limit) if axis.limit in names.SETTINGS else axis.limit
    return tr("{limit}, in hours", limit=label) if lever_of(problem, axis).spec.kind == "hours" else label


def _is_share(cell: Edit, problem: Problem) -> bool:
    spec = spec_of(problem, cell)
    return spec is not None and spec.kind == "share"


def _limit(value: float | None) -> float | str:
    return names.NO_LIMIT if value is None else value


def _grid(
    page: Page,
    table: NegotiationTable,
    shares: Sequence[bool],  # whether each axis is in percent
    title: str,
    show: Callable[[Proven], tuple[Value, str]],
    name: str = "",
) -> None:
    width = 1 + len(table.columns.values)
    page.skip()
    page.heading(title, width)
    top, corner = page.next_row, layout.CORNER_SEPARATOR.join((table.rows.limit, table.columns.limit))
    page.add(
        [corner, *map(_limit, table.columns.values)],
        marks.HEADER + (marks.SHARE if shares[1] else marks.HEADER),
    )
    for value, cells in zip(table.rows.values, table.cells, strict=True):
        shown = [show(cell.cost) if cell.cost else _unpriced(cell) for cell in cells]
        letters = (marks.SHARE if shares[0] else marks.KEY) + "".join(mark for _, mark in shown)
        page.add([_limit(value), *(finite(content) for content, _ in shown)], letters)
    if name:
        page.name(name, top, width)


def _unpriced(cell: Cell) -> tuple[Value, str]:
    return tr(_STATUSES[cell.status]), marks.FAULT if cell.status == "impossible" else marks.MUTED


def _reasons(page: Page, table: NegotiationTable, shares: Sequence[bool], anonymous: bool) -> None:
    """Cells that fail for the same reasons are listed together."""
    pairs: dict[tuple[str, ...], list[str]] = {}
    for row, cells in zip(table.rows.values, table.cells, strict=True):
        for column, cell in zip(table.columns.values, cells, strict=True):
            if cell.status == "impossible":
                why = dict.fromkeys(_why(reason, anonymous) for reason in cell.reasons)
                pair = (
                    names.NO_LIMIT if value is None else percent(value) if is_share else figure(value)
                    for value, is_share in zip((row, column), shares, strict=True)
                )
                pairs.setdefault(tuple(why), []).append(layout.CORNER_SEPARATOR.join(pair))
    if pairs:
        page.skip()
        page.heading(tr("Why a cell is impossible"), 1 + len(table.columns.values))
    for reasons, where in pairs.items():
        for line in lines_of(tr("At {pairs}:", pairs=listed(where)), _LINE):
            page.note(line, marks.WARNING)
        for reason in reasons or [
            tr("It is proven that no plan meets these values, but no one cause was found.")
        ]:
            for number, line in enumerate(lines_of(reason, _LINE)):
                page.note(f"{'  ' if number else '•'} {line}")


def _why(reason: Reason, anonymous: bool) -> str:
    if not anonymous:
        return f"{reason.message} {reason.remedy}".strip()
    # A reason's own words name people, and its weeks could show who is away.
    rules = [_in_a_sentence(rule) for rule in reason.rules if rule in _DECLARED]
    if not rules:
        return tr("These cannot all be met: the rules in force.")
    return tr("These cannot all be met: {rules}.", rules="; ".join(rules))


def _label(rule: str) -> str:
    return tr(names.SETTINGS[rule].label) if rule in names.SETTINGS else rule


def _in_a_sentence(rule: str) -> str:
    if rule in _NOUNS:
        return tr(_NOUNS[rule])
    return (tr(names.OF_RULES[rule].label) if rule in names.OF_RULES else _label(rule)).lower()


def _curve_page(outcome: Outcome) -> Page:
    page, settings = Page(CURVE, outcome), outcome.year.problem.settings
    page.note(
        tr(
            "Margin is the extra cost allowed over the least. Change is in {unit}.",
            unit=change_unit(settings),
        )
    )
    if figures.rules_allow_no_plan(outcome):
        page.note(tr("No plan can meet the rules as set, so there is no curve."), marks.WARNING)
    elif outcome.reasons:
        page.note(tr("No plan can meet the limits as set, so there is no curve."), marks.WARNING)
    else:
        page.note(
            tr(
                "Bound: no plan at that margin changes less. Gap: the most by which the change could "
                "still fall."
            )
        )
    curve = listings.trade_off(outcome)
    statuses, drawn = curve.pop("Status"), list(zip(curve["Change"], curve.pop("Drawn"), strict=True))
    if any(change is not None and not firm for change, firm in drawn):
        page.note(tr("? Far from its bound, so not drawn: much less change may be possible."), marks.WARNING)
    page.skip_to(_HEADER_ROW)
    curve["Cost"] = [
        tr(_STATUSES[status]) if cost is None else cost
        for cost, status in zip(curve["Cost"], statuses, strict=True)
    ]
    page.table(curve, dict.fromkeys(curve, marks.NUMBER) | {"Margin": marks.SHARE, "Gap": marks.GAP})
    for row, (change, firm) in zip(page.rows[len(page.rows) - len(drawn) :], drawn, strict=True):
        row += [None, change] if firm else [None if change is None else "?"]
    page.name(layout.CURVE_TABLE, _HEADER_ROW, len(names.RESULTS[layout.CURVE_TABLE].columns))
    return page


def _prices_page(outcome: Outcome) -> Page:
    page, currency = Page(PRICES, outcome), outcome.year.problem.settings.currency
    if currency:
        page.note(tr("The saving in {currency} from easing one rule alone by one step.", currency=currency))
    else:
        page.note(tr("The saving from easing one rule alone by one step."))
    page.note(tr("The true saving is proven to lie between At least and At most. Savings do not add up."))
    page.skip_to(_HEADER_ROW)
    prices = listings.rule_prices(outcome)
    shares = {p.rule for p in outcome.rule_prices if any(_is_share(e, outcome.year.problem) for e in p.edits)}
    page.add([*map(tr, list(prices)[:-2]), "  " + tr("What is proven")], marks.HEADER)
    for rule, before, after, saving, least, most, within_gap, status in listings.rows_of(prices):
        step = marks.SHARE if rule in shares else marks.TEXT
        nothing = most is not None and round(most, 2) == 0
        if saving is None:
            verdict = tr(_UNPRICED[status])
        elif within_gap:
            verdict = (
                tr("It saves nothing.") if nothing else tr("Within the proven gap: it may save nothing.")
            )
        else:
            verdict = tr("A real saving.")
        amount = marks.COSTS[False, not nothing] if within_gap else marks.TOTAL
        letters = (
            marks.TEXT + 2 * step + amount + 2 * marks.NUMBER + (marks.MUTED if within_gap else marks.KEY)
        )
        page.add([_label(rule), *map(finite, (before, after, saving, least, most)), verdict], letters)
    return page


def negotiation_pages(outcome: Outcome, *, anonymous: bool = False) -> list[Page]:
    """The table and the curve can be asked for apart, and one must not wipe the other."""
    pages = [_table_page(outcome, outcome.table, anonymous)] if outcome.table else []
    if outcome.curve or (outcome.reasons and outcome.year.replanning):
        pages.append(_curve_page(outcome))
    if outcome.rule_prices:
        pages.append(_prices_page(outcome))
    return pages
