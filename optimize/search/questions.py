"""A shipment as the kernels take it. Every scalar has one type, for Numba's sake."""

from functools import cached_property
from math import inf
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...model.arrays import Floats, Ints, Rides
from ...model.comparing import ABSOLUTE_RESOLUTION
from ...model.doors.frames import frame_of
from ...model.fuzzy import least_reliability
from ...model.network import Network
from ...model.shipment import Shipment
from ...model.time.schedule import Schedule
from ..graph import Graph, best_by_link, changes_of, graph_of
from ..limits import Limits
from .bounds import Weighing, distances, heap_for, least_to_go
from .labels import Problem, plain_problem
from .query import Query
from .timed import dominance, kernel, question
from .timed.known_routes import NOTHING_KNOWN
from .timed.question import Question, Timing
from .tolls import Tolls
from .workspace import Widths

NO_TOLLS = Tolls(np.empty(0), np.empty(0, np.int32), 0, 0.0, 0.0, np.empty(0), inf)


class Weights(NamedTuple):
    """What a search minimises, per TEU, and what it may use. By the network's terms, and by its transfers."""

    cost: Floats
    kg: Floats
    reliability: Floats
    transfer_cost: Floats
    transfer_kg: Floats
    transfer_reliability: Floats
    per_money: float = 1.0
    """The weight on waiting, storage and penalties."""


def weights_of(shipment: Shipment) -> Weights:
    terms, transfers = shipment.network.terms, shipment.network.transfers
    return Weights(
        shipment.cost_per_teu(terms),
        shipment.kg_per_teu(terms),
        shipment.link_reliability(),
        shipment.cost_per_teu(transfers),
        shipment.kg_per_teu(transfers),
        shipment.transfer_reliability(),
    )


class Asking:
    """One shipment under one set of weights, at any level."""

    def __init__(self, shipment: Shipment, weights: Weights, with_time: bool = False, timed: bool = False) -> None:
        """`timed` asks for the timed kernel even where the plain one would do."""
        network = shipment.network
        self.shipment, self.weights, self._with_time = shipment, weights, with_time
        self._is_timed = timed or with_time or shipment.is_timed
        self.graph = graph = graph_of(network)
        if weights.cost is not network.terms.cost_per_teu or weights.kg is not network.terms.expected_kg_per_teu:
            cost, kg = (best_by_link(network, one, np.minimum, 0.0) for one in (weights.cost, weights.kg))
            self.graph = graph._replace(link_cost=cost.take(graph.link_id), link_kg=kg.take(graph.link_id))
        self.query = _query(shipment, self.graph, weights)

    def problem(self, confidence: float, limits: Limits) -> Problem | None:
        """None if time runs out first."""
        query = self.query._replace(least_reliability=least_reliability(confidence))
        if not self._is_timed:
            return plain_problem(self.graph, query, limits)
        to_go = least_to_go(self.bounding_graph(), query, limits, with_hours=True)
        return None if to_go is None else self.timed_problem(query, to_go)

    def bounding_graph(self, with_hours: bool = True) -> Graph:
        return self._with_unloading(self.graph, self.query, with_hours)

    def kg_to_go(self, kg: Floats, transfer_kg: Floats, query: Query) -> Floats:
        """From each arrival, were these the kg of the terms and the transfers."""
        link_kg = best_by_link(self.shipment.network, kg, np.minimum, 0.0).take(self.graph.link_id)
        query = query._replace(transfer_kg=transfer_kg)
        graph = self._with_unloading(self.graph._replace(link_kg=link_kg), query, with_hours=False)
        return distances(graph, query, Weighing(kg=1.0), self._heap)

    @cached_property
    def _heap(self) -> Floats:
        return heap_for(self.graph)

    def _with_unloading(self, graph: Graph, query: Query, with_hours: bool) -> Graph:
        """It is added to the links that end at the destination; its hours depend on the volume."""
        network = self.shipment.network
        if not network.has_end_handling:
            return graph
        last = np.flatnonzero(graph.arrival_node[graph.link_arrival] == query.destination)
        rows = laid_out(network, self.shipment.schedule).rides.unloading[graph.link_arrival[last]]
        cost, hours, kg = graph.link_cost.copy(), graph.link_hours.copy(), graph.link_kg.copy()
        cost[last] += query.transfer_cost[rows]
        if with_hours:
            hours[last] += query.transfer_hours[rows]
        kg[last] += query.transfer_kg[rows]
        return graph._replace(link_cost=cost, link_hours=hours, link_kg=kg)

    def timed_problem(
        self, query: Query, to_go: Floats, tolls: Tolls = NO_TOLLS, tolled_until_s: float = -inf
    ) -> Problem:
        shipment, weights, schedule = self.shipment, self.weights, self.shipment.schedule
        timetable, start_s, deadline_h = shipment.network.timetable, shipment.start_s, shipment.order.deadline_h
        layout = laid_out(shipment.network, schedule)
        waiting = weights.per_money * timetable.waiting_cost_per_teu_h if timetable else np.zeros(0)
        timing = Timing(
            start_s=start_s,
            horizon_h=float(shipment.horizon_h),
            deadline_h=deadline_h,
            steady_from_h=(max(schedule.steady_from_s, tolled_until_s + 1) - start_s) / 3600,
            link_cost=self.graph.link_cost,
            link_kg=self.graph.link_kg,
            terms_cost=weights.cost,
            terms_kg=weights.kg,
            terms_reliability=weights.reliability,
            waiting_rate=waiting,
            dearest_waiting=float(waiting[layout.boarding_nodes].max(initial=0)),
            with_time=self._with_time,
            time_binds=bool(timetable) or self._with_time or deadline_h < inf,
            rough=False,
        )
        return Problem(
            search=kernel.search,
            graph=self.graph._replace(most_links_per_node=layout.most_labels),
            question=Question(query, layout.rides, timing, tolls, NOTHING_KNOWN),
            origin=query.origin,
            to_go=to_go,
            step_link=layout.step_link,
            step_ride=layout.step_ride,
            may_circle=query.storage_rate > query.safe_storage_rate or timing.dearest_waiting > 0,
            states=len(self.graph.arrival_node) + len(schedule.by_trip),
            widths=Widths(dominance.AMOUNTS, dominance.POOL_WIDTH),
            space_words=tolls.words,
        )


