"""A good plan and a bound for a large book, in an effort that is counted in steps, and so is the same on every run."""

from math import inf

import numpy as np

from .annealing import Annealer
from .attempt import Attempt
from .blending import blended
from .closing import list_if_few, probe
from .diving import repaired, stranding_price
from .estimate import Estimate
from .relaxation import Relaxation

HASTY_GAP = 0.008
"""Enough for a point of the front, or for a start."""
_PARTS, _MOST_SEARCHES, _MOST_CUT_ROUNDS, _MOST_PROOFS = 4, 10, 4, 4
_SLACK_IN_TOLLS = 0.02
"""Whole orders leave a gap of about a fifth of what the room is worth, so a bound need not be much closer."""
_MOVES_PER_COLUMN, _MOST_MOVES, _MOST_RUNS, _LOTS_PER_RUN = 150, 1_000_000, 12, 5
_RUNS_MOVES = 3_000_000
"""A small pool gets several short runs in so many moves, since the best of their parts beat one long run."""
_WIDE_GAP = 0.012
"""A large one gets a short run, and a slow one if that leaves such a gap."""


def solve_hastily(relaxation: Relaxation, estimate: Estimate, attempt: Attempt) -> None:
    _bound(relaxation, estimate, attempt)
    _anneal(relaxation, attempt)
    if not attempt.is_proven and (listed := list_if_few(relaxation, attempt)):
        _anneal(relaxation, attempt)
        probe(relaxation, attempt, listed)


def _bound(relaxation: Relaxation, estimate: Estimate, attempt: Attempt) -> None:
    """Until new routes and cuts no longer promise much, beside the gap that is to be expected. The lots are searched
    for in parts, with new tolls for each, or they would all turn to the same free departures."""
    pool, goal, limits = relaxation.pool, attempt.goal, relaxation.searcher.limits
    little, turns = max(0.15 * attempt.gap, 5e-4), iter(range(_PARTS * _MOST_SEARCHES))
    duals = estimate.solve(goal, limits, 4)

    def is_little(gain: float) -> bool:
        return gain < max(little * duals.relaxed.value, _SLACK_IN_TOLLS * duals.worth_of_room(pool))

    for _ in range(_MOST_PROOFS):
        for turn in turns:
            if turn % 2 == 0:
                estimate.tighten()
            duals = estimate.solve(goal, limits, 2)
            part = (np.arange(len(pool.lots)) % _PARTS == turn % _PARTS) & (pool.units > 0)
            if is_little(_PARTS * (duals.relaxed.lot_duals - relaxation.price(duals, part))[part] @ pool.units[part]):
                break
        for _ in range(_MOST_CUT_ROUNDS):
            estimate.tighten()
            before, duals = duals.relaxed.value, estimate.solve(goal, limits, 4)
            if abs(duals.relaxed.value - before) < little / 2 * before:
                break
        relaxation.prove(attempt, duals)
        if attempt.is_proven or is_little((duals.relaxed.value - attempt.bound) / 1.5):
            return


def _anneal(relaxation: Relaxation, attempt: Attempt) -> None:
    pool, searcher, goal, proof = relaxation.pool, relaxation.searcher, attempt.goal, attempt.proof
    if proof is None or attempt.is_proven:
        return
    priced = goal._replace(per_kg=goal.per_kg + proof.duals.relaxed.per_kg, cap_kg=inf)
    start = repaired(searcher, priced, pool.rounded(priced, proof.duals.relaxed.shares))
    attempt.offer(start)
    if not start.keeps(priced):
        start = attempt.best
    moves = min(_MOVES_PER_COLUMN * len(pool.columns), _MOST_MOVES)
    annealer = Annealer(searcher, goal, proof, moves)
    carrying = goal._replace(per_stranded=stranding_price(pool, priced))

    def run(slowness: int, stops: int) -> None:
        for plan in () if attempt.is_proven else annealer.run(start, slowness, stops):
            attempt.offer(plan)
            attempt.offer(blended(pool, carrying, attempt.best, plan))

    if moves < _MOST_MOVES:
        for _ in range(min(_RUNS_MOVES // max(moves, 1), _MOST_RUNS, 1 + len(pool.lots) // _LOTS_PER_RUN)):
            run(slowness=1, stops=0)
    else:
        before = attempt.value - attempt.bound
        run(slowness=1, stops=2)
        is_stuck = goal.cap_kg < inf and attempt.value - attempt.bound > 0.8 * before
        if attempt.value > (1 + _WIDE_GAP) * attempt.bound and not is_stuck:
            run(slowness=6, stops=9)
    if goal.cap_kg < inf:
        attempt.offer(annealer.under_cap(attempt.best))
