"""Asks the kernel for one shipment's contenders."""

from dataclasses import replace

from ...model.arrays import Floats
from ...model.factor_groups import factors_of
from ...model.fuzzy import least_reliability
from ...model.shipment import Shipment
from ..limits import Limits
from ..search.bounds import KG_TO_GO, Weighing, distances, heap_for
from ..search.labels import Paths, search_paths
from ..search.questions import Asking, weights_of
from ..search.timed.dominance import POOL_WIDTH
from . import kernel
from .knots import EXTRAS, knots_of

_SHARE_OF_LABELS = 80
"""The search gets one in so many of the labels allowed. It adds to an answer, and must not hold that up."""


def contenders(shipment: Shipment, confidence: float, limits: Limits, to_go: Floats | None = None) -> Paths:
    """If complete, they include a route of least total cost for every carbon price and all factors within their ranges.
    No heed is paid to the chance of being on time. `to_go` is that of another search at this level, which spares all
    bounds but the one on kg."""
    _, terms, transfers = factors_of(shipment.network)
    kg, transfer_kg = (spans.least * spans.charged_share for spans in (terms, transfers))
    weights = weights_of(shipment)._replace(kg=kg, transfer_kg=transfer_kg)
    asking = Asking(shipment, weights, timed=True)
    if to_go is None:
        problem = asking.problem(confidence, limits)
    else:
        graph, to_go = asking.bounding_graph(), to_go.copy()
        query = asking.query._replace(least_reliability=least_reliability(confidence))
        to_go[:, KG_TO_GO] = distances(graph, query, Weighing(kg=1.0), heap_for(graph))
        problem = asking.timed_problem(query, to_go)
    if problem is None:
        return Paths([], complete=False)
    knots = knots_of(shipment.network)
    spare = -(-(knots.modes * knots.knots + EXTRAS) // POOL_WIDTH)
    problem = problem._replace(
        search=kernel.search,
        question=kernel.Uncertain(problem.question, *knots, spare),
        states=2 * problem.states,
        widths=problem.widths._replace(spare=spare),
    )
    return search_paths(problem, replace(limits, labels=limits.labels // _SHARE_OF_LABELS))
