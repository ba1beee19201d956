"""The routes found so far, the capacities that they meet, and the plans that can be made of them."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import chain
from math import floor, fsum, inf
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from ...model.arrays import Floats
from ...model.comparing import below
from ...model.fuzzy import TOLERANCE
from ...model.route import Route
from ...model.spaces import Space, is_shared
from .finder import Column, Finder

_FEW_LOTS = 60


class Limit(NamedTuple):
    """A capacity."""

    space: Space
    owner: str | None
    """The order whose parts share it; None where all orders do."""


class Goal(NamedTuple):
    """What is minimised, and within what. TEU that have no route at all play no part."""

    per_cost: float = 1.0
    per_kg: float = 0.0
    per_charged_kg: float = 0.0
    per_stranded: float = 0.0
    cap_kg: float = inf
    most_stranded: float = inf


@dataclass(frozen=True)
class Loading:
    """A plan that keeps every capacity."""

    units: dict[int, int]
    """By column."""
    cost: float
    """Leaving orders behind included."""
    kg: float
    charged_kg: float
    stranded: float

    def value(self, goal: Goal) -> float:
        carbon = goal.per_kg * self.kg + goal.per_charged_kg * self.charged_kg
        return goal.per_cost * self.cost + carbon + goal.per_stranded * self.stranded

    def keeps(self, goal: Goal) -> bool:
        return not below(goal.cap_kg, self.kg) and not below(goal.most_stranded, self.stranded)


class ColumnArrays(NamedTuple):
    lot: np.ndarray
    cost: Floats
    kg: Floats
    charged_kg: Floats
    loads: csc_array
    """The TEU that one unit puts on each limit."""


class Values(NamedTuple):
    """Of one unit."""

    on_column: Floats
    behind: Floats
    """By lot."""


class Pool:
    def __init__(self, finder: Finder, corners: Mapping[int, Sequence[Route]]) -> None:
        """It starts from the corners of each lot's own fronts, in emitted and in charged kg. A lot that is not named
        there has not been searched."""
        self.finder, self.lots = finder, finder.lots
        self.columns: list[Column] = []
        self.limits: list[Limit] = []
        self.rooms = array("d")
        """By limit."""
        self.limits_of: list[list[int]] = []
        """By column."""
        self.teu = np.array([lot.unit.teu for lot in self.lots])
        self.units = np.array([lot.units for lot in self.lots], np.float64)
        self.must_go = np.array(
            [lot.must_go and bool(corners.get(at, True)) for at, lot in enumerate(self.lots)], np.bool_
        )
        """Not a lot that has no route at all."""
        self.unserved_cost = self.teu * [lot.order.unserved_cost_per_teu or 0.0 for lot in self.lots]
        self._whole_teu = bool((self.teu % 1 == 0).all())
        self._known: dict[tuple[int, bytes], int] = {}
        self._limit_at: dict[tuple[Space, str | None], int] = {}
        self._arrays = ColumnArrays(np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty(0), csc_array((0, 0)))
        self.corners = {lot: [self.add(finder.column(lot, route)) for route in corners[lot]] for lot in sorted(corners)}
        self._floors: dict[tuple[float, ...], Floats] = {}

    @property
    def is_large(self) -> bool:
        """Too large to prove every side question exactly."""
        return len(self.lots) > _FEW_LOTS

    def carrying(self, plan: "Loading") -> "Pool":
        """The same routes, for a book that is just the cargo that this plan carries, all of which must go."""
        other = copy(self)
        other.units = self.units - self.left_behind(plan.units)
        other.must_go, other.unserved_cost = other.units > 0, np.zeros(len(self.lots))
        return other

    def floors(self, goal: Goal) -> Floats:
        """By lot: no route has a lower value, whatever the tolls."""
        assert not (goal.per_kg and goal.per_charged_kg), "the corners are best under one kind of kg at a time"
        if (weights := (goal.per_cost, goal.per_kg, goal.per_charged_kg)) not in self._floors:
            floors, values = np.zeros(len(self.lots)), self.values(goal).on_column
            for lot, columns in self.corners.items():
                floors[lot] = values[columns].min(initial=inf)
            self._floors[weights] = floors
        return self._floors[weights]

    def add(self, column: Column) -> int:
        number = self._known.setdefault((column.lot, column.rides.tobytes()), len(self.columns))
        if number == len(self.columns):
            self.limits_of.append([self._limit(space, column.lot) for space in column.spaces])
            self.columns.append(column)
        return number

    def _limit(self, space: Space, lot: int) -> int:
        key = space, None if is_shared(self.finder.network, space) else self.lots[lot].order.name
        if key not in self._limit_at:
            room = self.finder.room_for(space, lot) + TOLERANCE
            self._limit_at[key] = len(self.limits)
            self.limits.append(Limit(*key))
            self.rooms.append(floor(room) if self._whole_teu else room)
        return self._limit_at[key]

    @property
    def room(self) -> Floats:
        return np.array(self.rooms)

    def arrays(self) -> ColumnArrays:
        """They are extended as the pool grows."""
        old = self._arrays
        if new := self.columns[len(old.lot) :]:
            limits_of = self.limits_of[len(old.lot) :]
            lot, counts = np.array([column.lot for column in new]), list(map(len, limits_of))
            entries = (
                np.append(old.loads.data, np.repeat(self.teu[lot], counts)),
                np.append(old.loads.indices, np.fromiter(chain(*limits_of), np.int32)),
                np.append(old.loads.indptr, (old.loads.nnz + np.cumsum(counts)).astype(np.int32)),
            )
            self._arrays = ColumnArrays(
                np.append(old.lot, lot),
                np.append(old.cost, [column.cost for column in new]),
                np.append(old.kg, [column.kg for column in new]),
                np.append(old.charged_kg, [column.charged_kg for column in new]),
                csc_array(entries, (len(self.limits), len(self.columns))),
            )
        return self._arrays

    def values(self, goal: Goal) -> Values:
        arrays = self.arrays()
        left = goal.per_cost * self.unserved_cost + goal.per_stranded * self.teu * self.must_go
        carbon = goal.per_kg * arrays.kg + goal.per_charged_kg * arrays.charged_kg
        return Values(goal.per_cost * arrays.cost + carbon, left)

    def left_behind(self, units: dict[int, int]) -> Floats:
        """By lot."""
        left = self.units.copy()
        for number, count in units.items():
            left[self.columns[number].lot] -= count
        return left

    def counts(self, units: dict[int, int]) -> Floats:
        """By column."""
        counts = np.zeros(len(self.columns))
        counts[list(units)] = list(units.values())
        return counts

    def room_left(self, units: dict[int, int]) -> Floats:
        """By limit."""
        return np.asarray(self.room - self.arrays().loads @ self.counts(units))

    def loading(self, units: dict[int, int]) -> Loading:
        left = self.left_behind(units)
        cost = fsum(count * self.columns[number].cost for number, count in units.items())
        kg = fsum(count * self.columns[number].kg for number, count in units.items())
        charged_kg = fsum(count * self.columns[number].charged_kg for number, count in units.items())
        stranded = fsum((left * self.teu)[self.must_go])
        return Loading(units, cost + fsum(left * self.unserved_cost), kg, charged_kg, stranded)

    def overloaded(self, units: dict[int, int]) -> list[int]:
        return list(np.flatnonzero(self.room_left(units) < -TOLERANCE).tolist())

    def filled(self, goal: Goal, wishes: Iterable[tuple[int, float]]) -> Loading:
        """Grants each wish for so many units on a column as far as there is room, and then places what is left on the
        best columns that fit. It keeps to the cap, but may strand more than the goal allows."""
        value, behind = self.values(goal)
        lot_of = self.arrays().lot
        worth = np.flatnonzero(self.must_go[lot_of] | (value < behind[lot_of]))
        rest = worth[np.lexsort([value[worth], -self.teu[lot_of[worth]], ~self.must_go[lot_of[worth]]])]
        room, left, kg_left = self.room.tolist(), self.units.tolist(), goal.cap_kg
        units: dict[int, int] = {}
        for number, wish in (*wishes, *((number, inf) for number in rest.tolist())):
            column = self.columns[number]
            if not left[column.lot]:
                continue
            teu, limits = self.teu.item(column.lot), self.limits_of[number]
            fits = min(
                [wish, left[column.lot], kg_left / column.kg if column.kg else inf, *(room[at] / teu for at in limits)]
            )
            if (count := floor(fits + 1e-12)) > 0:
                units[number] = units.get(number, 0) + count
                left[column.lot] -= count
                kg_left -= count * column.kg
                for at in limits:
                    room[at] -= count * teu
        return self.loading(units)

    def rounded(self, goal: Goal, shares: Floats) -> Loading:
        """From fractional units: the whole ones first, then the largest fractions."""
        whole, fractional = wholes_and_fractions(shares)
        wishes = [(number, whole.item(number)) for number in np.flatnonzero(whole).tolist()]
        return self.filled(goal, wishes + [(number, 1.0) for number in fractional.tolist()])

    def settled(self, goal: Goal, plan: Loading, first_choices: Mapping[int, int]) -> Loading:
        """Puts each unit on its lot's first choice wherever that fits and is no worse, so that no order loses it to a
        tie or to the gap. `first_choices` gives a column by lot."""
        value, units = self.values(goal).on_column, dict(plan.units)
        room, kg_left, moved = self.room_left(units), goal.cap_kg - plan.kg, True
        while moved:
            moved = False
            for number in sorted(units):
                column = self.columns[number]
                first, teu = first_choices.get(column.lot, number), self.teu.item(column.lot)
                if first == number or below(value[number], value[first]):
                    continue
                more_kg = self.columns[first].kg - column.kg
                needed = list(set(self.limits_of[first]) - set(self.limits_of[number]))
                fits = min(room[needed].min(initial=inf) / teu, kg_left / more_kg if more_kg > 0 else inf)
                if (count := floor(min(units[number], fits) + 1e-12)) > 0:
                    units[number], units[first] = units[number] - count, units.get(first, 0) + count
                    room[self.limits_of[number]] += count * teu
                    room[self.limits_of[first]] -= count * teu
                    kg_left, moved = kg_left - count * more_kg, True
        return self.filled(goal, [(number, count) for number, count in sorted(units.items()) if count])


def wholes_and_fractions(shares: Floats) -> tuple[Floats, np.ndarray]:
    """The whole units on each column, and the columns that have a fraction more, the largest fraction first."""
    whole = np.floor(shares + 1e-6)
    fractional = np.flatnonzero(shares - whole > 1e-6)
    return whole, fractional[np.argsort((whole - shares)[fractional], kind="stable")]
