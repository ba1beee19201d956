"""What more room would be worth: the saving of a plan that is made with room for one more unit on one space.

A dual of the problem in fractions will not do. It is one of many, and whole orders do not move for a fraction.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import fsum, inf
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from ...model.comparing import below
from ...model.fuzzy import TOLERANCE
from ...model.pricing import price_routes
from ...model.spaces import Space, with_room_on
from ..limits import Limits
from ..search import backend
from ..solver import Solver
from .annealing import options_in, seated
from .master import rechoose
from .moves import Round, Seating, make_moves
from .pool import Goal, Loading, Pool
from .sharer import Outcome, Sharer

_SOLVED_ANEW = 10
"""Up to so many lots, routes are searched for anew with each space widened. Beyond, the known ones have to do."""
_PLACED_ANEW, _COLUMNS_EACH = 20, 40
"""Up to so many lots, HiGHS places them all anew, each among so many of its routes. Beyond, units move in chains."""
_TRIES, _WAVES = 8, 3
"""How often a chain is tried from each route, and how often the room that is freed is offered to others."""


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
    largest = pool.teu.max(initial=0)
    tight = [at for at in sorted(used) if not pool.limits[at].owner and below(left[at], largest)]
    if len(pool.lots) <= _SOLVED_ANEW:
        for at in tight:
            with _widened(pool, at, largest - left[at]):
                sharer.solve(Outcome(goal._replace(most_stranded=inf), plan), gap)
    moves = _Moves(pool, goal, plan, _wishes(pool, goal, tight, limits))
    return {pool.limits[at].space: moves.worth(at, limits) for at in tight}


@contextmanager
def _widened(pool: Pool, at: int, teu: float) -> Iterator[None]:
    room = pool.rooms[at]
    pool.rooms[at] = room + teu
    try:
        yield
    finally:
        pool.rooms[at] = room


def _wishes(pool: Pool, goal: Goal, tight: list[int], limits: Limits) -> dict[int, int]:
    """By lot, the column that it would take alone if these spaces had no limit. No other search offers a unit a space
    that is too small for it even when empty."""
    finder, value = pool.finder, pool.values(goal).on_column
    wishes = {lot: min(columns, key=value.item) for lot, columns in pool.corners.items() if columns}
    roomy = with_room_on(finder.network, [pool.limits[at].space for at in tight])
    for number in np.flatnonzero(pool.teu > min((pool.rooms[at] for at in tight), default=inf)).tolist():
        shipment = pool.lots[number].shipment(finder.network, finder.measure)
        solver = Solver(replace(shipment, network=roomy), "search", limits)
        found = solver.best(finder.confidence, 1000 * goal.per_charged_kg, None)
        for route in price_routes(shipment, [route.rides for route in found.routes]):
            wishes[number] = pool.add(finder.column(number, route))
    return wishes


class _Moves:
    """Who would move where, if there were room. A plan is given by its units on each of the annealer's options."""

    def __init__(self, pool: Pool, goal: Goal, plan: Loading, wishes: dict[int, int]) -> None:
        (value, behind), lots, lot_of = pool.values(goal), len(pool.lots), pool.arrays().lot
        price = 1e3 * float(value.max(initial=0) + behind.max(initial=0) + 1) / pool.teu.min()
        self._pool, self._goal, self._plan = pool, goal._replace(per_stranded=price), plan
        self._options, self._left = options_in(pool), pool.room_left(plan.units)
        self._seating = seated(pool, self._options, plan)
        self._own, self._stranding = np.append(behind, value), np.append(pool.teu * pool.must_go, np.zeros(len(value)))
        self._value, whose = self._own + price * self._stranding, np.append(np.arange(lots), lot_of)
        self._ranked, worst = np.lexsort([self._value, whose]), np.full(lots, -inf)
        np.maximum.at(worst, whose, np.where(self._seating.units > 0, self._value, -inf))
        self._gain = (worst[lot_of] - value) / pool.teu[lot_of]
        self._wanting: dict[int, list[int]] = defaultdict(list)
        """By limit, the keenest first: the columns that lack room there."""
        for number in np.argsort(-self._gain, kind="stable").tolist():
            for at in self._lacking(number):
                self._wanting[at].append(number)
        self._strands: dict[int, float] = defaultdict(float)
        for lot, number in wishes.items():
            for at in self._lacking(number) if pool.lots[lot].must_go else ():
                self._strands[at] += self._seating.units.item(lot) * pool.teu.item(lot)

    def _lacking(self, number: int) -> list[int]:
        teu = self._pool.teu.item(self._pool.columns[number].lot)
        return [at for at in self._pool.limits_of[number] if below(self._left.item(at), teu)]

    def worth(self, at: int, limits: Limits) -> Worth:
        pool, is_few = self._pool, len(self._pool.lots) <= _PLACED_ANEW
        if self._strands[at] or self._gain.max(initial=0) <= 1e-9:
            return Worth(strands_teu=self._strands[at])
        limits.check()
        wanted = self._wanting[at] if is_few else self._keen([at])
        lacks = {pool.teu.item(pool.columns[number].lot) - self._left.item(at) for number in wanted}
        for more_teu in sorted({min(lacks), max(lacks)} if lacks else ()):
            units, left = self._placed_anew(at, more_teu, limits) if is_few else self._moved(at, more_teu)
            if np.flatnonzero(left < -TOLERANCE).tolist() != [at]:
                continue
            changed = np.flatnonzero(units != self._seating.units)
            fewer = self._seating.units[changed] - units[changed]
            carried, saves = (fsum(fewer * each[changed]) for each in (self._stranding, self._own))
            if below(self._plan.stranded - carried, self._plan.stranded):
                return Worth(strands_teu=carried)
            if below(self._plan.cost - saves, self._plan.cost):
                return Worth(-left.item(at), saves)
        return Worth()

    def _placed_anew(self, at: int, more_teu: float, limits: Limits) -> tuple[Floats, Floats]:
        """Also the room that is left of what there really is."""
        pool, plan, lot_of = self._pool, self._plan, self._pool.arrays().lot
        known, wanting = set(plan.units), {lot_of.item(number): number for number in reversed(self._wanting[at])}
        for lot in range(len(pool.lots)):
            own = np.flatnonzero(lot_of == lot)
            known.update(own[np.argsort(-self._gain[own], kind="stable")][:_COLUMNS_EACH].tolist())
        with _widened(pool, at, more_teu):
            columns = np.array(sorted({*known, *wanting.values()}))
            units = rechoose(pool, self._goal, plan, np.unique(lot_of), columns, limits) or plan.units
        return np.append(pool.left_behind(units), pool.counts(units)), pool.room_left(units)

    def _moved(self, at: int, more_teu: float) -> tuple[Floats, Floats]:
        """First those who want this space move, and then those who want the room that they leave."""
        seating, lots, freed = Seating(*map(np.copy, self._seating)), len(self._pool.lots), [at]
        left, kg_left = seating.left[lots:], self._goal.cap_kg - self._plan.kg
        left[at] += more_teu + TOLERANCE / 2
        for wave in range(1, _WAVES + 1):
            if not (keen := self._keen(freed)):
                break
            tried, before = np.tile(lots + np.array(keen), _TRIES), left.copy()
            more_kg = float((seating.units - self._seating.units) @ self._options.kg) if kg_left < inf else 0.0
            this = Round(self._value, self._ranked, tried, np.full(len(tried), -1e-6), kg_left - more_kg, wave)
            backend.run(make_moves, 0, self._options, seating, this)
            freed = np.flatnonzero(left > before + TOLERANCE).tolist()
        left[at] -= more_teu + TOLERANCE / 2
        return seating.units, left

    def _keen(self, limits: list[int]) -> list[int]:
        """The columns that lack room on these limits, and would be a gain."""
        wanting = (number for at in limits for number in self._wanting[at][:_COLUMNS_EACH])
        return [number for number in wanting if self._gain.item(number) > 1e-9]
