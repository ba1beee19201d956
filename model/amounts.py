"""What single links and transfers come to for a whole order."""

from typing import NamedTuple

from .arrays import Floats, Ints
from .shipment import Shipment


class Amounts(NamedTuple):
    hours: Floats
    cost: Floats
    expected_kg: Floats
    fuzzy_kg: Floats
    capacity_teu: Floats
    reliability: Floats


class Sums(NamedTuple):
    """The amounts that pricing needs."""

    hours: Floats
    cost: Floats
    expected_kg: Floats
    reliability: Floats


def link_sums(shipment: Shipment, chosen: Ints) -> Sums:
    """`chosen` are places in the network's terms."""
    links, order = shipment.network.terms, shipment.order
    kg = order.teu * shipment.kg_per_teu(links).take(chosen)
    return Sums(links.hours.take(chosen), shipment.cost_of(links, chosen), kg, shipment.reliability_of(links, chosen))


def transfer_sums(shipment: Shipment, chosen: Ints) -> Sums:
    transfers, order = shipment.network.transfers, shipment.order
    if len(chosen) > len(transfers):
        kg = order.teu * shipment.kg_per_teu(transfers)
        every = shipment.transfer_hours(), shipment.cost_of(transfers), kg, shipment.transfer_reliability()
        return Sums(*(column.take(chosen) for column in every))
    kg, hours = order.teu * shipment.kg_per_teu(transfers).take(chosen), shipment.transfer_hours().take(chosen)
    return Sums(hours, shipment.cost_of(transfers, chosen), kg, shipment.reliability_of(transfers, chosen))


def link_amounts(shipment: Shipment, chosen: Ints) -> Amounts:
    links, (hours, cost, kg, reliability) = shipment.network.terms, link_sums(shipment, chosen)
    fuzzy_kg = links.fuzzy_kg(chosen, shipment.order.teu)
    return Amounts(hours, cost, kg, fuzzy_kg, links.capacity_teu.take(chosen, axis=0), reliability)


def transfer_amounts(shipment: Shipment, chosen: Ints) -> Amounts:
    transfers, (hours, cost, kg, reliability) = shipment.network.transfers, transfer_sums(shipment, chosen)
    fuzzy_kg = shipment.order.teu * transfers.emission_kg_per_teu.take(chosen, axis=0)
    return Amounts(hours, cost, kg, fuzzy_kg, transfers.capacity_teu.take(chosen, axis=0), reliability)
