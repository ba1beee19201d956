"""Inequalities that whole orders keep and fractions do not: two orders of 40 TEU never share a train of 70.

A cut gives each size of unit a weight on one space, such that no load that fits weighs more than 1. Its dual becomes a
toll by size, so the search for routes stays as it is.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ...model.arrays import Floats
from .pool import Pool

_VIOLATION = 0.02


class Cut(NamedTuple):
    limit: int
    weights: Floats
    """By size, as in `Finder.sizes`."""


def cut_rows(pool: Pool, cuts: Sequence[Cut]) -> csr_array:
    """Their entries on all of the pool's columns."""
    rows, sizes = pool.arrays().loads.tocsr()[[cut.limit for cut in cuts]], pool.finder.sizes
    weights = np.reshape([cut.weights for cut in cuts], (-1, len(sizes)))
    rows.data = weights[np.repeat(np.arange(len(cuts)), np.diff(rows.indptr)), np.searchsorted(sizes, rows.data)]
    rows.eliminate_zeros()
    return rows


def violated_cuts(pool: Pool, shares: Floats) -> list[Cut]:
    """At most one for each limit that the fractions nearly fill."""
    sizes, room, used = pool.finder.sizes, pool.room, np.flatnonzero(shares)
    loads, shares, size_of = pool.arrays().loads[:, used].sign(), shares[used], pool.teu[pool.arrays().lot[used]]
    counts = loads @ csr_array(
        (shares, (np.arange(len(used)), np.searchsorted(sizes, size_of))), (len(used), len(sizes))
    )
    fractional = np.abs(shares - np.rint(shares)) > 1e-6
    limits = np.flatnonzero((loads @ fractional > 0) & (counts @ sizes > 0.5 * room))
    cuts, every_size = [], tuple(sizes.tolist())
    for limit, count in zip(limits.tolist(), counts.tocsr()[limits].toarray(), strict=True):
        weights = _rounding_functions(every_size, room.item(limit))
        if (weighed := weights @ count).max() > 1 + _VIOLATION:
            cuts.append(Cut(limit, weights[weighed.argmax()].copy()))
    return cuts


@lru_cache(256)
def _rounding_functions(every_size: tuple[float, ...], room: float) -> Floats:
    """Mixed-integer rounding with each size, and each simple part of the room, as the divisor. Each is
    superadditive."""
    sizes = np.array(every_size)
    divisors = np.concatenate([sizes[sizes <= room], room / np.arange(2, 12) * (1 + 1e-6)])[:, None]
    whole, rest = np.divmod(room / divisors, 1)
    floors, fractions = np.divmod(sizes / divisors, 1)
    weights = (floors + np.maximum(fractions - rest, 0) / (1 - rest)) / np.maximum(whole, 1)
    weights *= 1 - 1e-8  # Rounding must not cut off a load that fits exactly.
    return np.asarray(np.where((rest < 1 - 1e-7) & (whole >= 1) & (sizes <= room), weights, 0.0))
