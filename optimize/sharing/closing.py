"""HiGHS chooses among all the routes that a better plan could use: those within the gap of their lot's best."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from .attempt import Attempt
from .generation import LabelLimitError
from .master import Effort, choose
from .relaxation import Relaxation

_POLISH_NODES = 200
_MOST_COLUMNS = 400_000
_PROBE_NODES, _PROBE_ENTRIES = 50, 8000


class Listed(NamedTuple):
    """The pool has every route within the margin of its lot's best, as far as the contested limits tell them apart."""

    margin: float
    contested: list[int]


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
    pool, proof = relaxation.pool, attempt.proof
    if proof is None:
        return
    margin = (attempt.wanted_bound - proof.bound) / 16
    while not attempt.is_proven and len(pool.columns) < _MOST_COLUMNS:
        needed = attempt.wanted_bound - proof.bound
        margin = min(margin, needed + 1e-9 * attempt.value + 1e-6)
        listed, is_last = _list(relaxation, attempt, margin), margin >= needed
        good_enough = attempt.bound * (1 + attempt.aim)
        effort = Effort(attempt.aim) if is_last else Effort(attempt.aim, good_enough, _POLISH_NODES)
        _choose_among(relaxation, attempt, listed, effort)
        if not is_last:
            margin *= 4
        elif len(relaxation.contested) == len(listed.contested):
            return


def list_if_few(relaxation: Relaxation, attempt: Attempt) -> Listed | None:
    """With the widest margin that is of use, and leaves a choice small enough for `probe`."""
    assert attempt.proof
    pool, needed, listed = relaxation.pool, attempt.wanted_bound - attempt.proof.bound, None

    def is_small(margin: float) -> bool:
        return bool(pool.arrays().loads[:, attempt.promising(pool, margin)].nnz <= _PROBE_ENTRIES)

    if is_small(needed):
        with suppress(LabelLimitError):
            for margin in (needed / 16, needed / 4, needed + 1e-9 * attempt.value + 1e-6):
                relaxation.contested.update(range(len(pool.limits)))
                wider = _list(relaxation, attempt, margin)
                if not is_small(margin):
                    break
                listed = wider
    return listed


def probe(relaxation: Relaxation, attempt: Attempt, listed: Listed) -> None:
    """A few nodes only. It is mostly HiGHS's own cuts that raise the bound."""
    if not attempt.is_proven:
        _choose_among(relaxation, attempt, listed, Effort(attempt.aim, most_nodes=_PROBE_NODES))


def _list(relaxation: Relaxation, attempt: Attempt, margin: float) -> Listed:
    assert attempt.proof
    pool, proof, contested = relaxation.pool, attempt.proof, sorted(relaxation.contested)
    ceilings = proof.least + margin + 1e-9 * (1 + np.abs(proof.least))
    prices, tick = proof.duals.prices(pool, tracked=contested), partial(attempt.told, attempt)
    relaxation.searcher.search(prices, np.flatnonzero(pool.units), ceilings, listing=True, tick=tick)
    return Listed(margin, contested)


def _choose_among(relaxation: Relaxation, attempt: Attempt, listed: Listed, effort: Effort) -> None:
    assert attempt.proof
    pool, beyond = relaxation.pool, attempt.proof.bound + listed.margin

    def hear(units: dict[int, int] | None, bound: float) -> None:
        if units is not None and (overloaded := pool.overloaded(units)):
            relaxation.contested.update(overloaded)
            attempt.offer(pool.filled(attempt.goal, units.items()))
        elif units is not None:
            attempt.offer(pool.loading(units))
        attempt.raise_bound(min(bound, beyond))

    columns, kept = attempt.promising(pool, 1.000001 * listed.margin + 1e-6), np.array(listed.contested, np.int64)
    choose(pool, attempt.goal, columns, kept, attempt.best, effort, relaxation.searcher.limits, hear)
