"""How firm a ranking's winner is. Sharing first place counts as keeping it."""

from dataclasses import dataclass

import numpy as np

from .ranking import TIE, Method, Ranking, by_name, rank, scorer
from .table import Floats

DRAWS = 2000
_SEED = 2024
_CELLS_AT_ONCE = 1_000_000
_DROP_BUDGET = 4_000_000
"""Every loser is dropped in turn up to 2,000 alternatives; beyond that, the most extreme ones."""


@dataclass(frozen=True)
class WeightRange:
    """The winner stays while this weight is within the range and the others keep their proportions."""

    criterion: str
    weight: float
    low: float
    high: float
    winner_below: str | None
    winner_above: str | None


@dataclass(frozen=True, eq=False)
class Firmness:
    ranges: tuple[WeightRange, ...]
    first_place_share: Floats
    """By row, over DRAWS weightings drawn evenly from all that are possible."""
    other_method: Method
    other_winner: str | None
    """The same winner if the methods agree; None where AHP cannot rank the table."""
    reversals: tuple[tuple[str, str], ...]
    """A loser, and who wins once it is dropped."""
    losers_dropped: int


def firmness(ranking: Ranking) -> Firmness:
    other: Method = "ahp" if ranking.method == "topsis" else "topsis"
    ranges = tuple(_weight_range(ranking, criterion) for criterion in range(len(ranking.weights)))
    return Firmness(ranges, _first_places(ranking), other, _other_winner(ranking, other), *_reversals(ranking))


def _rival(ranking: Ranking, scores: Floats) -> str | None:
    """Who beats the winner on these scores, if anyone does."""
    best = scores.max()
    leaders = np.flatnonzero(scores >= best - TIE)
    return None if ranking.winner in leaders else min((ranking.table.names[row] for row in leaders), key=by_name)


def _weight_range(ranking: Ranking, criterion: int) -> WeightRange:
    weight, alone = float(ranking.weights[criterion]), np.eye(len(ranking.weights))[criterion]
    others = ranking.weights * (1 - alone)
    others = others if others.any() else 1 - alone
    if not others.any():
        return WeightRange(ranking.table.criteria[criterion], weight, 0.0, 1.0, None, None)
    others /= others.sum()
    odds = ranking.working.crossings(ranking.winner, criterion, others)
    ties = np.unique(np.concatenate([[0, 1], odds / (1 + odds)]))

    def edge(outwards: Floats) -> tuple[float, str | None]:
        """Nobody changes places between two ties, so one look between them settles the whole stretch."""
        reached = weight
        for tie in outwards.tolist():
            between = (reached + tie) / 2
            if rival := _rival(ranking, ranking.working.scores(between * alone + (1 - between) * others)):
                return reached, rival
            reached = tie
        return reached, None

    (low, below), (high, above) = edge(ties[ties < weight][::-1]), edge(ties[ties > weight])
    return WeightRange(ranking.table.criteria[criterion], weight, low, high, below, above)


def _first_places(ranking: Ranking) -> Floats:
    draws = np.random.default_rng(_SEED).dirichlet(np.ones(len(ranking.weights)), DRAWS)
    wins = np.zeros(len(ranking.scores))
    for weights in np.array_split(draws, 1 + DRAWS * len(wins) // _CELLS_AT_ONCE):
        scores = ranking.working.scores(weights)
        leads = scores >= scores.max(axis=1, keepdims=True) - TIE
        wins += (leads / leads.sum(axis=1, keepdims=True)).sum(axis=0)
    return wins / DRAWS


def _other_winner(ranking: Ranking, method: Method) -> str | None:
    table = ranking.table
    if method == "ahp" and (table.values < 0).any():
        return None
    scores = rank(table, ranking.weights, method, ranking.normalisation).scores
    return _rival(ranking, scores) or table.names[ranking.winner]


def _reversals(ranking: Ranking) -> tuple[tuple[tuple[str, str], ...], int]:
    table = ranking.table
    losers = [row for row in ranking.order if ranking.ranks[row] > 1]
    places = ranking.working.normalised.argsort(axis=0).argsort(axis=0)
    from_an_end = np.minimum(places, len(places) - 1 - places).min(axis=1)
    dropped = set(sorted(losers, key=from_an_end.__getitem__)[: _DROP_BUDGET // len(places)])
    reversals = []
    for loser in filter(dropped.__contains__, losers):
        rest = scorer(np.delete(table.values, loser, axis=0), table.maximize, ranking.method, ranking.normalisation)
        if rival := _rival(ranking, np.insert(rest.scores(ranking.weights), loser, -1)):
            reversals.append((table.names[loser], rival))
    return tuple(reversals), len(dropped)
