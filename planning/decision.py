"""From stated preferences to a ranking, for routes and for any other table. Also the job `rank`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..inputs.alternatives import Alternatives
from ..inputs.study import Preferences, Study
from ..mcdm.firmness import DRAWS, Firmness, firmness
from ..mcdm.judgments import ACCEPTABLE_RATIO, Priorities, priorities
from ..mcdm.ranking import Method, Ranking, rank
from ..mcdm.table import DecisionTable
from ..mcdm.topsis import Normalisation
from ..model.errors import Fault, InputError
from .phrases import counted, listed, percent

Source = Literal["weights", "judgments", "equal"]


@dataclass(frozen=True)
class Decision:
    ranking: Ranking
    source: Source
    priorities: Priorities | None
    firmness: Firmness
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def winner(self) -> str:
        return self.ranking.table.names[self.ranking.winner]

    @property
    def basis(self) -> str:
        ranking = self.ranking
        weights = (
            f"{spoken(name)} {percent(weight)}"
            for name, weight in zip(ranking.table.criteria, ranking.weights, strict=True)
        )
        judged = (
            f", from pairwise judgments (consistency ratio {self.priorities.consistency_ratio:.3f})"
            if self.priorities
            else ""
        )
        return f"Ranked by {ranking.method.upper()} on {listed(weights)}{judged}."

    @property
    def firmness_sentences(self) -> tuple[str, ...]:
        firm, winner = self.firmness, self.winner
        if len(self.ranking.order) == 1:
            return (f"{winner} is the only candidate, so no choice of weights or method changes the result.",)
        shared = ", counting a shared first place in part" * (self.ranking.ranks.count(1) > 1)
        share = percent(firm.first_place_share[self.ranking.winner])
        sentences = [f"{winner} comes first under {share} of {DRAWS:,} random weightings{shared}."]
        if firm.other_winner:
            verdict = f"also picks {winner}" if firm.other_winner == winner else f"picks {firm.other_winner} instead"
            sentences.append(f"With the same weights, {firm.other_method.upper()} {verdict}.")
        losers = sum(place > 1 for place in self.ranking.ranks)
        tried = (
            "any one loser"
            if firm.losers_dropped == losers
            else f"any of the {firm.losers_dropped:,} most extreme losers"
        )
        if firm.reversals:
            dropped, instead = firm.reversals[0]
            more = f" ({counted(len(firm.reversals), 'loser')} have such an effect)" * (len(firm.reversals) > 1)
            sentences.append(f"If {dropped} were not on offer, {instead} would come first{more}.")
        elif losers:
            sentences.append(f"Dropping {tried} does not change the winner.")
        return tuple(sentences)


def spoken(criterion: str) -> str:
    return criterion.replace("_", " ")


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
    source, judged, notes = source_of(preferences, method), None, []
    warnings: list[str] = []
    if source == "judgments":
        judged = priorities(table.criteria, (judgment[:3] for judgment in preferences.judgments))
        weights = judged.weights
        warnings += _inconsistency(judged, preferences)
    elif source == "weights":
        weights = np.array([preferences.weights.get(name, 0.0) for name in table.criteria])
        if unweighed := [spoken(name) for name in table.criteria if name not in preferences.weights]:
            notes.append(f"No weight is given for {listed(unweighed)}, so that plays no part in the ranking.")
    else:
        weights = np.ones(len(table.criteria))
        notes.append("No weights or judgments are given, so all criteria have equal weights.")
    if preferences.weights and preferences.judgments:
        notes.append(f"Both weights and judgments are given; {method.upper()} uses the {source}.")
    ranking = rank(table, weights, method, normalisation)
    if len(leaders := [table.names[row] for row in ranking.order if ranking.ranks[row] == 1]) > 1:
        notes.append(f"{listed(leaders) if len(leaders) <= 5 else f'{len(leaders):,} alternatives'} share first place.")
    return Decision(ranking, source, judged, firmness(ranking), tuple(notes), tuple(warnings))


def rank_alternatives(alternatives: Alternatives, method: Method, normalisation: Normalisation) -> Decision:
    table = DecisionTable(alternatives.names, alternatives.criteria, alternatives.values, alternatives.maximize)
    if method == "ahp" and (table.values < 0).any():
        row, column = np.argwhere(table.values < 0)[0]
        raise InputError(
            f"{table.names[row]!r} has a negative {table.criteria[column]!r}. AHP compares values by their ratios, "
            "so none may be negative; use --method topsis"
        )
    return decide(table, alternatives.preferences, method, normalisation)


def judgment_warnings(study: Study) -> list[Fault]:
    warnings = []
    for order, preferences in {"": study.general_preferences, **study.order_preferences}.items():
        if judgments := preferences.judgments:
            judged = priorities(sorted(criteria_named(preferences, "ahp")), (judgment[:3] for judgment in judgments))
            owner = f"Order {order!r}: " * bool(order)
            warnings += [Fault(owner + text, "judgments") for text in _inconsistency(judged, preferences)]
    return warnings


def _inconsistency(judged: Priorities, preferences: Preferences) -> Sequence[str]:
    worst, judges = judged.disagreement, len({judgment.judge for judgment in preferences.judgments})
    if worst is None:
        return []
    whose = "the judges' mean judgment" if judges > 1 else "the judgment"
    three = " (with three criteria, changing either of the others would do as well)" * (len(judged.weights) == 3)
    return [
        f"The judgments are inconsistent: their consistency ratio is {judged.consistency_ratio:.3f}, above "
        f"{ACCEPTABLE_RATIO:.2f}. Most at odds is {whose} that {spoken(worst.first)} matters {_times(worst.times)} "
        f"times as much as {spoken(worst.second)}; {_times(worst.fitting)} would fit the others{three}."
    ]


def _times(ratio: float) -> str:
    return f"{ratio:.3g}" if ratio > 0.995 else f"1/{1 / ratio:.3g}"
