"""A good plan and a bound for a large book, in an effort that is counted in steps, and so is the same on every run."""

from math import inf

from .annealing import Annealer
from .attempt import Attempt
from .blending import blended
from .closing import list_if_few, probe
from .diving import repaired, stranding_price
from .estimate import Estimate
from .relaxation import Relaxation

HASTY_GAP = 0.008
"""Enough for a point of the front, or for a start."""
_MOST_SEARCHES, _MOST_CUT_ROUNDS = 8, 4
_MOVES_PER_COLUMN, _MOST_MOVES, _MOST_RUNS, _LOTS_PER_RUN = 150, 2_000_000, 12, 5
_RUNS_MOVES = 3_000_000
"""A small pool gets several short runs in so many moves, since the best of their parts beat one long run.
A large one gets a short run and a slow one."""


def solve_hastily(relaxation: Relaxation, estimate: Estimate, attempt: Attempt) -> None:
    _bound(relaxation, estimate, attempt)
    _anneal(relaxation, attempt)
    if not attempt.is_proven and (listed := list_if_few(relaxation, attempt)):
        _anneal(relaxation, attempt)
        probe(relaxation, attempt, listed)


def _bound(relaxation: Relaxation, estimate: Estimate, attempt: Attempt) -> None:
    """Until new routes and cuts no longer promise much, beside the gap that is left."""
    goal, limits, little = attempt.goal, relaxation.searcher.limits, max(0.15 * attempt.gap, 5e-4)
    for _ in range(_MOST_SEARCHES):
        duals = estimate.solve(goal, limits, 4)
        for _ in range(_MOST_CUT_ROUNDS):
            estimate.tighten()
            before, duals = duals.relaxed.value, estimate.solve(goal, limits, 4)
            if abs(duals.relaxed.value - before) < little / 2 * before:
                break
        relaxation.prove(attempt, duals)
        if attempt.is_proven or duals.relaxed.value < (1 + little) * attempt.bound:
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
    annealer = Annealer(pool, goal, proof, moves, searcher.limits)
    carrying = goal._replace(per_stranded=stranding_price(pool, priced))
    runs = min(_RUNS_MOVES // max(moves, 1), _MOST_RUNS, 1 + len(pool.lots) // _LOTS_PER_RUN)
    for slowness in [1] * runs if 3 * moves <= _RUNS_MOVES else (1, 3):
        if attempt.is_proven:
            return
        for plan in annealer.run(start, slowness):
            attempt.offer(plan)
            attempt.offer(blended(pool, carrying, attempt.best, plan))
    if goal.cap_kg < inf:
        attempt.offer(annealer.under_cap(attempt.best))
