"""What every solving job is told, and what it does when it finds no route."""

from collections.abc import Callable
from dataclasses import dataclass

from ..model.errors import StoppedError
from ..model.fuzzy import Measure
from ..model.network import Network
from ..model.order import Order
from ..model.shipment import Shipment
from ..optimize.limits import LABEL_LIMIT, Limits
from ..optimize.pareto import Found
from ..optimize.solver import EngineChoice, Solver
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

    def solver(self, network: Network, order: Order) -> Solver:
        """The clock starts here."""
        limits = Limits.from_now(self.time_limit_s, self.label_limit)
        return Solver(Shipment(network, order, self.measure), self.engine, limits, self.verify)


def require_routes(found: Found, solver: Solver, confidence: float) -> None:
    if found.routes:
        return
    if found.complete:
        raise explain_no_route(solver.shipment, confidence, solver.limits)
    raise StoppedError(f"{stop_reason(solver)} before any route was found; there may well be one")


def stop_reason(solver: Solver) -> str:
    if solver.limits.expired:
        return "the time limit was reached"
    return f"the search passed its limit of {solver.limits.labels:,} labels"


def incomplete_note(solver: Solver) -> str:
    return f"INCOMPLETE: {stop_reason(solver)}. Routes may be missing, and better ones than those shown may exist."


def engines_of(*answers: Found) -> str:
    return "+".join(dict.fromkeys(found.engine for found in answers))
