"""Improves a plan by simulated annealing on the routes that the pool has, and on those that fit between the others.

Each unit pays part of the tolls, so that room which it frees counts before another takes it. A cap becomes a price,
which rises while the plan is over the cap and falls while it is under.
"""

from collections.abc import Iterator
from math import inf

import numpy as np
from scipy.sparse import csc_array, csr_array, hstack, vstack

from ...model.arrays import Floats
from ..search import backend
from .attempt import Proof
from .diving import scarce, stranding_price
from .generation import Searcher
from .moves import MOST_MOVED, Options, Round, Seating, make_moves
from .pool import Goal, Loading, Pool

_ROUNDS = 50
_HEAT = np.geomspace(0.08, 0.004, _ROUNDS)
"""In a unit's mean toll."""
_SHARE_OF_TOLLS = np.linspace(0.95, 0.6, _ROUNDS)
_PRICE_STEP = 1.03
_SHARE_REROUTED, _SHARE_HELD = 0.35, 0.7
"""So many of the units look for a route at a stop, and each counts on so many of the spaces that it is on."""
_TOLLS_IN_SEARCH = 0.4
_DEARER = 0.3
"""In a unit's mean toll: by so much, its way out may be dearer than the route that it has."""


class Annealer:
    """The same pool and proof give the same plans."""

    def __init__(self, searcher: Searcher, goal: Goal, proof: Proof, moves: int) -> None:
        """A run makes about so many moves, times its slowness."""
        self._searcher, self._pool, self._goal, self._duals = searcher, searcher.pool, goal, proof.duals
        self._cap_kg, self._price, self._each = goal.cap_kg, proof.duals.relaxed.per_kg, moves // _ROUNDS + 1
        self._random = np.random.default_rng(len(self._pool.lots) + len(self._pool.columns))
        self._follow_pool()
        self._luck = self._random.exponential(size=2 * self._each)

    def _follow_pool(self) -> None:
        pool, goal, duals, lots = self._pool, self._goal, self._duals, len(self._pool.lots)
        self._options, self._lot_of = options_in(pool), np.append(np.arange(lots), pool.arrays().lot)
        price = duals.relaxed.per_kg
        priced = goal._replace(per_kg=goal.per_kg + price)
        on_column, behind = pool.values(goal._replace(per_stranded=stranding_price(pool, priced)))
        self._own = np.append(behind, on_column)
        self._tolls = np.append(np.zeros(lots), duals.values(pool).on_column - pool.values(priced).on_column)
        value, least = self._value(price, 1.0), np.full(lots, inf)
        np.minimum.at(least, self._lot_of, value)
        self._toll = (duals.worth_of_room(pool) + 0.05 * float((least * pool.units).sum())) / pool.units.sum() + 1e-9
        self._regret = value - least[self._lot_of]
        odds = (pool.units[self._lot_of] > 0) / (1 + (self._regret / self._toll) ** 2)
        self._tried = self._random.choice(len(value), 2 * self._each, p=odds / odds.sum())

    def _rerouted(self, seating: Seating) -> Seating:
        """Some units, mostly those far from their lot's best, look for another route in the room that the others leave:
        a better one, or a way out. Few of the routes of the problem in fractions fit there."""
        pool, plan, random = self._pool, plan_of(self._pool, seating), self._random
        duals, used = self._duals.with_share_of_tolls(_TOLLS_IN_SEARCH), np.array(list(plan.units), np.int64)
        keenest = used[np.argsort(self._regret[len(pool.lots) + used] * random.random(len(used)), kind="stable")]
        on = {pool.columns[number].lot: number for number in keenest[int((1 - _SHARE_REROUTED) * len(used)) :].tolist()}
        lots, ceilings = np.array(list(on), np.int64), np.zeros(len(pool.lots))
        ceilings[lots] = duals.values(pool).on_column[list(on.values())] + _DEARER * self._toll
        held = {lot: tuple(one for one in pool.columns[on[lot]].spaces if random.random() < _SHARE_HELD) for lot in on}
        prices = duals.prices(pool, scarce(pool, pool.room_left(plan.units)))
        self._searcher.search(prices._replace(held=held), lots, ceilings)
        self._follow_pool()
        return seated(pool, self._options, plan)

    def run(self, start: Loading, slowness: int = 1, stops: int = 0) -> Iterator[Loading]:
        """Gives a plan close to the cap, on either side of it, and then one under it if that is in reach. It stops so
        many times to search for routes."""
        seating = seated(self._pool, self._options, start)
        rounds = np.column_stack([_HEAT, _SHARE_OF_TOLLS]).repeat(slowness, axis=0)
        for stage, own_rounds in enumerate(np.array_split(rounds, stops + 1)):
            if stage:
                seating = self._rerouted(seating)
            for heat, share in own_rounds.tolist():
                kg = self._round(seating, self._value(self._price, share), heat)
                self._price *= _PRICE_STEP if kg > self._cap_kg else 1 / _PRICE_STEP
        for share in (0.3, 0.0, 0.0):
            kg = self._round(seating, self._value(self._price, share))
        yield (plan := plan_of(self._pool, seating))
        price = self._price or (plan.cost + 1) / (plan.kg + 1) / 100
        for _ in range(12):
            if kg > self._cap_kg:
                price *= 1.5
                kg = self._round(seating, self._value(price, 0.0))
        if kg <= self._cap_kg < inf:
            yield self.under_cap(plan_of(self._pool, seating))

    def under_cap(self, start: Loading) -> Loading:
        """Saves what can be saved without passing the cap, the most per kg first."""
        seating, kg = seated(self._pool, self._options, start), start.kg
        for share in (1.0, 1.0, 0.8, 0.6, 0.3, 0.0):
            kg = self._round(seating, self._value(share * self._price, 0.0), kg_left=self._cap_kg - kg)
        return plan_of(self._pool, seating)

    def _value(self, per_kg: float, share_of_tolls: float) -> Floats:
        return np.asarray(self._own + per_kg * self._options.kg + share_of_tolls * self._tolls)

    def _round(self, seating: Seating, value: Floats, heat: float = 0.0, kg_left: float = inf) -> float:
        """Gives the plan's kg."""
        self._searcher.limits.check()
        first, second, seed = self._random.integers(1, self._each + 1, 3).tolist()
        tried, allowed = self._tried[first:][: self._each], heat * self._toll * self._luck[second:][: self._each]
        this = Round(value, np.lexsort([value, self._lot_of]), tried, allowed, float(kg_left), seed)
        backend.run(make_moves, 0, self._options, seating, this)
        return float((self._options.kg * seating.units).sum())


