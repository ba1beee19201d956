"""The best plan for one goal, and the proof of how good it is.

1. Column generation solves the problem in fractions, with cuts; its duals give a bound.
2. A dive fixes units a few at a time and finds routes around them, which gives a plan. HiGHS improves on that,
   a few lots at a time and then all at once.
3. A better plan can use only routes whose value lies within the gap of their lot's best. If the gap is still too wide,
   those are listed and HiGHS chooses among them, which gives both a plan and a bound.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from ...model.comparing import below
from .cuts import violated_cuts
from .generation import Duals, Searcher
from .master import Master, Relaxed, choose
from .neighbourhoods import improved_plans
from .pool import Goal, Loading, Pool

_NEAR = 1.01
"""Cuts slow the master down, so they wait until its value is this close to the bound."""
_HASTY_GAP, _HASTY_STEPS = 0.005, 30_000
_NEIGHBOURHOODS = (30, 60, 100)
_CUT_ROUNDS = 8
_QUICK_ROUNDS = 6
_POLISH_NODES = 200
_MOST_COLUMNS = 400_000


class Proof(NamedTuple):
    """A plan that strands so much is worth at least `bound`, plus its units' reduced costs."""

    bound: float
    duals: Duals
    least: Floats
    """By lot: no route, nor staying behind, has a lower value."""

    def reduced_costs(self, pool: Pool) -> Floats:
        """By column."""
        return np.asarray(self.duals.values(pool)[0] - self.least[pool.arrays()[0]])


@dataclass
class Attempt:
    """Where the work on one goal stands. It is whole at every moment, since a limit or Ctrl-C can end it."""

    goal: Goal
    gap: float
    best: Loading
    bound: float = 0.0
    proof: Proof | None = None
    near_miss: Loading | None = None
    """A good plan close to the cap, on either side of it."""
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


