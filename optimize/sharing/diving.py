"""From fractions to a plan: fixes units a few at a time, and finds routes around them."""

from math import ceil, inf

import numpy as np

from ...model.arrays import Floats
from ...model.comparing import below
from .attempt import Attempt
from .generation import Duals, Searcher
from .master import Relaxed
from .pool import Goal, Loading, Pool, wholes_and_fractions
from .relaxation import Relaxation


def dive(relaxation: Relaxation, attempt: Attempt) -> None:
    """With stranding at a price instead of a limit, so that no step can leave it without a solution."""
    pool, goal = relaxation.pool, attempt.goal
    goal = goal._replace(per_stranded=goal.per_stranded or stranding_price(pool, goal), most_stranded=inf)
    fixed = np.zeros(len(pool.columns))
    while not attempt.is_proven:
        relaxed = _around(relaxation, goal, fixed)
        if relaxed is None:
            return
        attempt.offer(plan := pool.rounded(goal, relaxed.shares))
        fixed = np.append(fixed, np.zeros(len(relaxed.shares) - len(fixed)))
        if not _fix_more(pool, goal, relaxed.shares, fixed):
            attempt.offer(repaired(relaxation.searcher, goal, plan))
            return


def repaired(searcher: Searcher, goal: Goal, plan: Loading) -> Loading:
    """Looks for routes for the stranded units in the room that the others leave."""
    pool = searcher.pool
    while plan.stranded:
        stranded = np.flatnonzero((pool.left_behind(plan.units) > 0) & pool.must_go)
        prices = Duals.of_nothing(goal).prices(pool, scarce(pool, pool.room_left(plan.units)))
        searcher.search(prices, stranded, np.full(len(pool.lots), inf))
        better = pool.filled(goal, plan.units.items())
        if not below(better.stranded, plan.stranded):
            break
        plan = better
    return plan


def scarce(pool: Pool, left: Floats) -> dict[int, float]:
    """The room left on each limit that is in use and too small for some unit."""
    return {at: left.item(at) for at in np.flatnonzero((left < pool.teu.max()) & (left < pool.room)).tolist()}


def stranding_price(pool: Pool, goal: Goal) -> float:
    """Per TEU: far above what carrying one is worth."""
    values, behind = pool.values(goal._replace(per_stranded=0.0))
    dearest = max((values / pool.teu[pool.arrays().lot]).max(initial=0), (behind / pool.teu).max(initial=0))
    return 30 * float(dearest) + 1


def _around(relaxation: Relaxation, goal: Goal, fixed: Floats) -> Relaxed | None:
    """The problem in fractions with at least these units on each column, and one round of new routes for the
    rest."""
    pool, master = relaxation.pool, relaxation.master
    for pricing in (True, False):
        lot_of, loads = pool.arrays().lot, pool.arrays().loads
        least = np.append(fixed, np.zeros(len(lot_of) - len(fixed)))
        left = pool.room - loads @ least
        tightest = np.full(len(lot_of), inf)
        np.minimum.at(tightest, np.repeat(np.arange(len(lot_of)), np.diff(loads.indptr)), left[loads.indices])
        most = least + np.floor(tightest / pool.teu[lot_of] + 1e-9)
        relaxed = master.solve(goal, relaxation.searcher.limits, least, most)
        if relaxed is None or not pricing or not fixed.any():
            break
        unfixed = np.bincount(lot_of, least, len(pool.lots)) < pool.units
        duals = Duals(goal, relaxed, tuple(master.cuts))
        relaxation.price(duals, unfixed & relaxation.dearer(relaxed), scarce(pool, left))
        if len(pool.columns) == len(lot_of):
            break
    return relaxed


def _fix_more(pool: Pool, goal: Goal, shares: Floats, fixed: Floats) -> bool:
    """Raises `fixed` on the columns that are nearest to their next whole unit. False if none is fractional."""
    lot_of, _, kg, _, loads = pool.arrays()
    whole, fractional = wholes_and_fractions(shares)
    if not len(fractional):
        return False
    in_doubt = np.zeros(len(pool.lots), np.bool_)
    in_doubt[lot_of[fractional]] = True
    fixed[:] = np.where(in_doubt[lot_of], np.maximum(fixed, whole), fixed)
    room, kg_left = pool.room - loads @ fixed, goal.cap_kg - kg @ fixed
    left = pool.units - np.bincount(lot_of, fixed, len(pool.lots))
    wanted, before = ceil(in_doubt.sum() / 3), fixed.sum()
    for number in fractional.tolist():
        lot, limits = lot_of[number], pool.limits_of[number]
        if (
            fixed.sum() - before < wanted
            and in_doubt[lot]
            and left[lot]
            and kg[number] <= kg_left
            and (room[limits] >= pool.teu[lot]).all()
        ):
            fixed[number], in_doubt[lot], kg_left = fixed[number] + 1, False, kg_left - kg[number]
            room[limits] -= pool.teu[lot]
    return bool(fixed.sum() > before)