def plan_of(pool: Pool, seating: Seating) -> Loading:
    units = seating.units[len(pool.lots) :]
    return pool.loading(dict(zip(np.flatnonzero(units).tolist(), units[units > 0].tolist(), strict=True)))


def options_in(pool: Pool) -> Options:
    """Each lot's staying behind, and then the columns."""
    lots, arrays = len(pool.lots), pool.arrays()
    lot_of = np.append(np.arange(lots), arrays.lot)
    by_lot = csr_array((np.ones(len(lot_of)), (lot_of, np.arange(len(lot_of)))))
    rows = vstack([by_lot, hstack([csc_array((len(pool.limits), lots)), arrays.loads])], format="csc")
    rows.sort_indices()
    first_entry, row = rows.indptr.astype(np.int64), rows.indices.astype(np.int64)
    option = np.repeat(np.arange(len(lot_of)), np.diff(first_entry))
    first_seat = np.append(0, np.cumsum(np.bincount(row, minlength=rows.shape[0])))
    return Options(pool.teu[lot_of], np.append(np.zeros(lots), arrays.kg), first_entry, row, option, first_seat)


def seated(pool: Pool, options: Options, plan: Loading) -> Seating:
    units = np.rint(np.append(pool.left_behind(plan.units), pool.counts(plan.units))).astype(np.int64)
    left = np.append(np.zeros(len(pool.lots)), np.maximum(pool.room_left(plan.units), 0))
    in_use = units[options.option] > 0
    entry, taken = np.lexsort([~in_use, options.row]), np.bincount(options.row[in_use], minlength=len(left))
    return Seating(units, left, taken, entry, np.argsort(entry), *np.zeros((2, MOST_MOVED), np.int64))
