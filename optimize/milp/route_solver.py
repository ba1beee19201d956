"""One exact solve of the MILP. The solver proposes; only a re-priced route that meets the bound is believed."""

from math import inf
from typing import NamedTuple

import numpy as np

from ...model.amounts import link_amounts
from ...model.arrays import Floats, Ints, Mask
from ...model.comparing import below, resolution
from ...model.fuzzy import usable
from ...model.pricing import price_routes
from ...model.route import Route
from ...model.shipment import Shipment
from ...model.time.timing import InfeasibleError
from ..graph import changes_of, graph_of
from ..limits import Limits, OutOfTimeError
from .formulation import formulate
from .highs import Highs
from .link_bounds import Choices, LinkBounds
from .ride_bounds import RideBounds
from .timed_formulation import formulate_timed, ride_table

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
    most_hours: float = inf

    def admits(self, route: Route) -> bool:
        within = route.emissions_kg <= self.most_kg and route.hours <= self.most_hours
        return within and route.usable_at(self.confidence) and self.objective.of(route) <= self.worst


class RouteSolver:
    """Holds one order's model for all levels and objectives, and adds each route that it meets to `seen`."""

    def __init__(self, shipment: Shipment, limits: Limits, seen: dict[bytes, Route], timed: bool) -> None:
        self._shipment, self._limits, self._seen = shipment, limits, seen
        network, self._table = shipment.network, ride_table(shipment, 0) if timed else None
        model = (formulate_timed if timed else formulate)(shipment, 0, limits)
        self._rides, self._turns, self._links = model.rides, model.turns, network.links_of(model.rides)
        self._highs = highs = Highs(model.problem, [*model.x, *model.y, model.early, model.late, *model.others])
        self._x, self._y = highs.columns(model.x), highs.columns(model.y)
        self._window_columns = highs.columns([model.early, model.late])
        self._cost, self._kg = highs.coefficients(model.cost), highs.coefficients(model.emissions)
        everything = np.arange(highs.width, dtype=np.int32)
        self._epsilon_row = highs.add_row(everything, self._kg, inf)
        self._hours_row = highs.add_row(everything, highs.coefficients(model.hours), inf) if timed else None
        self._kg_grid = _common_divisor(self._kg / shipment.order.teu) * shipment.order.teu
        self._tail, self._head = network.links.tail[self._links], network.links.head[self._links]
        self._link_reliability = self._table.reliability if self._table else shipment.link_reliability()[self._links]
        self._turn_reliability = shipment.transfer_reliability()[changes_of(network)[model.turns]]
        self._relaxed: tuple[Mask, LinkBounds | RideBounds] | None = None
        self._relaxed_level = inf

    def minimise(self, request: Request) -> Route | None:
        """The best route that the request admits, or None if there is none."""
        bounds = self._link_bounds(request)
        best = min(filter(request.admits, self._seen.values()), key=request.objective.of, default=None)
        self._highs.allow(self._y, usable(self._turn_reliability, request.confidence))
        self._highs.limit_row(self._epsilon_row, self._between_grid_points(request.most_kg))
        if self._hours_row is not None:
            self._highs.limit_row(self._hours_row, request.most_hours)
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
        level = self._relaxed_level
        if self._relaxed is None or level > request.confidence or (level < request.confidence and request.worst == inf):
            links = usable(self._link_reliability, request.confidence)
            self._relaxed, self._relaxed_level = (links, self._relax(links, request.confidence)), request.confidence
        links, relaxation = self._relaxed
        if isinstance(relaxation, RideBounds):
            bounds = relaxation.least_objective(*request.objective, request.most_kg, request.most_hours)
        else:
            bounds = np.full(len(self._links), inf)
            bounds[links] = relaxation.least_objective(*request.objective, request.most_kg)
        return np.where(usable(self._link_reliability, request.confidence), bounds, inf)

    def _relax(self, links: Mask, confidence: float) -> LinkBounds | RideBounds:
        if self._table:
            return RideBounds(self._shipment, self._table, confidence, self._limits)
        legs, turns = link_amounts(self._shipment, self._links[links]), usable(self._turn_reliability, confidence)
        choices = Choices(self._links[links], legs.cost, legs.expected_kg, legs.hours, self._turns[turns])
        relaxation = LinkBounds(self._shipment, choices, self._limits)
        self._seen.update((route.key, route) for route in price_routes(self._shipment, relaxation.paths))
        return relaxation

    def _solve(self, request: Request, allowed: Mask, best: Route | None) -> Route | None:
        """Improves on `best` with the allowed links, until the solver's bound shows that nothing is better."""
        highs, objective = self._highs, request.objective
        if best:
            allowed = allowed | np.isin(self._rides, best.rides)
        highs.allow(self._x, allowed)
        weights = objective.per_cost * self._cost + objective.per_kg * self._kg
        excluded: list[int] = []
        try:
            while True:
                start = self._as_values(best) if best and not excluded and not self._table else None
                values, bound, proven = highs.minimise(weights, start, self._limits.seconds_left)
                taken, loops = ([], []) if values is None else self._read(values)
                route = self._priced(taken)
                if route and request.admits(route) and (not best or objective.of(route) < objective.of(best)):
                    best = route
                if not proven:
                    raise OutOfTimeError
                if values is None or (not below(bound, objective.of(best)) if best else below(request.worst, bound)):
                    return best
                for loop in loops:
                    self._cut_loop(loop)
                if not loops:  # Only a tolerance let the route under a bound or made it look this good.
                    columns, count = self._culprits(request, route, taken, values)
                    excluded.append(highs.add_row(columns, np.ones(len(columns)), count - 1))
                    if len(excluded) == _SLIPS_BEFORE_TIGHTENING:
                        highs.tighten()
        finally:
            for row in excluded:
                highs.limit_row(row, inf)

    def _read(self, values: Floats) -> tuple[list[int], list[list[int]]]:
        """The places of the route's rides in a solution, and the nodes of each loop detached from it."""
        onward = {int(self._tail[place]): int(place) for place in np.flatnonzero(values[self._x] > 0.5)}

        def follow(node: int) -> list[int]:
            places = []
            while node in onward:
                places.append(onward.pop(node))
                node = int(self._head[places[-1]])
            return places

        taken, loops = follow(self._shipment.origin), []
        while onward:
            loops.append(self._tail[follow(next(iter(onward)))].tolist())
        return taken, loops

    def _priced(self, taken: list[int]) -> Route | None:
        try:
            routes = price_routes(self._shipment, [self._rides[taken]] if taken else [])
        except InfeasibleError:  # It misses a cut-off or the deadline by less than the solver can see.
            return None
        self._seen.update((route.key, route) for route in routes)
        return routes[0] if routes else None

    def _culprits(self, request: Request, route: Route | None, taken: list[int], values: Floats) -> tuple[Ints, int]:
        """Variables of which no admitted route has so many. Where it can, it takes in the route's many twins."""
        if self._table and route and route.emissions_kg > request.most_kg:  # On whichever departures.
            turns = self._y[values[self._y] > 0.5]
            return np.concatenate([self._x[np.isin(self._links, route.links)], turns]), len(taken) + len(turns)
        if route and route.hours > request.most_hours:  # However it came to its last departure.
            taken = taken[max(np.flatnonzero(route.rides != route.links), default=0) :]
        return self._x[taken], len(taken)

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
