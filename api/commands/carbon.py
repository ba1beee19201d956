"""`carbon` and its result."""

from collections.abc import Iterable
from typing import Any, Unpack

from ..keywords import Amount, OrderKeywords, When, amount, for_one_order, price_list, setting, share
from ..model.study import Study
from ..outputs import announced, worded
from ..planning.carbon import Carbon, CarbonQuestion, analyse_carbon
from ..reports.answers.carbon import carbon_blocks, carbon_document, carbon_gist
from ..reports.kit import terminal
from ..reports.kit.documents.parts import Document
from ..reports.kit.wording.cause_words import incomplete
from ..reports.kit.wording.study_words import loading_warnings
from ..results import Result, as_plotly
from ..studies import PathLike


class CarbonResult(Result):
    _main = "steps"

    def __init__(self, carbon: Carbon) -> None:
        self._carbon, self.complete, self.own_warnings = carbon, carbon.complete, incomplete(carbon.stop)
        self.loading_warnings = loading_warnings(carbon.study)

    def to_dict(self) -> Document:
        return carbon_document(self._carbon)

    def blocks(self) -> terminal.Blocks:
        return carbon_blocks(self._carbon)

    def gist(self) -> terminal.Gist:
        return carbon_gist(self._carbon)

    def figures(self) -> dict[str, Any]:
        """Plotly figures, by name."""
        from ..reports.kit.figures.prices import carbon_figure

        found, price = self._carbon, self._carbon.question.price_per_tonne
        return as_plotly({"carbon": carbon_figure(found.steps, price, found.study.settings.currency, found.ranges)})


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
    study, chosen, price, solving, progress = for_one_order(study, order, arrive_by, keywords, carbon_price)
    question = CarbonQuestion(
        confidence=setting(study, "confidence", confidence),
        price_per_tonne=price,
        prices=price_list(study, prices),
        target_share=share("target", target),
        cap_kg=amount("emission cap", emission_cap, "kg", study),
        allowance_kg=amount("allowance", allowance, "kg", study),
    )
    with worded(study):
        found = analyse_carbon(study, chosen, solving, question, progress)
    return announced(CarbonResult(found))
