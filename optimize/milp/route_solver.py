"""One exact solve of the MILP. The solver proposes; only a re-priced route that meets the bound is believed."""

from math import inf
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats, Mask
from ...model.comparing import below, resolution
from ...model.fuzzy import usable
from ...model.pricing import price_routes
from ...model.route import Route
from ...model.shipment import Shipment
from ..graph import graph_of
from ..limits import Limits, OutOfTimeError
from .formulation import formulate
from .highs import Highs
from .link_bounds import LinkBounds

_FIRST_TRY_LINKS = 150
"""A solve first tries this many of the most promising links. What it finds there rules out most of the others."""

_SLIPS_BEFORE_TIGHTENING = 5
"""So many in one solve suggest a crowd of routes with equal emissions, too many to cut off one by one."""


class Objective(NamedTuple):
    per_cost: float
    per_kg: float

    def of(self, route: Route) -> float:
        return self.per_cost * route.cost + self.per_kg * route.emissions_kg


class Request(NamedTuple):
    objective: Objective
    confidence: float
    most_kg: float = inf
    worst: float = inf
    """A route whose objective is above this is of no interest."""

    def admits(self, route: Route) -> bool:
        reliable = route.usable_at(self.confidence)
        return reliable and route.emissions_kg <= self.most_kg and self.objective.of(route) <= self.worst


