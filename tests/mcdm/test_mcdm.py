"""TOPSIS, AHP and firmness against other libraries, direct calculation and their own properties."""

from itertools import combinations

import ahpy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymcdm import normalizations
from pymcdm.methods import TOPSIS

from freightfront.mcdm.firmness import firmness
from freightfront.mcdm.judgments import priorities
from freightfront.mcdm.ranking import rank
from freightfront.mcdm.table import DecisionTable
from networks import seeds

METHODS = st.sampled_from([("topsis", "vector"), ("topsis", "minmax"), ("ahp", "vector")])
SAATY_INDEX = {3: 0.52, 4: 0.89, 5: 1.11, 6: 1.25, 7: 1.35}


def table(values, maximize=None, names=None):
    values = np.array(values, float)
    names = names or [f"a{row}" for row in range(len(values))]
    return DecisionTable(
        tuple(names), tuple("pqrstuv"[: values.shape[1]]), values, tuple(maximize or [False] * values.shape[1])
    )


def random_problem(seed, rough):
    """A rough one has zeros, ties, constant columns and zero weights."""
    random = np.random.default_rng(seed)
    shape = random.integers(1 if rough else 3, 9), random.integers(2, 6)
    values = random.integers(0, 4, shape) if rough else random.uniform(1, 100, shape)
    weights = random.integers(0, 4, shape[1]) + np.eye(shape[1])[0] if rough else random.uniform(0.1, 1, shape[1])
    return table(values, (random.random(shape[1]) < 0.4).tolist()), weights / weights.sum()


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(seeds, st.sampled_from(["vector", "minmax"]))
def test_topsis_agrees_with_pymcdm(seed, normalisation):
    problem, weights = random_problem(seed, rough=False)
    ours = rank(problem, weights, "topsis", normalisation).scores
    # For costs pymcdm takes 1 - x/|x|, which mirrors the column and leaves every distance as it is.
    theirs = TOPSIS(getattr(normalizations, f"{normalisation}_normalization"))
    assert ours == pytest.approx(
        theirs(problem.values, weights, np.where(problem.maximize, 1, -1), validation=False), abs=1e-9
    )


@given(seeds)
def test_ahp_scores_agree_with_ahpy(seed):
    problem, weights = random_problem(seed, rough=False)
    total = np.zeros(len(problem.names))
    for column, rising, weight in zip(problem.values.T, problem.maximize, weights, strict=True):
        shares = ahpy.Compare(
            "c", dict(zip(problem.names, column if rising else 1 / column, strict=True)), precision=14
        )
        total += weight * np.array([shares.local_weights[name] for name in problem.names])
    assert rank(problem, weights, "ahp").scores == pytest.approx(total, abs=1e-12)


def test_ahp_adds_the_mean_to_a_column_with_a_zero():
    merits = np.array([1 / 2, 1 / 4, 1 / 6])
    assert rank(table([[0], [2], [4]]), np.ones(1), "ahp").scores == pytest.approx(merits / merits.sum())


@given(seeds, METHODS)
def test_a_dominated_alternative_never_outranks_its_dominator(seed, method):
    problem, weights = random_problem(seed, rough=True)
    ranking = rank(problem, weights, *method)
    assert np.isfinite(ranking.scores).all()
    merit = problem.values * np.where(problem.maximize, 1, -1)
    for first, second in np.argwhere((merit[:, None] >= merit).all(axis=2)):
        assert ranking.ranks[first] <= ranking.ranks[second]


@given(seeds, METHODS, st.booleans())
def test_units_and_row_order_change_nothing(seed, method, rough):
    problem, weights = random_problem(seed, rough)
    random = np.random.default_rng(seed)
    rows, units = random.permutation(len(problem.names)), 10 ** random.uniform(-6, 6, len(weights))
    other = table(problem.values[rows] * units, problem.maximize, [problem.names[row] for row in rows])
    first, second = (
        [(r.table.names[row], r.ranks[row]) for row in r.order]
        for r in (rank(t, weights, *method) for t in (problem, other))
    )
    assert first == second


@pytest.mark.parametrize("method", ["topsis", "ahp"])
@pytest.mark.parametrize(
    ("values", "weights", "ranks"),
    [
        ([[3, 4]], [1, 1], (1,)),
        ([[3, 4], [3, 4]], [1, 1], (1, 1)),
        ([[0, 5], [0, 4]], [1, 1], (2, 1)),
        ([[7, 5], [7, 4]], [1, 0], (1, 1)),
        ([[1, 2], [2, 1], [3, 3]], [1, 1], (1, 1, 3)),
    ],
)
def test_degenerate_tables(method, values, weights, ranks):
    ranking = rank(table(values), np.array(weights, float), method)
    assert ranking.ranks == ranks
    assert firmness(ranking).first_place_share.sum() == pytest.approx(1)


