"""Inequalities that whole orders keep and fractions do not: two orders of 40 TEU never share a train of 70.

A cut gives each size of unit a weight on one space, such that no load that fits weighs more than 1. Its dual becomes a
toll by size, so the search for routes stays as it is.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ...model.arrays import Floats
from .pool import Pool

_VIOLATION = 0.02


class Cut(NamedTuple):
    limit: int
    weights: dict[float, float]
    """By a unit's TEU."""
    most: float = 1.0


def cut_rows(pool: Pool, cuts: Sequence[Cut]) -> csr_array:
    """Their entries on all of the pool's columns."""
    rows = pool.arrays().loads.tocsr()[[cut.limit for cut in cuts]]
    sizes = np.unique(pool.teu)
    weights = np.reshape([[cut.weights.get(size, 0.0) for size in sizes.tolist()] for cut in cuts], (-1, len(sizes)))
    rows.data = weights[np.repeat(np.arange(len(cuts)), np.diff(rows.indptr)), np.searchsorted(sizes, rows.data)]
    rows.eliminate_zeros()
    return rows


def violated_cuts(pool: Pool, shares: Floats) -> list[Cut]:
    """At most one for each limit that the fractions nearly fill."""
    sizes, loads = np.unique(pool.teu), pool.arrays().loads.tocsr()
    shares = np.append(shares, np.zeros(loads.shape[1] - len(shares)))
    fractional = np.abs(shares - np.rint(shares)) > 1e-6
    cuts = []
    for limit in np.flatnonzero((loads @ fractional > 0) & (loads @ shares > 0.5 * pool.room)).tolist():
        span, room = slice(*loads.indptr[limit : limit + 2]), pool.limits[limit].room
        counts = np.bincount(np.searchsorted(sizes, loads.data[span]), shares[loads.indices[span]], len(sizes))
        weights = _rounding_functions(sizes, room)
        best = int((weights @ counts).argmax())
        if weights[best] @ counts > 1 + _VIOLATION:
            by_size = zip(sizes.tolist(), weights[best].tolist(), strict=True)
            cuts.append(Cut(limit, {size: weight for size, weight in by_size if weight}))
    return cuts


def _rounding_functions(sizes: Floats, room: float) -> Floats:
    """Mixed-integer rounding with each size, and each simple part of the room, as the divisor. Each is
    superadditive."""
    divisors = np.concatenate([sizes[sizes <= room], room / np.arange(2, 12) * (1 + 1e-6)])[:, None]
    whole, rest = np.divmod(room / divisors, 1)
    floors, fractions = np.divmod(sizes / divisors, 1)
    weights = (floors + np.maximum(fractions - rest, 0) / (1 - rest)) / np.maximum(whole, 1)
    weights *= 1 - 1e-8  # Rounding must not cut off a load that fits exactly.
    return np.asarray(np.where((rest < 1 - 1e-7) & (whole >= 1) & (sizes <= room), weights, 0.0))
