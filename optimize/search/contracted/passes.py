"""Backward passes: from each vertex, the least that some weighing of cost, hours and kg still comes to.

A pass goes only as far as it is asked to. Its bounds hold at every higher level too, so it is kept.
"""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from .. import backend
from ..backend import Array
from ..bounds import Weighing
from ..workspace import grown
from .chains import MAJOR, MINOR
from .edges import Edges, Ways

FAR, NEAR = 1, 2
AT_GOAL = -1


class Sums(NamedTuple):
    """Of one way from the origin to the destination."""

    cost: float
    kg: float
    hours: float
    reliability: float


class Piles(NamedTuple):
    """The vertices that wait in a pass."""

    state: Array
    """By vertex: FAR or NEAR while it waits, and otherwise 0."""
    far: Array
    near: Array
    """A ring, whose length is a power of two."""


@dataclass
class Pass:
    at: int
    """Where its vertices start in `Passes.to_go` and `Passes.via`."""
    least_reliability: float
    weights: Array
    piles: Piles
    waiting: int
    reach: float = -inf
    """Bounds up to this are final. All others are known to lie above it."""
    best: Sums | None = None


class Passes:
    def __init__(self, ways: Ways, expected: int) -> None:
        self._ways, self._ring = ways, np.empty(1 << ways.vertices.bit_length(), np.uint32)
        self._opened = np.flatnonzero(ways.into.is_open)
        self.made: dict[Weighing, Pass] = {}
        self.to_go = np.empty(expected * ways.vertices)
        self.via = np.empty(expected * ways.vertices, np.int32)
        """The edge, among those `into`, by which the best way goes on."""

    def best(self, weighing: Weighing, least_reliability: float) -> Sums | None:
        """None if there is no way. A pass is made anew once its own best way is ruled out."""
        ways, known = self._ways, self.made.get(weighing)
        if known and known.best and known.least_reliability <= least_reliability <= known.best.reliability:
            return known.best
        at, goals = known.at if known else len(self.made) * ways.vertices, slice(ways.goals.start, ways.goals.stop)
        self.to_go, self.via = (grown(one, 1, at + ways.vertices) for one in (self.to_go, self.via))
        least, via = self._rows(at)
        piles = Piles(np.zeros(ways.vertices, np.int8), np.empty(ways.vertices + 1, np.uint32), self._ring)
        least.fill(inf)
        least[goals], via[goals], piles.state[goals], piles.far[: len(ways.goals)] = 0, AT_GOAL, FAR, ways.goals
        weights = known.weights if known else np.empty(len(ways.into.cost))
        backend.run(weigh, ways.links, ways.into, self._opened, least_reliability, *weighing, weights)
        self.made[weighing] = made = Pass(at, least_reliability, weights, piles, len(ways.goals))
        self._go_on(weighing, ways.origin, inf)
        if least[ways.origin] < inf:
            arguments = ways.out, ways.chains.into.edge, self.via, at, ways.origin
            made.best = Sums(*backend.run(summed_along, ways.links, *arguments))
        return made.best

    def reaching(self, weighing: Weighing, most: float) -> int:
        """Takes a pass as far as `most`, and tells where its bounds start."""
        made = self.made[weighing]
        if made.waiting and made.reach < most:
            self._go_on(weighing, -1, most)
            made.reach = most
        return made.at

    def _rows(self, at: int) -> tuple[Array, Array]:
        return self.to_go[at : at + self._ways.vertices], self.via[at : at + self._ways.vertices]

    def _go_on(self, weighing: Weighing, origin: int, most: float) -> None:
        made, ways = self.made[weighing], self._ways
        arguments = ways.into.start, ways.into.other_end, ways.into.is_open, made.weights, *self._rows(made.at)
        made.waiting = backend.run(backwards, ways.links, *arguments, *made.piles, made.waiting, origin, most)


def weigh(
    into: Edges,
    opened: Array,
    least_reliability: float,
    per_cost: float,
    per_hour: float,
    per_kg: float,
    weights: Array,
) -> None:
    """The major edges, and the minor ones into open vertices. A pass then reads one figure of an edge, and not four."""
    start, vertices = into.start, len(into.is_open)
    for span in range(len(opened) + 1):
        at = MINOR * vertices + (opened[span - 1] if span else -1)
        for edge in range(start[at if span else 0], start[at + 1]):
            weight = per_cost * into.cost[edge] + per_hour * into.hours[edge] + per_kg * into.kg[edge]
            weights[edge] = weight if into.reliability[edge] >= least_reliability else inf
            if span and not into.is_open[into.other_end[edge]]:
                weights[edge] = inf


def backwards(
    start: Array,
    other_end: Array,
    is_open: Array,
    weights: Array,
    least: Array,
    via: Array,
    state: Array,
    far: Array,
    near: Array,
    size: int,
    origin: int,
    most: float,
) -> int:
    """It stops past `most`, or at the origin if that is not negative, and returns the size of the far pile.

    A heap would cost more than it saves. The frontier moves by a stride at a time, and the vertices within that are
    corrected in turn until none improves (the near-far method of Davidson, Baxter, Garland and Owens, 2014)."""
    stride, ring = 0.0, len(near) - 1
    while size:
        lowest, highest, kept = inf, 0.0, 0
        for at in range(size):
            far[kept] = vertex = far[at]
            if state[vertex] == FAR:
                lowest, highest, kept = min(lowest, least[vertex]), max(highest, least[vertex]), kept + 1
        if not kept or lowest > most or (origin >= 0 and lowest >= least[origin]):
            return kept
        stride = stride or (highest - lowest) / 4
        frontier, size, taken, queued = lowest + stride, 0, 0, 0
        for at in range(kept):
            far[size] = near[queued] = vertex = far[at]
            is_near = least[vertex] <= frontier
            state[vertex], size, queued = FAR + is_near, size + 1 - is_near, queued + is_near
        while taken < queued:
            vertex = near[taken & ring]
            taken, state[vertex], distance = taken + 1, 0, least[vertex]
            for kind in range(1 + (MINOR if is_open[vertex] else MAJOR)):
                at = kind * len(least) + vertex
                for edge in range(start[at], start[at + 1]):
                    # A branch here could not be predicted.
                    tail, total = other_end[edge], distance + weights[edge]
                    is_less, is_near, was = total < least[tail], total <= frontier, state[tail]
                    least[tail] = min(total, least[tail])
                    via[tail] += is_less * (edge - via[tail])
                    near[queued & ring] = far[size] = tail
                    queued += is_less & is_near & (was != NEAR)
                    size += is_less & (not is_near) & (was == 0)
                    state[tail] = was + is_less * (FAR + is_near - was)
        # Too long a stride corrects vertices many times, and too short a one sifts the pile for nothing.
        stride *= 0.8 if 2 * taken > kept else 1.25
    return 0


def summed_along(out: Edges, place_out: Array, via: Array, at: int, vertex: int) -> tuple[float, float, float, float]:
    """The `Sums` of a pass's best way from a vertex that it has reached."""
    cost, kg, hours, reliability = 0.0, 0.0, 0.0, 1.0
    while via[at + vertex] != AT_GOAL:
        edge = place_out[via[at + vertex]]
        cost, kg, hours = cost + out.cost[edge], kg + out.kg[edge], hours + out.hours[edge]
        vertex, reliability = out.other_end[edge], min(reliability, out.reliability[edge])
    return cost, kg, hours, reliability
