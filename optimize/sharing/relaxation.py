"""The problem in fractions, solved by column generation with cuts. Its duals give a bound."""

import numpy as np

from ...model.arrays import Floats
from .attempt import Attempt, Proof
from .cuts import violated_cuts
from .generation import Duals, Searcher
from .master import Master, Relaxed

_NEAR = 1.01
"""Cuts slow the master down, so they wait until its value is this close to the bound."""
_CUT_ROUNDS, _QUICK_ROUNDS = 8, 6


class Relaxation:
    def __init__(self, searcher: Searcher) -> None:
        self.pool, self.searcher, self.master = searcher.pool, searcher, Master(searcher.pool)
        self.contested: set[int] = set()
        """The limits that a listing must mind."""
        self._priced_at = np.zeros(len(self.pool.lots))

    def relax(self, attempt: Attempt) -> None:
        """Only a round that searches for every lot gives a bound. Between those, cuts are added, and routes for the
        lots that have become dearer."""
        pool, goal, cut_rounds, quick_rounds = self.pool, attempt.goal, _CUT_ROUNDS, 0
        self._priced_at[:] = 0
        while relaxed := self.master.solve(goal, self.searcher.limits):
            self.contested.update(np.flatnonzero(relaxed.limit_duals).tolist())
            attempt.offer(pool.rounded(goal, relaxed.shares))
            before, duals = len(pool.columns), Duals(goal, relaxed, tuple(self.master.cuts))
            dearer = self.dearer(relaxed)
            if quick_rounds < _QUICK_ROUNDS and 0 < dearer.sum() < len(dearer) / 2:
                self.price(duals, dearer)
            is_near = attempt.proof and relaxed.value < _NEAR * attempt.bound
            settled = len(pool.columns) == before or quick_rounds >= 2
            cuts = violated_cuts(pool, relaxed.shares) if cut_rounds and settled and is_near else []
            self.master.cuts += cuts
            self.contested.update(cut.limit for cut in cuts)
            cut_rounds -= bool(cuts)
            if (cuts or len(pool.columns) > before) and quick_rounds < _QUICK_ROUNDS:
                quick_rounds += 1
                continue
            quick_rounds, is_first = 0, attempt.proof is None
            self.prove(attempt, duals)
            converged = len(pool.columns) == before or relaxed.value - attempt.bound < 0.1 * attempt.gap * attempt.bound
            if attempt.is_proven or (converged and not cuts and not is_first):
                return

    def prove(self, attempt: Attempt, duals: Duals) -> None:
        """Searches for every lot at these prices, which gives a bound."""
        pool = self.pool
        self.contested.update(np.flatnonzero(duals.relaxed.limit_duals).tolist(), (cut.limit for cut in duals.cuts))
        least = self.price(duals, pool.units > 0)
        proof = Proof(float(least @ pool.units) - duals.worth_of_room(pool) - duals.worth_of_totals, duals, least)
        attempt.proof = max(filter(None, (proof, attempt.proof)), key=lambda one: one.bound)
        attempt.raise_bound(proof.bound)

    def dearer(self, relaxed: Relaxed) -> np.ndarray:
        """The lots whose dual has risen since they were last searched for."""
        return np.asarray((relaxed.lot_duals > 1.002 * self._priced_at) & (self.pool.units > 0))

    def price(self, duals: Duals, wanted: np.ndarray, room_left: dict[int, float] | None = None) -> Floats:
        """Adds each wanted lot's best route if it beats the lot's dual. Gives a bound on each lot's least value."""
        pool, goal, relaxed = self.pool, duals.goal, duals.relaxed
        ceilings = relaxed.lot_duals - 1e-9 - 2e-10 * np.abs(relaxed.lot_duals)
        floor = pool.floors(goal)
        found = self.searcher.search(
            duals.prices(pool, room_left), np.flatnonzero(wanted & (floor < ceilings)), ceilings
        )
        self._priced_at[wanted] = relaxed.lot_duals[wanted]
        values, behind = duals.values(pool)
        least = np.minimum(np.maximum(ceilings, np.minimum(floor, behind)), behind)
        for lot, columns in found.items():
            least[lot] = values[columns].min(initial=least[lot])
        return np.asarray(least)
