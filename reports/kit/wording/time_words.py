"""Timetables and timing: what the times assume, a missed connection, a later start, lateness."""

from ....model.route import Route
from ....model.study import Study
from ....planning.advice import LaterStart, Missed
from . import phrases

ON_DEMAND = "With no timetable, times assume departure on demand: each leg leaves as soon as the cargo is ready."
_ON_VESSELS = "A leg on a vessel is one leg however many calls lie on the way, and needs space on every stretch."
DODGER = "detour that only dodges storage"


def advice(route: Route, missed: Missed | None, later: LaterStart | None, currency: str) -> list[str]:
    said = [if_missed(route, missed, currency)] if missed else []
    return said + ([later_start(route, later, currency)] if later else [])


def if_missed(route: Route, missed: Missed, currency: str) -> str:
    shipment, leg, instead = route.shipment, missed.leg, missed.instead
    network, slack = shipment.network, leg.slack_h or 0.0
    closes = shipment.local_time(network.node_index[leg.from_node], leg.boarding.closes_h or 0.0)
    tightest = (
        f"The tightest connection is by {phrases.step_name(leg, network)}, which closes on {phrases.moment(closes)} "
        f"with {phrases.span(slack) if slack > 1e-6 else 'no time'} to spare."
    )
    if instead is None:
        return (
            f"{tightest} If the cargo misses it, this way has no later departure with room, and it must be planned "
            "again."
        )
    timing = f" ({phrases.punctuality(instead)})" if shipment.order.has_window else ""
    later = instead.hours - route.hours
    delay = f", {phrases.span(later)} later" if later > 1e-6 else " all the same"
    broken = ", which is past its deadline" if instead.hours > shipment.order.deadline_h + 1e-6 else ""
    extra = instead.cost - route.cost
    own = ", storage and penalty counted" if abs(instead.freight_cost - route.freight_cost - extra) >= 0.005 else ""
    cost = f" That costs {phrases.money(extra, currency)} more{own}." if extra >= 0.005 else ""
    return (
        f"{tightest} If the cargo misses it, it arrives on "
        f"{phrases.moment(instead.arrival)}{timing}{delay}{broken}.{cost}"
    )


def later_start(route: Route, later: LaterStart, currency: str) -> str:
    saved = f"would save {phrases.money(later.saving, currency)}" if later.saving >= 0.005 else "would cost the same"
    return (
        f"The cargo arrives {phrases.span(route.hours_early)} early. It could be ready {phrases.span(later.hours)} "
        "later, "
        f"on {phrases.moment(later.ready)}, and arrive the same way on {phrases.moment(later.route.arrival)} "
        f"({phrases.punctuality(later.route)}); that {saved}."
    )


def clocks(study: Study, order_zone: str | None) -> str:
    if study.network.zones:
        return "Each time is local to the place where it happens. Durations are real hours."
    return f"Arrivals are in the departure's time zone{f', {order_zone}' if order_zone else ''}."


def timetable_method(study: Study) -> str:
    timetable = study.network.timetable
    if timetable is None:
        return ON_DEMAND
    return (
        "A link with a timetable leaves only as that says, and the cargo must be ready by its closing time. Any "
        f"departure within {timetable.horizon_h / 24:g} days may be taken, not only the next. Cargo on a through trip "
        "stays aboard. Other links leave on demand."
    ) + (f" {_ON_VESSELS}" if timetable.calls else "")
