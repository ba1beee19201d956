"""From stated preferences to a ranking, for routes and for any other table. Also the job `rank`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..mcdm.firmness import Firmness, firmness
from ..mcdm.judgments import Priorities, priorities
from ..mcdm.ranking import Method, Ranking, rank
from ..mcdm.table import DecisionTable
from ..mcdm.topsis import Normalisation
from ..model.study import Preferences, Study

Source = Literal["weights", "judgments", "equal"]


@dataclass(frozen=True)
class Decision:
    ranking: Ranking
    source: Source
    preferences: Preferences
    priorities: Priorities | None
    firmness: Firmness

    @property
    def winner(self) -> str:
        return self.ranking.table.names[self.ranking.winner]


def source_of(preferences: Preferences, method: Method) -> Source:
    """Given both, AHP takes the judgments and TOPSIS the weights."""
    if preferences.judgments and (method == "ahp" or not preferences.weights):
        return "judgments"
    return "weights" if preferences.weights else "equal"


def criteria_named(preferences: Preferences, method: Method) -> set[str]:
    if source_of(preferences, method) == "judgments":
        return {name for judgment in preferences.judgments for name in judgment[:2]}
    return set(preferences.weights)


def decide(table: DecisionTable, preferences: Preferences, method: Method, normalisation: Normalisation) -> Decision:
    source, judged = source_of(preferences, method), None
    if source == "judgments":
        judged = priorities(table.criteria, (judgment[:3] for judgment in preferences.judgments))
        weights = judged.weights
    elif source == "weights":
        weights = np.array([preferences.weights.get(name, 0.0) for name in table.criteria])
    else:
        weights = np.ones(len(table.criteria))
    ranking = rank(table, weights, method, normalisation)
    return Decision(ranking, source, preferences, judged, firmness(ranking))


def judged_in(study: Study) -> Iterator[tuple[str, Priorities, Preferences]]:
    """What each set of judgments comes to, by its order; the general one is under ""."""
    for order, preferences in {"": study.general_preferences, **study.order_preferences}.items():
        if judgments := preferences.judgments:
            judged = priorities(sorted(criteria_named(preferences, "ahp")), (judgment[:3] for judgment in judgments))
            yield order, judged, preferences
