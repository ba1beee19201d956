"""One run of pymoo's NSGA-II. To pymoo an individual is one number: that of a journey in the run's register."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.config import Config
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination

from ...model.pricing import price_routes
from ...model.route import Route
from ...model.shipment import Shipment
from ..limits import Limits
from .boarding import Journey
from .breeding import Breeder

SEED = 1
POPULATION = 60
MOST_GENERATIONS = 500
PATIENCE = 40
"""A run ends after so many generations that leave the front as it was."""
_BARREN_GENERATIONS = 3
"""Or after so many with no journey that is new, as on a network with few routes."""
_FOUNDERS = 24

Config.warnings["not_compiled"] = False  # It would be printed into the JSON.

Unbeaten = Callable[[Iterable[Route]], tuple[Route, ...]]


class _Register:
    """Every journey met, priced once, and the front of them all."""

    def __init__(self, shipment: Shipment, breeder: Breeder, unbeaten: Unbeaten, objectives: int) -> None:
        self._shipment, self._breeder, self._unbeaten, self.objectives = shipment, breeder, unbeaten, objectives
        self.journeys: list[Journey] = []
        self.figures: dict[int, tuple[float, ...]] = {}
        self.front: tuple[Route, ...] = ()
        self._numbers: dict[Journey, int] = {}

    def number(self, journey: Journey) -> int:
        number = self._numbers.setdefault(journey, len(self.journeys))
        if number == len(self.journeys):
            self.journeys.append(journey)
        return number

    def price(self, numbers: Iterable[int]) -> None:
        new = [number for number in dict.fromkeys(numbers) if number not in self.figures]
        self.figures.update(dict.fromkeys(new, (0.0,) * self.objectives))
        sound = [number for number in new if not self.journeys[number].shortfall]
        routes = price_routes(self._shipment, [self._breeder.boarder.rides(self.journeys[one]) for one in sound])
        for number, route in zip(sound, routes, strict=True):
            self.figures[number] = (route.cost, route.emissions_kg, route.hours)[: self.objectives]
        self.front = self._unbeaten([*self.front, *routes])


class _Routing(Problem):  # type: ignore[misc]
    def __init__(self, register: _Register, breeder: Breeder) -> None:
        super().__init__(n_var=1, n_obj=register.objectives, n_ieq_constr=1)
        self.register, self.breeder = register, breeder

    def _evaluate(self, individuals: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        register, numbers = self.register, [int(number) for number in individuals[:, 0]]
        register.price(numbers)
        out["F"] = np.array([register.figures[number] for number in numbers])
        out["G"] = np.array([[register.journeys[number].shortfall] for number in numbers])


class _SwapTails(Crossover):  # type: ignore[misc]
    def _do(self, problem: _Routing, parents: Any, *_: Any, **__: Any) -> Any:
        register = problem.register
        pairs = ([register.journeys[int(number)] for number in pair] for pair in parents[:, :, 0].T)
        return np.array([list(map(register.number, problem.breeder.crossed(*pair))) for pair in pairs]).T[:, :, None]


class _Reroute(Mutation):  # type: ignore[misc]
    def _do(self, problem: _Routing, children: Any, *_: Any, **__: Any) -> Any:
        """A child that the crossover has just made new is left as it is, every other time."""
        register, numbers = problem.register, [int(number) for number in children[:, 0]]
        for at, number in enumerate(numbers):
            if at % 2 or number in register.figures:
                numbers[at] = register.number(problem.breeder.mutated(register.journeys[number]))
        return np.array(numbers)[:, None]


def evolve(
    shipment: Shipment, confidence: float, known: Sequence[Route], unbeaten: Unbeaten, objectives: int, limits: Limits
) -> tuple[Route, ...]:
    """The front of every route that it meets, and not only of its last population. `known` routes join the first."""
    breeder = Breeder(shipment, confidence, SEED)
    register = _Register(shipment, breeder, unbeaten, objectives)
    first = []
    for journey in breeder.founders(_FOUNDERS):
        first.append(register.number(journey))
        if limits.expired:
            break
    if not first:
        return ()
    first += [register.number(breeder.adopted(route)) for route in known]
    register.price(first)

    algorithm = NSGA2(POPULATION, np.unique(first)[:, None], crossover=_SwapTails(2, 2), mutation=_Reroute())
    algorithm.mating.n_max_iterations = 1  # It would try a hundred times for children that a small network lacks.
    algorithm.setup(_Routing(register, breeder), termination=NoTermination(), seed=SEED)
    improved = grew = 0
    for generation in range(MOST_GENERATIONS):
        if limits.expired or generation - improved > PATIENCE or generation - grew > _BARREN_GENERATIONS:
            break
        front, met = _points(register.front), len(register.figures)
        if (children := algorithm.ask()) is not None:
            algorithm.evaluator.eval(algorithm.problem, children)
            algorithm.tell(children)
        improved = generation if _points(register.front) != front else improved
        grew = generation if len(register.figures) > met else grew
        breeder.ways.grow_tree()
    return register.front


def _points(front: Sequence[Route]) -> list[tuple[float, float, float]]:
    return [(route.cost, route.emissions_kg, route.hours) for route in front]
