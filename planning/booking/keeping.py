"""From an offer and its routes to the records that the ledger keeps."""

from dataclasses import replace

from ...model.bill import bill_of
from ...model.footprint import footprint_of
from ...model.order import Order
from ...model.route import Leg, Route
from ...model.sales.departures import Departures
from ...model.sales.records import KeptLeg, KeptOffer, KeptOption, Sale, Way
from ...model.study import Study
from ...model.time.timetable import instant_s
from ..quoting.offer import Offer


def is_order_of(study: Study, order: Order) -> bool:
    """Whether it is one of the study's orders, with the places and the volume that it has there."""
    own = study.orders.get(order.name)
    return own is not None and (own.origin, own.destination, own.teu) == (order.origin, order.destination, order.teu)


def is_booking_of(order: Order, sale: Sale) -> bool:
    """Of a sale for an order of this name. Names are used again, so cargo that has arrived by then is another's."""
    sold = sale.offer.order
    is_same = (sold.origin, sold.destination, sold.teu) == (order.origin, order.destination, order.teu)
    return is_same and instant_s(sale.way.arrival) > instant_s(order.departure)


def kept_offer(offer: Offer) -> KeptOffer:
    plan, routes = offer.plan, [option.route for option in offer.options]
    study, departures = plan.study, departures_of(routes)
    return KeptOffer(
        reference=offer.reference,
        order=plan.order,
        is_of_study=is_order_of(study, plan.order),
        dated=offer.dated,
        valid_until=offer.valid_until,
        currency=plan.currency,
        confidence=plan.wishes.confidence,
        measure=plan.solving.measure,
        scenario=study.applied.scenario.name if study.applied else "",
        language=offer.language,
        options=tuple(
            KeptOption(
                name=option.name,
                freight_price=bill_of(route).freight,
                carbon_charge=bill_of(route, plan.wishes.price_per_tonne).charge,
                hand_in=route.hand_in,
                way=way_of(route, departures, study.settings.tonnes_per_teu),
            )
            for option, route in zip(offer.options, routes, strict=True)
        ),
    )


def departures_of(routes: list[Route]) -> Departures:
    """For routes whose rides have the same numbers."""
    moments = (moment for route in routes for moment in (route.shipment.order.departure, route.arrival))
    return Departures(routes[0].shipment.network, moments)


def way_of(route: Route, departures: Departures, tonnes_per_teu: float) -> Way:
    shipment, network = route.shipment, route.shipment.network
    rides, legs, cost = iter(zip(route.rides.tolist(), route.links.tolist(), strict=True)), [], 0.0
    for step in route.timeline:
        cost += step.cost / (1 + network.margin)
        if isinstance(step, Leg):
            (ride, link), boarding = next(rides), step.boarding
            start, end = network.node_index[step.from_node], network.node_index[step.to_node]
            departs = shipment.local_time(start, boarding.departs_h)
            legs.append(
                KeptLeg(
                    start=step.from_node,
                    end=step.to_node,
                    mode=step.mode,
                    service=step.service,
                    departs=departs,
                    arrives=shipment.local_time(end, boarding.arrives_h),
                    closes=None if boarding.closes_h is None else shipment.local_time(start, boarding.closes_h),
                    hold=None if ride == link else departures.hold_on(ride, departs),
                    trip=step.trip,
                    vessel=step.vessel,
                    voyage=step.voyage,
                    stays_aboard=boarding.aboard,
                    own_cost=cost,
                )
            )
            cost = 0.0
    legs[-1] = replace(legs[-1], own_cost=legs[-1].own_cost + cost)
    return Way(legs=tuple(legs), footprint=footprint_of(route, tonnes_per_teu), arrival=route.arrival)
