"""`route` and its result."""

from collections.abc import Iterable
from typing import Unpack

from ..keywords import Amount, OrderKeywords, When, amount, asking_on_time, for_one_order, setting
from ..model.study import Study
from ..outputs import announced, worded, write_route_model
from ..planning.least_cost import LeastCost, find_least_cost
from ..reports.answers.route import least_cost_blocks, least_cost_document, least_cost_gist
from ..reports.kit import terminal
from ..reports.kit.documents.parts import Document
from ..reports.kit.wording.cause_words import incomplete
from ..reports.kit.wording.study_words import loading_warnings
from ..results import Result
from ..studies import PathLike


class RouteResult(Result):
    def __init__(self, found: LeastCost) -> None:
        self._found, self.complete, self.own_warnings = found, found.complete, incomplete(found.stop)
        self.loading_warnings = loading_warnings(found.study)

    def to_dict(self) -> Document:
        return least_cost_document(self._found)

    def _rows(self, document: Document) -> Iterable[Document]:
        return [{name: document[name] for name in ("confidence", "total_cost", "carbon_charge", "route")}]

    def blocks(self) -> terminal.Blocks:
        return least_cost_blocks(self._found)

    def gist(self) -> terminal.Gist:
        return least_cost_gist(self._found)


def route(
    study: Study | PathLike,
    order: object = None,
    confidence: Amount = None,
    *,
    carbon_price: Amount = None,
    emission_cap: Amount = None,
    write_model: PathLike | None = None,
    arrive_by: When = None,
    on_time: Amount = None,
    **keywords: Unpack[OrderKeywords],
) -> RouteResult:
    """The route of least cost plus carbon charge. The price is per tonne, and the cap in kg."""
    study, chosen, price, solving, progress = for_one_order(study, order, arrive_by, keywords, carbon_price)
    solving = asking_on_time(solving, study, chosen, on_time, write_model is not None)
    level, cap = setting(study, "confidence", confidence), amount("emission cap", emission_cap, "kg", study)
    if write_model is not None:
        write_route_model(write_model, study, chosen, solving.measure, level, price, cap)
    with worded(study):
        found = find_least_cost(study, chosen, solving, level, price, cap, progress)
    return announced(RouteResult(found))
