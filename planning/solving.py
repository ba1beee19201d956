"""What every solving job is told, and what it does when it finds no route."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ..model.delays.fallbacks import room_levels
from ..model.fuzzy import Measure, just_above, least_reliability
from ..model.network import Network
from ..model.order import Order
from ..model.shipment import Shipment
from ..optimize import solver as engines
from ..optimize.limits import LABEL_LIMIT, Limits, OutOfTimeError
from ..optimize.pareto import Found
from ..optimize.punctual.engine import most_punctual
from ..optimize.search.widest import earliest_route
from ..optimize.solver import EngineChoice, Solver
from .causes import NoAnswerError, NoRoute, NotPunctual, Stop, Unexplained
from .no_route import explain_no_route

Progress = Callable[[str, float, float], None]
"""Told what is being done, how much of it is done, and how much there is."""


def no_progress(task: str, done: float, total: float) -> None:
    pass


@dataclass(frozen=True)
class Solving:
    measure: Measure
    engine: EngineChoice = "auto"
    time_limit_s: float | None = None
    label_limit: int = LABEL_LIMIT
    verify: bool = False
    with_time: bool = False
    """The hours are a third objective."""
    least_on_time: float = 0.0
    """Only routes that are on time with this chance are admitted."""

    def limits(self) -> Limits:
        return Limits.from_now(self.time_limit_s, self.label_limit)

    def solver(self, network: Network, order: Order, confidence: float) -> Solver:
        """The clock starts here."""
        shipment = Shipment(network, order, self.measure, confidence=confidence, least_on_time=self.least_on_time)
        return Solver(shipment, self.engine, self.limits(), self.verify, self.with_time)


def require_routes(found: Found, solver: Solver, confidence: float) -> None:
    if found.routes:
        return
    if found.complete:
        raise NoAnswerError(why_no_route(solver, confidence))
    raise NoAnswerError(replace(stop_of(solver), before="any_route"))


def why_no_route(solver: Solver, confidence: float) -> NoRoute:
    shipment, limits = replace(solver.shipment, confidence=confidence), solver.limits
    least, order = shipment.least_on_time, shipment.order
    try:
        earliest = earliest_route(shipment, confidence, limits) if least else None
    except OutOfTimeError:
        return Unexplained(order.origin, order.destination, confidence)
    if earliest is None:
        return explain_no_route(shipment, confidence, limits)
    best = most_punctual(shipment, confidence, earliest, limits)
    return NotPunctual(least, confidence, best.routes[0], best.complete)


def by_room(solver: Solver, ask: Callable[[Solver, float], Found]) -> Callable[[float], Found]:
    """For a sweep up the levels, in which cargo that misses a departure falls back on what has room at each level."""
    base, levels = solver.shipment, room_levels(solver.shipment)
    if not len(levels):
        return lambda confidence: ask(solver, confidence)
    solvers: dict[int, Solver] = {}
    plain: Found | None = None

    def solve(confidence: float) -> Found:
        nonlocal plain
        passed = int(np.searchsorted(levels, least_reliability(confidence)))
        if passed not in solvers:
            lowest = just_above(levels.item(passed - 1)) if passed else 0.0
            solvers[passed] = solver.of(replace(base, confidence=lowest), solver.with_time)
        if base.least_on_time:
            found = ask(solvers[passed], confidence)
        else:
            if not (plain and plain.complete and all(route.usable_at(confidence) for route in plain.routes)):
                plain = ask(solver, confidence)
            found = plain
            found = replace(
                found, routes=tuple(replace(one, shipment=solvers[passed].shipment) for one in found.routes)
            )
        return replace(found, same_room_to=levels.item(passed) if passed < len(levels) else 1.0)

    return solve


def stop_of(solver: Solver) -> Stop:
    """What left an answer incomplete."""
    limits, fallback = solver.limits, solver.fallback
    if solver.choice == "nsga2":
        return Stop(kind="heuristic_cut" if limits.expired else "heuristic")
    if fallback.milp_stalled:
        default_s = engines.DEFAULT_TIME_S if limits.deadline == inf else None
        return Stop(limits.labels if fallback.passed_labels else None, kind="stalled", default_s=default_s)
    if fallback.of_rest and not fallback.passed_labels:  # The MILP finished, but the search could not verify it.
        return Stop(kind="stalled")
    return Stop(None if limits.expired else limits.labels)


def engines_of(*answers: Found) -> str:
    return "+".join(dict.fromkeys(name for found in answers for name in found.engine.split("+")))
