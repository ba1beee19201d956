"""What is allocated: whole orders, or their single TEU and boxes."""

from collections.abc import Sequence
from dataclasses import replace
from math import floor, fsum
from typing import NamedTuple

from ...model.fuzzy import Measure
from ...model.network import Network
from ...model.order import Order
from ...model.shipment import Shipment


class Lot(NamedTuple):
    """So many equal units of one order, each of which travels whole."""

    order: Order
    unit: Order
    """The order, cut down to one unit."""
    units: int

    @property
    def must_go(self) -> bool:
        return self.order.unserved_cost_per_teu is None

    def shipment(self, network: Network, measure: Measure) -> Shipment:
        return Shipment(network, self.unit, measure, handled_teu=self.order.teu)


def lots_of(order: Order, split: bool) -> list[Lot]:
    if not split or order.booked:
        return [Lot(order, order, 1)]
    if order.boxes:
        return [
            Lot(order, replace(order, teu=float(kind.teu_each), boxes=(kind._replace(number=1),)), kind.number)
            for kind in order.boxes
        ]
    whole = floor(order.teu + 1e-9)
    lots = [Lot(order, replace(order, teu=1.0), whole)] if whole else []
    if order.teu - whole > 1e-9:
        lots.append(Lot(order, replace(order, teu=order.teu - whole), 1))
    return lots


def merged(units: Sequence[tuple[Lot, int]]) -> Order:
    """So many units of each of one order's lots, as one part of it."""
    order = next(lot.order for lot, _ in units)
    teu = fsum(lot.unit.teu * count for lot, count in units)
    if teu > order.teu - 1e-9:
        return order
    boxes = tuple(kind._replace(number=count) for lot, count in units for kind in lot.unit.boxes)
    return replace(order, teu=teu, boxes=boxes)
