"""`rank` and its result."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..inputs.loading import reading_with
from ..inputs.rank_request import read_alternatives, refuse_negatives
from ..inputs.tables.settings import flag_value
from ..mcdm.table import DecisionTable
from ..model.errors import fault_lines
from ..outputs import announced
from ..planning.decision import Decision, decide
from ..reports.answers.rank import decision_blocks
from ..reports.kit import terminal
from ..reports.kit.documents.decision import decision_document
from ..reports.kit.documents.parts import Document
from ..reports.kit.wording import decision_words
from ..results import Result, as_plotly


class RankResult(Result):
    def __init__(self, decision: Decision, doubts: Sequence[str]) -> None:
        self._decision, self.complete = decision, True
        self.own_warnings, self.loading_warnings = (*doubts, *decision_words.warnings(decision)), ()

    def to_dict(self) -> Document:
        return decision_document(self._decision) | {"warnings": list(self.warnings)}

    def _rows(self, document: Document) -> Iterable[Document]:
        return (row["values"] | row for row in document["ranking"])

    def blocks(self) -> terminal.Blocks:
        return decision_blocks(self._decision)

    def figures(self) -> dict[str, Any]:
        """Plotly figures, by name."""
        from ..reports.kit.figures.firmness import firmness_figure

        return as_plotly({"firmness": firmness_figure(self._decision)})


def rank(
    table: Any,
    *,
    method: str = "topsis",
    weights: str | Mapping[str, float] | None = None,
    judgments: Any = None,
    maximize: str | Iterable[str] | None = None,
    normalisation: str = "vector",
    decimal: str | None = None,
    encoding: str | None = None,
) -> RankResult:
    """Ranks a file or DataFrame of alternatives, names first. Less is better, except in the columns of `maximize`."""
    ranking, scaling = flag_value("ranking", method, "method"), flag_value("normalisation", normalisation)
    alternatives = read_alternatives(table, weights, judgments, maximize or (), reading_with(decimal, None, encoding))
    if ranking == "ahp":
        refuse_negatives(alternatives)
    rows = DecisionTable(alternatives.names, alternatives.criteria, alternatives.values, alternatives.maximize)
    decision = decide(rows, alternatives.preferences, ranking, scaling)
    return announced(RankResult(decision, fault_lines(alternatives.warnings)))