class Solver:
    def __init__(self, pool: Pool, searcher: Searcher) -> None:
        self._pool, self._searcher = pool, searcher
        self._master = Master(pool)
        self._contested: set[int] = set()
        """The limits that a listing must mind."""
        self._most_steps = inf
        self._priced_at = np.zeros(len(pool.lots))

    def solve(self, attempt: Attempt, patient: bool = True) -> None:
        """Unless `patient`, a large problem is left with the gap that a bounded effort reaches."""
        if self._pool.is_large and not patient:
            self._solve_hastily(attempt)
            return
        self.relax(attempt)
        for step in (self.dive, *[self.improve] * self._pool.is_large, self._polish, self._close):
            if not attempt.is_proven:
                step(attempt)

    def _solve_hastily(self, attempt: Attempt) -> None:
        """A cap ties all lots together and makes rounding hard. Its dual, as a price, gives a plan close to it."""
        attempt.gap, self._most_steps = max(attempt.gap, _HASTY_GAP), self._master.steps + _HASTY_STEPS
        self.relax(attempt)
        goal, proof, priced = attempt.goal, attempt.proof, attempt
        if proof and (price := proof.duals.relaxed.per_kg):
            proof = proof._replace(bound=proof.bound + price * goal.cap_kg)
            goal = goal._replace(per_kg=goal.per_kg + price, cap_kg=inf)
            priced = replace(attempt, goal=goal, bound=proof.bound, proof=proof, told=lambda _: attempt.told(attempt))
        if not attempt.is_proven:
            self.dive(priced)
            self.improve(priced, _NEIGHBOURHOODS[:1])
            attempt.offer(priced.best)
            attempt.near_miss = priced.best

    def relax(self, attempt: Attempt) -> None:
        """Only a round that searches for every lot gives a bound. Between those, cuts are added, and routes for the
        lots that have become dearer."""
        pool, goal, cut_rounds, quick_rounds = self._pool, attempt.goal, _CUT_ROUNDS, 0
        self._priced_at[:] = 0
        while relaxed := self._master.solve(goal, self._searcher.limits):
            self._contested.update(np.flatnonzero(relaxed.limit_duals).tolist())
            attempt.offer(pool.rounded(goal, relaxed.shares))
            before, duals = len(pool.columns), Duals(goal, relaxed, tuple(self._master.cuts))
            dearer = self._dearer(relaxed)
            if quick_rounds < _QUICK_ROUNDS and 0 < dearer.sum() < len(dearer) / 2:
                self._price(duals, dearer)
            is_near = attempt.proof and relaxed.value < _NEAR * attempt.bound
            settled = len(pool.columns) == before or quick_rounds >= 2
            cuts = violated_cuts(pool, relaxed.shares) if cut_rounds and settled and is_near else []
            self._master.cuts += cuts
            self._contested.update(cut.limit for cut in cuts)
            cut_rounds -= bool(cuts)
            if (cuts or len(pool.columns) > before) and quick_rounds < _QUICK_ROUNDS and not self._is_spent(1):
                quick_rounds += 1
                continue
            least, quick_rounds, is_first = self._price(duals, pool.units > 0), 0, attempt.proof is None
            stranded = relaxed.per_stranded * goal.most_stranded if relaxed.per_stranded else 0.0
            proof = Proof(float(least @ pool.units) - duals.worth_of_room(pool) - stranded, duals, least)
            attempt.proof = max(filter(None, (proof, attempt.proof)), key=lambda one: one.bound)
            attempt.raise_bound(proof.bound)
            converged = len(pool.columns) == before or relaxed.value - attempt.bound < 0.1 * attempt.gap * attempt.bound
            if attempt.is_proven or self._is_spent(1) or (converged and not cuts and not is_first):
                return

    def _is_spent(self, share: float) -> bool:
        return self._master.steps > share * self._most_steps

    def _dearer(self, relaxed: Relaxed) -> np.ndarray:
        """The lots whose dual has risen since they were last searched for."""
        return np.asarray((relaxed.lot_duals > 1.002 * self._priced_at) & (self._pool.units > 0))

    def _price(self, duals: Duals, wanted: np.ndarray, room_left: dict[int, float] | None = None) -> Floats:
        """Adds each wanted lot's best route if it beats the lot's dual. Gives a bound on each lot's least value."""
        pool, goal, relaxed = self._pool, duals.goal, duals.relaxed
        ceilings = relaxed.lot_duals - 1e-9 - 2e-10 * np.abs(relaxed.lot_duals)
        floor = pool.floors(goal)
        found = self._searcher.search(
            duals.prices(pool, room_left), np.flatnonzero(wanted & (floor < ceilings)), ceilings
        )
        self._priced_at[wanted] = relaxed.lot_duals[wanted]
        values, behind = duals.values(pool)
        least = np.minimum(np.maximum(ceilings, np.minimum(floor, behind)), behind)
        for lot, columns in found.items():
            least[lot] = values[columns].min(initial=least[lot])
        return np.asarray(least)

    def dive(self, attempt: Attempt) -> None:
        """With stranding at a price instead of a limit, so that no step can leave it without a solution."""
        pool = self._pool
        goal = attempt.goal._replace(
            per_stranded=attempt.goal.per_stranded or self.stranding_price(attempt.goal), most_stranded=inf
        )
        fixed = np.zeros(len(pool.columns))
        while not attempt.is_proven:
            relaxed = self._around(goal, fixed)
            if relaxed is None:
                return
            attempt.offer(plan := pool.rounded(goal, relaxed.shares))
            fixed = np.append(fixed, np.zeros(len(relaxed.shares) - len(fixed)))
            if self._is_spent(1.5) or not self._fix_more(goal, relaxed, fixed):
                attempt.offer(self.repaired(goal, plan))
                return

    def repaired(self, goal: Goal, plan: Loading) -> Loading:
        """Looks for routes for the stranded units in the room that the others leave."""
        pool = self._pool
        while plan.stranded:
            stranded = np.flatnonzero((pool.left_behind(plan.units) > 0) & pool.must_go)
            prices = Duals.of_nothing(goal).prices(pool, self._scarce(pool.room_left(plan.units)))
            self._searcher.search(prices, stranded, np.full(len(pool.lots), inf))
            better = pool.filled(goal, plan.units.items())
            if not below(better.stranded, plan.stranded):
                break
            plan = better
        return plan

    def _scarce(self, left: Floats) -> dict[int, float]:
        """The room left on each limit that is in use and too small for some unit."""
        pool = self._pool
        return {at: left.item(at) for at in np.flatnonzero((left < pool.teu.max()) & (left < pool.room)).tolist()}

    def stranding_price(self, goal: Goal) -> float:
        """Per TEU: far above what carrying one is worth."""
        pool = self._pool
        values, behind = pool.values(goal._replace(per_stranded=0.0))
        return (
            30 * float(max((values / pool.teu[pool.arrays()[0]]).max(initial=0), (behind / pool.teu).max(initial=0)))
            + 1
        )

    def _around(self, goal: Goal, fixed: Floats) -> Relaxed | None:
        """The problem in fractions with at least these units on each column, and one round of new routes for the
        rest."""
        pool = self._pool
        for pricing in (True, False):
            lot_of, _, _, loads = pool.arrays()
            least = np.append(fixed, np.zeros(len(lot_of) - len(fixed)))
            left = pool.room - loads @ least
            tightest = np.full(len(lot_of), inf)
            np.minimum.at(tightest, np.repeat(np.arange(len(lot_of)), np.diff(loads.indptr)), left[loads.indices])
            relaxed = self._master.solve(
                goal, self._searcher.limits, least, least + np.floor(tightest / pool.teu[lot_of] + 1e-9)
            )
            if relaxed is None or not pricing or not fixed.any():
                break
            unfixed = np.bincount(lot_of, least, len(pool.lots)) < pool.units
            self._price(
                Duals(goal, relaxed, tuple(self._master.cuts)), unfixed & self._dearer(relaxed), self._scarce(left)
            )
            if len(pool.columns) == len(lot_of):
                break
        return relaxed

    def _fix_more(self, goal: Goal, relaxed: Relaxed, fixed: Floats) -> bool:
        """Raises `fixed` on the columns that are nearest to their next whole unit. False if none is fractional."""
        pool, shares = self._pool, relaxed.shares
        lot_of, _, kg, loads = pool.arrays()
        whole = np.floor(shares + 1e-6)
        fractional = np.flatnonzero(shares - whole > 1e-6)
        if not len(fractional):
            return False
        in_doubt = np.zeros(len(pool.lots), np.bool_)
        in_doubt[lot_of[fractional]] = True
        fixed[:] = np.where(in_doubt[lot_of], np.maximum(fixed, whole), fixed)
        room, kg_left = pool.room - loads @ fixed, goal.cap_kg - kg @ fixed
        left = pool.units - np.bincount(lot_of, fixed, len(pool.lots))
        wanted, before = ceil(in_doubt.sum() / 3), fixed.sum()
        for number in fractional[np.argsort((whole - shares)[fractional], kind="stable")].tolist():
            lot, limits = lot_of[number], pool.limits_of[number]
            if (
                fixed.sum() - before < wanted
                and in_doubt[lot]
                and left[lot]
                and kg[number] <= kg_left
                and (room[limits] >= pool.teu[lot]).all()
            ):
                fixed[number], in_doubt[lot], kg_left = fixed[number] + 1, False, kg_left - kg[number]
                room[limits] -= pool.teu[lot]
        return bool(fixed.sum() > before)

    def _promising(self, attempt: Attempt, margin: float) -> np.ndarray:
        """The columns whose reduced cost is within the margin, and those of the best plan."""
        assert attempt.proof
        reduced = attempt.proof.reduced_costs(self._pool)
        return np.union1d(np.flatnonzero(reduced <= margin), np.array(list(attempt.best.units), np.int64))

    def improve(self, attempt: Attempt, sizes: Sequence[int] = _NEIGHBOURHOODS) -> None:
        """In ever larger neighbourhoods, for as long as that narrows the gap."""
        pool, proof = self._pool, attempt.proof
        if proof is None or attempt.is_proven:
            return
        reduced = proof.reduced_costs(pool)
        for size in sizes:
            before = attempt.value - proof.bound
            columns = self._promising(attempt, before / 4)
            for plan in improved_plans(pool, attempt.goal, attempt.best, columns, reduced, size, self._searcher.limits):
                attempt.offer(plan)
                if attempt.is_proven:
                    return
            if attempt.value - proof.bound > 0.95 * before:
                return

    def _polish(self, attempt: Attempt) -> None:
        pool = self._pool
        if attempt.proof is None:
            return

        def hear(units: dict[int, int] | None, bound: float) -> None:
            if units is not None and not pool.overloaded(units):
                attempt.offer(pool.loading(units))
            attempt.told(attempt)

        columns, good_enough = (
            self._promising(attempt, attempt.value - attempt.proof.bound),
            attempt.bound * (1 + attempt.aim),
        )
        chosen = choose(
            pool,
            attempt.goal,
            columns,
            np.arange(len(pool.limits)),
            attempt.best,
            attempt.gap / 3,
            good_enough,
            _POLISH_NODES,
            self._searcher.limits,
            hear,
        )
        hear(chosen.units, chosen.bound)
        self._searcher.limits.check()

    def _close(self, attempt: Attempt) -> None:
        """The margin grows, so that a good plan and a fair bound are there long before the last, hardest round.

        The listing minds only the contested limits, and so does HiGHS: that is a relaxation, and its bound holds. A
        limit that its plan overloads is contested from then on.
        """
        pool, proof = self._pool, attempt.proof
        if proof is None:
            return
        margin = (attempt.wanted_bound - proof.bound) / 16
        while not attempt.is_proven and len(pool.columns) < _MOST_COLUMNS:
            needed = attempt.wanted_bound - proof.bound
            margin, contested = min(margin, needed + 1e-9 * attempt.value + 1e-6), sorted(self._contested)
            ceilings = proof.least + margin + 1e-9 * (1 + np.abs(proof.least))
            prices = proof.duals.prices(pool, tracked=contested)
            self._searcher.search(
                prices, np.flatnonzero(pool.units), ceilings, listing=True, tick=lambda: attempt.told(attempt)
            )

            def hear(units: dict[int, int] | None, bound: float, beyond: float = proof.bound + margin) -> None:
                if units is not None and (overloaded := pool.overloaded(units)):
                    self._contested.update(overloaded)
                    attempt.offer(pool.filled(attempt.goal, units.items()))
                elif units is not None:
                    attempt.offer(pool.loading(units))
                attempt.raise_bound(min(bound, beyond))

            is_last, columns = margin >= needed, self._promising(attempt, 1.000001 * margin + 1e-6)
            good_enough, nodes = attempt.bound * (1 + attempt.aim), None if is_last else _POLISH_NODES
            chosen = choose(
                pool,
                attempt.goal,
                columns,
                np.array(contested, np.int64),
                attempt.best,
                attempt.aim,
                -inf if is_last else good_enough,
                nodes,
                self._searcher.limits,
                hear,
            )
            hear(chosen.units, chosen.bound)
            self._searcher.limits.check()
            if is_last and len(self._contested) == len(contested):
                return
            margin *= 1 if len(self._contested) > len(contested) and is_last else 4
