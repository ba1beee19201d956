"""pymoo's NSGA-II on paths, given every help that a careful user would give it.

An individual is a chain of usable links. It starts as a shortest path under random, noisy weights; crossover swaps
tails at a shared node; mutation routes a stretch again. Loops are cut out, so almost every child is a route.
"""

from collections import defaultdict
from heapq import heappop, heappush
from random import Random
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.mutation import Mutation
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize

from freightfront.model.fuzzy import usable
from freightfront.model.pricing import price_routes
from freightfront.model.route import Route
from freightfront.model.shipment import Shipment

POPULATION, GENERATIONS = 100, 100

Path = tuple[int, ...]


class Paths:
    def __init__(self, shipment: Shipment, confidence: float) -> None:
        links = shipment.network.links
        self.shipment, self.confidence, self.random = shipment, confidence, Random(1)
        self.tail, self.head = links.tail.tolist(), links.head.tolist()
        columns = (links.cost_per_teu, links.expected_kg_per_teu, links.hours)
        self.amounts = np.column_stack([column / column.mean() for column in columns])
        self.leaving = defaultdict(list)
        for link in np.flatnonzero(usable(shipment.link_reliability(), confidence)).tolist():
            self.leaving[self.tail[link]].append(link)

    def shortest(self, start: int, end: int) -> Path:
        weights = (self.amounts @ [self.random.expovariate(rate) for rate in (1, 1, 3)]).tolist()
        noise, least = self.random.random(), {start: 0.0}
        queue: list[tuple[float, int, Path]] = [(0.0, start, ())]
        while True:
            distance, node, path = heappop(queue)
            if node == end:
                return path
            for link in self.leaving[node] if distance == least[node] else ():
                onward = distance + weights[link] * (1 + noise * self.random.random())
                if onward < least.get(self.head[link], np.inf):
                    least[self.head[link]] = onward
                    heappush(queue, (onward, self.head[link], (*path, link)))

    def without_loops(self, walk: Path) -> Path:
        last = {self.tail[link]: link for link in walk}
        path = [last[self.shipment.origin]]
        while self.head[path[-1]] != self.shipment.destination:
            path.append(last[self.head[path[-1]]])
        return tuple(path)

    def crossed(self, first: Path, second: Path) -> tuple[Path, Path]:
        place = {self.tail[link]: at for at, link in enumerate(second)}
        shared = [(at, place[self.tail[link]]) for at, link in enumerate(first) if at and self.tail[link] in place]
        one, other = self.random.choice(shared or [(0, 0)])
        return self.without_loops(first[:one] + second[other:]), self.without_loops(second[:other] + first[one:])

    def mutated(self, path: Path) -> Path:
        start, end = sorted(self.random.sample(range(len(path) + 1), 2))
        return self.without_loops(
            path[:start] + self.shortest(self.tail[path[start]], self.head[path[end - 1]]) + path[end:]
        )

    def priced(self, path: Path) -> Route | None:
        try:
            [route] = price_routes(self.shipment, [np.array(path, np.int32)])
        except ValueError:
            return None
        return route if route.usable_at(self.confidence) else None


def _column(paths: list[Path]) -> Any:
    column = np.empty((len(paths), 1), object)
    for row, path in enumerate(paths):
        column[row, 0] = path
    return column


def nsga2(shipment: Shipment, confidence: float) -> list[Route]:
    """Every route that it ever evaluates counts as found, not only its last population."""
    paths = Paths(shipment, confidence)
    archive: dict[Path, Route | None] = {}

    class Routing(ElementwiseProblem):
        def _evaluate(self, x: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
            route = archive[x[0]] = archive.get(x[0]) or paths.priced(x[0])
            out["F"], out["G"] = ([route.cost, route.emissions_kg], 0) if route else ([0, 0], 1)

    class SwapTails(Crossover):
        def _do(self, problem: Any, parents: Any, **_: Any) -> Any:
            children = [paths.crossed(*pair) for pair in zip(parents[0, :, 0], parents[1, :, 0], strict=True)]
            return np.stack([_column(list(side)) for side in zip(*children, strict=True)])

    class Reroute(Mutation):
        def _do(self, problem: Any, children: Any, **_: Any) -> Any:
            return _column([paths.mutated(path) if paths.random.random() < 0.5 else path for path in children[:, 0]])

    class SamePath(DuplicateElimination):
        def _do(self, population: Any, other: Any, is_duplicate: Any) -> Any:
            seen = set() if other is None else {one.X[0] for one in other}
            for at, one in enumerate(population):
                is_duplicate[at] = one.X[0] in seen
                seen.add(one.X[0])
            return is_duplicate

    start = _column([paths.shortest(shipment.origin, shipment.destination) for _ in range(POPULATION)])
    algorithm = NSGA2(POPULATION, start, crossover=SwapTails(2, 2), mutation=Reroute(), eliminate_duplicates=SamePath())
    minimize(Routing(n_var=1, n_obj=2, n_ieq_constr=1), algorithm, ("n_gen", GENERATIONS), seed=1)
    return [route for route in archive.values() if route]
