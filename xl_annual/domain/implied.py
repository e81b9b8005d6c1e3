"""What a firm with one kind of work need not type: its task, its category, and who can do what."""

from collections.abc import Iterable

from xl_annual.domain.problem import Skill
from xl_annual.languages import tr

TEMP_COST = "TempCost"  # the setting that stands in for the column of Tasks


class Implied(str):
    """A name that nobody typed in its table. A workbook drawn from the problem leaves it out again."""

    __slots__ = ()


def implied_category() -> Implied:
    return Implied(tr("Staff"))


def implied_skills(categories: Iterable[str], task: str) -> tuple[Skill, ...]:
    return tuple(Skill(category, Implied(task), 1.0) for category in categories)
