"""`front` and its result."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Unpack

from ..keywords import Amount, OrderKeywords, When, amount, asking_on_time, choice, for_one_order, setting
from ..model.errors import InputError
from ..model.study import Study
from ..outputs import announced, write_route_model
from ..planning.fronts import Fronts, find_fronts
from ..reports.answers.front import fronts_blocks, fronts_document, fronts_gist
from ..reports.kit import terminal
from ..reports.kit.documents.parts import Document
from ..reports.kit.wording.cause_words import incomplete
from ..reports.kit.wording.study_words import loading_warnings
from ..results import Result
from ..studies import PathLike


class FrontResult(Result):
    def __init__(self, fronts: Fronts) -> None:
        self._fronts, self.complete, self.own_warnings = fronts, fronts.complete, incomplete(fronts.stop)
        self.loading_warnings = loading_warnings(fronts.study)
        self.has_routes = any(front.routes for front in fronts.fronts)

    def to_dict(self) -> Document:
        return fronts_document(self._fronts)

    def _rows(self, document: Document) -> Iterable[Document]:
        return (front | route for front in document["fronts"] for route in front["routes"])

    def blocks(self) -> terminal.Blocks:
        return fronts_blocks(self._fronts)

    def gist(self) -> terminal.Gist:
        return fronts_gist(self._fronts)


def front(
    study: Study | PathLike,
    order: object = None,
    confidence: Amount | Iterable[float] = None,
    *,
    method: str | None = None,
    lambda_: Amount = None,
    with_time: bool = False,
    write_model: PathLike | None = None,
    arrive_by: When = None,
    on_time: Amount = None,
    **keywords: Unpack[OrderKeywords],
) -> FrontResult:
    """The Pareto sets at one level, at several, or at "all": the exact steps over (0, 1].

    `method` is "epsilon" (the whole front) or "weighted" (its corners; with `lambda_`, the one at that weight).
    `with_time` makes the transit time a third objective. `on_time` admits only routes with that chance of it.
    """
    study, chosen, _, solving, progress = for_one_order(study, order, arrive_by, keywords)
    weight = amount("lambda", lambda_, most=1)
    checked_method = choice("method", method or ("epsilon" if weight is None else "weighted"), "epsilon", "weighted")
    if weight is not None and checked_method != "weighted":
        raise InputError("lambda goes with the weighted method")
    if with_time and checked_method == "weighted":
        raise InputError(
            "the weighted method weighs cost against emissions alone, so it does not go with time as an objective"
        )
    solving = asking_on_time(replace(solving, with_time=with_time), study, chosen, on_time, write_model is not None)
    every = isinstance(confidence, str) and confidence.strip().lower() == "all"
    levels = None if every else setting(study, "confidence_levels", confidence)
    if write_model is not None:
        if levels is None or len(levels) > 1:
            raise InputError("a saved model holds one confidence level; name it with --confidence")
        write_route_model(write_model, study, chosen, solving.measure, levels[0])
    return announced(FrontResult(find_fronts(study, chosen, solving, levels, checked_method, weight, progress)))
