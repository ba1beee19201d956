"""From units on columns to each order's parts, and why it did not get what it would have had alone."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import fsum

import numpy as np

from ...model.arrays import Floats
from ...model.comparing import below
from ...model.pricing import price_routes
from ...model.route import Route
from ...model.study import Study
from ...optimize.pareto import least_total
from ...optimize.sharing.lots import merged
from ...optimize.sharing.pool import Goal, Loading, Pool
from .alone import Alone
from .result import Blocked, Placement, WhyLeft


def first_choices(pool: Pool, alone: Mapping[int, Alone], price_per_tonne: float) -> dict[int, int]:
    """By lot, the column of the route that `book` would take."""
    return {
        lot: pool.corners[lot][corners.index(route)]
        for lot, (corners, _) in alone.items()
        if (route := least_total(corners, price_per_tonne))
    }


def placements_of(
    study: Study, pool: Pool, alone: Mapping[int, Alone], goal: Goal, plan: Loading, firsts: Mapping[int, int]
) -> tuple[Placement, ...]:
    lots_of = defaultdict(list)
    used: dict[int, dict[int, int]] = defaultdict(dict)
    users: dict[int, dict[str, float]] = defaultdict(dict)
    for number, lot in enumerate(pool.lots):
        lots_of[lot.order.name].append(number)
    for column, count in sorted(plan.units.items()):
        number = pool.columns[column].lot
        used[number][column], name = count, pool.lots[number].order.name
        for limit in pool.limits_of[column]:
            users[limit][name] = users[limit].get(name, 0.0) + count * pool.teu.item(number)
    reading = _Reading(pool, alone, firsts, used, users, pool.room_left(plan.units), *pool.values(goal))
    return tuple(
        reading.placement(lots_of[name])
        if name in study.orders
        else Placement(name, None, faults=study.faulty_orders[name])
        for name in study.order_names
    )


@dataclass(frozen=True)
class _Reading:
    pool: Pool
    alone: Mapping[int, Alone]
    firsts: Mapping[int, int]
    used: Mapping[int, dict[int, int]]
    """By lot, the units on each column."""
    users: Mapping[int, dict[str, float]]
    """By limit, the TEU of each order."""
    room_left: Floats
    value: Floats
    value_behind: Floats

    def placement(self, numbers: Sequence[int]) -> Placement:
        order = self.pool.lots[numbers[0]].order
        each = [self._of_lot(number) for number in numbers]
        left = next((one for one in each if one.unserved_teu), each[0])
        displaced = next((one for one in each if one.displaced_teu), each[0])
        return Placement(
            order.name,
            order,
            self._parts(numbers),
            fsum(one.unserved_teu for one in each),
            left.why_left,
            left.cause,
            first_choice=displaced.first_choice,
            displaced_teu=fsum(one.displaced_teu for one in each),
            blocked=tuple(dict.fromkeys(blocked for one in each for blocked in one.blocked)),
            extra_cost=fsum(one.extra_cost for one in each),
        )

    def _parts(self, numbers: Sequence[int]) -> tuple[Route, ...]:
        """Units on one route travel as one part; the largest comes first."""
        pool, groups = self.pool, defaultdict(list)
        for number in numbers:
            for column, count in self.used[number].items():
                groups[tuple(pool.columns[column].rides.tolist())].append((pool.lots[number], count))
        shipment = pool.lots[numbers[0]].shipment(pool.finder.network, pool.finder.measure)
        shipment = replace(shipment, confidence=pool.finder.confidence)
        routes = [
            price_routes(replace(shipment, order=merged(units)), [np.array(rides, np.int64)])[0]
            for rides, units in groups.items()
        ]
        return tuple(sorted(routes, key=lambda route: (-route.shipment.order.teu, route.hours, route.key)))

    def _of_lot(self, number: int) -> Placement:
        lot, used = self.pool.lots[number], self.used[number]
        left, teu = lot.units - sum(used.values()), lot.unit.teu
        bare = Placement(lot.order.name, lot.order, unserved_teu=left * teu)
        if number not in self.alone:
            return replace(bare, why_left="not_searched")
        if number not in self.firsts:
            return replace(bare, why_left="no_route", cause=self.alone[number].cause)
        first, behind = self.firsts[number], self.value_behind.item(number)
        least = self.value.item(first)
        if not lot.must_go and left == lot.units and not below(least, behind):
            return replace(bare, why_left="cheaper")
        worse = {column: count for column, count in used.items() if below(least, self.value.item(column))}
        extra = fsum(count * (self.value.item(column) - least) for column, count in worse.items())
        blocked = self._blocked(first, [*worse, None] if left else list(worse)) if worse or left else ()
        why: WhyLeft = "space" if blocked else "cap" if lot.must_go or below(least, behind) else "cheaper"
        return replace(
            bare,
            why_left=why if left else None,
            first_choice=self.alone[number].corners[self.pool.corners[number].index(first)],
            displaced_teu=((0 if why == "cheaper" else left) + sum(worse.values())) * teu,
            blocked=blocked,
            extra_cost=extra + (0.0 if lot.must_go else left * (behind - least)),
        )

    def _blocked(self, first: int, instead: Sequence[int | None]) -> tuple[Blocked, ...]:
        """A space that the displaced units are on anyway does not stand in their way."""
        pool, number = self.pool, self.pool.columns[first].lot
        name = pool.lots[number].order.name
        return tuple(
            Blocked(
                pool.limits[limit].space,
                tuple(sorted(filter(name.__ne__, self.users[limit]), key=lambda other: -self.users[limit][other])),
            )
            for limit in pool.limits_of[first]
            if below(self.room_left.item(limit), pool.teu.item(number))
            and any(column is None or limit not in pool.limits_of[column] for column in instead)
        )
