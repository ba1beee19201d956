"""Where in cost and emissions one level's routes are sought, and the planes that bound them."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf, log2
from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats
from ....model.comparing import ABSOLUTE_RESOLUTION
from ....model.route import Route
from ....model.shipment import Shipment
from ..bounds import Weighing
from ..query import CLEAR
from .ceiling import level_ceiling, narrow
from .passes import Passes, Sums

BY_KG, BY_HOURS = Weighing(kg=1.0), Weighing(hours=1.0)
UNBOUNDED = 1e300
"""Above every sum, and below that of a vertex from which there is no way."""


class Piece(NamedTuple):
    """Between two hours of arrival, the window costs `per_hour` × hours + `fixed`, and elsewhere more."""

    from_h: float
    to_h: float
    per_hour: float
    fixed: float

    def weighing(self, per_kg: float = 0.0) -> Weighing:
        return Weighing(1.0, self.per_hour, per_kg)


def pieces_of(shipment: Shipment) -> list[Piece]:
    window = shipment.order.window
    storage, penalty = float(window.storage_per_teu_h), float(window.penalty_per_teu_h)
    opens, closes = float(window.opens_h) if storage else -inf, float(window.closes_h) if penalty else inf
    early = [Piece(-inf, opens, -storage, storage * opens)] if storage else []
    late = [Piece(closes, inf, penalty, -penalty * closes)] if penalty else []
    return [*early, Piece(opens, closes, 0.0, 0.0), *late]


class Scope:
    """No route on a front of two figures costs more than the greenest, or emits more than the cheapest. So the passes
    stop at those figures (Ahmadi, Tack, Harabor and Kilby, 2021)."""

    def __init__(
        self, shipment: Shipment, passes: Passes, level: float, with_time: bool, before: Sequence[Route]
    ) -> None:
        """There must be a way at this `level`, the least reliability. `before` is the front of a lower one."""
        self._passes, self.level, self._every_piece = passes, level, pieces_of(shipment)
        greenest = self._best(BY_KG)
        self.pieces = [self._piece_at(greenest)]
        """Those in play: from the greenest way's, on towards the cheapest's."""
        while (piece := self._piece_at(cheapest := self._best(self.pieces[-1].weighing()))) not in self.pieces:
            self.pieces.append(piece)
        # The best way by one piece is the cheapest of all only if it arrives within that piece.
        is_cheapest = piece == self.pieces[-1]
        if len(self.pieces) > 1:
            self.widen(min(one.per_hour for one in self.pieces), max(one.per_hour for one in self.pieces))
        ends = [greenest, cheapest, *([self._best(BY_HOURS)] if with_time else [])]
        teu, fixed = shipment.order.teu, max(abs(one.fixed) for one in self._every_piece)
        dirtiest, resolution = max(one.kg for one in ends), 2 * ABSOLUTE_RESOLUTION / teu
        self.cost_margin = CLEAR * (max(map(self._total, ends)) + fixed) + resolution
        self.kg_margin = CLEAR * dirtiest + resolution
        self.hours_margin = CLEAR * max(one.hours for one in ends) + 1e-6
        most_cost = UNBOUNDED if with_time else self._total(greenest)
        most_kg = cheapest.kg if is_cheapest and not with_time else UNBOUNDED
        saved, added = self._total(greenest) - self._total(cheapest), cheapest.kg - greenest.kg
        self._slope = saved / added if saved > self.cost_margin and added > self.kg_margin and not with_time else 0.0

        # A new route is one that only a lost route had beaten: it lies between that and the next that emits more.
        points = [(route.cost / teu, route.emissions_kg / teu, route.reliability >= level) for route in before[::-1]]
        known = [(cost, kg) for cost, kg, stands in points if stands]
        gaps = [(kg, more) for (_, kg, stands), (_, more, _) in pairwise([*points, (0, UNBOUNDED, 0)]) if not stands]
        if gaps:
            most_cost = min([most_cost, *(cost for cost, kg in known if kg < gaps[0][0])])
            most_kg = min(most_kg, gaps[-1][1])
        self.most_cost, self.most_kg, self.least_kg = (
            most_cost + self.cost_margin,
            most_kg + self.kg_margin,
            greenest.kg,
        )
        self.span_kg = max(0.0, min(most_kg, 2 * dirtiest - greenest.kg) - greenest.kg) + self.kg_margin
        margins = self.cost_margin, self.kg_margin
        self.ceiling = level_ceiling(greenest.kg, self.span_kg, self.most_kg, self.most_cost, *margins)
        if gaps:
            narrow(self.ceiling, known, gaps)
        passes.reaching(BY_KG, self.most_kg)
        self.hours_at = passes.reaching(BY_HOURS, UNBOUNDED) if with_time else 0

    def _best(self, weighing: Weighing) -> Sums:
        best = self._passes.best(weighing, self.level)
        assert best
        return best

    def _piece_at(self, way: Sums) -> Piece:
        return next(piece for piece in self._every_piece if way.hours <= piece.to_h)

    def _total(self, way: Sums) -> float:
        piece = self._piece_at(way)
        return way.cost + piece.per_hour * way.hours + piece.fixed

    def widen(self, least_per_hour: float = -inf, most_per_hour: float = inf) -> None:
        self.pieces = [one for one in self._every_piece if least_per_hour <= one.per_hour <= most_per_hour]
        for piece in self.pieces:
            self._best(piece.weighing())

    def add_planes(self, steps: Sequence[int]) -> None:
        """With the slope between the two ends of the front, doubled so many times. Slopes are powers of two, so that
        the next level is likely to want the same."""
        for step in steps if self._slope else ():
            for piece in self.pieces:
                self._best(piece.weighing(2.0 ** (round(log2(self._slope)) + step)))

    def planes(self, sloping: bool) -> Floats:
        """All that there are for the pieces in play, as the kernel takes them. Each pass is taken far enough."""
        rows = []
        for piece in self.pieces:
            for weighing, made in self._passes.made.items():
                per_kg = weighing.kg
                if (
                    weighing == piece.weighing(per_kg)
                    and bool(per_kg) == sloping
                    and made.least_reliability <= self.level
                ):
                    most = self.most_cost + self.cost_margin + per_kg * (self.most_kg + self.kg_margin) - piece.fixed
                    rows.append((self._passes.reaching(weighing, most), piece.per_hour, piece.fixed, per_kg))
        return np.array(rows, np.float64).ravel()
