"""Reads a column of hours, money, counts or shares."""

import math
from collections.abc import Sequence
from datetime import date, timedelta
from functools import cached_property

from xl_annual.domain.declaration import Input
from xl_annual.languages import msgid, number, tr
from xl_annual.workbook.reading.formats import Minutes
from xl_annual.workbook.reading.log import UnreadableError, shown
from xl_annual.workbook.reading.numerals import Numeral, Unit, numeral
from xl_annual.workbook.reading.source import Percent

_EXAMPLES = {"hours": msgid("37.5 or 37:30"), "money": "18.50", "share": "5%", "count": "4", "number": "1.5"}
_PROPORTIONS = ("Efficiency", "FTE", "Part of day")
_MISFITS: dict[Unit, str] = {
    "percent": msgid("{subject} is a percentage, which does not fit here."),
    "money": msgid("{subject} is money, which does not fit here."),
    "clock": msgid("{subject} is a time, which does not fit here."),
    "hours": msgid("{subject} is in hours, which does not fit here."),
    "minutes": msgid("{subject} is in minutes, which does not fit here."),
    "seconds": msgid("{subject} is in seconds, which does not fit here."),
    "days": msgid("{subject} is in days, which does not fit here."),
    "weeks": msgid("{subject} is in weeks, which does not fit here."),
}


