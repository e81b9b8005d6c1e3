"""The sheets beside the negotiation table: the trade-off curve, and what each rule costs."""

from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, tr
from xl_annual.report import listings
from xl_annual.report.labels import easing
from xl_annual.report.words import change_unit
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.charts import line_chart, series
from xl_annual.workbook.drawing.results.deal_grids import STATUSES
from xl_annual.workbook.drawing.results.design import RIGHT, Columns, Design
from xl_annual.workbook.drawing.results.heat_map import table_page
from xl_annual.workbook.drawing.results.page import Page, finite
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles

_HEADER_ROW = 7
_DRAWN = 7  # the hidden column that the curve's chart reads, counting from 0
_UNPRICED = {
    "impossible": msgid("No plan exists even then."),
    "out of time": msgid("Ran out of time."),
    "not found": msgid("No plan was found, though one may exist."),
}


def _curve_chart(book: Book, styles: Styles, sheet: Sheet, page: Page | None) -> None:
    x = {"name": tr("Extra cost allowed"), "num_format": "0.0%"}
    chart = line_chart(
        book, tr("Least change at each cost margin"), x, {"name": tr("Change"), "num_format": "#,##0"}
    )
    rows = range(_HEADER_ROW, _HEADER_ROW + names.MAX_TABLE_CELLS)
    dot = {"type": "circle", "size": 7, "fill": {"color": look.BLUE}, "border": {"color": look.BLUE}}
    if page is None or page.width > _DRAWN:
        chart.add_series(
            series(tr("Change"), layout.CURVE, rows, 1, _DRAWN, look.BLUE, "solid") | {"marker": dot}
        )
    chart.add_series(series(tr("Proven bound"), layout.CURVE, rows, 1, 4, look.ORANGE, "dash"))
    chart.set_size({"width": 560, "height": 380})
    sheet.insert_chart(
        _HEADER_ROW - 1, _DRAWN + 1, chart, {"object_position": 2, "description": tr("The trade-off curve")}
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
    columns=(Columns(44), Columns(13, RIGHT, 5), Columns(46, {"indent": 1})),
    letters=marks.FOR_PRICES,
    notes_to=5,
    headers=(_HEADER_ROW,),
    pinned=(_HEADER_ROW, _HEADER_ROW),
)


def _curve_page(outcome: Outcome) -> Page:
    page, settings = Page(CURVE, outcome), outcome.year.problem.settings
    page.note(
        tr(
            "Margin is the extra cost allowed over the least. Change is in {unit}.",
            unit=change_unit(settings),
        )
    )
    page.note(
        tr("Bound: no plan at that margin changes less. Gap: the most by which the change could still fall.")
    )
    if not any(point.change for point in outcome.curve):
        page.is_wanted = False
        return page
    curve = listings.trade_off(outcome)
    statuses, drawn = curve.pop("Status"), list(zip(curve["Change"], curve.pop("Drawn"), strict=True))
    if any(change is not None and not firm for change, firm in drawn):
        page.note(tr("? Far from its bound, so not drawn: much less change may be possible."), marks.WARNING)
    page.skip_to(_HEADER_ROW)
    curve["Cost"] = [
        tr(STATUSES[status]) if cost is None else cost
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
    page.is_wanted = bool(outcome.rule_prices)
    page.add([*map(tr, list(listings.rule_prices(outcome))[:-2]), "  " + tr("What is proven")], marks.HEADER)
    for price in listings.by_saving(outcome):
        saving, most, within_gap = price.saving, price.at_most, price.within_gap
        nothing = most is not None and round(most, 2) == 0
        if saving is None:
            verdict = tr(_UNPRICED[price.status])
        elif within_gap:
            verdict = tr("It saves nothing.") if nothing else tr("It may save nothing.")
        else:
            verdict = tr("A real saving.")
        amount = marks.COSTS[False, not nothing] if within_gap else marks.TOTAL
        letters = 3 * marks.TEXT + amount + 2 * marks.NUMBER + (marks.MUTED if within_gap else marks.KEY)
        page.add(
            [*easing(outcome.year.problem, price), *map(finite, (saving, price.at_least, most)), verdict],
            letters,
        )
    return page


def negotiation_pages(outcome: Outcome, *, older: bool = False, anonymous: bool = False) -> list[Page]:
    """The table and the curve can be asked for apart, and one must not wipe the other."""
    pages = [table_page(outcome, outcome.table, older=older, anonymous=anonymous)] if outcome.table else []
    if outcome.curve or (outcome.reasons and outcome.year.replanning):
        pages.append(_curve_page(outcome))
    if outcome.rule_prices or outcome.table:
        pages.append(_prices_page(outcome))
    return pages
