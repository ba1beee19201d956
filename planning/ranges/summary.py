"""What the draws come to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from .contenders import Contenders
from .draws import Curves, Draws, curves_of

_BINS = 10
_LEAST_INFLUENCE = 0.2
"""Below this share of the variation, no factor is singled out."""


class Span(NamedTuple):
    """The 10th, 50th and 90th percentile."""

    low: float
    middle: float
    high: float

    @classmethod
    def of(cls, by_draw: Floats) -> "Span":
        """Each is some draw's value, so that an infinite one does no harm."""
        return cls(*np.quantile(by_draw, (0.1, 0.5, 0.9), method="inverted_cdf").tolist())


@dataclass(frozen=True)
class Ranges:
    draws: int
    inexact_orders: int
    """Those for which a route that would win in some draw may be missing."""
    price_per_tonne: float
    cut_share: Span
    emissions_kg: Span
    """These two are at that price."""
    target_share: float | None
    target_price: Span | None
    """Infinite where no price reaches the target."""
    target_reached_share: float | None
    matters_most: str | None
    """A mode, or TRANSFERS. It is for the first that varies of the target's price, the cut and the emissions."""
    curves: Curves = field(compare=False, repr=False)

    def saved_kg_at(self, price_per_tonne: float) -> Span:
        return Span.of(self.curves.kg[:, 0] - self.curves.kg_at(price_per_tonne))

    def kg_at(self, price_per_tonne: float) -> Span:
        return Span.of(self.curves.kg_at(price_per_tonne))


def ranges_of(
    orders: Sequence[Contenders], price_per_tonne: float, target_share: float | None, draws: Draws | None = None
) -> Ranges | None:
    """None where no factor that counts is uncertain."""
    modes = sorted({group.mode for order in orders for group in order.lines.groups})
    if not modes:
        return None
    draws = draws or Draws.for_orders(len(orders))
    curves = curves_of((order.lines for order in orders), draws)
    cut, kg = curves.cut_at(price_per_tonne), curves.kg_at(price_per_tonne)
    price = None if target_share is None else curves.price_for(target_share)
    varying = next((one for one in (price, cut) if one is not None and (one != one[0]).any()), kg)
    influence = {mode: _influence(draws.quantiles(mode), varying) for mode in modes}
    return Ranges(
        draws=draws.count,
        inexact_orders=sum(not order.is_exact for order in orders),
        price_per_tonne=price_per_tonne,
        cut_share=Span.of(cut),
        emissions_kg=Span.of(kg),
        target_share=target_share,
        target_price=None if price is None else Span.of(price),
        target_reached_share=None if price is None else float(np.isfinite(price).mean()),
        matters_most=max(modes, key=influence.__getitem__) if max(influence.values()) >= _LEAST_INFLUENCE else None,
        curves=curves,
    )


def _influence(quantiles: Floats, outcome: Floats) -> float:
    """The share of the variance in the outcome's rank that knowing this quantile removes."""
    rank = np.searchsorted(np.sort(outcome), outcome).astype(float)
    bins = (quantiles * _BINS).astype(int)
    return float((np.bincount(bins, rank) / np.bincount(bins)).var() / (rank.var() or 1.0))
