"""Reads the plans that a negotiation left behind.

The audit judges each before it is used, so one that no longer fits the workbook is dropped without a word.
"""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.problem import Deal
from xl_annual.workbook.names import DEAL_PLANS, WEEK_HOURS
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.log import Log, known
from xl_annual.workbook.reading.text import Roll


def read_deals(directory: Directory, staff: Roll, weeks: int) -> tuple[Deal, ...]:
    target = directory.find(DEAL_PLANS.name, Log(""))
    if target is None or not known(target) or target.area is None:
        return ()
    area, width = target.area, len(DEAL_PLANS.columns)
    bottom = min(area.bottom, directory.last_cell(area.sheet)[0])
    if bottom <= area.top:
        return ()
    position = {name: i for i, name in enumerate(staff.names)}
    deals: dict[object, Deal] = {}
    for row in directory.source.values(replace(area, top=area.top + 1, bottom=bottom)):
        plan, answers, employee, hours = [*row, *[None] * width][:width]
        if isinstance(answers, str) and answers:
            deals[plan] = Deal(tuple(answers.split()), np.full((len(position), weeks), np.nan))
        if plan in deals and (employee or hours):
            figures = _figures(hours, weeks)
            if figures is not None and isinstance(employee, str) and employee in position:
                deals[plan].hours[position[employee]] = figures
            else:
                # Without this row it would be another plan than the one that was shown.
                del deals[plan]
    return tuple(deals.values())


def _figures(text: object, weeks: int) -> Floats | None:
    try:
        figures = np.array(str(text).split(), float).reshape(weeks)
    except ValueError:
        return None
    return figures if ((figures >= 0) & (figures <= WEEK_HOURS)).all() else None
