"""Tables of kept offers, and of the figures on sales."""

from collections.abc import Iterable, Sequence

from ...model.sales.departures import local
from ...model.sales.records import Event, KeptOffer, Listed
from ...model.study import Study
from ...planning.booking.figures import Figures, LoadingList, Tally
from ..kit.tables.kinds import AMOUNT, MOMENT, SHARE, TEXT, WHOLE
from ..kit.tables.route_tables import hand_in_header
from ..kit.tables.table import Table, money_field, tabulate, tabulate_named
from ..kit.wording import phrases
from . import words


def lane(study: Study, origin: str, destination: str) -> str:
    return f"{study.network.label(origin)} to {study.network.label(destination)}"


def list_table(listed: Sequence[Listed], study: Study) -> Table:
    return tabulate(
        listed,
        ("Reference", TEXT, lambda one: one.reference),
        ("Date", TEXT, lambda one: phrases.day(one.dated)),
        ("Customer", TEXT, lambda one: one.customer or None),
        ("Lane", TEXT, lambda one: lane(study, one.origin, one.destination)),
        ("TEU", AMOUNT, lambda one: one.teu),
        ("Status", TEXT, lambda one: one.status),
        ("Route", TEXT, lambda one: one.option),
        ("Freight price", TEXT, lambda one: phrases.money(one.freight_price, one.currency)),
    )


def options_table(offer: KeptOffer, study: Study) -> Table:
    network = study.network
    return tabulate(
        offer.options,
        ("Option", TEXT, lambda option: words.option_name(offer, option.name)),
        money_field("Freight price", offer.currency, lambda option: option.freight_price),
        (hand_in_header(offer.order), MOMENT, lambda option: local(network, offer.order.origin, option.hand_in)),
        ("Arrival", MOMENT, lambda option: words.arrival(network, option.way)),
        ("CO2 (kg)", WHOLE, lambda option: option.way.emissions_kg),
        ("Way", TEXT, lambda option: words.itinerary(network, option.way.legs)),
    )


def history_table(history: Sequence[Event], study: Study) -> Table:
    return tabulate(
        history,
        ("When", TEXT, lambda event: f"{phrases.day(event.at)}, {event.at:%H:%M}"),
        ("What", TEXT, lambda event: f"booked on {event.option}" if event.what == "booked" else event.what),
        ("Arrival", MOMENT, lambda event: event.way and words.arrival(study.network, event.way)),
        ("Way", TEXT, lambda event: event.way and words.itinerary(study.network, event.way.legs)),
    ).without_empty("Arrival", "Way")


def cargo_table(departure: LoadingList, study: Study) -> Table:
    return tabulate(
        departure.cargo,
        ("Booking", TEXT, lambda one: one.reference),
        ("Customer", TEXT, lambda one: one.customer or None),
        ("Bound for", TEXT, lambda one: study.network.label(one.destination)),
        ("TEU", AMOUNT, lambda one: one.teu),
    )


def tallies(header: str, named: Iterable[tuple[str, Tally]], currency: str) -> Table:
    return tabulate_named(
        header,
        named,
        ("Offers", WHOLE, lambda one: one.offers),
        ("Won", WHOLE, lambda one: one.won),
        ("Lost", WHOLE, lambda one: one.lost),
        ("Cancelled", WHOLE, lambda one: one.cancelled),
        ("Open", WHOLE, lambda one: one.open),
        ("Share won", SHARE, lambda one: one.win_share),
        ("TEU", AMOUNT, lambda one: one.teu),
        money_field("Revenue", currency, lambda one: one.revenue),
        money_field("Own cost", currency, lambda one: one.revenue - one.margin),
        money_field("Margin", currency, lambda one: one.margin),
    )


def services_table(found: Figures) -> Table:
    return tabulate(
        found.services,
        ("Service", TEXT, lambda use: phrases.service_name(found.study.network, use.link)),
        ("Departures", WHOLE, lambda use: use.departures),
        ("Booked (TEU)", AMOUNT, lambda use: use.teu),
        ("Capacity (TEU)", WHOLE, lambda use: use.room_teu),
        ("Share booked", SHARE, lambda use: use.share),
        ("Fullest departure", SHARE, lambda use: use.fullest_share),
    )
