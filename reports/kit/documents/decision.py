"""A ranking with its working, as a JSON object."""

from dataclasses import asdict
from typing import Any

from ....mcdm.topsis import Topsis
from ....planning.decision import Decision
from ..wording import decision_words
from .faults import FORMAT_VERSION
from .parts import Document


def decision_document(decision: Decision) -> Document:
    ranking, firm, judged = decision.ranking, decision.firmness, decision.priorities
    table, working = ranking.table, ranking.working

    def by_criterion(values: Any) -> dict[str, float]:
        return dict(zip(table.criteria, values.tolist(), strict=True))

    rows = [
        {
            "name": table.names[row],
            "score": float(ranking.scores[row]),
            "rank": ranking.ranks[row],
            "first_place_share": float(firm.first_place_share[row]),
            "values": by_criterion(table.values[row]),
            "normalised": by_criterion(working.normalised[row]),
        }
        for row in ranking.order
    ]
    ideals = {}
    if isinstance(working, Topsis):
        near, far = working.distances(ranking.weights)
        for entry, row in zip(rows, ranking.order, strict=True):
            entry |= {"distance_to_ideal": float(near[row]), "distance_to_anti_ideal": float(far[row])}
        ideals = {
            "normalisation": ranking.normalisation,
            "ideal": by_criterion(ranking.weights * working.ideal),
            "anti_ideal": by_criterion(ranking.weights * working.anti_ideal),
        }
    return {
        "format_version": FORMAT_VERSION,
        "method": ranking.method,
        "weights": by_criterion(ranking.weights),
        "weights_from": decision.source,
        "maximize": [name for name, rising in zip(table.criteria, table.maximize, strict=True) if rising],
        "consistency_ratio": judged and judged.consistency_ratio,
        "worst_judgment": judged and judged.disagreement and asdict(judged.disagreement),
        "ranking": rows,
        **ideals,
        "firmness": {
            "weight_ranges": list(map(asdict, firm.ranges)),
            "other_method": firm.other_method,
            "other_winner": firm.other_winner,
            "methods_agree": firm.other_winner and firm.other_winner == decision.winner,
            "losers_dropped": firm.losers_dropped,
            "reversals": [{"dropped": dropped, "winner": winner} for dropped, winner in firm.reversals],
        },
        "notes": list(decision_words.notes(decision)),
        "warnings": list(decision_words.warnings(decision)),
    }
