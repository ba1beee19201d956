"""A shipment's delays as the punctual kernel takes them."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ...model.arrays import Floats, Ints, Mask
from ...model.delays.fallbacks import lanes_of, open_to
from ...model.delays.lateness import delays_of
from ...model.delays.outlook import TOLERANCE, forecast_for
from ...model.fuzzy import least_reliability
from ...model.route import Route
from ...model.shipment import Shipment
from ...model.time.schedule import Schedule
from ...model.time.timing import ON_DEMAND, Clock
from ..graph import places_of
from ..limits import Limits
from ..search import backend
from ..search.bounds import HOURS_TO_GO, Weighing, distances, heap_for
from ..search.labels import Problem
from ..search.questions import Asking, Weights
from ..search.timed.dominance import POOL_WIDTH
from . import kernel
from .question import AT_H, DELAY, HEAD, MOST_DELAYS, PART, Delays, Failures, Ladder, Punctual
from .spreads import FORGIVEN_H, climb
from .tails import PHASE

_GRAIN = 1e-3
"""Of the chance of being late that is allowed."""


class PunctualAsking:
    """One shipment under one set of weights, at any level and for any chance."""

    def __init__(self, shipment: Shipment, weights: Weights, with_time: bool) -> None:
        self.timed = Asking(shipment, weights, with_time, timed=True)
        network, schedule, self._shipment = shipment.network, shipment.schedule, shipment
        self._lanes, self._due_h = lanes_of(network, schedule), shipment.order.due_h
        late, mean_h = delays_of(network.terms)
        links, leaves_h = self.timed.graph.link_id, Clock(shipment).leaves_h()
        self._by_link, self._by_place = (late[links], mean_h[links]), (late[schedule.terms], mean_h[schedule.terms])
        self._arrives_h, closes_h = leaves_h + schedule.hours, leaves_h - schedule.cutoff_h
        self._through = _through(schedule, self._lanes.lane, len(self._lanes.start) - 1)
        helps = open_to(shipment) & (self._arrives_h <= self._due_h + FORGIVEN_H)
        self._by_closing = self._ladder(helps, closes_h)
        self._by_leaving = self._ladder(helps & bool(len(schedule.by_trip)), leaves_h)
        self._last_planned_h = self._due_h + self._most_gained_h(closes_h)

    def problem(self, confidence: float, least_chance: float, limits: Limits) -> Problem | None:
        """None if time runs out first."""
        shipment, problem = self._shipment, self.timed.problem(confidence, limits)
        if problem is None:
            return None
        hours_to_go, query, timing = (
            problem.to_go[:, HOURS_TO_GO].copy(),
            problem.question.query,
            problem.question.timing,
        )
        if shipment.confidence < confidence:  # Then it may fall back on links that this level rules out.
            graph, query = self.timed.bounding_graph(), query._replace(least_reliability=least_reliability(0))
            hours_to_go = distances(graph, query, Weighing(hours=1.0), heap_for(graph))
        timing = timing._replace(deadline_h=min(timing.deadline_h, self._last_planned_h), time_binds=True)
        every = problem.question._replace(timing=timing._replace(steady_from_h=inf, takes_first=False))
        # A departure stands for later ones of its series only if it can fall back on them.
        usual = every if confidence < shipment.confidence else problem.question._replace(timing=timing)
        delays = Delays(
            self._due_h,
            least_chance - 2 * TOLERANCE,
            max(_GRAIN * (1 - least_chance), TOLERANCE / 100),
            hours_to_go,
            *self._by_link,
            *self._by_place,
            self._lanes.lane,
            *self._through,
            self._by_closing,
            self._by_leaving,
            self._failures(()),
            np.empty(PHASE * (MOST_DELAYS + 1)),
        )
        most_parts = int(np.diff(self._lanes.start).max(initial=0)) + 2
        spare = (HEAD + max(DELAY * MOST_DELAYS, PART * most_parts)) // POOL_WIDTH + 1
        return problem._replace(
            search=kernel.search,
            question=Punctual(usual, every, delays, spare),
            states=2 * problem.states,
            widths=problem.widths._replace(spare=spare),
        )

    def without(self, problem: Problem, failed: Sequence[Route]) -> Problem:
        delays = problem.question.delays._replace(failures=self._failures(failed))
        return problem._replace(question=problem.question._replace(delays=delays))

    def _ladder(self, helps: Mask, key_h: Floats) -> Ladder:
        lane, places = self._lanes.lane, np.flatnonzero(helps)
        places = places[np.lexsort((key_h[places], lane[places]))]
        own = (self._arrives_h[places], *(column[places] for column in self._by_place))
        best = np.column_stack([*own, np.full(len(places), inf), np.zeros(len(places))]).ravel()
        start = np.searchsorted(lane[places], np.arange(len(self._lanes.start))).astype(np.int32)
        ladder = Ladder(start, key_h[places], best)
        backend.run(climb, len(self.timed.graph.link_id), ladder)
        return ladder

    def _most_gained_h(self, closes_h: Floats) -> float:
        """By how much cargo can be ahead of its plan at the end: it gains only by missing its last departure."""
        ladder, lane = self._by_closing, self._lanes.lane
        if len(self._through[1]):  # Or by staying aboard another.
            return inf
        rungs = np.repeat(np.arange(len(ladder.start) - 1), np.diff(ladder.start)) + 1j * ladder.key_h
        rung = np.searchsorted(rungs, lane + 1j * closes_h, "right")  # Complex numbers sort by their real part first.
        has_one = rung < ladder.start[lane + 1]
        return float((self._arrives_h[has_one] - ladder.best[PART * rung[has_one] + AT_H]).max(initial=0)) + FORGIVEN_H

    def _failures(self, failed: Sequence[Route]) -> Failures:
        shipment, links = self._shipment, len(self.timed.graph.link_id)
        nodes: dict[tuple[int, int], int] = {}
        step, first_child, sibling, start = [-1], [-1], [-1], [0, 0]
        parts: list[tuple[float, ...]] = []
        for route in failed:
            places, node = shipment.schedule.places_of(route.rides), 0
            taken = np.where(places == ON_DEMAND, places_of(shipment.network, route.links), links + places).tolist()
            for one, spread in zip(
                taken, forecast_for(shipment).spreads(route.rides, route.transfer_rows), strict=True
            ):
                if (node, one) not in nodes:
                    nodes[node, one] = len(step)
                    step.append(one)
                    first_child.append(-1)
                    sibling.append(first_child[node])
                    first_child[node] = nodes[node, one]
                    if one >= links:
                        parts += [(run.arrives_h, *run.delay, inf, share) for run, share in sorted(spread.runs.items())]
                    start.append(len(parts))
                node = nodes[node, one]
        steps, children, siblings, starts = (np.array(one, np.int32) for one in (step, first_child, sibling, start))
        return Failures(steps, children, siblings, starts, np.array(parts, np.float64).ravel())


def _through(schedule: Schedule, lane: Ints, lanes: int) -> tuple[Ints, Ints]:
    """See `Delays.through`."""
    first, end = schedule.onward.T
    came = np.repeat(np.arange(len(schedule)), end - first)
    onward = schedule.by_trip[first[came] + np.arange(len(came)) - np.searchsorted(came, came)]
    pairs = np.unique(lane[came].astype(np.int64) * lanes + lane[onward])
    return np.searchsorted(pairs, lanes * np.arange(lanes + 1)).astype(np.int32), (pairs % max(lanes, 1)).astype(
        np.int32
    )
