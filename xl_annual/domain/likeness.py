"""Whether two sets of inputs are the same. A `Problem` holds arrays, so it cannot say so itself."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass

import numpy as np


def alike(one: object, other: object) -> bool:
    if one is other:
        return True
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return np.array_equal(one, other, equal_nan=True)
    if is_dataclass(one) and type(one) is type(other):
        return all(alike(getattr(one, each.name), getattr(other, each.name)) for each in fields(one))
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(alike(one[key], other[key]) for key in one)
    if isinstance(one, tuple | list) and isinstance(other, tuple | list):
        with suppress(ValueError):  # from an array among them
            if one == other:
                return True
        return len(one) == len(other) and all(map(alike, one, other))
    return (one == other) is True
