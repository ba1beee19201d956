"""The problem in fractions, solved roughly, by the primal-dual hybrid gradient method with Halpern's restarts (Lu and
Yang, 2024).

Where every order wants the same few departures, the simplex takes minutes, and its duals jump from round to round.
These come in a fixed time and move little, and any duals give a bound.
"""

from math import inf, sqrt
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, hstack, vstack

from ...model.arrays import Floats
from ..limits import Limits
from .cuts import Cut, cut_rows, violated_cuts
from .generation import Duals
from .master import Relaxed
from .pool import Goal, Pool

_STEPS = 100
"""Between restarts."""
_NEAR_BEST = 0.03
"""A column takes part while it is in use, or its value is within this share of its lot's best."""


class _Part(NamedTuple):
    """The columns that are near their lot's best, and the rows that those could overload."""

    rows: csr_array
    most: Floats
    totals: int
    """So many of the first rows run over the whole book."""
    lot_of: np.ndarray
    cost: Floats


class Estimate:
    """It follows the pool as that grows, and each solve starts from the last, whatever its goal was.

    Variables, in TEU: what stays behind of each lot, then what takes each column. Rows: the cap, the stranded TEU, the
    limits and the cuts. Each lot has a row too, which is an equation.
    """

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._cuts: list[Cut] = []
        self._teu, self._tolls, self._cut_tolls = np.zeros(len(pool.lots)), np.zeros(2), np.zeros(0)
        self._balance = 0.0
        """How far the tolls move in a step, against the TEU."""
        self._goal: Goal | None = None

    def tighten(self) -> None:
        """Trades the cuts that have no toll for those that the last solution breaks."""
        pool, kept = self._pool, np.flatnonzero(self._cut_tolls)
        teu = self._teu[len(pool.lots) :]
        new = violated_cuts(pool, teu / pool.teu[pool.arrays().lot[: len(teu)]])
        self._cuts = [self._cuts[at] for at in kept.tolist()] + new
        self._cut_tolls = np.append(self._cut_tolls[kept], np.zeros(len(new)))

    def solve(self, goal: Goal, limits: Limits, restarts: int) -> Duals:
        """The duals with the best bound on the routes that the pool has."""
        pool, lots = self._pool, len(self._pool.lots)
        lot_of = np.append(np.arange(lots), pool.arrays().lot)
        size, wanted = pool.teu[lot_of], pool.teu * pool.units
        on_column, behind = pool.values(goal)
        cost = np.append(behind, on_column) / size
        if _strands_nothing(goal):
            cost[:lots][pool.must_go] = inf
        rows, most = self._rows(goal, size)
        teu = _padded(self._teu, len(size))
        tolls = np.append(_padded(self._tolls, 2 + len(pool.limits)), self._cut_tolls)
        tolls[most == inf] = 0
        most[most == inf], is_kept = 0, most < inf

        def priced(tolls: Floats) -> tuple[Floats, Floats]:
            value, least = cost + tolls @ rows, np.full(lots, inf)
            np.minimum.at(least, lot_of, value)
            return value, least

        value, least = priced(tolls)
        if goal != self._goal:
            self._goal, self._balance = goal, 0.05 * float(least @ wanted / (wanted @ wanted)) or 1.0
        best = -inf, tolls, least
        for _ in range(restarts):
            limits.check()
            near = (teu > 0) | (value <= (1 + _NEAR_BEST) * least[lot_of])
            columns = np.flatnonzero(near & (cost < inf) & (wanted[lot_of] > 0))
            entries = rows[:, columns].tocsr()
            binding = np.flatnonzero(is_kept & ((tolls > 0) | (entries @ wanted[lot_of[columns]] > most)))
            part = _Part(entries[binding], most[binding], int((binding < 2).sum()), lot_of[columns], cost[columns])
            moved = self._run(part, teu[columns], tolls[binding], least)
            teu, tolls = np.zeros(len(teu)), np.zeros(len(tolls))
            teu[columns], tolls[binding] = moved
            value, least = priced(tolls)
            if (bound := float((least * wanted).sum() - (tolls * most).sum())) > best[0]:
                best = bound, tolls, least
        self._teu, (self._tolls, self._cut_tolls) = teu, np.split(tolls, [2 + len(pool.limits)])
        bound, tolls, least = best
        (per_kg, per_stranded), by_limit, by_cut = np.split(tolls, [2, 2 + len(pool.limits)])
        if _strands_nothing(goal):  # So high that no lot would stay behind.
            per_stranded = least[wanted > 0].max(initial=0)
        by_cut = by_cut * pool.room[[cut.limit for cut in self._cuts]]
        shares = (teu / size)[lots:]
        relaxed = Relaxed(bound, shares, least * pool.teu, float(per_kg), float(per_stranded), by_limit, by_cut)
        return Duals(goal, relaxed, tuple(self._cuts))

    def _rows(self, goal: Goal, size: Floats) -> tuple[csc_array, Floats]:
        """A cut is scaled to the room of its limit."""
        pool, lots = self._pool, len(self._pool.lots)
        arrays, cut_room = pool.arrays(), pool.room[[cut.limit for cut in self._cuts]]
        cuts = cut_rows(pool, self._cuts)
        cuts.data *= np.repeat(cut_room, np.diff(cuts.indptr))
        totals = [np.append(np.zeros(lots), arrays.kg), _padded(pool.teu * pool.must_go, len(size))]
        spaces = vstack([arrays.loads, cuts])
        rows = vstack([csr_array(np.array(totals)), hstack([csr_array((spaces.shape[0], lots)), spaces])], format="csc")
        rows.data /= np.repeat(size, np.diff(rows.indptr))
        stranded = inf if _strands_nothing(goal) else goal.most_stranded
        return rows, np.concatenate([[goal.cap_kg, stranded], pool.room, cut_room])

    def _run(self, part: _Part, teu: Floats, tolls: Floats, least: Floats) -> tuple[Floats, Floats]:
        """One restart's steps. Their lengths are those of Pock and Chambolle, shortened to allow for the totals."""
        (rows, most, totals, lot_of, cost), wanted = part, self._pool.teu * self._pool.units
        count, lots = len(teu), len(wanted)
        by_lot = csr_array((np.ones(count), (lot_of, np.arange(count))), shape=(lots, count))
        sparse = vstack([rows[totals:], by_lot], format="csr")
        step = 1 / sparse.sum(axis=0)
        dense = rows[:totals].toarray()
        # Less its lots' means, a row over the whole book no longer pulls against the lots' own rows.
        means = (by_lot @ (dense * step).T).T / np.maximum(by_lot @ step, 1e-30)
        dense -= means[:, lot_of]
        sums = np.append(4 * (dense**2 * step).sum(axis=1), sparse.sum(axis=1))
        toll_step = 0.8 / np.where(sums > 1e-12, sums, 1.0)
        matrix = vstack([csr_array(dense), sparse], format="csr")
        right = np.concatenate([most[:totals] - (means * wanted).sum(axis=1), most[totals:], wanted])
        start = np.append(tolls, np.where(wanted > 0, (tolls[:totals, None] * means).sum(axis=0) - least, 0))
        down, up = step / self._balance, toll_step * self._balance
        forth, back = diags_array(up) @ matrix, (diags_array(down) @ matrix.T).tocsr()
        cost, right, signed = down * cost, up * right, len(tolls)
        x, y = teu, start
        for done in range(1, _STEPS + 1):
            new_x = np.maximum(x - cost - back @ y, 0)
            far_x = 2 * new_x - x
            new_y = y + forth @ far_x - right
            np.maximum(new_y[:signed], 0, out=new_y[:signed])
            share = done / (done + 1)
            x, y = teu + share * (far_x - teu), start + share * (2 * new_y - y - start)
        went, rose = ((new_x - teu) ** 2 / step).sum(), ((new_y - start) ** 2 / toll_step).sum()
        if went > 1e-12 and rose > 1e-12:
            self._balance *= min(max(sqrt(sqrt(rose / went) / self._balance), 0.5), 2.0)
        return new_x, new_y[:signed]


def _strands_nothing(goal: Goal) -> bool:
    return goal.most_stranded < 1e-8


def _padded(values: Floats, length: int) -> Floats:
    return np.append(values, np.zeros(length - len(values)))