class RouteSolver:
    """Holds one order's model for all levels and objectives, and adds each route that it meets to `seen`."""

    def __init__(self, shipment: Shipment, limits: Limits, seen: dict[bytes, Route]) -> None:
        self._shipment, self._limits, self._seen = shipment, limits, seen
        model = formulate(shipment, 0, limits)
        self._links, self._turns = model.links, model.turns
        self._highs = highs = Highs(model.problem, [*model.x, *model.y, model.early, model.late])
        self._x, self._y = highs.columns(model.x), highs.columns(model.y)
        self._window_columns = highs.columns([model.early, model.late])
        self._cost, self._kg = highs.coefficients(model.cost), highs.coefficients(model.emissions)
        self._epsilon_row = highs.add_row(np.arange(highs.width, dtype=np.int32), self._kg, inf)
        self._kg_grid = _common_divisor(self._kg / shipment.order.teu) * shipment.order.teu
        links, graph = shipment.network.links, graph_of(shipment.network)
        self._tail, self._head = links.tail[model.links], links.head[model.links]
        self._link_reliability = shipment.link_reliability()[model.links]
        self._turn_reliability = shipment.transfer_reliability()[graph.turn_transfer[model.turns]]
        self._relaxed: tuple[float, Mask, LinkBounds] | None = None

    def minimise(self, request: Request) -> Route | None:
        """The best route that the request admits, or None if there is none."""
        bounds = self._link_bounds(request)
        best = min(filter(request.admits, self._seen.values()), key=request.objective.of, default=None)
        self._highs.allow(self._y, usable(self._turn_reliability, request.confidence))
        self._highs.limit_row(self._epsilon_row, self._between_grid_points(request.most_kg))
        size = _FIRST_TRY_LINKS
        while True:
            worst = request.objective.of(best) if best else request.worst
            needed = np.isfinite(bounds) & (bounds <= worst + resolution(worst))
            if not needed.any() or (best and not below(bounds.min(), worst)):
                return best
            if needed.sum() <= 2 * size:
                return self._solve(request, needed, best)
            threshold = np.partition(bounds, size)[size]
            best = self._solve(request, bounds <= threshold, best)
            if threshold >= (request.objective.of(best) if best else request.worst):
                return best
            size *= 4

    def _link_bounds(self, request: Request) -> Floats:
        """A lower bound on the objective through each link; infinite where the request cannot use it."""
        self._limits.check()
        # Bounds from a lower level still hold, and will do where `worst` leaves little to search anyway.
        level = self._relaxed[0] if self._relaxed else inf
        if self._relaxed is None or level > request.confidence or (level < request.confidence and request.worst == inf):
            links = usable(self._link_reliability, request.confidence)
            turns = usable(self._turn_reliability, request.confidence)
            relaxation = LinkBounds(self._shipment, self._links[links], self._turns[turns], self._limits)
            self._relaxed = (request.confidence, links, relaxation)
            self._seen.update((route.key, route) for route in price_routes(self._shipment, relaxation.paths))
        _, links, relaxation = self._relaxed
        bounds = np.full(len(self._links), inf)
        bounds[links] = relaxation.least_objective(*request.objective, request.most_kg)
        return np.where(usable(self._link_reliability, request.confidence), bounds, inf)

    def _solve(self, request: Request, allowed: Mask, best: Route | None) -> Route | None:
        """Improves on `best` with the allowed links, until the solver's bound shows that nothing is better."""
        highs, objective = self._highs, request.objective
        if best:
            allowed = allowed | np.isin(self._links, best.links)
        highs.allow(self._x, allowed)
        weights = objective.per_cost * self._cost + objective.per_kg * self._kg
        excluded: list[int] = []
        try:
            while True:
                start = self._as_values(best) if best and not excluded else None
                values, bound, proven = highs.minimise(weights, start, self._limits.seconds_left)
                route, loops = (None, []) if values is None else self._read(values)
                if route and request.admits(route) and (not best or objective.of(route) < objective.of(best)):
                    best = route
                if not proven:
                    raise OutOfTimeError
                if not route or (not below(bound, objective.of(best)) if best else below(request.worst, bound)):
                    return best
                for loop in loops:
                    self._cut_loop(loop)
                if not loops:  # Only a tolerance let the route under the bound or made it look this good.
                    columns = self._x[np.searchsorted(self._links, route.links)]
                    excluded.append(highs.add_row(columns, np.ones(len(columns)), len(columns) - 1))
                    if len(excluded) == _SLIPS_BEFORE_TIGHTENING:
                        highs.tighten()
        finally:
            for row in excluded:
                highs.limit_row(row, inf)

    def _read(self, values: Floats) -> tuple[Route, list[list[int]]]:
        """The route in a solution, and the nodes of each loop detached from it."""
        onward = {int(self._tail[place]): int(place) for place in np.flatnonzero(values[self._x] > 0.5)}

        def follow(node: int) -> list[int]:
            places = []
            while node in onward:
                places.append(onward.pop(node))
                node = int(self._head[places[-1]])
            return places

        [route] = price_routes(self._shipment, [self._links[follow(self._shipment.origin)]])
        self._seen[route.key] = route
        loops = []
        while onward:
            loops.append(self._tail[follow(next(iter(onward)))].tolist())
        return route, loops

    def _cut_loop(self, nodes: list[int]) -> None:
        """Whichever of these nodes the cargo reaches, it must have entered the set from outside."""
        from_inside, to_inside = np.isin(self._tail, nodes), np.isin(self._head, nodes)
        for node in nodes:
            row = (self._head == node).astype(np.float64) - (to_inside & ~from_inside)
            self._highs.add_row(self._x[row != 0], row[row != 0], 0)

    def _as_values(self, route: Route) -> Floats:
        graph = graph_of(self._shipment.network)
        on_route = np.isin(graph.link_id, route.links)
        turns = np.isin(graph.turn_arrival[self._turns], graph.link_arrival[on_route])
        turns &= np.isin(graph.turn_departure[self._turns], graph.link_departure[on_route])
        values = np.zeros(self._highs.width)
        values[self._x[np.searchsorted(self._links, route.links)]] = 1
        values[self._y[turns]] = 1
        values[self._window_columns] = route.hours_early, route.hours_late
        return values

    def _between_grid_points(self, most_kg: float) -> float:
        """The same bound, moved as far from any route's emissions as it can be, where no tolerance matters."""
        if not self._kg_grid or most_kg == inf:
            return most_kg
        return (most_kg // self._kg_grid + 0.5) * self._kg_grid


def _common_divisor(amounts: Floats) -> float:
    """The largest decimal step of which all amounts are multiples; 0 if there is none."""
    for digits in range(10):
        scaled = amounts * 10.0**digits
        whole = scaled.round()
        if scaled.max() < 1e12 and (np.abs(scaled - whole) <= 1e-14 * scaled).all():
            return float(np.gcd.reduce(whole.astype(np.int64))) / 10.0**digits
    return 0.0