def random_judgments(seed, names):
    random = np.random.default_rng(seed)
    return [(a, b, float(random.integers(1, 10)) ** random.choice([-1, 1])) for a, b in combinations(names, 2)]


def eigen(matrix):
    values, vectors = np.linalg.eig(matrix)
    vector = np.abs(vectors[:, values.real.argmax()].real)
    return vector / vector.sum(), (values.real.max() - len(matrix)) / (len(matrix) - 1) / SAATY_INDEX[len(matrix)]


@given(seeds, st.integers(3, 7))
def test_weights_and_ratio_agree_with_the_eigenvector(seed, size):
    judgments, matrix = random_judgments(seed, range(size)), np.ones((size, size))
    for row, column, times in judgments:
        matrix[row, column], matrix[column, row] = times, 1 / times
    found, (weights, ratio) = priorities(range(size), judgments), eigen(matrix)
    assert (*found.weights, found.consistency_ratio) == pytest.approx((*weights, ratio), abs=1e-11)


def test_judgments_in_a_circle_do_not_overflow():
    found = priorities("abc", [("a", "b", 900), ("b", "c", 900), ("c", "a", 500)])
    assert found.weights == pytest.approx(eigen(found.matrix)[0])


def test_gaps_are_filled_as_ahpy_fills_them_but_exactly():
    assert priorities("abcd", [("a", "b", 9), ("b", "c", 9), ("c", "d", 9)]).weights == pytest.approx(
        np.array([729, 81, 9, 1]) / 820, abs=1e-12
    )
    for seed in range(5):
        judgments = random_judgments(seed, "abcde")[2:-1]
        theirs = ahpy.Compare("c", {(a, b): times for a, b, times in judgments}, precision=10, random_index="saaty")
        ours = priorities("abcde", judgments)
        assert ours.weights == pytest.approx([theirs.local_weights[name] for name in "abcde"], abs=1e-3)
        assert ours.consistency_ratio <= theirs.consistency_ratio + 1e-9


def test_several_judges_meet_at_their_geometric_mean():
    assert priorities("ab", [("a", "b", 8), ("b", "a", 2)]).weights == pytest.approx([2 / 3, 1 / 3])


def test_the_judgment_that_disagrees_is_named_with_the_value_that_fits():
    true = {"a": 8, "b": 4, "c": 2, "d": 1}
    judgments = [(x, y, 1 / 5 if x + y == "ac" else true[x] / true[y]) for x, y in combinations(true, 2)]
    worst = priorities("abcd", judgments).disagreement
    assert (worst.first, worst.second, worst.times, worst.fitting) == ("c", "a", 5, pytest.approx(1 / 4))


@given(seeds, METHODS, st.booleans())
def test_weight_ranges_agree_with_trying_the_weights(seed, method, rough):
    problem, weights = random_problem(seed, rough)
    ranking = rank(problem, weights, *method)
    for at, span in enumerate(firmness(ranking).ranges):
        alone = np.eye(len(weights))[at]
        others = weights * (1 - alone) if weights[at] < 1 else 1 - alone

        def stays(weight, alone=alone, others=others):
            return (
                rank(problem, weight * alone + (1 - weight) * others / others.sum(), *method).ranks[ranking.winner] == 1
            )

        assert span.low <= weights[at] + 1e-12 <= span.high + 2e-12
        assert all(map(stays, np.linspace(span.low, span.high, 9)[1:-1]))
        assert span.winner_below is None or not stays(span.low - min(1e-4, span.low / 2))
        assert span.winner_above is None or not stays(span.high + min(1e-4, (1 - span.high) / 2))


@given(seeds, METHODS)
def test_reversals_agree_with_ranking_again(seed, method):
    problem, weights = random_problem(seed, rough=False)
    ranking, wanted = rank(problem, weights, *method), set()
    for loser in ranking.order[1:]:
        names = [name for row, name in enumerate(problem.names) if row != loser]
        rest = rank(table(np.delete(problem.values, loser, 0), problem.maximize, names), weights, *method)
        wanted |= (
            {(problem.names[loser], names[rest.winner])}
            if names[rest.winner] != problem.names[ranking.winner]
            else set()
        )
    assert set(firmness(ranking).reversals) == wanted


def test_first_places_follow_the_area_of_the_weights():
    # Shares (3/4, 1/4) and (1/3, 2/3): the first wins where its criterion has over 2/5 of the weight.
    firm = firmness(rank(table([[3, 1], [1, 2]], [True, True]), np.ones(2), "ahp"))
    assert firm.first_place_share == pytest.approx([0.6, 0.4], abs=0.03)
    assert firm.ranges[0].low == pytest.approx(0.4)
