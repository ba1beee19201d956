"""Column generation: the master's duals become tolls, and the search finds the routes that are worth them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Floats
from ..limits import Limits, OutOfTimeError
from .cuts import Cut, cut_rows
from .finder import Answer, Prices, Scarcity, Task
from .master import Relaxed
from .pool import Goal, Pool, Values

Run = Callable[[Sequence[Any], Limits], Iterator[tuple[Any, Any]]]
"""Has a `Finder` do these tasks, here or on other processes."""

_LOTS_PER_TASK = 100


class LabelLimitError(Exception):
    """A search passed its limit, so what it found proves nothing."""


class Duals(NamedTuple):
    """Any such prices give a bound: each lot's best value, less what all the room and the totals are worth."""

    goal: Goal
    relaxed: Relaxed
    cuts: Sequence[Cut]

    @classmethod
    def of_nothing(cls, goal: Goal) -> "Duals":
        none = np.empty(0)
        return cls(goal, Relaxed(0.0, none, none, 0.0, 0.0, none, none), ())

    def with_share_of_tolls(self, share: float) -> "Duals":
        by_limit, by_cut = share * self.relaxed.limit_duals, share * self.relaxed.cut_duals
        return self._replace(relaxed=self.relaxed._replace(limit_duals=by_limit, cut_duals=by_cut))

    def values(self, pool: Pool) -> Values:
        """With all tolls."""
        relaxed, goal = self.relaxed, self.goal
        value, behind = pool.values(
            goal._replace(per_kg=goal.per_kg + relaxed.per_kg, per_stranded=goal.per_stranded + relaxed.per_stranded)
        )
        tolls = np.append(relaxed.limit_duals, np.zeros(len(pool.limits) - len(relaxed.limit_duals)))
        charged = np.flatnonzero(relaxed.cut_duals)
        by_size = relaxed.cut_duals[charged] @ cut_rows(pool, [self.cuts[at] for at in charged.tolist()])
        return Values(value + tolls @ pool.arrays().loads + by_size, behind)

    def worth_of_room(self, pool: Pool) -> float:
        relaxed = self.relaxed
        return float(relaxed.limit_duals @ pool.room[: len(relaxed.limit_duals)] + relaxed.cut_duals.sum())

    @property
    def worth_of_totals(self) -> float:
        """Of the cap, and of the TEU that may be stranded."""
        totals = (self.relaxed.per_kg, self.goal.cap_kg), (self.relaxed.per_stranded, self.goal.most_stranded)
        return sum(price * most for price, most in totals if price)

    def prices(self, pool: Pool, room_left: dict[int, float] | None = None, tracked: Sequence[int] = ()) -> Prices:
        relaxed = self.relaxed
        parts: dict[str | None, Scarcity] = defaultdict(lambda: Scarcity({}, {}, {}, []))
        for at in np.flatnonzero(relaxed.limit_duals).tolist():
            parts[pool.limits[at].owner].toll[pool.limits[at].space] = relaxed.limit_duals.item(at)
        for at in np.flatnonzero(relaxed.cut_duals).tolist():
            space, owner = pool.limits[self.cuts[at].limit]
            by_size = parts[owner].toll_by_size
            by_size[space] = by_size.get(space, 0.0) + relaxed.cut_duals.item(at) * self.cuts[at].weights
        for at, left in (room_left or {}).items():
            parts[pool.limits[at].owner].room_left[pool.limits[at].space] = left
        for at in tracked:
            parts[pool.limits[at].owner].tracked.append(pool.limits[at].space)
        own = {owner: part for owner, part in parts.items() if owner is not None}
        per_kg = None if self.goal.cap_kg == inf else relaxed.per_kg
        return Prices(self.goal.per_cost, self.goal.per_kg, self.goal.per_charged_kg, per_kg, parts[None], own)


class Searcher:
    def __init__(self, pool: Pool, run: Run, limits: Limits) -> None:
        self.pool, self._run, self.limits = pool, run, limits
        lots = pool.lots
        # Lots that are alike go into one task, where they share their tolls and bounds.
        self._rank = np.argsort(sorted(range(len(lots)), key=lambda at: (lots[at].unit.teu, lots[at].unit.destination)))

    def search(
        self,
        prices: Prices,
        lots: np.ndarray,
        ceilings: Floats,
        listing: bool = False,
        tick: Callable[[], None] | None = None,
    ) -> dict[int, list[int]]:
        """Adds what is found to the pool, in an order that does not depend on the workers. Gives each lot's columns."""
        lots = lots[np.argsort(self._rank[lots])]
        shares = [lots[at : at + _LOTS_PER_TASK].tolist() for at in range(0, len(lots), _LOTS_PER_TASK)]
        tasks = []
        for share in shares:
            names = (self.pool.lots[lot].order.name for lot in share)
            own = {name: prices.own[name] for name in names if name in prices.own}
            held = {lot: prices.held[lot] for lot in share if lot in prices.held}
            tasks.append(Task(prices._replace(own=own, held=held), share, ceilings[share].tolist(), listing))
        answers: dict[int, Answer] = {}
        try:
            for task, results in self._run(tasks, self.limits):
                answers.update(zip(task.lots, results, strict=True))
                if tick:
                    tick()
        finally:  # Also after Ctrl-C, so that the best plan so far can be filled from them.
            found = {lot: list(map(self.pool.add, answers[lot].columns)) for lot in sorted(answers)}
        if len(answers) < len(lots) or not all(answer.complete for answer in answers.values()):
            raise OutOfTimeError if self.limits.expired else LabelLimitError
        return found
