"""Why an order has no route, where links lead there but do not price or accept it."""

from dataclasses import replace
from datetime import date

import numpy as np

from ..model.boxes import Kind
from ..model.rate_sheet import ANY, BASE_RATE
from ..model.rates import base_rate, units_of
from ..model.route import Route
from ..model.shipment import Shipment
from ..optimize.limits import Limits
from ..optimize.search.widest import earliest_route
from .causes import NoRate, NotConnected


def explain_no_rate(shipment: Shipment, way: Route, limits: Limits) -> NoRate | NotConnected:
    """`way` is a route that pays no heed to rates."""
    network, order = shipment.network, shipment.order
    if (sheet := network.rate_sheet) is not None:
        always = np.ones_like(sheet.first_day), np.full_like(sheet.last_day, date.max.toordinal())
        timeless = replace(sheet, first_day=always[0], last_day=always[1], amount=np.nan_to_num(sheet.amount))
        # New terms, so that what is kept for the true sheet stays.
        relaxed = replace(shipment, network=replace(network, rate_sheet=timeless, terms=replace(network.terms)))
        if route := earliest_route(relaxed, None, limits):
            return _first_unpriced(shipment, route)
    if not order.boxes:
        return _first_unpriced(shipment, way)
    alone = (replace(order, boxes=(one,), teu=one.number * one.teu_each) for one in order.boxes)
    stuck = [
        str(one.boxes[0].box)
        for one in alone
        if not earliest_route(replace(shipment, order=one, handled_teu=order.teu), None, limits)
    ]
    return NotConnected(order.origin, order.destination, "boxes", tuple(dict.fromkeys(stuck)))


def _first_unpriced(shipment: Shipment, route: Route) -> NoRate | NotConnected:
    network, order = shipment.network, shipment.order
    for terms, boarding in zip(route.terms.tolist(), route.boardings, strict=True):
        link, chosen = network.link_of_terms.item(terms), np.array([terms], np.int32)
        for kind, _, _ in units_of(order):
            if np.isnan(base_rate(network, network.terms, order, kind, chosen)[0]):
                leaves = shipment.local_time(network.links.tail.item(link), boarding.departs_h)
                return _no_rate(shipment, link, kind, shipment.ready_on if terms == link else leaves.toordinal())
    return NotConnected(order.origin, order.destination, "boxes")


def _no_rate(shipment: Shipment, link: int, kind: Kind | None, day: int) -> NoRate:
    network, order, at = shipment.network, shipment.order, slice(link, link + 1)
    links, sheet = network.links, network.rate_sheet
    found = NoRate(order.origin, order.destination, network.link_name(link), str(kind or ""), _iso(day))
    if sheet is None:
        return found
    rows = sheet.take(sheet.fitting(links.tail[at], links.head[at], links.mode[at], links.service[at])[1])
    own = [at for at, name in enumerate(sheet.customers) if name.casefold() == order.customer.casefold()]
    fits = np.isin(rows.customer, [ANY, *own])
    fits &= np.isin(rows.kind, [ANY, kind.number, kind.stand_in.number] if kind else [ANY])
    if (asked := fits & np.isnan(rows.amount) & (rows.first_day <= day) & (day <= rows.last_day)).any():
        return replace(found, on_request=sheet.charges[rows.charge[asked][0]] or "base rate")
    fits &= rows.charge == BASE_RATE
    before, after = rows.last_day[fits & (rows.last_day < day)], rows.first_day[fits & (rows.first_day > day)]
    return replace(
        found, ran_out=_iso(before.max()) if len(before) else None, starts=_iso(after.min()) if len(after) else None
    )


def _iso(day: int) -> str:
    return date.fromordinal(int(day)).isoformat()
