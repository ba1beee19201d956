"""Names for the array types that the layers pass around, and a join of two arrays."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Rides = NDArray[np.int64]
"""Terms on demand and departures, numbered as `Network.ride` says. On demand, a link's number is its own."""
Mask = NDArray[np.bool_]


def matches(keys: NDArray[np.integer], among: NDArray[np.integer]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Every pair of places at which the two hold the same value."""
    order = np.argsort(among, kind="stable")
    first, last = (np.searchsorted(among[order], keys, side) for side in ("left", "right"))
    count = last - first
    which = np.repeat(np.arange(len(keys)), count)
    return which, order[np.arange(len(which)) + np.repeat(first - (np.cumsum(count) - count), count)]


def rows_of(table: Floats, chosen: Ints | slice) -> Floats:
    """`take` is quicker than indexing by an array."""
    return table[chosen] if isinstance(chosen, slice) else table.take(chosen, axis=0)
