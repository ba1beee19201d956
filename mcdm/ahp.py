"""AHP scores for alternatives whose values are measured rather than judged."""

import numpy as np

from .table import Floats, column_sums, divided


class Ahp:
    """An alternative's share of a criterion follows its value, or the value's reciprocal where less is better.

    That is the priority vector of the consistent matrix of their ratios. Zero has no reciprocal, so where less is
    better and a value is zero, the column's mean is first added to all its values. That keeps the order, and does
    not depend on the unit.
    """

    def __init__(self, values: Floats, maximize: tuple[bool, ...]) -> None:
        if (values < 0).any():
            raise ValueError("AHP compares values by their ratios, so none may be negative")
        shifted = values + np.where(values.min(axis=0) == 0, column_sums(values) / len(values), 0)
        merit = np.where(maximize, values, divided(shifted.min(axis=0), shifted))
        self.normalised = divided(merit, column_sums(merit), otherwise=1 / len(values))

    def scores(self, weights: Floats) -> Floats:
        """`weights` is one vector, or one per row of the result."""
        scores: Floats = np.einsum("...c,ac->...a", weights, self.normalised)
        return scores

    def crossings(self, alternative: int, criterion: int, others: Floats) -> Floats:
        """The odds t at which the weights `others + t·criterion` tie this alternative with another."""
        lead = self.normalised[alternative] - self.normalised
        odds = divided(-(lead @ others), lead[:, criterion])
        return odds[odds > 0]
