"""The Offers screen: the list, one offer, the broken bookings, and the loading lists."""

import threading
import time
from collections.abc import Mapping
from datetime import date, timedelta
from secrets import token_hex
from typing import Any, NamedTuple

from ... import booking
from ...commands.offers import Offers
from ...keywords import choice, count, day
from ...ledger.database import reading, writing
from ...ledger.entries import Wanted
from ...model.errors import InputError
from ...model.sales.place import Place
from ...model.sales.records import STATUSES
from ...planning.booking.figures import loading_lists
from ...planning.booking.replanning import Replanning, replan
from ...planning.booking.standing import LOOK_BACK, STILL_WATCHED
from ...planning.solving import no_progress
from ...reports.kit.tables.route_tables import hand_in_header
from ...reports.kit.wording import phrases
from ...reports.offers import tables, words
from ...selling import Now
from ..shelf import Edition
from ..solving import USUAL_LIMIT_S
from .rendering import fragment, in_desk_words

_PER_PAGE, _MOST_BROKEN = 25, 100
_FRESH_S = 120
"""Legs leave as time passes, so what was found of the broken bookings does not hold for long."""
_LONGEST_LEG = timedelta(120)


def offers_of(edition: Edition) -> Offers:
    return Offers(edition.study, edition.ledger, None)


def listing(edition: Edition, asked: Mapping[str, str]) -> dict[str, Any]:
    study, page = edition.study, count("page", asked.get("page") or 1) or 1
    dated = day("day", asked["day"], study) if asked.get("day") else None
    status = choice("status", asked["status"], *STATUSES) if asked.get("status") else None
    wanted = Wanted(status, asked.get("customer", "").strip(), asked.get("text", ""), dated, dated)
    with reading(edition.ledger) as entries:
        found = entries.listed(wanted, Now(None, study).day, _PER_PAGE + 1, (page - 1) * _PER_PAGE) if entries else []
        kept = {one.reference: entries.offer(one.reference) for one in found} if entries else {}
    rows = [
        one._asdict()
        | {
            "lane": tables.lane(study, one.origin, one.destination),
            "teu": phrases.teu(one.teu),
            "dated": phrases.day(one.dated),
            "price": phrases.money(one.freight_price, one.currency),
            "total": offer and words.total_to_pay(offer, one.option),
        }
        for one in found[:_PER_PAGE]
        for offer in [kept[one.reference]]
    ]
    where = "an example's ledger, which is forgotten when the desk closes" if edition.is_trial else edition.ledger.name
    return {
        "html": fragment("offer_list.html", rows=rows, is_empty=entries is None),
        "more": len(found) > _PER_PAGE,
        "where": f"Kept in {where}.",
    }


def details(edition: Edition, reference: str) -> dict[str, Any]:
    study = edition.study
    with reading(edition.ledger) as entries:
        offer, history, status = booking.find(entries, reference, Now(None, study))
    options = tables.options_table(offer, study)
    html = fragment(
        "offer_details.html",
        reference=offer.reference,
        status=status,
        standing=words.standing(study.network, offer, status, history[-1]),
        volume=phrases.volume(offer.order),
        scenario=offer.scenario,
        hand_in_label=hand_in_header(offer.order),
        options=[
            dict(zip(("label", "price", "hand_in", "arrival", "kg", "way"), row, strict=True))
            | {"name": one.name, "charge": one.carbon_charge and phrases.money(one.carbon_charge, offer.currency)}
            for one, row in zip(offer.options, options.shown, strict=True)
        ],
        currency=offer.currency,
        booked=history[-1].option if history[-1].what == "booked" else None,
        caption=words.AS_OFFERED if history[-1].what == "rebooked" else None,
        history=tables.history_table(history, study),
        notice=history[-1].note,
    )
    return {"html": html}


def loading(edition: Edition, given: str) -> dict[str, Any]:
    study = edition.study
    leaves_on = day("day", given, study)
    if not date(1900, 1, 1) < leaves_on < date(9000, 1, 1):
        raise InputError(f"day: {leaves_on} is too far off")
    with reading(edition.ledger) as entries:
        aboard = entries.aboard(leaves_on - LOOK_BACK, leaves_on + _LONGEST_LEG) if entries else []
    lists = [
        {
            "name": ", ".join(filter(None, (words.leg_name(study.network, one.hold), one.vehicle))),
            "leaves": phrases.moment(one.leaves),
            "load": words.load(one),
            "is_over": one.room_teu is None or one.teu > one.room_teu + 1e-6,
            "cargo": tables.cargo_table(one, study),
        }
        for one in loading_lists(study, aboard, leaves_on)
    ]
    return {"html": fragment("loading_lists.html", lists=lists, day=phrases.day(leaves_on))}


class _Looked(NamedTuple):
    of: tuple[str, Place, object]
    at: float
    key: str
    found: Replanning
    html: str


class BrokenBookings:
    """What was last shown is kept, so that a click books the very way that was on the screen."""

    def __init__(self) -> None:
        self._last: _Looked | None = None
        self._lock = threading.Lock()

    def shown(self, edition: Edition) -> dict[str, Any]:
        study, now = edition.study, Now(None, edition.study)
        with self._lock:
            with reading(edition.ledger) as entries:
                of, last = (edition.key, edition.ledger, entries and entries.stamp()), self._last
                if last and last.of == of and time.monotonic() - last.at < _FRESH_S:
                    return {"html": last.html, "key": last.key}
                sales = entries.sales(now.day - STILL_WATCHED) if entries else []
            found = replan(study, sales, now, USUAL_LIMIT_S, no_progress)
            html = _broken(found)
            key = last.key if last and (last.of, last.html) == (of, html) else token_hex(6)
            self._last = _Looked(of, time.monotonic(), key, found, html)
            return {"html": html, "key": key}

    def rebook(self, edition: Edition, key: str, reference: str | None) -> dict[str, Any]:
        if key != self.shown(edition)["key"] or not (last := self._last):
            raise InputError("The bookings or the study have changed, so nothing was rebooked. Check the new ways.")
        moves = [move for move in last.found.placed if reference in (None, move.sale.offer.reference)]
        with writing(edition.ledger) as entries:
            if not (moves and booking.rebook(entries, last.found.study, moves, Now(None, edition.study))):
                raise InputError(words.not_rebooked(reference))
        names = phrases.some([move.sale.offer.reference for move in moves])
        return {"said": f"Rebooked {names}. The notice to the customer is with each offer."}


def _broken(found: Replanning) -> str:
    broken = [move for move in found.moves if move.standing.broken]
    rows = [
        {
            "reference": move.sale.offer.reference,
            "about": ", ".join(
                filter(
                    None,
                    (order.customer, phrases.volume(order), tables.lane(found.study, order.origin, order.destination)),
                )
            ),
            "cause": words.cause_of(found.study, move),
            "way": in_desk_words(words.way_on(found.study, move)),
            "has_way": move.way is not None,
        }
        for move in broken[:_MOST_BROKEN]
        for order in [move.sale.offer.order]
    ]
    return fragment(
        "broken.html",
        verdict=words.replanning_verdict(found),
        rows=rows,
        more=len(broken) - len(rows),
        placed=len(found.placed),
        warnings=words.replanning_warnings(found),
    )
