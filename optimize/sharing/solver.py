"""The steps to the best plan for one goal: a bound, a first plan, better ones, and then the proof."""

from dataclasses import replace
from math import inf

from .attempt import Attempt
from .closing import close, polish
from .diving import dive
from .neighbourhoods import SIZES, improve
from .relaxation import Relaxation

_HASTY_GAP, _HASTY_STEPS = 0.005, 30_000


def solve(relaxation: Relaxation, attempt: Attempt, patient: bool = True) -> None:
    """Unless `patient`, a large problem is left with the gap that a bounded effort reaches."""
    if relaxation.pool.is_large and not patient:
        _solve_hastily(relaxation, attempt)
        return
    relaxation.relax(attempt)
    for step in (dive, improve, polish, close) if relaxation.pool.is_large else (dive, polish, close):
        if not attempt.is_proven:
            step(relaxation, attempt)


def _solve_hastily(relaxation: Relaxation, attempt: Attempt) -> None:
    """A cap ties all lots together and makes rounding hard. Its dual, as a price, gives a plan close to it."""
    attempt.gap, relaxation.most_steps = max(attempt.gap, _HASTY_GAP), relaxation.master.steps + _HASTY_STEPS
    relaxation.relax(attempt)
    goal, proof, priced = attempt.goal, attempt.proof, attempt
    if proof and (price := proof.duals.relaxed.per_kg):
        proof = proof._replace(bound=proof.bound + price * goal.cap_kg)
        goal = goal._replace(per_kg=goal.per_kg + price, cap_kg=inf)
        priced = replace(attempt, goal=goal, bound=proof.bound, proof=proof, told=lambda _: attempt.told(attempt))
    if not attempt.is_proven:
        dive(relaxation, priced)
        improve(relaxation, priced, [min(SIZES)])
        attempt.offer(priced.best)
        attempt.near_miss = priced.best
