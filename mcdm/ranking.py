"""The one result that every method gives, with its working."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .ahp import Ahp
from .table import DecisionTable, Floats
from .topsis import Normalisation, Topsis

Method = Literal["topsis", "ahp"]

TIE = 1e-12
"""Scores this close are equal."""


@dataclass(frozen=True, eq=False)
class Ranking:
    table: DecisionTable
    method: Method
    normalisation: Normalisation
    weights: Floats
    """They sum to 1."""
    working: Topsis | Ahp
    scores: Floats
    ranks: tuple[int, ...]
    """By row. Equal scores share a rank, and the next is skipped: 1, 1, 3."""
    order: tuple[int, ...]
    """Rows, best first; equals by name."""

    @property
    def winner(self) -> int:
        return self.order[0]


def by_name(name: str) -> tuple[int, str]:
    """The order of equals, in which R2 comes before R10."""
    return len(name), name


def scorer(values: Floats, maximize: tuple[bool, ...], method: Method, normalisation: Normalisation) -> Topsis | Ahp:
    return Topsis(values, maximize, normalisation) if method == "topsis" else Ahp(values, maximize)


def rank(table: DecisionTable, weights: Floats, method: Method, normalisation: Normalisation = "vector") -> Ranking:
    weights = weights / weights.sum()
    working = scorer(table.values, table.maximize, method, normalisation)
    scores = working.scores(weights)
    falling = np.argsort(-scores, kind="stable")
    starts_group = np.diff(scores[falling], prepend=np.inf) < -TIE
    ranks = np.empty(len(scores), int)
    ranks[falling] = np.maximum.accumulate(np.where(starts_group, np.arange(1, len(scores) + 1), 0))
    places = tuple(ranks.tolist())
    order = sorted(range(len(scores)), key=lambda row: (places[row], by_name(table.names[row])))
    return Ranking(table, method, normalisation, weights, working, scores, places, tuple(order))
