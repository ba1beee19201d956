"""A route's amounts as they are shown: each in whole cents, and every total the sum of its parts."""

from collections.abc import Iterable
from math import fsum
from typing import NamedTuple

from .money import apportioned, rounded
from .route import Route


class Bill(NamedTuple):
    """The freight price, the cost and the carbon charge are each rounded. All else follows from those three."""

    travel: float = 0.0
    handling: float = 0.0
    waiting: float = 0.0
    freight: float = 0.0
    storage: float = 0.0
    penalty: float = 0.0
    cost: float = 0.0
    charge: float = 0.0
    to_pay: float = 0.0
    """The freight price and the carbon charge. Storage and penalties are the customer's own."""
    with_charge: float = 0.0
    own_cost: float = 0.0
    margin: float = 0.0


def bill_of(route: Route, price_per_tonne: float = 0.0) -> Bill:
    decimals = route.shipment.network.decimals
    amounts = route.freight_cost, route.cost, route.carbon_charge(price_per_tonne), route.own_cost
    freight, cost, charge, own = (rounded(amount, decimals) for amount in amounts)
    parts = route.travel_cost, route.transfer_cost, route.waiting_cost
    travel, handling, waiting = apportioned(parts, freight, decimals)
    beside, to_pay, with_charge, margin = (
        round(amount, decimals) for amount in (cost - freight, freight + charge, cost + charge, freight - own)
    )
    storage, penalty = (beside, 0.0) if route.storage_cost else (0.0, beside)
    return Bill(travel, handling, waiting, freight, storage, penalty, cost, charge, to_pay, with_charge, own, margin)


def summed_bills(bills: Iterable[Bill]) -> Bill:
    """Each order is billed by itself, so a book's totals are sums of rounded amounts."""
    return Bill(*(round(fsum(column), 3) for column in zip(*bills, strict=True)))
