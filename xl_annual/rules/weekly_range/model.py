"""The range is the bounds of a week's variables, so it needs no row. `algebra/weeks.py` writes those."""

from xl_annual.algebra.part import Part, Solve


def parts(solve: Solve) -> tuple[Part, ...]:
    return ()
