"""The scale of a firm's money, and how close two costs must be to count as the same."""

from math import inf, sqrt

from xl_annual.domain.personal import Staff, of_the_staff, value_for
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import Settings

USUAL_RATE = 25.0  # the solver's tolerances suit rates of about this size
FAINT = 2e-5  # of the model's unit of money: about a millionth of the price of an hour
_CAPS = ("MaxOvertimeShare", "MaxOvertimeHours")


def rates_of(problem: Problem) -> list[float]:
    """Every price of an hour above nothing. A firm with none counts in ones."""
    settings = problem.settings
    rates = [rate for t in problem.tasks for rate in (t.temp_cost, t.shortage_cost, t.subcontract_cost)]
    rates += of_the_staff(problem, (*_CAPS, "OvertimeCost"), _overtime_rates)
    rates += [settings.under(agreement, "UnworkedHourCost") for agreement in {None, *settings.agreements}]
    paid = [rate for rate in rates if rate]
    # An hour that is held, or late, for as long as it may be can still be the cheapest of all.
    waits = [
        rate * min(problem.weeks, longest or problem.weeks)
        for task in problem.tasks
        for rate, longest in ((task.stock_cost, task.shelf_life), (task.delay_cost, task.max_delay))
        if rate and longest != 0
    ]
    return [*paid, *(rate for rate in waits if rate < min(paid, default=inf))] or [1.0]


def _overtime_rates(staff: Staff, settings: Settings) -> list[float | None]:
    return [
        value_for(settings, contract, "OvertimeCost")
        for person in staff
        for contract in person.contracts
        if any(value_for(settings, contract, cap) for cap in _CAPS)
    ]


def hour_price(problem: Problem) -> float:
    """The price of the cheapest hour."""
    return min(rates_of(problem))


def money_unit(problem: Problem) -> float:
    """The sum that counts as 1 inside the model, so that won and pounds give the solver the same numbers."""
    rates = rates_of(problem)
    return min(sqrt(min(rates) * max(rates)) / USUAL_RATE, min(rates))


def penalties_steer(problem: Problem) -> bool:
    """False where they are lost beside the rates. No solver can weigh both, so the model drops them."""
    most = max((skill.penalty for skill in problem.skills), default=0.0)
    return problem.settings.penalty_weight * most >= FAINT * money_unit(problem)


def leeway(problem: Problem, cost: float) -> float:
    """Costs this close are one figure: `TargetGap` or the price of an hour, whichever is more."""
    return max(problem.settings.target_gap * cost, hour_price(problem))


def trifle(problem: Problem, cost: float) -> float:
    """A saving not worth worse weeks. Unlike `leeway`, it shrinks when a finer gap is asked for."""
    gap = problem.settings.target_gap
    return max(gap * cost, 0.99 * hour_price(problem) * min(gap / Settings.target_gap, 1.0))


def allowance(cost: float, share: float | None, amount: float | None) -> float:
    """What a margin or a budget adds to a cost. Of a share and an amount, the larger holds."""
    return max((share or 0.0) * cost, amount or 0.0)
