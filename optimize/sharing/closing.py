"""HiGHS chooses among all the routes that a better plan could use: those within the gap of their lot's best."""

import numpy as np

from .attempt import Attempt
from .master import Effort, choose
from .relaxation import Relaxation

_POLISH_NODES = 200
_MOST_COLUMNS = 400_000


def polish(relaxation: Relaxation, attempt: Attempt) -> None:
    """On the routes that the pool has, so it gives no bound."""
    pool = relaxation.pool
    if attempt.proof is None:
        return

    def hear(units: dict[int, int] | None, bound: float) -> None:
        if units is not None and not pool.overloaded(units):
            attempt.offer(pool.loading(units))
        attempt.told(attempt)

    columns = attempt.promising(pool, attempt.value - attempt.proof.bound)
    effort = Effort(attempt.gap / 3, attempt.bound * (1 + attempt.aim), _POLISH_NODES)
    kept = np.arange(len(pool.limits))
    choose(pool, attempt.goal, columns, kept, attempt.best, effort, relaxation.searcher.limits, hear)


def close(relaxation: Relaxation, attempt: Attempt) -> None:
    """Lists those routes. The margin grows, so that a good plan and a fair bound come long before the hardest round.

    The listing minds only the contested limits, and so does HiGHS: that is a relaxation, and its bound holds. A
    limit that its plan overloads is contested from then on.
    """
    pool, searcher, proof = relaxation.pool, relaxation.searcher, attempt.proof
    if proof is None:
        return
    margin = (attempt.wanted_bound - proof.bound) / 16
    while not attempt.is_proven and len(pool.columns) < _MOST_COLUMNS:
        needed = attempt.wanted_bound - proof.bound
        margin, contested = min(margin, needed + 1e-9 * attempt.value + 1e-6), sorted(relaxation.contested)
        ceilings = proof.least + margin + 1e-9 * (1 + np.abs(proof.least))
        prices = proof.duals.prices(pool, tracked=contested)
        searcher.search(prices, np.flatnonzero(pool.units), ceilings, listing=True, tick=lambda: attempt.told(attempt))

        def hear(units: dict[int, int] | None, bound: float, beyond: float = proof.bound + margin) -> None:
            if units is not None and (overloaded := pool.overloaded(units)):
                relaxation.contested.update(overloaded)
                attempt.offer(pool.filled(attempt.goal, units.items()))
            elif units is not None:
                attempt.offer(pool.loading(units))
            attempt.raise_bound(min(bound, beyond))

        is_last, columns = margin >= needed, attempt.promising(pool, 1.000001 * margin + 1e-6)
        good_enough = attempt.bound * (1 + attempt.aim)
        effort = Effort(attempt.aim) if is_last else Effort(attempt.aim, good_enough, _POLISH_NODES)
        choose(pool, attempt.goal, columns, np.array(contested, np.int64), attempt.best, effort, searcher.limits, hear)
        if not is_last:
            margin *= 4
        elif len(relaxation.contested) == len(contested):
            return
