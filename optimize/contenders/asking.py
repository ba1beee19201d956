"""Asks the kernel for one shipment's contenders."""

from dataclasses import replace

import numpy as np

from ...model.arrays import Floats
from ...model.fuzzy import least_reliability
from ...model.shipment import Shipment
from ..limits import Limits
from ..search.bounds import KG_TO_GO, least_to_go
from ..search.labels import Paths, search_paths
from ..search.questions import Asking, weights_of
from ..search.timed.dominance import POOL_WIDTH
from . import kernel
from .corners import corners_of
from .knots import EXTRAS, knots_of

_SHARE_OF_LABELS = 80
"""The search gets one in so many of the labels allowed. It adds to an answer, and must not hold that up."""


def contenders(shipment: Shipment, confidence: float, limits: Limits, to_go: Floats | None = None) -> Paths:
    """If complete, they include a route of least total cost for every carbon price and all factors within their ranges.
    No heed is paid to the chance of being on time. `to_go` is that of another search at this level, which spares all
    bounds but those on kg."""
    corners, kg_by_corner = corners_of(shipment.network)
    kg, transfer_kg = kg_by_corner[0]
    asking = Asking(shipment, weights_of(shipment)._replace(kg=kg, transfer_kg=transfer_kg), timed=True)
    query = asking.query._replace(least_reliability=least_reliability(confidence))
    if to_go is None:
        to_go = least_to_go(asking.bounding_graph(), query, limits, with_hours=True)
        if to_go is None:
            return Paths([], complete=False)
    else:
        to_go = to_go.copy()
        to_go[:, KG_TO_GO] = asking.kg_to_go(kg, transfer_kg, query)
    others = (asking.kg_to_go(of_terms, of_transfers, query) for of_terms, of_transfers in kg_by_corner[1:])
    by_corner = np.column_stack([to_go[:, KG_TO_GO], *others])
    problem = asking.timed_problem(query, to_go)
    knots = knots_of(shipment.network)
    spare = -(-(knots.modes * knots.knots + EXTRAS) // POOL_WIDTH)
    problem = problem._replace(
        search=kernel.search,
        question=kernel.Uncertain(problem.question, *knots, corners, by_corner.ravel(), spare),
        states=2 * problem.states,
        widths=problem.widths._replace(spare=spare),
    )
    return search_paths(problem, replace(limits, labels=limits.labels // _SHARE_OF_LABELS))
