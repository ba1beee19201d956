"""Every sentence about kept offers and bookings."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from math import inf

from ...model.comparing import below
from ...model.network import Network
from ...model.route import Route
from ...model.sales.departures import local
from ...model.sales.place import Place
from ...model.sales.records import Event, Hold, KeptLeg, KeptOffer, KeptOption, Status, Way
from ...model.study import Study
from ...model.time.timetable import instant_s
from ...planning.booking.figures import Figures, LoadingList
from ...planning.booking.replanning import Move, Replanning, total_extra_cost
from ...planning.booking.tracing import Break
from ...planning.quoting.letters import letters
from ..kit.language.speaking import say, speaking
from ..kit.text import printable
from ..kit.wording import phrases
from ..kit.wording.cause_words import error_for
from ..kit.wording.phrases import counted, money

AS_OFFERED = "The options as they were offered"


def leg_name(network: Network, leg: KeptLeg | Hold) -> str:
    return phrases.link_name(leg.mode, leg.service, network.label(leg.start), network.label(leg.end))


def itinerary(network: Network, legs: Sequence[KeptLeg]) -> str:
    """Legs that need no change of vehicle are one part."""
    starts, parts = 0, []
    for before, leg in zip([None, *legs], legs, strict=False):
        goes_on = before and (leg.stays_aboard or (not before.hold and not leg.hold and before.mode == leg.mode))
        parts.append((starts := starts + (not goes_on), leg))
    said = []
    for _, run in groupby(parts, key=lambda part: part[0]):
        first, *rest = (leg for _, leg in run)
        name = ", ".join(filter(None, (first.service, first.vessel)))
        when = phrases.moment(local(network, first.start, first.departs)) if first.hold else ""
        said.append(phrases.run_name(first.mode, name, when, network.label([first, *rest][-1].end)))
    return phrases.in_turn(said)


def arrival(network: Network, way: Way) -> datetime:
    return local(network, way.legs[-1].end, way.arrival)


def option_name(offer: KeptOffer, name: str) -> str:
    return f"{letters([option.name for option in offer.options])[name]} ({name})"


def none_listed(place: Place, is_empty: bool) -> str:
    return f"No offer is kept in {place.name} yet; `plan --keep` keeps one." if is_empty else "No offer fits that."


def standing(network: Network, offer: KeptOffer, status: Status, latest: Event) -> str:
    whose = f" for {offer.order.customer}" if offer.order.customer else ""
    states = {
        "open": f"is open until {phrases.day(offer.valid_until)}",
        "expired": f"expired after {phrases.day(offer.valid_until)}",
        "booked": f"is booked on option {option_name(offer, latest.option)}",
    }
    state = states.get(status, f"was {status} on {phrases.day(latest.at)}")
    if latest.what == "rebooked" and latest.way:
        state = (
            f"was rebooked on {phrases.day(latest.at)}. It now goes by {itinerary(network, latest.way.legs)}, and "
            f"arrives on {phrases.long_moment(arrival(network, latest.way))}, with "
            f"{phrases.mass(latest.way.emissions_kg)} of CO2. The price of option "
            f"{option_name(offer, latest.option)} stands"
        )
    return f"Offer {offer.reference}{whose}, of {phrases.day(offer.dated)}, {state}."


def total_to_pay(offer: KeptOffer, name: str) -> str | None:
    """None where the option has no carbon charge, so that the freight price is all."""
    option = offer.option(name)
    return money(option.freight_price + option.carbon_charge, offer.currency) if option.carbon_charge else None


def broken_warnings(references: Sequence[str]) -> tuple[str, ...]:
    if not references:
        return ()
    which, them = ("Booking {} is", "it") if len(references) == 1 else ("Bookings {} are", "them")
    return (
        f"{which.format(phrases.some(references))} broken and not yet rebooked, so what is given here for {them} "
        f"may no longer hold. Replanning mends {them}; see `offers replan`.",
    )


def not_open(network: Network, offer: KeptOffer, status: Status, latest: Event) -> str:
    advice = "To change the route, cancel it and quote again." if status == "booked" else "Quote it again."
    return f"{standing(network, offer, status, latest)} {advice}"


def order_is_booked(offer: KeptOffer, other: KeptOffer) -> str:
    return f"Order {offer.order.name} is booked already, as {other.reference}. Cancel that to accept {offer.reference}."


def has_closed(offer: KeptOffer, hand_in: datetime) -> str:
    due = "ready for pick-up" if offer.order.starts_at_door else "handed in"
    return f"It has closed: the cargo had to be {due} by {phrases.long_moment(hand_in)}."


def not_bookable(offer: KeptOffer, option: KeptOption, why: str, bookable: Sequence[KeptOption]) -> str:
    others = [option_name(offer, one.name) for one in bookable]
    advice = f"{phrases.listed(others)} can still be booked; or quote it again." if others else "Quote it again."
    return f"Option {option_name(offer, option.name)} of offer {offer.reference} cannot be booked. {why} {advice}"


def not_rebooked(only: str | None) -> str:
    if only is None:
        return "Nothing was rebooked, since other desks kept changing the bookings meanwhile. Try again."
    return f"{only} was not rebooked: its new way needs room that another broken booking still holds. Rebook them all."


def what_broke(network: Network, offer: KeptOffer, way: Way, broken: Break) -> str:
    if broken.cause == "late":
        assert broken.ready
        return f"It would arrive on {phrases.long_moment(broken.ready)}, which is later than the order allows."
    if broken.leg == len(way.legs):
        return f"It can no longer be unloaded at {network.label(way.legs[-1].end)}."
    leg, volume = way.legs[broken.leg], phrases.teu(offer.order.teu)
    name, start = leg_name(network, leg), network.label(leg.start)
    if leg.hold:
        name += f" on {phrases.moment(local(network, leg.start, leg.departs))}"
    if broken.cause == "missed":
        assert broken.ready
        assert broken.closes
        ready, closes = phrases.moment(broken.ready), phrases.moment(broken.closes)
        return f"The cargo is ready at {start} on {ready}, and so misses the {name}, which closes on {closes}."
    room = f"room for {phrases.rounded_down(broken.room_teu, 1)} TEU" if broken.room_teu >= 0.1 else "no room"
    return {
        "gone": f"The {name} is no longer in the {'timetable' if leg.hold else 'study'}.",
        "cancelled": f"The {name} is cancelled.",
        "omitted": f"{leg.vessel} omits a call of the {name}.",
        "transfer": f"The handling at {start}, onto {leg.mode}, is no longer offered for {volume}.",
        "room": f"The {name} has {room} left, and this needs {volume}."
        if leg.hold
        else f"The {name} no longer takes {volume}.",
    }[broken.cause]


def changed(study: Study, offer: KeptOffer, latest: Event, is_new: bool) -> list[str]:
    already, network = "" if is_new else " already", study.network
    if latest.way is None:
        freed = ", and its space is free" if latest.what == "cancelled" and network.timetable else ""
        return [f"{offer.reference} is {latest.what}{already}{freed}."]
    price = money(offer.option(latest.option).freight_price, offer.currency)
    if total := total_to_pay(offer, latest.option):
        price += f" ({total} to pay with the carbon charge)"
    way, option = itinerary(network, latest.way.legs), option_name(offer, latest.option)
    said = [
        f"{offer.reference} is booked{already} on option {option}, for a freight price of {price}"
        f"{', and was rebooked' if latest.what == 'rebooked' else ''}: {way}, "
        f"arriving on {phrases.long_moment(arrival(network, latest.way))}."
    ]
    if not network.timetable:
        said.append("The study has no timetable, so the booking takes no space off any capacity.")
    return said


def cause_of(study: Study, move: Move) -> str:
    assert move.standing.broken
    return what_broke(study.network, move.sale.offer, move.sale.way, move.standing.broken)


def way_on(study: Study, move: Move) -> str:
    """For a broken booking: the new way, its arrival and its cost; or why there is none."""
    network, sale, settled = study.network, move.sale, move.standing.settled
    if move.way is None:
        if move.cause:
            why = str(error_for(move.cause, study.settings.currency))
            return f"No way on was found: {why[:1].lower()}{why[1:]}".rstrip(".") + "."
        if move.lacks_room:
            return "No way on has room beside the other bookings."
        if move.standing.trace.is_astray:
            return "The cargo is aboard, and the schedule does not say where it comes off. Ask the carrier."
        return "All its legs have left." if settled == len(sale.way.legs) else "No way on was found."
    assert move.extra_cost is not None
    hours = (instant_s(move.way.arrival) - instant_s(sale.way.arrival)) / 3600
    when = f"{phrases.span(abs(hours))} {'later' if hours > 0 else 'sooner'}" if abs(hours) > 0.01 else "as booked"
    amount = money(abs(move.extra_cost), study.settings.currency)
    cost = "nothing more" if abs(move.extra_cost) < 0.005 else f"{amount} {'more' if move.extra_cost > 0 else 'less'}"
    start = network.label(move.way.legs[settled].start)
    late = f" That is {phrases.punctuality(move.route)}." if move.route and move.route.hours_late else ""
    return (
        f"New way from {start}: {itinerary(network, move.way.legs[settled:])}. It arrives on "
        f"{phrases.long_moment(arrival(network, move.way))}, {when}.{late} It costs you {cost}. "
        f"{_co2_against_booked(move.way, sale.way)}"
    )


def _co2_against_booked(way: Way, booked: Way) -> str:
    """Both from the origin, so with the legs that are behind the cargo."""
    new, old = phrases.mass(way.emissions_kg), phrases.mass(booked.emissions_kg)
    if new == old:
        return say("The whole journey still emits {new} of CO2.", new=new)
    return say("The whole journey emits {new} of CO2, instead of {old} as booked.", new=new, old=old)


def notice(study: Study, move: Move) -> str:
    """For the customer, so it gives no cause that names another's cargo, and none of the operator's costs."""
    offer, network = move.sale.offer, study.network
    with speaking(offer.language):
        heading = say(
            "Booking {reference}: {volume} from {start} to {end}",
            reference=offer.reference,
            volume=phrases.volume(offer.order),
            start=network.label(offer.order.origin),
            end=network.label(offer.order.destination),
        )
        parts = heading, "\n".join(_news(network, move)), study.settings.operator_name
    return printable("\n\n".join(filter(None, parts))) + "\n"


def _news(network: Network, move: Move) -> list[str]:
    assert move.way
    assert move.route
    sale, settled = move.sale, move.standing.settled
    new, old = (phrases.long_moment(arrival(network, way)) for way in (move.way, sale.way))
    return [
        say("Your cargo cannot travel as it was booked, so we have rebooked it."),
        say("It now goes on by {way}.", way=itinerary(network, move.way.legs[settled:])),
        *([] if settled else [_when_due(move.route)]),
        say("It still arrives on {new}.", new=new)
        if new == old
        else say("It arrives on {new}, instead of {old}.", new=new, old=old),
        _co2_against_booked(move.way, sale.way),
        *_to_pay(sale.option, sale.offer.currency),
    ]


def _when_due(route: Route) -> str:
    moment = phrases.long_moment(route.hand_in)
    if route.shipment.order.starts_at_door:
        return say("Please have it ready for pick-up by {moment}.", moment=moment)
    return say("Please hand it in by {moment}.", moment=moment)


def _to_pay(option: KeptOption, currency: str) -> list[str]:
    """What was accepted stands, whatever the new way costs or emits."""
    said = [say("Your freight price stays {price}.", price=money(option.freight_price, currency))]
    if option.carbon_charge:
        charge = money(option.carbon_charge, currency)
        total = money(option.freight_price + option.carbon_charge, currency)
        said.append(
            say("The carbon charge stays {charge}, so the total to pay is still {total}.", charge=charge, total=total)
        )
    return said


def replanning_verdict(found: Replanning) -> str:
    broken = sum(bool(move.standing.broken) for move in found.moves)
    if not broken:
        return f"No booking is broken; {len(found.moves):,} {'was' if len(found.moves) == 1 else 'were'} checked."
    said = f"{broken:,} of {counted(len(found.moves), 'booking')} {'is' if broken == 1 else 'are'} broken."
    if not found.placed:
        return f"{said} No new way was found."
    cost = phrases.signed_money(total_extra_cost(found), found.study.settings.currency)
    return f"{said} New ways were found for {len(found.placed):,}, which change your own cost by {cost}."


def replanning_blocks(found: Replanning, applied: Sequence[Move]) -> list[str]:
    said = [replanning_verdict(found)]
    for move in found.moves:
        if move.standing.broken:
            offer = move.sale.offer
            whose = ", ".join(filter(None, (offer.order.customer, phrases.volume(offer.order))))
            said.append(f"\n{offer.reference} ({whose}): {cause_of(found.study, move)}\n{way_on(found.study, move)}")
    if applied:
        said.append(f"\nRebooked {phrases.some([move.sale.offer.reference for move in applied])}. The prices stand.")
    elif found.placed:
        said.append("\nNothing was changed; --apply rebooks, and writes a notice to each customer.")
    return said


def replanning_warnings(found: Replanning) -> tuple[str, ...]:
    stuck = [move.sale.offer.reference for move in found.moves if move.standing.broken and not move.way]
    said = []
    if stuck:
        said.append(f"Broken, with no new way: {phrases.some(stuck)}. A booking holds its space until it is cancelled.")
    if not found.complete:
        said.insert(0, "INCOMPLETE: the search stopped at a limit, so there may be better ways, or ways for more.")
    return tuple(said)


def load(one: LoadingList) -> str:
    if one.room_teu is None:
        return f"{phrases.teu(one.teu)} booked, and it is no longer in the timetable"
    if not one.room_teu:
        return f"{phrases.teu(one.teu)} booked, and it is cancelled or has no room"
    if one.room_teu == inf:
        return f"{phrases.teu(one.teu)} booked"
    return f"{phrases.teu(one.teu)} booked of {phrases.rounded_down(one.room_teu, 1)}"


def sales_verdict(found: Figures) -> str:
    total, currency = found.total, found.study.settings.currency
    if not total.offers:
        return "No offer was kept in these days."
    return (
        f"Of {counted(total.offers, 'offer')}, {total.won:,} {'is' if total.won == 1 else 'are'} booked, for "
        f"{money(total.revenue, currency)} and a margin of {money(total.margin, currency)}."
    )


def greener_sentence(found: Figures) -> str:
    green, currency = found.greener, found.study.settings.currency
    if not green.had_choice:
        return "No booked offer held a dearer option with less CO2."
    said = (
        f"{counted(green.had_choice, 'booked offer')} held a dearer option with less CO2. Customers took one in "
        f"{green.chose:,} of them ({phrases.percent(green.chose / green.had_choice)})."
    )
    if not green.chose:
        return said
    paid = f"They paid {money(green.extra_price, currency)} more"
    in_all = ""
    if round(green.extra_charge, found.study.network.decimals):
        total = green.extra_price + green.extra_charge
        paid += " for the freight"
        in_all = f" With the carbon charge, they paid {money(abs(total), currency)} {'less' if total < 0 else 'more'}."
    if green.price_per_tonne is None:
        outcome = f"emit {phrases.mass(-green.avoided_kg)} more" if below(green.avoided_kg, 0) else "avoid no"
        return f"{said} {paid}, but after rebooking they {outcome} CO2.{in_all}"
    each = money(green.price_per_tonne, currency)
    return f"{said} {paid} and avoided {phrases.mass(green.avoided_kg)}, which is {each} per tonne.{in_all}"


def report_warnings(found: Figures) -> tuple[str, ...]:
    broken = broken_warnings(found.broken)
    if not found.in_other_currencies:
        return broken
    return (
        *broken,
        f"Left out, for being in another currency than the study's: {counted(found.in_other_currencies, 'offer')}.",
    )
