"""Improves a plan a few lots at a time: HiGHS places those that compete for the same spaces anew, around the rest."""

from collections import defaultdict, deque
from collections.abc import Iterator
from math import inf

import numpy as np

from ...model.arrays import Floats
from ..limits import Limits
from .attempt import Attempt
from .master import rechoose
from .pool import Goal, Loading, Pool
from .relaxation import Relaxation

_SIZES = (30, 60, 100)
"""In lots."""


def improve(relaxation: Relaxation, attempt: Attempt) -> None:
    """In ever larger neighbourhoods, for as long as that narrows the gap."""
    pool, limits, proof = relaxation.pool, relaxation.searcher.limits, attempt.proof
    if proof is None or attempt.is_proven:
        return
    reduced = proof.reduced_costs(pool)
    for size in _SIZES:
        before = attempt.value - proof.bound
        columns = attempt.promising(pool, before / 4)
        for plan in _improved_plans(pool, attempt.goal, attempt.best, columns, reduced, size, limits):
            attempt.offer(plan)
            if attempt.is_proven:
                return
        if attempt.value - proof.bound > 0.95 * before:
            return


def _improved_plans(
    pool: Pool, goal: Goal, plan: Loading, columns: np.ndarray, reduced: Floats, size: int, limits: Limits
) -> Iterator[Loading]:
    """One sweep, from the lots that are furthest from their best. `reduced` gives each column's reduced cost, and only
    `columns` are tried."""
    lot_of = pool.arrays().lot
    options, wanting = defaultdict(list), defaultdict(list)
    for number in columns[np.argsort(reduced[columns], kind="stable")].tolist():
        options[lot_of.item(number)].append(number)
        for limit in pool.limits_of[number]:
            wanting[limit].append(number)
    value, behind = pool.values(goal)
    regret = pool.left_behind(plan.units) * np.where(pool.must_go, 1e12, behind)
    for number, count in plan.units.items():
        regret[lot_of[number]] += count * value[number]
    regret -= np.minimum(pool.floors(goal), np.where(pool.must_go, inf, behind)) * pool.units
    done: set[int] = set()
    for seed in np.argsort(-regret, kind="stable")[: int((regret > 1e-6).sum())].tolist():
        if seed in done:
            continue
        limits.check()
        lots = _around(pool, plan, seed, options, wanting, size)
        done.update(lots[: size // 2])
        free = sorted({number for lot in lots for number in options[lot]})
        units = rechoose(pool, goal, plan, np.array(sorted(lots)), np.array(free, np.int64), limits)
        if units is not None and not pool.overloaded(units):
            better = pool.loading(units)
            if better.keeps(goal) and better.value(goal) < plan.value(goal) * (1 - 1e-12):
                plan = better
                yield plan


def _around(
    pool: Pool, plan: Loading, seed: int, options: dict[int, list[int]], wanting: dict[int, list[int]], size: int
) -> list[int]:
    """Outwards from one lot: those on the spaces that it could use, and the keenest of those that want them."""
    lots, waiting, seen = {seed: None}, deque([seed]), set()
    while waiting and len(lots) < size:
        own = options[waiting.popleft()]
        for number in [one for at, one in enumerate(own) if at < 2 or one in plan.units]:
            for limit in pool.limits_of[number]:
                if limit not in seen:
                    seen.add(limit)
                    on_it = [other for other in wanting[limit] if other in plan.units]
                    keen = [other for other in wanting[limit] if other not in plan.units]
                    for lot in (pool.columns[other].lot for other in on_it[-8:] + keen[:2]):
                        if lot not in lots and len(lots) < size:
                            lots[lot] = None
                            waiting.append(lot)
    return list(lots)
