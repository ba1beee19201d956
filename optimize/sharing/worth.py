"""What more room would be worth: the saving of a plan that is made with room for one more unit on one space.

A dual of the problem in fractions will not do. It is one of many, and whole orders do not move for a fraction.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from ...model.comparing import below
from ...model.pricing import price_routes
from ...model.spaces import Space, with_room_on
from ..limits import Limits
from ..solver import Solver
from .master import rechoose
from .pool import Goal, Loading, Pool
from .sharer import Outcome, Sharer

_SOLVED_ANEW = 10
"""Up to so many lots, routes are searched for anew with each space widened. Beyond, the known ones have to do."""
_MOVED, _COLUMNS_EACH = 20, 40
"""So many lots may move for one space, each among so many of its routes."""


class Worth(NamedTuple):
    more_teu: float = 0.0
    """The room that the better plan needs beyond what there is."""
    saves: float = 0.0
    strands_teu: float = 0.0
    """Stranded cargo that lacks room here. It has no price, so nothing is said of money then."""

    @property
    def per_teu(self) -> float | None:
        if self.strands_teu:
            return None
        return self.saves / self.more_teu if self.more_teu else 0.0


def worth_of_room(sharer: Sharer, goal: Goal, plan: Loading, gap: float) -> dict[Space, Worth]:
    """For each shared space of the plan that some unit does not fit on. It adds to the pool."""
    pool, limits, goal = sharer.pool, sharer.searcher.limits, goal._replace(most_stranded=plan.stranded + 1e-9)
    left, used = pool.room_left(plan.units), {at for number in plan.units for at in pool.limits_of[number]}
    tight = [at for at in sorted(used) if not pool.limits[at].owner and below(left[at], pool.teu.max())]
    if len(pool.lots) <= _SOLVED_ANEW:
        for at in tight:
            with _widened(pool, at, pool.teu.max() - left[at]):
                sharer.solve(Outcome(goal._replace(most_stranded=inf), plan), gap)
    moves = _Moves(pool, goal, plan, _wishes(pool, goal, tight, limits))
    return {pool.limits[at].space: moves.worth(at, limits) for at in tight}


@contextmanager
def _widened(pool: Pool, at: int, teu: float) -> Iterator[None]:
    limit = pool.limits[at]
    pool.limits[at] = limit._replace(room=limit.room + teu)
    try:
        yield
    finally:
        pool.limits[at] = limit


def _wishes(pool: Pool, goal: Goal, tight: list[int], limits: Limits) -> dict[int, int]:
    """By lot, the column that it would take alone if these spaces had no limit. No other search offers a unit a space
    that is too small for it even when empty."""
    finder, value = pool.finder, pool.values(goal).on_column
    wishes = {lot: min(columns, key=value.item) for lot, columns in pool.corners.items() if columns}
    roomy = with_room_on(finder.network, [pool.limits[at].space for at in tight])
    for number in np.flatnonzero(pool.teu > min((pool.limits[at].room for at in tight), default=inf)).tolist():
        shipment = pool.lots[number].shipment(finder.network, finder.measure)
        solver = Solver(replace(shipment, network=roomy), "search", limits)
        found = solver.best(finder.confidence, 1000 * goal.per_charged_kg, None)
        for route in price_routes(shipment, [route.rides for route in found.routes]):
            wishes[number] = pool.add(finder.column(number, route))
    return wishes


class _Moves:
    """Who would move where, if there were room."""

    def __init__(self, pool: Pool, goal: Goal, plan: Loading, wishes: dict[int, int]) -> None:
        self._pool, self._goal, self._plan = pool, goal, plan
        (value, behind), lot_of = pool.values(goal), pool.arrays().lot
        self._left, unserved = pool.room_left(plan.units), pool.left_behind(plan.units)
        stranded = unserved * pool.teu * [lot.must_go for lot in pool.lots]
        self._price = 1e3 * float(value.max(initial=0) + behind.max(initial=0) + 1) / pool.teu.min()
        worst = np.where(unserved > 0, behind + self._price * stranded, -inf)
        self._on: dict[int, list[int]] = defaultdict(list)
        for number in plan.units:
            self._on[lot_of.item(number)].append(number)
            worst[lot_of[number]] = max(worst[lot_of[number]], value[number])
        self._gain = (worst[lot_of] - value) / pool.teu[lot_of]
        self._options: dict[int, list[int]] = defaultdict(list)
        self._wanting: dict[int, dict[int, int]] = defaultdict(dict)
        """By limit and lot, the keenest first: its best column that lacks room there."""
        for number in np.argsort(-self._gain, kind="stable").tolist():
            self._options[lot_of.item(number)].append(number)
            for at in self._lacking(number):
                self._wanting[at].setdefault(lot_of.item(number), number)
        self._strands: dict[int, float] = defaultdict(float)
        for lot, number in wishes.items():
            for at in self._lacking(number):
                self._strands[at] += stranded.item(lot)

    def _lacking(self, number: int) -> list[int]:
        teu = self._pool.teu.item(self._pool.columns[number].lot)
        return [at for at in self._pool.limits_of[number] if below(self._left.item(at), teu)]

    def worth(self, at: int, limits: Limits) -> Worth:
        pool, plan, goal, lots = self._pool, self._plan, self._goal, self._around(at)
        if self._strands[at] or not any(self._gain[self._options[lot][0]] > 1e-9 for lot in lots):
            return Worth(strands_teu=self._strands[at])
        limits.check()
        wanted = [self._wanting[at][lot] for lot in lots if lot in self._wanting[at]]
        known = (number for lot in lots for number in (*self._options[lot][:_COLUMNS_EACH], *self._on[lot]))
        columns, moved = np.array(sorted({*wanted, *known})), np.array(sorted(lots))
        lacks = {pool.teu.item(pool.columns[number].lot) - self._left.item(at) for number in wanted}
        for more_teu in sorted({min(lacks), max(lacks)} if lacks else ()):
            with _widened(pool, at, more_teu):
                units = rechoose(pool, goal._replace(per_stranded=self._price), plan, moved, columns, limits)
            better = pool.loading(units or plan.units)
            if pool.overloaded(better.units) != [at]:
                continue
            if below(better.stranded, plan.stranded):
                return Worth(strands_teu=plan.stranded - better.stranded)
            if below(better.value(goal), plan.value(goal)):
                return Worth(-pool.room_left(better.units).item(at), plan.value(goal) - better.value(goal))
        return Worth()

    def _around(self, at: int) -> list[int]:
        """Those who want this space, and then those who want the room that they would leave."""
        if len(self._pool.lots) <= _MOVED:
            return [lot for lot in range(len(self._pool.lots)) if self._options[lot]]
        lots = list(self._wanting[at])[: _MOVED // 3]
        for lot in lots:
            for freed in (limit for number in self._on[lot] for limit in self._pool.limits_of[number]):
                lots += [other for other in list(self._wanting[freed])[:2] if other not in lots][: _MOVED - len(lots)]
        return lots
