"""One order on one network under one measure: all that is needed to price a route."""

from dataclasses import dataclass

from .arrays import Floats
from .fuzzy import Measure, confidence_that_fits
from .network import Network
from .order import Order


@dataclass(frozen=True, eq=False)
class Shipment:
    network: Network
    order: Order
    measure: Measure

    @property
    def origin(self) -> int:
        return self.network.node_index[self.order.origin]

    @property
    def destination(self) -> int:
        return self.network.node_index[self.order.destination]

    # Routes keep their shipment alive, so nothing the size of the network is cached here.
    def link_reliability(self) -> Floats:
        return confidence_that_fits(self.network.links.capacity_teu, self.order.teu, self.measure)

    def transfer_reliability(self) -> Floats:
        return confidence_that_fits(self.network.transfers.capacity_teu, self.order.teu, self.measure)
