"""The best plan so far for one goal, and the proof of how good it is."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from .generation import Duals
from .pool import Goal, Loading, Pool


class Proof(NamedTuple):
    """A plan that strands so much is worth at least `bound`, plus its units' reduced costs."""

    bound: float
    duals: Duals
    least: Floats
    """By lot: no route, nor staying behind, has a lower value."""

    def reduced_costs(self, pool: Pool) -> Floats:
        """By column."""
        return np.asarray(self.duals.values(pool).on_column - self.least[pool.arrays().lot])


@dataclass
class Attempt:
    """Where the work on one goal stands. It is whole at every moment, since a limit or Ctrl-C can end it."""

    goal: Goal
    gap: float
    best: Loading
    bound: float = 0.0
    proof: Proof | None = None
    step: float = 0.0
    """Values come in multiples of this, if it is not 0."""
    told: Callable[["Attempt"], None] = field(default=lambda attempt: None, repr=False)

    @property
    def value(self) -> float:
        return self.best.value(self.goal)

    @property
    def wanted_bound(self) -> float:
        """The lowest that would prove the best plan good enough."""
        rounding = max(1e-4 + 1e-9 * self.value, self.step * 0.999)
        return min(self.value / (1 + 0.999 * self.gap), self.value - rounding)

    @property
    def aim(self) -> float:
        """The gap that HiGHS is asked for: a little less, so that rounding cannot leave the plan just outside."""
        return 0.998 * self.gap

    @property
    def is_proven(self) -> bool:
        return self.bound >= self.wanted_bound

    def offer(self, loading: Loading) -> None:
        if loading.keeps(self.goal) and loading.value(self.goal) < self.value * (1 - 1e-12):
            self.best = loading
            self.told(self)

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.value))
        self.told(self)

    def promising(self, pool: Pool, margin: float) -> np.ndarray:
        """The columns whose reduced cost is within the margin, and those of the best plan."""
        assert self.proof
        within = np.flatnonzero(self.proof.reduced_costs(pool) <= margin)
        return np.union1d(within, np.array(list(self.best.units), np.int64))
