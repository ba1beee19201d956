"""The NSGA-II engine. It reads every answer off the best routes that it has met, and none is complete."""

from collections.abc import Iterable

from ...model.route import Route
from ...model.shipment import Shipment
from ..limits import Limits
from ..pareto import Found, FrontEngine, front_of, front_with_time
from .evolution import evolve


class GeneticEngine(FrontEngine):
    def __init__(self, shipment: Shipment, limits: Limits, with_time: bool = False) -> None:
        self.limits = limits
        self._shipment, self._with_time = shipment, with_time
        self._unbeaten = front_with_time if with_time else front_of
        self._seen: dict[bytes, Route] = {}
        self._levels: list[float] = []
        """Those at which it has run."""

    def learn(self, routes: Iterable[Route]) -> None:
        """Another engine's routes count as met, and are bred from."""
        for route in routes:
            self._seen.setdefault(route.key, route)

    def front(self, confidence: float) -> Found:
        if not self._stands_at(confidence) and not self.limits.expired:
            known, objectives = self._best_at(confidence), 2 + self._with_time
            self.learn(evolve(self._shipment, confidence, known, self._unbeaten, objectives, self.limits))
            self._levels.append(confidence)
        return Found(self._best_at(confidence), False, "nsga2")

    def _best_at(self, confidence: float) -> tuple[Route, ...]:
        return self._unbeaten(route for route in self._seen.values() if route.usable_at(confidence))

    def _stands_at(self, confidence: float) -> bool:
        """A lower level's front is all usable here, so another run would only repeat that one."""
        lower = max((level for level in self._levels if level <= confidence), default=None)
        return lower is not None and all(route.usable_at(confidence) for route in self._best_at(lower))
