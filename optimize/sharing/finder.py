"""The routes that are worth adding: the label search, with a toll on each space that is scarce."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import floor, inf, log
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Floats, Ints, Rides
from ...model.fuzzy import TOLERANCE, Measure, usable
from ...model.network import Network
from ...model.pricing import price_routes
from ...model.rates import price_key
from ...model.route import Route
from ...model.shipment import Shipment
from ...model.spaces import Room, Space, is_shared, spaces_of
from ...model.time.schedule import Schedule
from ..limits import Limits
from ..search import backend
from ..search.bounds import Weighing, distances, heap_for, to_go_table
from ..search.labels import search_paths
from ..search.questions import Asking, Weights, laid_out, weights_of
from ..search.tolls import Tolls
from ..search.visits import words_for
from .lots import Lot
from .space_places import places_of_spaces

_CLOSED = 1e13
"""The toll on a space that has no room left."""
_MEMORY_BYTES = 50_000_000
_PRICE_GRID = 1.15
"""The price of a cap changes a little with each round, so remembered bounds are for the power of this below it."""


class Column(NamedTuple):
    """One unit of a lot on one route."""

    lot: int
    rides: Rides
    cost: float
    kg: float
    charged_kg: float
    spaces: tuple[Space, ...]
    """Those on the way that could run out."""


class Scarcity(NamedTuple):
    """What is known of the spaces that all orders share, or of those that one order has to itself."""

    toll: dict[Space, float]
    """Per TEU."""
    toll_by_size: dict[Space, Floats]
    """Per unit of each of `Finder.sizes`, on top."""
    room_left: dict[Space, float]
    tracked: list[Space]


class Prices(NamedTuple):
    """A route's *value* is its weighted cost and emissions, and its tolls."""

    per_cost: float
    per_kg: float
    per_charged_kg: float
    toll_per_kg: float | None
    """None where emissions have no cap."""
    shared: Scarcity
    own: Mapping[str, Scarcity]
    """By order."""
    held: Mapping[int, tuple[Space, ...]] = {}
    """By lot: the spaces that a unit is on, and so has room on, whatever is left there."""


class Task(NamedTuple):
    prices: Prices
    lots: Sequence[int]
    ceilings: Sequence[float]
    """A route of a higher value is of no interest."""
    listing: bool = False
    """All routes under the ceiling are wanted, but for those that another beats on no further tracked space."""


class Answer(NamedTuple):
    columns: list[Column]
    complete: bool


@dataclass(frozen=True)
class Finder:
    """A job for the workers."""

    network: Network
    lots: Sequence[Lot]
    confidence: float
    measure: Measure
    label_limit: int

    @cached_property
    def room(self) -> Room:
        return Room(self.network, self.confidence, self.measure)

    @cached_property
    def sizes(self) -> Floats:
        """The TEU that a unit can have, in rising order."""
        return np.unique([lot.unit.teu for lot in self.lots])

    @cached_property
    def _priced(self) -> dict[int, dict[bytes, Column]]:
        return {}

    @cached_property
    def memory(self) -> dict[object, dict[object, "_Bounds"]]:
        """By weights, and then by what the lot is like."""
        return {}

    def __call__(self, task: Task, seconds_left: float | None) -> list[Answer]:
        backend.expect_searches(len(self.lots), len(self.network.terms))
        search, limits = _Round(self, task.prices, task.listing), Limits.from_now(seconds_left, self.label_limit)
        return [search.answer(lot, ceiling, limits) for lot, ceiling in zip(task.lots, task.ceilings, strict=True)]

    def columns(self, lot: int, shipment: Shipment, paths: Sequence[Rides | Ints]) -> list[Column]:
        """Searches often come upon a route again, and pricing it takes as long as finding it."""
        known = self._priced.setdefault(lot, {})
        new = [path for path in paths if path.tobytes() not in known]
        for path, route in zip(new, price_routes(shipment, new), strict=True):
            known[path.tobytes()] = self.column(lot, route)
        return [known[path.tobytes()] for path in paths]

    def column(self, lot: int, route: Route) -> Column:
        spaces = tuple(space for space in spaces_of(route, self.room.volume) if self._can_run_out(space, lot))
        return Column(lot, route.rides, route.cost, route.emissions_kg, route.charged_kg, spaces)

    def room_for(self, space: Space, lot: int) -> float:
        on_its_day = self.lots[lot].shipment(self.network, self.measure).network if self.network.periods else None
        return self.room.of(space, on_its_day)

    def _can_run_out(self, space: Space, lot: int) -> bool:
        if self.lots[lot].order.booked:  # Its room has been taken off.
            return False
        wanted = inf if is_shared(self.network, space) else self.lots[lot].order.teu
        return self.room_for(space, lot) + TOLERANCE < wanted