def _query(shipment: Shipment, graph: Graph, weights: Weights) -> Query:
    """At the lowest confidence."""
    network, window, transfer_hours = shipment.network, shipment.order.window, shipment.transfer_hours()
    storage, penalty = weights.per_money * window.storage_per_teu_h, weights.per_money * window.penalty_per_teu_h
    safe_rate = 0.0 if network.timetable else storage  # Waiting for a departure may be free.
    for cost, hours in ((graph.link_cost, graph.link_hours), (weights.transfer_cost, transfer_hours)):
        if safe_rate:
            cheaper = cost < safe_rate * hours
            safe_rate = (cost[cheaper] / hours[cheaper]).min(initial=safe_rate)
    return Query(
        origin=shipment.origin,
        destination=shipment.destination,
        least_reliability=least_reliability(0),
        link_reliability=best_by_link(network, weights.reliability, np.maximum, 0.0).take(graph.link_id),
        transfer_reliability=weights.transfer_reliability,
        transfer_cost=weights.transfer_cost,
        transfer_hours=transfer_hours,
        transfer_kg=weights.transfer_kg,
        opens_h=float(window.opens_h if storage else 0),
        closes_h=float(window.closes_h if penalty else 0),
        storage_rate=float(storage),
        penalty_rate=float(penalty),
        safe_storage_rate=float(safe_rate),
        resolution=2 * ABSOLUTE_RESOLUTION / shipment.order.teu,
    )


class Layout(NamedTuple):
    """A schedule in the graph's terms."""

    rides: question.Rides
    step_link: Ints
    step_ride: Rides
    boarding_nodes: Ints
    most_labels: int
    """That one label can give rise to."""


_layouts: WeakKeyDictionary[Network, WeakKeyDictionary[Schedule, Layout]] = WeakKeyDictionary()


def laid_out(network: Network, schedule: Schedule) -> Layout:
    network = frame_of(network)
    kept = _layouts.setdefault(network, WeakKeyDictionary())
    if schedule not in kept:
        kept[schedule] = _lay_out(network, schedule)
    return kept[schedule]


def _lay_out(network: Network, schedule: Schedule) -> Layout:
    graph, timetable, links = graph_of(network), network.timetable, network.links
    place = np.full(len(links), -1, np.int32)  # A link that ends where it starts has none.
    place[graph.link_id] = np.arange(len(graph.link_id))
    series_link = schedule.link[schedule.series_start[:-1]]
    first_onward, end_onward = schedule.onward.T.copy()
    steps = len(graph.link_id) + len(schedule)
    rides = question.Rides(
        link_scheduled=(timetable.scheduled if timetable else np.zeros(len(links), np.bool_))[graph.link_id],
        first_series=np.searchsorted(series_link, graph.link_id, "left").astype(np.int32),
        end_series=np.searchsorted(series_link, graph.link_id, "right").astype(np.int32),
        series_start=schedule.series_start,
        terms=schedule.terms,
        trip=schedule.trip,
        link=place[schedule.link],
        leaves_s=schedule.leaves_s,
        cutoff_h=schedule.cutoff_h,
        hours=schedule.hours,
        by_trip=schedule.by_trip,
        first_onward=first_onward,
        end_onward=end_onward,
        turn_change=changes_of(network),
        loading=network.loading_at(graph.departure_node, graph.departure_mode),
        unloading=network.unloading_at(graph.arrival_node, graph.arrival_mode),
        free_hours=timetable.free_hours if timetable else np.zeros(0),
        first_turn=steps,
        first_loading=steps + len(graph.turn_arrival),
        first_unloading=steps + len(graph.turn_arrival) + len(graph.departure_node),
    )
    departures = np.bincount(links.tail[schedule.link], minlength=1)
    return Layout(
        rides=rides,
        step_link=np.concatenate([np.arange(len(graph.link_id), dtype=np.int32), rides.link]),
        step_ride=np.concatenate([graph.link_id, schedule.ride]),
        boarding_nodes=np.flatnonzero(departures).astype(np.int32),
        most_labels=graph.most_links_per_node + 2 * int(departures.max()),
    )
