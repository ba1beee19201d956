"""Drives the search on the contracted network: one shipment, at any level."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ....model.arrays import Ints, Rides
from ....model.doors.frames import frame_of
from ....model.fuzzy import least_reliability
from ....model.route import Route
from ....model.shipment import Shipment
from ...limits import Limits
from .. import backend
from ..heap import HEAP_WIDTH
from ..labels import Paths
from ..workspace import BUCKET, FINISHED, NEEDS_ROOM, PAUSED, ROOM, grown
from . import kernel
from .chains import prepared
from .edges import Ways
from .kernel import ASTRAY, LINEAR, TOO_CLOSE, WINDOW, WITH_TIME, Question, Workspace
from .passes import Passes
from .scope import BY_KG, Scope, pieces_of
from .stairs import STAIR, Stairs

# Labels between two looks at the clock and at Ctrl-C.
_COMPILED_EFFORT, _INTERPRETED_EFFORT = 100_000, 1000
_MOST_BUCKETS = 16_384

_MORE_PLANES = ((4.5, (0,)), (7.0, (-1, 1)), (24.0, (-2, 2)), (100.0, (-3, 3)))
"""A plane costs a pass, so it is added only once the search has taken about as long as that: after so many labels for
each major vertex, with these steps of `Scope.add_planes`."""


def contracted_search_for(shipment: Shipment, with_time: bool) -> "ContractedSearch | None":
    """None where something waits or has a deadline, or where a detour can save more storage than it costs."""
    ready = None if shipment.is_timed else prepared(frame_of(shipment.network))
    if ready is None:
        return None
    ways = Ways(shipment, ready, time_counts=with_time or len(pieces_of(shipment)) > 1)
    storage = shipment.order.window.storage_per_teu_h
    if storage and (ways.out.cost < storage * (1 + 1e-6) * ways.out.hours).any():
        return None
    return ContractedSearch(ways, with_time)


class ContractedSearch:
    """It keeps its passes from one level for the next, so it serves one thread."""

    def __init__(self, ways: Ways, with_time: bool) -> None:
        self.ways, self._with_time = ways, with_time
        self._passes = Passes(ways, expected=1 + with_time + len(pieces_of(ways.shipment)))

    def paths(self, confidence: float, limits: Limits, before: Sequence[Route] = ()) -> Paths | None:
        """None where the general search is needed: for a walk that visits a node twice, or a near tie. Given the whole
        front of a lower level, it may leave out the routes of that which are still usable."""
        level = least_reliability(confidence)
        if limits.expired:
            return Paths([], complete=False)
        if not self._passes.best(BY_KG, level):
            return Paths([], complete=True)
        scope = Scope(self.ways.shipment, self._passes, level, self._with_time, before)
        status, work = self._searched(scope, limits)
        if status == ASTRAY:
            scope.widen()
            status, work = self._searched(scope, limits)
        rides = None if status == TOO_CLOSE else self._traced(work)
        return None if rides is None else Paths(rides, status == FINISHED)

    def _searched(self, scope: Scope, limits: Limits) -> tuple[int, Workspace]:
        ways, ask = self.ways, self._question(scope)
        stairs, work = self._started(scope, ask.compared == LINEAR)
        counts, status = work.counts, PAUSED
        per_pass = np.count_nonzero(ways.chains.is_major)
        stages = [(int(share * per_pass), steps) for share, steps in _MORE_PLANES]
        while status in (PAUSED, NEEDS_ROOM) and not limits.expired:
            if counts[kernel.WAITING] + counts[kernel.SETTLED] > limits.labels:
                break
            if status == NEEDS_ROOM:
                stairs, work = _with_room(stairs, work)
            while stages and counts[kernel.SETTLED] >= stages[0][0]:
                scope.add_planes(stages.pop(0)[1])
                ask = self._question(scope)
            if len(work.sums) < len(ask.planes):
                work = work._replace(sums=np.empty(len(ask.planes)))
            effort = min(_COMPILED_EFFORT if backend.is_compiled(ways.links) else _INTERPRETED_EFFORT, limits.labels)
            if stages:
                effort = min(effort, stages[0][0] - counts[kernel.SETTLED] + per_pass // 2 + 1)
            status = backend.run(kernel.search, ways.links, ways.out, ask, scope.ceiling, stairs, work, int(effort))
        return status, work

    def _question(self, scope: Scope) -> Question:
        """With one piece in play, the window's cost is taken to be that piece's. It is never more than the true one, so
        if every solution arrives within the piece, they are the true front."""
        ways, window = self.ways, self.ways.shipment.order.window
        pieces, planes = scope.planes(sloping=False), scope.planes(sloping=True)
        compared = WITH_TIME if self._with_time else WINDOW if len(scope.pieces) > 1 else LINEAR
        return Question(
            compared=compared,
            least_reliability=scope.level,
            first_goal=ways.goals.start,
            goals=len(ways.goals),
            opens_h=float(window.opens_h if window.storage_per_teu_h else 0),
            closes_h=float(window.closes_h if window.penalty_per_teu_h else 0),
            storage_rate=float(window.storage_per_teu_h),
            penalty_rate=float(window.penalty_per_teu_h),
            earliest_h=scope.pieces[0].from_h if compared == LINEAR else -inf,
            latest_h=scope.pieces[0].to_h if compared == LINEAR else inf,
            most_cost=scope.most_cost,
            to_go=self._passes.to_go,
            hours_at=scope.hours_at,
            pieces=pieces,
            planes=planes,
            via=self._passes.via,
            place_out=ways.chains.into.edge,
        )

    def _started(self, scope: Scope, is_linear: bool) -> tuple[Stairs, Workspace]:
        """With the label at the origin alone."""
        ways, room = self.ways, 4096 + self.ways.chains.most_edges
        stairs = Stairs(
            spans=np.zeros(BUCKET * (ways.vertices + 1), np.int32),
            pool=np.empty(STAIR * 2 * room),
            used=np.zeros(1, np.int64),
            most_x=np.full(ways.vertices + 1 if is_linear else 0, inf),
            x_margin=scope.cost_margin,
            y_margin=scope.hours_margin if self._with_time else scope.cost_margin,
            kg_margin=scope.kg_margin,
        )
        stairs.most_x[-1:] = scope.most_cost
        buckets, offset = min(_MOST_BUCKETS, ways.vertices), 4096 * scope.least_kg
        work = Workspace(
            counts=np.zeros(kernel.BUCKET + 1, np.int64),
            offset=offset,
            first_key=scope.least_kg + offset,
            buckets_per_kg=buckets / scope.span_kg,
            buckets=np.full(buckets, -1, np.int32),
            labels=np.empty(kernel.WIDTH * room),
            heap=np.empty(HEAP_WIDTH * (room + 2)),
            trail=np.empty(kernel.TRAIL * 4 * room, np.int32),
            solutions=np.empty(256, np.int64),
            sums=np.empty(0),
            most_edges=ways.chains.most_edges,
        )
        work.labels[: kernel.WIDTH] = work.heap[:HEAP_WIDTH] = work.trail[: kernel.TRAIL] = 0
        work.labels[kernel.RELIABILITY], work.labels[kernel.VERTEX] = 1, ways.origin
        work.counts[kernel.WAITING], work.counts[kernel.HEAP_SIZE], work.counts[kernel.FREE_LABEL] = 1, 1, -1
        return stairs, work

    def _traced(self, work: Workspace) -> list[Ints | Rides] | None:
        chains, ends = self.ways.chains, np.zeros(work.counts[kernel.SOLUTIONS], np.int64)
        given, room = (
            (work.solutions, work.trail, chains.step_start, chains.step_node, chains.step_link),
            512 * len(ends),
        )
        while True:
            seen, links = np.zeros(len(chains.start_vertex), np.int32), np.empty(room, np.int32)
            seen[self.ways.shipment.origin] = -1
            if not backend.run(kernel.trace_all, self.ways.links, *given, seen, links, ends):
                return None
            if (room := ends.max(initial=0)) <= len(links):
                return [links[start:end][::-1] for start, end in zip([0, *ends.tolist()], ends.tolist(), strict=False)]


def _with_room(stairs: Stairs, work: Workspace) -> tuple[Stairs, Workspace]:
    counts, widest = work.counts.tolist(), int(stairs.spans[ROOM::BUCKET].max())
    labels = grown(work.labels, kernel.WIDTH, counts[kernel.WAITING] + work.most_edges)
    return stairs._replace(pool=grown(stairs.pool, STAIR, int(stairs.used[0]) + 2 * widest + 1)), work._replace(
        labels=labels,
        heap=grown(work.heap, HEAP_WIDTH, len(labels) // kernel.WIDTH + 2),
        trail=grown(work.trail, kernel.TRAIL, counts[kernel.SETTLED] + 1),
        solutions=grown(work.solutions, 1, counts[kernel.SOLUTIONS] + 1),
    )