class _Amounts(NamedTuple):
    """A `Scarcity`, in arrays."""

    toll: Floats
    toll_by_size: Floats
    room_left: Floats
    place_in_room_left: dict[Space, int]

    @classmethod
    def of(cls, scarcity: Scarcity, sizes: int) -> "_Amounts":
        toll, by_size, left = (np.array(list(part.values())) for part in scarcity[:3])
        return cls(toll, by_size.reshape(-1, sizes), left, {space: at for at, space in enumerate(scarcity.room_left)})

    def per_teu(self, teu: float, size: int, held: Sequence[Space]) -> tuple[Floats, Floats, Floats]:
        closed = np.where(self.room_left + TOLERANCE < teu, _CLOSED, 0.0)
        closed[[self.place_in_room_left[space] for space in held if space in self.place_in_room_left]] = 0
        return self.toll, self.toll_by_size[:, size] / teu, closed


class _Bounds(NamedTuple):
    to_go: Floats
    with_tolls: Floats
    from_node: Floats


def _only_on_departures(tolls: Tolls, asking: Asking) -> bool:
    rides = laid_out(asking.shipment.network, asking.shipment.schedule).rides
    return not (tolls.toll[: len(asking.graph.link_id)].any() or tolls.toll[rides.first_turn :].any())


