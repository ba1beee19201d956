"""The label-search engine. It finds whole fronts, and reads every other answer off them."""

from dataclasses import replace

from ...model.pricing import price_routes
from ...model.route import Route
from ...model.shipment import Shipment
from ..limits import Limits
from ..pareto import Found, corners_of, front_of, front_with_time, least_total
from .known_routes import known_from
from .labels import Problem, search_paths
from .questions import Asking, weights_of

_GUIDED_FROM_ARRIVALS = 1000
"""On a smaller network a second search costs more than it saves."""


class SearchEngine:
    def __init__(self, shipment: Shipment, limits: Limits, with_time: bool = False) -> None:
        self._shipment, self._limits, self._unbeaten = shipment, limits, front_with_time if with_time else front_of
        self._asking = Asking(shipment, weights_of(shipment), with_time)
        is_large = len(self._asking.graph.arrival_node) >= _GUIDED_FROM_ARRIVALS
        self._is_guided = is_large and bool(shipment.network.timetable) and not with_time

    def front(self, confidence: float) -> Found:
        problem = self._asking.problem(confidence, self._limits)
        known: tuple[Route, ...] = ()
        if problem and self._is_guided:
            known = self._roughly(problem)
            guide = known_from(known, self._shipment, self._asking.bounding_graph(), problem.question.query)
            problem = problem._replace(question=problem.question._replace(known=guide))
        paths = search_paths(problem, self._limits)
        return Found(self._unbeaten([*price_routes(self._shipment, paths.rides), *known]), paths.complete, "search")

    def _roughly(self, problem: Problem) -> tuple[Route, ...]:
        """Good routes, from a search that forgets that being earlier can catch another departure."""
        question = problem.question._replace(timing=problem.question.timing._replace(rough=True))
        paths = search_paths(problem._replace(question=question), self._limits)
        return front_of(price_routes(self._shipment, paths.rides))

    def corners(self, confidence: float) -> Found:
        found = self.front(confidence)
        return replace(found, routes=corners_of(found.routes))

    def best(self, confidence: float, price_per_tonne: float, cap_kg: float | None) -> Found:
        found = self.front(confidence)
        route = least_total(found.routes, price_per_tonne, cap_kg)
        return replace(found, routes=(route,) if route else ())
