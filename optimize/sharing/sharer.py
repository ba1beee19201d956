"""One book on one network: first the fewest stranded TEU, and then the least of whatever is asked for."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import inf

import numpy as np

from ...model.comparing import below, gap_between
from ..limits import Limits
from .attempt import Attempt, Proof
from .diving import dive, repaired, stranding_price
from .estimate import Estimate
from .generation import Run, Searcher
from .haste import solve_hastily
from .pool import Goal, Loading, Pool
from .relaxation import Relaxation
from .solver import solve


@dataclass
class Outcome:
    """Filled in as the work goes on, so that it holds the best so far if that is cut short."""

    goal: Goal
    best: Loading
    bound: float = 0.0
    """On the value of any plan that strands no more than the best."""
    fewest_stranded: bool = False
    """Proven."""
    is_proven: bool = False
    proof: Proof | None = None

    def bound_within(self, cap_kg: float) -> float:
        """The same goal's bound under another cap: it falls by the cap's dual with each kg more."""
        bound, per_kg = (self.proof.bound, self.proof.duals.relaxed.per_kg) if self.proof else (0.0, 0.0)
        moved = bound - per_kg * (cap_kg - self.goal.cap_kg) if per_kg else bound
        return moved if below(self.goal.cap_kg, cap_kg) else max(moved, self.bound)

    @property
    def value(self) -> float:
        return self.best.value(self.goal)

    @property
    def gap(self) -> float | None:
        return gap_between(self.value, self.bound)


class Sharer:
    def __init__(self, pool: Pool, run: Run, limits: Limits, told: Callable[[Outcome], None]) -> None:
        self.pool, self._run, self._told = pool, run, told
        self.searcher = Searcher(pool, run, limits)
        self.plans: list[Loading] = []
        self._estimate = Estimate(pool)

    def carrying(self, plan: Loading, limits: Limits, told: Callable[[Outcome], None]) -> "Sharer":
        """For other ways to carry just the cargo that this plan does."""
        other = Sharer(self.pool.carrying(plan), self._run, limits, told)
        other.plans.append(other.pool.loading(plan.units))
        return other

    def quiet(self, limits: Limits) -> "Sharer":
        """For side questions on the same book."""
        return Sharer(self.pool, self._run, limits, lambda outcome: None)

    def start(self, goal: Goal) -> Outcome:
        """With the best plan that is at hand."""
        plans = [plan for plan in self.plans if plan.keeps(goal._replace(most_stranded=inf))]
        best = best_of([*plans, self.pool.filled(goal, ())], goal)
        return Outcome(goal, best, self._bound_alone(goal, best.stranded))

    def _bound_alone(self, goal: Goal, stranded: float) -> float:
        """Each unit on its best route, and the dearest TEU stranded."""
        pool, floor = self.pool, self.pool.floors(goal)
        least = np.where(pool.must_go, floor, np.minimum(floor, pool.values(goal).behind))
        dearest = (least / pool.teu)[pool.must_go].max(initial=0)
        return max(0.0, float(least @ pool.units - stranded * dearest))

    def solve(self, outcome: Outcome, gap: float, hasty_gap: float | None = None) -> None:
        """Where the goal limits the stranded TEU, they are taken to be the fewest already. With `hasty_gap`, a large
        book is left at that gap, or at the one that a bounded effort reaches."""
        goal, relaxation = outcome.goal, Relaxation(self.searcher)
        self._told(outcome)
        outcome.best = repaired(self.searcher, goal, outcome.best)
        outcome.bound = max(outcome.bound, self._bound_alone(goal, outcome.best.stranded))
        if goal.most_stranded == inf and outcome.best.stranded:
            self._strand_fewest(relaxation, outcome, gap)
        else:
            outcome.fewest_stranded = True
        most_stranded = outcome.best.stranded if goal.most_stranded == inf else goal.most_stranded

        def told(attempt: Attempt) -> None:
            outcome.best, outcome.bound, outcome.proof = attempt.best, attempt.bound, attempt.proof
            self._told(outcome)

        attempt = Attempt(
            goal._replace(most_stranded=most_stranded + 1e-9), gap, outcome.best, outcome.bound, told=told
        )
        if hasty_gap is not None and self.pool.is_large:
            attempt.gap = max(gap, hasty_gap)
            solve_hastily(relaxation, self._estimate, attempt)
        else:
            solve(relaxation, attempt)
        told(attempt)
        outcome.is_proven = attempt.is_proven and outcome.fewest_stranded
        self.plans.append(outcome.best)

    def _strand_fewest(self, relaxation: Relaxation, outcome: Outcome, gap: float) -> None:
        """A high price on stranding mostly finds a plan that strands nothing, and then there is nothing to prove."""
        goal = outcome.goal
        priced = goal._replace(per_stranded=stranding_price(self.pool, goal))

        def told(attempt: Attempt) -> None:
            outcome.best = best_of([outcome.best, attempt.best], goal)
            if attempt.goal is priced:
                outcome.bound = max(outcome.bound, attempt.bound - priced.per_stranded * outcome.best.stranded)
            self._told(outcome)

        attempt = Attempt(priced, gap, outcome.best, told=told)
        relaxation.relax(attempt)
        if outcome.best.stranded:
            dive(relaxation, attempt)
        outcome.fewest_stranded = not outcome.best.stranded
        if outcome.best.stranded:
            teu = self.pool.teu[self.pool.must_go]
            step = float(np.gcd.reduce(teu.astype(np.int64))) if (teu % 1 == 0).all() else 0.0
            fewest = Goal(per_cost=0.0, per_stranded=1.0, cap_kg=goal.cap_kg)
            attempt = Attempt(fewest, 0.0, outcome.best, step=step, told=told)
            solve(relaxation, attempt)
            outcome.fewest_stranded = attempt.is_proven


def best_of(plans: Iterable[Loading], goal: Goal) -> Loading:
    """Of equals, the first."""
    best, *others = plans
    for plan in others:
        as_few = not below(best.stranded, plan.stranded)
        if below(plan.stranded, best.stranded) or (as_few and plan.value(goal) < best.value(goal)):
            best = plan
    return best
