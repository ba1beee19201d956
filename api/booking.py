"""The changes of an offer's status. Each checks and writes within one transaction."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from .inputs.cells.words import quoted
from .ledger.entries import Entries
from .model.errors import InputError, RefusedError
from .model.sales.records import Event, KeptOffer, KeptOption, Status, status_after
from .model.study import Study
from .model.time.timetable import instant_s
from .planning.booking.keeping import is_booking_of
from .planning.booking.replanning import Move, fitting
from .planning.booking.standing import LOOK_BACK, STILL_WATCHED, admission, broken_among, with_doors_for
from .planning.quoting.letters import letters
from .reports.offers import words
from .selling import Now


class Kept(NamedTuple):
    offer: KeptOffer
    history: list[Event]
    status: Status


def find(entries: Entries | None, reference: str, now: Now) -> Kept:
    if entries is None or (offer := entries.offer(reference)) is None:
        raise InputError(f"no offer is kept as {quoted(reference)}; `offers list` shows those that are")
    history = entries.history(reference)
    return Kept(offer, history, status_after(history[-1].what, offer.valid_until, now.day))


def broken_of(entries: Entries | None, study: Study, references: Collection[str], now: Now) -> list[str]:
    """Those of these bookings that `replan` would find broken."""
    sales = entries.sales(now.day - STILL_WATCHED) if entries and references else []
    return [reference for reference in broken_among(study.network, sales, now) if reference in references]


def accept(entries: Entries, study: Study, reference: str, route: str | None, now: Now) -> bool:
    """False if it was booked already."""
    offer, history, status = find(entries, reference, now)
    option = _option(offer, route)
    if status == "booked" and (route is None or option.name == history[-1].option):
        return False
    if status != "open":
        raise RefusedError(words.not_open(study.network, offer, status, history[-1]), {"cause": status})
    first_day = offer.order.departure.date() - LOOK_BACK
    for other in entries.sales_of_orders([offer.order.name], first_day) if offer.is_of_study else ():
        if is_booking_of(offer.order, other):
            raise RefusedError(words.order_is_booked(offer, other.offer), {"cause": "order_booked"})
    network, held = with_doors_for(study.network, [offer.order]), entries.held(first_day)

    def hindrance(one: KeptOption) -> tuple[str, str] | None:
        """Its cause, and that in words."""
        found = admission(network, offer, one.way, held)
        if found.hand_in and instant_s(now(offer.order)) > instant_s(found.hand_in):
            return "closed", words.has_closed(offer, found.hand_in)
        if found.broken:
            cause = "filled" if found.broken.cause == "room" else "gone"
            return cause, words.what_broke(network, offer, one.way, found.broken)
        return None

    if hindered := hindrance(option):
        cause, why = hindered
        others = [one for one in offer.options if one is not option and not hindrance(one)]
        raise RefusedError(words.not_bookable(offer, option, why, others), {"cause": cause})
    entries.add(offer, Event(what="booked", at=now.moment, option=option.name, way=option.way))
    return True


def decline(entries: Entries, reference: str, now: Now) -> bool:
    offer, history, status = find(entries, reference, now)
    if status in ("booked", "cancelled"):
        advice = "; `offers cancel` ends a booking" if status == "booked" else ""
        raise InputError(f"offer {reference} is {status}, so it cannot be declined{advice}")
    if status != "declined":
        entries.add(offer, Event(what="declined", at=now.moment, option=history[-1].option))
    return status != "declined"


def cancel(entries: Entries, reference: str, now: Now) -> bool:
    offer, history, status = find(entries, reference, now)
    if status not in ("booked", "cancelled"):
        advice = "" if status == "declined" else "; `offers decline` ends an offer"
        raise InputError(f"offer {reference} is {status}, so there is no booking to cancel{advice}")
    if status == "booked":
        entries.add(offer, Event(what="cancelled", at=now.moment, option=history[-1].option))
    return status == "booked"


def rebook(entries: Entries, study: Study, moves: Sequence[Move], now: Now) -> bool:
    """All of them, or none. They were planned outside this transaction, and another desk may have been quicker."""
    if any(entries.history(move.sale.offer.reference)[-1].number != move.sale.turn for move in moves):
        return False
    held = entries.held(min(now.day, *(move.sale.offer.order.departure.date() for move in moves)) - LOOK_BACK)
    if len(fitting(study, moves, held)) < len(moves):
        return False
    for move in moves:
        notice = words.notice(study, move)
        event = Event(what="rebooked", at=now.moment, option=move.sale.option.name, way=move.way, note=notice)
        entries.add(move.sale.offer, event)
    return True


def _option(offer: KeptOffer, route: str | None) -> KeptOption:
    """By the route's own name, or by its letter on the offer."""
    letter = letters([option.name for option in offer.options])
    for option in offer.options:
        if route is None or route.strip().upper() in (option.name.upper(), letter[option.name]):
            return option
    names = ", ".join(words.option_name(offer, option.name) for option in offer.options)
    raise InputError(f"route: offer {offer.reference} has no route {quoted(route)}; it has {names}")
