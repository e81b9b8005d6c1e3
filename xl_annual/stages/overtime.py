"""Shares overtime evenly among those whose hours are worth the same."""

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.year import Year


def balances_of(year: Year, hours: Floats) -> Floats:
    """Hours over contract. Unworked hours are negative."""
    return hours.sum(axis=1) + year.attendance.credited.sum(axis=1) - year.terms.annual_hours


def evenly_shared(year: Year, balances: Floats, caps: Floats) -> Floats:
    """Within a category and a rate, overtime follows the size of the contract, up to each person's cap."""
    terms, shared = year.terms, balances.copy()
    _, peers = np.unique(np.column_stack([terms.category, terms.overtime_cost]), axis=0, return_inverse=True)
    # Whoever cannot even work their contract has no room for overtime.
    able = (balances > -(year.problem.settings.hours_step or 1e-6)) & (terms.annual_hours > 0)
    for group in np.unique(peers[able & (balances > 1e-6)]):
        members = np.flatnonzero((peers.ravel() == group) & able)
        left, contracts = np.maximum(balances[members], 0).sum(), terms.annual_hours[members].sum()
        for i in members[np.argsort(caps[members] / terms.annual_hours[members], kind="stable")]:
            shared[i] = min(caps[i], left * terms.annual_hours[i] / contracts)
            left, contracts = left - shared[i], contracts - terms.annual_hours[i]
    return shared
