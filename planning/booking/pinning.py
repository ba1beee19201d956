"""An order of the study that is booked stays on its route, at its price, in the jobs on all orders."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.errors import Fault
from ...model.order import Booked, Order
from ...model.pricing import price_routes
from ...model.sales.departures import Departures, Loads
from ...model.sales.records import Sale
from ...model.shipment import Shipment
from ...model.study import Study
from .standing import departures_for
from .tracing import trace


def pinned(study: Study, base: Study, sales: Sequence[Sale]) -> Study:
    """The study has all booked space taken off, these orders' too. `base` has the orders as no scenario changed them.

    One whose way no longer works is left out, with the reason.
    """
    assert study.sold
    orders, faulty = dict(study.orders), dict(study.faulty_orders)
    departures, whole = departures_for(study.network, sales), departures_for(study.sold.whole, sales, study.sold.held)
    loads = Loads(whole, study.sold.held)
    for sale in sales:
        name = sale.offer.order.name
        if order := _on_its_way(base.orders[name], sale, departures, whole, loads):
            orders[name] = order
        else:
            orders.pop(name, None)
            why = (
                f"order {name!r} is booked as {sale.offer.reference}, on a way that does not work as things stand here"
            )
            faulty[name] = (Fault(f"{why}; see `offers replan`", "ledger"),)
    names = tuple(name for name in base.order_names if name in orders or name in faulty)
    in_order = {name: orders[name] for name in names if name in orders}
    return replace(study, orders=in_order, faulty_orders=faulty, order_names=names)


def _on_its_way(order: Order, sale: Sale, departures: Departures, whole: Departures, loads: Loads) -> Order | None:
    offer = sale.offer
    found = trace(whole, offer, sale.way)
    if found.arrival is None:
        return None
    rides = []
    for leg, taken in zip(sale.way.legs, found.taken, strict=True):
        place = departures.place_of(leg.hold) if leg.hold else None
        assert taken.ride is not None
        rides.append(taken.ride if place is None else departures.schedule.ride.item(place))
    places = [taken.place for taken in found.taken if taken.place is not None]
    booked = Booked(offer.reference, tuple(rides), sale.option.freight_price, *loads.odds(places, offer.measure))
    first = sale.way.legs[0].not_before or offer.order.departure
    order = replace(order, departure=first, arrive_by=None, unserved_cost_per_teu=None, booked=booked)
    try:
        price_routes(Shipment(departures.network, order, offer.measure), [np.array(rides, np.int64)])
    except ValueError:  # It was turned back on the way, and so passes a place twice.
        return None
    return order
