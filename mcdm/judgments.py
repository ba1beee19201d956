"""AHP weights from pairwise judgments, with their consistency."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import geometric_mean

import numpy as np

from .table import Floats

ACCEPTABLE_RATIO = 0.10

Pairs = dict[tuple[int, int], float]


@dataclass(frozen=True)
class Disagreement:
    """`first` was judged to matter `times` as much as `second`; the other judgments imply `fitting`."""

    first: str
    second: str
    times: float
    fitting: float


@dataclass(frozen=True, eq=False)
class Priorities:
    weights: Floats
    consistency_ratio: float
    matrix: Floats
    """The judges' geometric mean, with what nobody judged filled in."""
    disagreement: Disagreement | None
    """Given where the ratio is not acceptable."""


def priorities(criteria: Sequence[str], judgments: Iterable[tuple[str, str, float]]) -> Priorities:
    """The judgments must connect all criteria. Several of one pair are taken to come from several judges."""
    said = defaultdict(list)
    for first, second, times in judgments:
        row, column = criteria.index(first), criteria.index(second)
        said[min(row, column), max(row, column)].append(times if row < column else 1 / times)
    pairs = {pair: geometric_mean(values) if len(values) > 1 else values[0] for pair, values in sorted(said.items())}
    matrix = _completed(len(criteria), pairs)
    if matrix is None:
        raise ValueError("the judgments do not connect all criteria")
    weights, ratio = _solve(matrix)
    return Priorities(weights, ratio, matrix, _disagreement(criteria, pairs) if ratio > ACCEPTABLE_RATIO else None)


def _solve(matrix: Floats) -> tuple[Floats, float]:
    import ahpy

    size = len(matrix)
    comparisons = {(row, column): matrix[row, column] for row in range(size) for column in range(row + 1, size)}
    with np.errstate(over="ignore", invalid="ignore"):
        result = ahpy.Compare("criteria", comparisons, precision=14, random_index="saaty")
    weights = np.array([result.local_weights[row] for row in range(size)])
    if not abs(weights.sum() - 1) < 1e-9:  # AHPy squares the matrix without scaling it, which can overflow.
        _, weights = _principal(matrix)
    return weights / weights.sum(), float(result.consistency_ratio)


def _principal(matrix: Floats) -> tuple[float, Floats]:
    values, vectors = np.linalg.eig(matrix)
    largest = values.real.argmax()
    return float(values[largest].real), np.abs(vectors[:, largest].real)


def _completed(size: int, pairs: Pairs) -> Floats | None:
    """Fills the gaps so that the principal eigenvalue is least; None if the pairs do not connect.

    AHPy aims at the same matrix, but stops at about four digits.
    """
    contrasts = np.zeros((len(pairs), size))
    for contrast, (row, column) in zip(contrasts, pairs, strict=True):
        contrast[[row, column]] = 1, -1
    log_weights, _, independent, _ = np.linalg.lstsq(contrasts, np.log(list(pairs.values())))
    if independent < size - 1:
        return None
    matrix: Floats = np.exp(log_weights[:, None] - log_weights)
    for (row, column), times in pairs.items():
        matrix[row, column], matrix[column, row] = times, 1 / times
    gaps = [(row, column) for row in range(size) for column in range(row + 1, size) if (row, column) not in pairs]
    if not gaps:
        return matrix
    rows, columns = np.array(gaps).T

    def eigenvalue_and_slope(logs: Floats) -> tuple[float, Floats]:
        matrix[rows, columns], matrix[columns, rows] = np.exp(logs), np.exp(-logs)
        (value, right), (_, left) = _principal(matrix), _principal(matrix.T)
        pull = np.outer(left, right) * matrix / (left @ right)
        return value, pull[rows, columns] - pull[columns, rows]

    from scipy.optimize import minimize

    # The eigenvalue is convex in the logarithms of the entries, so this minimum is the only one.
    eigenvalue_and_slope(minimize(eigenvalue_and_slope, np.log(matrix[rows, columns]), jac=True, tol=1e-12).x)
    return matrix


def _disagreement(criteria: Sequence[str], pairs: Pairs) -> Disagreement:
    """The judgment without which the rest agree best; of equals, the one with the mildest fitting value."""
    misfit = {}
    for (row, column), times in pairs.items():
        matrix = _completed(len(criteria), {pair: value for pair, value in pairs.items() if pair != (row, column)})
        if matrix is not None:
            fitting = float(matrix[row, column])
            if times < 1:
                row, column, times, fitting = column, row, 1 / times, 1 / fitting
            found = Disagreement(criteria[row], criteria[column], times, fitting)
            eigenvalue, _ = _principal(matrix)
            misfit[found] = round(eigenvalue, 6), abs(np.log(fitting))
    return min(misfit, key=lambda found: misfit[found])
