"""Reads a column of hours, money, counts or shares."""

import math
from collections.abc import Sequence
from datetime import date, timedelta
from functools import cached_property

from xl_annual.workbook.declaration import Input
from xl_annual.workbook.reading.formats import Minutes
from xl_annual.workbook.reading.log import UnreadableError, shown
from xl_annual.workbook.reading.numerals import Numeral, Unit, numeral
from xl_annual.workbook.reading.source import Percent

_EXAMPLES = {"hours": "37.5 or 37:30", "money": "18.50", "share": "5%", "count": "4", "number": "1.5"}
_PROPORTIONS = ("Efficiency", "FTE", "Part of day")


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
            raise UnreadableError("is not a finite number", self._example)
        if spec.kind == "share" and found.unit != "percent" and 1 <= value <= 100:
            raise UnreadableError(
                f"would mean {100 * value:g}%", f"If you mean {value:g}%, type {value:g}% or {value / 100:g}."
            )
        self._check_range(value)
        if spec.kind == "count":
            if abs(value - round(value)) > 1e-9:
                raise UnreadableError("is not a whole number", f"Type a whole number of {spec.unit}.")
            value = round(value)
        if literal:
            return value, None
        unit = {"hours": " hours", "number": " seconds" if spec.unit == "seconds" else ""}.get(spec.kind, "")
        return value, self._in_words(value) + unit

    @property
    def _example(self) -> str:
        return f"Type a figure such as {_EXAMPLES[self.spec.kind]}."

    def _in_words(self, value: float) -> str:
        return shown(Percent(value) if self.spec.kind == "share" else float(value))

    def _numeral(self, content: object) -> Numeral:
        if isinstance(content, float):
            return Numeral(float(content), "percent" if isinstance(content, Percent) and content else "")
        if isinstance(content, Minutes) and self.spec.kind == "hours":
            raise UnreadableError(
                "is formatted as minutes and seconds", "Format the cell as [h]:mm, and type the hours again."
            )
        if isinstance(content, timedelta):
            return Numeral(content.total_seconds() / 3600, "hours")
        if isinstance(content, date):
            raise UnreadableError(
                "is a date, perhaps one that Excel made of a number",
                "Format the cell as General, and type the figure again.",
            )
        found = numeral(content) if isinstance(content, str) else None
        if found is None and isinstance(content, str) and self.spec.name in _PROPORTIONS:
            found = _fraction(content)
        if found is None:
            raise UnreadableError("is not a number", self._example)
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
            what = {"percent": "a percentage", "money": "money", "clock": "a time"}.get(unit, f"in {unit}")
            formatted = "" if isinstance(content, str) else "Format the cell as General. "
            raise UnreadableError(f"is {what}, which does not fit here", formatted + self._example)
        return scales[unit]

    def _check_range(self, value: float) -> None:
        spec = self.spec
        if self.low <= value <= self.high and not (spec.above_minimum and value == self.low):
            return
        low, high = self._in_words(self.low), self._in_words(self.high)
        remedy = f"Type a figure {'above' if spec.above_minimum else 'from'} {low} up to {high}."
        if value <= self.low:
            raise UnreadableError("is negative" if value < 0 else "is too small", remedy)
        if spec.name in _PROPORTIONS and value <= 200:
            remedy = f"If you mean {value:g}%, type {value:g}% or {value / 100:g}."
        elif spec.kind == "share" and value <= 100:
            remedy = f"If you mean {value:g}%, type {value:g}%. {remedy}"
        raise UnreadableError(f"is more than {high}{' hours' if spec.kind == 'hours' else ''}", remedy)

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
            f"could be {found.value:g} or {found.grouped:g}",
            "Enter it as a number rather than as text, with no thousands mark.",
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


def _fraction(text: str) -> Numeral | None:
    """A contract says 24 hours of 35, and leaves the division to us."""
    terms = [numeral(term.strip()) for term in text.split("/")]
    hours = [t.value for t in terms if t and t.grouped is None and t.unit in ("", "hours", "clock")]
    return Numeral(hours[0] / hours[1], "") if len(terms) == len(hours) == 2 and hours[1] > 0 else None


def _sure(cells: Sequence[object]) -> list[Numeral]:
    found = (numeral(text) for text in {cell for cell in cells if isinstance(cell, str)})
    return [each for each in found if each and each.grouped is None]
