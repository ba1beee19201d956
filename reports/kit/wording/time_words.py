"""Timetables and timing: what the times assume, a missed connection, a later start, lateness."""

from ....model.route import Route
from ....model.study import Study
from ....planning.advice import LaterStart, Missed
from ..language.speaking import marked, number, say
from . import phrases

ON_DEMAND = marked(
    "With no timetable, times assume departure on demand: each leg leaves as soon as the cargo is ready."
)
_ON_VESSELS = marked(
    "A leg on a vessel is one leg however many calls lie on the way, and needs space on every stretch."
)
DODGER = marked("detour that only dodges storage")


def advice(route: Route, missed: Missed | None, later: LaterStart | None, currency: str) -> list[str]:
    said = [if_missed(route, missed, currency)] if missed else []
    return said + ([later_start(route, later, currency)] if later else [])


def if_missed(route: Route, missed: Missed, currency: str) -> str:
    shipment, leg, instead = route.shipment, missed.leg, missed.instead
    network, slack = shipment.network, leg.slack_h or 0.0
    closes = shipment.local_time(network.node_index[leg.from_node], leg.boarding.closes_h or 0.0)
    text = (
        marked("The tightest connection is by {leg}, which closes on {moment} with {slack} to spare.")
        if slack > 1e-6
        else marked("The tightest connection is by {leg}, which closes on {moment} with no time to spare.")
    )
    tightest = say(text, leg=phrases.step_name(leg, network), moment=phrases.moment(closes), slack=phrases.span(slack))
    if instead is None:
        stuck = say("If the cargo misses it, this way has no later departure with room, and it must be planned again.")
        return f"{tightest} {stuck}"
    return " ".join([tightest, _arrival_if_missed(route, instead), *_extra_if_missed(route, instead, currency)])


def _arrival_if_missed(route: Route, instead: Route) -> str:
    order, later, arrival = route.shipment.order, instead.hours - route.hours, phrases.moment(instead.arrival)
    if later <= 1e-6:
        text = marked("If the cargo misses it, it arrives on {arrival} all the same.")
    elif instead.hours > order.deadline_h + 1e-6:
        text = marked("If the cargo misses it, it arrives on {arrival}, {time} later, which is past its deadline.")
    else:
        text = marked("If the cargo misses it, it arrives on {arrival}, {time} later.")
    timing = f" ({phrases.punctuality(instead)})" if order.has_window else ""
    return say(text, arrival=arrival + timing, time=phrases.span(later))


def _extra_if_missed(route: Route, instead: Route, currency: str) -> list[str]:
    if (extra := instead.cost - route.cost) < 0.005:
        return []
    amount = phrases.money(extra, currency)
    if abs(instead.freight_cost - route.freight_cost - extra) >= 0.005:
        return [say("That costs {amount} more, storage and penalty counted.", amount=amount)]
    return [say("That costs {amount} more.", amount=amount)]


def later_start(route: Route, later: LaterStart, currency: str) -> str:
    text = (
        marked(
            "The cargo arrives {early} early. It could be ready {time} later, on {ready}, and arrive the same way "
            "on {arrival} ({timing}); that would save {amount}."
        )
        if later.saving >= 0.005
        else marked(
            "The cargo arrives {early} early. It could be ready {time} later, on {ready}, and arrive the same way "
            "on {arrival} ({timing}); that would cost the same."
        )
    )
    return say(
        text,
        early=phrases.span(route.hours_early),
        time=phrases.span(later.hours),
        ready=phrases.moment(later.ready),
        arrival=phrases.moment(later.route.arrival),
        timing=phrases.punctuality(later.route),
        amount=phrases.money(later.saving, currency),
    )


def clocks(study: Study, order_zone: str | None) -> str:
    if study.network.zones:
        return say("Each time is local to the place where it happens. Durations are real hours.")
    if order_zone:
        return say("Arrivals are in the departure's time zone, {zone}.", zone=order_zone)
    return say("Arrivals are in the departure's time zone.")


def timetable_method(study: Study) -> str:
    timetable = study.network.timetable
    if timetable is None:
        return say(ON_DEMAND)
    return say(
        "A link with a timetable leaves only as that says, and the cargo must be ready by its closing time. Any "
        "departure within {days} days may be taken, not only the next. Cargo on a through trip "
        "stays aboard. Other links leave on demand.",
        days=number(f"{timetable.horizon_h / 24:g}"),
    ) + (f" {say(_ON_VESSELS)}" if timetable.calls else "")
