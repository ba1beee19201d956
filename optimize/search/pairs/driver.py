"""Drives the kernel for two figures: one shipment, at any level."""

from math import inf
from typing import Any

import numpy as np

from ....model.comparing import ABSOLUTE_RESOLUTION
from ....model.doors.frames import frame_of
from ....model.fuzzy import least_reliability
from ....model.shipment import PLAIN, Shipment
from ...graph import graph_of
from ...limits import Limits
from .. import backend
from ..heap import HEAP_WIDTH
from ..labels import Paths
from ..query import CLEAR
from ..workspace import FINISHED, NEEDS_ROOM, PAUSED, grown
from . import kernel
from .chains import ByEdge, Prepared, prepared, spans
from .kernel import Edges, Sweep, Workspace

# Labels between two looks at the clock and at Ctrl-C.
_COMPILED_EFFORT, _INTERPRETED_EFFORT = 200_000, 2000
_MOST_BUCKETS = 16_384


def pair_search_for(shipment: Shipment) -> "PairSearch | None":
    """None where time counts."""
    window = shipment.order.window
    if shipment.is_timed or window.storage_per_teu_h or window.penalty_per_teu_h:
        return None
    ready = prepared(frame_of(shipment.network))
    return PairSearch(shipment, ready) if ready else None


class PairSearch:
    def __init__(self, shipment: Shipment, ready: Prepared) -> None:
        network, chains, order = shipment.network, ready.chains, shipment.order
        self._shipment, self._chains, self._size = shipment, chains, len(network.links)
        self._origin = int(chains.start_vertex[shipment.origin])
        arrivals = np.searchsorted(graph_of(network).arrival_node, np.array([0, 1], np.int32) + shipment.destination)
        self._goals = range(*arrivals.tolist())
        terms, transfers, cost, kg = network.terms, network.transfers, ready.cost, ready.kg
        has_charges = not (shipment.is_per_teu(terms) and shipment.is_per_teu(transfers))
        if has_charges or order.doors or shipment.aim != PLAIN:
            cost = chains.summed(shipment.cost_per_teu(terms), shipment.cost_per_teu(transfers))
            kg = chains.summed(shipment.kg_per_teu(terms), shipment.kg_per_teu(transfers))
        may_fail = (chains.least_room < order.teu) | has_charges
        if (barred := shipment.barred(terms)) is not None:
            may_fail |= np.logical_or.reduceat(barred.take(chains.step_link), chains.step_start[:-1])
        doubtful = np.flatnonzero(may_fail)
        reliability, is_open = self._reliability(doubtful, ready), self._opened()
        self.doubts = reliability.out[doubtful]
        """Of the edges that may not hold the order."""
        out, into = chains.out, chains.into
        self._out = Edges(out.start, out.other_end, cost.out, kg.out, reliability.out, 0.0, is_open)
        self._into = Edges(into.start, into.other_end, cost.into, kg.into, reliability.into, 0.0, is_open)

    def _run(self, function: Any, *arguments: Any) -> Any:
        return backend.run(function, self._size, *arguments)

    def _reliability(self, doubtful: np.ndarray, ready: Prepared) -> ByEdge:
        shipment, chains = self._shipment, self._chains
        out = np.ones(len(chains.least_room))
        if not len(doubtful):
            return ByEdge(out, out)
        steps, firsts = spans(chains.step_start, doubtful)
        links = shipment.reliability_of(shipment.network.terms, chains.step_link[steps])
        least = np.minimum.reduceat(np.minimum(links, shipment.transfer_reliability()[chains.step_row[steps]]), firsts)
        into = out.copy()
        out[doubtful] = into[ready.place_into[doubtful]] = least
        return ByEdge(out, into)

    def _opened(self) -> np.ndarray:
        chains, vertices = self._chains, len(self._chains.is_major)
        stack, (ahead, behind) = np.empty(vertices + 1, np.int32), np.zeros((2, vertices), np.bool_)
        for marks, side, ends in ((ahead, chains.out, [self._origin]), (behind, chains.into, self._goals)):
            for vertex in ends:
                self._run(kernel.open_around, side.start, side.other_end, chains.is_major, vertex, marks, stack)
        return np.asarray(ahead | behind)

    def paths(self, confidence: float, limits: Limits) -> Paths | None:
        """None where the general search is needed: for a walk that visits a node twice, or a near tie."""
        if limits.expired:
            return Paths([], complete=False)
        out, into = (side._replace(least_reliability=least_reliability(confidence)) for side in (self._out, self._into))
        if (work := self._workspace(into)) is None:
            return Paths([], complete=True)
        counts, status = work.counts, PAUSED
        while status in (PAUSED, NEEDS_ROOM) and not limits.expired:
            if counts[kernel.WAITING] + counts[kernel.SETTLED] > limits.labels:
                break
            effort = _COMPILED_EFFORT if backend.is_compiled(self._size) else _INTERPRETED_EFFORT
            work = _with_room(work) if status == NEEDS_ROOM else work
            status = self._run(kernel.search, out, work, min(effort, limits.labels))
        rides = None if status == kernel.TOO_CLOSE else self._traced(work)
        return None if rides is None else Paths(rides, status == FINISHED)

    def _workspace(self, into: Edges) -> Workspace | None:
        """No route on the front costs more than the greenest, or emits more than the cheapest. So each backward pass
        stops at the figure that the other gives (Ahmadi, Tack, Harabor and Kilby, 2021). None if there is no route."""
        origin, resolution = self._origin, 2 * ABSOLUTE_RESOLUTION / self._shipment.order.teu
        by_kg, by_cost = (_Pass(into, self._goals, self._size, by_kg) for by_kg in (True, False))
        if (greenest := by_kg.until(origin)).least[origin] == inf:
            return None
        most_cost, most_kg = float(greenest.other[origin]), float(by_cost.until(origin).other[origin])
        cost_margin, kg_margin = CLEAR * most_cost + resolution, CLEAR * most_kg + resolution
        most_cost, most_kg, least_kg = most_cost + cost_margin, most_kg + kg_margin, float(greenest.least[origin])
        vertices, room = len(greenest.least), 4096 + self._chains.most_edges
        buckets, offset = min(_MOST_BUCKETS, vertices), 4096 * least_kg
        work = Workspace(
            counts=np.zeros(kernel.BUCKET + 1, np.int64),
            kg_to_go=by_kg.until(-1, most_kg).least,
            cost_to_go=by_cost.until(-1, most_cost).least,
            last_cost=np.full(vertices + 1, inf),
            last_kg=np.empty(vertices + 1),
            last_reliability=np.empty(vertices + 1),
            first_goal=self._goals.start,
            goals=len(self._goals),
            cost_margin=cost_margin,
            kg_margin=kg_margin,
            most_kg=most_kg,
            offset=offset,
            first_key=least_kg + offset,
            buckets_per_kg=buckets / (most_kg - least_kg),
            buckets=np.full(buckets, -1, np.int32),
            labels=np.empty(kernel.WIDTH * room),
            heap=np.empty(HEAP_WIDTH * (room + 2)),
            settled_edge=np.empty(room, np.int32),
            settled_parent=np.empty(room, np.int32),
            solutions=np.empty(256, np.int64),
            most_edges=self._chains.most_edges,
        )
        work.last_cost[-1], work.last_kg[-1], work.last_reliability[-1] = most_cost, -inf, 1
        work.labels[: kernel.WIDTH], work.heap[:HEAP_WIDTH] = 0, 0
        work.labels[kernel.RELIABILITY], work.labels[kernel.VERTEX] = 1, origin
        work.counts[kernel.WAITING], work.counts[kernel.HEAP_SIZE], work.counts[kernel.FREE_LABEL] = 1, 1, -1
        return work

    def _traced(self, work: Workspace) -> list[Any] | None:
        ends = np.zeros(work.counts[kernel.SOLUTIONS], np.int64)
        room = 512 * len(ends)
        while True:
            seen, links = np.zeros(len(self._chains.start_vertex), np.int32), np.empty(room, np.int32)
            seen[self._shipment.origin] = -1
            if not self._run(kernel.trace_all, work, self._chains, seen, links, ends):
                return None
            if (room := ends.max(initial=0)) <= len(links):
                return [links[start:end][::-1] for start, end in zip([0, *ends.tolist()], ends.tolist(), strict=False)]


