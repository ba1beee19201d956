"""The front among the routes that are on time with at least a stated chance.

The kernel works with chances that may be too high and are never too low. Each route that it finds is then held to its
true chance, and the search is run again without those that fail, until none does.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.pricing import price_routes
from ...model.route import Route
from ...model.shipment import Shipment
from ..limits import Limits
from ..pareto import Found, FrontEngine, front_of, front_with_time
from ..search.engine import SearchEngine
from ..search.labels import Problem, search_paths
from ..search.questions import weights_of
from ..search.timed.known_routes import known_from
from .asking import PunctualAsking

_LABELS_PER_SPREAD = 2
"""A label with its spread takes the memory of so many without."""
_LABELS_PER_RUN = 4000
"""What a run counts towards the limit, however few labels it has."""
_GUIDED_FROM_ARRIVALS = 300
_CLOSE_ENOUGH = 1e-4


class PunctualEngine(FrontEngine):
    def __init__(self, shipment: Shipment, limits: Limits, with_time: bool = False) -> None:
        self._shipment, self._limits, self._with_time = shipment, limits, with_time
        self._plain = SearchEngine(shipment, limits, with_time)
        self._failed: list[Route] = []

    @cached_property
    def _asking(self) -> PunctualAsking:
        return PunctualAsking(self._shipment, weights_of(self._shipment), self._with_time)

    def front(self, confidence: float) -> Found:
        least, unbeaten = self._shipment.least_on_time, front_with_time if self._with_time else front_of
        plain = self._plain.front(confidence)
        known = [route for route in plain.routes if route.is_on_time_with(least)]
        if plain.complete and len(known) == len(plain.routes):
            return plain
        problem = self._asking.problem(confidence, least, self._limits)
        if problem and not self._with_time and len(problem.graph.arrival_node) >= _GUIDED_FROM_ARRIVALS:
            known = list(front_of([*known, *self._roughly(problem)]))
            problem = self._guided(problem, known)
        found = _punctual_routes(self._asking, problem, least, self._failed, self._limits)
        return replace(found, routes=unbeaten([*found.routes, *known]))

    def _roughly(self, problem: Problem) -> list[Route]:
        """Good routes, from a search that compares labels on one figure."""
        usual = problem.question.usual
        rough = usual._replace(timing=usual.timing._replace(rough=True))
        paths = search_paths(problem._replace(question=problem.question._replace(usual=rough)), self._limits)
        routes = price_routes(self._shipment, paths.rides)
        return [route for route in routes if route.is_on_time_with(self._shipment.least_on_time)]

    def _guided(self, problem: Problem, known: Sequence[Route]) -> Problem:
        question = problem.question
        guide = known_from(known, self._shipment, self._asking.timed.bounding_graph(), question.usual.query)
        usual, every = (one._replace(known=guide) for one in (question.usual, question.every_departure))
        return problem._replace(question=question._replace(usual=usual, every_departure=every))


def cheapest_with(shipment: Shipment, confidence: float, least: float, limits: Limits) -> Found:
    """The route of least cost among those that are on time with this chance."""
    true = weights_of(shipment)
    weights = true._replace(kg=np.zeros_like(true.kg), transfer_kg=np.zeros_like(true.transfer_kg))
    asking = PunctualAsking(shipment, weights, with_time=False)
    found = _punctual_routes(asking, asking.problem(confidence, least, limits), least, [], limits)
    return replace(found, routes=front_of(found.routes)[:1])


def most_punctual(shipment: Shipment, confidence: float, start: Route, limits: Limits) -> Found:
    """To a hundredth of a percentage point, from any route. It asks by turns for a little more than the best so far,
    which ends the search if there is none, and for half of what may be left."""
    true = weights_of(shipment)
    free = {name: np.zeros_like(getattr(true, name)) for name in ("cost", "kg", "transfer_cost", "transfer_kg")}
    asking = PunctualAsking(shipment, true._replace(per_money=0.0, **free), with_time=False)
    best, ceiling, is_bold = start, 1.0, True
    while (chance := best.on_time_chance or 0.0) + _CLOSE_ENOUGH < ceiling:
        least = max(chance + _CLOSE_ENOUGH, (chance + ceiling) / 2 if is_bold else 0.0)
        found = _punctual_routes(asking, asking.problem(confidence, least, limits), least, [], limits, any_will_do=True)
        if found.routes:
            best = max(found.routes, key=lambda route: route.on_time_chance or 0.0)
        elif found.complete:
            ceiling = least
        else:
            return Found((best,), False, "search")
        is_bold = not is_bold
    return Found((best,), True, "search")


def _punctual_routes(
    asking: PunctualAsking,
    problem: Problem | None,
    least: float,
    failed: list[Route],
    limits: Limits,
    any_will_do: bool = False,
) -> Found:
    """They include the front under the asking's weights. `failed` holds routes known to fail, and gains more."""
    passed: dict[bytes, Route] = {}
    tracked: list[int] = []
    limits = replace(limits, labels=limits.labels // _LABELS_PER_SPREAD)
    labels_left = limits.labels
    while problem and labels_left > 0:
        paths = search_paths(asking.without(problem, failed), limits, tracked)
        new = {rides.astype(np.int64).tobytes(): rides for rides in paths.rides}
        routes = price_routes(asking.timed.shipment, [rides for key, rides in new.items() if key not in passed])
        passed |= {route.key: route for route in routes if route.is_on_time_with(least)}
        failing = [route for route in routes if route.key not in passed]
        if not (failing and paths.complete) or (any_will_do and passed):
            return Found(tuple(passed.values()), paths.complete, "search")
        failed += failing
        labels_left -= _LABELS_PER_RUN
    return Found(tuple(passed.values()), False, "search")
