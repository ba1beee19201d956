"""Why an order has no route, and what would give it one."""

from ..model.errors import NoRouteError
from ..model.reach import Reach
from ..model.shipment import Shipment
from ..optimize.limits import Limits
from ..optimize.widest import highest_confidence, is_connected, largest_order
from .phrases import rounded_down


def explain_no_route(shipment: Shipment, confidence: float, limits: Limits) -> NoRouteError:
    order = shipment.order
    journey = f"{order.origin!r} to {order.destination!r}"
    if is_connected(shipment, limits) is False:
        return NoRouteError(f"nothing connects {journey}: {_gap(shipment)}", {"cause": "not_connected"})
    highest, volume = highest_confidence(shipment, limits), largest_order(shipment, confidence, limits)
    level = f"at confidence {confidence:g}" if confidence > 1e-6 else "at any confidence"
    if highest is None or volume is None:
        return NoRouteError(
            f"no route leads from {journey} {level}; a limit cut short the search for why", {"cause": "unknown"}
        )
    advice = []
    if highest:
        advice.append(f"The highest confidence with a route is {rounded_down(highest, 4 if highest > 1e-3 else 9)}")
    elif confidence > 1e-6:
        advice.append("No lower confidence helps")
    if volume:
        fits = f"{level} is {rounded_down(volume, 2)}" if confidence > 1e-6 else f"is about {rounded_down(volume, 2)}"
        advice.append(f"The largest volume with a route {fits} TEU")
    else:
        advice.append("Every way has a link or transfer with no capacity at all")
    message = ". ".join([f"capacity rules out every route for {order.teu:g} TEU from {journey} {level}", *advice])
    return NoRouteError(
        message, {"cause": "capacity", "highest_confidence": highest or None, "largest_teu": volume or None}
    )


def _gap(shipment: Shipment) -> str:
    links, nodes = shipment.network.links, len(shipment.network.nodes)
    if Reach(nodes, links.tail, links.head).of(shipment.origin)[shipment.destination]:
        return "links lead there, but every way needs a change of mode that the transfers table does not offer"
    if Reach.either_way(nodes, links.tail, links.head).of(shipment.origin)[shipment.destination]:
        return "the only way runs against one-way links; is two_way missing?"
    return "no chain of links joins them"
