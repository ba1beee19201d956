"""The objects that the commands of `offers` print with --json."""

from collections.abc import Sequence
from dataclasses import asdict

from ...model.sales.records import Event, KeptOffer, Listed, Status, Way
from ...model.study import Study
from ...planning.booking.figures import Figures, Tally
from ...planning.booking.replanning import Move, Replanning, total_extra_cost
from ...planning.quoting.letters import letters
from ..kit.documents.faults import FORMAT_VERSION
from ..kit.documents.legs import link_document
from ..kit.documents.parts import Document, iso, order_document, route_document
from . import words


def head(study: Study, complete: bool = True) -> Document:
    return {"format_version": FORMAT_VERSION, "currency": study.settings.currency, "complete": complete}


def listed_document(one: Listed) -> Document:
    days = {"dated": one.dated.isoformat(), "valid_until": one.valid_until.isoformat()}
    return one._asdict() | days


def _way(way: Way) -> Document:
    legs = [
        {"from": leg.start, "to": leg.end, "mode": leg.mode, "service": leg.service}
        | {"departs": iso(leg.departs), "arrives": iso(leg.arrives), "closes": iso(leg.closes)}
        | {"trip": leg.trip, "vessel": leg.vessel, "voyage": leg.voyage, "stays_aboard": leg.stays_aboard}
        for leg in way.legs
    ]
    return {"arrival": iso(way.arrival), "emissions_kg": way.emissions_kg, "own_cost": way.own_cost, "legs": legs}


def offer_document(offer: KeptOffer, history: Sequence[Event], status: Status) -> Document:
    latest = history[-1]
    return {
        "reference": offer.reference,
        "customer": offer.order.customer,
        "status": status,
        "option": latest.option,
        "freight_price": offer.option(latest.option).freight_price,
        "currency": offer.currency,
        "route": latest.way and _way(latest.way),
        "dated": offer.dated.isoformat(),
        "valid_until": offer.valid_until.isoformat(),
        "confidence": offer.confidence,
        "measure": offer.measure,
        "scenario": offer.scenario or None,
        "order": order_document(offer.order),
        "options": [
            {
                "name": one.name,
                "letter": letters([each.name for each in offer.options])[one.name],
                "freight_price": one.freight_price,
                "carbon_charge": one.carbon_charge,
            }
            | {"hand_in": iso(one.hand_in), **_way(one.way)}
            for one in offer.options
        ],
        "history": [
            {"event": event.what, "at": iso(event.at), "recorded_at": iso(event.recorded_at), "option": event.option}
            | {"way": event.way and _way(event.way), "notice": event.note or None}
            for event in history
        ],
    }


def replanning_document(found: Replanning, applied: Sequence[Move]) -> Document:
    study, rebooked = found.study, {move.sale.turn for move in applied}

    def booking(move: Move) -> Document:
        sale, broken = move.sale, move.standing.broken
        return {
            "reference": sale.offer.reference,
            "customer": sale.offer.order.customer,
            "broken": broken is not None,
            "cause": broken and broken.cause,
            "reason": broken and words.cause_of(study, move),
            "sentence": broken and words.way_on(study, move),
            "legs_kept": move.standing.settled if broken else len(sale.way.legs),
            "route": move.route and route_document(move.route),
            "freight_price": sale.option.freight_price,
            "carbon_charge": sale.option.carbon_charge,
            "booked_arrival": iso(sale.way.arrival),
            "new_arrival": iso(move.way.arrival if move.way else None if broken else move.standing.trace.arrival),
            "booked_emissions_kg": sale.way.emissions_kg,
            "new_emissions_kg": move.way and move.way.emissions_kg,
            "extra_cost": move.extra_cost,
            "notice": move.way and words.notice(study, move),
            "rebooked": sale.turn in rebooked,
        }

    verdict, cost = words.replanning_verdict(found), total_extra_cost(found)
    return {"verdict": verdict, "extra_cost": cost, "bookings": list(map(booking, found.moves))}


def _tally(one: Tally) -> Document:
    return asdict(one) | {"share_won": one.win_share}


def sales_document(found: Figures) -> Document:
    network = found.study.network
    return head(found.study) | {
        "verdict": words.sales_verdict(found),
        "total": _tally(found.total),
        "customers": [{"customer": name} | _tally(one) for name, one in found.customers.items()],
        "lanes": [{"origin": start, "destination": end} | _tally(one) for (start, end), one in found.lanes.items()],
        "weeks": [{"week_from": monday.isoformat()} | _tally(one) for monday, one in found.weeks.items()],
        "services": [
            link_document(network, use.link)
            | {"departures": use.departures, "teu": use.teu, "capacity_teu": use.room_teu}
            | {"share": use.share, "fullest_share": use.fullest_share}
            for use in found.services
        ],
        "greener": found.greener._asdict() | {"price_per_tonne": found.greener.price_per_tonne},
    }
