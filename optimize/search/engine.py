"""The label-search engine. It finds whole fronts, and reads every other answer off them."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cached_property

import numpy as np

from ...model.arrays import Floats
from ...model.fuzzy import least_reliability
from ...model.pricing import price_routes
from ...model.route import Route
from ...model.shipment import Shipment
from ..graph import graph_of
from ..limits import Limits
from ..pareto import Found, FrontEngine, front_of, front_with_time
from .ahead import Ahead
from .contracted.driver import contracted_search_for
from .labels import Problem, search_paths
from .questions import Asking, weights_of
from .timed.known_routes import known_from

_GUIDED_FROM_ARRIVALS = 1000
"""On a smaller network a second search costs more than it saves."""


class SearchEngine(FrontEngine):
    def __init__(self, shipment: Shipment, limits: Limits, with_time: bool = False) -> None:
        self._shipment, self._limits, self._unbeaten = shipment, limits, front_with_time if with_time else front_of
        self._with_time, self._contracted = with_time, contracted_search_for(shipment, with_time)
        is_large = len(graph_of(shipment.network).arrival_node) >= _GUIDED_FROM_ARRIVALS
        self._is_guided = is_large and bool(shipment.network.timetable) and not with_time
        self._found: dict[int, Found] = {}
        self._ahead: Ahead | None = None
        self.last_bounds: dict[float, Floats] = {}
        """Of the latest search, under its confidence. See `least_to_go`."""

    @cached_property
    def _asking(self) -> Asking:
        return Asking(self._shipment, weights_of(self._shipment), self._with_time)

    def front(self, confidence: float) -> Found:
        if (key := self._ruled_out(confidence)) not in self._found:
            found = self._ahead.front(confidence) if self._ahead else self._solve(confidence, self._limits)
            if not found.complete:
                return found
            self._found[key] = found
        return self._found[key]

    @contextmanager
    def working_ahead(self, levels: Sequence[float] | None) -> Iterator[None]:
        """For a sweep up these levels, or with none, up the exact steps."""
        if self._contracted:  # There each level starts from the one below, which saves more.
            yield
            return
        with closing(
            Ahead(self._solve, self._ruled_out, self._limits, levels, len(self._shipment.network.links))
        ) as self._ahead:
            try:
                yield
            finally:
                self._ahead = None

    @cached_property
    def _doubts(self) -> Floats:
        """Each reliability below 1 that a step has."""
        if self._contracted:
            return self._contracted.ways.doubts
        weights = self._asking.weights
        return np.concatenate([values[values < 1] for values in (weights.reliability, weights.transfer_reliability)])

    def _ruled_out(self, confidence: float) -> int:
        """Two levels that rule out as many steps rule out the same, and have the same front."""
        return int(np.count_nonzero(self._doubts < least_reliability(confidence)))

    def _front_below(self, confidence: float) -> tuple[Route, ...]:
        """Of the nearest level that has been solved. Those of its routes that are still usable stay on the front."""
        key = self._ruled_out(confidence)
        lower = [solved for solved in self._found if solved < key]
        return self._found[max(lower)].routes if lower else ()

    def _solve(self, confidence: float, limits: Limits) -> Found:
        if self._contracted:
            before = self._front_below(confidence)
            standing = [route for route in before if route.usable_at(confidence)]
            if before and len(standing) == len(before):
                return Found(before, True, "search")
            if paths := self._contracted.paths(confidence, limits, () if self._with_time else before):
                new = price_routes(self._shipment, paths.rides, revisits_ruled_out=True)
                return Found(self._unbeaten([*standing, *new]), paths.complete, "search")
        problem = self._asking.problem(confidence, limits)
        self.last_bounds = {confidence: problem.to_go} if problem else {}
        known: tuple[Route, ...] = ()
        if problem and self._is_guided:
            known = self._roughly(problem, limits)
            guide = known_from(known, self._shipment, self._asking.bounding_graph(), problem.question.query)
            problem = problem._replace(question=problem.question._replace(known=guide))
        paths = search_paths(problem, limits)
        return Found(self._unbeaten([*price_routes(self._shipment, paths.rides), *known]), paths.complete, "search")

    def _roughly(self, problem: Problem, limits: Limits) -> tuple[Route, ...]:
        """Good routes, from a search that forgets that being earlier can catch another departure."""
        question = problem.question._replace(timing=problem.question.timing._replace(rough=True))
        paths = search_paths(problem._replace(question=question), limits)
        return front_of(price_routes(self._shipment, paths.rides))
