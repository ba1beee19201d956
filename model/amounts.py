"""What single links and transfers come to for a whole order."""

from typing import NamedTuple

from .arrays import Floats, Ints
from .rates import cost_of
from .shipment import Shipment


class Amounts(NamedTuple):
    hours: Floats
    cost: Floats
    expected_kg: Floats
    fuzzy_kg: Floats
    capacity_teu: Floats
    reliability: Floats


def link_amounts(shipment: Shipment, chosen: Ints) -> Amounts:
    """`chosen` are places in the network's terms."""
    links, teu = shipment.network.terms, shipment.order.teu
    capacity = links.capacity_teu.take(chosen, axis=0)
    return Amounts(
        hours=links.hours.take(chosen),
        cost=cost_of(links, shipment.order, chosen),
        expected_kg=teu * links.expected_kg_per_teu.take(chosen),
        fuzzy_kg=links.fuzzy_kg(chosen, teu),
        capacity_teu=capacity,
        reliability=shipment.reliability_of(links, chosen),
    )


def transfer_amounts(shipment: Shipment, chosen: Ints) -> Amounts:
    transfers, teu = shipment.network.transfers, shipment.order.teu
    capacity = transfers.capacity_teu.take(chosen, axis=0)
    return Amounts(
        hours=shipment.transfer_hours().take(chosen),
        cost=cost_of(transfers, shipment.order, chosen),
        expected_kg=teu * transfers.expected_kg_per_teu.take(chosen),
        fuzzy_kg=teu * transfers.emission_kg_per_teu.take(chosen, axis=0),
        capacity_teu=capacity,
        reliability=shipment.reliability_of(transfers, chosen),
    )
