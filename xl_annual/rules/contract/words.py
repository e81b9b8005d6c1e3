"""The contract's rules, as the summary states them."""

from collections.abc import Iterator

from xl_annual.domain.words import n_hours, percent
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.contract.inputs import CAP, SHARE, UNWORKED
from xl_annual.rules.family import Statement
from xl_annual.rules.stating import own_terms, under_each_agreement


def statements(year: Year) -> Iterator[Statement]:
    problem = year.problem
    for label, (share, cap) in under_each_agreement(problem, tr("Overtime allowed"), SHARE, CAP):
        yield label, _caps(share, cap)
    if own := own_terms(problem, CAP):
        yield tr("Overtime allowed (own)"), own
    for label, (cost,) in under_each_agreement(problem, tr("Contract hours"), UNWORKED):
        if cost is not None:
            yield label, tr("They may go unworked, at a cost.")


def _caps(share: float | None, cap: float | None) -> str:
    if share is None:
        return tr("None.") if cap is None else tr("At most {hours} a year.", hours=n_hours(cap))
    if cap is None:
        return tr("At most {share} of the contract.", share=percent(share))
    return tr(
        "At most {share} of the contract and at most {hours} a year.",
        share=percent(share),
        hours=n_hours(cap),
    )