class Figures:
    """`column` and then `neighbours` are the evidence on whether 1.607 is over a thousand."""

    def __init__(self, spec: Input, column: Sequence[object], neighbours: Sequence[object] = ()) -> None:
        self.spec, self.column, self.neighbours = spec, column, neighbours
        self.low = -math.inf if spec.minimum is None else spec.minimum
        self.high = math.inf if spec.maximum is None else spec.maximum

    def read(self, content: object) -> tuple[float, str | None]:
        """The figure, and its meaning in words if it was not a plain number."""
        spec, literal = self.spec, isinstance(content, float)
        found = self._numeral(content)
        scale = self._scale(found.unit, content)
        value = (found.value if found.grouped is None else self._settle(found, scale)) * scale + 0.0
        if not math.isfinite(value):
            raise UnreadableError(msgid("{subject} is not a finite number."), self._example)
        if spec.kind == "share" and found.unit != "percent" and 1 <= value <= 100:
            raise UnreadableError(
                msgid("{subject} would mean {percent}%."), _as_a_share(value), percent=number(100 * value)
            )
        self._check_range(value)
        if spec.kind == "count":
            if abs(value - round(value)) > 1e-9:
                raise UnreadableError(msgid("{subject} is not a whole number."), self._example)
            value = round(value)
        if literal:
            return value, None
        figure = self._in_words(value)
        if spec.kind == "hours":
            return value, tr("{figure} hours", figure=figure)
        if spec.kind == "number" and spec.unit == "seconds":
            return value, tr("{figure} seconds", figure=figure)
        return value, figure

    @property
    def _example(self) -> str:
        if self.spec.kind == "count" and self.spec.unit:
            return tr("Type a whole number of {unit}.", unit=tr(self.spec.unit))
        return tr("Type a figure such as {example}.", example=tr(_EXAMPLES[self.spec.kind]))

    def _in_words(self, value: float) -> str:
        return shown(Percent(value) if self.spec.kind == "share" else float(value))

    def _numeral(self, content: object) -> Numeral:
        if isinstance(content, float):
            return Numeral(float(content), "percent" if isinstance(content, Percent) and content else "")
        if isinstance(content, Minutes) and self.spec.kind == "hours":
            raise UnreadableError(
                msgid("{subject} is formatted as minutes and seconds."),
                tr("Format the cell as [h]:mm, and type the hours again."),
            )
        if isinstance(content, timedelta):
            return Numeral(content.total_seconds() / 3600, "hours")
        if isinstance(content, date):
            raise UnreadableError(
                msgid("{subject} is a date, perhaps one that Excel made of a number."),
                tr("Format the cell as General, and type the figure again."),
            )
        found = numeral(content) if isinstance(content, str) else None
        is_part = self.spec.name in _PROPORTIONS or self.spec.kind == "share"
        if found is None and isinstance(content, str) and is_part:
            found = _fraction(content)
        if found is None:
            raise UnreadableError(msgid("{subject} is not a number."), self._example)
        return found

    def _scale(self, unit: Unit, content: object) -> float:
        spec = self.spec
        scales: dict[str, float] = {"": 1}
        if spec.kind == "hours" or spec.unit == "hours":
            scales |= {"hours": 1, "clock": 1, "minutes": 1 / 60}
        elif spec.unit == "seconds":
            scales |= {"seconds": 1, "minutes": 60, "hours": 3600}
        else:
            scales[{"money": "money", "count": spec.unit}.get(spec.kind, "percent")] = 1
        if unit not in scales:
            formatted = [] if isinstance(content, str) else [tr("Format the cell as General.")]
            raise UnreadableError(_MISFITS[unit], " ".join([*formatted, self._example]))
        return scales[unit]

    def _check_range(self, value: float) -> None:
        spec = self.spec
        if self.low <= value <= self.high and not (spec.above_minimum and value == self.low):
            return
        low, high = self._in_words(self.low), self._in_words(self.high)
        if spec.above_minimum:
            remedy = tr("Type a figure above {low} up to {high}.", low=low, high=high)
        else:
            remedy = tr("Type a figure from {low} up to {high}.", low=low, high=high)
        if spec.name == "Factor" and 0 < value <= 100:  # an agreement states the premium, not the factor
            more = value if value < 1 else value / 100
            remedy = tr(
                "For {percent}% more, type {factor}.", percent=number(100 * more), factor=number(1 + more)
            )
        if value <= self.low:
            cause = msgid("{subject} is negative.") if value < 0 else msgid("{subject} is too small.")
            raise UnreadableError(cause, remedy)
        if spec.name in _PROPORTIONS and value <= 200:
            remedy = _as_a_share(value)
        elif spec.kind == "share" and value <= 100:
            remedy = " ".join([tr("If you mean {percent}%, type {percent}%.", percent=number(value)), remedy])
        if spec.kind == "hours":
            raise UnreadableError(msgid("{subject} is more than {most} hours."), remedy, most=high)
        raise UnreadableError(msgid("{subject} is more than {most}."), remedy, most=high)

    def _settle(self, found: Numeral, scale: float) -> float:
        assert found.grouped is not None
        low, high = self.spec.usual or (self.low, self.high)
        both = [found.value, found.grouped]
        left = [value for value in both if low <= value * scale <= high]
        if not left:
            return found.grouped if found.value * scale < low else found.value
        by_mark = both
        if len(self._marks) == 1:
            by_mark = [found.value if found.mark in self._marks else found.grouped]
        by_size = [value for value in both if self._sizes[0] / 10 <= value * scale <= self._sizes[1] * 10]
        # Every kind of evidence that speaks must agree.
        if len(left) == 2:
            left = [value for value in by_size or both if value in by_mark]
        elif high > 1000:
            left = [value for value in left if value in by_mark]
        if len(left) == 1:
            return left[0]
        raise UnreadableError(
            msgid("{subject} could be {one} or {other}."),
            tr("Enter it as a number rather than as text, with no thousands mark."),
            one=number(found.value),
            other=number(found.grouped),
        )

    @cached_property
    def _marks(self) -> set[str]:
        def marks(cells: Sequence[object]) -> set[str]:
            return {found.mark for found in _sure(cells) if found.mark}

        return marks(self.column) or marks(self.neighbours)

    @cached_property
    def _sizes(self) -> tuple[float, float]:
        sizes = [found.value for found in _sure(self.column)] + [c for c in self.column if type(c) is float]
        sizes = [size for size in sizes if size > 0]
        return (min(sizes), max(sizes)) if sizes else (math.inf, 0)


def _as_a_share(value: float) -> str:
    return tr(
        "If you mean {percent}%, type {percent}% or {fraction}.",
        percent=number(value),
        fraction=number(value / 100),
    )


def _fraction(text: str) -> Numeral | None:
    """A contract says 24 hours of 35, and leaves the division to us."""
    terms = [numeral(term.strip()) for term in text.split("/")]
    hours = [t.value for t in terms if t and t.grouped is None and t.unit in ("", "hours", "clock")]
    return Numeral(hours[0] / hours[1], "") if len(terms) == len(hours) == 2 and hours[1] > 0 else None


def _sure(cells: Sequence[object]) -> list[Numeral]:
    found = (numeral(text) for text in {cell for cell in cells if isinstance(cell, str)})
    return [each for each in found if each and each.grouped is None]
