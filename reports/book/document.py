"""The object that `book --json` prints."""

from dataclasses import asdict

from ...model.spaces import TIMED, leaves_at
from ...planning.book import Book
from ...planning.book_totals import Booking
from ..kit.documents.delays import orders_at_risk
from ..kit.documents.parts import Document, boxes_document, general_price, head_document, iso, known, route_document
from ..kit.documents.ranges import ranges_document
from ..kit.wording import phrases
from ..kit.wording.order_words import INDEPENDENCE, booking_reason
from ..kit.wording.study_words import loading_warnings
from . import words


def _booking(booking: Booking, price: float) -> Document:
    step = booking.chosen
    return {
        "order": booking.name,
        "customer": booking.order and booking.order.customer,
        "teu": booking.order and booking.order.teu,
        **boxes_document(booking.order),
        "status": booking.status,
        "reason": booking_reason(booking) or None,
        "route": step and route_document(step.route),
        "carbon_charge": step and step.route.carbon_charge(price),
        "switched": step and step.from_price_per_tonne > 0,
        "saved_kg": step and step.saved_kg,
        "extra_cost": step and step.extra_cost,
        "switch_prices_per_tonne": [later.from_price_per_tonne for later in booking.steps[1:]],
    }


def _brief(book: Book, order: str) -> Document:
    file, cost = book.briefs.get(order, (None, None))
    return {"brief": file, "brief_cost": cost}


def book_document(book: Book) -> Document:
    modes = book.study.network.modes
    return head_document(book.study, book.solving.measure, book.engine, book.complete) | {
        "fingerprint": book.study.fingerprint,
        "confidence": book.confidence,
        "carbon_price_per_tonne": general_price(book.study, book.price_per_tonne),
        "verdict": words.book_verdict(book),
        "orders": [_booking(booking, book.price_per_tonne) | _brief(book, booking.name) for booking in book.bookings],
        "total": asdict(book.total),
        "customers": [{"customer": customer} | asdict(total) for customer, total in book.customers.items()],
        "modes": [
            asdict(total) | {"teu_km": known(total.teu_km), "teu_km_unpriced": known(total.teu_km_unpriced)}
            for total in book.modes
        ],
        "curve": [
            {
                "from_price_per_tonne": point.from_price_per_tonne,
                "cost": point.cost,
                "emissions_kg": point.emissions_kg,
                "revenue": point.revenue,
                "teu_km": dict(zip(modes, map(known, point.teu_km), strict=True)),
                "switching": list(point.switching),
            }
            for point in book.curve
        ],
        "target": book.target and asdict(book.target),
        "ranges": ranges_document(book.ranges, book.currency),
        "overloads": [
            {
                "kind": overload.space.kind,
                "place": phrases.space_name(overload.space, book.study.network),
                "departs": iso(leaves_at(book.study.network, overload.space)) if overload.space.kind in TIMED else None,
                "booked_teu": overload.booked_teu,
                "capacity_teu": overload.capacity_teu,
                "orders": list(overload.orders),
            }
            for overload in book.overloads
        ],
        "notes": [INDEPENDENCE],
        "orders_at_risk": orders_at_risk(book.routes),
        "warnings": [*words.warnings(book), *loading_warnings(book.study)],
    }
