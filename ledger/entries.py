"""What can be asked of a ledger, and added to it, within one transaction."""

import zlib
from collections.abc import Collection, Iterable
from datetime import UTC, date, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement, Connection, Select, and_, exists, func, insert, select

from ..model.sales.records import Aboard, Event, Hold, KeptOffer, Listed, Sale, Status, Way, status_after
from .tables import documents, events, holds, offers

_OFFER, _WAY, _HOLD = TypeAdapter(KeptOffer), TypeAdapter(Way), TypeAdapter(Hold)
_BOOKED = ("booked", "rebooked")
_MOST_NAMES = 10_000
"""In one statement."""
_later = events.alias("later")
_IS_LATEST = ~exists().where(_later.c.offer_id == events.c.offer_id, _later.c.id > events.c.id)
_STANDS = ~exists().where(_later.c.offer_id == holds.c.offer_id, _later.c.id > holds.c.event_id)


class Wanted(NamedTuple):
    """Which offers to list. What is not given does not narrow them."""

    status: Status | None = None
    customer: str = ""
    text: str = ""
    """Any part of the reference, the customer, the order or a place."""
    first_day: date | None = None
    last_day: date | None = None


class Entries:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def stamp(self) -> tuple[object, ...]:
        """It changes with every booking, rebooking and cancellation, and when a backup is put in place."""
        latest = (select(func.max(events.c.id)).where(events.c.what == what) for what in (*_BOOKED, "cancelled"))
        newest = [one.scalar_subquery() for one in latest]
        query = select(events.c.id, events.c.recorded_at).where(events.c.id.in_(newest))
        return tuple(sorted(map(tuple, self._rows(query))))

    def offer(self, reference: str) -> KeptOffer | None:
        content = self._of_document(documents.c.content, reference)
        return None if content is None else _OFFER.validate_json(content)

    def page(self, reference: str) -> bytes:
        return zlib.decompress(self._of_document(documents.c.page_zlib, reference))

    def has_just(self, offer: KeptOffer, page: bytes) -> bool:
        """Whether this very offer is kept under its reference."""
        as_kept = _OFFER.validate_json(_text(_OFFER, offer))
        return self.offer(offer.reference) == as_kept and self.page(offer.reference) == page

    def history(self, reference: str) -> list[Event]:
        """The oldest first."""
        query = select(events).join(offers).where(offers.c.reference == _storable(reference)).order_by(events.c.id)
        return [
            Event(
                what=row.what,
                at=datetime.fromisoformat(row.at),
                option=row.option,
                way=_WAY.validate_json(row.way) if row.way else None,
                note=row.note,
                recorded_at=datetime.fromisoformat(row.recorded_at),
                number=row.id,
            )
            for row in self._rows(query)
        ]

    def listed(self, wanted: Wanted, today: date, newest: int | None = None, skipped: int = 0) -> list[Listed]:
        """The oldest first; or so many of the `newest`, the newest first."""
        latest = (
            select(func.max(_later.c.id)).where(_later.c.offer_id == offers.c.id).correlate(offers).scalar_subquery()
        )
        query = (
            select(offers, events.c.what, events.c.option, events.c.freight_price)
            .select_from(offers.join(events, events.c.id == latest))
            .where(*_conditions(wanted, today))
        )
        if newest is None:
            query = query.order_by(offers.c.id)
        else:
            query = query.order_by(offers.c.id.desc()).limit(newest).offset(skipped)
        return [
            Listed(
                row.reference,
                row.customer,
                status_after(row.what, row.valid_until, today),
                row.freight_price,
                row.currency,
                row.option,
                row.origin,
                row.destination,
                row.teu,
                row.dated,
                row.valid_until,
            )
            for row in self._rows(query)
        ]

    def sales(self, first_day: date | None = None, last_day: date | None = None) -> list[Sale]:
        """The bookings that stand and arrive in these days, local at the destination; in their turn."""
        return self._sales(first_day or date.min, last_day or date.max)

    def sales_of_orders(self, names: Collection[str], first_day: date) -> list[Sale]:
        """Those of these orders of the study that arrive on this day or later."""
        stored = sorted(map(_storable, names))
        some = (offers.c.study_order.in_(stored[at : at + _MOST_NAMES]) for at in range(0, len(stored), _MOST_NAMES))
        found = (sale for named in some for sale in self._sales(first_day, date.max, named))
        return sorted(found, key=lambda sale: sale.turn)

    def held(self, first_day: date) -> dict[Hold, float]:
        """The TEU that bookings hold on each departure that arrives on this day or later."""
        query = select(holds.c.departure, func.sum(holds.c.teu)).where(holds.c.arrives_on >= first_day, _STANDS)
        found: dict[Hold, float] = {}
        for text, teu in sorted(map(tuple, self._rows(query.group_by(holds.c.departure)))):
            found[_hold(text)] = found.get(_hold(text), 0.0) + teu
        return found

    def aboard(self, first_day: date, last_day: date) -> list[Aboard]:
        """On the departures that arrive in these days, in their turn."""
        columns = holds.c.departure, offers.c.reference, offers.c.customer, holds.c.teu, offers.c.destination
        query = select(*columns).join(offers).where(holds.c.arrives_on.between(first_day, last_day), _STANDS)
        return [Aboard(_hold(text), *rest) for text, *rest in self._rows(query.order_by(holds.c.event_id))]

    def has_sales(self) -> bool:
        return bool(self._rows(select(events.c.id).where(events.c.what.in_(_BOOKED), _IS_LATEST).limit(1)))

    def keep(self, offer: KeptOffer, page: bytes, at: datetime, places: Iterable[str] = ()) -> None:
        """`places` are further names by which a search is to find it."""
        order = offer.order
        names = (offer.reference, order.customer, order.name, order.origin, order.destination, *places)
        texts = {
            "reference": offer.reference,
            "customer": order.customer,
            "origin": order.origin,
            "destination": order.destination,
            "currency": offer.currency,
            "customer_key": order.customer.casefold(),
            "search_key": "\n".join(dict.fromkeys(names)).casefold(),
        }
        row = {name: _storable(text) for name, text in texts.items()} | {
            "study_order": _storable(order.name) if offer.is_of_study else None,
            "teu": order.teu,
            "dated": offer.dated,
            "valid_until": offer.valid_until,
        }
        number = self._connection.execute(insert(offers).returning(offers.c.id), row).scalar_one()
        document = {"offer_id": number, "content": _text(_OFFER, offer), "page_zlib": zlib.compress(page)}
        self._connection.execute(insert(documents), document)
        self.add(offer, Event(what="kept", at=at, option=offer.options[0].name))

    def add(self, offer: KeptOffer, event: Event) -> None:
        run, way = self._connection.execute, event.way
        offer_id = run(select(offers.c.id).where(offers.c.reference == _storable(offer.reference))).scalar_one()
        row = {
            "offer_id": offer_id,
            "what": event.what,
            "option": event.option,
            "freight_price": offer.option(event.option).freight_price,
            "arrives_on": way and way.arrival.date(),
            "at": event.at.isoformat(timespec="seconds"),
            "recorded_at": datetime.now(UTC).isoformat(),
            "note": _storable(event.note),
            "way": way and _text(_WAY, way),
        }
        number = run(insert(events).returning(events.c.id), row).scalar_one()
        shared = {"event_id": number, "offer_id": offer_id, "teu": offer.order.teu}
        held = [
            shared | {"leg": at, "departure": _text(_HOLD, leg.hold), "arrives_on": leg.arrives.date()}
            for at, leg in enumerate(way.legs if way else ())
            if leg.hold
        ]
        if held:
            run(insert(holds), held)

    def _sales(self, first_day: date, last_day: date, *conditions: ColumnElement[bool]) -> list[Sale]:
        """Only an event that books has a day of arrival. The subquery makes SQLite start from those days' index."""
        arriving = select(_later.c.id).where(_later.c.arrives_on.between(first_day, last_day))
        query = (
            select(events.c.id, events.c.option, events.c.way, documents.c.content)
            .select_from(events.join(offers).join(documents))
            .where(events.c.id.in_(arriving), _IS_LATEST, *conditions)
        )
        return [_sale(*row) for row in self._rows(query.order_by(events.c.id))]

    def _of_document(self, column: ColumnElement[Any], reference: str) -> Any:
        return self._connection.scalar(select(column).join(offers).where(offers.c.reference == _storable(reference)))

    def _rows(self, query: Select[Any]) -> list[Any]:
        return list(self._connection.execute(query))


