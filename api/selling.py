"""The ledger as the jobs see it: booked space taken off a study, and an offer kept.

Nothing of SQL is imported for a study that has no ledger.
"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from itertools import count
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from .inputs.tables.orders import flag_moment
from .model.errors import ANY_PRICE, Fault, InputError, LedgerError
from .model.network import Network
from .model.order import Order
from .model.sales.place import Place, place_named
from .model.sales.sold import Sold, less_held
from .model.study import Study
from .model.time.timetable import on_clock_of
from .planning.quoting.offer import Offer

_BLOCK_DAYS = 28
"""Orders that are ready within one block share what was read."""
_MOST_KEPT = 8
_less_booked: WeakKeyDictionary[Network, dict[object, tuple[Mapping[Any, float], Network | None]]] = WeakKeyDictionary()


def place_of(study: Study, given: str | os.PathLike[str] | None) -> Place | None:
    place = study.ledger if given is None else place_named(os.fspath(given), Path())
    if place and place.file:
        if not os.path.isdir(place.file.parent):
            raise LedgerError(f"the folder of the ledger {place.name} is not there; check the path, or the drive")
        if place.file in study.files:
            raise InputError(f"ledger: {place.name} is the study itself, which is never written to")
    return place


def required_place(study: Study, given: str | os.PathLike[str] | None) -> Place:
    if (place := place_of(study, given)) is None:
        raise InputError("this study was not read from a file, so it has no ledger beside it; name one with `ledger`")
    return place


def with_bookings(study: Study, base: Study, keywords: Mapping[str, Any], quoted: Order | None = None) -> Study:
    """For one order that is `quoted`, which takes no room from itself; or for all, of which the booked ones are pinned.

    `base` is the study before any scenario.
    """
    if keywords.get("no_ledger"):
        if keywords.get("ledger") is not None:
            raise InputError("give a ledger or no ledger, not both")
        return study
    place = place_of(study, keywords.get("ledger"))
    if place is None or (place.file and not place.is_named and not os.path.lexists(place.file)):
        return study
    from .ledger.database import reading
    from .planning.booking.keeping import is_booking_of, is_order_of
    from .planning.booking.pinning import pinned
    from .planning.booking.standing import LOOK_BACK, holds_of

    orders = [quoted] if quoted else list(base.orders.values())
    ready = min((order.departure.toordinal() for order in orders), default=1)
    first_day = date.fromordinal(max(1, (ready - LOOK_BACK.days) // _BLOCK_DAYS * _BLOCK_DAYS))
    with reading(place) as entries:
        if entries is None:
            return _warned(study, f"{place.name} holds no offer yet, so no booked space is taken off")
        listed = {order.name: order for order in orders if is_order_of(base, order)}
        sold = entries.sales_of_orders(listed, date.fromordinal(max(1, ready - 2)))
        named = ((sale.offer.order.name, sale) for sale in sold)
        own = list({name: sale for name, sale in named if is_booking_of(listed[name], sale)}.values())
        key = place, entries.stamp(), first_day, own[0].turn if quoted and own else None
        known = _less_booked.setdefault(study.network, {})
        if (found := known.get(key)) is None:
            held = entries.held(first_day)
        is_idle = not study.network.timetable and entries.has_sales()
    if found is None:
        for hold in holds_of(own[0].way) if quoted and own else ():
            if hold in held:
                held[hold] -= own[0].offer.order.teu
        held = {hold: teu for hold, teu in held.items() if teu > 1e-9}
        if len(known) >= _MOST_KEPT:
            known.clear()
        less = less_held(study.network, held)
        found = known[key] = held, None if less is study.network else less  # A value must not keep its key alive.
    if is_idle:
        study = _warned(study, "the study has no timetable, so its bookings take no space off any capacity")
    if found[1] is None and not own:
        return study
    taken = Sold(found[0], study.network, own[0].offer.reference if quoted and own else "")
    study = replace(study, network=found[1] or study.network, sold=taken)
    return study if quoted or not own else pinned(study, base, own)


def alike_in_bookings(studies: Sequence[Study], keywords: Mapping[str, Any]) -> list[Study]:
    """The first is the base. If a desk books meanwhile, all are read again: that is no effect of a scenario."""
    while True:
        found = [with_bookings(study, studies[0], keywords) for study in studies]
        first, *others = (study.sold and study.sold.held for study in found)
        if all(held == first for held in others):
            return found


def _warned(study: Study, message: str) -> Study:
    return replace(study, warnings=(Fault(message, "ledger", bearing=ANY_PRICE), *study.warnings))


class Now:
    """The moment that counts as the present."""

    def __init__(self, given: object, study: Study) -> None:
        self._study = study
        self.moment = datetime.now().astimezone() if given is None else flag_moment("now", given, study.date_order).at
        if not 1900 < self.moment.year < 9000:
            raise InputError(f"now: the year {self.moment.year} is too far off")
        if study.settings.timezone:
            self.moment = on_clock_of(self.moment, study.settings.timezone)

    @property
    def day(self) -> date:
        return self.moment.date()

    def __call__(self, order: Order) -> datetime:
        """On a clock that can be set against the order's times. With no offset, it is what the origin's clock shows."""
        network, moment = self._study.network, self.moment
        if network.zones and order.origin in network.node_index:
            return on_clock_of(moment, network.zones[network.node_index[order.origin]])
        return moment if moment.tzinfo and order.departure.tzinfo else moment.replace(tzinfo=order.departure.tzinfo)


def keep(offer: Offer, overrides: dict[str, str], place: Place, now: Now, is_named: bool) -> Offer:
    """Keeping the same offer again changes nothing. Unless it `is_named`, another one gets a reference of its own."""
    from .ledger.database import writing
    from .planning.booking.keeping import kept_offer
    from .reports.offer.page import offer_page

    record, page, network = kept_offer(offer), offer_page(offer, overrides), offer.plan.study.network
    usual, order = offer.reference, offer.plan.order
    with writing(place) as entries:
        for number in count(2):
            if entries.offer(offer.reference) is None:
                entries.keep(record, page, now.moment, map(network.label, (order.origin, order.destination)))
                break
            if entries.has_just(record, page):
                break
            if is_named:
                raise InputError(f"reference: a different offer is kept as {usual!r} already; choose another")
            offer = replace(offer, reference=f"{usual}-{number}")
            record, page = replace(record, reference=offer.reference), offer_page(offer, overrides)
    return offer
