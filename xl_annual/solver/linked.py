"""Finds the parts that a matrix falls into. scipy's graphs would too, but the download leaves them out."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_annual.domain.arrays import Integers


def linked(row: NDArray[Any], column: NDArray[Any], shape: tuple[int, int]) -> tuple[Integers, Integers]:
    """For each row and each column: the lowest column that these entries link it to."""
    of_column = np.arange(shape[1])
    while True:
        of_row = np.full(shape[0], shape[1])
        np.minimum.at(of_row, row, of_column[column])
        if (of_column[column] == of_row[row]).all():
            return of_row, of_column
        np.minimum.at(of_column, column, of_row[row])
