"""Five ways to the same fronts, side by side."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import mean

import numpy as np

import freightfront as ff
from freightfront.model.route import Route
from freightfront.model.shipment import Shipment
from freightfront.optimize.limits import Limits
from freightfront.optimize.pareto import front_of
from freightfront.optimize.search import backend
from freightfront.optimize.solver import EngineChoice, Solver
from measure import alone, seconds

CONFIDENCE = 0.5
MOST_ORDERS = 5

Finder = Callable[[Shipment, float], list[Route]]
Points = list[tuple[float, float]]


def ours(engine: EngineChoice, shipment: Shipment, confidence: float) -> list[Route]:
    found = Solver(shipment, engine, Limits()).front(confidence)
    assert found.complete or engine == "nsga2"
    return list(found.routes)


def finder(name: str) -> Finder:
    """With its libraries loaded, so that no one is timed for importing."""
    if name == "search":
        backend.compiled()
        return partial(ours, "search")
    if name == "NSGA-II":
        __import__("freightfront.optimize.genetic.engine")
        return partial(ours, "nsga2")
    __import__("freightfront.optimize.milp.engine")
    import milp_rivals

    if name == "PyAUGMECON":
        __import__("pyaugmecon")
        __import__("pyomo.environ")
        return milp_rivals.augmecon
    return partial(ours, "milp") if name == "our MILP" else milp_rivals.plain_epsilon_loop


def shipments_in(path: Path) -> list[Shipment]:
    study = ff.load(path)
    return [Shipment(study.network, order, "possibility") for order in list(study.orders.values())[:MOST_ORDERS]]


def _solve_all(name: str, path: Path) -> tuple[float, list[Points]]:
    find, shipments, total, fronts = finder(name), shipments_in(path), 0.0, []
    for shipment in shipments:
        started = time.perf_counter()
        routes = find(shipment, CONFIDENCE)
        took = time.perf_counter() - started
        total += seconds(find, shipment, CONFIDENCE, repeats=21) if name == "search" else took
        fronts.append([(route.cost, route.emissions_kg) for route in front_of(routes)])
    return total, fronts


def hypervolume_share(found: Points, true: Points) -> float:
    """On the true front scaled to the unit square, against the point (1.1, 1.1)."""
    from pymoo.indicators.hv import HV

    low, span, volume = np.min(true, axis=0), np.ptp(true, axis=0), HV(ref_point=np.array([1.1, 1.1]))
    found_volume, true_volume = (
        volume((np.reshape(points, (-1, 2)) - low) / np.where(span, span, 1)) for points in (found, true)
    )
    return float(found_volume / true_volume)


def side_by_side(path: Path) -> Iterator[tuple[object, ...]]:
    names = ["search", "our MILP", "plain ε-loop", "NSGA-II", *["PyAUGMECON"] * bool(find_spec("pyaugmecon"))]
    results = {name: alone(_solve_all, name, path) for name in names}
    true = results["search"][0][1]
    for name, ((total, fronts), peak) in results.items():
        pairs = [(found, wanted) for found, wanted in zip(fronts, true, strict=True) if wanted]
        hits = sum(
            any(np.allclose(point, other, rtol=1e-10) for other in found) for found, wanted in pairs for point in wanted
        )
        share, volume = f"{hits} of {sum(map(len, true))}", f"{mean(hypervolume_share(*pair) for pair in pairs):.2%}"
        yield path.name, name, total, results["plain ε-loop"][0][0] / total, peak, share, volume