class _Pass:
    """One backward pass, which can go on from where it stopped."""

    def __init__(self, into: Edges, goals: range, links: int, by_kg: bool) -> None:
        vertices = len(into.is_open)
        self._into, self._links, self._by_kg, self._size = into, links, by_kg, len(goals)
        near, far = np.empty(1 << vertices.bit_length(), np.int32), np.empty(vertices + 1, np.int32)
        self._sweep = sweep = Sweep(np.full(vertices, inf), np.empty(vertices), np.zeros(vertices, np.int8), near, far)
        sweep.least[goals], sweep.other[goals], sweep.state[goals], far[: len(goals)] = 0, 0, kernel.FAR, goals

    def until(self, origin: int, most: float = inf) -> Sweep:
        arguments = self._into, self._by_kg, self._sweep, self._size, origin, most
        self._size = backend.run(kernel.backwards, self._links, *arguments)
        return self._sweep


def _with_room(work: Workspace) -> Workspace:
    counts = work.counts.tolist()
    labels = grown(work.labels, kernel.WIDTH, counts[kernel.WAITING] + work.most_edges)
    return work._replace(
        labels=labels,
        heap=grown(work.heap, HEAP_WIDTH, len(labels) // kernel.WIDTH + 2),
        settled_edge=grown(work.settled_edge, 1, counts[kernel.SETTLED] + 1),
        settled_parent=grown(work.settled_parent, 1, counts[kernel.SETTLED] + 1),
        solutions=grown(work.solutions, 1, counts[kernel.SOLUTIONS] + 1),
    )
