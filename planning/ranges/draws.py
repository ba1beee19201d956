"""Draws of the factors, and what every carbon price does in each. In a draw the shipper chooses anew."""

from collections.abc import Iterable, Sequence
from math import sqrt
from typing import NamedTuple
from zlib import crc32

import numpy as np

from ...model.arrays import Floats
from ...model.comparing import ABSOLUTE_RESOLUTION, RELATIVE_RESOLUTION
from ...model.factor_groups import Group, Linear, part_of_range

MOST_DRAWS, LEAST_DRAWS = 5000, 200
_ORDERS_WITH_MOST_DRAWS = 10
"""A hundred times as many get a tenth of the draws."""


class Draws:
    """Seeded by the mode's name, so that all studies and scenarios meet the same luck."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._quantiles: dict[str, Floats] = {}
        self._parts: dict[Group, Floats] = {}

    @classmethod
    def for_orders(cls, orders: int) -> "Draws":
        share = sqrt(_ORDERS_WITH_MOST_DRAWS / max(orders, _ORDERS_WITH_MOST_DRAWS))
        return cls(max(round(int(share * MOST_DRAWS), -2), LEAST_DRAWS))

    def quantiles(self, mode: str) -> Floats:
        """Evenly spaced and shuffled, which steadies the percentiles."""
        if mode not in self._quantiles:
            shuffled = np.random.RandomState(crc32(mode.encode())).permutation(self.count)
            self._quantiles[mode] = (shuffled + 0.5) / self.count
        return self._quantiles[mode]

    def weights(self, groups: Sequence[Group]) -> Floats:
        """By column of `Linear`, and by draw."""
        for group in set(groups) - self._parts.keys():
            self._parts[group] = part_of_range(group.peak, self.quantiles(group.mode))
        return np.array([np.ones(self.count), *(self._parts[group] for group in groups)])


class Curves(NamedTuple):
    """By draw, and by step: from this price on, so many kg are emitted. Prices start at 0, and may be infinite."""

    prices: Floats
    kg: Floats

    def kg_at(self, price: float) -> Floats:
        steps = (self.prices <= price * (1 + RELATIVE_RESOLUTION)).sum(axis=1)
        return np.asarray(self.kg[np.arange(len(steps)), steps - 1])

    def cut_at(self, price: float) -> Floats:
        start = self.kg[:, 0]
        return np.asarray((start - self.kg_at(price)) / np.where(start > 0, start, 1.0))

    def price_for(self, share: float) -> Floats:
        """The least that brings about this cut; infinite where none does."""
        start = self.kg[:, :1]
        reached = (self.kg <= _or_same((1 - share) * start)) & (start > 0)
        reached[:, :-1] &= self.prices[:, 1:] > self.prices[:, :-1] * (1 + RELATIVE_RESOLUTION)
        return np.asarray(np.where(reached, self.prices, np.inf).min(axis=1))


def curves_of(orders: Iterable[Linear], draws: Draws) -> Curves:
    """Of all the orders together."""
    start, prices, changes = np.zeros(draws.count), [np.zeros(draws.count)], []
    for lines in orders:
        weights = draws.weights(lines.groups)
        emitted = np.einsum("rg,gd->rd", lines.emitted_kg, weights)  # BLAS would start threads for so little.
        is_alike = np.array_equal(lines.charged_kg, lines.emitted_kg)
        charged = emitted if is_alike else np.einsum("rg,gd->rd", lines.charged_kg, weights)
        first, own_prices, own_changes = _switches(lines.cost, charged, emitted)
        start += first
        prices += own_prices
        changes += own_changes
    by_draw = np.column_stack(prices)
    order = np.argsort(by_draw, axis=1, kind="stable")
    kg = np.take_along_axis(np.column_stack([start, *changes]), order, axis=1).cumsum(axis=1)
    return Curves(np.take_along_axis(by_draw, order, axis=1), kg)


def _switches(cost: Floats, charged: Floats, emitted: Floats) -> tuple[Floats, list[Floats], list[Floats]]:
    """From kg by route and draw, for each draw: the kg at no price, and each switch's price and change in kg."""
    every, is_alike = np.arange(charged.shape[1]), charged is emitted

    def best(among: np.ndarray) -> np.ndarray:
        """Of routes that tie in total cost, the one that pays least as the price rises, and then the greenest."""
        paying = np.where(among, charged, np.inf)
        if is_alike:
            return np.asarray(paying.argmin(axis=0))
        return np.asarray(np.where(paying <= _or_same(paying.min(axis=0)), emitted, np.inf).argmin(axis=0))

    chosen = best((cost <= _or_same(cost.min()))[:, None])
    start, prices, changes = emitted[chosen, every], list[Floats](), list[Floats]()
    paid, charged_now, kg = cost[chosen], charged[chosen, every], start
    while True:
        is_greener = charged < 2 * charged_now - _or_same(charged_now)
        left = is_greener.any(axis=1)
        if not left.any():
            return start, prices, changes
        cost, charged, is_greener = cost[left], charged[left], is_greener[left]
        emitted = charged if is_alike else emitted[left]
        with np.errstate(divide="ignore", invalid="ignore"):
            price = np.where(is_greener, (cost[:, None] - paid) / (charged_now - charged), np.inf)
        least = price.min(axis=0)
        chosen, switches = best(price <= least + RELATIVE_RESOLUTION * abs(least)), least < np.inf
        after = np.where(switches, emitted[chosen, every], kg)
        prices.append(1000 * np.maximum(least, 0.0))
        changes.append(after - kg)
        paid, charged_now, kg = cost[chosen], np.where(switches, charged[chosen, every], 0.0), after


def _or_same(amount: Floats) -> Floats:
    """The most that does not count as more."""
    return amount + ABSOLUTE_RESOLUTION + RELATIVE_RESOLUTION * amount