def _conditions(wanted: Wanted, today: date) -> Iterable[ColumnElement[bool]]:
    if wanted.status in ("open", "expired"):
        is_valid = offers.c.valid_until >= today
        yield and_(events.c.what == "kept", is_valid if wanted.status == "open" else ~is_valid)
    elif wanted.status:
        yield events.c.what.in_(_BOOKED if wanted.status == "booked" else [wanted.status])
    if wanted.customer:
        yield offers.c.customer_key == _storable(wanted.customer.casefold())
    for word in wanted.text.casefold().split():
        yield offers.c.search_key.contains(_storable(word), autoescape=True)
    if wanted.first_day:
        yield offers.c.dated >= wanted.first_day
    if wanted.last_day:
        yield offers.c.dated <= wanted.last_day


def _sale(turn: int, option: str, way: str, content: str) -> Sale:
    offer = _OFFER.validate_json(content)
    return Sale(offer, offer.option(option), _WAY.validate_json(way), turn)


@lru_cache(50_000)
def _hold(text: str) -> Hold:
    return _HOLD.validate_json(text)


def _text(kind: TypeAdapter[Any], value: object) -> str:
    return kind.dump_json(value, exclude_defaults=True).decode()


def _storable(text: str) -> str:
    """PostgreSQL's text cannot hold a NUL, and neither database half a surrogate pair."""
    return text.replace("\0", "\\x00").encode(errors="backslashreplace").decode()
