"""`carbon` and its result."""

from collections.abc import Iterable
from typing import Any, Unpack

from ..keywords import (
    ORDER_FLAGS,
    Amount,
    OrderKeywords,
    When,
    amount,
    as_study,
    order_from,
    order_in,
    price_list,
    setting,
    share,
    solving_from,
    study_from,
)
from ..model.study import Study
from ..outputs import announced, worded
from ..planning.carbon import Carbon, CarbonQuestion, analyse_carbon
from ..reports.answers.carbon import carbon_blocks, carbon_document
from ..reports.kit import terminal
from ..reports.kit.documents.parts import Document
from ..reports.kit.wording.cause_words import incomplete
from ..results import Result, as_plotly
from ..studies import PathLike


class CarbonResult(Result):
    def __init__(self, carbon: Carbon) -> None:
        self._carbon, self.complete, self.warnings = carbon, carbon.complete, incomplete(carbon.stop)

    def to_dict(self) -> Document:
        return carbon_document(self._carbon)

    def _rows(self, document: Document) -> Iterable[Document]:
        return list(document["steps"])

    def blocks(self) -> terminal.Blocks:
        return carbon_blocks(self._carbon)

    def figures(self) -> dict[str, Any]:
        """Plotly figures, by name."""
        from ..reports.kit.figures.prices import carbon_figure

        result = self._carbon
        return as_plotly(
            {"carbon": carbon_figure(result.steps, result.question.price_per_tonne, result.study.settings.currency)}
        )


def carbon(
    study: Study | PathLike,
    order: object = None,
    confidence: Amount = None,
    *,
    carbon_price: Amount = None,
    prices: str | Iterable[float] | None = None,
    target: Amount = None,
    emission_cap: Amount = None,
    allowance: Amount = None,
    arrive_by: When = None,
    **keywords: Unpack[OrderKeywords],
) -> CarbonResult:
    """The exact prices at which one order switches route, and policies side by side. Cap and allowance are in kg."""
    base = as_study(study)
    study, price = study_from(base, keywords, carbon_price)
    solving, progress = solving_from(study, keywords, ORDER_FLAGS)
    question = CarbonQuestion(
        confidence=setting(study, "confidence", confidence),
        price_per_tonne=price,
        prices=price_list(study, prices),
        target_share=share("target", target),
        cap_kg=amount("emission cap", emission_cap, "kg", study),
        allowance_kg=amount("allowance", allowance, "kg", study),
    )
    chosen = order_in(study, order_from(base, order, arrive_by, keywords))
    with worded(study):
        found = analyse_carbon(study, chosen, solving, question, progress)
    return announced(CarbonResult(found))
