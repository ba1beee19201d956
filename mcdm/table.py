"""The one table that every method takes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class DecisionTable:
    names: tuple[str, ...]
    criteria: tuple[str, ...]
    values: Floats
    """One row per name, one column per criterion; all finite."""
    maximize: tuple[bool, ...]


def column_sums(values: Floats) -> Floats:
    """Summed in sorted order, so that the order of the rows does not change even the last bit."""
    sums: Floats = np.sort(values, axis=0).sum(axis=0)
    return sums


def divided(top: Floats, bottom: Floats, otherwise: float = 0.0) -> Floats:
    result = np.full(np.broadcast(top, bottom).shape, otherwise)
    np.divide(top, bottom, out=result, where=bottom != 0)
    return result
