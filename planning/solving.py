"""What every solving job is told, and what it does when it finds no route."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from ..model.fuzzy import Measure
from ..model.network import Network
from ..model.order import Order
from ..model.shipment import Shipment
from ..optimize import solver as engines
from ..optimize.limits import LABEL_LIMIT, Limits
from ..optimize.pareto import Found
from ..optimize.solver import EngineChoice, Solver
from .causes import NoAnswerError, Stop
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

    def solver(self, network: Network, order: Order) -> Solver:
        """The clock starts here."""
        limits = Limits.from_now(self.time_limit_s, self.label_limit)
        return Solver(Shipment(network, order, self.measure), self.engine, limits, self.verify, self.with_time)


def require_routes(found: Found, solver: Solver, confidence: float) -> None:
    if found.routes:
        return
    if found.complete:
        raise NoAnswerError(explain_no_route(solver.shipment, confidence, solver.limits))
    raise NoAnswerError(replace(stop_of(solver), before="any_route"))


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
