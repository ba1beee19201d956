"""TOPSIS: closeness to the ideal alternative."""

from typing import Literal

import numpy as np

from .table import Floats, column_sums, divided

Normalisation = Literal["vector", "minmax"]


class Topsis:
    """Everything that does not depend on the weights is worked out once."""

    def __init__(self, values: Floats, maximize: tuple[bool, ...], normalisation: Normalisation) -> None:
        if normalisation == "minmax":
            low, high = values.min(axis=0), values.max(axis=0)
            self.normalised = divided(np.where(maximize, values - low, high - values), high - low)
            maximize = (True,) * len(maximize)
        else:
            scaled = divided(values, np.abs(values).max(axis=0))  # Squares of these neither overflow nor vanish.
            self.normalised = divided(scaled, np.sqrt(column_sums(scaled**2)))
        low, high = self.normalised.min(axis=0), self.normalised.max(axis=0)
        self.ideal: Floats = np.where(maximize, high, low)
        self.anti_ideal: Floats = np.where(maximize, low, high)
        self._to_ideal = (self.normalised - self.ideal) ** 2
        self._to_anti_ideal = (self.normalised - self.anti_ideal) ** 2

    def distances(self, weights: Floats) -> tuple[Floats, Floats]:
        """To the weighted ideal and anti-ideal. `weights` is one vector, or one per row of the result."""
        squares = weights**2
        return (
            np.sqrt(np.einsum("...c,ac->...a", squares, self._to_ideal)),
            np.sqrt(np.einsum("...c,ac->...a", squares, self._to_anti_ideal)),
        )

    def scores(self, weights: Floats) -> Floats:
        """Where nothing tells the alternatives apart, each is the ideal and scores 1."""
        near, far = self.distances(weights)
        return divided(far, near + far, otherwise=1.0)

    def crossings(self, alternative: int, criterion: int, others: Floats) -> Floats:
        """The odds t at which the weights `others + t·criterion` tie this alternative with another.

        Each squared distance is linear in t², so a tie is a root of a quadratic.
        """
        near0, far0 = self._to_ideal @ others**2, self._to_anti_ideal @ others**2
        near1, far1 = self._to_ideal[:, criterion], self._to_anti_ideal[:, criterion]
        at = alternative
        a = far1[at] * near1 - far1 * near1[at]
        b = far1[at] * near0 + far0[at] * near1 - far1 * near0[at] - far0 * near1[at]
        c = far0[at] * near0 - far0 * near0[at]
        half = -(b + np.copysign(np.sqrt(np.maximum(b * b - 4 * a * c, 0)), b)) / 2
        squares = np.concatenate([divided(half, a), divided(c, half)])
        odds: Floats = np.sqrt(squares[squares > 0])
        return odds