@dataclass
class _Round:
    """One set of prices. Lots that are alike share their weights, their tolls and their bounds."""

    finder: Finder
    prices: Prices
    listing: bool
    _kept: dict[Any, Any] = field(default_factory=dict)

    def answer(self, number: int, ceiling: float, limits: Limits) -> Answer:
        finder, lot = self.finder, self.finder.lots[number]
        if lot.order.booked:  # Its one route is in the pool from the start.
            return Answer([], True)
        shipment, unit = lot.shipment(finder.network, finder.measure), lot.unit
        owner = unit.name if unit.name in self.prices.own else None
        barred = shipment.barred(shipment.network.terms)
        shut = b"" if barred is None else barred.nonzero()[0].tobytes()
        size = shipment.network, price_key(shipment.network, unit), shut
        held = self.prices.held.get(number, ())
        tolls_key = (size, shipment.schedule, owner, held)
        bounds_key = (tolls_key, unit.destination, unit.window.penalty_per_teu_h)
        if (bounds := self._kept.get(bounds_key)) and unit.teu * bounds.from_node[shipment.origin] > ceiling:
            return Answer([], True)
        if size not in self._kept:
            self._kept[size] = self._weights(shipment, self.prices)
        if tolls_key not in self._kept:
            self._kept[tolls_key] = self._tolls(shipment.schedule, unit.teu, owner, held)
        asking, (tolls, until_s) = Asking(shipment, self._kept[size], timed=True), self._kept[tolls_key]
        if bounds is None:
            if self.listing or not _only_on_departures(tolls, asking):
                bounds = self._bounds(asking, tolls)
            else:
                bounds = self._remembered_bounds(shipment, tolls, (size, *bounds_key[1:]))
            self._kept[bounds_key] = bounds
        to_go = bounds.to_go.copy()
        to_go[asking.graph.arrival_node == shipment.origin] = inf
        tolls = tolls._replace(to_go=bounds.with_tolls, ceiling=float(min(ceiling / unit.teu, _CLOSED / 2)))
        query = asking.query._replace(safe_storage_rate=0.0)
        paths = search_paths(asking.timed_problem(query, to_go, tolls, until_s), limits)
        return Answer(finder.columns(number, shipment, paths.rides), paths.complete)

    def _remembered_bounds(self, shipment: Shipment, tolls: Tolls, key: object) -> _Bounds:
        """Bounds that no toll bears on outlast a round, for as long as the weights stay."""
        per_kg, memory = self.prices.toll_per_kg, self.finder.memory
        prices = self.prices._replace(toll_per_kg=per_kg and _PRICE_GRID ** floor(log(per_kg, _PRICE_GRID) - 1e-9))
        if (weights := (prices.per_cost, prices.per_kg, prices.per_charged_kg, prices.toll_per_kg)) not in memory:
            memory.clear()
        known = memory.setdefault(weights, {})
        bounds = known.get(key) or self._bounds(Asking(shipment, self._weights(shipment, prices), timed=True), tolls)
        if len(known) * bounds.to_go.nbytes < _MEMORY_BYTES:
            known[key] = bounds
        return bounds

    def _weights(self, shipment: Shipment, prices: Prices) -> Weights:
        """Emissions are part of the value. They are kept apart too only where a listing must mind a cap."""
        true = weights_of(shipment)
        apart = self.listing and prices.toll_per_kg is not None
        per_kg = prices.per_kg + (0.0 if apart else prices.toll_per_kg or 0.0)
        network = shipment.network
        charge, transfer_charge = (
            prices.per_charged_kg * one.charged_kg_per_teu for one in (network.terms, network.transfers)
        )
        return true._replace(
            cost=prices.per_cost * true.cost + per_kg * true.kg + charge,
            kg=true.kg if apart else np.zeros_like(true.kg),
            reliability=usable(true.reliability, self.finder.confidence).astype(np.float64),
            transfer_cost=prices.per_cost * true.transfer_cost + per_kg * true.transfer_kg + transfer_charge,
            transfer_kg=true.transfer_kg if apart else np.zeros_like(true.transfer_kg),
            transfer_reliability=usable(true.transfer_reliability, self.finder.confidence).astype(np.float64),
            per_money=prices.per_cost,
        )

    def _tolls(self, schedule: Schedule, teu: float, owner: str | None, held: Sequence[Space]) -> tuple[Tolls, float]:
        """Also the last instant at which a departure differs from its repeats."""
        network, sizes = self.finder.network, self.finder.sizes
        rides = laid_out(network, schedule).rides
        count = rides.first_unloading + len(rides.unloading)
        toll, bit, bits = np.zeros(count), np.full(count, -1, np.int32), 0
        for name in (None, owner) if owner else (None,):
            scarcity = self.prices.own[name] if name else self.prices.shared
            if name not in self._kept:
                self._kept[name] = _Amounts.of(scarcity, len(sizes))
            if (schedule, name) not in self._kept:
                self._kept[schedule, name] = [
                    places_of_spaces(network, schedule, list(part), self.finder.room) for part in scarcity
                ]
            amounts = self._kept[name].per_teu(teu, sizes.searchsorted(teu), held)
            *charged, (which, places) = self._kept[schedule, name]
            for (owners, at), amount in zip(charged, amounts, strict=True):
                np.add.at(toll, at, amount[owners])
            tracked_at = defaultdict(list)
            for space, place in zip(which.tolist(), places.tolist(), strict=True):
                tracked_at[place].append(space)
            # A departure has one bit, so each set of spaces that some departure takes gets its own.
            sets = {spaces: at for at, spaces in enumerate(sorted(set(map(tuple, tracked_at.values()))), bits)}
            bit[list(tracked_at)] = [sets[tuple(spaces)] for spaces in tracked_at.values()]
            bits += len(sets)
        first = rides.first_turn - len(schedule)
        marked = ((toll > 0) | (bit >= 0))[first : rides.first_turn]
        per_kg = (self.prices.toll_per_kg or 0.0) if self.listing else 0.0
        tolls = Tolls(toll, bit, words_for(bits), float(not self.listing), float(per_kg), np.empty(0), inf)
        return tolls, float(schedule.leaves_s[marked].max(initial=-inf))

    def _bounds(self, asking: Asking, tolls: Tolls) -> _Bounds:
        """For any origin and any handling time. A departure's toll is left out, since another may have none."""
        network, graph = self.finder.network, asking.bounding_graph(with_hours=False)
        rides, query = laid_out(network, asking.shipment.schedule).rides, asking.query
        query = query._replace(origin=-1, transfer_hours=network.transfers.fixed_hours)
        heap, row = heap_for(graph), graph.turn_transfer
        turn_toll = np.where(row == rides.turn_change, tolls.toll[rides.first_turn : rides.first_loading], 0)
        tolled_graph = graph._replace(
            link_cost=graph.link_cost + tolls.toll[: len(graph.link_id)],
            turn_transfer=np.arange(len(row), dtype=np.int32),
        )
        by_turn = query.on_transfers(row)
        tolled = tolled_graph, by_turn._replace(transfer_cost=by_turn.transfer_cost + turn_toll)
        with_tolls = distances(*tolled, Weighing(cost=1.0, kg=tolls.per_kg), heap)
        minimised = (graph, query) if self.listing else tolled
        cost = distances(*minimised, Weighing(cost=1.0), heap) if self.listing else with_tolls
        kg = (
            distances(graph, query, Weighing(kg=1.0), heap)
            if graph.link_kg.any() or query.transfer_kg.any()
            else np.where(cost < inf, 0.0, inf)
        )
        hours = distances(graph, query, Weighing(hours=1.0), heap)
        late = distances(*minimised, Weighing(cost=1.0, hours=query.penalty_rate), heap) if query.penalty_rate else cost
        by_link = np.where(query.link_reliability > 0, tolled_graph.link_cost + with_tolls[graph.link_arrival], inf)
        from_node = np.full(len(network.nodes), inf)
        np.minimum.at(from_node, graph.departure_node[graph.link_departure], by_link)
        return _Bounds(to_go_table(kg=kg, cost=cost, hours=hours, if_late=late, if_early=cost), with_tolls, from_node)
