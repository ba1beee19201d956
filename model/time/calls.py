"""Vessels' calls, and the stretches between them whose space a departure takes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..fuzzy import expected

NO_CALL = -1
NO_NODE = -1


@dataclass(frozen=True, eq=False)
class Calls:
    """By vessel, and then by time. The *stretch* of a call runs from there to the vessel's next."""

    vessel: Ints
    vessels: tuple[str, ...]
    """Two may have one name, if they sail in different services."""
    voyage: tuple[str, ...]
    node: Ints
    """NO_NODE for a port that the network does not have."""
    port: tuple[str, ...]
    arrives_s: Floats
    departs_s: Floats
    """Instants; NaN where not given."""
    omitted: Mask


@dataclass(frozen=True, eq=False)
class Stretches:
    """One *entry* for each stretch of each timetable row that was made from calls, row after row.

    An entry has a capacity of its own, since a call that gives none has that of the link on which the cargo is booked.
    """

    row: Ints
    call: Ints
    capacity_teu: Floats
    """Shape (n, 3)."""

    def of_row(self, row: int) -> range:
        return range(*np.searchsorted(self.row, np.array([row, row + 1], np.int32)).tolist())

    def alongside(self, entry: int) -> Ints:
        """All entries of this one's stretch."""
        order, calls = self._by_call
        first, last = np.searchsorted(calls, self.call[entry] + np.arange(2, dtype=np.int32))
        return order[first:last]

    @cached_property
    def _by_call(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.call, kind="stable").astype(np.int32)
        return order, self.call[order]

    def tightest(self) -> tuple[Ints, Floats, Floats | None]:
        """The rows, and each one's least capacity. Where two triangles cross, which is the less depends on the volume:
        the others then follow, three columns each."""
        firsts = np.flatnonzero(np.diff(self.row, prepend=-1))
        counts = np.diff(firsts, append=len(self.row))
        if not len(firsts):
            return self.row, self.capacity_teu, None
        least = np.minimum.reduceat(self.capacity_teu, firsts)
        is_least = (self.capacity_teu == np.repeat(least, counts, axis=0)).all(axis=1)
        crossing = np.flatnonzero(~np.logical_or.reduceat(is_least, firsts))
        each = [_uncovered(self.capacity_teu[firsts[at] : firsts[at] + counts[at]]) for at in crossing.tolist()]
        others = np.full((len(firsts), 3 * max(map(len, each), default=1) - 3), np.inf)
        for at, triangles in zip(crossing.tolist(), each, strict=True):
            least[at], others[at, : triangles[1:].size] = triangles[0], triangles[1:].ravel()
        return self.row[firsts], least, others if each else None


def _uncovered(triangles: Floats) -> Floats:
    """Those below which no other lies throughout, the least first."""
    distinct = np.unique(triangles, axis=0)
    kept = distinct[(distinct[:, None] >= distinct).all(axis=2).sum(axis=1) == 1]
    return np.asarray(kept[np.argsort(expected(kept), kind="stable")])
