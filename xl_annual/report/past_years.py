"""The summary's range: what the plan would cost under each past year's shape."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from xl_annual.domain.outcome import Outcome
from xl_annual.domain.words import n_hours, sentences
from xl_annual.forecasting.past_years import PastYear, past_years
from xl_annual.languages import msgid, tr
from xl_annual.report.figures import covers_demand
from xl_annual.report.forecast import year_name
from xl_annual.report.listings import Listing
from xl_annual.report.words import Line, Writer

_PRICED = WeakKeyDictionary[Outcome, tuple[PastYear, ...]]()


def _priced(outcome: Outcome) -> tuple[PastYear, ...]:
    if outcome not in _PRICED:
        _PRICED[outcome] = () if outcome.hours is None else past_years(outcome.year, outcome.hours)
    return _PRICED[outcome]


def past_year_costs(outcome: Outcome) -> Listing:
    """A year whose demand the plan cannot cover has no cost."""
    years, paid = _priced(outcome), slice(outcome.year.closed_weeks, None)
    verdicts = [year.verdict for year in years]
    return {
        msgid("Year"): [year_name(year.starts) for year in years],
        msgid("Cost"): [each.cost.total if covers_demand(each) else None for each in verdicts],
        msgid("Temp hours"): [float(each.coverage.temps[paid].sum()) for each in verdicts],
        msgid("Unmet hours"): [float(each.coverage.shortage[paid].sum()) for each in verdicts],
    }


def past_year_lines(outcome: Outcome, money: Writer) -> Iterator[Line]:
    listing, problem = past_year_costs(outcome), outcome.year.problem
    if not listing["Year"]:
        if problem.history is not None and outcome.hours is not None:
            dated = problem.settings.year_start is not None
            why = tr("No year of History has three quarters of the open weeks.")
            yield Line(tr("The plan's cost"), tr("no price"), why if dated else tr("Fill in YearStart."))
        return
    costs = [cost for cost in listing["Cost"] if cost is not None]
    remark = tr("The same hours and the same total demand, spread over the weeks as in each year of History.")
    if len(costs) < len(listing["Cost"]):
        remark += " " + tr("In some years they could not cover it.")
    elif len(costs) > 1:
        remark += " " + tr("The mean is {cost}.", cost=money(sum(costs) / len(costs)))
    if len(listing["Cost"]) > 1:
        least, most = (money(min(costs)), money(max(costs))) if costs else ("", "")
        yield Line(tr("In the best past year"), least or tr("no price"), remark, key=True)
        worst = most if len(costs) == len(listing["Cost"]) else tr("no price")
        yield Line(tr("In the worst past year"), worst, key=True)
        remark = ""
    for name, cost, temps, unmet in zip(*listing.values(), strict=True):
        said = [tr("Temps: {hours}.", hours=n_hours(round(temps)))] if round(temps) else []
        said += [tr("Demand left unmet: {hours}.", hours=n_hours(unmet))] if round(unmet, 2) else []
        figure = tr("no price") if cost is None else money(cost)
        yield Line(tr("As in {year}", year=name), figure, sentences(remark, *said))
