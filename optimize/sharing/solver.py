"""The steps to the best plan for one goal: a bound, a first plan, better ones, and then the proof."""

from math import inf

from .attempt import Attempt
from .closing import close, polish
from .diving import dive
from .estimate import Estimate
from .haste import HASTY_GAP, solve_hastily
from .neighbourhoods import improve
from .relaxation import Relaxation


def solve(relaxation: Relaxation, attempt: Attempt) -> None:
    pool, has_cap = relaxation.pool, attempt.goal.cap_kg < inf
    if pool.is_large and attempt.goal.per_cost and (has_cap or pool.units.max() <= 1):
        # Whole orders round badly. A cap ties all lots together: the simplex is slow, and rounding strands the last.
        gap, attempt.gap = attempt.gap, max(attempt.gap, HASTY_GAP if has_cap else HASTY_GAP / 2)
        solve_hastily(relaxation, Estimate(pool), attempt)
        attempt.gap = gap
        if attempt.is_proven:
            return
    relaxation.relax(attempt)
    for step in (dive, improve, polish, close) if pool.is_large else (dive, polish, close):
        if not attempt.is_proven:
            step(relaxation, attempt)
